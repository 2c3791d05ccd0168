//! Graphs as pictures.

mod layout;
mod svg;

use crate::failure::{Failure, Outcome};
use crate::input::notation::Notation;
use crate::render::{self, joined};
use serde_json::{Value, json};
pub(crate) use svg::{colour, svg};
use twendo_core::{FieldKind, Graph, Model};

const MAX_VERTICES: usize = 600;
const MAX_EDGES: usize = 12_000;

pub(crate) fn check_size(vertices: usize, edges: usize) -> Outcome {
    let (count, what, limit) = if vertices > MAX_VERTICES {
        (vertices, "vertices", MAX_VERTICES)
    } else {
        (edges, "edges", MAX_EDGES)
    };
    if count <= limit {
        return Ok(());
    }
    Err(Failure::limit(format!(
        "the graph has {count} {what}, and a picture takes {limit}; --json, --format dot and --format graphml give it as data"
    )))
}

pub(crate) fn title(graph: &Graph) -> String {
    let field = if graph.kind() == FieldKind::Fp { "F_p" } else { "F_p²" };
    format!("Supersingular isogenies of degree {} over {field}, p = {}", joined(graph.degrees()), graph.p())
}

/// One page with the picture, and the facts about each vertex as rows of a name and a value.
pub(crate) fn html(graph: &Graph, notation: &Notation) -> Outcome<String> {
    let picture = svg(graph, notation)?;
    let rational = if graph.kind() == FieldKind::Fp {
        graph.clone()
    } else {
        Graph::new(graph.p(), FieldKind::Fp, &[2], &Default::default())?
    };
    let facts = |(k, j): (usize, twendo_core::Element)| {
        let own = graph.rational_vertices().get(k);
        let model = own.map_or_else(
            || Model::from_j(graph.p(), &j),
            |vertex| Model { a: vertex.model[0].into(), b: vertex.model[1].into() },
        );
        let mut rows = vec![
            ["j".into(), notation.text(&j)],
            ["Model".into(), render::equation(notation.text(&model.a), notation.text(&model.b))],
        ];
        let same = rational
            .rational_vertices()
            .iter()
            .enumerate()
            .filter(|(m, vertex)| rational.invariant(*m) == Some(j.clone()) && vertex.twist >= *m);
        for vertex in own.map_or_else(|| same.map(|pair| pair.1).collect(), |vertex| vec![vertex]) {
            rows.push(["Level".into(), vertex.level.to_string()]);
            rows.push(["Twisting form".into(), vertex.form.to_string()]);
            rows.push(["Twisting degrees".into(), joined(vertex.form.values().take(10)) + ", …"]);
        }
        if !j.is_rational() {
            rows.push(["Twisting form".into(), "none, as j lies outside F_p".into()]);
        }
        json!(rows)
    };
    let data = json!({"degrees": graph.degrees(), "vertices": graph.invariants().enumerate().map(facts).collect::<Value>()});
    Ok(include_str!("page.html")
        .replace("@TITLE@", &title(graph))
        .replace("@DATA@", &data.to_string())
        .replace("@PICTURE@", &picture))
}
