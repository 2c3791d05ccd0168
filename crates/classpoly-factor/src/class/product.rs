//! Real polynomials with a proved bound on their error, and their products.

use super::ball::{Ball, Bound, Precision};
use ff_small::integer::multiply;
use num_bigint::{BigInt, BigUint, Sign};

/// Coefficients over 2^point. The errors of all coefficients add up to at most `radius` units.
#[derive(Debug, Clone)]
pub(super) struct RealPoly {
    coefficients: Vec<BigInt>,
    point: i64,
    radius: Bound,
}

impl RealPoly {
    /// x − root for a real root, and otherwise its product with the conjugate.
    pub(super) fn with_root(root: &Ball, is_real: bool, at: Precision) -> Self {
        let (one, point) = (at.integer(1).re, at.0 as i64);
        if is_real {
            return Self { coefficients: vec![-&root.re, one], point, radius: root.radius };
        }
        let norm = at.mul(root, &Ball { im: -&root.im, ..root.clone() });
        Self {
            coefficients: vec![norm.re, &root.re * -2, one],
            point,
            radius: norm.radius.plus(root.radius.shifted(1)),
        }
    }

    pub(super) fn constant(value: Ball, at: Precision) -> Self {
        Self { coefficients: vec![value.re], point: at.0 as i64, radius: value.radius }
    }

    fn size(&self) -> Bound {
        self.coefficients.iter().map(Bound::of).fold(Bound::ZERO, Bound::plus)
    }

    fn bits(&self) -> u64 {
        self.coefficients.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    /// The same polynomial with this many bits after the point, which must not be more than it has.
    fn with_point(self, point: i64) -> Self {
        let shift = self.point - point;
        let radius = self.radius.shifted(-shift).plus(Bound::of(&self.coefficients.len().into()));
        Self { coefficients: self.coefficients.into_iter().map(|c| c >> shift).collect(), point, radius }
    }

    /// The product, without the bits that its error has swamped.
    pub(super) fn mul(&self, other: &Self) -> Self {
        let length = self.coefficients.len() + other.coefficients.len() - 1;
        let coefficients = if let [factor] = &other.coefficients[..] {
            self.coefficients.iter().map(|c| multiply(c, factor)).collect()
        } else {
            let words = (self.bits() + other.bits() + u64::from(length.ilog2()) + 2).div_ceil(32) as usize;
            unpack(
                multiply(&pack(&self.coefficients, words), &pack(&other.coefficients, words)),
                words,
                length,
            )
        };
        let radius = Bound::of_product((self.size(), self.radius), (other.size(), other.radius));
        let point = self.point + other.point;
        Self { coefficients, point, radius }.with_point(point - (radius.0 as i64 - 32).max(0))
    }

    /// The product of all factors, of which there is at least one. Both halves draw on the whole list, which keeps
    /// them alike in size and spreads their roots around the circle.
    pub(super) fn product(mut factors: Vec<Self>) -> Self {
        if factors.len() == 1 {
            return factors.swap_remove(0);
        }
        let mut halves = [Vec::new(), Vec::new()];
        factors.into_iter().enumerate().for_each(|(k, factor)| halves[k % 2].push(factor));
        let [left, right] = halves;
        let (left, right) = rayon::join(|| Self::product(left), || Self::product(right));
        left.mul(&right)
    }

    /// The sum and the difference of two polynomials of one degree.
    pub(super) fn butterfly(&self, other: &Self) -> [Self; 2] {
        let point = self.point.min(other.point);
        let [a, b] = [self, other].map(|poly| poly.clone().with_point(point));
        [1, -1].map(|sign| Self {
            coefficients: a.coefficients.iter().zip(&b.coefficients).map(|(x, y)| x + y * sign).collect(),
            point,
            radius: a.radius.plus(b.radius),
        })
    }

    /// The one integer polynomial in the ball, or else about how many more bits that takes.
    pub(super) fn round(&self) -> Result<Vec<BigInt>, u64> {
        let missing = self.radius.0 + 8.0 - self.point as f64;
        if missing > 0.0 || self.point < 1 {
            return Err(missing as u64);
        }
        let nearest = |c: &BigInt| {
            let integer: BigInt = ((c >> (self.point - 1)) + 1) >> 1;
            if Bound::of(&(c - (&integer << self.point))) <= self.radius.shifted(1) {
                Ok(integer)
            } else {
                Err(0)
            }
        };
        self.coefficients.iter().map(nearest).collect()
    }
}

/// Kronecker's substitution: the value at 2^(32·words).
fn pack(coefficients: &[BigInt], words: usize) -> BigInt {
    let part = |sign: Sign| {
        let mut digits = vec![0; words * coefficients.len()];
        for (slot, c) in digits.chunks_mut(words).zip(coefficients).filter(|pair| pair.1.sign() == sign) {
            slot.iter_mut().zip(c.iter_u32_digits()).for_each(|(digit, value)| *digit = value);
        }
        BigInt::new(sign, digits)
    };
    part(Sign::Plus) + part(Sign::Minus)
}

fn unpack(value: BigInt, words: usize, length: usize) -> Vec<BigInt> {
    let (sign, mut digits) = value.to_u32_digits();
    digits.resize(words * length, 0);
    let (radix, mut borrowed) = (BigInt::from(1) << (32 * words), false);
    let signed = |slot: &[u32]| {
        let c = BigInt::from(BigUint::from_slice(slot) + u8::from(borrowed));
        borrowed = c.bits() >= 32 * words as u64;
        let c = if borrowed { c - &radix } else { c };
        if sign == Sign::Minus { -c } else { c }
    };
    digits.chunks(words).map(signed).collect()
}
