//! Products for short operands, and for rings without transforms.

use crate::{Ring, ntt::Spectrum};
use std::ops::Range;

/// A factor readied for many cyclic products.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct Prepared<E> {
    coefficients: Vec<E>,
    pub(crate) size: usize,
    pub(crate) spectrum: Option<Spectrum>,
}

impl<E: Clone> Prepared<E> {
    pub(crate) fn plain(factor: &[E], size: usize) -> Self {
        Self { coefficients: factor.to_vec(), size: size.next_power_of_two(), spectrum: None }
    }
}

/// One dot product for each wanted coefficient; half of one for a square.
pub(crate) fn schoolbook<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    range: Range<usize>,
) -> Vec<R::Element> {
    let is_square = std::ptr::eq(a, b);
    let coefficient = |k: usize| {
        let start = (k + 1).saturating_sub(b.len());
        let end = if is_square { k.div_ceil(2) } else { k + 1 }.min(a.len());
        let sum = if start < end {
            ring.dot(a[start..end].iter().zip(b[k + 1 - end..=k - start].iter().rev()))
        } else {
            ring.zero()
        };
        match a.get(k / 2) {
            Some(middle) if is_square && k.is_multiple_of(2) => {
                ring.add(&ring.double(&sum), &ring.square(middle))
            }
            _ if is_square => ring.double(&sum),
            _ => sum,
        }
    };
    range.map(coefficient).collect()
}

/// The cyclic product as a plain one, folded.
pub(crate) fn cyclic<R: Ring>(
    ring: &R,
    a: &[R::Element],
    factor: &Prepared<R::Element>,
    range: Range<usize>,
) -> Vec<R::Element> {
    let (b, size) = (&factor.coefficients, factor.size);
    if range.start + size + 1 >= a.len() + b.len() {
        return ring.convolve(a, b, range);
    }
    let whole = ring.convolve(a, b, 0..a.len() + b.len() - 1);
    let zero = ring.zero();
    range.map(|k| ring.add(whole.get(k).unwrap_or(&zero), whole.get(k + size).unwrap_or(&zero))).collect()
}
