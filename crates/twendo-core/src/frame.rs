//! The endomorphism ring of a curve over F_p that a chain of rational isogenies joins to an anchor.
//!
//! With φ the chain, α = φ∘α₀∘φ̂ is a cyclic twisting endomorphism whose kernel ideal is known. That gives the
//! twisting lattice L, and End(E) is End_Fp(E) + L, enlarged at 2 when the discriminant is −4p.

use crate::anchor::Anchor;
use crate::setting::{Setting, SplitPrime};
use crate::{Error, Level};
use ec_velu::{Curve, Isogeny, Morphism, Point, Supersingular};
use ff_small::integer::{crt, sqrt_mod};
use ff_small::{Fp2, PrimeField, Ring};
use imag_quad::{Form, ReducedForm};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use quat_order::{Algebra, BigRational, Lattice, MaximalOrder, Order, Quaternion};
use std::sync::OnceLock;

/// How many steps to take at each prime; negative counts use the other eigenspace.
pub(crate) type Chain = Vec<(SplitPrime, i64)>;

#[derive(Debug, Clone)]
pub(crate) struct Frame<F: PrimeField> {
    pub(crate) anchor: Anchor<F>,
    pub(crate) chain: Chain,
    steps: Vec<Isogeny<F>>,
    pub(crate) level: Level,
    root_scale: u64,
    /// The kernel ideal of α, and so the degree form on α and α∘(b + √D)/2n.
    ideal: Form,
    pub(crate) form: ReducedForm,
    /// The reduced basis γ₁, γ₂ on that basis. The algebra has i = γ₁ and j = π.
    basis: [[BigInt; 2]; 2],
    alpha: OnceLock<Morphism<F>>,
}

/// The composite of isogenies that start at `domain`.
pub(crate) fn chain_of<F: PrimeField>(
    domain: &Supersingular<F>,
    steps: impl Iterator<Item = Isogeny<Fp2<F>>>,
) -> Result<Morphism<F>, Error> {
    let mut maps: Vec<Morphism<F>> = Vec::new();
    for step in steps {
        maps.push(Morphism::isogeny(maps.last().map_or(domain, Morphism::codomain), step)?);
    }
    Ok(Morphism::composite(domain, maps)?)
}

impl<F: PrimeField> Frame<F> {
    /// Walks the chain. Its primes ascend, and none divides the anchor's degree, which keeps α cyclic.
    pub(crate) fn new(setting: &Setting<F>, anchor: Anchor<F>, mut chain: Chain) -> Result<Self, Error> {
        chain.retain(|link| link.1 != 0);
        if !chain.is_sorted_by(|x, y| x.0.ell < y.0.ell)
            || chain.iter().any(|link| anchor.degree.is_multiple_of(link.0.ell))
        {
            return Err(Error::Invalid(
                "the primes of the chain must ascend, and be prime to the anchor's degree".into(),
            ));
        }
        let (level, start) = (setting.level_of(&anchor.curve), anchor.ideal(setting)?);
        let (root_scale, mut norm, mut b, mut steps) =
            (setting.root_scale(level), start.a().clone(), start.b().clone(), Vec::new());
        for &(prime, count) in &chain {
            steps.extend(setting.run(steps.last().map_or(&anchor.curve, Isogeny::codomain), prime, count)?);
            // The kernel of φ̂, and so of α, lies in the eigenspace that the chain does not use.
            let (exponent, ell) = (2 * count.unsigned_abs() as u32, BigInt::from(prime.ell));
            let root = sqrt_mod(&-setting.p().to_bigint(), ell.magnitude(), exponent)?
                .ok_or(Error::Inconsistent("a split prime is inert"))?;
            let eigenvalue =
                if (root.mod_floor(&ell) == prime.eigenvalue.into()) == (count < 0) { root } else { -root };
            b = crt(&b, &(&norm * 2), &(eigenvalue * root_scale), &ell.pow(exponent))
                .ok_or(Error::Inconsistent("primes repeat"))?;
            norm *= ell.pow(exponent);
        }
        let ideal = setting
            .discriminant(level)
            .ideal(&norm, &b)
            .ok_or(Error::Inconsistent("the kernel ideal is not invertible"))?;
        let (form, basis) = ideal.reduce();
        Ok(Self { anchor, chain, steps, level, root_scale, ideal, form, basis, alpha: OnceLock::new() })
    }

    /// The frame for the quadratic twist of this curve.
    pub(crate) fn twisted(&self, setting: &Setting<F>) -> Result<Self, Error> {
        let anchor = setting.small_anchor(&setting.twist(&self.anchor.curve), self.anchor.degree)?;
        let chain = self.chain.iter().map(|&(prime, count)| (prime, -count)).collect();
        Self::new(setting, anchor.ok_or(Error::Inconsistent("the twist of an anchor is none"))?, chain)
    }

    /// This frame or its twist, whichever ends on a curve that is isomorphic to `target` over F_p.
    pub(crate) fn facing(self, setting: &Setting<F>, target: &Curve<F>) -> Result<Self, Error> {
        if self.curve().is_isomorphic(target) { Ok(self) } else { self.twisted(setting) }
    }

    /// The end of the chain.
    pub(crate) fn curve(&self) -> &Curve<F> {
        self.steps.last().map_or(&self.anchor.curve, Isogeny::codomain)
    }

