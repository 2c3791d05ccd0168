//! The Gross lattice {2x − tr x}, and the quadratic orders that it reveals.

use crate::{Error, Lattice, Order, Quaternion, hermite::take_pivot};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

impl Order {
    /// A basis of the Gross lattice.
    fn gross_basis(&self) -> [Quaternion; 3] {
        let [_, rest @ ..] = self.lattice.basis();
        rest.map(|x| &x - &x.conjugate())
    }

    /// The successive minima of the Gross lattice. They name a maximal order of prime discriminant up to isomorphism.
    ///
    /// # Errors
    /// [`Error::Indefinite`].
    pub fn gross_minima(&self) -> Result<[BigInt; 3], Error> {
        let basis = self.algebra.reduce(&self.gross_basis())?;
        Ok([0, 1, 2].map(|k| self.algebra.norm(&basis[k]).to_integer()))
    }

    /// The generator, of trace 0 or 1, of the largest quadratic order in Q(x) that lies in this order.
    ///
    /// It lies on the same side of Q as x does. `None` when x is a scalar or lies outside the order.
    pub fn primitive_generator(&self, x: &Quaternion) -> Option<Quaternion> {
        let [_, coordinates @ ..] = self.lattice.coordinates(x).filter(|_| !x.is_scalar())?;
        let common = crate::quaternion::content(&BigInt::zero(), &coordinates);
        Some(self.lift_gross(&coordinates.map(|c| c / &common)))
    }

    /// The element of trace 0 or 1 above a vector of the Gross lattice.
    fn lift_gross(&self, coordinates: &[BigInt]) -> Quaternion {
        let x = Quaternion::combination(coordinates, &self.lattice.basis()[1..]);
        &x - &Quaternion::scalar(x.coordinates()[0].floor())
    }

    /// Every ω of trace 0 or 1 and of this discriminant for which Q(ω) meets the order in Z\[ω\], ascending.
    ///
    /// These are the optimal embeddings of the quadratic order. Conjugates by units are all listed.
    ///
    /// # Errors
    /// As [`crate::Gram::vectors_of_value`]; [`Error::Indefinite`].
    pub fn optimal_embeddings(&self, discriminant: &BigInt) -> Result<Vec<Quaternion>, Error> {
        let (gram, scale) = self.algebra.gram(&self.gross_basis())?;
        let mut vectors = gram.vectors_of_value(&(-discriminant * scale))?;
        vectors.retain(|v| crate::quaternion::content(&BigInt::zero(), v) == 1.into());
        let mut found: Vec<Quaternion> =
            vectors.iter().map(|v| self.lift_gross(v)).flat_map(|x| [x.conjugate(), x]).collect();
        found.sort();
        Ok(found)
    }

    /// A reduced basis of the β in the order with ω̄β = βω, whose pairing is not negative.
    ///
    /// These are the elements orthogonal to 1 and ω.
    ///
    /// # Errors
    /// [`Error::NotFullRank`] when ω is a scalar; [`Error::Indefinite`].
    pub fn twisting_basis(&self, omega: &Quaternion) -> Result<[Quaternion; 2], Error> {
        let basis = orthogonal(&self.lattice, |x| [x.trace(), self.algebra.pairing(x, omega)])?;
        let [first, second]: [Quaternion; 2] =
            self.algebra.reduce(&basis)?.try_into().map_err(|_| Error::NotFullRank)?;
        let first = (-&first).max(first);
        let pairing = self.algebra.pairing(&first, &second);
        let second = if pairing.is_zero() {
            (-&second).max(second)
        } else if pairing.is_negative() {
            -&second
        } else {
            second
        };
        Ok([first, second])
    }
}

/// A basis of the elements on which two independent linear forms vanish.
fn orthogonal(
    lattice: &Lattice,
    forms: impl Fn(&Quaternion) -> [crate::BigRational; 2],
) -> Result<Vec<Quaternion>, Error> {
    let basis = lattice.basis();
    let values = basis.each_ref().map(forms);
    let common: BigInt = values.iter().flatten().map(|value| value.denom()).product();
    let entry = |k: usize, m: usize| {
        if m < 4 { u8::from(k == m).into() } else { (&values[k][m - 4] * &common).to_integer() }
    };
    let mut rows: Vec<[BigInt; 6]> = (0..4).map(|k| std::array::from_fn(|m| entry(k, m))).collect();
    for column in 4..6 {
        take_pivot(&mut rows, column).ok_or(Error::NotFullRank)?;
    }
    Ok(rows.iter().map(|row| Quaternion::combination(&row[..4], &basis)).collect())
}
