//! All of Φ_ℓ, from Φ_ℓ(X, j(q)) = (X − j(q^ℓ))·∏ (X − j(t)) over t^ℓ = q.

use super::Level;
use super::series::{Divides, j_series};
use ff_small::{Poly, Ring};
use rayon::prelude::*;

/// One row for each power of X.
pub(super) fn rows<D: Divides>(divider: &D, level: Level) -> Vec<Poly<D::Ring>> {
    let (ring, ell, series) = (divider.ring(), level.size(), divider.ring().polynomials());
    let j = j_series(ring, ell * (ell + 1) + 1);
    let sums = power_sums(ring, &j, ell);
    // Newton's identities give the coefficient of X^(ℓ−m) in the product, up to q^ℓ and without its pole.
    let mut product = vec![vec![ring.one()]];
    for m in 1..=ell {
        let terms = (0..m)
            .into_par_iter()
            .with_min_len(16)
            .map(|i| series.series_mul(&product[i], &sums[m - 1 - i], ell + 1));
        let sum = terms.reduce(Vec::new, |a, b| series.add(&a, &b));
        product.push(divider.divide(&series.sub(&[], &sum), m));
    }
    // Times q. Only the last has a pole, −1/q.
    for (m, coefficient) in product.iter_mut().enumerate() {
        coefficient.insert(0, ring.integer(-i64::from(m == ell)));
    }
    let in_j = series.polynomial_in_pole(&j, ell + 1);
    let row = |m: usize| {
        // Up to the constant term, j(q^ℓ) acts as q^(−ℓ) + 744.
        let (own, lower) =
            (product.get(m).cloned().unwrap_or_default(), if m > 0 { &product[m - 1][..] } else { &[] });
        let holomorphic = series.sub(&own, &series.scale(lower, &ring.integer(744)));
        in_j(&series.sub(&[vec![ring.zero(); ell], holomorphic].concat(), lower))
    };
    (0..ell + 2).into_par_iter().rev().map(row).collect()
}

/// Σ j(t)^m over t^ℓ = q, for m = 1, …, ℓ, from q⁰ to q^ℓ.
fn power_sums<R: Ring>(ring: &R, j: &[R::Element], ell: usize) -> Vec<Poly<R>> {
    let (factor, scale) = (ring.prepare(j, 2 * j.len()), ring.integer(ell as i64));
    let exponents: Vec<usize> = (1..=ell).collect();
    let run = |exponents: &[usize]| {
        let mut power = ring.polynomials().series_pow(j, exponents[0] as u64 - 1, j.len());
        let next = |&m: &usize| {
            power = ring.convolve_cyclic(&power, &factor, 0..j.len());
            power[m..].iter().step_by(ell).take(ell + 1).map(|c| ring.mul(c, &scale)).collect()
        };
        exponents.iter().map(next).collect::<Vec<Poly<R>>>()
    };
    exponents.par_chunks(ell.div_ceil(rayon::current_num_threads().min(4))).flat_map_iter(run).collect()
}
