//! Euclidean division over a field.

use super::{Poly, Polynomials};
use crate::Field;

/// Below this length of quotient or divisor, long division beats a series inverse.
const NEWTON_THRESHOLD: usize = 64;

impl<F: Field> Polynomials<'_, F> {
    /// a divided by its leading coefficient; 0 stays 0.
    pub fn monic(&self, a: &[F::Element]) -> Poly<F> {
        let a = self.significant(a);
        match a.last() {
            Some(leading) if *leading != self.ring.one() => self.scale(a, &self.leading_inverse(a)),
            _ => a.to_vec(),
        }
    }

    fn leading_inverse(&self, a: &[F::Element]) -> F::Element {
        match a.last() {
            Some(leading) if *leading == self.ring.one() => leading.clone(),
            leading => leading.and_then(|c| self.ring.inverse(c)).expect("a trimmed polynomial, not zero"),
        }
    }

    /// The q for which a − q·b has lower degree than b; 0 when b = 0.
    pub fn quotient(&self, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
        let (f, a, b) = (self.ring, self.significant(a), self.significant(b));
        if b.is_empty() || a.len() < b.len() {
            return Vec::new();
        }
        let (length, degree) = (a.len() - b.len() + 1, b.len() - 1);
        if length.min(degree) >= NEWTON_THRESHOLD {
            let reversed = |c: &[F::Element]| -> Poly<F> { c.iter().rev().take(length).cloned().collect() };
            let inverse =
                self.series_inverse(&reversed(b), length).expect("the leading coefficient is not zero");
            return reversed(&self.series_mul(&reversed(a), &inverse, length));
        }
        let inverse = self.leading_inverse(b);
        let mut quotient = vec![f.zero(); length];
        for k in (0..length).rev() {
            let known = f.dot(quotient[k + 1..].iter().zip(b[..degree].iter().rev()));
            quotient[k] = f.mul(&f.sub(&a[k + degree], &known), &inverse);
        }
        quotient
    }

    /// (q, r) with a = q·b + r and r of lower degree than b. For b = 0 that identity gives (0, a).
    pub fn div_rem(&self, a: &[F::Element], b: &[F::Element]) -> (Poly<F>, Poly<F>) {
        let (quotient, b) = (self.quotient(a, b), self.significant(b));
        if quotient.is_empty() {
            return (quotient, self.significant(a).to_vec());
        }
        let remainder = self.sub(&a[..b.len() - 1], &self.series_mul(&quotient, b, b.len() - 1));
        (quotient, remainder)
    }

    /// a mod b.
    pub fn rem(&self, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
        self.div_rem(a, b).1
    }
}
