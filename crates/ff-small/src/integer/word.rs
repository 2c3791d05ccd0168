//! Arithmetic on single words.

use num_traits::ToPrimitive;

#[inline]
pub(crate) fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    a.checked_mul(b).map_or_else(
        || (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64,
        |product| product % modulus,
    )
}

pub(crate) fn pow_mod(base: u64, exponent: u64, modulus: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1 % modulus, |power, position| {
        let square = mul_mod(power, power, modulus);
        if (exponent >> position) & 1 == 1 { mul_mod(square, base, modulus) } else { square }
    })
}

/// 1/odd mod 2^64. Each Newton step doubles the five correct bits of the start.
#[inline]
pub(crate) fn inverse_mod_word(odd: u64) -> u64 {
    (0..4).fold(odd.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

/// 1/a mod `modulus`, if they are coprime and the modulus is not 0.
pub fn inverse_mod(a: u64, modulus: u64) -> Option<u64> {
    // The cofactors alternate in sign, so only their sizes are kept; none exceeds the modulus.
    let (mut r, mut next_r, mut t, mut next_t, mut positive) =
        (modulus, a.checked_rem(modulus)?, 0, 1, false);
    while let Some(quotient) = r.checked_div(next_r) {
        (r, next_r, t, next_t, positive) = (next_r, r % next_r, next_t, t + quotient * next_t, !positive);
    }
    (r == 1).then_some(if positive || t == 0 { t } else { modulus - t })
}

/// The Jacobi symbol (a/n) for odd n; 0 for even n.
pub fn jacobi(mut a: u64, mut n: u64) -> i32 {
    if n.is_multiple_of(2) {
        return 0;
    }
    a %= n;
    // Bit 1 of `flips` is the parity of the sign changes.
    let mut flips = 0;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        flips ^= (u64::from(twos) << 1) & (n ^ (n >> 1));
        flips ^= if a < n { a & n } else { 0 };
        (a, n) = (a.abs_diff(n), a.min(n));
    }
    if n != 1 { 0 } else { 1 - (flips & 2) as i32 }
}

/// The least square root of a modulo the prime p, if there is one. For a composite p it may miss a root.
pub fn sqrt_mod_prime(a: u64, p: u64) -> Option<u64> {
    let a = a.checked_rem(p)?;
    if a == 0 || p == 2 {
        return Some(a);
    }
    if jacobi(a, p) != 1 {
        return None;
    }
    let mut order = (p - 1).trailing_zeros();
    let odd = (p - 1) >> order;
    let half = pow_mod(a, odd / 2, p);
    let mut root = mul_mod(a, half, p);
    let mut error = mul_mod(root, half, p);
    if error != 1 {
        // Tonelli–Shanks. The least non-residue of a one-word prime is far below this bound.
        let mut generator = pow_mod((2..1 << 16).find(|&g| jacobi(g, p) == -1)?, odd, p);
        while error != 1 {
            let smaller = (1..order).find(|&k| pow_mod(error, 1 << k, p) == 1)?;
            let step = pow_mod(generator, 1 << (order - smaller - 1), p);
            (root, generator, order) = (mul_mod(root, step, p), mul_mod(step, step, p), smaller);
            error = mul_mod(error, generator, p);
        }
    }
    Some(root.min(p - root))
}

/// The primes of n with their exponents, ascending; none for 0 and 1.
pub fn factor_word(mut n: u64) -> Vec<(u64, u32)> {
    let mut factors = Vec::new();
    for divisor in std::iter::once(2).chain((3..1 << 12).step_by(2)) {
        if divisor * divisor > n {
            factors.extend((n > 1).then_some((n, 1)));
            return factors;
        }
        let mut exponent = 0;
        while n.is_multiple_of(divisor) {
            (n, exponent) = (n / divisor, exponent + 1);
        }
        factors.extend((exponent > 0).then_some((divisor, exponent)));
    }
    let large = super::factor::factor_rough(n.into()).expect("the effort covers every word");
    factors.extend(
        large.iter().map(|(prime, exponent)| (prime.to_u64().expect("it divides a word"), *exponent)),
    );
    factors
}
