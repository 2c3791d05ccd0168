//! Orders.

use crate::{Algebra, Error, Lattice, Quaternion};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};
use serde::{Deserialize, Serialize};

/// A lattice that holds 1 and is closed under multiplication.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Order {
    pub(crate) algebra: Algebra,
    pub(crate) lattice: Lattice,
}

#[derive(Deserialize)]
struct Unchecked {
    algebra: Algebra,
    lattice: Lattice,
}

impl Order {
    /// Checks that `lattice` is an order.
    ///
    /// # Errors
    /// [`Error::NotOrder`].
    pub fn new(algebra: &Algebra, lattice: Lattice) -> Result<Self, Error> {
        let basis = lattice.basis();
        let is_closed = basis.iter().all(|x| basis.iter().all(|y| lattice.contains(&algebra.mul(x, y))));
        if is_closed && lattice.contains(&Quaternion::integral([1, 0, 0, 0])) {
            Ok(Self { algebra: algebra.clone(), lattice })
        } else {
            Err(Error::NotOrder)
        }
    }

    /// ⟨1, i, j, ij⟩.
    pub fn standard(algebra: &Algebra) -> Self {
        let units = [0, 1, 2, 3].map(|k| Quaternion::integral([0, 1, 2, 3].map(|m| u8::from(k == m))));
        Self { algebra: algebra.clone(), lattice: Lattice::spanned(&units) }
    }

    /// The algebra.
    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// The lattice. Its basis starts with 1.
    pub fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    /// The square root of |det tr(eₖ·eₘ)|.
    pub fn reduced_discriminant(&self) -> BigInt {
        (self.lattice.covolume() * (self.algebra.i_squared() * self.algebra.j_squared() * 4u8).abs())
            .to_integer()
    }

    /// Entry \[k\]\[m\] holds the coordinates of eₖ·eₘ on the basis e.
    pub fn multiplication_table(&self) -> [[[BigInt; 4]; 4]; 4] {
        let basis = self.lattice.basis();
        let product = |x, y| self.lattice.coordinates(&self.algebra.mul(x, y)).expect("an order is closed");
        basis.each_ref().map(|x| basis.each_ref().map(|y| product(x, y)))
    }

    /// The units, one of each pair ±u.
    ///
    /// # Errors
    /// [`Error::Indefinite`].
    pub fn units(&self) -> Result<Vec<Quaternion>, Error> {
        self.lattice.short_vectors(&BigRational::one(), &self.algebra)
    }
}

impl TryFrom<Unchecked> for Order {
    type Error = Error;

    fn try_from(parts: Unchecked) -> Result<Self, Error> {
        Self::new(&parts.algebra, parts.lattice)
    }
}
