//! Points and the group law.

use crate::Curve;
use ff_small::{Field, Ring, Rng};
use num_bigint::BigInt;
use num_traits::Signed;
use serde::{Deserialize, Serialize};

/// A point with coordinates of type E. The group law gives no meaningful result for a point off the curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Point<E> {
    /// The neutral element.
    Infinity,
    /// (x, y).
    Affine(E, E),
}

/// A point over the field F.
pub type PointOver<F> = Point<<F as Ring>::Element>;

impl<E> Point<E> {
    /// The point with both coordinates converted.
    pub fn map<T>(&self, convert: impl Fn(&E) -> T) -> Point<T> {
        match self {
            Self::Infinity => Point::Infinity,
            Self::Affine(x, y) => Point::Affine(convert(x), convert(y)),
        }
    }

    /// Whether this is the neutral element.
    pub fn is_infinity(&self) -> bool {
        matches!(self, Self::Infinity)
    }
}

/// (X, Y, Z) for the point (X/Z², Y/Z³).
type Jacobian<F> = [<F as Ring>::Element; 3];

impl<F: Field> Curve<F> {
    /// Whether the point satisfies the equation.
    pub fn contains(&self, point: &PointOver<F>) -> bool {
        match point {
            Point::Infinity => true,
            Point::Affine(x, y) => self.field.square(y) == self.y_squared(x),
        }
    }

    /// A rational point with this x-coordinate, if there is one.
    pub fn lift_x(&self, x: &F::Element) -> Option<PointOver<F>> {
        Some(Point::Affine(x.clone(), self.field.sqrt(&self.y_squared(x))?))
    }

    /// A random affine point. By Hasse's bound there is one in every field of 5 elements or more.
    pub fn random_point(&self, rng: &mut Rng) -> PointOver<F> {
        loop {
            if let Some(point) = self.lift_x(&self.field.random(rng)) {
                return if rng.bool() { self.neg(&point) } else { point };
            }
        }
    }

    /// −P.
    pub fn neg(&self, point: &PointOver<F>) -> PointOver<F> {
        match point {
            Point::Infinity => Point::Infinity,
            Point::Affine(x, y) => Point::Affine(x.clone(), self.field.neg(y)),
        }
    }

    /// The slope of the line through two affine points, or of the tangent; `None` when it is vertical.
    pub(crate) fn slope(&self, [x1, y1]: [&F::Element; 2], [x2, y2]: [&F::Element; 2]) -> Option<F::Element> {
        let f = &self.field;
        if x1 == x2 {
            f.div(&f.add(&f.times(&f.square(x1), 3), &self.a), &f.add(y1, y2))
        } else {
            f.div(&f.sub(y2, y1), &f.sub(x2, x1))
        }
    }

    /// P + Q, for one inversion.
    pub fn add(&self, p: &PointOver<F>, q: &PointOver<F>) -> PointOver<F> {
        let f = &self.field;
        match (p, q) {
            (Point::Infinity, other) | (other, Point::Infinity) => other.clone(),
            (Point::Affine(x1, y1), Point::Affine(x2, y2)) => {
                self.slope([x1, y1], [x2, y2]).map_or(Point::Infinity, |slope| {
                    let x = f.sub(&f.square(&slope), &f.add(x1, x2));
                    let y = f.sub(&f.mul(&slope, &f.sub(x1, &x)), y1);
                    Point::Affine(x, y)
                })
            }
        }
    }

    /// P − Q.
    pub fn sub(&self, p: &PointOver<F>, q: &PointOver<F>) -> PointOver<F> {
        self.add(p, &self.neg(q))
    }

    /// \[k\]P, for about 13 products a bit and one inversion.
    pub fn multiply(&self, point: &PointOver<F>, k: &BigInt) -> PointOver<F> {
        let f = &self.field;
        let Point::Affine(x, y) = (if k.is_negative() { self.neg(point) } else { point.clone() }) else {
            return Point::Infinity;
        };
        // The non-adjacent form of k has the digits of 3k minus those of k, halved.
        let (single, triple, minus_y) = (k.magnitude(), k.magnitude() * 3u8, f.neg(&y));
        let mut sum = [f.one(), f.one(), f.zero()];
        for position in (1..triple.bits()).rev() {
            sum = self.double_jacobian(&sum);
            if triple.bit(position) != single.bit(position) {
                sum = self.add_mixed(&sum, &x, if triple.bit(position) { &y } else { &minus_y });
            }
        }
        let Some(scale) = f.inverse(&sum[2]) else { return Point::Infinity };
        let square = f.square(&scale);
        Point::Affine(f.mul(&sum[0], &square), f.mul(&sum[1], &f.mul(&square, &scale)))
    }

    fn double_jacobian(&self, [x, y, z]: &Jacobian<F>) -> Jacobian<F> {
        let f = &self.field;
        let (xx, twice_yy) = (f.square(x), f.double(&f.square(y)));
        let s = f.double(&f.mul(x, &twice_yy));
        let m = f.add(&f.add(&f.double(&xx), &xx), &f.mul(&self.a, &f.square(&f.square(z))));
        let new_x = f.sub(&f.square(&m), &f.double(&s));
        let new_y = f.sub(&f.mul(&m, &f.sub(&s, &new_x)), &f.double(&f.square(&twice_yy)));
        [new_x, new_y, f.double(&f.mul(y, z))]
    }

    fn add_mixed(&self, sum: &Jacobian<F>, x2: &F::Element, y2: &F::Element) -> Jacobian<F> {
        let (f, [x, y, z]) = (&self.field, sum);
        if f.is_zero(z) {
            return [x2.clone(), y2.clone(), f.one()];
        }
        let zz = f.square(z);
        let (run, rise) = (f.sub(&f.mul(x2, &zz), x), f.sub(&f.mul(y2, &f.mul(&zz, z)), y));
        if f.is_zero(&run) && f.is_zero(&rise) {
            return self.double_jacobian(sum);
        }
        let square = f.square(&run);
        let (cube, v) = (f.mul(&square, &run), f.mul(x, &square));
        let new_x = f.sub(&f.square(&rise), &f.add(&cube, &f.double(&v)));
        let new_y = f.sub(&f.mul(&rise, &f.sub(&v, &new_x)), &f.mul(y, &cube));
        [new_x, new_y, f.mul(z, &run)]
    }
}