    /// The degree of α.
    pub(crate) fn alpha_degree(&self) -> &BigInt {
        self.ideal.a()
    }

    /// (φ, α₀).
    pub(crate) fn parts(&self, setting: &Setting<F>) -> Result<(Morphism<F>, Morphism<F>), Error> {
        let start = self.anchor.alpha(setting)?;
        Ok((chain_of(start.domain(), self.steps.iter().map(Isogeny::over_fp2))?, start))
    }

    pub(crate) fn alpha(&self, setting: &Setting<F>) -> Result<&Morphism<F>, Error> {
        if self.alpha.get().is_none() {
            let (chain, start) = self.parts(setting)?;
            let _ = self.alpha.set(chain.dual()?.then(&start)?.then(&chain)?);
        }
        self.alpha.get().ok_or(Error::Inconsistent("α was not stored"))
    }

    /// xγ₁ + yγ₂.
    pub(crate) fn twisting(&self, [x, y]: &[BigInt; 2]) -> Quaternion {
        let top = Quaternion::integral([
            BigInt::ZERO,
            self.form.a() * x * 2 + self.form.b() * y,
            BigInt::ZERO,
            y * self.root_scale,
        ]);
        top.scale(&BigRational::new(BigInt::one(), self.form.a() * 2))
    }

    /// End(E), in the algebra (−deg γ₁, −p).
    pub(crate) fn order(&self, setting: &Setting<F>) -> Result<MaximalOrder, Error> {
        let algebra = Algebra::new(-self.form.a(), -setting.p().to_bigint())?;
        let [one, pi] = [[1, 0, 0, 0], [0, 0, 1, 0]].map(Quaternion::integral);
        let [first, second] = [[1, 0], [0, 1]].map(|vector| self.twisting(&vector.map(BigInt::from)));
        let half = if self.root_scale == 1 {
            (&one + &pi).half()
        } else {
            // A twisting γ of odd degree acts on E[2] as 1 or as π. For p ≡ 3 mod 4 only one of (1 + γ)/2 and
            // (π + γ)/2 has an integral norm; for p ≡ 1 mod 4 both have, and a point decides.
            let (gamma, degree) =
                if self.form.a().is_odd() { (&first, self.form.a()) } else { (&second, self.form.c()) };
            let is_identity = if setting.p().residue(4) == 3 {
                degree.bit(1)
            } else {
                self.fixes_two_torsion(setting, gamma)?
            };
            (gamma + if is_identity { &one } else { &pi }).half()
        };
        let lattice = Lattice::new(&[algebra.mul(&pi, &half), half, one, pi, first, second])?;
        Ok(MaximalOrder::new(Order::new(&algebra, lattice)?)?)
    }

    fn fixes_two_torsion(&self, setting: &Setting<F>, gamma: &Quaternion) -> Result<bool, Error> {
        let (map, f) = (self.morphism(setting, gamma)?, &setting.square);
        let x = map.domain().curve().two_torsion().into_iter().find(|x| f.restrict(x).is_none());
        let point = Point::Affine(x.ok_or(Error::Inconsistent("all 2-torsion is rational"))?, f.zero());
        Ok(map.evaluate(&point)? == point)
    }

    /// The coordinates of an element on 1, α, π, απ.
    pub(crate) fn on_generators(&self, element: &Quaternion) -> [BigRational; 4] {
        // i = γ₁ = α∘(r + sπ)/2n, so x·i + z·ij = α∘(r + sπ)(x + zπ)/2n.
        let ([w, x, y, z], [u, v]) = (element.coordinates(), &self.basis[0]);
        let (r, s): (BigInt, BigInt) = (self.ideal.a() * u * 2 + self.ideal.b() * v, v * self.root_scale);
        let (minus_p, denominator) =
            (self.form.discriminant().value() / self.root_scale.pow(2), self.ideal.a() * 2u8);
        [w, (&x * &r + &z * (&s * minus_p)) / &denominator, y, (x * s + z * r) / denominator]
    }

    /// The map of an element of End(E). Twice any such element lies in Z[π] + L.
    pub(crate) fn morphism(&self, setting: &Setting<F>, element: &Quaternion) -> Result<Morphism<F>, Error> {
        let alpha = self.alpha(setting)?;
        let [w, x, y, z] = element.coordinates();
        let in_second = z * (self.form.a() * 2u8) / BigInt::from(self.root_scale);
        let in_first = x - &in_second * self.form.b() / (self.form.a() * 2u8);
        let halves =
            BigInt::from(if [&w, &y, &in_first, &in_second].iter().all(|c| c.is_integer()) { 1 } else { 2 });
        let [w, y, s, t] = [w, y, in_first, in_second].map(|c| (c * &halves).to_integer());
        let mut sum =
            Morphism::scalar(alpha.domain(), w).plus(&Morphism::frobenius(alpha.domain()).times(y))?;
        if !s.is_zero() || !t.is_zero() {
            let [u, v] = [0, 1].map(|k| &s * &self.basis[0][k] + &t * &self.basis[1][k]);
            let (degree, factor) = (
                self.ideal.a().magnitude(),
                [self.ideal.a() * u * 2 + self.ideal.b() * &v, v * self.root_scale],
            );
            sum = sum.plus(&alpha.twisting_quotient_unchecked(degree, &factor, &(degree * 2u8))?)?;
        }
        Ok(sum.quotient_unchecked(halves.magnitude())?)
    }
}
