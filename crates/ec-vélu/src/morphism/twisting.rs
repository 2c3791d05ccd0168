//! The endomorphism α∘(x + yπ)/z, for a cyclic α that anticommutes with π.
//!
//! A prime ℓ of z splits in Q(π), apart from small powers of 2. So the ℓ-power torsion is the sum of two
//! eigenspaces of π, which α swaps, and on each of them (x + yπ)/z is an ℓ-adic number c. Where c is integral,
//! the map is c·α. Where it is not, α maps the other eigenspace onto this one; a point α(R) then goes to
//! c·α²(R) = −c·deg α·R. No step divides a point by a high power of ℓ.

use super::Morphism;
use super::evaluate::{Primary, TowerPoint, centred, inverse_mod};
use crate::{Error, Point, Tower, logarithm::Logarithms};
use ff_small::integer::{sqrt_mod, valuation};
use ff_small::{Field, PrimeField};
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

#[derive(Debug)]
pub(super) struct Twisting<F: PrimeField> {
    alpha: Morphism<F>,
    alpha_degree: BigInt,
    x: BigInt,
    y: BigInt,
    pub(super) denominator: BigUint,
    /// α∘(x + yπ).
    pub(super) numerator: Morphism<F>,
}

impl<F: PrimeField> Twisting<F> {
    pub(super) fn new(
        alpha: &Morphism<F>,
        degree: &BigUint,
        x: BigInt,
        y: BigInt,
        z: BigUint,
    ) -> Result<Self, Error> {
        let factor = Morphism::scalar(&alpha.domain, x.clone())
            .plus(&Morphism::frobenius(&alpha.domain).times(y.clone()))?;
        Ok(Self {
            numerator: factor.then(alpha)?,
            alpha: alpha.clone(),
            alpha_degree: degree.clone().into(),
            x,
            y,
            denominator: z,
        })
    }

    pub(super) fn degree(&self) -> BigUint {
        let norm = self.x.pow(2) - self.alpha.domain.frobenius() * self.y.pow(2);
        (norm * &self.alpha_degree).magnitude() / self.denominator.pow(2)
    }

    pub(super) fn apply(
        &self,
        field: &Tower<F>,
        point: &TowerPoint<F>,
        multiple: &BigUint,
    ) -> Result<TowerPoint<F>, Error> {
        let local = |part: &Primary<F>| match self.denominator.trailing_zeros() {
            Some(twos) if part.ell == 2 && twos <= 5 => {
                self.numerator.divide_by_lifting(&self.denominator, field, part)
            }
            _ => self.by_eigenspaces(field, part),
        };
        self.numerator.divide(&self.denominator, field, point, multiple, local)
    }

    fn by_eigenspaces(&self, field: &Tower<F>, part: &Primary<F>) -> Result<TowerPoint<F>, Error> {
        // At 2 the eigenspaces meet, and α may lose a factor 2 on each, which costs two powers twice.
        let (ell, slack) = (BigUint::from(part.ell), if part.ell == 2 { 2 } else { 0 });
        let torsion = self.alpha.domain.torsion(field, &ell.pow(part.exponent + 2 * slack))?;
        let lift = self.alpha.domain.halve(torsion.curve.field(), &part.point, slack.into())?;
        let (curve, field, order) = (&torsion.curve, torsion.curve.field(), torsion.order.magnitude());
        let (depth, unit) = valuation(&self.denominator, &ell);
        let precision = part.exponent + 2 * slack + depth + 2;
        let root = sqrt_mod(&self.alpha.domain.frobenius(), &ell, precision)?.ok_or(Error::NotDivisible)?;
        let project = |point: &TowerPoint<F>, eigenvalue: &BigInt| {
            curve.add(&point.map(|c| field.frobenius(c)), &curve.multiply(point, &centred(eigenvalue, order)))
        };
        let (divisor, mut image) = (BigInt::from(ell.pow(depth)), Point::Infinity);
        for eigenvalue in [root.clone(), -root] {
            // The point is the sum of these components, each times `weight`.
            let component = project(&lift, &eigenvalue);
            let divided_out = if part.ell == 2 { eigenvalue.clone() } else { &eigenvalue * 2 };
            let weight: BigInt = inverse_mod(&(divided_out.magnitude() * &unit), order)
                * if eigenvalue < BigInt::ZERO { -1 } else { 1 };
            let scaled: BigInt = ((&self.x + &self.y * &eigenvalue) * weight) << (slack / 2);
            let term = if (&scaled % &divisor).is_zero() {
                curve.multiply(
                    &self.alpha.apply(field, &component, order)?,
                    &centred(&(scaled / &divisor), order),
                )
            } else {
                let mut best = (0, Point::Infinity, Point::Infinity);
                for source in torsion.basis.iter().map(|point| project(point, &-&eigenvalue)) {
                    let target = self.alpha.apply(field, &source, order)?;
                    let exponent =
                        curve.order_exponent(&target, part.ell, precision).ok_or(Error::NotDivisible)?;
                    best = if exponent > best.0 { (exponent, source, target) } else { best };
                }
                let logarithm = Logarithms::new(curve, &[best.2], part.ell, best.0)
                    .of(&component)
                    .ok_or(Error::NotDivisible)?;
                curve.multiply(
                    &best.1,
                    &centred(&(-scaled * &self.alpha_degree / &divisor * &logarithm[0]), order),
                )
            };
            image = curve.add(&image, &term);
        }
        Ok(image)
    }
}
