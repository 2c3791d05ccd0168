//! Carrying a ring along an isogeny φ of powersmooth degree N, by Deuring's correspondence.
//!
//! The endomorphisms that kill the kernel of φ form a left ideal I, and its right order is the ring of the codomain,
//! where γ acts as φ∘γ∘φ̂/N. To avoid dividing by N², take β in I of norm N·M with M prime to N, and let χ = β∘φ̂/N.
//! Then N²γ and M²γ are plain composites, and Bézout's identity gives γ.

use crate::parallel;
use crate::{Error, frame::Frame, setting::Setting};
use ec_velu::{Morphism, Point, Torsion, Tower};
use ff_small::integer::{factor, valuation};
use ff_small::{PrimeField, Rng};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use quat_order::{BigRational, Ideal, Lattice, MaximalOrder, Quaternion};
use std::collections::HashMap;

type Matrix = [[BigInt; 2]; 2];

#[derive(Debug)]
pub(super) struct Transport<F: PrimeField> {
    pub(super) walk: Morphism<F>,
    pub(super) degree: BigInt,
    pub(super) order: MaximalOrder,
    beta: Quaternion,
}

impl<F: PrimeField> Transport<F> {
    pub(super) fn new(
        setting: &Setting<F>,
        frame: &Frame<F>,
        start: &MaximalOrder,
        walk: Morphism<F>,
    ) -> Result<Self, Error> {
        let degree = BigInt::from(walk.degree()?);
        let primes = factor(degree.magnitude())?;
        let field_degree = |(ell, exponent): &(num_bigint::BigUint, u32)| {
            walk.domain().torsion_degree(&ell.pow(*exponent)).unwrap_or(1 << 16) as u64
        };
        if primes
            .iter()
            .map(|power| super::cost::torsion(field_degree(power), setting.p().bits()))
            .sum::<f64>()
            > 120.0
        {
            return Err(Error::TooLarge(
                "the torsion that the walk needs is past the limit of about a minute of work".into(),
            ));
        }
        let local = |(ell, exponent): &(num_bigint::BigUint, u32)| {
            local_ideal(setting, frame, start.lattice(), &walk, &ell.clone().into(), *exponent)
        };
        let parts: Vec<Lattice> = parallel::map::<_, _, Result<_, _>>(&primes, local)?;
        let ideal = Ideal::new(
            start.algebra(),
            parts.iter().fold(start.lattice().clone(), |ideal, part| ideal.intersection(part)),
        );
        if ideal.norm() != degree.clone().into() || ideal.left_order() != **start {
            return Err(Error::Inconsistent("the kernel ideal of the walk has the wrong norm"));
        }
        // The ideal is locally principal, so a random element generates it at each prime with probability above 1/3.
        let (mut rng, basis) = (Rng::with_seed(0), start.algebra().reduce(&ideal.lattice().basis())?);
        let draws = (0..100_000)
            .map(|_| Quaternion::combination(&[(); 4].map(|()| rng.u32(..1 << 16).into()), &basis));
        let beta = draws
            .into_iter()
            .find(|beta| (start.algebra().norm(beta).to_integer() / &degree).gcd(&degree).is_one());
        let beta = beta.ok_or(Error::Inconsistent("the kernel ideal has no local generator"))?;
        Ok(Self { order: MaximalOrder::new(ideal.right_order())?, walk, degree, beta })
    }

    /// The map of an element of the right order.
    pub(super) fn morphism(
        &self,
        setting: &Setting<F>,
        frame: &Frame<F>,
        gamma: &Quaternion,
    ) -> Result<Morphism<F>, Error> {
        let (algebra, n, back) = (self.order.algebra(), &self.degree, self.walk.dual()?);
        let m = algebra.norm(&self.beta).to_integer() / n;
        let bezout = n.pow(2).extended_gcd(&m.pow(2));
        let direct =
            back.then(&frame.morphism(setting, &gamma.scale(&(bezout.x * n).into()))?)?.then(&self.walk)?;
        let conjugated = algebra
            .mul(&algebra.mul(&self.beta, gamma), &self.beta.conjugate())
            .scale(&BigRational::new(bezout.y, n.clone()));
        let (beta, beta_dual) =
            (frame.morphism(setting, &self.beta)?, frame.morphism(setting, &self.beta.conjugate())?);
        let ((top, halves), (dual_top, _)) = (beta.fraction(), beta_dual.fraction());
        let denominator = halves * n.magnitude();
        let (chi, chi_dual) = (
            back.then(top)?.quotient_unchecked(&denominator)?,
            dual_top.then(&self.walk)?.quotient_unchecked(&denominator)?,
        );
        Ok(direct.plus(&chi.then(&frame.morphism(setting, &conjugated)?)?.then(&chi_dual)?)?)
    }
}

