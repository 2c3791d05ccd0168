//! The route through class polynomials: a cyclic twisting endomorphism of degree m is complex multiplication by √−m.

use super::{Found, action};
use crate::anchor::{Anchor, MAX_KERNEL_DEGREE};
use crate::{Error, Level, setting::Setting};
use classpoly_factor::class::{self, Root, WeberPolynomial};
use ec_velu::Curve;
use ff_small::integer::factor_word;
use ff_small::{Poly, PrimeField};
use imag_quad::{Discriminant, ReducedForm};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

pub(crate) const MAX_DEGREE: u64 = 100_000_000;

/// Weber polynomials by m, where a sweep has computed them in advance.
pub(super) type WeberCache = FxHashMap<u64, WeberPolynomial>;

/// The m for which n/m is a square, ascending: the degrees of the cyclic endomorphisms behind those of degree n.
pub(crate) fn cyclic_degrees(n: u64) -> Vec<u64> {
    let mut degrees = vec![n];
    for (ell, exponent) in factor_word(n) {
        degrees = degrees.iter().flat_map(|m| (0..=exponent / 2).map(move |k| m / ell.pow(2 * k))).collect();
    }
    degrees.sort_unstable();
    degrees
}

pub(super) fn find<F: PrimeField>(
    setting: &Setting<F>,
    n: &BigUint,
    cache: &WeberCache,
) -> Result<Vec<Found<F>>, Error> {
    let mut is_represented = false;
    for &level in setting.levels() {
        is_represented =
            is_represented || n.bits() > 64 || !setting.discriminant(level).ideals_of_norm(n)?.is_empty();
    }
    if !is_represented {
        return Ok(Vec::new());
    }
    let degree = n.to_u64().filter(|&n| n <= MAX_DEGREE).ok_or_else(|| {
        let other = if setting.p().bits() > action::MAX_BITS {
            "no other method reaches a p above 126 bits"
        } else {
            "the method action goes further"
        };
        Error::TooLarge(format!("the method cm takes degrees up to 10^8; {other}"))
    })?;
    if !setting.p().exceeds(4 * degree) {
        return confirmed_roots(setting, degree);
    }
    let (mut found, mut roots, mut by_action) =
        (Vec::new(), FxHashMap::<u64, Vec<Root<F::Element>>>::default(), false);
    for m in cyclic_degrees(degree) {
        setting.options.report("class polynomials", 0, 1);
        let weber = || {
            cache
                .get(&m)
                .map_or_else(|| WeberPolynomial::new(m).map(Cow::Owned), |known| Ok(Cow::Borrowed(known)))
        };
        let weber = if m % 4 == 0 { None } else { Some(weber()?) };
        let own = weber.as_ref().map_or_else(
            || class::descend(&setting.field, &roots[&(m / 4)]),
            |weber| weber.roots(&setting.field),
        );
        let odd = own.iter().filter(|_| m % 4 == 3).map(|root| root.neighbour).collect();
        for (size, invariants) in [(4 * m, own.iter().map(|root| root.j).collect()), (m, odd)] {
            match label(setting, m, size, invariants, weber.as_deref())? {
                Some(labelled) => found.extend(labelled),
                None => by_action = true,
            }
        }
        roots.insert(m, own);
    }
    if by_action {
        return action::find(setting, n);
    }
    // The roots do not tell which of the two curves with j = 1728 they stand for.
    if roots.values().flatten().any(|root| [root.j, root.neighbour].contains(&setting.field.integer(1728))) {
        found.extend(setting.special_curves(n)?);
    }
    Ok(found)
}

