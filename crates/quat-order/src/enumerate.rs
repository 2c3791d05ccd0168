//! Listing the vectors of a lattice by length, after Fincke and Pohst, in integers only.

use crate::gram::{Matrix, combine};
use crate::{Error, Gram, quaternion::content};
use imag_quad::Form;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

const MAX_NODES: u64 = 1 << 20;
const TOO_MANY: Error = Error::TooLarge { what: "the search for short vectors", limit: "2^20 steps" };

impl Gram {
    /// The vectors of value at most `bound`, but for 0, and one of each pair ±v.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past 2^20 steps.
    pub fn short_vectors(&self, bound: &BigInt) -> Result<Vec<Vec<BigInt>>, Error> {
        self.search(bound, false)
    }

    /// The vectors of exactly this positive value, one of each pair ±v.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past 2^20 steps; [`Error::Form`] when a long plane section needs a hard factorisation.
    pub fn vectors_of_value(&self, value: &BigInt) -> Result<Vec<Vec<BigInt>>, Error> {
        self.search(value, true)
    }

    fn search(&self, bound: &BigInt, exact: bool) -> Result<Matrix, Error> {
        let (basis, n) = (self.lll(), self.entries.len());
        let gram = self.on(&basis)?;
        let mut search =
            Search { gram: &gram, exact, vector: vec![BigInt::zero(); n], found: Vec::new(), nodes: 0 };
        if n > 0 && bound.is_positive() {
            // The vectors are mostly counted in advance, so that a hopeless search is refused at once.
            let width = |k: usize| (bound * &gram.minors[k] / &gram.minors[k + 1]).sqrt() + 1u8;
            if (if exact { n.min(2) } else { 0 }..n).map(width).product::<BigInt>() > MAX_NODES.into() {
                return Err(TOO_MANY);
            }
            search.descend(n - 1, bound * &gram.minors[n])?;
        }
        let is_leading = |v: &&Vec<BigInt>| v.iter().rfind(|c| !c.is_zero()).is_some_and(Signed::is_positive);
        Ok(search.found.iter().filter(is_leading).map(|v| combine(v, &basis)).collect())
    }
}

struct Search<'a> {
    gram: &'a Gram,
    exact: bool,
    vector: Vec<BigInt>,
    found: Matrix,
    nodes: u64,
}

impl Search<'_> {
    /// Chooses coordinate k. `room` is what the later coordinates leave of the bound, times minors[k + 1].
    fn descend(&mut self, k: usize, room: BigInt) -> Result<(), Error> {
        let (minor, lower) = (&self.gram.minors[k + 1], &self.gram.minors[k]);
        let (shift, square) = (self.shift(k, k + 1), &room * lower);
        // The coordinate x takes (minor·x + shift)² out of `square`.
        let radius = square.sqrt();
        let (first, last) = ((-&radius - &shift).div_ceil(minor), (&radius - &shift).div_floor(minor));
        let count = (&last - &first + 1u8).to_u64().unwrap_or(u64::MAX);
        if self.exact && k == 1 && count > 1 << 10 {
            return self.solve_plane(&room);
        }
        let stride = if self.exact && k == 0 { (&last - &first).max(1.into()) } else { 1.into() };
        let mut x = first;
        while x <= last {
            self.nodes += 1;
            if self.nodes > 16 * MAX_NODES || self.found.len() as u64 > 2 * MAX_NODES {
                return Err(TOO_MANY);
            }
            let rest = (&square - (minor * &x + &shift).pow(2)) / minor;
            self.vector[k].clone_from(&x);
            if k > 0 {
                self.descend(k - 1, rest)?;
            } else if !self.exact || rest.is_zero() {
                self.found.push(self.vector.clone());
            }
            x += &stride;
        }
        Ok(())
    }

    /// What the coordinates from `first` on add along Gram–Schmidt vector k, times minors[k + 1].
    fn shift(&self, k: usize, first: usize) -> BigInt {
        (first..self.vector.len()).map(|m| &self.gram.lambda[m][k] * &self.vector[m]).sum()
    }

    /// Finds the first two coordinates as a representation by a binary form, at the cost of a factorisation.
    fn solve_plane(&mut self, room: &BigInt) -> Result<(), Error> {
        self.nodes += 1 << 10;
        let (entries, delta) = (&self.gram.entries, &self.gram.minors[2]);
        // The plane's form at (Δx + s, Δy + t) is Δ·room.
        let t = self.shift(1, 2);
        let s = (self.shift(0, 2) * delta - &entries[0][1] * &t) / &entries[0][0];
        let coefficients = [entries[0][0].clone(), &entries[0][1] * 2, entries[1][1].clone()];
        let common = content(&BigInt::zero(), &coefficients);
        let [a, b, c] = coefficients.map(|c| c / &common);
        // What Δ, s and t share comes out squared, and need not be factored.
        let scale = content(delta, [&s, &t]);
        let (target, remainder) = (delta * room).div_rem(&(common * scale.pow(2)));
        if !remainder.is_zero() {
            return Ok(());
        }
        for [u, v] in Form::new(a, b, c)?.representations(target.magnitude())? {
            let [(x, x_rest), (y, y_rest)] = [u * &scale - &s, v * &scale - &t].map(|c| c.div_rem(delta));
            if x_rest.is_zero() && y_rest.is_zero() {
                self.found.push([&[x, y], &self.vector[2..]].concat());
            }
        }
        Ok(())
    }
}
