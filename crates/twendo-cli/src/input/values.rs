//! Integers, lists and quaternions.

use super::expression::{Domain, Integers, evaluate};
use super::tokens::quoted;
use crate::failure::{Failure, Outcome};
use imag_quad::Discriminant;
use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use quat_order::{Algebra, Quaternion};
use twendo_core::Characteristic;

const MAX_LIST: usize = 1_000_000;
const MAX_QUATERNION_BITS: u64 = 16_384;

/// Each reader takes the name of its flag, for the message.
pub(crate) fn integer(flag: &str, text: &str) -> Outcome<BigInt> {
    evaluate(&Integers, text).map_err(|failure| failure.within(flag))
}

pub(crate) fn natural(flag: &str, text: &str) -> Outcome<BigUint> {
    integer(flag, text)?
        .to_biguint()
        .ok_or_else(|| Failure::bad(format!("{flag}: {} is negative; give a positive number", quoted(text))))
}

pub(crate) fn positive(flag: &str, text: &str) -> Outcome<BigUint> {
    Some(natural(flag, text)?)
        .filter(|n| *n != BigUint::ZERO)
        .ok_or_else(|| Failure::bad(format!("{flag}: the degree must be at least 1, not 0")))
}

pub(crate) fn word(flag: &str, text: &str) -> Outcome<u64> {
    natural(flag, text)?
        .to_u64()
        .ok_or_else(|| Failure::limit(format!("{flag}: {} is past the limit of 64 bits", quoted(text))))
}

pub(crate) fn prime(flag: &str, text: &str) -> Outcome<Characteristic> {
    Ok(Characteristic::new(natural(flag, text)?)?)
}

/// An integer that goes into lattice reduction.
pub(crate) fn moderate(flag: &str, text: &str) -> Outcome<BigInt> {
    let value = Some(integer(flag, text)?).filter(|value| value.bits() <= MAX_QUATERNION_BITS);
    value.ok_or_else(|| Failure::limit(format!("{flag}: the limit is {MAX_QUATERNION_BITS} bits")))
}

pub(crate) fn discriminant(flag: &str, text: &str) -> Outcome<Discriminant> {
    Discriminant::new(moderate(flag, text)?).map_err(|error| {
        Failure::bad(format!("{flag}: {error}, such as -23 or -20; {} is not", quoted(text)))
    })
}

/// The items of a list, which may stand in one pair of brackets.
pub(crate) fn items(text: &str) -> Vec<&str> {
    let text = text.trim();
    let is_balanced = |inner: &&str| {
        inner
            .chars()
            .try_fold(
                0u32,
                |depth, c| if c == ')' { depth.checked_sub(1) } else { Some(depth + u32::from(c == '(')) },
            )
            .is_some()
    };
    let inside =
        |(open, close): (char, char)| text.strip_prefix(open)?.strip_suffix(close).filter(is_balanced);
    [('[', ']'), ('(', ')'), ('<', '>'), ('⟨', '⟩')]
        .into_iter()
        .find_map(inside)
        .unwrap_or(text)
        .split(',')
        .map(str::trim)
        .collect()
}

/// Exactly N items.
pub(crate) fn tuple<T, const N: usize>(
    flag: &str,
    text: &str,
    read: impl Fn(&str, &str) -> Outcome<T>,
) -> Outcome<[T; N]> {
    let (items, wrong) = (items(text), || {
        Failure::bad(format!("{flag}: {} must be {N} values with commas between them", quoted(text)))
    });
    let values = if items.len() == N {
        items.into_iter().map(|item| read(flag, item)).collect::<Outcome<Vec<T>>>()?
    } else {
        Vec::new()
    };
    values.try_into().map_err(|_| wrong())
}

/// A..B with both ends included, or one number.
pub(crate) fn range(flag: &str, text: &str) -> Outcome<[BigUint; 2]> {
    let (first, last) = text
        .split_once("..")
        .map_or((text, text), |(first, last)| (first, last.strip_prefix('=').unwrap_or(last)));
    let ends = [natural(flag, first)?, natural(flag, last)?];
    if ends[0] <= ends[1] {
        Ok(ends)
    } else {
        Err(Failure::bad(format!("{flag}: the range {} runs backwards", quoted(text))))
    }
}

/// Positive numbers and ranges, in the order given and each once.
pub(crate) fn degrees(flag: &str, text: &str) -> Outcome<Vec<BigUint>> {
    let (mut list, mut seen, mut room) = (Vec::new(), std::collections::HashSet::new(), MAX_LIST);
    for item in items(text) {
        let [first, last] = range(flag, item)?;
        let count = (last - &first + 1u8)
            .to_usize()
            .filter(|count| count.saturating_mul(first.bits() as usize / 256 + 1) <= room);
        let count = count
            .ok_or_else(|| Failure::limit(format!("{flag}: the limit is a million degrees of 256 bits")))?;
        room -= count * (first.bits() as usize / 256 + 1);
        if first == BigUint::ZERO {
            return Err(Failure::bad(format!("{flag}: a degree must be at least 1, not 0")));
        }
        list.extend((0..count).map(|k| &first + k).filter(|degree| seen.insert(degree.clone())));
    }
    Ok(list)
}

pub(crate) fn quaternion(algebra: &Algebra, flag: &str, text: &str) -> Outcome<Quaternion> {
    evaluate(algebra, text).map_err(|failure| failure.within(flag))
}

fn bounded(x: Quaternion) -> Outcome<Quaternion> {
    if x.bits() <= MAX_QUATERNION_BITS {
        Ok(x)
    } else {
        Err(Failure::limit(format!("a coordinate may have up to {MAX_QUATERNION_BITS} bits")))
    }
}

impl Domain for Algebra {
    type Value = Quaternion;

    fn integer(&self, value: BigInt) -> Outcome<Quaternion> {
        bounded(Quaternion::scalar(value))
    }

    fn name(&self, name: &str) -> Outcome<Quaternion> {
        Ok(Quaternion::integral(match name {
            "i" => [0, 1, 0, 0],
            "j" => [0, 0, 1, 0],
            "ij" | "k" => [0, 0, 0, 1],
            "ji" => [0, 0, 0, -1],
            _ => {
                return Err(Failure::bad(format!(
                    "{} is not a quaternion; write it in i, j and ij (or k)",
                    quoted(name)
                )));
            }
        }))
    }

    fn add(&self, a: &Quaternion, b: &Quaternion) -> Outcome<Quaternion> {
        bounded(a + b)
    }

    fn mul(&self, a: &Quaternion, b: &Quaternion) -> Outcome<Quaternion> {
        bounded(Algebra::mul(self, a, b))
    }

    fn div(&self, a: &Quaternion, b: &Quaternion) -> Outcome<Quaternion> {
        Domain::mul(
            self,
            a,
            &self.inverse(b).ok_or_else(|| Failure::bad("this divides by an element of norm 0"))?,
        )
    }
}
