//! Elements of F_p², in the letter that the user has chosen.

use super::expression::{Domain, Integers, evaluate};
use super::tokens::{Token, quoted, tokens};
use crate::failure::{Failure, Outcome};
use crate::render;
use num_bigint::BigInt;
use serde_json::{Value, json};
use twendo_core::{Characteristic, Element, Presentation};

pub(crate) struct Notation {
    field: Presentation,
    /// ASCII letters and digits only.
    letter: String,
    /// The modulus as parsed and written afresh; `None` for F_p(i).
    modulus: Option<String>,
}

impl Notation {
    pub(crate) fn new(p: &Characteristic, modulus: Option<&str>) -> Outcome<Self> {
        let read = |text: &str| {
            let letter = tokens(text)?
                .into_iter()
                .find_map(|token| if let Token::Name(name) = token { Some(name) } else { None });
            let domain = Quadratics(
                letter
                    .filter(|name| name.len() <= 16)
                    .ok_or_else(|| Failure::bad("give a quadratic in one letter, such as s^2+s+1"))?,
            );
            let coefficients = evaluate(&domain, text)?;
            let modulus = Some(render::polynomial(render::strings(&coefficients), &domain.0));
            Ok(Self { field: Presentation::new(p, &coefficients)?, letter: domain.0, modulus })
        };
        let standard = || Ok(Self { field: Presentation::standard(p), letter: "i".into(), modulus: None });
        modulus.map_or_else(standard, read).map_err(|failure: Failure| failure.within("--modulus"))
    }

    pub(crate) fn read(&self, flag: &str, text: &str) -> Outcome<Element> {
        evaluate(self, text).map_err(|failure| failure.within(flag))
    }

    pub(crate) fn i_squared(&self) -> i64 {
        self.field.i_squared()
    }

    fn coordinates(&self, element: &Element) -> Element {
        if self.modulus.is_some() { self.field.coordinates(element) } else { element.clone() }
    }

    pub(crate) fn text(&self, element: &Element) -> String {
        let Element { real, imaginary } = self.coordinates(element);
        render::sum([(real.to_string(), String::new()), (imaginary.to_string(), self.letter.clone())])
            .replace(' ', "")
    }

    pub(crate) fn json(&self, element: &Element) -> Value {
        json!(self.coordinates(element))
    }

    /// Says what the letter means.
    pub(crate) fn legend(&self) -> String {
        let relation = self
            .modulus
            .as_ref()
            .map_or_else(|| format!("i^2 = {}", self.i_squared()), |modulus| format!("{modulus} = 0"));
        format!("F_p² = F_p({}) with {relation}", self.letter)
    }

    /// Says the same in a JSON object.
    pub(crate) fn describe(&self, object: &mut Value) {
        match &self.modulus {
            Some(modulus) => object["modulus"] = json!(modulus),
            None => object["i2"] = json!(self.i_squared().to_string()),
        }
    }
}

impl Domain for Notation {
    type Value = Element;

    fn integer(&self, value: BigInt) -> Outcome<Element> {
        Ok(self.field.integer(&value))
    }

    fn name(&self, name: &str) -> Outcome<Element> {
        match &self.modulus {
            _ if name == self.letter => Ok(self.field.generator().clone()),
            Some(_) => Err(Failure::bad(format!(
                "{} is not the letter of --modulus, which is {}",
                quoted(name),
                self.letter
            ))),
            None => Err(Failure::bad(format!(
                "the letter {} has no known meaning, and a guess would name another curve; give its minimal polynomial with --modulus, or write \
                 the element in i, where i^2 = {}",
                quoted(name),
                self.i_squared()
            ))),
        }
    }

    fn add(&self, a: &Element, b: &Element) -> Outcome<Element> {
        Ok(self.field.add(a, b))
    }

    fn mul(&self, a: &Element, b: &Element) -> Outcome<Element> {
        Ok(self.field.mul(a, b))
    }

    fn div(&self, a: &Element, b: &Element) -> Outcome<Element> {
        Ok(self.field.mul(a, &self.pow(b, &(-1).into())?))
    }

    fn pow(&self, a: &Element, exponent: &BigInt) -> Outcome<Element> {
        self.field.pow(a, exponent).ok_or_else(|| Failure::bad("this divides by 0 modulo p"))
    }
}

/// Integer polynomials of degree at most 2 in the named letter.
struct Quadratics(String);

impl Domain for Quadratics {
    type Value = [BigInt; 3];

    fn integer(&self, value: BigInt) -> Outcome<Self::Value> {
        Ok([value, BigInt::ZERO, BigInt::ZERO])
    }

    fn name(&self, name: &str) -> Outcome<Self::Value> {
        if name == self.0 {
            Ok([0, 1, 0].map(BigInt::from))
        } else {
            Err(Failure::bad("the modulus must be in one letter"))
        }
    }

    fn add(&self, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value> {
        Ok([0, 1, 2].map(|k| &a[k] + &b[k]))
    }

    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value> {
        let term =
            |k: usize| Integers.integer((k.saturating_sub(2)..=k.min(2)).map(|m| &a[m] * &b[k - m]).sum());
        if [term(3)?, term(4)?] == [BigInt::ZERO; 2] {
            Ok([term(0)?, term(1)?, term(2)?])
        } else {
            Err(Failure::bad("the modulus must have degree 2"))
        }
    }

    fn div(&self, _: &Self::Value, _: &Self::Value) -> Outcome<Self::Value> {
        Err(Failure::bad("the modulus must have integer coefficients"))
    }
}
