//! A twisting endomorphism of large degree m, in a few hundred field elements.
//!
//! With D = −4m or −m, the curve has complex multiplication by θ = (t + √D)/2 for every t of the right parity.
//! Some t gives θ a smooth degree. Then θ is a short closed walk among the roots of H_D.

use super::{Anchor, Shape};
use crate::{Error, setting::Setting};
use ec_velu::{Curve, Isogeny, Morphism, Supersingular};
use ff_small::{Field, Fp2, Poly, PrimeField, Ring};
use imag_quad::{Discriminant, Splitting};

impl<F: PrimeField> Anchor<F> {
    /// Closes `steps` to an endomorphism θ of this trace, and checks that α has the given degree.
    ///
    /// The trace is read off the differential, which gives it modulo p; p > 4·deg θ makes that exact. Then α has
    /// trace 0, and tr απ is a multiple of p that is too small not to be 0; so α anticommutes with π.
    pub(crate) fn from_cycle(
        setting: &Setting<F>,
        domain: &Supersingular<F>,
        curve: &Curve<F>,
        degree: u64,
        trace: u64,
        steps: Vec<Isogeny<Fp2<F>>>,
    ) -> Result<Self, Error> {
        let (f, invalid) =
            (&setting.square, |text: &str| Error::Invalid(format!("the anchor's cycle {text}")));
        let norm = steps
            .iter()
            .try_fold(1u64, |norm, step| norm.checked_mul(step.degree() as u64))
            .filter(|norm| norm >> 60 == 0);
        let norm =
            norm.filter(|norm| setting.p().exceeds(16 * norm)).ok_or_else(|| invalid("is too long for p"))?;
        if u128::from(trace).pow(2) + u128::from(degree) * if trace.is_multiple_of(2) { 4 } else { 1 }
            != u128::from(4 * norm)
        {
            return Err(invalid("has the wrong degree"));
        }
        let walk = crate::frame::chain_of(domain, steps.iter().cloned())?;
        let has_trace = |u: &[F::Element; 2]| {
            f.inverse(u).is_some_and(|c| f.add(&c, &f.frobenius(&c)) == f.integer(trace as i64))
        };
        let scale = walk.codomain().curve().isomorphisms(domain.curve()).into_iter().find(has_trace);
        let theta = walk.then(&Morphism::isomorphism(
            walk.codomain(),
            &scale.ok_or_else(|| invalid("does not close with that trace"))?,
        )?)?;
        Ok(Self { curve: curve.clone(), degree, shape: Shape::Cycle { trace, steps, theta } })
    }
}

impl<F: PrimeField> Setting<F> {
    /// The anchor on a curve whose j is a root of `hilbert`, the class polynomial of −size. It needs p above 2^64,
    /// so that Φ_ℓ has no repeated roots on the way.
    pub(crate) fn cycle_anchor(
        &self,
        curve: &Curve<F>,
        size: u64,
        hilbert: &[F::Element],
    ) -> Result<Anchor<F>, Error> {
        let (trace, degrees) = smooth_element(size)?;
        let domain = Supersingular::new(curve.over_fp2())?;
        let search = Search {
            setting: self,
            hilbert: hilbert.iter().map(|c| self.square.embed(c)).collect(),
            degrees: &degrees,
        };
        let close = |path: &[[F::Element; 2]]| {
            let mut steps: Vec<Isogeny<Fp2<F>>> = Vec::new();
            for (&ell, j) in degrees.iter().zip(&path[1..]) {
                steps.push(self.step_to(steps.last().map_or(domain.curve(), Isogeny::codomain), ell, j)?);
            }
            Ok(Anchor::from_cycle(
                self,
                &domain,
                curve,
                if size % 2 == 1 { size } else { size / 4 },
                trace,
                steps,
            )
            .ok())
        };
        search
            .extend(&mut vec![domain.curve().j()], &close)?
            .ok_or(Error::Inconsistent("no closed walk has the trace of θ"))
    }
}

/// The trace t for which (t² + size)/4 is cheapest to walk, and its primes, descending.
fn smooth_element(size: u64) -> Result<(u64, Vec<u64>), Error> {
    let discriminant = Discriminant::new(-(size as i64))?;
    let is_usable = |&ell: &u64| matches!(discriminant.splitting(ell), Ok(Splitting::Split(ideal)) if !ideal.class().pow(&2.into()).is_principal());
    let usable: Vec<u64> =
        ff_small::integer::primes().take_while(|&ell| ell < 1000).filter(is_usable).collect();
    let mut best: Option<(u64, u64, Vec<u64>)> = None;
    for trace in (2 - size % 2..60_000).step_by(2) {
        let (mut rest, mut degrees) = ((trace * trace + size) / 4, Vec::new());
        for &ell in usable.iter().take_while(|&&ell| best.as_ref().is_none_or(|best| ell * ell < best.0)) {
            while rest.is_multiple_of(ell) {
                rest /= ell;
                degrees.insert(0, ell);
            }
        }
        // Each new prime doubles the number of walks to try.
        let forks = |k: usize| degrees[..=k].windows(2).filter(|pair| pair[0] != pair[1]).count();
        let cost =
            || degrees.iter().enumerate().map(|(k, ell)| (ell * ell + 20 * ell) << forks(k)).sum::<u64>();
        if rest == 1 && best.as_ref().is_none_or(|best| cost() < best.0) {
            best = Some((cost(), trace, degrees));
        }
    }
    best.map(|best| (best.1, best.2))
        .ok_or_else(|| Error::TooLarge(format!("discriminant −{size} has no small element of smooth norm")))
}

struct Search<'a, F: PrimeField> {
    setting: &'a Setting<F>,
    hilbert: Poly<Fp2<F>>,
    degrees: &'a [u64],
}

type Close<'a, F> = dyn Fn(&[[<F as Ring>::Element; 2]]) -> Result<Option<Anchor<F>>, Error> + 'a;

impl<F: PrimeField> Search<'_, F> {
    /// Tries both directions at each new prime. The first direction is free: the other gives the conjugate of θ.
    fn extend(
        &self,
        path: &mut Vec<[F::Element; 2]>,
        close: &Close<'_, F>,
    ) -> Result<Option<Anchor<F>>, Error> {
        let (ring, done) = (self.setting.square.polynomials(), path.len() - 1);
        let Some(&ell) = self.degrees.get(done) else {
            return if path[done] == path[0] { close(path) } else { Ok(None) };
        };
        let neighbours = self.setting.neighbours_fp2(ell, &path[done])?;
        let mut choices =
            ring.distinct_roots(&ring.gcd(&neighbours, &ring.rem(&self.hilbert, &neighbours)))?;
        match done.checked_sub(1) {
            None => choices.truncate(1),
            Some(last) if self.degrees[last] == ell => choices.retain(|j| *j != path[last]),
            Some(_) => {}
        }
        for j in choices {
            path.push(j);
            if let Some(anchor) = self.extend(path, close)? {
                return Ok(Some(anchor));
            }
            path.pop();
        }
        Ok(None)
    }
}
