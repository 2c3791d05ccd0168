//! The quadratic extension.

use crate::poly::product;
use crate::{Field, Prime, PrimeField, Ring, Rng};
use num_bigint::{BigInt, BigUint};
use std::ops::Range;

/// F_p(i) with i² = [`PrimeField::non_residue`]. The element a + b·i is `[a, b]`.
#[derive(Debug, Clone)]
pub struct Fp2<F: PrimeField> {
    base: F,
    i_squared: F::Element,
    is_gaussian: bool,
    half: F::Element,
}

impl<F: PrimeField> Fp2<F> {
    /// The quadratic extension of `base`.
    pub fn new(base: &F) -> Self {
        let half = base.reduce(&((base.characteristic().to_bigint() + 1) >> 1));
        let non_residue = base.non_residue();
        Self {
            base: base.clone(),
            i_squared: base.integer(non_residue),
            is_gaussian: non_residue == -1,
            half,
        }
    }

    /// The prime field.
    pub fn base(&self) -> &F {
        &self.base
    }

    /// An element of the prime field, as one of this field.
    #[inline]
    pub fn embed(&self, a: &F::Element) -> [F::Element; 2] {
        [*a, self.base.zero()]
    }

    /// The element as one of the prime field, if it lies there.
    #[inline]
    pub fn restrict(&self, a: &[F::Element; 2]) -> Option<F::Element> {
        self.base.is_zero(&a[1]).then_some(a[0])
    }

    /// The product with an element of the prime field.
    #[inline]
    pub fn scale(&self, a: &[F::Element; 2], k: &F::Element) -> [F::Element; 2] {
        [self.base.mul(&a[0], k), self.base.mul(&a[1], k)]
    }

    /// a·a^p.
    #[inline]
    pub fn norm(&self, a: &[F::Element; 2]) -> F::Element {
        self.base.sub(&self.base.square(&a[0]), &self.times_i_squared(&self.base.square(&a[1])))
    }

    #[inline]
    fn times_i_squared(&self, a: &F::Element) -> F::Element {
        if self.is_gaussian { self.base.neg(a) } else { self.base.mul(a, &self.i_squared) }
    }

    /// Karatsuba's recombination of a₀b₀, a₁b₁ and (a₀ + a₁)(b₀ + b₁).
    #[inline]
    fn recombine(&self, real: &F::Element, imaginary: &F::Element, mixed: &F::Element) -> [F::Element; 2] {
        let f = &self.base;
        [f.add(real, &self.times_i_squared(imaginary)), f.sub(mixed, &f.add(real, imaginary))]
    }
}

impl<F: PrimeField> Ring for Fp2<F> {
    type Element = [F::Element; 2];

    #[inline]
    fn zero(&self) -> Self::Element {
        [self.base.zero(); 2]
    }

    #[inline]
    fn one(&self) -> Self::Element {
        self.embed(&self.base.one())
    }

    fn integer(&self, value: i64) -> Self::Element {
        self.embed(&self.base.integer(value))
    }

    fn reduce(&self, value: &BigInt) -> Self::Element {
        self.embed(&self.base.reduce(value))
    }

    #[inline]
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        [self.base.add(&a[0], &b[0]), self.base.add(&a[1], &b[1])]
    }

    #[inline]
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        [self.base.sub(&a[0], &b[0]), self.base.sub(&a[1], &b[1])]
    }

    #[inline]
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let f = &self.base;
        let mixed = f.mul(&f.add(&a[0], &a[1]), &f.add(&b[0], &b[1]));
        self.recombine(&f.mul(&a[0], &b[0]), &f.mul(&a[1], &b[1]), &mixed)
    }

    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        Some(self.scale(&self.frobenius(a), &self.base.inverse(&self.norm(a))?))
    }

    fn dot<'a>(
        &self,
        pairs: impl ExactSizeIterator<Item = (&'a Self::Element, &'a Self::Element)> + Clone,
    ) -> Self::Element {
        let f = &self.base;
        let part = |i: usize, k: usize| f.dot(pairs.clone().map(move |(a, b)| (&a[i], &b[k])));
        [f.add(&part(0, 0), &self.times_i_squared(&part(1, 1))), f.add(&part(0, 1), &part(1, 0))]
    }

    fn convolve(&self, a: &[Self::Element], b: &[Self::Element], range: Range<usize>) -> Vec<Self::Element> {
        if a.len().min(b.len()) < 6 {
            return product::schoolbook(self, a, b, range);
        }
        let part = |pick: &dyn Fn(&Self::Element) -> F::Element| {
            let left: Vec<F::Element> = a.iter().map(pick).collect();
            if std::ptr::eq(a, b) {
                return self.base.convolve(&left, &left, range.clone());
            }
            self.base.convolve(&left, &b.iter().map(pick).collect::<Vec<_>>(), range.clone())
        };
        let (real, imaginary, mixed) =
            (part(&|x| x[0]), part(&|x| x[1]), part(&|x| self.base.add(&x[0], &x[1])));
        (0..real.len()).map(|k| self.recombine(&real[k], &imaginary[k], &mixed[k])).collect()
    }
}

impl<F: PrimeField> Field for Fp2<F> {
    fn characteristic(&self) -> &Prime {
        self.base.characteristic()
    }

    fn degree(&self) -> usize {
        2
    }

    fn random(&self, rng: &mut Rng) -> Self::Element {
        [self.base.random(rng), self.base.random(rng)]
    }

    fn coordinates(&self, a: &Self::Element) -> Vec<BigUint> {
        a.iter().map(|part| self.base.lift(part)).collect()
    }

    /// Two exponentiations in F_p, and no inversion.
    fn sqrt(&self, a: &Self::Element) -> Option<Self::Element> {
        let f = &self.base;
        // (x + yi)² = a has x² or i²y² equal to δ = (a₀ + √N(a))/2, and 2xy = a₁.
        let delta = match self.restrict(a) {
            Some(real) => real,
            None => f.mul(&f.add(&a[0], &f.sqrt(&self.norm(a))?), &self.half),
        };
        let (is_square, v) = f.inverse_sqrt(&delta);
        let (large, small) = (f.mul(&delta, &v), f.mul(&f.mul(&a[1], &self.half), &v));
        Some(if is_square { [large, small] } else { [self.times_i_squared(&small), large] })
    }

    #[inline]
    fn frobenius(&self, a: &Self::Element) -> Self::Element {
        [a[0], self.base.neg(&a[1])]
    }

    fn is_square(&self, a: &Self::Element) -> bool {
        self.base.is_square(&self.norm(a))
    }
}
