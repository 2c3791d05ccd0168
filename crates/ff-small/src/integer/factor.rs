//! Factoring: trial division, Pollard's rho, then Lenstra's elliptic curve method with a fixed effort.

use super::{factor_word, is_prime, primes, valuation};
use crate::{Error, Prime, Residue, Residues, Ring};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// The primes of n with their exponents, ascending.
///
/// The effort is fixed, at about a second. It splits nearly every number of up to 128 bits, and otherwise finds
/// factors of 40 to 60 bits, fewer as n grows.
///
/// # Errors
/// [`Error::Zero`]; [`Error::Unfactored`]; [`Error::TooLarge`] when over 1024 bits remain after trial division.
pub fn factor(n: &BigUint) -> Result<Vec<(BigUint, u32)>, Error> {
    match n.to_u64() {
        Some(0) => return Err(Error::Zero),
        Some(word) => return Ok(factor_word(word).into_iter().map(|(p, e)| (p.into(), e)).collect()),
        None => {}
    }
    let (mut factors, mut rest) = (Vec::new(), n.clone());
    for prime in primes().take_while(|&p| p < 1 << 12) {
        if (&rest % prime).is_zero() {
            let (exponent, cofactor) = valuation(&rest, &prime.into());
            factors.push((prime.into(), exponent));
            rest = cofactor;
        }
    }
    factors.extend(factor_rough(rest)?);
    Ok(factors)
}

/// Factors a number that has no prime below 2^12.
pub(super) fn factor_rough(n: BigUint) -> Result<Vec<(BigUint, u32)>, Error> {
    let mut factors = BTreeMap::new();
    let mut pending = vec![(n, 1)];
    while let Some((n, exponent)) = pending.pop() {
        let bits = n.bits();
        if n.is_one() {
            continue;
        }
        let mut powers = primes().take_while(|&k| k <= bits / 12).map(|k| (n.nth_root(k as u32), k as u32));
        if let Some((root, k)) = powers.find(|(root, k)| root.pow(*k) == n) {
            pending.push((root, exponent * k));
        } else if bits > Prime::MAX_BITS {
            return Err(Error::TooLarge { bits, limit: Prime::MAX_BITS });
        } else if is_prime(&n) {
            *factors.entry(n).or_insert(0) += exponent;
        } else {
            let divisor = match bits {
                ..=64 => (1..).find_map(|seed| rho(&Residues::<1>::new(&n).ok()?, &n, seed, u64::MAX)),
                65..=128 => split::<2>(&n, 1_500_000),
                129..=256 => split::<4>(&n, 400_000),
                257..=512 => split::<8>(&n, 100_000),
                _ => split::<16>(&n, 25_000),
            };
            let divisor = divisor.ok_or(Error::Unfactored { bits })?;
            pending.extend([(&n / &divisor, exponent), (divisor, exponent)]);
        }
    }
    Ok(factors.into_iter().collect())
}

/// Pollard's rho on x² + seed. It fails only past `steps`, or when the cycles modulo all primes close together.
fn rho<const N: usize>(ring: &Residues<N>, n: &BigUint, seed: i64, steps: u64) -> Option<BigUint> {
    let constant = ring.integer(seed);
    let next = |x: &Residue<N>| ring.add(&ring.square(x), &constant);
    let (mut slow, mut fast, mut product) = (constant, constant, ring.one());
    for step in 1..steps {
        (slow, fast) = (next(&slow), next(&next(&fast)));
        let grown = ring.mul(&product, &ring.sub(&slow, &fast));
        if ring.is_zero(&grown) || step.is_multiple_of(128) {
            let divisor = ring.residue(&product).gcd(n);
            if !divisor.is_one() || ring.is_zero(&grown) {
                return Some(divisor).filter(|divisor| !divisor.is_one());
            }
        }
        product = grown;
    }
    None
}

