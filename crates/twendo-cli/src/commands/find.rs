//! `find`.

use crate::args::{self, Common, Format};
use crate::failure::Outcome;
use crate::input::{notation::Notation, values};
use crate::render::{self, counted};
use crate::{export, progress::with_bar};
use serde_json::json;
use std::io::Write;
use twendo_core::{Algorithm1, Finding, Method, TwistingMap, Verdict};

pub(super) fn run(args: &args::Find, common: &Common, out: &mut dyn Write) -> Outcome {
    let (p, degree) = (values::prime("-p", &args.p)?, values::positive("-n", &args.degree)?);
    let notation = Notation::new(&p, common.modulus.as_deref())?;
    let method = match args.method {
        args::Method::Auto => Method::Auto,
        args::Method::Modular => Method::Modular,
        args::Method::Cm => Method::Cm,
        args::Method::Action => Method::Action,
    };
    let mut finding = with_bar("find", |mut options| {
        options.maps = args.maps || matches!(args.format, Format::Sage | Format::Gp);
        twendo_core::find(&p, &degree, method, &options)
    })?;
    finding.steps = finding.steps.filter(|_| args.explain);
    match if common.json { Format::Json } else { args.format } {
        Format::Text => text(&finding, &notation, args, out),
        Format::Json => {
            let mut document = json!(finding);
            for (k, curve) in finding.curves.iter().enumerate() {
                if let Some(TwistingMap::Kernel { scale, .. }) = &curve.map {
                    document["curves"][k]["map"]["scale"] = notation.json(scale);
                    notation.describe(&mut document);
                }
            }
            render::json(out, &document)
        }
        Format::Latex => export::latex::finding(&finding, out),
        script => export::script::finding(&finding, script, out),
    }
}

fn text(finding: &Finding, notation: &Notation, args: &args::Find, out: &mut dyn Write) -> Outcome {
    let Finding { p, degree, method, curves, .. } = finding;
    writeln!(out, "p = {p}, degree {degree}, method {method}: {}", counted(curves.len(), "curve", "curves"))?;
    if let Some(reason) = &finding.reason {
        writeln!(out, "Reason: {reason}.")?;
    }
    if curves.iter().any(|curve| matches!(curve.map, Some(TwistingMap::Kernel { .. }))) {
        writeln!(out, "{}", notation.legend())?;
    }
    match &finding.steps {
        Some(steps) => explain(steps, out)?,
        None if args.explain && *method == Method::Cm => writeln!(
            out,
            "\nThe curves are the roots in F_p of H_D for D = -4n/f^2. --method modular shows the paper's steps."
        )?,
        None if args.explain => writeln!(
            out,
            "\nEach form that represents n has square roots in the class group, which lead to its curves. --method modular shows the paper's steps."
        )?,
        None => {}
    }
    for curve in curves {
        writeln!(
            out,
            "\nj = {}\n  model  {}",
            curve.j,
            render::equation(curve.a.to_string(), curve.b.to_string())
        )?;
        writeln!(out, "  level  {}\n  form   {}", curve.level, curve.form)?;
        match &curve.map {
            Some(TwistingMap::Kernel { frobenius_power, kernel_polynomial, codomain, scale }) => {
                let first = if *frobenius_power == 0 {
                    String::new()
                } else {
                    format!("Frobenius to the power {frobenius_power}, then ")
                };
                writeln!(
                    out,
                    "  map    {first}the isogeny with kernel polynomial {}",
                    render::polynomial(render::strings(kernel_polynomial), "x")
                )?;
                writeln!(
                    out,
                    "         onto the twist {},",
                    render::equation(codomain.a.to_string(), codomain.b.to_string())
                )?;
                writeln!(out, "         then (x, y) -> (u^2*x, u^3*y) with u = {}", notation.text(scale))?;
            }
            Some(TwistingMap::Compact { certificate, element }) => {
                writeln!(
                    out,
                    "  map    the element {} of the ring with this certificate, as eval takes them:",
                    render::strings(element).join(",")
                )?;
                writeln!(out, "         {}", json!(certificate))?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn explain(steps: &Algorithm1, out: &mut dyn Write) -> Outcome {
    writeln!(out, "\nAlgorithm 1")?;
    for (order, class) in
        [("O1 = Z[√-p]", &steps.floor_class), ("O2, the maximal order", &steps.surface_class)]
    {
        writeln!(
            out,
            "  In {order}, a prime above ℓ has the class {class}: {}principal.",
            if class.is_principal() { "" } else { "not " }
        )?;
    }
    match [&steps.floor_class, &steps.surface_class].map(|class| class.is_principal()) {
        [true, true] => return Ok(writeln!(out, "  Both are principal, so j = 1728 is the whole answer.")?),
        [false, false] => writeln!(out, "  So j = 1728 is not in the answer, and there is a folded cycle.")?,
        _ => writeln!(out, "  So j = 1728 is in the answer, and there is a folded cycle.")?,
    }
    writeln!(out, "  The roots ρ of Φ_ℓ(X, X) in F_p:")?;
    for root in &steps.roots {
        let verdict = match root.verdict {
            Verdict::EvenMultiplicity => "dropped, as the multiplicity is even",
            Verdict::Is1728 => "dropped, as it is 1728",
            Verdict::OrdinaryZero => "dropped, as p ≡ 1 mod 3",
            Verdict::SplitsCompletely => "dropped, as Φ_ℓ(X, ρ) splits into distinct linear factors",
            Verdict::FactorOfDegreeEll => "dropped, as Φ_ℓ(X, ρ) has an irreducible factor of degree ℓ",
            Verdict::Twisting => "kept",
        };
        writeln!(out, "    {}, multiplicity {}: {verdict}", root.root, root.multiplicity)?;
    }
    Ok(())
}
