//! Orientations and their O-twisting endomorphisms: the β with ω̄β = βω.

use crate::{Characteristic, Element, EndomorphismRing, Error};
use ff_small::decimal;
use imag_quad::{Discriminant, Form};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use quat_order::{MaximalOrder, Quaternion};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// A primitive orientation Z\[ω\] of a maximal order, with its lattice of O-twisting elements.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Orientation {
    /// The generator, of trace 0 or 1.
    pub omega: Quaternion,
    /// Its discriminant.
    pub discriminant: Discriminant,
    /// A reduced basis of the O-twisting lattice.
    pub basis: [Quaternion; 2],
    /// The degree on that basis, as (a, b, c) with 0 ≤ b ≤ a ≤ c. It need not be primitive.
    #[serde(with = "decimal::list")]
    pub form: [BigInt; 3],
}

impl Orientation {
    /// The orientation by the largest quadratic order of `order` that holds ω.
    ///
    /// # Errors
    /// [`Error::BadInput`] when ω is a scalar or lies outside the order; [`Error::Quaternion`] for an indefinite algebra.
    pub fn new(order: &MaximalOrder, omega: &Quaternion) -> Result<Self, Error> {
        let Some(omega) = order.primitive_generator(omega) else {
            let fault = if omega.is_scalar() {
                "is a scalar, so it generates no quadratic order"
            } else {
                "lies outside the order"
            };
            return Err(Error::BadInput(format!("ω = {omega} {fault}")));
        };
        let (algebra, basis) = (order.algebra(), order.twisting_basis(&omega)?);
        let form = [algebra.norm(&basis[0]), algebra.pairing(&basis[0], &basis[1]), algebra.norm(&basis[1])]
            .map(|c| c.to_integer());
        let discriminant =
            Discriminant::new(omega.trace().to_integer().pow(2) - algebra.norm(&omega).to_integer() * 4)?;
        Ok(Self { omega, discriminant, basis, form })
    }

    /// Every primitive orientation of this discriminant, up to conjugation by units.
    ///
    /// ω and ω̄ count as two unless a unit conjugates one to the other.
    ///
    /// # Errors
    /// An error of the kind [`crate::ErrorKind::PastLimit`] when the search is too long.
    pub fn all(order: &MaximalOrder, discriminant: &Discriminant) -> Result<Vec<Self>, Error> {
        let (algebra, units) = (order.algebra(), order.units()?);
        let conjugates = |omega: &Quaternion| {
            units.iter().map(|u| algebra.mul(&algebra.mul(u, omega), &u.conjugate())).max()
        };
        let classes: BTreeSet<Quaternion> =
            order.optimal_embeddings(discriminant.value())?.iter().filter_map(conjugates).collect();
        classes.iter().rev().map(|omega| Self::new(order, omega)).collect()
    }

    /// Whether p splits in Q(√D), so that no supersingular curve has an orientation of this discriminant.
    pub fn is_ruled_out(p: &Characteristic, discriminant: &Discriminant) -> bool {
        let (power, rest) = ff_small::integer::valuation(discriminant.value().magnitude(), p.value());
        power % 2 == 0 && ff_small::integer::kronecker(&-BigInt::from(rest), p.value()) == 1
    }

    /// The conjugate orientation: the paper's O-oriented twist. It has the same O-twisting lattice.
    pub fn conjugate(&self) -> Self {
        Self { omega: self.omega.conjugate(), ..self.clone() }
    }

    /// The O-twisting elements of a degree, both β and −β.
    ///
    /// # Errors
    /// [`Error::BadInput`] for 0; an error of the kind [`crate::ErrorKind::PastLimit`] when it cannot be factored.
    pub fn elements_of_degree(&self, degree: &BigUint) -> Result<Vec<Quaternion>, Error> {
        if *degree == BigUint::ZERO {
            return Err(Error::BadInput("the degree must be at least 1".into()));
        }
        let content = self.form[0].gcd(&self.form[1]).gcd(&self.form[2]).max(1.into());
        let [a, b, c] = self.form.each_ref().map(|c| c / &content);
        if !degree.is_multiple_of(content.magnitude()) {
            return Ok(Vec::new());
        }
        let vectors = Form::new(a, b, c)?.representations(&(degree / content.magnitude()))?;
        Ok(vectors.iter().rev().map(|vector| Quaternion::combination(vector, &self.basis)).collect())
    }
}

/// A supersingular curve with a primitive orientation.
///
/// [`EndomorphismRing::maps`] turns its elements into maps, and [`ec_velu::Morphism::separable_part`] factors an
/// inseparable one through Frobenius.
#[derive(Debug, Clone)]
pub struct OrientedCurve {
    ring: EndomorphismRing,
    orientation: Orientation,
}

impl OrientedCurve {
    /// Orients the curve by an element of its ring.
    ///
    /// # Errors
    /// As [`Orientation::new`].
    pub fn new(ring: &EndomorphismRing, omega: &Quaternion) -> Result<Self, Error> {
        Ok(Self { ring: ring.clone(), orientation: Orientation::new(ring.order(), omega)? })
    }

    /// The ring of the curve.
    pub fn ring(&self) -> &EndomorphismRing {
        &self.ring
    }

    /// The orientation.
    pub fn orientation(&self) -> &Orientation {
        &self.orientation
    }

    /// The O-oriented twist: the same curve with the conjugate orientation.
    pub fn twist(&self) -> Self {
        Self { ring: self.ring.clone(), orientation: self.orientation.conjugate() }
    }

    /// The orientation α∘ω∘α̂/deg α that a non-zero endomorphism induces.
    ///
    /// # Errors
    /// [`Error::BadInput`] for 0.
    pub fn induced_by_endomorphism(&self, alpha: &Quaternion) -> Result<Self, Error> {
        let algebra = self.ring.order().algebra();
        let inverse =
            algebra.inverse(alpha).ok_or_else(|| Error::BadInput("0 induces no orientation".into()))?;
        Self::along(&self.ring, &algebra.mul(&algebra.mul(alpha, &self.orientation.omega), &inverse))
    }

    /// The codomain of the isogeny with this kernel polynomial, with the orientation that it induces.
    ///
    /// # Errors
    /// As [`EndomorphismRing::push_forward`].
    pub fn induced_by_isogeny(&self, kernel: &[Element]) -> Result<Self, Error> {
        Self::along(&self.ring.push_forward(kernel)?, &self.orientation.omega)
    }

    /// Orients by Q(x), for an x that may lie outside the order.
    fn along(ring: &EndomorphismRing, x: &Quaternion) -> Result<Self, Error> {
        // By Cramer's rule, this multiple of x has integer coordinates on the basis.
        let basis = ring.order().lattice().basis();
        let diagonal: BigInt = (0..4).map(|k| basis[k].coordinates()[k].numer().clone()).product();
        let denominators: BigInt = basis
            .iter()
            .chain([x])
            .flat_map(Quaternion::coordinates)
            .fold(1.into(), |lcm: BigInt, c| lcm.lcm(c.denom()));
        Self::new(ring, &x.scale(&(diagonal * denominators.pow(4)).into()))
    }
}
