//! Drawing a laid-out graph.

use super::layout::{FONT, GLYPH, Place, layout};
use super::{check_size, title};
use crate::failure::Outcome;
use crate::input::notation::Notation;
use std::collections::BTreeMap;
use twendo_core::{FieldKind, Graph, Level};

/// Okabe and Ito's palette, which colour-blind readers can tell apart. Its yellow is kept for the highlight.
const COLOURS: [&str; 7] = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#56B4E9", "#E69F00"];
const DASHES: [&str; 5] = ["2 4", "none", "9 4", "10 3 2 3", "5 5"];
const HIGHLIGHT: &str = "stroke=\"#F0E442\" stroke-width=\"10\" stroke-linecap=\"round\"";

pub(crate) fn colour(layer: usize) -> &'static str {
    COLOURS[layer % COLOURS.len()]
}

fn style(layer: usize, layers: usize) -> String {
    format!(
        "stroke=\"{}\" stroke-width=\"1.7\" stroke-dasharray=\"{}\"",
        colour(layer),
        if layers == 1 { "none" } else { DASHES[layer % DASHES.len()] }
    )
}

/// The path of edge number `rank` among the `count` that join two vertices.
fn path(from: &Place, to: &Place, rank: usize, count: usize, changes_level: bool) -> String {
    let ([x0, y0], [x1, y1]) = (from.at, to.at);
    if from.at == to.at {
        let (size, [dx, dy]) = (34.0 + 14.0 * rank as f64, from.outward);
        let control = |side: f64| {
            format!("{:.1},{:.1}", x0 - size * (dx + 0.7 * side * dy), y0 - size * (dy - 0.7 * side * dx))
        };
        return format!("M{x0:.1},{y0:.1} C{} {} {x0:.1},{y0:.1}", control(1.0), control(-1.0));
    }
    let length = (x1 - x0).hypot(y1 - y0);
    // Twists stand above each other, so edges between levels bow apart to miss them.
    let bow = if changes_level {
        0.12 * length
            * if from.outward[1] < -1e-6 { -1.0 } else { 1.0 }
            * if x0 + x1 > 1.0 { -1.0 } else { 1.0 }
    } else {
        0.0
    };
    let offset = (bow + 22.0 * (rank as f64 - (count - 1) as f64 / 2.0)) / length;
    // Chords sag inwards, away from the rim; but not those between neighbours or between mirror images.
    let is_straight = changes_level
        || [1, from.seat[1] - 1].contains(&from.seat[0].abs_diff(to.seat[0]))
        || (x1 - x0).abs() < 0.5;
    let sag = |m: usize| if is_straight { 0.0 } else { 0.17 * length * (from.outward[m] + to.outward[m]) };
    let control =
        [(x0 + x1) / 2.0 - offset * (y1 - y0) - sag(0), (y0 + y1) / 2.0 + offset * (x1 - x0) - sag(1)];
    format!("M{x0:.1},{y0:.1} Q{:.1},{:.1} {x1:.1},{y1:.1}", control[0], control[1])
}

/// The highlights, and the edges. An isogeny and its dual share a line, but loops have one each.
fn edges(graph: &Graph, places: &[Place]) -> [String; 2] {
    let degrees = graph.degrees();
    // For each pair of vertices and each degree: the edges each way, and the twisting ones among them.
    let mut bundles: BTreeMap<[usize; 2], BTreeMap<usize, [usize; 3]>> = BTreeMap::new();
    for edge in graph.edges() {
        let layer = degrees.partition_point(|&other| other < edge.degree);
        let counts = bundles
            .entry([edge.from.min(edge.to), edge.from.max(edge.to)])
            .or_default()
            .entry(layer)
            .or_default();
        counts[usize::from(edge.from > edge.to)] += 1;
        counts[2] += usize::from(edge.twisting && edge.from <= edge.to);
    }
    let (mut highlights, mut lines) =
        (vec![String::new(); degrees.len()], vec![String::new(); degrees.len()]);
    let level = |k: usize| graph.rational_vertices().get(k).map(|vertex| vertex.level);
    for ([from, to], bundle) in bundles {
        let strands: Vec<(usize, bool)> = bundle
            .iter()
            .flat_map(|(&layer, &[there, back, twisting])| {
                (0..there.max(back)).map(move |k| (layer, k < twisting))
            })
            .collect();
        for (rank, &(layer, is_twisting)) in strands.iter().enumerate() {
            let line = format!(
                "<path d=\"{}\"/>\n",
                path(&places[from], &places[to], rank, strands.len(), level(from) != level(to))
            );
            lines[layer] += &line;
            highlights[layer] += if is_twisting { &line } else { "" };
        }
    }
    let group = |layer: usize, style: &str, paths: &String| {
        format!("<g class=\"degree-{}\" fill=\"none\" {style}>\n{paths}</g>\n", degrees[layer])
    };
    [
        highlights.iter().enumerate().map(|(layer, paths)| group(layer, HIGHLIGHT, paths)).collect(),
        lines
            .iter()
            .enumerate()
            .map(|(layer, paths)| group(layer, &style(layer, degrees.len()), paths))
            .collect(),
    ]
}

