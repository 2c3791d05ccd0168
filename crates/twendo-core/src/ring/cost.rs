//! Rough times in seconds, which size random walks and bound certificates.
//!
//! The model only has to be roughly to scale. It must be the same on every machine, as results depend on it.

/// A product in F_p.
fn product(bits: u64) -> f64 {
    (2.0 + bits.div_ceil(64).next_power_of_two().pow(2) as f64) * 1e-9
}

/// One step of degree ℓ in a chain.
pub(super) fn step(ell: u64, bits: u64) -> f64 {
    let (ell, size) = (ell as f64, bits as f64);
    // Past level 100, Φ_ℓ is computed anew at each j. At small p, steps fall back on division polynomials.
    let extra = if ell > 100.0 { 900.0 } else { 0.0 } + if bits < 24 { 30.0 * size } else { 0.0 };
    ((ell * ell.min(50.0) + 60.0) * (1.5 * size + 40.0) + extra * ell * ell) * product(bits)
}

/// Turning one prime of a walk into an ideal, when its torsion needs an extension of this degree.
pub(super) fn torsion(degree: u64, bits: u64) -> f64 {
    ((degree * degree.min(40) + 8) * (500 * degree * bits + 200_000)) as f64 * product(bits)
}
