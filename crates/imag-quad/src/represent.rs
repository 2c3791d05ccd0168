//! Representing integers: a form takes the value n at a primitive vector exactly when its class holds an ideal of norm n.

use crate::{Discriminant, Error, Form, ReducedForm};
use ff_small::integer::{crt, factor, sqrt_mod, valuation};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeSet;

const MAX_IDEALS: usize = 1 << 18;
const TOO_MANY_IDEALS: Error = Error::TooLarge { what: "the number of ideals of this norm", limit: "2^18" };

/// For one prime ℓ of n, a way to write its part of n as content²·norm: b is known modulo `modulus`.
struct Local {
    content: BigInt,
    norm: BigInt,
    b: BigInt,
    modulus: BigInt,
}

impl Discriminant {
    /// Every invertible ideal of norm n, as an integer k and a primitive ideal of norm n/k² with −a < b ≤ a.
    ///
    /// # Errors
    /// [`Error::Integer`] when n is 0 or cannot be factored; [`Error::TooLarge`] past 2^18 ideals.
    pub fn ideals_of_norm(&self, n: &BigUint) -> Result<Vec<(BigInt, Form)>, Error> {
        let mut factors = factor(n)?;
        if n.is_odd() {
            factors.push((2u8.into(), 0));
        }
        let choices = factors.iter().map(|(prime, exponent)| self.local_ideals(prime, *exponent));
        let choices: Vec<Vec<Local>> = choices.collect::<Result<_, _>>()?;
        match choices.iter().fold(1, |count: usize, local| count.saturating_mul(local.len())) {
            0 => return Ok(Vec::new()),
            count if count > MAX_IDEALS => return Err(TOO_MANY_IDEALS),
            _ => {}
        }
        let unit =
            Local { content: BigInt::one(), norm: BigInt::one(), b: BigInt::zero(), modulus: BigInt::one() };
        let join = |x: &Local, y: &Local| Local {
            content: &x.content * &y.content,
            norm: &x.norm * &y.norm,
            b: crt(&x.b, &x.modulus, &y.b, &y.modulus).expect("powers of different primes"),
            modulus: &x.modulus * &y.modulus,
        };
        let global = choices.iter().fold(vec![unit], |so_far, local| {
            so_far.iter().flat_map(|x| local.iter().map(move |y| join(x, y))).collect()
        });
        let ideal = |x: Local| {
            Some((x.content, self.ideal(&x.norm, &if x.b > x.norm { x.b - x.modulus } else { x.b })?))
        };
        let mut ideals: Vec<(BigInt, Form)> = global.into_iter().filter_map(ideal).collect();
        ideals.sort();
        Ok(ideals)
    }

    /// Solves b² ≡ D mod 4·norm, for b mod 2·norm, at one prime.
    fn local_ideals(&self, prime: &BigUint, exponent: u32) -> Result<Vec<Local>, Error> {
        let (ell, two) = (BigInt::from(prime.clone()), u32::from(prime.is_even()));
        let power_in_d = valuation(self.0.magnitude(), prime).0;
        let mut ideals = Vec::new();
        for content in 0..=exponent / 2 {
            let power = exponent - 2 * content;
            let precision = power + 2 * two;
            let Some(root) = sqrt_mod(&self.0, prime, precision)? else { continue };
            let modulus = ell.pow(power + two);
            // The roots are ±root, plus any multiple of `step`.
            let step = ell.pow(if power_in_d >= precision {
                precision.div_ceil(2)
            } else {
                precision - power_in_d / 2 - two
            });
            let count =
                (&modulus / &step).to_usize().filter(|&count| count <= MAX_IDEALS).ok_or(TOO_MANY_IDEALS)?;
            let shifts = (0..count).map(|k| &step * k);
            let roots: BTreeSet<BigInt> =
                shifts.flat_map(|s| [&s + &root, s - &root]).map(|b| b.mod_floor(&modulus)).collect();
            let local = |b: BigInt| Local {
                content: ell.pow(content),
                norm: ell.pow(power),
                b,
                modulus: modulus.clone(),
            };
            ideals.extend(roots.into_iter().map(local));
        }
        Ok(ideals)
    }
}

impl Form {
    /// Every (x, y) at which the form is n, primitive or not, ascending.
    ///
    /// # Errors
    /// As [`Discriminant::ideals_of_norm`], except that 0 is represented by (0, 0).
    pub fn representations(&self, n: &BigUint) -> Result<Vec<[BigInt; 2]>, Error> {
        if n.is_zero() {
            return Ok(vec![Default::default()]);
        }
        let (class, basis) = self.reduce();
        let mut solutions = BTreeSet::new();
        for (content, ideal) in self.discriminant().ideals_of_norm(n)? {
            let (other, [first, second]) = ideal.reduce();
            if other != class {
                continue;
            }
            // The ideal's vector (1, 0), on the reduced basis; then its images under the proper automorphs.
            let mut vector = [&second[1] * &content, -&first[1] * &content];
            for _ in 0..6 {
                let [x, y] = vector;
                solutions.insert([0, 1].map(|i| &x * &basis[0][i] + &y * &basis[1][i]));
                vector = if class.c().is_one() { [-&y, x + y * class.b()] } else { [-x, -y] };
            }
        }
        Ok(solutions.into_iter().collect())
    }
}

impl ReducedForm {
    /// The positive values of the form, ascending and each once, without end.
    pub fn values(&self) -> impl Iterator<Item = BigInt> + '_ {
        // Along each row y ≥ 0 the values grow both ways from the vertex; a heap merges those runs.
        // An entry is (value, y, x, direction), and direction 0 marks a row still to be opened.
        let floor = |y: u64| (-self.discriminant().0 * y * y / (self.a() << 2u8), y, 0, 0);
        let entry = |x: i128, y: u64, direction: i128| (self.evaluate(&x.into(), &y.into()), y, x, direction);
        let mut heap = BTreeSet::from([entry(1, 0, 1), floor(1)]);
        let mut last = BigInt::zero();
        std::iter::from_fn(move || {
            loop {
                let (value, y, x, direction) = heap.pop_first()?;
                if direction == 0 {
                    let vertex = (-self.b() * y).div_floor(&(self.a() << 1u8)).to_i128()?;
                    heap.extend([entry(vertex, y, -1), entry(vertex + 1, y, 1), floor(y + 1)]);
                } else {
                    heap.insert(entry(x + direction, y, direction));
                    if (&value - &last).is_positive() {
                        last.clone_from(&value);
                        return Some(value);
                    }
                }
            }
        })
    }
}