/// Tries curves with growing smoothness bounds until those add up to `effort`.
fn split<const N: usize>(n: &BigUint, effort: u64) -> Option<BigUint> {
    let ring = Residues::<N>::new(n).ok()?;
    // A curve tends to find all the small primes at once, which splits nothing.
    if let Some(divisor) = (1..4).find_map(|seed| rho(&ring, n, seed, 1 << 10)) {
        return Some(divisor);
    }
    let mut spent = 0;
    for sigma in 6.. {
        let bound = (4 * sigma + sigma * sigma / 2).min(11_000) as u64;
        spent += bound;
        if spent > effort {
            break;
        }
        let divisor = ring.residue(&Curve::suyama(&ring, sigma).multiple_of_factor(bound)).gcd(n);
        if !divisor.is_one() && divisor != *n {
            return Some(divisor);
        }
    }
    None
}

/// (X : Z) on a Montgomery curve.
type Point<const N: usize> = [Residue<N>; 2];

struct Curve<'a, const N: usize> {
    ring: &'a Residues<N>,
    /// (A + 2 : 4).
    constant: Point<N>,
    start: Point<N>,
}

impl<'a, const N: usize> Curve<'a, N> {
    /// Suyama's family, whose orders are multiples of 12.
    fn suyama(ring: &'a Residues<N>, sigma: i64) -> Self {
        let (u, v) = (sigma * sigma - 5, 4 * sigma);
        let cube = |x: i64| ring.times(&ring.square(&ring.integer(x)), x);
        let constant = [ring.times(&cube(v - u), 3 * u + v), ring.times(&cube(u), 16 * v)];
        Self { ring, constant, start: [cube(u), cube(v)] }
    }

    fn double(&self, [x, z]: Point<N>) -> Point<N> {
        let r = self.ring;
        let (sum, difference) = (r.square(&r.add(&x, &z)), r.square(&r.sub(&x, &z)));
        let (cross, scaled) = (r.sub(&sum, &difference), r.mul(&difference, &self.constant[1]));
        [r.mul(&sum, &scaled), r.mul(&cross, &r.add(&scaled, &r.mul(&cross, &self.constant[0])))]
    }

    fn add(&self, p: Point<N>, q: Point<N>, difference: Point<N>) -> Point<N> {
        let r = self.ring;
        let s = r.mul(&r.sub(&p[0], &p[1]), &r.add(&q[0], &q[1]));
        let t = r.mul(&r.add(&p[0], &p[1]), &r.sub(&q[0], &q[1]));
        [r.mul(&difference[1], &r.square(&r.add(&s, &t))), r.mul(&difference[0], &r.square(&r.sub(&s, &t)))]
    }

    fn multiply(&self, point: Point<N>, k: u64) -> Point<N> {
        let ladder = (0..k.ilog2()).rev().fold((point, self.double(point)), |(low, high), position| {
            let sum = self.add(low, high, point);
            if (k >> position) & 1 == 1 { (sum, self.double(high)) } else { (self.double(low), sum) }
        });
        ladder.0
    }

    /// Vanishes modulo each prime at which the start has an order that is smooth but for one factor below 25·bound.
    fn multiple_of_factor(&self, bound: u64) -> Residue<N> {
        let r = self.ring;
        let powers = primes().take_while(|&p| p <= bound).map(|p| p.pow(bound.ilog(p)));
        let point = powers.fold(self.start, |point, power| self.multiply(point, power));
        let babies: Vec<Point<N>> =
            (1..105u64).filter(|k| k.gcd(&210) == 1).map(|k| self.multiply(point, k)).collect();
        let stride = self.multiply(point, 210);
        let (mut giant, mut next, mut product) = (stride, self.double(stride), point[1]);
        for _ in 0..25 * bound / 210 {
            for baby in &babies {
                product = r.mul(&product, &r.sub(&r.mul(&giant[0], &baby[1]), &r.mul(&giant[1], &baby[0])));
            }
            (giant, next) = (next, self.add(next, stride, giant));
        }
        product
    }
}
