//! The algebra (a, b): multiplication and ramification.

use crate::{Error, Gram, Quaternion};
use ff_small::integer::{factor, is_prime, kronecker, primes, valuation};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// The quaternion algebra over Q with i² = a, j² = b and ji = −ij.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Squares", into = "Squares")]
pub struct Algebra {
    a: BigInt,
    b: BigInt,
}

#[derive(Serialize, Deserialize)]
struct Squares(#[serde(with = "ff_small::decimal::list")] [BigInt; 2]);

impl Algebra {
    /// The algebra with these values of i² and j².
    ///
    /// # Errors
    /// [`Error::Degenerate`].
    pub fn new(a: impl Into<BigInt>, b: impl Into<BigInt>) -> Result<Self, Error> {
        let (a, b) = (a.into(), b.into());
        if a.is_zero() || b.is_zero() { Err(Error::Degenerate) } else { Ok(Self { a, b }) }
    }

    /// Pizer's presentation of the algebra ramified at p and ∞.
    ///
    /// # Errors
    /// [`Error::Integer`] when p is not prime.
    pub fn pizer(p: &BigUint) -> Result<Self, Error> {
        if !is_prime(p) {
            return Err(ff_small::Error::NotPrime.into());
        }
        let minus_p = -BigInt::from(p.clone());
        match (p % 8u8).to_u8() {
            Some(2) => Self::new(-1, -1),
            Some(3 | 7) => Self::new(-1, minus_p),
            Some(5) => Self::new(-2, minus_p),
            _ => {
                let q = primes()
                    .find(|&q| q % 4 == 3 && kronecker(&q.into(), p) == -1)
                    .ok_or(Error::Degenerate)?;
                Self::new(-BigInt::from(q), minus_p)
            }
        }
    }

    /// i².
    pub fn i_squared(&self) -> &BigInt {
        &self.a
    }

    /// j².
    pub fn j_squared(&self) -> &BigInt {
        &self.b
    }

    /// Whether the algebra ramifies at ∞, so that its norm is positive definite.
    pub fn is_definite(&self) -> bool {
        self.a.is_negative() && self.b.is_negative()
    }

    /// The finite primes at which it ramifies, ascending.
    ///
    /// # Errors
    /// [`Error::Integer`] when i² or j² cannot be factored.
    pub fn ramified_primes(&self) -> Result<Vec<BigUint>, Error> {
        let mut ramified = self.bad_primes()?;
        ramified.retain(|q| q.is_odd() && self.odd_hilbert_symbol(q) == -1);
        // An even number of places ramify, which decides the prime 2.
        if (ramified.len() % 2 == 1) != self.is_definite() {
            ramified.insert(2u8.into());
        }
        Ok(ramified.into_iter().collect())
    }

    /// The primes of 2ab.
    pub(crate) fn bad_primes(&self) -> Result<BTreeSet<BigUint>, Error> {
        let factors = [factor(self.a.magnitude())?, factor(self.b.magnitude())?];
        Ok(factors.into_iter().flatten().map(|(q, _)| q).chain([2u8.into()]).collect())
    }

    fn odd_hilbert_symbol(&self, q: &BigUint) -> i32 {
        let [(m, u), (n, v)] = [&self.a, &self.b].map(|x| {
            let (power, unit) = valuation(x.magnitude(), q);
            (power % 2, kronecker(&BigInt::from_biguint(x.sign(), unit), q))
        });
        kronecker(&(-1).into(), q).pow(m * n) * u.pow(n) * v.pow(m)
    }

    /// The product of the ramified primes.
    ///
    /// # Errors
    /// As [`Self::ramified_primes`].
    pub fn discriminant(&self) -> Result<BigInt, Error> {
        Ok(self.ramified_primes()?.into_iter().product::<BigUint>().into())
    }

    /// x·y.
    pub fn mul(&self, x: &Quaternion, y: &Quaternion) -> Quaternion {
        Quaternion::fraction(self.mul_integral(&x.numerator, &y.numerator), &x.denominator * &y.denominator)
    }

    pub(crate) fn mul_integral(&self, x: &[BigInt; 4], y: &[BigInt; 4]) -> [BigInt; 4] {
        let (a, b, term) = (&self.a, &self.b, |k: usize, m: usize| &x[k] * &y[m]);
        [
            term(0, 0) + a * term(1, 1) + b * (term(2, 2) - a * term(3, 3)),
            term(0, 1) + term(1, 0) + b * (term(3, 2) - term(2, 3)),
            term(0, 2) + term(2, 0) + a * (term(1, 3) - term(3, 1)),
            term(0, 3) + term(3, 0) + term(1, 2) - term(2, 1),
        ]
    }

    /// The reduced norm.
    pub fn norm(&self, x: &Quaternion) -> BigRational {
        BigRational::new(self.inner_product(&x.numerator, &x.numerator), x.denominator.pow(2))
    }

    /// tr(x·ȳ), which is twice the norm when x = y.
    pub fn pairing(&self, x: &Quaternion, y: &Quaternion) -> BigRational {
        BigRational::new(self.inner_product(&x.numerator, &y.numerator) * 2, &x.denominator * &y.denominator)
    }

    fn inner_product(&self, x: &[BigInt; 4], y: &[BigInt; 4]) -> BigInt {
        self.norm_diagonal().iter().enumerate().map(|(k, weight)| weight * &x[k] * &y[k]).sum()
    }

    pub(crate) fn norm_diagonal(&self) -> [BigInt; 4] {
        [BigInt::one(), -&self.a, -&self.b, &self.a * &self.b]
    }

    /// 1/x, unless its norm is 0.
    pub fn inverse(&self, x: &Quaternion) -> Option<Quaternion> {
        Some(self.norm(x)).filter(|norm| !norm.is_zero()).map(|norm| x.conjugate().scale(&norm.recip()))
    }

    /// The norm form on `basis`, times the returned integer.
    pub(crate) fn gram(&self, basis: &[Quaternion]) -> Result<(Gram, BigInt), Error> {
        let common = basis.iter().fold(BigInt::one(), |lcm, x| lcm.lcm(&x.denominator));
        let rows: Vec<[BigInt; 4]> =
            basis.iter().map(|x| x.numerator.each_ref().map(|c| c * (&common / &x.denominator))).collect();
        let entries = rows.iter().map(|x| rows.iter().map(|y| self.inner_product(x, y)).collect());
        Ok((Gram::new(entries.collect())?, common.pow(2)))
    }

    /// A Minkowski-reduced basis of the lattice that the independent elements `basis` span.
    ///
    /// Its norms are the successive minima.
    ///
    /// # Errors
    /// [`Error::Indefinite`], also for dependent elements.
    pub fn reduce(&self, basis: &[Quaternion]) -> Result<Vec<Quaternion>, Error> {
        Ok(self.gram(basis)?.0.minkowski()?.iter().map(|row| Quaternion::combination(row, basis)).collect())
    }
}

impl TryFrom<Squares> for Algebra {
    type Error = Error;

    fn try_from(Squares([a, b]): Squares) -> Result<Self, Error> {
        Self::new(a, b)
    }
}

impl From<Algebra> for Squares {
    fn from(algebra: Algebra) -> Self {
        Self([algebra.a, algebra.b])
    }
}
