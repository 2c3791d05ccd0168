//! Random curves with known rings.
//!
//! A random chain of rational isogenies gives a curve over F_p, and a random walk of squarefree degree leaves F_p.
//! Both are long enough to mix where a few seconds allow, and as long as those seconds allow elsewhere.

use super::{Maps, cost};
use crate::frame::{Chain, Frame};
use crate::setting::{Setting, SplitPrime};
use crate::{Error, FieldKind, Level};
use ec_velu::{Curve, Isogeny};
use ff_small::integer::primes;
use ff_small::{Fp2, PrimeField, Ring, Rng};

/// Bounds on the steps at each prime, so that the box holds about 2^`wanted` words, within a budget in seconds.
fn bounds(primes: Vec<SplitPrime>, bits: u64, wanted: f64, mut budget: f64) -> Vec<(SplitPrime, i64)> {
    let mut bounds: Vec<(SplitPrime, i64)> = primes.into_iter().map(|prime| (prime, 0)).collect();
    // The first step at a prime also pays for Φ_ℓ.
    let cost = |&(prime, bound): &(SplitPrime, i64)| {
        cost::step(prime.ell, bits) * if bound == 0 && prime.ell > 31 { prime.ell as f64 / 4.0 } else { 0.5 }
    };
    let gain = |link: &(SplitPrime, i64)| {
        ((2 * link.1 + 9) as f64 / (2 * link.1 + 1) as f64).log2() / (cost(link) + 3.0 * cost(&(link.0, 1)))
    };
    while entropy(&bounds) < wanted && budget > 0.0 {
        let Some(best) =
            bounds.iter_mut().filter(|link| link.1 < 300).max_by(|x, y| gain(x).total_cmp(&gain(y)))
        else {
            break;
        };
        budget -= cost(best);
        best.1 += 1;
    }
    bounds
}

fn entropy(bounds: &[(SplitPrime, i64)]) -> f64 {
    bounds.iter().map(|link| ((2 * link.1 + 1) as f64).log2()).sum()
}

/// The primes of the walk: those whose torsion is cheapest, until their product passes 2^`wanted` or the budget ends.
fn walk_primes<F: PrimeField>(setting: &Setting<F>, wanted: f64, mut budget: f64) -> Vec<u64> {
    let bits = setting.p().bits();
    let cost = |ell: u64| {
        // For an odd ℓ dividing p + 1, applying the ring to a point over F_p² needs an extension of degree ℓ.
        let degree = Some(setting.torsion_degree(ell))
            .filter(|&degree| (2..ell).contains(&degree) || ell == 2 && bits <= 64)?;
        // At small p, Φ_ℓ has repeated roots, and a step must factor a division polynomial.
        let fallback = if bits < 24 { (ell as f64).powi(4) * 2e-7 } else { 0.0 };
        Some(cost::torsion(degree, bits) + 30.0 * cost::step(ell, bits) + fallback)
    };
    let mut by_cost: Vec<(f64, u64)> =
        primes().take_while(|&ell| ell < 150).filter_map(|ell| Some((cost(ell)?, ell))).collect();
    by_cost.sort_by(|x, y| x.0.total_cmp(&y.0));
    let mut chosen: Vec<u64> = Vec::new();
    for (cost, ell) in by_cost {
        budget -= cost;
        if chosen.is_empty()
            || budget > 0.0 && chosen.iter().map(|&ell| (ell as f64).log2()).sum::<f64>() < wanted
        {
            chosen.push(ell);
        }
    }
    chosen
}

/// The ring of a random curve, and log₂ of the number of walks that it was drawn from.
pub(super) fn draw<F: PrimeField>(
    setting: Setting<F>,
    kind: FieldKind,
    seed: u64,
) -> Result<(Maps<F>, f64), Error> {
    let (mut rng, bits) = (Rng::with_seed(seed), setting.p().bits());
    let (wanted, budget) = (bits as f64 / 2.0 + 10.0, if bits <= 256 { 2.0 } else { bits as f64 / 100.0 });
    let degrees =
        if kind == FieldKind::Fp2 { walk_primes(&setting, wanted, 2.0 * budget) } else { Vec::new() };
    // The floor has as many curves as the surface for p ≡ 7 mod 8, and three times as many for p ≡ 3 mod 8.
    let floor_share = [0, 0, 0, 3, 0, 0, 0, 2][setting.p().residue(8) as usize];
    let base = setting.base(if rng.u8(..4) < floor_share { Level::Floor } else { Level::Surface }, 1)?;
    let usable =
        setting.split_primes(base.degree).filter(|prime| bits <= 64 || !degrees.contains(&prime.ell));
    let bounds = bounds(
        usable
            .take(16)
            .enumerate()
            .filter(|(k, prime)| *k < 3 || prime.ell < 100)
            .map(|pair| pair.1)
            .collect(),
        bits,
        wanted,
        budget,
    );
    let chain: Chain = bounds.iter().map(|&(prime, bound)| (prime, rng.i64(-bound..=bound))).collect();
    setting.options.report("isogenies", 0, 1);
    let frame = Frame::new(&setting, base, chain)?;
    let mut walk: Vec<Isogeny<Fp2<F>>> = Vec::new();
    for &ell in &degrees {
        let curve = walk.last().map_or_else(|| frame.curve().over_fp2(), |step| step.codomain().clone());
        let roots = setting.square.polynomials().roots(&setting.neighbours_fp2(ell, &curve.j())?)?;
        let neighbours: Vec<[F::Element; 2]> =
            roots.into_iter().flat_map(|(j, count)| vec![j; count]).collect();
        walk.push(setting.step_to(&curve, ell, &neighbours[rng.usize(..neighbours.len())])?);
    }
    let curve = match walk.last() {
        Some(step) => Curve::from_j(&setting.square, &step.codomain().j())?,
        None => {
            let model = setting.model(&frame.curve().j(), frame.level)?;
            if frame.curve().is_isomorphic(&model) { model } else { setting.twist(&model) }.over_fp2()
        }
    };
    let walks = entropy(&bounds) + degrees.iter().map(|&ell| ((ell + 1) as f64).log2()).sum::<f64>();
    Ok((Maps::new(setting, frame, walk, &curve)?, walks))
}
