//! Graphs as data. Each format is streamed, so its size does not count against memory.

use crate::failure::Outcome;
use crate::input::notation::Notation;
use crate::picture::{colour, title};
use crate::render::strings;
use serde_json::{Value, json};
use std::io::Write;
use twendo_core::{Edge, FieldKind, Graph};

/// The attributes of each vertex, as text.
fn attributes<'a>(
    graph: &'a Graph,
    notation: &'a Notation,
) -> impl Iterator<Item = Vec<(&'static str, String)>> + 'a {
    graph.invariants().enumerate().map(|(k, j)| {
        let mut pairs = vec![("j", notation.text(&j))];
        if let Some(vertex) = graph.rational_vertices().get(k) {
            let [a, b] = vertex.model.map(|c| c.to_string());
            pairs.extend([
                ("a", a),
                ("b", b),
                ("level", vertex.level.to_string()),
                ("form", vertex.form.to_string()),
                ("twist", vertex.twist.to_string()),
            ]);
        }
        pairs
    })
}

pub(crate) fn json(graph: &Graph, notation: &Notation, out: &mut dyn Write) -> Outcome {
    let summary =
        |degree: u64| json!({"degree": degree.to_string(), "components": graph.components(Some(degree))});
    let summaries: Vec<Value> = graph.degrees().into_iter().map(summary).collect();
    let mut head = json!({"p": graph.p(), "field": graph.kind(), "degrees": strings(graph.degrees()), "summary": summaries, "components": graph.components(None)});
    if graph.kind() == FieldKind::Fp2 {
        notation.describe(&mut head);
    }
    let head = head.to_string();
    write!(out, "{},\"vertices\":[", &head[..head.len() - 1])?;
    for (k, j) in graph.invariants().enumerate() {
        write!(out, "{}\n{{\"j\":{}", if k == 0 { "" } else { "," }, notation.json(&j))?;
        if let Some(vertex) = graph.rational_vertices().get(k) {
            let [a, b] = vertex.model;
            write!(
                out,
                ",\"a\":\"{a}\",\"b\":\"{b}\",\"level\":\"{}\",\"form\":{},\"twist\":{}",
                vertex.level,
                json!(vertex.form),
                vertex.twist
            )?;
        }
        write!(out, "}}")?;
    }
    write!(out, "],\"edges\":[")?;
    for (k, Edge { from, to, degree, twisting, .. }) in graph.edges().enumerate() {
        write!(
            out,
            "{}\n{{\"from\":{from},\"to\":{to},\"degree\":\"{degree}\",\"twisting\":{twisting}}}",
            if k == 0 { "" } else { "," }
        )?;
    }
    Ok(writeln!(out, "]}}")?)
}

fn caption(graph: &Graph, notation: &Notation) -> String {
    if graph.kind() == FieldKind::Fp {
        title(graph)
    } else {
        format!("{}; {}", title(graph), notation.legend())
    }
}

pub(crate) fn dot(graph: &Graph, notation: &Notation, out: &mut dyn Write) -> Outcome {
    writeln!(out, "digraph isogenies {{\n  label=\"{}\";", caption(graph, notation))?;
    for (k, pairs) in attributes(graph, notation).enumerate() {
        let list: String = pairs.iter().map(|(key, value)| format!(", {key}=\"{value}\"")).collect();
        writeln!(out, "  {k} [label=\"{}\"{list}];", pairs[0].1)?;
    }
    let degrees = graph.degrees();
    for Edge { from, to, degree, twisting, .. } in graph.edges() {
        let (colour, width) =
            (colour(degrees.partition_point(|&other| other < degree)), if twisting { 3 } else { 1 });
        writeln!(
            out,
            "  {from} -> {to} [degree={degree}, twisting={twisting}, color=\"{colour}\", penwidth={width}];"
        )?;
    }
    Ok(writeln!(out, "}}")?)
}

pub(crate) fn graphml(graph: &Graph, notation: &Notation, out: &mut dyn Write) -> Outcome {
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
    )?;
    let of_vertices = attributes(graph, notation)
        .next()
        .unwrap_or_default()
        .into_iter()
        .map(|(key, _)| (key, "node", if key == "twist" { "long" } else { "string" }));
    for (key, owner, kind) in of_vertices.chain([
        ("degree", "edge", "long"),
        ("twisting", "edge", "boolean"),
        ("name", "graph", "string"),
    ]) {
        writeln!(out, "<key id=\"{key}\" for=\"{owner}\" attr.name=\"{key}\" attr.type=\"{kind}\"/>")?;
    }
    writeln!(
        out,
        "<graph edgedefault=\"directed\">\n<data key=\"name\">{}</data>",
        caption(graph, notation)
    )?;
    for (k, pairs) in attributes(graph, notation).enumerate() {
        let list: String =
            pairs.iter().map(|(key, value)| format!("<data key=\"{key}\">{value}</data>")).collect();
        writeln!(out, "<node id=\"{k}\">{list}</node>")?;
    }
    for Edge { from, to, degree, twisting, .. } in graph.edges() {
        writeln!(
            out,
            "<edge source=\"{from}\" target=\"{to}\"><data key=\"degree\">{degree}</data><data key=\"twisting\">{twisting}</data></edge>"
        )?;
    }
    Ok(writeln!(out, "</graph>\n</graphml>")?)
}
