//! Finding a frame for a given curve over F_p.

use super::search;
use crate::anchor::MAX_KERNEL_DEGREE;
use crate::find::{action, cm};
use crate::parallel;
use crate::{Error, frame::Frame, setting::Setting};
use ec_velu::Curve;
use ff_small::PrimeField;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// Twisting endomorphisms up to this degree are found without a hint.
const UNAIDED_DEGREE: u64 = 1000;

/// A frame for any supersingular curve. Up to 64 bits the search is quicker than trying the small degrees.
pub(super) fn unaided<F: PrimeField>(setting: &Setting<F>, curve: &Curve<F>) -> Result<Frame<F>, Error> {
    if setting.p().bits() > 64 {
        for batch in (1..=UNAIDED_DEGREE).collect::<Vec<_>>().chunks(50) {
            setting.options.report("small degrees", batch[0], UNAIDED_DEGREE);
            let anchors: Result<Vec<_>, Error> =
                parallel::map(batch, |&m| setting.anchor_by_class_polynomial(curve, m));
            if let Some(anchor) = anchors?.into_iter().flatten().next() {
                return Frame::new(setting, anchor, Vec::new());
            }
        }
    }
    search::meet_in_the_middle(setting, curve)
}

/// A frame for the curve, if it has a twisting endomorphism of the degree n, which is prime to p.
pub(crate) fn with_degree<F: PrimeField>(
    setting: &Setting<F>,
    curve: &Curve<F>,
    n: &BigUint,
) -> Result<Option<Frame<F>>, Error> {
    let bits = setting.p().bits();
    let by_polynomials = |&n: &u64| {
        n <= cm::MAX_DEGREE && cm::suits_cycle(setting.p(), n)
            || n <= MAX_KERNEL_DEGREE && setting.p().exceeds(4 * n)
    };
    if let Some(n) = n.to_u64().filter(by_polynomials) {
        for m in cm::cyclic_degrees(n) {
            let anchor = if m <= MAX_KERNEL_DEGREE {
                setting.small_anchor(curve, m)
            } else {
                setting.anchor_by_class_polynomial(curve, m)
            };
            if let Some(anchor) = anchor? {
                return Ok(Some(Frame::new(setting, anchor, Vec::new())?));
            }
        }
        return Ok(None);
    } else if !crate::find::is_inert(setting.p(), n) {
        return Ok(None);
    } else if bits > action::MAX_BITS {
        return Err(Error::TooLarge("a degree above 10^8 needs p of at most 126 bits".into()));
    }
    let level = setting.level_of(curve);
    let mut frames = action::find(setting, n)?.into_iter().filter_map(|found| found.frame);
    frames
        .find(|frame| frame.level == level && frame.curve().j() == curve.j())
        .map(|frame| frame.facing(setting, curve))
        .transpose()
}
