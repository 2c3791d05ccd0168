use crate::{number, prime, reference};
use ff_small::integer::{jacobi, primes};
use std::collections::BTreeSet;
use twendo_core::{FieldKind, Graph, Level, Options};

fn graph(p: u64, kind: FieldKind, degrees: &[u64]) -> Graph {
    Graph::new(&prime(p), kind, degrees, &Options::default()).unwrap()
}

/// Dirichlet's formula for a fundamental discriminant −p or −4p.
fn class_number(p: u64) -> usize {
    let sum = |count: u64| (1..count).map(|k| jacobi(k, p)).sum::<i32>() as usize;
    if p % 4 == 1 { 2 * sum(p / 4 + 1) } else { sum(p / 2 + 1) / if p % 8 == 3 { 3 } else { 1 } }
}

#[test]
fn vertex_counts_follow_the_class_number_and_mass_formulas() {
    for p in primes().skip(2).take_while(|&p| p < 700).chain([100_003, 100_019, 100_049]) {
        assert_eq!(
            graph(p, FieldKind::Fp, &[2]).vertex_count(),
            class_number(p) * [0, 1, 0, 4, 0, 1, 0, 2][p as usize % 8],
            "{p}"
        );
        let twelfths = |j: twendo_core::Element| {
            if j == 0u8.into() {
                4
            } else if j == (1728 % p).into() {
                6
            } else {
                12
            }
        };
        assert_eq!(graph(p, FieldKind::Fp2, &[2]).invariants().map(twelfths).sum::<u64>(), p - 1);
    }
}

#[test]
fn adjacency_matrices_of_different_degrees_commute() {
    for (p, kind) in
        [13, 47, 101, 419, 433, 439].into_iter().flat_map(|p| [(p, FieldKind::Fp), (p, FieldKind::Fp2)])
    {
        let graph = graph(p, kind, &[2, 3, 5, 7, 11]);
        let paths = |first: u64, second: u64| {
            let of = |degree| graph.edges().filter(|edge| edge.degree == degree).collect::<Vec<_>>();
            let (first, second) = (of(first), of(second));
            let mut ends: Vec<_> = first
                .iter()
                .flat_map(|x| second.iter().filter(|y| y.from == x.to).map(|y| (x.from, y.to)))
                .collect();
            ends.sort_unstable();
            ends
        };
        for (first, second) in [(2, 3), (2, 5), (3, 7), (5, 11), (2, 11)] {
            assert_eq!(paths(first, second), paths(second, first), "{p} {kind:?}");
        }
    }
}

#[test]
fn the_eleven_cycles_are_those_of_the_papers_figure() {
    let graph = graph(439, FieldKind::Fp, &[2, 5, 11]);
    let labels: Vec<String> = graph.invariants().map(|j| j.to_string()).collect();
    assert_eq!(labels[..15].join(" "), "411 98 390 224 345 81 247 126 126 247 81 345 224 390 98");
    assert_eq!(labels[15..].join(" "), "411 435 375 288 137 271 311 157 157 311 271 137 288 375 435");
    assert!(
        graph
            .edges()
            .filter(|edge| edge.degree == 11)
            .all(|edge| [1, 14].contains(&edge.from.abs_diff(edge.to)))
    );
    let shapes: Vec<_> = graph
        .components(Some(5))
        .into_iter()
        .filter(|c| c.level == Some(Level::Floor))
        .map(|c| (c.count, c.cycle_length, c.folds))
        .collect();
    assert_eq!(shapes, [(1, Some(5), true), (2, Some(5), false)]);
}

#[test]
fn twisting_edges_are_at_the_brute_force_curves() {
    for row in reference("twisting-small") {
        let [p, ell] = ["p", "degree"].map(|key| u64::try_from(number(&row[key])).unwrap());
        if [2, 3, 7].contains(&ell) && p != ell {
            for graph in [FieldKind::Fp, FieldKind::Fp2].map(|kind| graph(p, kind, &[ell])) {
                let invariants: Vec<_> = graph.invariants().collect();
                let found: BTreeSet<_> = graph
                    .edges()
                    .filter(|edge| edge.twisting)
                    .map(|edge| invariants[edge.from].real.clone())
                    .collect();
                assert_eq!(found, row["j"].as_array().unwrap().iter().map(number).collect(), "{row}");
            }
        }
    }
}