fn marker([x, y]: [f64; 2], is_filled: bool) -> String {
    format!(
        "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"5\" fill=\"{}\" stroke=\"#222\" stroke-width=\"1.6\"/>",
        if is_filled { "#222" } else { "#fff" }
    )
}

/// The legend from the left margin, and its height.
fn legend(graph: &Graph, left: f64) -> (String, f64) {
    let (degrees, line) = (graph.degrees(), |style: &str| format!("<path d=\"M0,0 h34\" {style}/>"));
    let mut entries: Vec<(String, String)> = degrees
        .iter()
        .enumerate()
        .map(|(layer, degree)| (line(&style(layer, degrees.len())), format!("degree {degree}")))
        .collect();
    entries.push((line(HIGHLIGHT), "twisting endomorphism".into()));
    let names =
        if graph.kind() == FieldKind::Fp { ["surface", "floor"] } else { ["j in F_p", "j outside F_p"] };
    let kinds = if graph.kind() == FieldKind::Fp
        && graph.rational_vertices().iter().all(|vertex| vertex.level == Level::Surface)
    {
        1
    } else {
        2
    };
    entries.extend(
        names
            .into_iter()
            .zip([true, false])
            .take(kinds)
            .map(|(name, is_filled)| (marker([29.0, 0.0], is_filled), name.into())),
    );
    let (mut text, mut x, mut y) = (String::new(), left, 0.0);
    for (sample, name) in entries {
        let width = 68.0 + name.chars().count() as f64 * GLYPH * 0.9;
        if x + width > -left {
            (x, y) = (left, y + 24.0);
        }
        text += &format!(
            "<g transform=\"translate({x:.1},{y})\">{sample}<text x=\"44\" y=\"4.5\">{name}</text></g>\n"
        );
        x += width;
    }
    (text, y + 24.0)
}

pub(crate) fn svg(graph: &Graph, notation: &Notation) -> Outcome<String> {
    check_size(graph.vertex_count(), graph.edges().count())?;
    let labels: Vec<String> = graph.invariants().map(|j| notation.text(&j)).collect();
    let (layout, title) = (layout(graph, &labels), title(graph));
    let subtitle = if graph.kind() == FieldKind::Fp {
        "Labels are j-invariants; twists mirror each other.".into()
    } else {
        format!("Labels are j-invariants; conjugates mirror each other. {}.", notation.legend())
    };
    let half = layout
        .half_width
        .max(title.chars().count() as f64 * 4.9 + 20.0)
        .max(subtitle.chars().count() as f64 * 3.8 + 20.0)
        .ceil();
    let (left, [highlights, lines]) = (20.0 - half, edges(graph, &layout.places));
    let (legend, legend_height) = legend(graph, left);
    let (width, height) = (2.0 * half, (layout.height + legend_height + 84.0).ceil());
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"-{half} -66 {width} {height}\" \
         font-family=\"sans-serif\" font-size=\"{FONT}\" role=\"img\">\n<title>{title}</title>\n\
         <rect x=\"-{half}\" y=\"-66\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
         <text x=\"{left}\" y=\"-38\" font-size=\"16\">{title}</text>\n<text x=\"{left}\" y=\"-17\" fill=\"#555\">{subtitle}</text>\n{highlights}{lines}"
    );
    for (level, top) in &layout.levels {
        text += &format!(
            "<text x=\"{left}\" y=\"{:.1}\" font-style=\"italic\" fill=\"#555\">{level}</text>\n",
            top + 14.0
        );
    }
    for (k, (Place { at, label: [x, y], turn, .. }, j)) in
        layout.places.iter().zip(graph.invariants()).enumerate()
    {
        let is_filled =
            graph.rational_vertices().get(k).map_or(j.is_rational(), |vertex| vertex.level == Level::Surface);
        let width = labels[k].chars().count() as f64 * GLYPH;
        text += &format!(
            "<g class=\"vertex\" data-vertex=\"{k}\">{}<g transform=\"translate({x:.1},{y:.1}) rotate({turn:.1})\"><rect x=\"{:.1}\" y=\"-7\" \
             width=\"{width:.1}\" height=\"14\" rx=\"4\" fill=\"#fff\" opacity=\"0.85\"/><text y=\"4.5\" text-anchor=\"middle\">{}</text></g></g>\n",
            marker(*at, is_filled),
            -width / 2.0,
            labels[k]
        );
    }
    Ok(text + &format!("<g transform=\"translate(0,{:.1})\">\n{legend}</g>\n</svg>\n", layout.height + 14.0))
}
