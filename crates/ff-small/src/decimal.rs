//! Serde adapter that writes a number as a decimal string: `#[serde(with = "ff_small::decimal")]`.
//!
//! JSON readers round long number literals, and strings pass through them intact.

use serde::{Deserialize, Deserializer, Serializer, de::Error};
use std::{fmt::Display, str::FromStr};

/// Writes `value` as a string.
pub fn serialize<T: Display, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

/// Reads what [`serialize`] wrote.
pub fn deserialize<'de, T: FromStr, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    parse(&String::deserialize(deserializer)?)
}

/// Reads one number of at most 100,000 digits: the time to read one grows with the square of its length.
///
/// # Errors
/// A custom error of the format.
pub fn parse<T: FromStr, E: Error>(text: &str) -> Result<T, E> {
    let value = (text.len() <= 100_000).then(|| text.parse().ok()).flatten();
    value.ok_or_else(|| E::custom("expected a number of at most 100,000 digits in a decimal string"))
}

/// The same adapter for a vector or an array of numbers.
pub mod list {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};
    use std::{fmt::Display, str::FromStr};

    /// Writes each value as a string.
    pub fn serialize<T: Display, S: Serializer>(values: &[T], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(values.iter().map(T::to_string))
    }

    /// Reads what [`serialize`] wrote.
    pub fn deserialize<'de, T: FromStr, L: TryFrom<Vec<T>>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<L, D::Error> {
        let values: Result<Vec<T>, D::Error> =
            Vec::<String>::deserialize(deserializer)?.iter().map(|text| super::parse(text)).collect();
        values?.try_into().map_err(|_| D::Error::custom("the list has the wrong length"))
    }
}
