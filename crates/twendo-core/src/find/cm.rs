//! The route through class polynomials: a cyclic twisting endomorphism of degree m is complex multiplication by √−m.

use super::{Found, action};
use crate::anchor::{Anchor, MAX_KERNEL_DEGREE};
use crate::parallel;
use crate::{Error, Level, setting::Setting};
use classpoly_factor::class::{self, Root, WeberPolynomial};
use ec_velu::Curve;
use ff_small::integer::{factor_word, jacobi};
use ff_small::{Poly, PrimeField};
use imag_quad::{Discriminant, ReducedForm};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::{borrow::Cow, collections::BTreeSet, sync::Arc};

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

/// Whether a closed walk is the way to an endomorphism of large degree m, and not the class group.
///
/// It needs p above 2^64. It also takes an ℓ-isogeny for each ℓ² in m, which is slow for a large ℓ.
pub(crate) fn suits_cycle(p: &ff_small::Prime, m: u64) -> bool {
    p.bits() > action::MAX_BITS
        || p.bits() > 64 && factor_word(m).iter().all(|&(ell, exponent)| exponent == 1 || ell < 200)
}

/// What one cyclic degree m contributes at one prime.
#[derive(Debug)]
pub(super) struct Cyclic<F: PrimeField> {
    roots: Vec<Root<F::Element>>,
    /// The curves other than 1728, with their forms. `None` when the class group is the way to find those.
    curves: Option<Vec<(Curve<F>, Level, ReducedForm)>>,
}

/// The cyclic degrees done so far at one prime. The degrees of a sweep share many.
pub(super) type Known<F> = FxHashMap<u64, Cyclic<F>>;

