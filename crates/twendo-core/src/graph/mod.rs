//! Supersingular isogeny graphs.

mod components;
mod quadratic;
mod rational;

use crate::{Characteristic, Element, Error, Level, Options, setting::Setting};
pub use components::Component;
use ff_small::Fp;
use imag_quad::ReducedForm;
use serde::{Deserialize, Serialize};

/// An unused place among the targets of a vertex.
const NONE: u32 = u32::MAX;

/// F_p or F_p².
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FieldKind {
    /// F_p, where a curve and its twist differ.
    Fp,
    /// F_p², where curves count by their j-invariants.
    Fp2,
}

/// The graph of the supersingular curves and their isogenies of some prime degrees, with one edge for each kernel.
#[derive(Debug, Clone)]
pub struct Graph {
    p: Characteristic,
    invariants: Vec<[u32; 2]>,
    /// Empty over F_p².
    rational: Vec<RationalVertex>,
    layers: Vec<Layer>,
}

#[derive(Debug, Clone)]
struct Layer {
    degree: u64,
    /// Each vertex has this many places in `targets`.
    stride: usize,
    targets: Vec<u32>,
    /// The places of the edges that are twisting endomorphisms, ascending.
    twisting: Vec<usize>,
}

/// An isomorphism class over F_p.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RationalVertex {
    /// a and b of a model y² = x³ + ax + b.
    pub model: [u64; 2],
    /// The level.
    pub level: Level,
    /// The twisting form, with b ≥ 0.
    pub form: ReducedForm,
    /// The vertex of the quadratic twist.
    pub twist: usize,
}

/// An isogeny, up to the automorphisms of its codomain.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Edge {
    /// The domain.
    pub from: usize,
    /// The codomain.
    pub to: usize,
    /// The degree.
    #[serde(with = "ff_small::decimal")]
    pub degree: u64,
    /// Whether it is a twisting endomorphism, once composed with an isomorphism.
    pub twisting: bool,
}

impl Graph {
    /// Builds the graph.
    ///
    /// Over F_p² the vertices ascend by j. Over F_p the surface comes first, and each level is a circle in
    /// class-group order, on which the twists of the first half come back in reverse.
    ///
    /// # Errors
    /// [`Error::BadInput`] unless the degrees are primes other than p; [`Error::TooLarge`] from p = 2^32, and over F_p² past 2^27 edges.
    pub fn new(
        p: &Characteristic,
        kind: FieldKind,
        degrees: &[u64],
        options: &Options,
    ) -> Result<Self, Error> {
        let mut degrees = degrees.to_vec();
        degrees.sort_unstable();
        degrees.dedup();
        if let Some(ell) =
            degrees.iter().find(|&&ell| !ff_small::integer::is_prime_word(ell) || p.residue(ell) == 0)
        {
            return Err(Error::BadInput(format!(
                "each degree must be a prime other than p, and {ell} is not"
            )));
        } else if degrees.is_empty() {
            return Err(Error::BadInput("give at least one degree".into()));
        } else if p.bits() > 32 || degrees.len() > 64 || degrees.iter().any(|ell| ell >> 32 != 0) {
            return Err(Error::TooLarge(
                "a graph takes p below 2^32, and up to 64 degrees below 2^32".into(),
            ));
        }
        let setting = Setting::new(&Fp::<1>::new(p)?, options);
        if kind == FieldKind::Fp {
            rational::build(p, &setting, &degrees)
        } else {
            quadratic::build(p, &setting, &degrees)
        }
    }

    /// The number of vertices, from the class number and mass formulas, without building the graph.
    ///
    /// # Errors
    /// [`Error::TooLarge`] from p = 2^32.
    pub fn count_vertices(p: &Characteristic, kind: FieldKind) -> Result<usize, Error> {
        if p.bits() > 32 {
            return Err(Error::TooLarge("a graph takes p below 2^32".into()));
        } else if kind == FieldKind::Fp2 {
            return Ok((p.residue(0) / 12) as usize
                + usize::from(p.residue(4) == 3)
                + usize::from(p.residue(3) == 2));
        }
        let setting = Setting::new(&Fp::<1>::new(p)?, &Options::default());
        setting.levels().iter().map(|&level| Ok(setting.discriminant(level).reduced_forms()?.len())).sum()
    }

    /// The characteristic.
    pub fn p(&self) -> &Characteristic {
        &self.p
    }

    /// The field.
    pub fn kind(&self) -> FieldKind {
        if self.rational.is_empty() { FieldKind::Fp2 } else { FieldKind::Fp }
    }

    /// The degrees, ascending.
    pub fn degrees(&self) -> Vec<u64> {
        self.layers.iter().map(|layer| layer.degree).collect()
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.invariants.len()
    }

    /// The j-invariants of the vertices, in order.
    pub fn invariants(&self) -> impl ExactSizeIterator<Item = Element> + '_ {
        self.invariants.iter().map(element)
    }

    /// The j-invariant of one vertex.
    pub fn invariant(&self, vertex: usize) -> Option<Element> {
        self.invariants.get(vertex).map(element)
    }

    /// The vertices over F_p, in order; none over F_p².
    pub fn rational_vertices(&self) -> &[RationalVertex] {
        &self.rational
    }

    /// The edges, by degree and then by domain.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.layers.iter().flat_map(|layer| {
            layer.targets.iter().enumerate().filter(|place| *place.1 != NONE).map(|(place, &to)| Edge {
                from: place / layer.stride,
                to: to as usize,
                degree: layer.degree,
                twisting: layer.twisting.binary_search(&place).is_ok(),
            })
        })
    }
}

fn element(&[real, imaginary]: &[u32; 2]) -> Element {
    Element { real: real.into(), imaginary: imaginary.into() }
}
