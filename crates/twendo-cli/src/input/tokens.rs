//! Cutting an expression into tokens.

use crate::failure::{Failure, Outcome};
use num_bigint::BigInt;

pub(crate) const MAX_LENGTH: usize = 40_000;
const MAX_TOKENS: usize = 1000;
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Token {
    Number(BigInt),
    Name(String),
    Symbol(char),
}

/// The user's text for a message: short, and without control characters.
pub(super) fn quoted(text: &str) -> String {
    let start: String = text
        .chars()
        .take(40)
        .flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] })
        .collect();
    format!("`{start}{}`", if text.chars().count() > 40 { "…" } else { "" })
}

pub(super) fn tokens(text: &str) -> Outcome<Vec<Token>> {
    if text.len() > MAX_LENGTH {
        return Err(Failure::limit("an expression may have up to 40,000 characters"));
    }
    let plain = text.replace("**", "^").replace("\\cdot", "*").replace("\\times", "*");
    let (mut rest, mut found) = (plain.trim().trim_matches('$'), Vec::new());
    while let Some(first) = rest.chars().next() {
        let run = |is_part: fn(char) -> bool| rest.find(|c| !is_part(c)).unwrap_or(rest.len());
        let mut length = first.len_utf8();
        match first {
            '0'..='9' => {
                let is_hex = rest.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("0x"));
                length = if is_hex {
                    run(|c| c.is_ascii_alphanumeric() || c == '_')
                } else {
                    run(|c| c.is_ascii_digit() || c == '_')
                };
                if matches!(
                    rest.as_bytes()[length..],
                    [b'.', ..] | [b',', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', ..]
                ) {
                    return Err(Failure::bad(format!(
                        "{} is a decimal or rounded number, as a spreadsheet makes of a long integer; write every digit, or a form like 2^60+91",
                        quoted(text)
                    )));
                }
                let digits = rest[if is_hex { 2 } else { 0 }..length].replace('_', "");
                let number = BigInt::parse_bytes(digits.as_bytes(), if is_hex { 16 } else { 10 });
                found.push(Token::Number(number.ok_or_else(|| {
                    Failure::bad(format!("{} is not a hexadecimal number", quoted(&rest[..length])))
                })?));
            }
            'a'..='z' | 'A'..='Z' => {
                length = run(|c| c.is_ascii_alphanumeric());
                found.push(Token::Name(rest[..length].into()));
            }
            _ if SUPERSCRIPTS.contains(&first) => {
                length = run(|c| SUPERSCRIPTS.contains(&c));
                let digits =
                    rest[..length].chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
                found.extend([
                    Token::Symbol('^'),
                    Token::Number(digits.fold(BigInt::ZERO, |value, digit| value * 10 + digit)),
                ]);
            }
            '−' | '–' | '‐' | '‑' => found.push(Token::Symbol('-')),
            '·' | '×' | '⋅' | '∗' => found.push(Token::Symbol('*')),
            'ˆ' => found.push(Token::Symbol('^')),
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | '{' | '}' => found.push(Token::Symbol(first)),
            _ if first.is_whitespace() || matches!(first, '\u{200b}' | '\u{feff}') => {}
            _ => {
                return Err(Failure::bad(format!(
                    "cannot read {}: {} has no meaning in a number",
                    quoted(text),
                    quoted(&first.to_string())
                )));
            }
        }
        if found.len() > MAX_TOKENS {
            return Err(Failure::limit("an expression may have up to 1000 numbers, operators and brackets"));
        }
        rest = &rest[length..];
    }
    Ok(found)
}