/// Gives the roots of H_(−size), but for 1728, their forms. `None` when the class group is the way to do that.
fn label<F: PrimeField>(
    setting: &Setting<F>,
    m: u64,
    size: u64,
    mut invariants: Vec<F::Element>,
    weber: Option<&WeberPolynomial>,
) -> Result<Option<Vec<Found<F>>>, Error> {
    invariants.retain(|j| *j != setting.field.integer(1728));
    let (mut found, mut open) = (Vec::new(), Vec::new());
    for (k, j) in invariants.iter().enumerate() {
        if invariants[..k].contains(j) {
            continue;
        }
        let curve = setting.model(j, Level::Floor)?;
        let forms: Vec<ReducedForm> =
            setting.primitive_ideals(&curve, m)?.iter().map(|ideal| ideal.class().unoriented()).collect();
        match forms.first() {
            Some(form) if forms.iter().all(|other| other == form) => {
                found.push(labelled(setting, curve, form.clone()))
            }
            _ if m <= MAX_KERNEL_DEGREE => {
                let anchor = setting
                    .small_anchor(&curve, m)?
                    .ok_or(Error::Inconsistent("a root of H_D has no endomorphism"))?;
                found.push(labelled(setting, curve, anchor.ideal(setting)?.class()));
            }
            _ => open.push(curve),
        }
    }
    if !open.is_empty() {
        if setting.p().bits() <= 64 {
            return Ok(None);
        }
        let hilbert = hilbert(setting, size, weber)?;
        let by_cycle = |curve: Curve<F>| {
            Ok(labelled(
                setting,
                curve.clone(),
                setting.cycle_anchor(&curve, size, &hilbert)?.ideal(setting)?.class(),
            ))
        };
        found.extend(open.into_par_iter().map(by_cycle).collect::<Result<Vec<_>, Error>>()?);
    }
    Ok(Some(found))
}

fn labelled<F: PrimeField>(setting: &Setting<F>, curve: Curve<F>, form: ReducedForm) -> Found<F> {
    Found { level: setting.level_of(&curve), curve, form, frame: None }
}

fn hilbert<F: PrimeField>(
    setting: &Setting<F>,
    size: u64,
    weber: Option<&WeberPolynomial>,
) -> Result<Poly<F>, Error> {
    Ok(match weber {
        Some(weber) => weber.hilbert(&setting.field, size % 2 == 1)?,
        None => class::modulo(&setting.field, &Discriminant::new(-(size as i64))?)?,
    })
}

/// For p ≤ 4n a root may have complex multiplication that does not twist, so the class group must confirm each.
fn confirmed_roots<F: PrimeField>(setting: &Setting<F>, n: u64) -> Result<Vec<Found<F>>, Error> {
    let found = action::find(setting, &n.into())?;
    let mut unseen: Vec<F::Element> = found.iter().map(|found| found.curve.j()).collect();
    for size in
        cyclic_degrees(n).into_iter().flat_map(|m| [4 * m].into_iter().chain((m % 4 == 3).then_some(m)))
    {
        if !unseen.is_empty() {
            let polynomial = hilbert(setting, size, None)?;
            unseen.retain(|j| !setting.field.is_zero(&setting.field.polynomials().evaluate(&polynomial, j)));
        }
    }
    if unseen.is_empty() {
        Ok(found)
    } else {
        Err(Error::Inconsistent("a curve from the class group is no root of H_D"))
    }
}

impl<F: PrimeField> Setting<F> {
    /// The anchor of exactly this cyclic degree on the curve, if there is one. It needs p above 2^64.
    pub(crate) fn anchor_by_class_polynomial(
        &self,
        curve: &Curve<F>,
        m: u64,
    ) -> Result<Option<Anchor<F>>, Error> {
        if !super::is_inert(self.p(), &m.into()) || self.primitive_ideals(curve, m)?.is_empty() {
            return Ok(None);
        }
        let weber = WeberPolynomial::new(m)?;
        for size in [4 * m].into_iter().chain((m % 4 == 3).then_some(m)) {
            let polynomial = hilbert(self, size, Some(&weber))?;
            if self.field.is_zero(&self.field.polynomials().evaluate(&polynomial, &curve.j())) {
                return if m <= MAX_KERNEL_DEGREE {
                    self.small_anchor(curve, m)
                } else {
                    self.cycle_anchor(curve, size, &polynomial).map(Some)
                };
            }
        }
        Ok(None)
    }
}
