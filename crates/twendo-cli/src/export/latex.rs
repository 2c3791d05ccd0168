//! LaTeX fragments. They need `amsmath` and `amssymb`.

use crate::failure::Outcome;
use crate::render::{self, joined};
use num_traits::Signed;
use quat_order::Quaternion;
use std::io::Write;
use twendo_core::{EndomorphismRing, Finding, Presentation, TwistingMap};

/// Plain syntax such as `3*x^12` as mathematics.
fn math(plain: &str) -> String {
    let braced = |part: &str| {
        let (exponent, rest) = part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
        format!("^{{{exponent}}}{rest}")
    };
    let mut parts = plain.split('^');
    (parts.next().unwrap_or_default().to_string() + &parts.map(braced).collect::<String>()).replace('*', "")
}

fn quaternion(x: &Quaternion) -> String {
    let coefficient = |c: quat_order::BigRational| match (c.is_integer(), c.is_negative()) {
        (true, _) => c.to_string(),
        (false, is_negative) => {
            format!("{}\\tfrac{{{}}}{{{}}}", if is_negative { "-" } else { "" }, c.numer().abs(), c.denom())
        }
    };
    math(&render::sum(
        x.coordinates()
            .map(coefficient)
            .into_iter()
            .zip(["", "\\mathbf{i}", "\\mathbf{j}", "\\mathbf{ij}"].map(String::from)),
    ))
}

pub(crate) fn finding(finding: &Finding, out: &mut dyn Write) -> Outcome {
    let Finding { p, degree, .. } = finding;
    if finding.curves.is_empty() {
        return Ok(writeln!(
            out,
            "No supersingular curve over $\\mathbb{{F}}_{{{p}}}$ has a twisting endomorphism of degree ${degree}$."
        )?);
    }
    writeln!(
        out,
        "\\begin{{tabular}}{{rlll}}\n\\multicolumn{{4}}{{l}}{{Twisting endomorphisms of degree ${degree}$ over $\\mathbb{{F}}_{{{p}}}$}} \\\\"
    )?;
    writeln!(out, "$j$ & model & level & form \\\\ \\hline")?;
    for curve in &finding.curves {
        let model = math(&render::equation(curve.a.to_string(), curve.b.to_string()));
        writeln!(out, "${}$ & ${model}$ & {} & ${}$ \\\\", curve.j, curve.level, curve.form)?;
        if let Some(TwistingMap::Kernel { kernel_polynomial, .. }) = &curve.map {
            writeln!(
                out,
                " & \\multicolumn{{3}}{{l}}{{kernel ${}$}} \\\\",
                math(&render::polynomial(render::strings(kernel_polynomial), "x"))
            )?;
        }
    }
    Ok(writeln!(out, "\\end{{tabular}}")?)
}

pub(crate) fn ring(ring: &EndomorphismRing, out: &mut dyn Write) -> Outcome {
    let (order, model, p) = (ring.order(), ring.model(), ring.p());
    let extension = if model.is_rational() {
        String::new()
    } else {
        format!("(i),\\ i^2 = {}", Presentation::standard(p).i_squared())
    };
    writeln!(
        out,
        "\\begin{{gather*}}\nE\\colon {} \\text{{ over }} \\mathbb{{F}}_{{{p}}}{extension}, \\\\",
        math(&render::equation(model.a.to_string(), model.b.to_string()))
    )?;
    writeln!(
        out,
        "\\operatorname{{End}}(E) \\cong \\left\\langle {} \\right\\rangle, \\\\",
        joined(order.lattice().basis().iter().map(quaternion))
    )?;
    let (algebra, minima) = (order.algebra(), joined(order.gross_minima()?));
    Ok(writeln!(
        out,
        "\\mathbf{{i}}^2 = {},\\quad \\mathbf{{j}}^2 = {},\\quad \\text{{Gross minima }} ({minima}).\n\\end{{gather*}}",
        algebra.i_squared(),
        algebra.j_squared()
    )?)
}
