//! Listing every reduced form of a discriminant.

use crate::{Discriminant, Error, ReducedForm, triple::Triple};
use ff_small::integer::{primes, sqrt_mod_prime};
use num_integer::Integer;
use num_traits::ToPrimitive;

impl Discriminant {
    /// Every reduced form, ascending, in about √|D| steps.
    ///
    /// # Errors
    /// [`Error::TooLarge`] from |D| = 2^40.
    pub fn reduced_forms(&self) -> Result<Vec<ReducedForm>, Error> {
        Ok(self.reduced_triples()?.into_iter().map(ReducedForm::from_narrow).collect())
    }

    /// For each b, a runs through the divisors of (b² − D)/4, whose primes a sieve finds.
    pub(crate) fn reduced_triples(&self) -> Result<Vec<Triple<i64>>, Error> {
        let size = self.0.magnitude().to_u64().filter(|&size| size < 1 << 40);
        let size = size
            .ok_or(Error::TooLarge { what: "listing the forms of this discriminant", limit: "|D| < 2^40" })?;
        let (bound, parity) = ((size / 3).isqrt(), size % 2);
        let mut odd_primes = vec![Vec::new(); bound as usize / 2 + 1];
        for q in primes().skip(1).take_while(|&q| q <= bound) {
            let Some(root) = sqrt_mod_prime(q - size % q, q) else { continue };
            for start in [root, q - root].into_iter().take(if root == 0 { 1 } else { 2 }) {
                let first = if start % 2 == parity { start } else { start + q };
                (first..=bound).step_by(2 * q as usize).for_each(|b| odd_primes[b as usize / 2].push(q));
            }
        }
        let mut forms = Vec::new();
        for b in (parity..=bound).step_by(2) {
            let product = (b * b + size) / 4;
            let mut divisors = vec![1];
            for &q in odd_primes[b as usize / 2].iter().chain(&[2]) {
                for index in 0..divisors.len() {
                    let multiples = std::iter::successors(Some(divisors[index] * q), |a| Some(a * q));
                    divisors.extend(multiples.take_while(|&a| a <= bound && product.is_multiple_of(a)));
                }
            }
            for a in divisors.into_iter().filter(|&a| b <= a && a * a <= product) {
                let form = Triple { a: a as i64, b: b as i64, c: (product / a) as i64 };
                if form.a.gcd(&form.b).gcd(&form.c) == 1 {
                    forms.push(form);
                    forms
                        .extend((0 < b && b < a && form.a < form.c).then_some(Triple { b: -form.b, ..form }));
                }
            }
        }
        forms.sort_unstable();
        Ok(forms)
    }
}
