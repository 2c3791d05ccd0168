//! A prime field that counts its products. Inversions are not counted.

use ff_small::{Field, Fp, Prime, PrimeField, Residue, Ring, Rng};
use num_bigint::{BigInt, BigUint};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

type Element = Residue<1>;

#[derive(Debug, Clone)]
pub(crate) struct Counting(Fp<1>, Arc<AtomicU64>);

impl Counting {
    pub(crate) fn new(field: Fp<1>) -> Self {
        Self(field, Arc::default())
    }

    pub(crate) fn products(&self) -> u64 {
        self.1.load(Relaxed)
    }
}

macro_rules! forward {
    ($($name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        fn $name(&self, $($argument: $kind),*) -> $result {
            self.0.$name($($argument),*)
        }
    )*};
}

impl Ring for Counting {
    type Element = Element;

    forward! {
        zero() -> Element;
        one() -> Element;
        integer(value: i64) -> Element;
        reduce(value: &BigInt) -> Element;
        add(a: &Element, b: &Element) -> Element;
        sub(a: &Element, b: &Element) -> Element;
        inverse(a: &Element) -> Option<Element>;
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.1.fetch_add(1, Relaxed);
        self.0.mul(a, b)
    }
}

impl Field for Counting {
    forward! {
        characteristic() -> &Prime;
        degree() -> usize;
        random(rng: &mut Rng) -> Element;
        coordinates(a: &Element) -> Vec<BigUint>;
    }

    fn sqrt(&self, a: &Element) -> Option<Element> {
        let (is_square, inverse_root) = self.inverse_sqrt(a);
        is_square.then(|| self.mul(a, &inverse_root))
    }
}

impl PrimeField for Counting {
    forward! {
        lift(a: &Element) -> BigUint;
        fingerprint(a: &Element) -> u64;
        non_residue() -> i64;
    }

    fn inverse_sqrt(&self, a: &Element) -> (bool, Element) {
        // Its cost is one power of this length, which is repeated here to be counted.
        self.pow(a, &(self.characteristic().value() >> 2u8));
        self.0.inverse_sqrt(a)
    }
}
