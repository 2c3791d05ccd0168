//! Other ways to write F_p², and arithmetic on plain elements for those who read them.

use crate::{Characteristic, Element, Error};
use ff_small::{Field, Fp, Fp2, PrimeField, Ring};
use num_bigint::BigInt;

/// F_p² as F_p(s), for a root s of a quadratic polynomial. Of the two roots, s is the lesser as an [`Element`].
#[derive(Debug, Clone)]
pub struct Presentation {
    field: Fp2<Fp<16>>,
    generator: Element,
}

impl Presentation {
    /// F_p(i).
    pub fn standard(p: &Characteristic) -> Self {
        Self { field: p.wide_field(), generator: Element { real: 0u8.into(), imaginary: 1u8.into() } }
    }

    /// F_p(s) for the polynomial with these coefficients, constant term first.
    ///
    /// # Errors
    /// [`Error::BadInput`] unless it is an irreducible quadratic modulo p.
    pub fn new(p: &Characteristic, modulus: &[BigInt]) -> Result<Self, Error> {
        let field = p.wide_field();
        let modulus = field.polynomials().trimmed(modulus.iter().map(|c| field.reduce(c)).collect());
        if modulus.len() != 3 {
            return Err(Error::BadInput("the modulus must have degree 2 modulo p".into()));
        }
        let generator = Element::of(field.base(), &field.polynomials().distinct_roots(&modulus)?[0]);
        if generator.is_rational() {
            return Err(Error::BadInput(format!(
                "the modulus is reducible modulo p: it has the root {generator}; give an irreducible one"
            )));
        }
        Ok(Self { field, generator })
    }

    /// i², which is −1 for p ≡ 3 mod 4 and otherwise the least positive non-residue.
    pub fn i_squared(&self) -> i64 {
        self.field.base().non_residue()
    }

    /// s.
    pub fn generator(&self) -> &Element {
        &self.generator
    }

    /// The coefficients of 1 and of s, in the places of `real` and `imaginary`.
    pub fn coordinates(&self, element: &Element) -> Element {
        let f = self.field.base();
        let ([x, y], [u, v]) = (element.to(f), self.generator.to(f));
        let slope = if v == f.one() { y } else { f.div(&y, &v).expect("s lies outside F_p") };
        Element::of(f, &[f.sub(&x, &f.mul(&slope, &u)), slope])
    }

    /// The image of an integer.
    pub fn integer(&self, value: &BigInt) -> Element {
        Element::of(self.field.base(), &self.field.reduce(value))
    }

    /// a + b.
    pub fn add(&self, a: &Element, b: &Element) -> Element {
        let f = self.field.base();
        Element::of(f, &self.field.add(&a.to(f), &b.to(f)))
    }

    /// a·b.
    pub fn mul(&self, a: &Element, b: &Element) -> Element {
        let f = self.field.base();
        Element::of(f, &self.field.mul(&a.to(f), &b.to(f)))
    }

    /// a^exponent, unless that divides by 0.
    pub fn pow(&self, a: &Element, exponent: &BigInt) -> Option<Element> {
        let (f, units) = (self.field.base(), self.field.order() - 1u8);
        let base = if *exponent < BigInt::ZERO { self.field.inverse(&a.to(f))? } else { a.to(f) };
        let size = exponent.magnitude();
        Some(Element::of(
            f,
            &self.field.pow(&base, &if *size > units { size % &units + units } else { size.clone() }),
        ))
    }
}
