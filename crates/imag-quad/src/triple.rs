//! Reduction and composition, written once for machine integers and big integers.

use num_integer::Integer;
use num_traits::{RefNum, Signed};

/// The coefficients of a positive definite form.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Triple<T> {
    pub(crate) a: T,
    pub(crate) b: T,
    pub(crate) c: T,
}

impl<T: Integer + Signed + Clone + num_traits::NumRef> Triple<T>
where
    for<'a> &'a T: RefNum<T>,
{
    /// Gauss's reduction. `step(k, swapped)` hears of each substitution: x → x + ky, and then, if `swapped`,
    /// (x, y) → (−y, x).
    pub(crate) fn reduce_with(self, mut step: impl FnMut(&T, bool)) -> Self {
        let Self { mut a, mut b, mut c } = self;
        loop {
            let k = (&a - &b).div_floor(&(&a + &a));
            let shift = &a * &k;
            let middle = &b + &shift;
            (c, b) = (c + &k * &middle, middle + shift);
            let swapped = a > c || (a == c && b.is_negative());
            step(&k, swapped);
            if !swapped {
                return Self { a, b, c };
            }
            (a, b, c) = (c, -b, a);
        }
    }

    pub(crate) fn reduce(self) -> Self {
        self.reduce_with(|_, _| ())
    }

    pub(crate) fn inverse(&self) -> Self {
        Self { a: self.a.clone(), b: -self.b.clone(), c: self.c.clone() }
    }

    /// Shanks's composition, then reduction.
    ///
    /// For reduced forms with leading coefficients s ≤ t, no intermediate exceeds 4·max(s²t, |D|/4).
    pub(crate) fn compose(&self, other: &Self) -> Self {
        let (small, large) = if self.a <= other.a { (self, other) } else { (other, self) };
        let mean = (&small.b + &large.b) / (T::one() + T::one());
        let first = (&large.a % &small.a).extended_gcd(&small.a);
        let second = mean.extended_gcd(&first.gcd);
        let (v1, v2) = (&small.a / &second.gcd, &large.a / &second.gcd);
        let offset = (&mean - &large.b) % &v1 * (first.x * second.y % &v1);
        let r = (offset - second.x % &v1 * (&large.c % &v1)).mod_floor(&v1);
        let shift = &v2 * &r;
        let middle = &large.b + &shift;
        let c = (&large.c * &second.gcd + r * &middle) / &v1;
        Self { a: v1 * v2, b: middle + shift, c }.reduce()
    }
}
