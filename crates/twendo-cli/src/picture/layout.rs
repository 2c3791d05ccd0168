//! Where the vertices and their labels go: on one ellipse for each level, mirrored in its long axis.

use std::f64::consts::{PI, TAU};
use twendo_core::{Element, FieldKind, Graph, Level};

pub(super) const FONT: f64 = 13.0;
/// An upper bound on the width of a character.
pub(super) const GLYPH: f64 = 0.66 * FONT;
/// Past this many vertices on an ellipse, it becomes a circle and its labels point outwards.
const MAX_UPRIGHT: usize = 48;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) at: [f64; 2],
    /// The unit vector away from the ellipse.
    pub(super) outward: [f64; 2],
    /// Its number on the ellipse, and how many that has.
    pub(super) seat: [usize; 2],
    /// The centre of the label, and its rotation in degrees.
    pub(super) label: [f64; 2],
    pub(super) turn: f64,
}

pub(super) struct Layout {
    pub(super) places: Vec<Place>,
    /// The name of each level, and the height at which it starts.
    pub(super) levels: Vec<(Level, f64)>,
    pub(super) half_width: f64,
    pub(super) height: f64,
}

/// The vertices of each ellipse in order, and how many places the first stands before the left end.
fn rings(graph: &Graph) -> Vec<(Vec<usize>, f64)> {
    let vertices = graph.rational_vertices();
    if graph.kind() == FieldKind::Fp {
        let members =
            |level: Level| (0..vertices.len()).filter(|&k| vertices[k].level == level).collect::<Vec<_>>();
        let rings = [Level::Surface, Level::Floor].map(members).into_iter().filter(|ring| !ring.is_empty());
        return rings
            .map(|ring| (ring.clone(), if vertices[ring[0]].twist == ring[0] { 0.0 } else { -0.5 }))
            .collect();
    }
    // Over F_p², the rational vertices sit at the left end, and conjugates mirror each other. A depth-first order keeps many edges short.
    let invariants: Vec<Element> = graph.invariants().collect();
    let conjugate = |k: usize| {
        invariants
            .binary_search(&Element {
                imaginary: graph.p().value() - &invariants[k].imaginary,
                ..invariants[k].clone()
            })
            .unwrap_or(k)
    };
    let (mut seen, mut stack, mut spine, mut upper) = (
        vec![false; invariants.len()],
        (0..invariants.len()).rev().collect::<Vec<_>>(),
        Vec::new(),
        Vec::new(),
    );
    let edges: Vec<_> = graph.edges().filter(|edge| edge.degree == graph.degrees()[0]).collect();
    while let Some(k) = stack.pop() {
        if !seen[k] {
            (seen[k], seen[conjugate(k)]) = (true, true);
            if conjugate(k) == k {
                spine.push(k)
            } else {
                upper.push(k)
            }
            stack.extend(edges.iter().filter(|edge| edge.from == k).map(|edge| edge.to));
        }
    }
    let lead = (spine.len() as f64 - 1.0) / 2.0;
    vec![(
        spine
            .into_iter()
            .chain(upper.iter().copied())
            .chain(upper.iter().rev().map(|&k| conjugate(k)))
            .collect(),
        lead,
    )]
}

/// The angle that cuts off this share of an ellipse with the given ratio of its axes, and its whole length.
fn angle_at(share: f64, flatness: f64) -> (f64, f64) {
    const STEPS: usize = 3600;
    let speed = |k: usize| (((k as f64 + 0.5) * TAU / STEPS as f64).sin_cos(), TAU / STEPS as f64);
    let pieces: Vec<f64> =
        (0..STEPS).map(speed).map(|((sin, cos), step)| sin.hypot(flatness * cos) * step).collect();
    let length: f64 = pieces.iter().sum();
    let (mut rest, mut k) = (share.rem_euclid(1.0) * length, 0);
    while k + 1 < STEPS && rest > pieces[k] {
        (rest, k) = (rest - pieces[k], k + 1);
    }
    ((k as f64 + rest / pieces[k]) * TAU / STEPS as f64, length)
}

pub(super) fn layout(graph: &Graph, labels: &[String]) -> Layout {
    let width = |k: usize| labels[k].chars().count() as f64 * GLYPH;
    let widest = (0..labels.len()).map(width).fold(0.0, f64::max);
    let mut layout = Layout {
        places: vec![Place::default(); labels.len()],
        levels: Vec::new(),
        half_width: 0.0,
        height: 0.0,
    };
    let rings = rings(graph);
    for (ring, lead) in &rings {
        let is_upright = ring.len() <= MAX_UPRIGHT;
        let flatness = if is_upright && rings.len() > 1 {
            0.55
        } else if is_upright {
            0.8
        } else {
            1.0
        };
        // Neighbours are further apart than the diagonal of a label, or than its height when labels point outwards.
        let spacing = if is_upright { widest.hypot(FONT) + 14.0 } else { FONT + 4.0 };
        let least = if ring.len() == 1 {
            0.0
        } else if ring.len() < 8 {
            170.0
        } else {
            330.0
        };
        let radius = (spacing * ring.len() as f64 / angle_at(0.0, flatness).1).max(least);
        let margin = if is_upright { FONT + 34.0 } else { widest + 30.0 };
        let centre = layout.height + margin + flatness * radius;
        for (position, &k) in ring.iter().enumerate() {
            let (sin, cos) = angle_at((position as f64 - lead) / ring.len() as f64, flatness).0.sin_cos();
            let (at, scale) =
                ([-radius * cos, centre - flatness * radius * sin], (flatness * cos).hypot(sin));
            let outward = [-flatness * cos / scale, -sin / scale];
            let reach =
                [width(k) / 2.0 + 11.0, if is_upright { FONT / 2.0 + 10.0 } else { width(k) / 2.0 + 11.0 }];
            let turn = if is_upright { 0.0 } else { (outward[1] / outward[0]).atan() * 180.0 / PI };
            layout.places[k] = Place {
                at,
                outward,
                seat: [position, ring.len()],
                label: [0, 1].map(|m| at[m] + outward[m] * reach[m]),
                turn,
            };
        }
        layout
            .levels
            .extend(graph.rational_vertices().get(ring[0]).map(|vertex| (vertex.level, layout.height)));
        layout.half_width = layout.half_width.max(radius + widest + 60.0);
        layout.height = centre + flatness * radius + margin;
    }
    layout
}
