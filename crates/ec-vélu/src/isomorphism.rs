//! Isomorphisms (x, y) ↦ (u²x, u³y), and twists.

use crate::{Curve, Error, Point, PointOver};
use ff_small::{Field, Rng};
use num_traits::Zero;

impl<F: Field> Curve<F> {
    /// \[d²a, d³b\]: the quadratic twist by d, which is isomorphic to this curve when d is a square.
    ///
    /// # Errors
    /// [`Error::Singular`] for d = 0.
    pub fn twist(&self, d: &F::Element) -> Result<Self, Error> {
        let (f, square) = (&self.field, self.field.square(d));
        Self::new(f, f.mul(&self.a, &square), f.mul(&self.b, &f.mul(&square, d)))
    }

    /// The image (u²x, u³y) of a point, on the twist by u².
    pub fn scale_point(&self, point: &PointOver<F>, u: &F::Element) -> PointOver<F> {
        let Point::Affine(x, y) = point else { return Point::Infinity };
        let (f, square) = (&self.field, self.field.square(u));
        Point::Affine(f.mul(x, &square), f.mul(y, &f.mul(&square, u)))
    }

    /// Every d in the field whose twist is `other`, ascending. There is at most one unless j is 0 or 1728.
    pub fn twists_onto(&self, other: &Self) -> Vec<F::Element> {
        let f = &self.field;
        let roots = |top: &F::Element, bottom: &F::Element, degree: usize| {
            let mut binomial = vec![f.zero(); degree + 1];
            (binomial[0], binomial[degree]) = (f.neg(top), bottom.clone());
            f.polynomials().distinct_roots(&binomial).unwrap_or_default()
        };
        let mut factors = match (f.is_zero(&self.a), f.is_zero(&self.b)) {
            (true, _) => roots(&other.b, &self.b, 3),
            (_, true) => roots(&other.a, &self.a, 2),
            _ => f.div(&f.mul(&other.b, &self.a), &f.mul(&self.b, &other.a)).into_iter().collect(),
        };
        factors.retain(|d| self.twist(d).is_ok_and(|twist| twist == *other));
        factors
    }

    /// Every u in the field for which (u²x, u³y) maps this curve onto `other`, ascending.
    pub fn isomorphisms(&self, other: &Self) -> Vec<F::Element> {
        let f = &self.field;
        let roots = self.twists_onto(other).into_iter().filter_map(|d| f.sqrt(&d));
        let mut scales: Vec<F::Element> = roots.flat_map(|u| [f.neg(&u), u]).collect();
        scales.sort_by_cached_key(|u| f.coordinates(u));
        scales
    }

    /// Whether the curves are isomorphic over their field.
    pub fn is_isomorphic(&self, other: &Self) -> bool {
        self.twists_onto(other).iter().any(|d| self.field.is_square(d))
    }

    /// One curve from each isomorphism class with this j-invariant, this curve first: two, or up to six.
    pub fn twists(&self) -> Vec<Self> {
        let (f, units) = (&self.field, self.field.order() - 1u8);
        let has_roots_of_unity = |order: u8| (&units % order).is_zero();
        let count = match (f.is_zero(&self.a), f.is_zero(&self.b)) {
            (true, _) if has_roots_of_unity(3) => 6,
            (_, true) if has_roots_of_unity(4) => 4,
            _ => 2,
        };
        // A third or more of the units generate the units modulo powers.
        let mut rng = Rng::with_seed(0);
        let generates =
            |g: &F::Element| !f.is_square(g) && (count < 6 || f.pow(g, &(&units / 3u8)) != f.one());
        let generator =
            std::iter::repeat_with(|| f.random(&mut rng)).find(generates).expect("the draws never end");
        let twist = |g: &F::Element| match (f.is_zero(&self.a), f.is_zero(&self.b)) {
            (false, false) => self.twist(g).expect("g is a unit"),
            _ => self.map(f, |c| f.mul(c, g)),
        };
        f.polynomials().powers(&generator, count).iter().map(twist).collect()
    }
}
