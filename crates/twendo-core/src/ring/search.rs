//! Joining a curve over F_p to the standard anchor, by a meet in the middle in the class group.
//!
//! Each side walks lines of isogenies of one cheap degree, where a step is one root of Φ_ℓ and needs no kernel.
//! The lines start at the points of a Gray code in further primes. The two sides share no prime, so their
//! differences are all distinct words. Matching j-invariants finds the curve or its twist.

use crate::frame::{Chain, Frame};
use crate::parallel;
use crate::setting::{Setting, SplitPrime};
use crate::{Error, Level};
use ec_velu::Curve;
use ff_small::PrimeField;
use ff_small::integer::{kronecker, primes};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

const MAX_BITS: u64 = 88;
/// The table takes 17 bytes for each of up to 2^25 slots; past that, the other side walks further instead.
const MAX_TABLE: f64 = 2.8e7;
const BATCH: usize = 32;

/// The starts of the lines of one side.
struct Lines<'a, F: PrimeField> {
    setting: &'a Setting<F>,
    /// The prime of the lines, and then those of the code.
    primes: Vec<SplitPrime>,
    curve: Curve<F>,
    radix: u64,
    count: u64,
}

impl<F: PrimeField> Lines<'_, F> {
    /// The reflected Gray code of a line's number, in which neighbours differ by one step.
    fn word(&self, line: u64, position: u64) -> Chain {
        let quotients = std::iter::successors(Some(line), |rest| Some(rest / self.radix));
        let digits = quotients.map(|rest| {
            if (rest / self.radix).is_multiple_of(2) {
                rest % self.radix
            } else {
                self.radix - 1 - rest % self.radix
            }
        });
        self.primes
            .iter()
            .copied()
            .zip([position].into_iter().chain(digits).map(|count| count as i64))
            .collect()
    }

    fn take(&mut self, count: usize) -> Result<Vec<(u64, Curve<F>)>, Error> {
        let mut starts = Vec::new();
        for _ in 0..count {
            if let Some(before) = self.count.checked_sub(1) {
                let change = self
                    .word(before, 0)
                    .into_iter()
                    .zip(self.word(self.count, 0))
                    .find(|(old, new)| old != new);
                let ((prime, old), (_, new)) =
                    change.ok_or(Error::Inconsistent("the search ran out of primes"))?;
                self.curve = self.setting.step(&self.curve, prime, new > old, None)?.codomain().clone();
            }
            starts.push((self.count, self.curve.clone()));
            self.count += 1;
        }
        Ok(starts)
    }

    /// The fingerprints along a line. It ends early where Φ_ℓ has further rational roots.
    fn walk(&self, start: &Curve<F>, length: usize) -> Result<Vec<u64>, Error> {
        let (f, ring, phi) = (
            &self.setting.field,
            self.setting.field.polynomials(),
            self.setting.modular(self.primes[0].ell)?,
        );
        let (mut previous, mut current) =
            (start.j(), self.setting.step(start, self.primes[0], true, None)?.codomain().j());
        let mut prints = vec![f.fingerprint(&previous), f.fingerprint(&current)];
        while prints.len() < length {
            let [constant, _] =
                ring.split_part(&ring.quotient(&phi.at(&current), &ring.linear(&previous)))[..]
            else {
                break;
            };
            (previous, current) = (current, f.neg(&constant));
            prints.push(f.fingerprint(&current));
        }
        Ok(prints)
    }
}

/// The class number to within a few percent, from the Euler product.
fn class_number<F: PrimeField>(setting: &Setting<F>, level: Level) -> f64 {
    let discriminant = setting.discriminant(level);
    let factor = |ell: u64| 1.0 - f64::from(kronecker(discriminant.value(), &ell.into())) / ell as f64;
    (-discriminant.value()).sqrt().to_f64().unwrap_or(f64::MAX)
        / std::f64::consts::PI
        / primes().take(100).map(factor).product::<f64>()
}

pub(super) fn meet_in_the_middle<F: PrimeField>(
    setting: &Setting<F>,
    curve: &Curve<F>,
) -> Result<Frame<F>, Error> {
    let (level, bits) = (setting.level_of(curve), setting.p().bits());
    let classes = class_number(setting, level);
    if bits > MAX_BITS && !setting.options.unlimited {
        return Err(Error::LongSearch(format!(
            "the curve has no twisting endomorphism of degree up to 1000, and a search at {bits} bits takes about 2^{:.0} isogeny \
             steps; the limit is {MAX_BITS} bits",
            (2.0 * classes).log2() / 2.0
        )));
    }
    let base = setting.base(level, 1)?;
    let primes: Vec<SplitPrime> = setting.split_primes(base.degree).take(64).collect();
    let cost = |k: usize| (primes[k].ell.pow(2) + 20) as f64;
    let stored = (classes / 2.0 * cost(1) / cost(0)).sqrt().min(MAX_TABLE);
    let (length, radix) =
        (classes.powf(0.27).clamp(2.0, 1024.0) as usize, classes.powf(0.1).clamp(3.0, 16.0) as u64);
    let side = |first: usize, curve: &Curve<F>| Lines {
        setting,
        primes: primes[first..].iter().copied().step_by(2).collect(),
        curve: curve.clone(),
        radix,
        count: 0,
    };
    let (mut near, mut far) = (side(0, &base.curve), side(1, curve));
    let (lines, expected) = (stored as usize / length + 1, (stored + classes / 2.0 / stored) as u64);
    let mut table: FxHashMap<u64, (u32, u32)> =
        FxHashMap::with_capacity_and_hasher(lines * length, Default::default());
    while (near.count as usize) < lines {
        setting.options.report("class-group search", near.count * length as u64, expected);
        let starts = near.take(BATCH.min(lines - near.count as usize))?;
        let walks: Vec<Vec<u64>> =
            parallel::map::<_, _, Result<_, _>>(&starts, |(_, start)| near.walk(start, length))?;
        for ((line, _), prints) in starts.iter().zip(walks) {
            prints
                .into_iter()
                .zip(0..)
                .for_each(|(print, position)| _ = table.entry(print).or_insert((*line as u32, position)));
        }
    }
    // The codes bring in ever more primes, which in the end generate the group; `take` fails if they run out.
    loop {
        setting.options.report("class-group search", (near.count + far.count) * length as u64, expected);
        let starts = far.take(BATCH.min(2 * lines))?;
        let meetings = |(line, start): &(u64, Curve<F>)| {
            let hits = far
                .walk(start, length)?
                .into_iter()
                .zip(0..)
                .filter_map(|(print, position)| Some((*table.get(&print)?, position)));
            Ok(hits
                .map(|(there, position)| {
                    (near.word(there.0.into(), there.1.into()), far.word(*line, position))
                })
                .collect())
        };
        for (from_base, from_curve) in
            parallel::map::<_, _, Result<Vec<Vec<_>>, Error>>(&starts, meetings)?.into_iter().flatten()
        {
            // The two walks end on one curve or on twists, so the second is to be undone or mirrored.
            for sign in [-1, 1] {
                let mut chain: Chain = from_curve
                    .iter()
                    .map(|&(prime, count)| (prime, sign * count))
                    .chain(from_base.iter().copied())
                    .collect();
                chain.sort_by_key(|link| link.0.ell);
                let frame = Frame::new(setting, base.clone(), chain)?;
                if frame.curve().j() == curve.j() {
                    return frame.facing(setting, curve);
                }
            }
        }
    }
}
