//! Relations between small prime ideals, from random classes whose reduced form has a smooth leading coefficient.

use crate::{Discriminant, Form, ReducedForm, triple::Triple};
use ff_small::Rng;
use num_integer::Integer;
use rayon::prelude::*;

/// How many of the smallest primes the random walks use.
const WALK_PRIMES: usize = 24;
/// Far more steps than a walk needs when the base is large enough to be useful.
const MAX_STEPS: usize = 1 << 19;

/// The smallest invertible prime ideals.
#[derive(Debug, Clone)]
pub(super) struct FactorBase {
    ideals: Vec<Triple<i128>>,
    /// For each odd norm ℓ, (1/ℓ mod 2^64, ⌊2^64/ℓ⌋): n times the first is at most the second just when ℓ divides n.
    divisors: Vec<(u64, u64)>,
}

fn narrow(ideal: Form) -> Option<Triple<i128>> {
    ideal.narrow(127)
}

impl FactorBase {
    pub(super) fn new(discriminant: &Discriminant, doublings: u32) -> Self {
        let count =
            ((discriminant.value().bits() as f64 / 20.0 + 2.5).exp2() as usize).max(WALK_PRIMES) << doublings;
        let ideals: Vec<Triple<i128>> = discriminant.prime_ideals().filter_map(narrow).take(count).collect();
        let divisor = |ell: u64| {
            ((0..5).fold(ell, |x, _| x.wrapping_mul(2u64.wrapping_sub(ell.wrapping_mul(x)))), u64::MAX / ell)
        };
        Self {
            divisors: ideals
                .iter()
                .filter(|ideal| ideal.a != 2)
                .map(|ideal| divisor(ideal.a as u64))
                .collect(),
            ideals,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.ideals.len()
    }

    pub(super) fn class(&self, index: usize) -> ReducedForm {
        ReducedForm::from_narrow(self.ideals[index].reduce())
    }

    /// What is left of n after dividing out the base. It gives up, with a large result, when that looks hopeless.
    fn cofactor(&self, mut n: u64) -> u64 {
        let hopeless = 1 << (3 * (n.ilog2() + 1) / 4).max(24);
        if self.ideals[0].a == 2 {
            n >>= n.trailing_zeros();
        }
        for (index, &(inverse, bound)) in self.divisors.iter().enumerate() {
            while n.wrapping_mul(inverse) <= bound {
                n = n.wrapping_mul(inverse);
            }
            if index == self.divisors.len() / 4 && n > hopeless {
                break;
            }
        }
        n
    }

    /// Multiplies `class` by random small primes, noted in `word`, until its cofactor is below `bound`.
    fn walk(&self, mut class: Triple<i128>, bound: u64, seed: u64, word: &mut [i64]) -> Option<Triple<i128>> {
        let mut rng = Rng::with_seed(seed);
        // A relation from a short walk is the trivial one: nothing was reduced. Membership needs no such care.
        let warm_up = if bound == 2 { 2 * WALK_PRIMES } else { 0 };
        (0..MAX_STEPS).find_map(|step| {
            let index = rng.usize(..WALK_PRIMES);
            class = class.compose(&self.ideals[index]);
            word[index] -= 1;
            let cofactor = if step < warm_up { u64::MAX } else { self.cofactor(class.a as u64) };
            // A prime that divides a and b might divide the conductor.
            (cofactor < bound && i128::from(cofactor).gcd(&class.b) == 1).then_some(class)
        })
    }

    /// Exponents of the base whose product is `class`.
    pub(super) fn word(&self, class: Triple<i128>, seed: u64) -> Option<Vec<i64>> {
        let mut word = vec![0; self.len()];
        let smooth = self.walk(class, 2, seed, &mut word)?;
        let mut rest = smooth.a as u64;
        for (power, ideal) in word.iter_mut().zip(&self.ideals) {
            while rest.is_multiple_of(ideal.a as u64) {
                rest /= ideal.a as u64;
                *power += if (smooth.b - ideal.b) % (2 * ideal.a) == 0 { 1 } else { -1 };
            }
        }
        (rest == 1).then_some(word)
    }

    /// The square of a ramified prime is principal.
    pub(super) fn ramified_relations(&self) -> Vec<Vec<i64>> {
        let ramified = (0..self.len()).filter(|&index| self.ideals[index].b % self.ideals[index].a == 0);
        ramified.map(|index| (0..self.len()).map(|k| if k == index { 2 } else { 0 }).collect()).collect()
    }

    /// Batch 0 has a relation for each prime and a few more; each later batch has a quarter as many.
    pub(super) fn relations(&self, batch: usize) -> Option<Vec<Vec<i64>>> {
        let count = if batch == 0 { self.len() } else { self.len() / 4 } + 12;
        let relation = |number: usize| {
            let seed = (batch << 32 | number) as u64 + 1;
            let index =
                if batch == 0 { number % self.len() } else { Rng::with_seed(!seed).usize(..self.len()) };
            let mut word = self.word(self.ideals[index], seed)?;
            word[index] -= 1;
            Some(word)
        };
        (0..count).into_par_iter().map(relation).collect()
    }

    /// Whether each prime ideal up to Bach's bound 12·log²|D| is a product of smaller ones and the base.
    /// Under GRH those primes generate the class group, of a non-maximal order too.
    pub(super) fn generates(&self, discriminant: &Discriminant) -> bool {
        let bound = 12.0 * (discriminant.value().bits() as f64 * std::f64::consts::LN_2).powi(2);
        let ideals =
            discriminant.prime_ideals().filter_map(narrow).take_while(|ideal| ideal.a as f64 <= bound);
        let ideals: Vec<Triple<i128>> = ideals.skip(self.len()).collect();
        ideals
            .into_par_iter()
            .all(|ideal| self.walk(ideal, ideal.a as u64, ideal.a as u64, &mut [0; WALK_PRIMES]).is_some())
    }
}
