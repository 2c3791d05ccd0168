//! Every parser of the binary. The first byte picks one, and the rest is its input.

#![no_main]
#![allow(dead_code)]

#[path = "../../src/failure.rs"]
mod failure;
#[path = "../../src/input/mod.rs"]
mod input;
#[path = "../../src/render.rs"]
mod render;

use input::{notation::Notation, pairs, text, values};
use twendo_core::{Certificate, Characteristic};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((parser, bytes)) = data.split_first() else { return };
    let (text, p) = (String::from_utf8_lossy(bytes), Characteristic::new(439u32).unwrap());
    match parser % 7 {
        0 => {
            if let Ok(value) = values::integer("", &text) {
                assert_eq!(values::integer("", &value.to_string()), Ok(value));
            }
        }
        1 => drop(values::degrees("", &text)),
        2 => {
            let (modulus, element) =
                text.split_once(';').map_or((None, &text[..]), |(modulus, rest)| (Some(modulus), rest));
            if let Ok(notation) = Notation::new(&p, modulus)
                && let Ok(value) = notation.read("", element)
            {
                assert_eq!(notation.read("", &notation.text(&value)), Ok(value));
            }
        }
        3 => {
            let algebra = quat_order::Algebra::new(-2, -29).unwrap();
            if let Ok(value) = values::quaternion(&algebra, "", &text)
                .and_then(|x| if x.bits() < 1000 { Ok(x) } else { values::quaternion(&algebra, "", "") })
            {
                assert_eq!(values::quaternion(&algebra, "", &value.to_string()), Ok(value));
            }
        }
        4 => drop(pairs::rows(text::decoded(bytes).unwrap()).count()),
        _ => drop(Certificate::from_json(&text).and_then(|certificate| certificate.verify())),
    }
});
