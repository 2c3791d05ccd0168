//! Orders, named by their discriminants, and their prime ideals.

use crate::{Error, Form, ReducedForm, triple::Triple};
use ff_small::integer::{is_prime_word, kronecker, primes, sqrt_mod_prime};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use serde::{Deserialize, Deserializer, Serialize};
use std::fmt;

/// A negative integer that is 0 or 1 mod 4: the discriminant of one imaginary quadratic order.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Discriminant(#[serde(with = "ff_small::decimal")] pub(crate) BigInt);

/// How the ideal (ℓ) factors in an order.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Splitting {
    /// (ℓ) is this ideal times its conjugate.
    Split(Form),
    /// (ℓ) is the square of this ideal.
    Ramified(Form),
    /// (ℓ) is prime.
    Inert,
    /// ℓ divides the conductor, so the ideal above it is not invertible.
    DividesConductor,
}

impl Discriminant {
    /// Checks the value.
    ///
    /// # Errors
    /// [`Error::NotDiscriminant`].
    pub fn new(value: impl Into<BigInt>) -> Result<Self, Error> {
        let value = value.into();
        if value.is_negative() && !value.bit(1) { Ok(Self(value)) } else { Err(Error::NotDiscriminant) }
    }

    /// The value.
    pub fn value(&self) -> &BigInt {
        &self.0
    }

    /// The identity of the class group.
    pub fn principal_form(&self) -> ReducedForm {
        let b = BigInt::from(u8::from(self.0.is_odd()));
        ReducedForm::from_narrow(Triple { a: 1.into(), c: (&b - &self.0) >> 2u8, b })
    }

    /// The form (a, b, c) of this discriminant, if c is an integer and the form is primitive.
    pub fn ideal(&self, a: &BigInt, b: &BigInt) -> Option<Form> {
        let (c, remainder) = a.is_positive().then(|| (b * b - &self.0).div_rem(&(a << 2u8)))?;
        Form::new(a.clone(), b.clone(), c).ok().filter(|_| remainder == BigInt::ZERO)
    }

    /// How the prime ℓ factors. The ideal given has 0 ≤ b ≤ ℓ.
    ///
    /// # Errors
    /// [`Error::Integer`] when ℓ is not prime.
    pub fn splitting(&self, ell: u64) -> Result<Splitting, Error> {
        if !is_prime_word(ell) {
            return Err(ff_small::Error::NotPrime.into());
        }
        Ok(match (kronecker(&self.0, &ell.into()), self.ideal_above(ell)) {
            (1, Some(ideal)) => Splitting::Split(ideal),
            (_, Some(ideal)) => Splitting::Ramified(ideal),
            (0, None) => Splitting::DividesConductor,
            (_, None) => Splitting::Inert,
        })
    }

    /// The invertible ideal of norm ℓ with 0 ≤ b ≤ ℓ, if ℓ is a prime that has one.
    pub fn prime_ideal(&self, ell: u64) -> Option<Form> {
        is_prime_word(ell).then(|| self.ideal_above(ell))?
    }

    /// [`Self::prime_ideal`] for each prime below 2^32 that has one, ascending.
    pub fn prime_ideals(&self) -> impl Iterator<Item = Form> + '_ {
        primes().filter_map(|ell| self.ideal_above(ell))
    }

    fn ideal_above(&self, ell: u64) -> Option<Form> {
        let norm = BigInt::from(ell);
        let root = sqrt_mod_prime(self.0.mod_floor(&norm).to_u64()?, ell)?;
        [root, ell - root].into_iter().find_map(|b| self.ideal(&norm, &b.into()))
    }
}

impl fmt::Display for Discriminant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<'de> Deserialize<'de> for Discriminant {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value: BigInt = ff_small::decimal::deserialize(deserializer)?;
        Self::new(value).map_err(serde::de::Error::custom)
    }
}
