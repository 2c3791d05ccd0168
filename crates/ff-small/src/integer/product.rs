//! Products of very long integers.

use crate::{Residue, limbs, ntt::Convolver};
use num_bigint::{BigInt, BigUint};
use std::sync::LazyLock;

/// a·b, by vector instructions and transforms, which `num-bigint` lacks.
pub fn multiply(a: &BigInt, b: &BigInt) -> BigInt {
    // The modulus exceeds every coefficient of a product of limbs, so nothing is reduced.
    static CONVOLVER: LazyLock<Convolver> =
        LazyLock::new(|| Convolver::new(&((BigUint::from(1u8) << 156) - 1u8), 64, 0));
    match (a.bits().min(b.bits()), Convolver::is_vectorised()) {
        (..2000, true) | (..100_000, false) => return a * b,
        (2000..16_000, true) => {
            return BigInt::from_biguint(
                a.sign() * b.sign(),
                crate::ntt::schoolbook::multiply(a.magnitude(), b.magnitude()),
            );
        }
        _ => {}
    }
    let words = |x: &BigInt| -> Vec<Residue<1>> { x.iter_u64_digits().map(|limb| Residue([limb])).collect() };
    let (left, right) = (words(a), (!std::ptr::eq(a, b)).then(|| words(b)));
    let right = right.as_ref().unwrap_or(&left);
    let columns: Vec<Residue<3>> = CONVOLVER.product(&left, right, 0..left.len() + right.len());
    let mut carry = [0; 3];
    let settle = |column: &Residue<3>| {
        let [limb, second, third] = limbs::add(&carry, &column.0).0;
        carry = [second, third, 0];
        limb
    };
    BigInt::from_biguint(
        a.sign() * b.sign(),
        limbs::to_natural(&columns.iter().map(settle).collect::<Vec<_>>()),
    )
}
