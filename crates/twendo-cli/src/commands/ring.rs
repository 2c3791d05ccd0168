//! `endring`, `random`, `degrees`, `verify` and `eval`.

use crate::args::{self, Common, Format};
use crate::failure::{Failure, Outcome};
use crate::files::{AtomicFile, read_certificate};
use crate::input::{notation::Notation, values};
use crate::render::{self, joined, strings};
use crate::{export, progress::with_bar};
use ec_velu::Point;
use num_bigint::BigInt;
use serde_json::{Value, json};
use std::{io::Write, path::Path};
use twendo_core::{Characteristic, EndomorphismRing, Model, Section5};

const MAX_DEGREES: usize = 1_000_000;

pub(super) fn read_curve(args: &args::Curve, common: &Common) -> Outcome<(Characteristic, Notation, Model)> {
    let p = values::prime(
        "-p",
        args.p.as_deref().ok_or_else(|| Failure::bad("give the characteristic with -p P"))?,
    )?;
    let notation = Notation::new(&p, common.modulus.as_deref())?;
    let model = match (&args.j, &args.curve) {
        (Some(j), _) => Model::from_j(&p, &notation.read("--j", j)?),
        (_, Some(curve)) => {
            let [a, b] = values::tuple("--curve", curve, |flag, text| notation.read(flag, text))?;
            Model::new(&p, a, b)?
        }
        _ => return Err(Failure::bad("give the curve with --j J or --curve A,B")),
    };
    Ok((p, notation, model))
}

pub(super) fn compute(args: &args::Curve, p: &Characteristic, model: &Model) -> Outcome<EndomorphismRing> {
    let hint = args.hint_degree.as_deref().map(|hint| values::positive("--hint-degree", hint)).transpose()?;
    Ok(with_bar("endomorphism ring", |mut options| {
        options.unlimited = args.no_limit;
        EndomorphismRing::new(p, model, hint.as_ref(), &options)
    })?)
}

pub(super) fn load(path: &Path) -> Outcome<EndomorphismRing> {
    let certificate = read_certificate(path)?;
    Ok(with_bar("certificate", |_| certificate.verify())?)
}

/// Shows a bad path before the work, without leaving a draft behind if the work is interrupted.
fn check_writable(output: &args::RingOutput) -> Outcome {
    output.certificate.as_deref().map_or(Ok(()), |path| AtomicFile::new(path).map(drop))
}

pub(super) fn endring(args: &args::Endring, common: &Common, out: &mut dyn Write) -> Outcome {
    let (p, notation, model) = read_curve(&args.curve, common)?;
    check_writable(&args.output)?;
    show(&compute(&args.curve, &p, &model)?, None, &notation, &args.output, common, out)
}

pub(super) fn random(args: &args::Random, common: &Common, seed: u64, out: &mut dyn Write) -> Outcome {
    let p = values::prime("-p", &args.p)?;
    let notation = Notation::new(&p, common.modulus.as_deref())?;
    check_writable(&args.output)?;
    let (ring, walks) =
        with_bar("random curve", |options| EndomorphismRing::random(&p, args.field.into(), seed, &options))?;
    show(&ring, Some((seed, walks as u64)), &notation, &args.output, common, out)
}

fn show(
    ring: &EndomorphismRing,
    draw: Option<(u64, u64)>,
    notation: &Notation,
    args: &args::RingOutput,
    common: &Common,
    out: &mut dyn Write,
) -> Outcome {
    let saved = args
        .certificate
        .as_deref()
        .map_or(Ok(()), |path| AtomicFile::new(path)?.finish(&ring.certificate().to_json()));
    let section = if args.explain { ring.section5()? } else { None };
    match if common.json { Format::Json } else { args.format } {
        Format::Json => {
            let mut document = document(ring, notation, section)?;
            if let Some((seed, walks)) = draw {
                (document["seed"], document["log2_walks"]) = (json!(seed.to_string()), json!(walks));
            }
            render::json(out, &document)?;
        }
        Format::Text => {
            text(ring, notation, out)?;
            if let Some((seed, walks)) = draw {
                writeln!(out, "\nDrawn with seed {seed} from about 2^{walks} walks.")?;
            }
            match section {
                Some(section) => explain(&section, ring.p(), out)?,
                None if args.explain => writeln!(
                    out,
                    "\nSection 5 needs a curve over F_p. This ring comes from one, along isogenies over F_p² that its certificate lists."
                )?,
                None => {}
            }
        }
        Format::Latex => export::latex::ring(ring, out)?,
        script => export::script::ring(ring, script, out)?,
    }
    // The answer is printed even when the file could not be written.
    saved
}

