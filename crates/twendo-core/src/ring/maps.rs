//! The elements of a ring as maps, in a field of a chosen width.

use super::transport::Transport;
use crate::frame::{Frame, chain_of};
use crate::{Error, setting::Setting};
use ec_velu::{Curve, Isogeny, Morphism, Supersingular};
use ff_small::{Field, Fp2, PrimeField, Ring};
use quat_order::{MaximalOrder, Quaternion};

/// An isomorphism from a maximal order to End(E). [`crate::EndomorphismRing::maps`] builds one.
#[derive(Debug)]
pub struct Maps<F: PrimeField> {
    pub(super) setting: Setting<F>,
    pub(super) frame: Frame<F>,
    /// Isogenies over F_p² from the end of the frame.
    pub(super) walk: Vec<Isogeny<Fp2<F>>>,
    pub(super) transport: Option<Transport<F>>,
    /// The curve is the twist by this of the end of the walk.
    pub(super) twist: [F::Element; 2],
    pub(super) curve: Curve<Fp2<F>>,
    order: MaximalOrder,
}

impl<F: PrimeField> Maps<F> {
    pub(crate) fn new(
        setting: Setting<F>,
        frame: Frame<F>,
        walk: Vec<Isogeny<Fp2<F>>>,
        curve: &Curve<Fp2<F>>,
    ) -> Result<Self, Error> {
        let (square, end) = (
            &setting.square,
            walk.last().map_or_else(|| frame.curve().over_fp2(), |step| step.codomain().clone()),
        );
        // Without a walk, a curve over F_p must be reached over F_p, so that j stands for its own Frobenius.
        let is_rational =
            walk.is_empty() && [curve.a(), curve.b()].iter().all(|c| square.restrict(c).is_some());
        let fits = |d: &[F::Element; 2]| {
            !is_rational || square.restrict(d).is_some_and(|d| setting.field.is_square(&d))
        };
        let twist = end.twists_onto(curve).into_iter().find(fits);
        let twist = twist.ok_or_else(|| Error::Invalid("the isogenies do not end on this curve".into()))?;
        let start = frame.order(&setting)?;
        let transport = match &walk[..] {
            [] => None,
            steps => Some(Transport::new(
                &setting,
                &frame,
                &start,
                chain_of(frame.alpha(&setting)?.domain(), steps.iter().cloned())?,
            )?),
        };
        let order = transport.as_ref().map_or(start, |transport| transport.order.clone());
        Ok(Self { setting, frame, walk, transport, twist, curve: curve.clone(), order })
    }

    /// The order.
    pub fn order(&self) -> &MaximalOrder {
        &self.order
    }

    /// The endomorphism for an element of the order. Sums go to sums, and x·y goes to x∘y.
    ///
    /// # Errors
    /// [`Error::BadInput`] for an element outside the order.
    pub fn morphism(&self, element: &Quaternion) -> Result<Morphism<F>, Error> {
        if !self.order.lattice().contains(element) {
            return Err(Error::BadInput(format!("{element} lies outside the order")));
        }
        let map = match &self.transport {
            Some(transport) if !element.is_scalar() => {
                transport.morphism(&self.setting, &self.frame, element)?
            }
            Some(transport) => {
                Morphism::scalar(transport.walk.codomain(), element.coordinates()[0].to_integer())
            }
            None => self.frame.morphism(&self.setting, element)?,
        };
        match self.setting.square.sqrt(&self.twist) {
            Some(u) => {
                let there = Morphism::isomorphism(map.domain(), &u)?;
                Ok(there.dual()?.then(&map)?.then(&there)?)
            }
            None => Ok(map.twist(&self.twist)?),
        }
    }

    /// The curve.
    ///
    /// # Errors
    /// None in practice.
    pub fn curve(&self) -> Result<Supersingular<F>, Error> {
        Ok(self.morphism(&Quaternion::integral([0; 4]))?.domain().clone())
    }

    /// The kernel polynomial on the end of the walk that matches one on the curve.
    pub(super) fn untwisted(&self, kernel: &[[F::Element; 2]]) -> Vec<[F::Element; 2]> {
        let (f, ring) = (&self.setting.square, self.setting.square.polynomials());
        ring.monic(
            &kernel
                .iter()
                .zip(ring.powers(&self.twist, kernel.len()))
                .map(|(c, power)| f.mul(c, &power))
                .collect::<Vec<_>>(),
        )
    }
}
