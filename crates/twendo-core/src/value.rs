//! Plain values that cross the public interface, whatever the width of the field.

use crate::Error;
use ec_velu::Curve;
use ff_small::{Fp, Fp2, Prime, PrimeField, Ring};
use num_bigint::BigUint;
use num_traits::Zero;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::{fmt, ops::Deref};

/// A prime above 3, of at most 1024 bits.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Prime")]
pub struct Characteristic(Prime);

impl Characteristic {
    /// Checks the prime.
    ///
    /// # Errors
    /// [`Error::BadInput`] for a composite or for p ≤ 3; [`Error::TooLarge`] past 1024 bits.
    pub fn new(p: impl Into<BigUint>) -> Result<Self, Error> {
        let p = p.into();
        if p.bits() <= 2 {
            return Err(Error::BadInput(format!("p must be a prime above 3, not {p}")));
        }
        Prime::new(p.clone()).map(Self).map_err(|error| match error {
            ff_small::Error::TooLarge { bits, limit } => {
                Error::TooLarge(format!("p has {bits} bits; the limit is {limit}"))
            }
            _ => Error::BadInput(format!("p = {p} is not prime; give a prime above 3")),
        })
    }

    /// F_p² at the width that holds every p, for work too brief to be worth choosing one.
    pub(crate) fn wide_field(&self) -> Fp2<Fp<16>> {
        Fp2::new(&Fp::new(&self.0).expect("16 limbs hold every prime"))
    }
}

impl Deref for Characteristic {
    type Target = Prime;

    fn deref(&self) -> &Prime {
        &self.0
    }
}

impl TryFrom<Prime> for Characteristic {
    type Error = Error;

    fn try_from(p: Prime) -> Result<Self, Error> {
        if p.exceeds(3) { Ok(Self(p)) } else { Self::new(3u8) }
    }
}

impl fmt::Display for Characteristic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// real + imaginary·i in F_p², where i² is −1 for p ≡ 3 mod 4 and otherwise the least positive non-residue.
///
/// It is written as one decimal string when it lies in F_p, and as two otherwise.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element {
    /// The coefficient of 1.
    pub real: BigUint,
    /// The coefficient of i.
    pub imaginary: BigUint,
}

impl Element {
    /// Whether it lies in F_p.
    pub fn is_rational(&self) -> bool {
        self.imaginary.is_zero()
    }

    /// The plain form of an element of a field.
    pub fn of<F: PrimeField>(field: &F, [real, imaginary]: &[F::Element; 2]) -> Self {
        Self { real: field.lift(real), imaginary: field.lift(imaginary) }
    }

    /// The element in a field.
    pub fn to<F: PrimeField>(&self, field: &F) -> [F::Element; 2] {
        [&self.real, &self.imaginary].map(|part| field.reduce(&part.clone().into()))
    }
}

impl<T: Into<BigUint>> From<T> for Element {
    fn from(real: T) -> Self {
        Self { real: real.into(), imaginary: BigUint::ZERO }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_rational() {
            self.real.fmt(formatter)
        } else {
            write!(formatter, "{}+{}*i", self.real, self.imaginary)
        }
    }
}

impl Serialize for Element {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_rational() {
            serializer.collect_str(&self.real)
        } else {
            ff_small::decimal::list::serialize(&[&self.real, &self.imaginary], serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Element {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "a decimal string, or a pair of them")]
        enum Written {
            One(String),
            Two([String; 2]),
        }
        let parse = ff_small::decimal::parse::<BigUint, D::Error>;
        match Written::deserialize(deserializer).map_err(de::Error::custom)? {
            Written::One(real) => Ok(parse(&real)?.into()),
            Written::Two([real, imaginary]) => {
                Ok(Self { real: parse(&real)?, imaginary: parse(&imaginary)? })
            }
        }
    }
}

/// The equation y² = x³ + ax + b.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Model {
    /// The coefficient of x.
    pub a: Element,
    /// The constant coefficient.
    pub b: Element,
}

impl Model {
    /// The equation, with its coefficients reduced.
    ///
    /// # Errors
    /// [`ec_velu::Error::Singular`].
    pub fn new(p: &Characteristic, a: Element, b: Element) -> Result<Self, Error> {
        Ok(Self::of(&Self { a, b }.to(&p.wide_field())?))
    }

    /// The model that [`Curve::from_j`] gives.
    pub fn from_j(p: &Characteristic, j: &Element) -> Self {
        let field = p.wide_field();
        Self::of(&Curve::from_j(&field, &j.to(field.base())).expect("p is above 3"))
    }

    /// Whether the curve is defined over F_p.
    pub fn is_rational(&self) -> bool {
        self.a.is_rational() && self.b.is_rational()
    }

    pub(crate) fn of<F: PrimeField>(curve: &Curve<Fp2<F>>) -> Self {
        Self {
            a: Element::of(curve.field().base(), curve.a()),
            b: Element::of(curve.field().base(), curve.b()),
        }
    }

    pub(crate) fn to<F: PrimeField>(&self, field: &Fp2<F>) -> Result<Curve<Fp2<F>>, Error> {
        Ok(Curve::new(field, self.a.to(field.base()), self.b.to(field.base()))?)
    }

    /// The curve over F_p, if it is defined there.
    pub(crate) fn to_rational<F: PrimeField>(&self, field: &F) -> Option<Curve<F>> {
        let ([a, a_rest], [b, b_rest]) = (self.a.to(field), self.b.to(field));
        Curve::new(field, a, b)
            .ok()
            .filter(|_| Ring::is_zero(field, &a_rest) && Ring::is_zero(field, &b_rest))
    }
}

impl fmt::Display for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{}, {}]", self.a, self.b)
    }
}

/// Whether the ring of F_p-rational endomorphisms is maximal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// It is maximal, as it always is for p ≡ 1 mod 4.
    Surface,
    /// It is Z\[π\], of index 2.
    Floor,
}

impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::Surface { "surface" } else { "floor" })
    }
}
