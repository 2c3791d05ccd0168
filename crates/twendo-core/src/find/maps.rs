//! The endomorphism of a curve that was found, in a form that evaluates on points.

use super::Found;
use crate::anchor::MAX_KERNEL_DEGREE;
use crate::ring::{Maps, locate};
use crate::{Certificate, Characteristic, Element, Error, Model, setting::Setting};
use ec_velu::{Isogeny, Point};
use ff_small::{Field, Fp2, PrimeField, decimal, with_field};
use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use serde::{Deserialize, Serialize};

/// A twisting endomorphism.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum TwistingMap {
    /// Up to separable degree 2000: a power of Frobenius, then a normalised isogeny, then (x, y) ↦ (u²x, u³y).
    Kernel {
        /// The power of Frobenius; 0 unless p divides the degree.
        frobenius_power: u32,
        /// The kernel polynomial of the isogeny, constant term first.
        #[serde(with = "decimal::list")]
        kernel_polynomial: Vec<BigUint>,
        /// The quadratic twist on which the isogeny ends.
        codomain: Model,
        /// u, which lies in F_p·i.
        scale: Element,
    },
    /// An element of the endomorphism ring.
    Compact {
        /// The ring.
        certificate: Box<Certificate>,
        /// The coordinates on its basis.
        #[serde(with = "decimal::list")]
        element: [BigInt; 4],
    },
}

impl TwistingMap {
    /// The image of a point of `curve` over F_p².
    ///
    /// # Errors
    /// [`ec_velu::Error::NotOnCurve`]; others when the map belongs to another curve.
    pub fn evaluate(
        &self,
        p: &Characteristic,
        curve: &Model,
        point: &Point<Element>,
    ) -> Result<Point<Element>, Error> {
        match self {
            Self::Compact { certificate, element } => certificate.verify()?.evaluate(element, point),
            Self::Kernel { frobenius_power, kernel_polynomial, scale, .. } => {
                with_field!(p, |field| evaluate(
                    &field,
                    curve,
                    *frobenius_power,
                    kernel_polynomial,
                    scale,
                    point
                ))
            }
        }
    }
}

fn evaluate<F: PrimeField>(
    f: &F,
    curve: &Model,
    power: u32,
    kernel: &[BigUint],
    scale: &Element,
    point: &Point<Element>,
) -> Result<Point<Element>, Error> {
    let (square, point) = (Fp2::new(f), point.map(|c| c.to(f)));
    let curve =
        Some(curve.to(&square)?).filter(|curve| curve.contains(&point)).ok_or(ec_velu::Error::NotOnCurve)?;
    let isogeny =
        Isogeny::new(&curve, &kernel.iter().map(|c| Element::from(c.clone()).to(f)).collect::<Vec<_>>())?;
    let point = if power % 2 == 1 { point.map(|c| square.frobenius(c)) } else { point };
    Ok(curve.scale_point(&isogeny.evaluate(&point), &scale.to(f)).map(|c| Element::of(f, c)))
}

/// A twisting endomorphism of degree p^power·n on the curve.
pub(super) fn describe<F: PrimeField>(
    setting: &Setting<F>,
    found: &Found<F>,
    n: &BigUint,
    power: u32,
) -> Result<TwistingMap, Error> {
    const MISSING: Error = Error::Inconsistent("a curve that was found lacks the endomorphism");
    let (f, small) = (&setting.field, n.to_u64().filter(|&n| n <= MAX_KERNEL_DEGREE));
    let write = |isogeny: Isogeny<Fp2<F>>, scale: &[F::Element; 2]| TwistingMap::Kernel {
        frobenius_power: power,
        kernel_polynomial: isogeny.kernel_polynomial().iter().map(|c| f.lift(&c[0])).collect(),
        codomain: Model::of(isogeny.codomain()),
        scale: Element::of(f, scale),
    };
    if let Some(n) = small.filter(|&n| setting.p().exceeds(4 * n)) {
        return Ok(write(
            setting.twisting_isogeny(&found.curve, n)?.ok_or(MISSING)?.over_fp2(),
            &setting.untwisting_scale(n)?,
        ));
    }
    let frame = match &found.frame {
        Some(frame) => frame.clone().facing(setting, &found.curve)?,
        None => locate::with_degree(setting, &found.curve, n)?.ok_or(MISSING)?,
    };
    let gamma = frame.twisting(frame.form.representations(n)?.last().ok_or(MISSING)?);
    let maps = Maps::new(Setting::new(f, &setting.options), frame, Vec::new(), &found.curve.over_fp2())?;
    if small.is_some() {
        let (isogeny, scale) = maps.morphism(&gamma)?.to_isogeny()?;
        return Ok(write(isogeny, &scale));
    }
    let pi = quat_order::Quaternion::integral([0, 0, 1, 0]);
    let gamma = (0..power).fold(gamma, |gamma, _| maps.order().algebra().mul(&gamma, &pi));
    Ok(TwistingMap::Compact {
        element: maps.order().lattice().coordinates(&gamma).ok_or(MISSING)?,
        certificate: Box::new(maps.certificate()?),
    })
}
