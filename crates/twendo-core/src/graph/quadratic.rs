//! The graph over F_p². The edges from j are the roots of Φ_ℓ(j, Y), with multiplicity.

use super::{Graph, Layer};
use crate::{Characteristic, Error, Level, Method, Options, setting::Setting};
use classpoly_factor::modular;
use ff_small::{Field, Fp, PrimeField, Residue, Ring};
use num_traits::ToPrimitive;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

type Invariant = [Residue<1>; 2];
const LOST: Error = Error::Inconsistent("a neighbour is not supersingular");
const BATCH: usize = 1 << 14;

pub(super) fn build(p: &Characteristic, setting: &Setting<Fp<1>>, degrees: &[u64]) -> Result<Graph, Error> {
    let (f, ring) = (&setting.field, setting.square.polynomials());
    let count = Graph::count_vertices(p, super::FieldKind::Fp2)? as u64;
    degrees.iter().try_for_each(|&ell| modular::Level::new(ell).map(drop))?;
    let work = |weight: fn(u64) -> u64| count * degrees.iter().map(|&ell| weight(ell)).sum::<u64>();
    if work(|ell| ell + 1) > 1 << 27 || work(|ell| ell * ell) > 1 << 30 {
        return Err(Error::TooLarge(format!(
            "with {count} vertices, this graph is past the limit of 2^27 edges, or of 2^30 for vertices × Σℓ²"
        )));
    }
    let (invariants, index, two) = by_two_isogenies(setting, count as usize)?;
    let mut layers = Vec::new();
    for &degree in degrees.iter().filter(|&&degree| degree > 2) {
        setting.options.report("edges", layers.len() as u64, degrees.len() as u64);
        let (phi, stride) = (setting.modular(degree)?, degree as usize + 1);
        let mut targets = vec![0; stride * invariants.len()];
        targets.par_chunks_mut(stride).zip(&invariants).try_for_each(|(own, j)| {
            let neighbours = phi.at_fp2(&setting.square, j);
            let simple = Some(ring.split_roots(&neighbours)).filter(|roots| roots.len() == stride);
            let roots = simple.map_or_else(
                || {
                    ring.roots(&neighbours)
                        .map(|roots| roots.into_iter().flat_map(|(root, count)| vec![root; count]).collect())
                },
                Ok,
            )?;
            own.iter_mut().zip(roots).try_for_each(|(target, root)| {
                index.get(&key(f, &root)).map(|&found| *target = found).ok_or(LOST)
            })
        })?;
        layers.push(Layer { degree, stride, targets, twisting: Vec::new() });
    }
    drop(index);
    if degrees[0] == 2 {
        layers.insert(0, Layer { degree: 2, stride: 3, targets: two, twisting: Vec::new() });
    }
    let plain = |(k, j): (usize, Invariant)| (j.map(|c| f.lift(&c).to_u32().unwrap_or(0)), k as u32);
    let mut sorted: Vec<([u32; 2], u32)> = invariants.into_par_iter().enumerate().map(plain).collect();
    sorted.par_sort_unstable();
    let mut place = vec![0; sorted.len()];
    sorted.iter().zip(0..).for_each(|(vertex, k)| place[vertex.1 as usize] = k);
    let invariants: Vec<[u32; 2]> = sorted.iter().map(|vertex| vertex.0).collect();
    for layer in &mut layers {
        let mut targets = vec![0; layer.targets.len()];
        targets.par_chunks_mut(layer.stride).zip(&sorted).for_each(|(own, vertex)| {
            own.iter_mut()
                .zip(&layer.targets[vertex.1 as usize * layer.stride..])
                .for_each(|(new, &old)| *new = place[old as usize]);
            own.sort_unstable();
        });
        layer.targets = targets;
        layer.twisting = twisting_loops(p, &invariants, layer)?;
    }
    Ok(Graph { p: p.clone(), invariants, rational: Vec::new(), layers })
}

fn key(f: &Fp<1>, j: &Invariant) -> [u32; 2] {
    j.map(|c| f.fingerprint(&c) as u32)
}

type Vertices = (Vec<Invariant>, FxHashMap<[u32; 2], u32>, Vec<u32>);

/// All vertices, their indices and their 2-isogenies, breadth first. A vertex knows one neighbour, so the other
/// two cost one square root.
fn by_two_isogenies(setting: &Setting<Fp<1>>, count: usize) -> Result<Vertices, Error> {
    let (f, square, phi) = (&setting.field, &setting.square, setting.modular(2)?);
    let start = square.embed(&setting.base(Level::Surface, 1)?.curve.j());
    let first = *square.polynomials().distinct_roots(&phi.at_fp2(square, &start))?.first().ok_or(LOST)?;
    let (mut invariants, mut targets) = (Vec::with_capacity(count), Vec::with_capacity(3 * count));
    let mut index = FxHashMap::with_capacity_and_hasher(count, Default::default());
    let mut visit = |invariants: &mut Vec<Invariant>, targets: &mut Vec<u32>, j: Invariant, parent: u32| {
        *index.entry(key(f, &j)).or_insert_with(|| {
            invariants.push(j);
            targets.extend([parent; 3]);
            invariants.len() as u32 - 1
        })
    };
    visit(&mut invariants, &mut targets, start, 0);
    targets[0] = visit(&mut invariants, &mut targets, first, 0);
    let (half, mut done) = (f.inverse(&f.integer(-2)).ok_or(LOST)?, 0);
    while done < invariants.len() {
        setting.options.report("vertices", done as u64, count as u64);
        let batch = done..invariants.len().min(done + BATCH);
        let others = |k: usize| {
            let (cubic, known) = (phi.at_fp2(square, &invariants[k]), invariants[targets[3 * k] as usize]);
            let linear = square.add(&cubic[2], &known);
            let constant = square.add(&cubic[1], &square.mul(&linear, &known));
            let root = square
                .sqrt(&square.sub(&square.square(&linear), &square.double(&square.double(&constant))))?;
            Some(
                [square.add(&linear, &root), square.sub(&linear, &root)]
                    .map(|twice| square.scale(&twice, &half)),
            )
        };
        let found: Vec<Option<[Invariant; 2]>> =
            batch.clone().into_par_iter().with_min_len(256).map(others).collect();
        for (k, pair) in batch.clone().zip(found) {
            for (m, j) in pair.ok_or(LOST)?.into_iter().enumerate() {
                targets[3 * k + 1 + m] = visit(&mut invariants, &mut targets, j, k as u32);
            }
        }
        done = batch.end;
    }
    if invariants.len() == count {
        Ok((invariants, index, targets))
    } else {
        Err(Error::Inconsistent("the vertices miss Eichler's count"))
    }
}

/// A curve over F_p has one twisting loop for each pair ±α that its form gives.
fn twisting_loops(p: &Characteristic, invariants: &[[u32; 2]], layer: &Layer) -> Result<Vec<usize>, Error> {
    let mut places = Vec::new();
    for curve in crate::find(p, &layer.degree.into(), Method::Auto, &Options::default())?.curves {
        let vertex = invariants.binary_search(&[curve.j.to_u32().unwrap_or(0), 0]).map_err(|_| LOST)?;
        let loops = (vertex * layer.stride..(vertex + 1) * layer.stride)
            .filter(|place| layer.targets[*place] as usize == vertex && !places.contains(place));
        places.extend(
            loops.take(curve.form.representations(&layer.degree.into())?.len() / 2).collect::<Vec<_>>(),
        );
    }
    Ok(places)
}
