//! The graph over F_p. The class group acts freely and transitively on each level, so small primes label the curves,
//! and every edge of odd degree is then a product of classes.

use super::{Graph, Layer, NONE, RationalVertex};
use crate::setting::{Setting, SplitPrime};
use crate::{Characteristic, Error, Level};
use ec_velu::{Curve, Isogeny};
use ff_small::{Field, Fp, PrimeField, Residue, Ring};
use imag_quad::ReducedForm;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// The curves of one level, by the class that leads to them from the standard anchor.
struct Orbit {
    level: Level,
    start: ReducedForm,
    classes: Vec<ReducedForm>,
    curves: Vec<Curve<Fp<1>>>,
    index: FxHashMap<ReducedForm, usize>,
}

impl Orbit {
    fn new(setting: &Setting<Fp<1>>, level: Level) -> Result<Self, Error> {
        let (base, discriminant) = (setting.base(level, 1)?, setting.discriminant(level));
        let (size, one) = (discriminant.reduced_forms()?.len(), discriminant.principal_form());
        let index = [(one.clone(), 0)].into_iter().collect();
        let mut orbit = Self {
            level,
            start: base.ideal(setting)?.class(),
            classes: vec![one],
            curves: vec![base.curve],
            index,
        };
        for prime in setting.split_primes(1) {
            let (step, width) = (setting.ideal(level, prime).class(), orbit.classes.len());
            if width == size {
                break;
            }
            // Each pass adds one coset of the subgroup so far.
            while !orbit.index.contains_key(&orbit.classes[orbit.classes.len() - width].compose(&step)?) {
                setting.options.report("curves", orbit.classes.len() as u64, size as u64);
                let last = orbit.classes.len() - width..orbit.classes.len();
                let next = |k: usize| {
                    Ok((
                        orbit.classes[k].compose(&step)?,
                        setting.step(&orbit.curves[k], prime, true, None)?.codomain().clone(),
                    ))
                };
                for (class, curve) in last.into_par_iter().map(next).collect::<Result<Vec<_>, Error>>()? {
                    orbit.index.insert(class.clone(), orbit.classes.len());
                    orbit.classes.push(class);
                    orbit.curves.push(curve);
                }
            }
        }
        Ok(orbit)
    }

    fn act(&self, class: &ReducedForm) -> Result<Vec<usize>, Error> {
        self.classes.iter().map(|own| Ok(self.index[&own.compose(class)?])).collect()
    }

    /// The anchor's kernel ideal leads to its twist, and twisting inverts the action.
    fn twists(&self) -> Result<Vec<usize>, Error> {
        self.classes.iter().map(|own| Ok(self.index[&self.start.compose(&own.inverse())?])).collect()
    }

    /// The members in a circle that follows the cycles of one prime, and that a reflection twists.
    fn circle(&self, setting: &Setting<Fp<1>>, prime: SplitPrime) -> Result<Vec<usize>, Error> {
        let (next, twist) = (self.act(&setting.ideal(self.level, prime).class())?, self.twists()?);
        let folds = (0..next.len())
            .filter_map(|k| if twist[k] == k { Some(k) } else { (twist[k] == next[k]).then_some(next[k]) });
        let mut starts: Vec<usize> = folds.collect();
        starts.sort_by_key(|&k| twist[k] != k);
        let (mut taken, mut half) = (vec![false; next.len()], Vec::new());
        for mut member in starts.into_iter().chain(0..next.len()) {
            while !taken[member] {
                (taken[member], taken[twist[member]]) = (true, true);
                half.push(member);
                member = next[member];
            }
        }
        let mirrored = half.iter().rev().filter(|&&k| twist[k] != k).map(|&k| twist[k]);
        Ok(half.iter().copied().chain(mirrored).collect())
    }
}

/// j, and the quadratic character that tells the two curves with that j apart.
fn key(curve: &Curve<Fp<1>>) -> (Residue<1>, bool) {
    let f = curve.field();
    (curve.j(), f.is_square(if f.is_zero(curve.b()) { curve.a() } else { curve.b() }))
}

pub(super) fn build(p: &Characteristic, setting: &Setting<Fp<1>>, degrees: &[u64]) -> Result<Graph, Error> {
    let (f, orbits) = (
        &setting.field,
        setting
            .levels()
            .par_iter()
            .map(|&level| Orbit::new(setting, level))
            .collect::<Result<Vec<_>, _>>()?,
    );
    // Of the primes with the longest cycles, a degree of the graph orders the circles if one can.
    let order = |prime: &SplitPrime| {
        let next = orbits[orbits.len() - 1]
            .act(&setting.ideal(orbits[orbits.len() - 1].level, *prime).class())
            .unwrap_or_default();
        std::iter::successors(next.first().copied(), |&k| (k != 0).then(|| next[k])).count()
    };
    let own: Vec<SplitPrime> = degrees.iter().filter_map(|&ell| setting.split_prime(ell)).collect();
    let guides = if own.is_empty() { setting.split_primes(1).take(4).collect() } else { own };
    let guide = guides.into_iter().rev().max_by_key(order).ok_or(Error::Inconsistent("no prime splits"))?;
    let (mut curves, mut rational, mut places) = (Vec::new(), Vec::new(), Vec::new());
    for orbit in &orbits {
        let (circle, twists, mut place) =
            (orbit.circle(setting, guide)?, orbit.twists()?, vec![0; orbit.classes.len()]);
        circle.iter().enumerate().for_each(|(k, &member)| place[member] = curves.len() + k);
        for &member in &circle {
            let model = setting.model(&orbit.curves[member].j(), orbit.level)?;
            let curve = if key(&model) == key(&orbit.curves[member]) { model } else { setting.twist(&model) };
            let form = orbit.start.compose(&orbit.classes[member].pow(&(-2).into()))?.unoriented();
            let model = [curve.a(), curve.b()].map(|c| f.lift(c).to_u64().unwrap_or(0));
            rational.push(RationalVertex { model, level: orbit.level, form, twist: place[twists[member]] });
            curves.push(curve);
        }
        places.push(place);
    }
    let by_key: FxHashMap<_, u32> = curves.iter().map(key).zip(0..).collect();
    let mut layers = Vec::new();
    for &degree in degrees {
        let stride = if degree == 2 { 3 } else { 2 };
        let mut targets = vec![NONE; stride * curves.len()];
        if degree == 2 {
            for (own, curve) in targets.chunks_mut(3).zip(&curves) {
                for (target, kernel) in own.iter_mut().zip(curve.rational_kernels(2)?) {
                    *target = by_key[&key(Isogeny::new(curve, &kernel)?.codomain())];
                }
            }
        } else if let Some(prime) = setting.split_prime(degree) {
            for (orbit, place) in orbits.iter().zip(&places) {
                for (from, to) in
                    orbit.act(&setting.ideal(orbit.level, prime).class())?.into_iter().enumerate()
                {
                    (targets[2 * place[from]], targets[2 * place[to] + 1]) =
                        (place[to] as u32, place[from] as u32);
                }
            }
        }
        let twisting = (0..targets.len())
            .filter(|&place| targets[place] as usize == rational[place / stride].twist)
            .collect();
        layers.push(Layer { degree, stride, targets, twisting });
    }
    let invariants = curves.iter().map(|curve| [f.lift(&curve.j()).to_u32().unwrap_or(0), 0]).collect();
    Ok(Graph { p: p.clone(), invariants, rational, layers })
}
