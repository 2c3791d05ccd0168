//! Scripts for SageMath and PARI/GP. Each is a fixed prelude, and then calls that read the same in both languages.

use crate::args::Format;
use crate::failure::Outcome;
use crate::render::joined;
use std::{fmt::Display, io::Write};
use twendo_core::{Element, EndomorphismRing, Finding, PlainStep, Presentation, TwistingMap};

/// A script in the making. Its lines run as one block, so that a failed check stops the rest.
struct Script<'a> {
    format: Format,
    out: &'a mut dyn Write,
}

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", joined(items))
}

fn element(x: &Element) -> String {
    list([&x.real, &x.imaginary])
}

fn steps(steps: &[PlainStep]) -> String {
    list(steps.iter().map(|step| match step {
        PlainStep::Isogeny(kernel) => format!("\n  [\"isogeny\", {}]", list(kernel.iter().map(element))),
        PlainStep::Scale(u) => format!("[\"scale\", {}]", element(u)),
        PlainStep::Frobenius => "[\"frobenius\", 0]".into(),
    }))
}

impl<'a> Script<'a> {
    fn start(format: Format, out: &'a mut dyn Write) -> Outcome<Self> {
        write!(
            out,
            "{}",
            if format == Format::Gp {
                concat!(include_str!("prelude.gp"), "\n{\n")
            } else {
                concat!(include_str!("prelude.sage"), "\n\n")
            }
        )?;
        Ok(Self { format, out })
    }

    fn line(&mut self, statement: impl Display) -> Outcome {
        Ok(writeln!(self.out, "{statement}{}", if self.format == Format::Gp { ";" } else { "" })?)
    }

    fn append(&mut self, list: &str, item: &str) -> Outcome {
        self.line(if self.format == Format::Gp {
            format!("{list} = concat({list}, [{item}])")
        } else {
            format!("{list}.append({item})")
        })
    }

    fn curve(&mut self, p: &twendo_core::Characteristic, degree: usize, [a, b, j]: [&Element; 3]) -> Outcome {
        self.line(format_args!("set_field({p}, {}, {degree})", Presentation::standard(p).i_squared()))?;
        self.line(format_args!("E = curve({}, {}, {})", element(a), element(b), element(j)))
    }

    /// Defines E, the order, a test point P, and `basis_maps`.
    fn ring(&mut self, ring: &EndomorphismRing) -> Outcome {
        let (generators, model, order) = (ring.generators()?, ring.model(), ring.order());
        let rows =
            |basis: &[quat_order::Quaternion; 4]| {
                list(basis.iter().map(|x| {
                    list(x.coordinates().map(|c| format!("rational({}, {})", c.numer(), c.denom())))
                }))
            };
        self.curve(ring.p(), generators.field_degree, [&model.a, &model.b, ring.j()])?;
        self.line(format_args!(
            "table = {}",
            list(order.multiplication_table().iter().map(|row| list(row.iter().map(list))))
        ))?;
        self.line(format_args!(
            "End = maximal_order({}, {}, {}, table)",
            order.algebra().i_squared(),
            order.algebra().j_squared(),
            rows(&order.lattice().basis())
        ))?;
        for (name, chain) in [
            ("backward", &generators.backward),
            ("cycle", &generators.theta),
            ("forward", &generators.forward),
            ("frobenius", &generators.frobenius),
        ] {
            self.line(format_args!("{name} = {}", steps(chain)))?;
        }
        let ([coprime, cofactor], twist) = (&generators.exponent, element(&generators.twist));
        self.line(format_args!("P = test_point(E, {coprime}, {cofactor})"))?;
        self.line(format_args!(
            "AB = generators(E, {twist}, backward, cycle, {}, forward, frobenius)",
            list(generators.affine)
        ))?;
        self.line(format_args!(
            "basis_maps = ring_maps(E, AB, {}, {}, table, P, {coprime})",
            list(&generators.squares),
            rows(&generators.basis)
        ))
    }

    fn finish(mut self) -> Outcome {
        self.line("print(\"All relations hold.\")")?;
        Ok(write!(self.out, "{}", if self.format == Format::Gp { "}\n" } else { "" })?)
    }
}

pub(crate) fn ring(ring: &EndomorphismRing, format: Format, out: &mut dyn Write) -> Outcome {
    let mut script = Script::start(format, out)?;
    script.ring(ring)?;
    script.finish()
}

pub(crate) fn finding(finding: &Finding, format: Format, out: &mut dyn Write) -> Outcome {
    let mut script = Script::start(format, out)?;
    script.line("curves = []")?;
    script.line("maps = []")?;
    for curve in &finding.curves {
        match &curve.map {
            Some(TwistingMap::Kernel { frobenius_power, kernel_polynomial, scale, .. }) => {
                script.curve(
                    &finding.p,
                    2,
                    [&curve.a, &curve.b, &curve.j].map(|c| Element::from(c.clone())).each_ref(),
                )?;
                let mut chain = vec![PlainStep::Frobenius; *frobenius_power as usize];
                chain.extend([
                    PlainStep::Isogeny(kernel_polynomial.iter().cloned().map(Element::from).collect()),
                    PlainStep::Scale(scale.clone()),
                ]);
                script.line(format_args!("P = test_point(E, {}, 1)", finding.p.value() + 1u8))?;
                script.line(format_args!("alpha = endomorphism(E, {})", steps(&chain)))?;
            }
            Some(TwistingMap::Compact { certificate, element }) => {
                script.ring(&certificate.verify()?)?;
                script.line(format_args!("alpha = combination(E, basis_maps, {})", list(element)))?;
            }
            _ => continue,
        }
        script.line(format_args!("check_twisting(E, alpha, {}, P)", finding.degree))?;
        script.append("curves", "E")?;
        script.append("maps", "alpha")?;
    }
    script.finish()
}
