//! Many searches that share their class polynomials.

use super::cm::{self, WeberCache};
use super::{Finding, Method, cheapest, is_inert, separable_degree};
use crate::{Characteristic, Error, Options, setting::Setting};
use classpoly_factor::class::WeberPolynomial;
use ff_small::{PrimeField, with_field};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use std::collections::BTreeSet;

/// The sum of m over the polynomials kept. Their sizes grow like m, and this holds them to a few hundred megabytes.
const CACHE_WEIGHT: u64 = 1 << 30;

/// Runs [`crate::find`] on batches of inputs, on all threads, and keeps each class polynomial for later batches.
#[derive(Debug, Default)]
pub struct Sweeper {
    cache: WeberCache,
}

impl Sweeper {
    /// `render` of the answer for each prime and each of its degrees, in order.
    pub fn run<T: Send>(
        &mut self,
        batch: &[(Characteristic, Vec<BigUint>)],
        render: impl Fn(Result<Finding, Error>) -> T + Sync,
    ) -> Vec<T> {
        self.prepare(batch);
        batch.par_iter().flat_map_iter(|(p, degrees)| self.at(p, degrees).into_iter().map(&render)).collect()
    }

    fn at(&self, p: &Characteristic, degrees: &[BigUint]) -> Vec<Result<Finding, Error>> {
        with_field!(p, |field| self.in_field(&field, degrees))
    }

    fn in_field<F: PrimeField>(&self, field: &F, degrees: &[BigUint]) -> Vec<Result<Finding, Error>> {
        let (setting, mut known) = (Setting::new(field, &Options::default()), Default::default());
        degrees.iter().map(|degree| setting.find(degree, Method::Auto, &self.cache, &mut known)).collect()
    }

    fn prepare(&mut self, batch: &[(Characteristic, Vec<BigUint>)]) {
        let mut seen = BTreeSet::new();
        for (p, degrees) in batch {
            for degree in degrees {
                let Ok((_, n)) = separable_degree(p, degree) else { continue };
                let word = n.to_u64().filter(|word| *word <= cm::MAX_DEGREE && !seen.contains(word));
                seen.extend(word.filter(|_| cheapest(p, &n) == Method::Cm && is_inert(p, &n)));
            }
        }
        let needed: BTreeSet<u64> =
            seen.into_iter().flat_map(cm::cyclic_degrees).filter(|m| m % 4 != 0).collect();
        if self.cache.keys().chain(&needed).sum::<u64>() > CACHE_WEIGHT {
            self.cache.retain(|m, _| needed.contains(m));
        }
        let mut weight: u64 = self.cache.keys().sum();
        let fits = |m: &u64| {
            weight += m;
            weight <= CACHE_WEIGHT
        };
        let missing: Vec<u64> =
            needed.into_iter().filter(|m| !self.cache.contains_key(m)).take_while(fits).collect();
        self.cache
            .par_extend(missing.into_par_iter().filter_map(|m| Some((m, WeberPolynomial::new(m).ok()?))));
    }
}
