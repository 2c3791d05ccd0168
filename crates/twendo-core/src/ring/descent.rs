//! Walking from a supersingular j in F_p² to one in F_p (Delfs and Galbraith), along a path of powersmooth degree.
//!
//! A long path of 2-isogenies would be as quick to find, but its kernel could not be turned into an ideal. So the
//! tree takes at most one step at each odd prime, or two at 3, and then three at 2. It avoids the odd primes of
//! p + 1, as applying the ring to a point over F_p² would then mean dividing the point by them.

use crate::parallel;
use crate::{Error, Options, setting::Setting};
use classpoly_factor::modular::ModularPolynomial;
use ec_velu::{Curve, Supersingular};
use ff_small::integer::primes;
use ff_small::{Fp2, Poly, PrimeField, Ring};
use std::sync::Arc;

const MAX_BITS: u64 = 64;
/// SuperSolver's test pays at one more degree from each of these sizes of p; below, it only lengthens the path.
const PROBES_FROM_BITS: [u64; 3] = [22, 28, 36];

type Invariant<F> = [<F as Ring>::Element; 2];

/// A path to a curve over F_p.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Descent<F: PrimeField> {
    /// The degree of each step, and the j-invariant that it leads to. The last lies in F_p.
    pub path: Vec<(u64, Invariant<F>)>,
    /// About how many curves were ruled out on the way.
    pub visited: u64,
}

/// Walks from `j` to F_p. The path does not depend on the number of threads.
///
/// # Errors
/// [`Error::LongSearch`] past 64 bits; [`ec_velu::Error::Ordinary`].
pub fn descend<F: PrimeField>(field: &F, j: &Invariant<F>, options: &Options) -> Result<Descent<F>, Error> {
    let setting = Setting::new(field, options);
    Supersingular::new(Curve::from_j(&setting.square, j)?)?;
    setting.descend(j)
}

impl<F: PrimeField> Setting<F> {
    pub(super) fn descend(&self, j: &Invariant<F>) -> Result<Descent<F>, Error> {
        let bits = self.p().bits();
        if bits > MAX_BITS && !self.options.unlimited {
            let text = format!(
                "a walk to F_p at {bits} bits visits about 2^{} curves; the limit is {MAX_BITS} bits",
                bits / 2 - 3
            );
            return Err(Error::LongSearch(text));
        }
        let mut upper: Vec<u64> = primes()
            .skip(1)
            .take_while(|&ell| ell < 150)
            .filter(|&ell| (1..ell - 1).contains(&self.p().residue(ell)))
            .collect();
        let lower: Vec<u64> = upper
            .drain(..upper.len().min(1 + PROBES_FROM_BITS.partition_point(|&least| least <= bits)))
            .collect();
        let (&first, probes) =
            lower.split_first().ok_or(Error::TooLarge("every odd prime below 150 divides p + 1".into()))?;
        // A prime costs a root of Φ_ℓ, and later a field of degree k for its torsion.
        upper.sort_by_key(|&ell| self.torsion_degree(ell).pow(2) + ell * ell);
        let bottom = if first == 3 { vec![3, 3, 2, 2, 2] } else { vec![first, 2, 2, 2] };
        let per_subtree = if first == 3 { 17 } else { first + 2 }
            * 22
            * (1 + probes.iter().map(|ell| ell + 1).sum::<u64>());
        let probes = probes.iter().map(|&ell| Ok((ell, self.modular(ell)?))).collect::<Result<_, Error>>()?;
        let tree = Tree { setting: self, two: self.modular(2)?, bottom, probes };
        // Each entry is a path, and how many of the upper primes may still be used after it.
        let (mut stack, mut used, mut visited) = (vec![(vec![(1, *j)], 0)], 0, 0);
        for round in 0.. {
            self.options.report("walk to F_p", visited, 1 << ((bits / 2).clamp(3, 66) - 3));
            let mut roots = Vec::new();
            while roots.len() < 1 << (round / 2).min(7) {
                let (path, left) = match stack.pop() {
                    Some(entry) => entry,
                    None => {
                        used += 1;
                        let ell = *upper
                            .get(used - 1)
                            .ok_or(Error::Inconsistent("the walk met no curve over F_p"))?;
                        stack.extend(
                            tree.children(&[(1, *j)], ell)?
                                .into_iter()
                                .map(|next| (vec![(1, *j), (ell, next)], used - 1)),
                        );
                        stack.pop().ok_or(Error::Inconsistent("a curve has no neighbour"))?
                    }
                };
                let Some(left) = left.checked_sub(1) else {
                    roots.push(path);
                    continue;
                };
                let children = tree.children(&path, upper[left])?;
                stack.extend(
                    children.into_iter().map(|next| ([&path[..], &[(upper[left], next)]].concat(), left)),
                );
                stack.push((path, left));
            }
            let search = |root: &Vec<_>| {
                let mut path = root.clone();
                Ok(tree.search(&mut path, 0)?.then_some(path))
            };
            let hits = parallel::map::<_, _, Result<Vec<_>, Error>>(&roots, search)?;
            if let Some(path) = hits.into_iter().flatten().next() {
                return Ok(Descent {
                    path: path[1..].to_vec(),
                    visited: visited + (roots.len() as u64 - 1) * per_subtree,
                });
            }
            visited += roots.len() as u64 * per_subtree;
        }
        Err(Error::Inconsistent("the walk met no curve over F_p"))
    }
}

