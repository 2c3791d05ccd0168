//! Curves and their invariants.

use crate::Error;
use ff_small::{Field, Fp2, Poly, PrimeField};

/// The elliptic curve y² = x³ + ax + b.
#[derive(Debug, Clone)]
pub struct Curve<F: Field> {
    pub(crate) field: F,
    pub(crate) a: F::Element,
    pub(crate) b: F::Element,
}

impl<F: Field> Curve<F> {
    /// Checks the coefficients.
    ///
    /// # Errors
    /// [`Error::SmallCharacteristic`]; [`Error::Singular`].
    pub fn new(field: &F, a: F::Element, b: F::Element) -> Result<Self, Error> {
        let curve = Self { field: field.clone(), a, b };
        if !field.characteristic().exceeds(3) {
            Err(Error::SmallCharacteristic)
        } else if field.is_zero(&curve.cube_and_discriminant().1) {
            Err(Error::Singular)
        } else {
            Ok(curve)
        }
    }

    /// \[0, 1\] for j = 0, \[1, 0\] for 1728, and otherwise \[3j(1728 − j), 2j(1728 − j)²\].
    ///
    /// # Errors
    /// [`Error::SmallCharacteristic`].
    pub fn from_j(field: &F, j: &F::Element) -> Result<Self, Error> {
        let rest = field.sub(&field.integer(1728), j);
        let product = field.mul(j, &rest);
        match (field.is_zero(j), field.is_zero(&rest)) {
            (true, _) => Self::new(field, field.zero(), field.one()),
            (_, true) => Self::new(field, field.one(), field.zero()),
            _ => Self::new(field, field.times(&product, 3), field.double(&field.mul(&product, &rest))),
        }
    }

    /// The field of definition.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The coefficient of x.
    pub fn a(&self) -> &F::Element {
        &self.a
    }

    /// The constant coefficient.
    pub fn b(&self) -> &F::Element {
        &self.b
    }

    /// 4a³, and 4a³ + 27b².
    fn cube_and_discriminant(&self) -> (F::Element, F::Element) {
        let f = &self.field;
        let cube = f.times(&f.mul(&f.square(&self.a), &self.a), 4);
        (cube.clone(), f.add(&cube, &f.times(&f.square(&self.b), 27)))
    }

    /// The j-invariant.
    pub fn j(&self) -> F::Element {
        let (cube, discriminant) = self.cube_and_discriminant();
        self.field.div(&self.field.times(&cube, 1728), &discriminant).expect("the curve is not singular")
    }

    /// The polynomial x³ + ax + b.
    pub fn cubic(&self) -> Poly<F> {
        vec![self.b.clone(), self.a.clone(), self.field.zero(), self.field.one()]
    }

    /// x³ + ax + b at x.
    pub fn y_squared(&self, x: &F::Element) -> F::Element {
        let f = &self.field;
        f.add(&f.mul(&f.add(&f.square(x), &self.a), x), &self.b)
    }

    /// The x-coordinates of the rational points of order 2, ascending.
    pub fn two_torsion(&self) -> Vec<F::Element> {
        self.field.polynomials().distinct_roots(&self.cubic()).expect("the cubic is monic")
    }

    /// The same curve over another field, through an embedding.
    pub(crate) fn map<G: Field>(&self, field: &G, embed: impl Fn(&F::Element) -> G::Element) -> Curve<G> {
        Curve { field: field.clone(), a: embed(&self.a), b: embed(&self.b) }
    }
}

impl<F: PrimeField> Curve<F> {
    /// The same curve over F_p².
    pub fn over_fp2(&self) -> Curve<Fp2<F>> {
        let field = Fp2::new(&self.field);
        self.map(&field, |c| field.embed(c))
    }
}

impl<F: Field> PartialEq for Curve<F> {
    fn eq(&self, other: &Self) -> bool {
        self.a == other.a && self.b == other.b && self.field.characteristic() == other.field.characteristic()
    }
}

impl<F: Field> Eq for Curve<F> {}