pub(super) fn find<F: PrimeField>(
    setting: &Setting<F>,
    n: &BigUint,
    cache: &WeberCache,
    known: &mut Known<F>,
) -> Result<Vec<Found<F>>, Error> {
    let is_inert = |&(ell, exponent): &(u64, u32)| {
        ell > 2 && exponent % 2 == 1 && jacobi(ell - setting.p().residue(ell), ell) < 0
    };
    if n.to_u64().is_some_and(|n| factor_word(n).iter().any(is_inert)) {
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
    let (mut found, mut has_1728, special) = (Vec::new(), false, setting.field.integer(1728));
    for m in cyclic_degrees(degree) {
        if !known.contains_key(&m) {
            known.insert(m, cyclic(setting, m, cache, known)?);
        }
        let Cyclic { roots, curves: Some(curves) } = &known[&m] else { return action::find(setting, n) };
        found.extend(curves.iter().cloned().map(|(curve, level, form)| Found {
            curve,
            level,
            form,
            frame: None,
        }));
        has_1728 |= roots.iter().any(|root| root.j == special || root.neighbour == special);
    }
    // The roots do not tell which of the two curves with j = 1728 they stand for.
    if has_1728 {
        found.extend(setting.special_curves(n)?);
    }
    Ok(found)
}

fn cyclic<F: PrimeField>(
    setting: &Setting<F>,
    m: u64,
    cache: &WeberCache,
    known: &Known<F>,
) -> Result<Cyclic<F>, Error> {
    setting.options.report("class polynomials", 0, 1);
    let weber = || {
        cache
            .get(&m)
            .map_or_else(|| WeberPolynomial::new(m).map(Cow::Owned), |known| Ok(Cow::Borrowed(known)))
    };
    let weber = if m.is_multiple_of(4) { None } else { Some(weber()?) };
    let roots = match &weber {
        Some(weber) => weber.roots(&setting.field),
        None if known[&(m / 4)].roots.is_empty() => Vec::new(),
        None => class::descend(&*setting.modular(2)?, &known[&(m / 4)].roots),
    };
    // Each curve, with the size of the discriminant of which it is a root.
    let (mut seen, mut by_level) = (vec![setting.field.integer(1728)], [Vec::new(), Vec::new()]);
    for (j, size) in roots
        .iter()
        .map(|root| (root.j, 4 * m))
        .chain(roots.iter().filter(|_| m % 4 == 3).map(|root| (root.neighbour, m)))
    {
        if !seen.contains(&j) {
            let curve = setting.model(&j, Level::Floor)?;
            by_level[setting.level_of(&curve) as usize].push((curve, size));
            seen.push(j);
        }
    }
    if setting.options.maps && m > MAX_KERNEL_DEGREE && suits_cycle(setting.p(), m) && !roots.is_empty() {
        [4 * m, m]
            .into_iter()
            .take(1 + usize::from(m % 4 == 3))
            .try_for_each(|size| hilbert(setting, size, weber.as_deref()).map(drop))?;
    }
    let mut curves = Vec::new();
    for (level, own) in
        [Level::Surface, Level::Floor].into_iter().zip(by_level).filter(|pair| !pair.1.is_empty())
    {
        let Some(forms) = label(setting, m, &own, weber.as_deref())? else {
            return Ok(Cyclic { roots, curves: None });
        };
        curves.extend(own.into_iter().zip(forms).map(|((curve, _), form)| (curve, level, form)));
    }
    Ok(Cyclic { roots, curves: Some(curves) })
}

/// The forms of all the curves but 1728 on one level that have a cyclic twisting endomorphism of degree m.
fn label<F: PrimeField>(
    setting: &Setting<F>,
    m: u64,
    curves: &[(Curve<F>, u64)],
    weber: Option<&WeberPolynomial>,
) -> Result<Option<Vec<ReducedForm>>, Error> {
    let ideals = setting.primitive_ideals(&curves[0].0, m)?;
    let mut forms: Vec<ReducedForm> =
        ideals.iter().map(|ideal| ideal.class().unoriented()).filter(|form| !form.is_principal()).collect();
    forms.sort();
    forms.dedup();
    if let [only] = &forms[..] {
        return Ok(Some(vec![only.clone(); curves.len()]));
    } else if m > MAX_KERNEL_DEGREE && !suits_cycle(setting.p(), m) {
        return Ok(None);
    }
    let sizes: BTreeSet<u64> = curves.iter().map(|curve| curve.1).filter(|_| m > MAX_KERNEL_DEGREE).collect();
    let polynomials: FxHashMap<u64, Arc<Poly<F>>> = sizes
        .into_iter()
        .map(|size| Ok((size, hilbert(setting, size, weber)?)))
        .collect::<Result<_, Error>>()?;
    let measure = |(curve, size): &(Curve<F>, u64)| {
        let anchor = match polynomials.get(size) {
            Some(polynomial) => setting.cycle_anchor(curve, *size, polynomial)?,
            None => setting
                .small_anchor(curve, m)?
                .ok_or(Error::Inconsistent("a root of H_D has no endomorphism"))?,
        };
        Ok(anchor.ideal_among(setting, ideals.clone())?.class().unoriented())
    };
    // For p ≡ 3 mod 4 curves and forms match one to one, so the last curve has the form that is left.
    let measured =
        &curves[..curves.len() - usize::from(setting.p().residue(4) == 3 && forms.len() == curves.len())];
    let is_brief = m * setting.p().bits() < 1 << 12;
    let labels: Result<Vec<ReducedForm>, Error> =
        if is_brief { measured.iter().map(measure).collect() } else { parallel::map(measured, measure) };
    let mut labels = labels?;
    if labels.len() < curves.len() {
        forms.retain(|form| !labels.contains(form));
        labels.append(&mut forms);
    }
    if labels.len() == curves.len() {
        Ok(Some(labels))
    } else {
        Err(Error::Inconsistent("two curves have one form"))
    }
}

/// H_(−size). It is kept, as each of its roots may need it again for its map.
fn hilbert<F: PrimeField>(
    setting: &Setting<F>,
    size: u64,
    weber: Option<&WeberPolynomial>,
) -> Result<Arc<Poly<F>>, Error> {
    setting.hilbert.get_or_compute(size, || {
        Ok(match weber {
            Some(weber) => weber.hilbert(&setting.field, size % 2 == 1)?,
            None => class::modulo(&setting.field, &Discriminant::new(-(size as i64))?)?,
        })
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
        let weber = (!self.hilbert.contains(4 * m)).then(|| WeberPolynomial::new(m)).transpose()?;
        for size in [4 * m].into_iter().chain((m % 4 == 3).then_some(m)) {
            let polynomial = hilbert(self, size, weber.as_ref())?;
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
