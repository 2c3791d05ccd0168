//! Lattices of rank 4.

use crate::hermite::hermite_form;
use crate::{Algebra, Error, Quaternion, quaternion::content};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};
use serde::{Deserialize, Serialize};
use std::array;

/// A lattice of full rank: a lower triangular matrix in Hermite form, and one denominator.
///
/// The form is unique, so equal lattices compare equal.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<Quaternion>", into = "Vec<Quaternion>")]
pub struct Lattice {
    rows: [[BigInt; 4]; 4],
    denominator: BigInt,
}

impl Lattice {
    /// The lattice that `generators` span.
    ///
    /// # Errors
    /// [`Error::NotFullRank`].
    pub fn new(generators: &[Quaternion]) -> Result<Self, Error> {
        let denominator = generators.iter().fold(BigInt::one(), |lcm, x| lcm.lcm(&x.denominator));
        let rows =
            generators.iter().map(|x| x.numerator.each_ref().map(|c| c * (&denominator / &x.denominator)));
        Self::from_rows(rows.collect(), denominator)
    }

    fn from_rows(rows: Vec<[BigInt; 4]>, denominator: BigInt) -> Result<Self, Error> {
        let rows = hermite_form(rows).ok_or(Error::NotFullRank)?;
        let common = content(&denominator, rows.iter().flatten());
        Ok(Self { rows: rows.map(|row| row.map(|c| c / &common)), denominator: denominator / common })
    }

    /// For generators that are known to have full rank.
    pub(crate) fn spanned(generators: &[Quaternion]) -> Self {
        Self::new(generators).expect("the generators hold a basis")
    }

    /// The Hermite basis. Its first element is a positive rational number.
    pub fn basis(&self) -> [Quaternion; 4] {
        self.rows.each_ref().map(|row| Quaternion::fraction(row.clone(), self.denominator.clone()))
    }

    /// The element with these coordinates on [`Self::basis`].
    pub fn element(&self, coordinates: &[BigInt; 4]) -> Quaternion {
        Quaternion::combination(coordinates, &self.basis())
    }

    /// The coordinates of x on [`Self::basis`], if x lies in the lattice.
    pub fn coordinates(&self, x: &Quaternion) -> Option<[BigInt; 4]> {
        let exact =
            |a: &BigInt, b: &BigInt| Some(a.div_rem(b)).filter(|pair| pair.1.is_zero()).map(|pair| pair.0);
        let scale = exact(&self.denominator, &x.denominator)?;
        let mut rest = x.numerator.each_ref().map(|c| c * &scale);
        for k in (0..4).rev() {
            rest[k] = exact(&rest[k], &self.rows[k][k])?;
            for column in 0..k {
                rest[column] = &rest[column] - &rest[k] * &self.rows[k][column];
            }
        }
        Some(rest)
    }

    /// Whether x lies in the lattice.
    pub fn contains(&self, x: &Quaternion) -> bool {
        self.coordinates(x).is_some()
    }

    /// The volume of a cell, where that of ⟨1, i, j, ij⟩ is 1.
    pub fn covolume(&self) -> BigRational {
        BigRational::new((0..4).map(|k| &self.rows[k][k]).product(), self.denominator.pow(4))
    }

    /// The smallest lattice that holds both.
    pub fn sum(&self, other: &Self) -> Self {
        Self::spanned(&[self.basis(), other.basis()].concat())
    }

    /// The elements of both.
    pub fn intersection(&self, other: &Self) -> Self {
        let euclidean = [1; 4].map(BigInt::from);
        self.dual_for(&euclidean).sum(&other.dual_for(&euclidean)).dual_for(&euclidean)
    }

    /// The x for which tr(x·ȳ) is an integer for every y in the lattice.
    pub fn dual(&self, algebra: &Algebra) -> Self {
        self.dual_for(&algebra.norm_diagonal().map(|weight| weight * 2))
    }

    /// The dual for a diagonal bilinear form: the columns of the inverse matrix, weighted.
    fn dual_for(&self, weights: &[BigInt; 4]) -> Self {
        let determinant: BigInt = (0..4).map(|k| &self.rows[k][k]).product();
        let column = |m: usize| {
            let mut x: [BigInt; 4] = Default::default();
            for k in m..4 {
                let known: BigInt = (m..k).map(|c| &self.rows[k][c] * &x[c]).sum();
                x[k] = if k == m { determinant.clone() } else { -known } / &self.rows[k][k];
            }
            Quaternion::new(array::from_fn(|k| {
                BigRational::new(&x[k] * &self.denominator, &determinant * &weights[k])
            }))
        };
        Self::spanned(&array::from_fn::<_, 4, _>(column))
    }

    /// The lattice of conjugates.
    pub fn conjugate(&self) -> Self {
        Self::spanned(&self.basis().map(|x| x.conjugate()))
    }

    /// The span of all products x·y with x in this lattice and y in `other`.
    pub fn product(&self, other: &Self, algebra: &Algebra) -> Self {
        let rows = self.rows.iter().flat_map(|x| other.rows.iter().map(move |y| algebra.mul_integral(x, y)));
        Self::from_rows(rows.collect(), &self.denominator * &other.denominator)
            .expect("it holds a multiple of 1")
    }

    /// left·L·right.
    ///
    /// # Errors
    /// [`Error::NotFullRank`] when a factor has norm 0.
    pub fn sandwich(&self, left: &Quaternion, right: &Quaternion, algebra: &Algebra) -> Result<Self, Error> {
        Self::new(&self.basis().map(|x| algebra.mul(&algebra.mul(left, &x), right)))
    }

    /// The multiple by a rational number.
    ///
    /// # Errors
    /// [`Error::NotFullRank`] for 0.
    pub fn scale(&self, factor: &BigRational) -> Result<Self, Error> {
        Self::new(&self.basis().map(|x| x.scale(factor)))
    }

    /// The gcd of the norms of the elements.
    pub fn norm(&self, algebra: &Algebra) -> BigRational {
        let rows = self.rows.each_ref().map(|row| Quaternion::integral(row.clone()));
        let values = (0..4).flat_map(|k| (0..=k).map(move |m| (k, m)));
        let values = values
            .map(|(k, m)| if k == m { algebra.norm(&rows[k]) } else { algebra.pairing(&rows[k], &rows[m]) });
        let values: Vec<BigInt> = values.map(|value| value.to_integer()).collect();
        BigRational::new(content(&BigInt::zero(), &values), self.denominator.pow(2))
    }

    /// The elements of norm at most `bound`, but for 0, and one of each pair ±x.
    ///
    /// # Errors
    /// As [`crate::Gram::short_vectors`].
    pub fn short_vectors(&self, bound: &BigRational, algebra: &Algebra) -> Result<Vec<Quaternion>, Error> {
        let basis = self.basis();
        let (gram, scale) = algebra.gram(&basis)?;
        let vectors = gram.short_vectors(&(bound * scale).floor().to_integer())?;
        Ok(vectors.iter().map(|vector| Quaternion::combination(vector, &basis)).collect())
    }
}

impl TryFrom<Vec<Quaternion>> for Lattice {
    type Error = Error;

    fn try_from(generators: Vec<Quaternion>) -> Result<Self, Error> {
        Self::new(&generators)
    }
}

impl From<Lattice> for Vec<Quaternion> {
    fn from(lattice: Lattice) -> Self {
        lattice.basis().into()
    }
}
