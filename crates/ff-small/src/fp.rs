//! The prime field, and the choice of its width.

use crate::{Field, Montgomery, Prime, PrimeField, Residue, Ring, Rng, integer, limbs};
use num_bigint::{BigInt, BigUint};

/// F_p on N limbs. [`with_field!`](crate::with_field) picks N.
pub type Fp<const N: usize> = Montgomery<N, Prime>;

/// Evaluates `body` with `field` bound to F_p at the narrowest width that holds the [`Prime`].
///
/// The body is compiled once for each width, so keep it to one call of a generic function.
#[macro_export]
macro_rules! with_field {
    ($prime:expr, |$field:ident| $body:expr) => {{
        let prime: &$crate::Prime = $prime;
        $crate::with_field!(@widths prime, $field, $body, 1, 2, 4, 8, 16)
    }};
    (@widths $prime:ident, $field:ident, $body:expr, $($limbs:literal),*) => {
        $(if let Ok($field) = $crate::Fp::<$limbs>::new($prime) { $body } else)*
        { unreachable!("a Prime has at most 1024 bits") }
    };
}

/// Constants of the Tonelli–Shanks algorithm, where p − 1 = q·2^s with q odd, and r is the non-residue.
#[derive(Debug)]
pub(crate) struct Tonelli<const N: usize> {
    non_residue: i64,
    two_adicity: u64,
    /// (q − 1)/2.
    exponent: BigUint,
    /// r^((q − 1)/2).
    correction: Residue<N>,
    /// r^q, of order 2^s.
    generator: Residue<N>,
}

impl<const N: usize> Fp<N> {
    fn tonelli(&self) -> &Tonelli<N> {
        self.shared.tonelli.get_or_init(|| {
            let p = self.characteristic();
            let is_non_residue = |r: &i64| integer::kronecker(&BigInt::from(*r), p.value()) == -1;
            let non_residue = std::iter::once(-1).chain(2..).find(is_non_residue).expect("p is an odd prime");
            let two_adicity = (p.value() - 1u8).trailing_zeros().expect("p > 1");
            let exponent = p.value() >> (two_adicity + 1);
            let correction = self.pow(&self.integer(non_residue), &exponent);
            let generator = self.times(&self.square(&correction), non_residue);
            Tonelli { non_residue, two_adicity, exponent, correction, generator }
        })
    }

    /// The k for which `unit` has order 2^k.
    fn log_order(&self, unit: &Residue<N>, bound: u64) -> u64 {
        let squares = std::iter::successors(Some(*unit), |x| Some(self.square(x)));
        squares.take(bound as usize).take_while(|x| *x != self.one()).count() as u64
    }
}

impl<const N: usize> Field for Fp<N> {
    fn characteristic(&self) -> &Prime {
        &self.shared.modulus
    }

    fn degree(&self) -> usize {
        1
    }

    fn random(&self, rng: &mut Rng) -> Residue<N> {
        let bits = self.characteristic().bits();
        // Each draw is below p with probability above 1/2.
        loop {
            let draw: [u64; N] = std::array::from_fn(|i| match bits.saturating_sub(64 * i as u64) {
                0 => 0,
                wanted => rng.u64(..) >> (64 - wanted.min(64)),
            });
            if limbs::sub(&draw, &self.modulus).1 {
                return Residue(draw);
            }
        }
    }

    fn coordinates(&self, a: &Residue<N>) -> Vec<BigUint> {
        vec![self.lift(a)]
    }

    fn sqrt(&self, a: &Residue<N>) -> Option<Residue<N>> {
        let (is_square, inverse_root) = self.inverse_sqrt(a);
        is_square.then(|| self.mul(a, &inverse_root))
    }

    fn frobenius(&self, a: &Residue<N>) -> Residue<N> {
        *a
    }

    fn is_square(&self, a: &Residue<N>) -> bool {
        // R is a square, so the Montgomery form has the symbol of the element.
        if N == 1 { integer::jacobi(a.0[0], self.modulus[0]) >= 0 } else { self.inverse_sqrt(a).0 }
    }
}

impl<const N: usize> PrimeField for Fp<N> {
    fn lift(&self, a: &Residue<N>) -> BigUint {
        self.residue(a)
    }

    #[inline]
    fn fingerprint(&self, a: &Residue<N>) -> u64 {
        a.0[0]
    }

    fn non_residue(&self) -> i64 {
        self.tonelli().non_residue
    }

    fn inverse_sqrt(&self, a: &Residue<N>) -> (bool, Residue<N>) {
        if self.is_zero(a) {
            return (true, *a);
        }
        let constants = self.tonelli();
        // Invariant: error = a·root² (times r for a non-square) has order 2^order.
        let mut root = self.pow(a, &constants.exponent);
        let mut error = self.mul(a, &self.square(&root));
        let (mut generator, mut generator_order) = (constants.generator, constants.two_adicity);
        let mut order = self.log_order(&error, generator_order);
        let is_square = order < generator_order;
        if !is_square {
            root = self.mul(&root, &constants.correction);
            error = self.mul(&error, &generator);
            order = self.log_order(&error, generator_order - 1);
        }
        while order > 0 {
            for _ in order + 1..generator_order {
                generator = self.square(&generator);
            }
            root = self.mul(&root, &generator);
            (generator, generator_order) = (self.square(&generator), order);
            error = self.mul(&error, &generator);
            order = self.log_order(&error, order - 1);
        }
        (is_square, root)
    }
}