fn document(ring: &EndomorphismRing, notation: &Notation, section: Option<Section5>) -> Outcome<Value> {
    let (order, model) = (ring.order(), ring.model());
    let mut document = json!({
        "p": ring.p(),
        "j": notation.json(ring.j()),
        "a": notation.json(&model.a),
        "b": notation.json(&model.b),
        "algebra": order.algebra(),
        "basis": order.lattice().basis(),
        "table": order.multiplication_table().map(|row| row.map(strings)),
        "gross_minima": strings(order.gross_minima()?),
    });
    notation.describe(&mut document);
    if let Some((level, form)) = ring.twisting_form() {
        (document["level"], document["form"]) = (json!(level), json!(form));
    }
    if let Some(Section5 { generators, squares, trace, determinant, paths, .. }) = section {
        let paths = paths.map(|path| {
            path.iter()
                .map(|(degree, j)| json!({"degree": degree.to_string(), "j": j.to_string()}))
                .collect::<Vec<_>>()
        });
        document["steps"] = json!({"generators": generators, "squares": strings(squares), "trace": trace.to_string(), "determinant": determinant.to_string(), "paths": paths});
    }
    Ok(document)
}

/// The heading of a curve.
pub(super) fn heading(ring: &EndomorphismRing, notation: &Notation, out: &mut dyn Write) -> Outcome {
    let model = ring.model();
    writeln!(out, "p = {}, j = {}", ring.p(), notation.text(ring.j()))?;
    writeln!(out, "E: {}", render::equation(notation.text(&model.a), notation.text(&model.b)))?;
    if !model.is_rational() {
        writeln!(out, "{}", notation.legend())?;
    }
    Ok(())
}

fn text(ring: &EndomorphismRing, notation: &Notation, out: &mut dyn Write) -> Outcome {
    let (order, algebra) = (ring.order(), ring.order().algebra());
    heading(ring, notation, out)?;
    if let Some((level, form)) = ring.twisting_form() {
        writeln!(out, "Level {level}, twisting form {form}")?;
    }
    let meaning = if ring.twisting_form().is_some() { ", where i twists and j is Frobenius" } else { "" };
    writeln!(
        out,
        "\nEnd(E) in the quaternion algebra i^2 = {}, j^2 = {}{meaning}:",
        algebra.i_squared(),
        algebra.j_squared()
    )?;
    for (k, element) in order.lattice().basis().iter().enumerate() {
        writeln!(out, "  e{k} = {element}")?;
    }
    writeln!(out, "\nMultiplication table:")?;
    for (k, row) in order.multiplication_table().iter().enumerate().skip(1) {
        for (m, entry) in row.iter().enumerate().skip(1) {
            writeln!(
                out,
                "  e{k}*e{m} = {}",
                render::sum(strings(entry).into_iter().zip(["", "e1", "e2", "e3"].map(String::from)))
            )?;
        }
    }
    Ok(writeln!(out, "\nGross minima: {}", joined(order.gross_minima()?))?)
}

fn explain(section: &Section5, p: &Characteristic, out: &mut dyn Write) -> Outcome {
    writeln!(out, "\nThe twisting endomorphisms have the reduced basis α, β.")?;
    for (k, name) in ["α", "β"].into_iter().enumerate() {
        let steps = section.paths[k].iter().map(|(degree, j)| format!("the {degree}-isogeny to j = {j}"));
        writeln!(out, "  {name} = {}, with {name}² = {}", section.generators[k], section.squares[k])?;
        writeln!(out, "    is {}, and the isomorphism back from the twist.", strings(steps).join(", then "))?;
    }
    writeln!(out, "  tr αβ = {}", section.trace)?;
    let (factor, verdict) = if section.determinant == -p.to_bigint().pow(2) {
        ("", "they span End(E)")
    } else {
        ("16·", "they have index 4 in End(E), and E[2] decides the rest")
    };
    Ok(writeln!(
        out,
        "  The Gram determinant of 1, α, β, αβ is {} = -{factor}{p}², so {verdict}.",
        section.determinant
    )?)
}

