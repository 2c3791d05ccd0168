//! From the polynomial of a Weber invariant to that of j, by norms, over a field.

use ff_small::{Field, Poly};

/// The monic polynomial of scale·r^exponent over the roots r, for an exponent that divides 24 (Graeffe).
pub(super) fn power_of_roots<F: Field>(
    field: &F,
    polynomial: &[F::Element],
    scale: &F::Element,
    exponent: u32,
) -> Poly<F> {
    let ring = field.polynomials();
    let section = |g: &[F::Element], first: usize, step: usize| -> Poly<F> {
        g.iter().skip(first).step_by(step).cloned().collect()
    };
    let mut result = polynomial.to_vec();
    for _ in 0..exponent.trailing_zeros() {
        let [even, odd] = [0, 1].map(|k| section(&result, k, 2));
        result = ring.sub(&ring.mul(&even, &even), &ring.product(&[odd.clone(), odd, ring.x()]));
    }
    if exponent.is_multiple_of(3) {
        result =
            Cubic { field, cube: [ring.x(), vec![], vec![]] }.norm([0, 1, 2].map(|k| section(&result, k, 3)));
    }
    let powers = ring.powers(scale, result.len());
    ring.monic(
        &result.iter().zip(powers.iter().rev()).map(|(c, power)| field.mul(c, power)).collect::<Vec<_>>(),
    )
}

/// The monic polynomial of (x − 16)³/x over the roots x.
pub(super) fn to_j<F: Field>(field: &F, polynomial: &[F::Element]) -> Poly<F> {
    let constant = |k: i64| field.integer(k);
    let algebra =
        Cubic { field, cube: [vec![constant(4096)], vec![constant(-768), field.one()], vec![constant(48)]] };
    let mut terms: Vec<[Poly<F>; 3]> = polynomial.iter().map(|c| [vec![c.clone()], vec![], vec![]]).collect();
    let mut power = [vec![], vec![field.one()], vec![]];
    while terms.len() > 1 {
        let join = |pair: &[[Poly<F>; 3]]| {
            pair.get(1).map_or_else(|| pair[0].clone(), |high| algebra.mul_add(high, &power, pair[0].clone()))
        };
        terms = terms.chunks(2).map(join).collect();
        power = algebra.mul_add(&power, &power, Default::default());
    }
    field.polynomials().monic(&algebra.norm(terms.swap_remove(0)))
}

/// F\[Y\]\[u\] modulo u³ = cube₀ + cube₁·u + cube₂·u².
struct Cubic<'a, F: Field> {
    field: &'a F,
    cube: [Poly<F>; 3],
}

impl<F: Field> Cubic<'_, F> {
    fn times_u(&self, [a, b, c]: &[Poly<F>; 3]) -> [Poly<F>; 3] {
        let (ring, shifted) = (self.field.polynomials(), [&Vec::new(), a, b]);
        [0, 1, 2].map(|k| ring.add(shifted[k], &ring.mul(c, &self.cube[k])))
    }

    /// a·b + sum.
    fn mul_add(&self, a: &[Poly<F>; 3], b: &[Poly<F>; 3], mut sum: [Poly<F>; 3]) -> [Poly<F>; 3] {
        let (ring, mut row) = (self.field.polynomials(), b.clone());
        for coefficient in a {
            sum = [0, 1, 2].map(|k| ring.add(&sum[k], &ring.mul(coefficient, &row[k])));
            row = self.times_u(&row);
        }
        sum
    }

    fn norm(&self, first: [Poly<F>; 3]) -> Poly<F> {
        let (ring, second) = (self.field.polynomials(), self.times_u(&first));
        let third = self.times_u(&second);
        let minor =
            |k: usize, m: usize| ring.sub(&ring.mul(&second[k], &third[m]), &ring.mul(&second[m], &third[k]));
        (0..3)
            .fold(Vec::new(), |sum, k| ring.add(&sum, &ring.mul(&first[k], &minor((k + 1) % 3, (k + 2) % 3))))
    }
}