/// The elements of `lattice` that kill the ℓ-part of the kernel of the walk.
fn local_ideal<F: PrimeField>(
    setting: &Setting<F>,
    frame: &Frame<F>,
    lattice: &Lattice,
    walk: &Morphism<F>,
    ell: &BigInt,
    exponent: u32,
) -> Result<Lattice, Error> {
    let (basis, modulus) = (lattice.basis(), ell.pow(exponent));
    let coordinates = basis.each_ref().map(|x| frame.on_generators(x));
    let depth = coordinates
        .iter()
        .flatten()
        .map(|c| valuation(c.denom().magnitude(), ell.magnitude()).0)
        .max()
        .unwrap_or(0);
    // With little or no ℓ in the denominators, the matrices of α and π give all others by linear algebra.
    let spare = if depth == 0 || ell.is_even() && depth <= 2 { Some(ell.pow(depth)) } else { None };
    let torsion = walk.domain().torsion(
        &Tower::trivial(&setting.square),
        (&modulus * spare.clone().unwrap_or(1.into())).magnitude(),
    )?;
    let matrices: Vec<Matrix> = match &spare {
        Some(spare) => {
            let (alpha, pi) = (
                frame.alpha(setting)?.matrix(&torsion)?,
                Morphism::frobenius(walk.domain()).matrix(&torsion)?,
            );
            let entry = |[w, x, y, z]: &[BigRational; 4], k: usize, m: usize| {
                let product = &alpha[k][0] * &pi[0][m] + &alpha[k][1] * &pi[1][m];
                let scaled = [
                    (w, BigInt::from(u8::from(k == m))),
                    (x, alpha[k][m].clone()),
                    (y, pi[k][m].clone()),
                    (z, product),
                ]
                .map(|(c, entry)| {
                    let c = c * spare;
                    c.numer() % torsion.order()
                        * entry
                        * c.denom().modinv(torsion.order()).unwrap_or_default()
                });
                scaled.into_iter().sum::<BigInt>().mod_floor(torsion.order()) / spare
            };
            coordinates.iter().map(|c| [0, 1].map(|k| [0, 1].map(|m| entry(c, k, m)))).collect()
        }
        None => basis
            .iter()
            .map(|x| Ok(frame.morphism(setting, x)?.matrix(&torsion)?))
            .collect::<Result<_, Error>>()?,
    };
    let mut rows: Vec<[BigInt; 4]> = (0..4).map(|k| [0, 1, 2, 3].map(|m| u8::from(k == m).into())).collect();
    for [x, y] in kernel(walk, &torsion, &modulus)? {
        for k in 0..2 {
            restrict(
                &mut rows,
                &matrices.iter().map(|matrix| &matrix[k][0] * x + &matrix[k][1] * y).collect::<Vec<_>>(),
                &modulus,
            );
        }
    }
    Ok(Lattice::new(&rows.iter().map(|row| lattice.element(row)).collect::<Vec<_>>())?)
}

/// Generators of the kernel of the walk on the points of order dividing `modulus`, as coordinates modulo that.
fn kernel<F: PrimeField>(
    walk: &Morphism<F>,
    torsion: &Torsion<F>,
    modulus: &BigInt,
) -> Result<[[u64; 2]; 2], Error> {
    let (curve, size) = (walk.codomain().over(torsion.curve().field()), modulus.to_u64().unwrap_or(0));
    let [first, second] =
        walk.images(torsion)?.map(|image| curve.multiply(&image, &(torsion.order() / modulus)));
    let (mut multiples, mut point) = (HashMap::new(), Point::Infinity);
    while !multiples.contains_key(&point) {
        multiples.insert(point.clone(), multiples.len() as u64);
        point = curve.sub(&point, &first);
    }
    let seconds = std::iter::successors(Some(second.clone()), |point| Some(curve.add(point, &second)));
    let relation = seconds.zip(1..=size).find_map(|(point, y)| Some([*multiples.get(&point)?, y]));
    Ok([
        [multiples.len() as u64, 0],
        relation.ok_or(Error::Inconsistent("a torsion point has the wrong order"))?,
    ])
}

/// Cuts the lattice of `rows` down to where a linear form vanishes modulo a prime power.
fn restrict(rows: &mut [[BigInt; 4]], form: &[BigInt], modulus: &BigInt) {
    let value =
        |row: &[BigInt; 4]| row.iter().zip(form).map(|(x, y)| x * y).sum::<BigInt>().mod_floor(modulus);
    rows.sort_by_cached_key(|row| value(row).gcd(modulus));
    let (pivot, common) = (rows[0].clone(), value(&rows[0]).gcd(modulus));
    if value(&pivot).is_zero() {
        return;
    }
    let inverse = (value(&pivot) / &common).modinv(&(modulus / &common)).unwrap_or_default();
    for row in &mut rows[1..] {
        let factor = value(row) / &common * &inverse % modulus;
        row.iter_mut().zip(&pivot).for_each(|(x, step)| *x -= &factor * step);
    }
    rows[0] = pivot.map(|x| x * (modulus / &common));
}
