//! The structure of a finite abelian group from generators and relations.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

type Matrix = Vec<Vec<BigInt>>;

/// Zⁿ modulo the relations, as a product of cyclic groups.
pub(super) struct Presentation {
    /// Above 1, each a multiple of the next.
    pub(super) invariants: Vec<u128>,
    /// Each cyclic generator as a product of powers of the given ones.
    pub(super) generators: Vec<Vec<(usize, BigInt)>>,
    /// The coordinates of each given generator.
    pub(super) images: Vec<Vec<u128>>,
}

impl Presentation {
    /// `None` when the relations leave the group infinite, or far too large.
    pub(super) fn new(mut relations: Vec<Vec<i64>>, count: usize) -> Option<Self> {
        let eliminated = eliminate_unit_pivots(&mut relations, count);
        let kept: Vec<usize> =
            (0..count).filter(|column| eliminated.iter().all(|pivot| pivot.0 != *column)).collect();
        let dense: Matrix =
            relations.iter().map(|row| kept.iter().map(|&column| row[column].into()).collect()).collect();
        let smith = Smith::new(dense, kept.len())?;
        let factors: Vec<usize> = (0..kept.len()).rev().filter(|&k| !smith.diagonal[k].is_one()).collect();
        let mut images = vec![vec![BigInt::zero(); factors.len()]; count];
        for (row, &column) in smith.change.iter().zip(&kept) {
            images[column] = factors.iter().map(|&k| row[k].mod_floor(&smith.diagonal[k])).collect();
        }
        for (column, relation) in eliminated.iter().rev() {
            let coordinate = |(position, &k): (usize, &usize)| {
                let terms = relation.iter().zip(&images).filter(|term| *term.0 != 0);
                let sum: BigInt = terms.map(|(&power, image)| &image[position] * power).sum();
                (sum * -relation[*column]).mod_floor(&smith.diagonal[k])
            };
            images[*column] = factors.iter().enumerate().map(coordinate).collect();
        }
        Some(Self {
            invariants: factors.iter().map(|&k| smith.diagonal[k].to_u128()).collect::<Option<_>>()?,
            generators: factors
                .iter()
                .map(|&k| kept.iter().copied().zip(smith.inverse[k].clone()).collect())
                .collect(),
            images: images
                .iter()
                .map(|image| image.iter().map(BigInt::to_u128).collect())
                .collect::<Option<_>>()?,
        })
    }
}

/// Removes generators that a relation expresses in the others, while the entries stay in a word.
/// Returns each with that relation. Late columns go first: large primes are the sparsest.
fn eliminate_unit_pivots(relations: &mut Vec<Vec<i64>>, count: usize) -> Vec<(usize, Vec<i64>)> {
    let mut eliminated = Vec::new();
    for column in (0..count).rev() {
        let candidates = (0..relations.len()).filter(|&row| relations[row][column].abs() == 1);
        let Some(row) = candidates.min_by_key(|&row| relations[row].iter().map(|x| x.abs()).sum::<i64>())
        else {
            continue;
        };
        let pivot = relations.swap_remove(row);
        let mut largest = 0;
        for relation in relations.iter_mut().filter(|relation| relation[column] != 0) {
            let multiple = relation[column] * pivot[column];
            for (entry, term) in relation.iter_mut().zip(&pivot) {
                *entry -= multiple * term;
                largest = largest.max(entry.abs());
            }
        }
        eliminated.push((column, pivot));
        if largest > 1 << 30 {
            break;
        }
    }
    eliminated
}

/// The gcd of several maximal minors, by Bareiss's elimination: a multiple of the order of the group.
fn order_multiple(mut matrix: Matrix, size: usize) -> Option<BigInt> {
    let mut previous = BigInt::one();
    for k in 0..size.saturating_sub(1) {
        let row = (k..matrix.len()).find(|&row| !matrix[row][k].is_zero())?;
        matrix.swap(k, row);
        let pivot = matrix[k].clone();
        for row in &mut matrix[k + 1..] {
            for column in k + 1..size {
                row[column] = (&row[column] * &pivot[k] - &row[k] * &pivot[column]) / &previous;
            }
        }
        previous.clone_from(&pivot[k]);
    }
    let Some(last) = size.checked_sub(1) else { return Some(previous) };
    Some(matrix.iter().skip(last).fold(BigInt::zero(), |gcd, row| gcd.gcd(&row[last])))
        .filter(BigInt::is_positive)
}

