//! One grammar for integers, field elements, polynomials and quaternions.

use super::tokens::{Token, quoted, tokens};
use crate::failure::{Failure, Outcome};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

const MAX_DEPTH: usize = 100;
const MAX_BITS: u64 = 1 << 16;

/// A ring in which expressions are evaluated. Each operation refuses a result that is too large.
pub(super) trait Domain {
    type Value: Clone;
    fn integer(&self, value: BigInt) -> Outcome<Self::Value>;
    fn name(&self, name: &str) -> Outcome<Self::Value>;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value>;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value>;
    fn div(&self, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value>;

    fn pow(&self, a: &Self::Value, exponent: &BigInt) -> Outcome<Self::Value> {
        let one = self.integer(1.into())?;
        let size = exponent
            .abs()
            .to_u32()
            .ok_or_else(|| Failure::limit("this exponent is too large; the limit is 2^32"))?;
        let step = |power: Self::Value, position: u32| {
            self.mul(&self.mul(&power, &power)?, if size >> position & 1 == 1 { a } else { &one })
        };
        let power = (0..32 - size.leading_zeros()).rev().try_fold(one.clone(), step)?;
        if exponent.is_negative() { self.div(&one, &power) } else { Ok(power) }
    }
}

pub(super) struct Integers;

impl Domain for Integers {
    type Value = BigInt;

    fn integer(&self, value: BigInt) -> Outcome<BigInt> {
        if value.bits() > MAX_BITS {
            Err(Failure::limit(format!("a number may have up to {MAX_BITS} bits")))
        } else {
            Ok(value)
        }
    }

    fn name(&self, name: &str) -> Outcome<BigInt> {
        Err(Failure::bad(format!(
            "{} is not a number; write an integer such as 439, 0x1b7 or 2^255-19",
            quoted(name)
        )))
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> Outcome<BigInt> {
        self.integer(a + b)
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> Outcome<BigInt> {
        self.integer(a * b)
    }

    fn div(&self, a: &BigInt, b: &BigInt) -> Outcome<BigInt> {
        if !b.is_zero() && a.is_multiple_of(b) {
            Ok(a / b)
        } else {
            Err(Failure::bad("a division here does not give an integer"))
        }
    }
}

pub(super) fn evaluate<D: Domain>(domain: &D, text: &str) -> Outcome<D::Value> {
    let tokens = tokens(text)?;
    let mut parser = Parser { text, rest: &tokens, depth: 0 };
    let value = parser.sum(domain)?;
    if parser.rest.is_empty() {
        Ok(value)
    } else {
        Err(parser.unreadable("an operator is missing, or a bracket is left over"))
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a [Token],
    depth: usize,
}

impl Parser<'_> {
    fn unreadable(&self, cause: &str) -> Failure {
        Failure::bad(format!("cannot read {}: {cause}", quoted(self.text)))
    }

    fn take(&mut self, symbol: char) -> bool {
        let found = self.rest.first() == Some(&Token::Symbol(symbol));
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    fn sum<D: Domain>(&mut self, domain: &D) -> Outcome<D::Value> {
        let mut value = self.product(domain)?;
        // The sign is left for the next factor to read.
        while matches!(self.rest, [Token::Symbol('+' | '-'), ..]) {
            value = domain.add(&value, &self.product(domain)?)?;
        }
        Ok(value)
    }

    fn product<D: Domain>(&mut self, domain: &D) -> Outcome<D::Value> {
        let mut value = self.signed(domain)?;
        loop {
            value = if self.take('/') {
                domain.div(&value, &self.signed(domain)?)?
            } else if self.take('*') || matches!(self.rest, [Token::Name(_) | Token::Symbol('('), ..]) {
                domain.mul(&value, &self.signed(domain)?)?
            } else {
                return Ok(value);
            };
        }
    }

    fn signed<D: Domain>(&mut self, domain: &D) -> Outcome<D::Value> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Failure::limit(format!(
                "brackets, signs and powers may nest up to {MAX_DEPTH} deep"
            )));
        }
        let value = if self.take('-') {
            domain.mul(&domain.integer((-1).into())?, &self.signed(domain)?)?
        } else if self.take('+') {
            self.signed(domain)?
        } else {
            let base = self.atom(domain)?;
            if self.take('^') { domain.pow(&base, &self.signed(&Integers)?)? } else { base }
        };
        self.depth -= 1;
        Ok(value)
    }

    fn atom<D: Domain>(&mut self, domain: &D) -> Outcome<D::Value> {
        let (first, rest) =
            self.rest.split_first().ok_or_else(|| self.unreadable("a number is missing at the end"))?;
        self.rest = rest;
        match first {
            Token::Number(number) => domain.integer(Integers.integer(number.clone())?),
            Token::Name(name) => domain.name(name),
            Token::Symbol(open @ ('(' | '{')) => {
                let value = self.sum(domain)?;
                if self.take(if *open == '(' { ')' } else { '}' }) {
                    Ok(value)
                } else {
                    Err(self.unreadable("a bracket is not closed"))
                }
            }
            Token::Symbol(symbol) => Err(self.unreadable(&format!("a number is missing before `{symbol}`"))),
        }
    }
}
