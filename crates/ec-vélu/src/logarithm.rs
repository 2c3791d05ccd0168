//! Discrete logarithms in groups of prime-power order, by Pohlig and Hellman's method with halved recursion.

use crate::{Curve, Point, PointOver};
use ff_small::Field;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// One point, or two independent points, of order ℓ^e, readied for logarithms.
pub(crate) struct Logarithms<'a, F: Field> {
    curve: &'a Curve<F>,
    ell: u64,
    /// ladder[k] holds the generators times ℓ^k.
    ladder: Vec<Vec<PointOver<F>>>,
    /// The first multiples of the first generator of order ℓ.
    babies: FxHashMap<PointOver<F>, u64>,
    giant: PointOver<F>,
}

impl<'a, F: Field> Logarithms<'a, F> {
    /// It stores ℓ points for two generators, and √ℓ for one. The exponent is at least 1.
    pub(crate) fn new(curve: &'a Curve<F>, generators: &[PointOver<F>], ell: u64, exponent: u32) -> Self {
        let mut ladder = vec![generators.to_vec()];
        for k in 1..exponent as usize {
            ladder.push(ladder[k - 1].iter().map(|point| curve.multiply(point, &ell.into())).collect());
        }
        let bottom = &ladder[ladder.len() - 1];
        let (mut babies, mut multiple) = (FxHashMap::default(), Point::Infinity);
        for k in 0..if bottom.len() == 1 { ell.isqrt() } else { ell } {
            babies.insert(multiple.clone(), k);
            multiple = curve.add(&multiple, &bottom[0]);
        }
        let giant = bottom.get(1).cloned().unwrap_or(multiple);
        Self { curve, ell, ladder, babies, giant }
    }

    /// The coordinates of `point`, if the generators span it.
    pub(crate) fn of(&self, point: &PointOver<F>) -> Option<Vec<BigInt>> {
        self.within(point, self.ladder.len())
    }

    /// The coordinates on the generators that have order ℓ^digits.
    fn within(&self, point: &PointOver<F>, digits: usize) -> Option<Vec<BigInt>> {
        if digits == 1 {
            return self.digit(point);
        }
        let (curve, ell, low_digits) = (self.curve, BigInt::from(self.ell), digits / 2);
        let low = self.within(&curve.multiply(point, &ell.pow((digits - low_digits) as u32)), low_digits)?;
        let generators = &self.ladder[self.ladder.len() - digits];
        let rest = generators
            .iter()
            .zip(&low)
            .fold(point.clone(), |rest, (g, k)| curve.sub(&rest, &curve.multiply(g, k)));
        let high = self.within(&rest, digits - low_digits)?;
        Some(low.iter().zip(high).map(|(low, high)| low + high * ell.pow(low_digits as u32)).collect())
    }

    fn digit(&self, point: &PointOver<F>) -> Option<Vec<BigInt>> {
        let (stride, is_cyclic) = (self.babies.len() as u64, self.ladder[0].len() == 1);
        let mut rest = point.clone();
        for giants in 0..if is_cyclic { self.ell.div_ceil(stride) } else { self.ell } {
            match self.babies.get(&rest) {
                Some(&babies) if is_cyclic => return Some(vec![(giants * stride + babies).into()]),
                Some(&babies) => return Some(vec![babies.into(), giants.into()]),
                None => rest = self.curve.sub(&rest, &self.giant),
            }
        }
        None
    }
}

impl<F: Field> Curve<F> {
    /// The e for which `point` has order ℓ^e, if that is at most `bound`.
    pub(crate) fn order_exponent(&self, point: &PointOver<F>, ell: u64, bound: u32) -> Option<u32> {
        let multiples =
            std::iter::successors(Some(point.clone()), |point| Some(self.multiply(point, &ell.into())));
        multiples.zip(0..=bound).find(|(point, _)| point.is_infinity()).map(|pair| pair.1)
    }
}
