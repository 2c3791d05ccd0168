//! Connected components, and how twisting acts on them.

use super::{Graph, NONE};
use crate::Level;
use serde::{Deserialize, Serialize};

/// The shape that some connected components share.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Component {
    /// How many components have this shape.
    pub count: usize,
    /// The vertices in each.
    pub vertices: usize,
    /// The level over F_p, unless it has vertices on both.
    pub level: Option<Level>,
    /// Over F_p and for one degree, the length of its cycle of horizontal isogenies, if it has one.
    pub cycle_length: Option<usize>,
    /// Whether it holds the twists of its own vertices, so that it folds in two when twists are identified.
    pub folds: bool,
}

impl Graph {
    /// The components under the edges of one degree, or of all.
    pub fn components(&self, degree: Option<u64>) -> Vec<Component> {
        let layers: Vec<_> =
            self.layers.iter().filter(|layer| degree.is_none_or(|degree| layer.degree == degree)).collect();
        let targets = |vertex: u32| {
            let places = layers
                .iter()
                .flat_map(move |layer| &layer.targets[vertex as usize * layer.stride..][..layer.stride]);
            places.copied().filter(|&target| target != NONE)
        };
        let level_of = |vertex: u32| self.rational.get(vertex as usize).map(|vertex| vertex.level);
        let (mut seen, mut shapes) = (vec![false; self.vertex_count()], Vec::<Component>::new());
        for start in 0..self.vertex_count() as u32 {
            if std::mem::replace(&mut seen[start as usize], true) {
                continue;
            }
            // Every edge has a dual, so following edges forward is enough.
            let (mut members, mut visited) = (vec![start], 0);
            while let Some(&vertex) = members.get(visited) {
                members.extend(
                    targets(vertex).filter(|&target| !std::mem::replace(&mut seen[target as usize], true)),
                );
                visited += 1;
            }
            let is_horizontal =
                |&vertex: &u32| targets(vertex).any(|target| level_of(target) == level_of(vertex));
            let cycle = (layers.len() == 1 && !self.rational.is_empty())
                .then(|| members.iter().copied().filter(is_horizontal).count());
            let shape = Component {
                count: 1,
                vertices: members.len(),
                level: level_of(start)
                    .filter(|&level| members.iter().all(|&vertex| level_of(vertex) == Some(level))),
                cycle_length: cycle.filter(|&length| length > 0),
                folds: self
                    .rational
                    .get(start as usize)
                    .is_some_and(|vertex| members.contains(&(vertex.twist as u32))),
            };
            match shapes.iter_mut().find(|known| Component { count: 1, ..(*known).clone() } == shape) {
                Some(known) => known.count += 1,
                None => shapes.push(shape),
            }
        }
        shapes
    }
}
