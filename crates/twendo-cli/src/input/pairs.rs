//! Tables of pairs (p, n), as people save them.

use super::tokens::{MAX_LENGTH, quoted};
use super::{text, values};
use crate::failure::{Failure, Outcome};
use num_bigint::BigUint;
use std::collections::VecDeque;
use std::io::{self, BufRead};
use twendo_core::Characteristic;

const PRIME_NAMES: [&str; 4] = ["p", "prime", "primes", "characteristic"];
const DEGREE_NAMES: [&str; 7] = ["n", "degree", "degrees", "deg", "l", "ell", "ℓ"];
/// How many lines may stand above the header.
const MAX_TITLE_LINES: usize = 8;

/// A line number, and the pair on that line or its fault.
pub(crate) type Row = (usize, Outcome<(Characteristic, BigUint)>);

/// Where p and n stand.
#[derive(Clone, Copy)]
struct Columns {
    prime: usize,
    degree: usize,
    count: usize,
}

/// The rows, in order. Blank lines, comments, headers and the title are not rows.
pub(crate) fn rows(source: impl BufRead) -> impl Iterator<Item = io::Result<Row>> {
    let mut lines = text::lines(source, MAX_LENGTH).zip(1..).fuse();
    let mut columns = Columns { prime: 0, degree: 1, count: 2 };
    // Until the table starts, faulty lines wait here with whether they read as prose: a header below makes all of them a title.
    let (mut waiting, mut has_started, mut ready) = (Vec::<(Row, bool)>::new(), false, VecDeque::new());
    std::iter::from_fn(move || {
        while ready.is_empty() {
            let (line, number) = match lines.next() {
                Some((Ok(line), number)) => (line, number),
                Some((Err(error), _)) => return Some(Err(error)),
                // With no table below it, prose is no title.
                None => return (!waiting.is_empty()).then(|| Ok(waiting.remove(0).0)),
            };
            let fields = split(&line);
            if let Some(header) = header(&fields) {
                (columns, has_started) = (header, true);
                waiting.clear();
            } else if !fields.is_empty() {
                let row = if line.len() > MAX_LENGTH {
                    Err(Failure::limit("a line may have up to 40,000 characters"))
                } else {
                    pair(&fields, columns)
                };
                if !has_started
                    && !fields.iter().all(|field| is_number(field))
                    && row.is_err()
                    && waiting.len() < MAX_TITLE_LINES
                {
                    let has_degree =
                        fields.len() == 2 && is_number(&fields[1]) && line.contains([',', ';', '\t']);
                    waiting.push((
                        (number, row),
                        !has_degree && !fields[0].starts_with(|c: char| c.is_ascii_digit() || c == '-'),
                    ));
                } else {
                    has_started = true;
                    ready.extend(
                        waiting
                            .drain(..)
                            .filter(|(_, is_prose)| !is_prose)
                            .map(|(row, _)| row)
                            .chain([(number, row)]),
                    );
                }
            }
        }
        ready.pop_front().map(Ok)
    })
}

fn is_number(field: &str) -> bool {
    field.starts_with(|c: char| c.is_ascii_digit()) && !field.contains(char::is_whitespace)
        || values::integer("", field).is_ok()
}

/// The fields of a line, without a comment or empty fields at the end.
fn split(line: &str) -> Vec<String> {
    let line = line.trim_start_matches('\u{feff}');
    let mut is_quoted = false;
    let outside = |(_, c): &(usize, char)| {
        is_quoted ^= *c == '"';
        !is_quoted
    };
    let bare: Vec<(usize, char)> = line.char_indices().filter(outside).collect();
    // Right after a delimiter, a mark is part of a cell.
    let starts_comment =
        |&&(k, _): &&(usize, char)| is_comment(&line[k..]) && !line[..k].ends_with([',', ';', '|']);
    let end = bare.iter().find(starts_comment).map_or(line.len(), |mark| mark.0);
    let separates = |mark: &char| {
        bare.iter().any(|&(k, c)| c == *mark && k < line[..end].trim_end().len() && (c != '\t' || k > 0))
    };
    let delimiter = [';', '\t', ',', '|'].into_iter().find(separates);
    let spaced = || line[..end].split_whitespace().collect::<Vec<_>>().join(" ");
    let text = delimiter.map_or_else(spaced, |_| line[..end].into());
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter.unwrap_or(' ') as u8)
        .buffer_capacity(256)
        .from_reader(text.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    // A spreadsheet keeps a long number as text by '123 or ="123".
    let mut fields: Vec<String> =
        record.iter().map(|field| field.trim().trim_matches(['"', '\'', '=']).trim().into()).collect();
    fields.truncate(if fields.first().is_some_and(|field| is_comment(field)) {
        0
    } else {
        fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    });
    fields
}

fn header(fields: &[String]) -> Option<Columns> {
    let find = |names: &[&str]| {
        fields.iter().position(|field| {
            field
                .to_lowercase()
                .split([' ', '(', ')'])
                .filter(|word| !word.is_empty())
                .map(|word| names.contains(&word))
                .reduce(|a, b| a && b)
                == Some(true)
        })
    };
    // A title such as "p and n to try" has more words than a table has columns.
    Some(Columns { prime: find(&PRIME_NAMES)?, degree: find(&DEGREE_NAMES)?, count: fields.len() })
        .filter(|_| !fields.iter().any(|field| field.eq_ignore_ascii_case("and")))
}

fn pair(fields: &[String], columns: Columns) -> Outcome<(Characteristic, BigUint)> {
    let (Some(p), Some(n), true) =
        (fields.get(columns.prime), fields.get(columns.degree), fields.len() <= columns.count)
    else {
        // A rounded prime is the likelier cause, and the more useful one to hear of.
        fields.iter().take(2).try_for_each(|field| values::integer("p or n", field).map(drop))?;
        return Err(Failure::bad(format!(
            "expected {} fields, with p and n, but found {} in {}",
            columns.count,
            fields.len(),
            quoted(&fields.join(" "))
        )));
    };
    Ok((
        values::prime("p", exact(p).as_ref().unwrap_or(p))?,
        values::positive("n", exact(n).as_ref().unwrap_or(n))?,
    ))
}

/// A spreadsheet's error value is a bad cell, which must be reported.
fn is_comment(text: &str) -> bool {
    let errors = ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!", "#ERROR!"];
    text.starts_with("//") || text.starts_with('#') && !errors.iter().any(|error| text.starts_with(error))
}

/// The integer in 439.0 or 4.39E+02, if every one of its digits is written and a float can hold them all.
fn exact(field: &str) -> Option<String> {
    let (mantissa, exponent) = field.split_once(['e', 'E']).unwrap_or((field, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (kept, rest) = fraction.split_at_checked(exponent.parse().ok()?)?;
    let is_exact = |digits: &String| {
        digits.len() <= 15 && digits.bytes().all(|c| c.is_ascii_digit()) && rest.bytes().all(|c| c == b'0')
    };
    Some(format!("{whole}{kept}")).filter(is_exact)
}