pub(super) fn degrees(args: &args::Degrees, common: &Common, out: &mut dyn Write) -> Outcome {
    let (p, notation, model) = read_curve(&args.curve, common)?;
    let bound = args.max.as_deref().map(|max| values::natural("--max", max).map(BigInt::from)).transpose()?;
    if !model.is_rational() {
        return Err(Failure::bad(
            "only a curve over F_p has twisting endomorphisms; otwist takes curves over F_p²",
        ));
    }
    let ring = compute(&args.curve, &p, &model)?;
    let (level, form) =
        ring.twisting_form().ok_or_else(|| Failure::failed("the curve has no twisting form"))?;
    let mut degrees: Vec<BigInt> = form.values().take(20).collect();
    if let Some(bound) = bound {
        // The pairs ±v in the ellipse, or on its long axis when it is thin.
        let estimate = (&bound * 3u8 / (-form.discriminant().value()).sqrt()).max((&bound / form.a()).sqrt());
        if estimate > MAX_DEGREES.into() {
            return Err(Failure::limit("--max: that is past the limit of a million degrees"));
        }
        degrees = form.values().take_while(|degree| *degree <= bound).collect();
    }
    if common.json {
        return render::json(
            out,
            &json!({"p": p, "j": ring.j(), "level": level, "form": form, "degrees": strings(degrees)}),
        );
    }
    heading(&ring, &notation, out)?;
    let list = if degrees.is_empty() { format!("none; the least is {}", form.a()) } else { joined(degrees) };
    Ok(writeln!(
        out,
        "Level {level}, twisting form {form}\nDegrees: {list}{}",
        if args.max.is_none() { ", …" } else { "" }
    )?)
}

pub(super) fn verify(args: &args::Verify, common: &Common, out: &mut dyn Write) -> Outcome {
    let ring = match load(&args.file) {
        Ok(ring) => ring,
        Err(failure) => {
            if common.json && failure.code != 3 {
                // The exit code must tell of the certificate, even if no one reads the output.
                let _ = render::json(out, &json!({"valid": false, "reason": failure.message}));
            }
            return Err(failure);
        }
    };
    let notation = Notation::new(ring.p(), common.modulus.as_deref())?;
    if common.json {
        let mut document = json!({"valid": true, "p": ring.p(), "j": notation.json(ring.j())});
        notation.describe(&mut document);
        return render::json(out, &document);
    }
    heading(&ring, &notation, out)?;
    Ok(writeln!(
        out,
        "The certificate is valid: its basis consists of endomorphisms of E, multiplies as stated, and spans a maximal order."
    )?)
}

pub(super) fn eval(args: &args::Eval, common: &Common, out: &mut dyn Write) -> Outcome {
    let element = values::tuple("--element", &args.element, values::moderate)?;
    let ring = load(&args.file)?;
    let notation = Notation::new(ring.p(), common.modulus.as_deref())?;
    let point = if ["infinity", "inf", "o", "null"].contains(&args.point.trim().to_lowercase().as_str()) {
        Point::Infinity
    } else {
        let [x, y] = values::tuple("--point", &args.point, |flag, text| notation.read(flag, text))?;
        Point::Affine(x, y)
    };
    let image = match with_bar("evaluation", |_| ring.evaluate(&element, &point))
        .map_err(|error| Failure::from(error).within("--point"))?
    {
        Point::Affine(x, y) => Some([x, y]),
        Point::Infinity => None,
    };
    if common.json {
        let mut document = json!({"point": image.map(|image| image.map(|c| notation.json(&c)))});
        notation.describe(&mut document);
        return render::json(out, &document);
    }
    let Some([x, y]) = image else { return Ok(writeln!(out, "infinity")?) };
    writeln!(out, "({}, {})", notation.text(&x), notation.text(&y))?;
    if !x.is_rational() || !y.is_rational() {
        writeln!(out, "{}", notation.legend())?;
    }
    Ok(())
}
