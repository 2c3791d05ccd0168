//! The lines that one answer takes. No field ever needs quoting.

use crate::args::SweepFormat;
use serde_json::Value;
use twendo_core::Finding;

pub(super) fn header(format: SweepFormat) -> &'static str {
    if format == SweepFormat::Csv { "p,degree,method,curves,j,a,b,level,form_a,form_b,form_c\n" } else { "" }
}

/// One line of JSON; or one line of CSV for each curve, and one with empty fields when there is none.
pub(super) fn write(finding: &Finding, format: SweepFormat) -> Vec<u8> {
    if format == SweepFormat::Jsonl {
        let mut line = serde_json::to_vec(finding).unwrap_or_default();
        line.push(b'\n');
        return line;
    }
    let start = format!("{},{},{},{}", finding.p, finding.degree, finding.method, finding.curves.len());
    let line = |c: &twendo_core::TwistingCurve| {
        format!("{start},{},{},{},{},{},{},{}\n", c.j, c.a, c.b, c.level, c.form.a(), c.form.b(), c.form.c())
    };
    if finding.curves.is_empty() {
        format!("{start},,,,,,,\n")
    } else {
        finding.curves.iter().map(line).collect()
    }
    .into_bytes()
}

/// From a whole line: its p and degree, and the number of lines in its record.
pub(super) fn read(line: &[u8], format: SweepFormat) -> Option<([String; 2], usize)> {
    if format == SweepFormat::Jsonl {
        let value: Value = serde_json::from_slice(line).ok()?;
        return Some(([value["p"].as_str()?.into(), value["degree"].as_str()?.into()], 1));
    }
    let fields: Vec<&str> = std::str::from_utf8(line).ok()?.split(',').collect();
    let [p, degree, _, count, _, _, _, _, _, _, _] = fields[..] else { return None };
    Some(([p.into(), degree.into()], count.parse::<usize>().ok()?.max(1)))
}
