//! Pieces of text that several commands print.

use crate::failure::Outcome;
use std::{fmt::Display, io::Write};

pub(crate) fn json(out: &mut dyn Write, value: &serde_json::Value) -> Outcome {
    Ok(writeln!(out, "{value}")?)
}

pub(crate) fn strings<T: Display>(values: impl IntoIterator<Item = T>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

pub(crate) fn joined<T: Display>(values: impl IntoIterator<Item = T>) -> String {
    strings(values).join(", ")
}

/// "1 curve", "2 curves".
pub(crate) fn counted(count: usize, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

pub(crate) fn power(variable: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => variable.into(),
        _ => format!("{variable}^{exponent}"),
    }
}

/// A sum of (coefficient, monomial) pairs, in the syntax that SageMath and PARI/GP read.
pub(crate) fn sum(terms: impl IntoIterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms.into_iter().filter(|term| term.0 != "0") {
        let (sign, size) = coefficient.strip_prefix('-').map_or(("+", &coefficient[..]), |size| ("-", size));
        text += &if text.is_empty() { sign.replace('+', "") } else { format!(" {sign} ") };
        text += &match size {
            _ if monomial.is_empty() => size.into(),
            "1" => monomial,
            _ if size.contains('+') => format!("({size})*{monomial}"),
            _ => format!("{size}*{monomial}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// From coefficients with the constant term first.
pub(crate) fn polynomial(coefficients: Vec<String>, variable: &str) -> String {
    sum(coefficients.into_iter().enumerate().rev().map(|(exponent, c)| (c, power(variable, exponent))))
}

pub(crate) fn equation(a: String, b: String) -> String {
    format!("y^2 = {}", polynomial(vec![b, a, "0".into(), "1".into()], "x"))
}