/// Smith's normal form modulo a multiple of the group's order, with the column operations and their inverse.
struct Smith {
    matrix: Matrix,
    modulus: BigInt,
    /// Each entry divides the next.
    diagonal: Vec<BigInt>,
    change: Matrix,
    inverse: Matrix,
}

impl Smith {
    fn new(mut matrix: Matrix, size: usize) -> Option<Self> {
        let modulus = order_multiple(matrix.clone(), size)?;
        matrix.iter_mut().flatten().for_each(|entry| *entry = entry.mod_floor(&modulus));
        let identity: Matrix =
            (0..size).map(|i| (0..size).map(|k| u8::from(i == k).into()).collect()).collect();
        let mut smith =
            Self { matrix, modulus, diagonal: Vec::new(), change: identity.clone(), inverse: identity };
        (0..size).for_each(|k| smith.isolate(k));
        Some(smith)
    }

    /// Clears row and column k. Each repeat shrinks the pivot to a proper divisor, so the loop ends.
    fn isolate(&mut self, k: usize) {
        loop {
            for row in k + 1..self.matrix.len() {
                if let Some(step) = gcd_step(&self.matrix[k][k], &self.matrix[row][k]) {
                    combine_rows(&mut self.matrix, k, row, &step, &self.modulus);
                }
            }
            for column in k + 1..self.change.len() {
                if let Some(step) = gcd_step(&self.matrix[k][k], &self.matrix[k][column]) {
                    for row in self.matrix[k..].iter_mut().chain(&mut self.change) {
                        [row[k], row[column]] = apply(&step, &row[k], &row[column], &self.modulus);
                    }
                    let [a, b, c, d] = step;
                    combine_rows(&mut self.inverse, k, column, &[d, -c, -b, a], &self.modulus);
                }
            }
            let invariant = self.matrix[k][k].gcd(&self.modulus);
            self.matrix[k][k].clone_from(&invariant);
            if self.matrix[k + 1..].iter().any(|row| !row[k].is_zero()) {
                continue;
            }
            let indivisible = |row: &usize| {
                !invariant.is_one() && self.matrix[*row].iter().any(|x| !x.is_multiple_of(&invariant))
            };
            match (k + 1..self.matrix.len()).find(indivisible) {
                Some(row) => {
                    self.matrix[k] = self.matrix[row].clone();
                    self.matrix[k][k] = invariant;
                }
                None => return self.diagonal.push(invariant),
            }
        }
    }
}

/// A matrix [a, b, c, d] of determinant 1 that takes (x, y) to (gcd, 0); `None` when y is 0 already.
fn gcd_step(x: &BigInt, y: &BigInt) -> Option<[BigInt; 4]> {
    if y.is_zero() {
        return None;
    }
    if !x.is_zero() && y.is_multiple_of(x) {
        return Some([BigInt::one(), BigInt::zero(), -(y / x), BigInt::one()]);
    }
    let bezout = x.extended_gcd(y);
    Some([bezout.x, bezout.y, -(y / &bezout.gcd), x / &bezout.gcd])
}

fn apply([a, b, c, d]: &[BigInt; 4], x: &BigInt, y: &BigInt, modulus: &BigInt) -> [BigInt; 2] {
    [(a * x + b * y).mod_floor(modulus), (c * x + d * y).mod_floor(modulus)]
}

fn combine_rows(matrix: &mut Matrix, upper: usize, lower: usize, step: &[BigInt; 4], modulus: &BigInt) {
    let (above, below) = matrix.split_at_mut(lower);
    for (x, y) in above[upper].iter_mut().zip(&mut below[0]) {
        [*x, *y] = apply(step, x, y, modulus);
    }
}
