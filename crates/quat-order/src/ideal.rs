//! Ideals: lattices, with the orders that act on them.

use crate::{Algebra, Error, Lattice, MaximalOrder, Order, Quaternion};
use ff_small::integer::primes;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use serde::{Deserialize, Serialize};

/// A fractional ideal: a left ideal of its left order, and a right ideal of its right order.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Ideal {
    algebra: Algebra,
    lattice: Lattice,
}

impl Ideal {
    /// Any lattice is an ideal of its own left and right orders.
    pub fn new(algebra: &Algebra, lattice: Lattice) -> Self {
        Self { algebra: algebra.clone(), lattice }
    }

    /// Σ O·g over the generators.
    ///
    /// # Errors
    /// [`Error::NotFullRank`].
    pub fn left(order: &Order, generators: &[Quaternion]) -> Result<Self, Error> {
        let basis = order.lattice.basis();
        let products = generators.iter().flat_map(|g| basis.iter().map(move |x| order.algebra.mul(x, g)));
        Ok(Self::new(&order.algebra, Lattice::new(&products.collect::<Vec<_>>())?))
    }

    /// Σ g·O over the generators.
    ///
    /// # Errors
    /// [`Error::NotFullRank`].
    pub fn right(order: &Order, generators: &[Quaternion]) -> Result<Self, Error> {
        Ok(Self::left(order, &generators.iter().map(Quaternion::conjugate).collect::<Vec<_>>())?.conjugate())
    }

    /// The primitive integral ideal with these left and right orders.
    ///
    /// # Errors
    /// [`Error::AlgebraMismatch`].
    pub fn connecting(left: &MaximalOrder, right: &MaximalOrder) -> Result<Self, Error> {
        let product = Self::new(&left.algebra, left.lattice.clone())
            .product(&Self::new(&right.algebra, right.lattice.clone()))?;
        Ok(Self::new(&left.algebra, product.lattice.scale(&product.norm().recip())?))
    }

    /// The algebra.
    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// The lattice.
    pub fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    /// The reduced norm.
    pub fn norm(&self) -> BigRational {
        self.lattice.norm(&self.algebra)
    }

    /// The ideal of conjugates. For an ideal of a maximal order, it is the inverse times the norm.
    pub fn conjugate(&self) -> Self {
        Self::new(&self.algebra, self.lattice.conjugate())
    }

    /// The product, in this order.
    ///
    /// # Errors
    /// [`Error::AlgebraMismatch`].
    pub fn product(&self, other: &Self) -> Result<Self, Error> {
        if self.algebra != other.algebra {
            return Err(Error::AlgebraMismatch);
        }
        Ok(Self::new(&self.algebra, self.lattice.product(&other.lattice, &self.algebra)))
    }

    /// The x with x·I ⊂ I.
    pub fn left_order(&self) -> Order {
        // x·I ⊂ I exactly when x pairs integrally with I^♯·Ī, where I^♯ is the dual.
        let algebra = &self.algebra;
        let lattice = self.lattice.dual(algebra).product(&self.lattice.conjugate(), algebra).dual(algebra);
        Order { algebra: algebra.clone(), lattice }
    }

    /// The x with I·x ⊂ I.
    pub fn right_order(&self) -> Order {
        self.conjugate().left_order()
    }

    /// An element g with I = O·g for the left order O, if there is one.
    ///
    /// # Errors
    /// [`Error::Indefinite`].
    pub fn generator(&self) -> Result<Option<Quaternion>, Error> {
        let shortest = self.algebra.reduce(&self.lattice.basis())?.swap_remove(0);
        let norm = self.algebra.norm(&shortest);
        Ok((norm == self.norm()
            && self.left_order().lattice.covolume() * norm.pow(2) == self.lattice.covolume())
        .then_some(shortest))
    }

    /// An element c with self·c = other, if there is one, for left ideals of a maximal order.
    ///
    /// # Errors
    /// [`Error::AlgebraMismatch`]; [`Error::Indefinite`].
    pub fn equivalence(&self, other: &Self) -> Result<Option<Quaternion>, Error> {
        let Some(generator) = self.conjugate().product(other)?.generator()? else { return Ok(None) };
        let (c, one) = (generator.scale(&self.norm().recip()), Quaternion::integral([1, 0, 0, 0]));
        Ok((self.lattice.sandwich(&one, &c, &self.algebra)? == other.lattice).then_some(c))
    }

    /// One ideal from each class of left ideals, found by walking from neighbour to neighbour.
    ///
    /// # Errors
    /// [`Error::Indefinite`]; [`Error::TooLarge`] for a discriminant past 2^16.
    pub fn left_classes(order: &MaximalOrder) -> Result<Vec<Self>, Error> {
        let discriminant = order.reduced_discriminant();
        if discriminant.bits() > 16 {
            return Err(Error::TooLarge {
                what: "the discriminant for listing ideal classes",
                limit: "2^16",
            });
        }
        let ell = primes().find(|&ell| !(&discriminant % ell).is_zero()).ok_or(Error::Degenerate)?;
        let mut classes = vec![(Self::new(&order.algebra, order.lattice.clone()), order.gross_minima()?)];
        let mut visited = 0;
        while visited < classes.len() {
            for ideal in classes[visited].0.neighbours(ell)? {
                let minima = ideal.right_order().gross_minima()?;
                let mut alike = classes.iter().filter(|class| class.1 == minima);
                if alike.find_map(|class| class.0.equivalence(&ideal).transpose()).transpose()?.is_none() {
                    classes.push((ideal, minima));
                }
            }
            visited += 1;
        }
        Ok(classes.into_iter().map(|class| class.0).collect())
    }

    /// The ℓ + 1 ideals of index ℓ² in this one with the same left order, for a small unramified prime ℓ.
    fn neighbours(&self, ell: u64) -> Result<Vec<Self>, Error> {
        let (order, scalar) = (self.right_order(), Quaternion::scalar(BigInt::from(ell)));
        let mut found = Vec::new();
        for code in 1..ell.pow(4) {
            let x = order.lattice.element(&[0, 1, 2, 3].map(|k| (code / ell.pow(k) % ell).into()));
            if (self.algebra.norm(&x).to_integer() % ell).is_zero() {
                let ideal = self.product(&Self::left(&order, &[x, scalar.clone()])?)?;
                if !found.contains(&ideal) {
                    found.push(ideal);
                }
            }
            if found.len() as u64 > ell {
                break;
            }
        }
        Ok(found)
    }
}