struct Tree<'a, F: PrimeField> {
    setting: &'a Setting<F>,
    two: Arc<ModularPolynomial<F>>,
    /// The degrees of the steps in each subtree.
    bottom: Vec<u64>,
    probes: Vec<(u64, Arc<ModularPolynomial<F>>)>,
}

impl<F: PrimeField> Tree<'_, F> {
    /// The ℓ-neighbours of the end of the path, without the step back.
    fn children(&self, path: &[(u64, Invariant<F>)], ell: u64) -> Result<Vec<Invariant<F>>, Error> {
        let (ring, (last_degree, j)) = (self.setting.square.polynomials(), &path[path.len() - 1]);
        let mut neighbours: Poly<Fp2<F>> = if ell == 2 {
            self.two.at_fp2(&self.setting.square, j)
        } else {
            self.setting.neighbours_fp2(ell, j)?
        };
        if *last_degree == ell {
            neighbours = ring.quotient(&neighbours, &ring.linear(&path[path.len() - 2].1));
        }
        Ok(ring.split_roots(&neighbours))
    }

    /// Searches below the path with the steps `bottom[first..]`. On success the path ends in F_p.
    fn search(&self, path: &mut Vec<(u64, Invariant<F>)>, first: usize) -> Result<bool, Error> {
        if self.arrives(path)? {
            return Ok(true);
        }
        for next in
            (first..self.bottom.len()).filter(|&k| k == first || self.bottom[k] != self.bottom[k - 1]).rev()
        {
            for j in self.children(path, self.bottom[next])? {
                path.push((self.bottom[next], j));
                if self.search(path, next + 1)? {
                    return Ok(true);
                }
                path.pop();
            }
        }
        Ok(false)
    }

    /// Whether the path ends in F_p, or one more step does. A root of Φ_ℓ(j, Y) in F_p is a common root of its real
    /// and imaginary parts, so a gcd finds it (Corte-Real Santos, Costello and Shi, *SuperSolver*).
    fn arrives(&self, path: &mut Vec<(u64, Invariant<F>)>) -> Result<bool, Error> {
        let (square, ring, j) =
            (&self.setting.square, self.setting.field.polynomials(), path[path.len() - 1].1);
        if square.restrict(&j).is_some() {
            return Ok(true);
        }
        for (ell, phi) in &self.probes {
            let neighbours = phi.at_fp2(square, &j);
            let [real, imaginary] = [0, 1].map(|k| neighbours.iter().map(|c| c[k]).collect::<Vec<_>>());
            let common = ring.gcd(&real, &imaginary);
            if let Some(root) =
                if common.len() > 1 { ring.distinct_roots(&common)?.first().copied() } else { None }
            {
                path.push((*ell, square.embed(&root)));
                return Ok(true);
            }
        }
        Ok(false)
    }
}
