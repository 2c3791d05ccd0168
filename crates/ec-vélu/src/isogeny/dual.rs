//! The dual isogeny.

use super::Isogeny;
use crate::{Error, division::Divisions};
use ff_small::{Field, Poly};

impl<F: Field> Isogeny<F> {
    /// (ψ, u): the dual is the normalised isogeny ψ, followed by (x, y) ↦ (u²x, u³y) with u = 1/degree.
    ///
    /// # Errors
    /// [`Error::BadOrder`] when p divides the degree; [`Error::TooLarge`] when the degree is above both p/4 and 2000.
    pub fn dual(&self) -> Result<(Self, F::Element), Error> {
        let (f, degree) = (&self.domain.field, self.degree());
        let scale = f.inverse(&f.integer(degree as i64)).ok_or(Error::BadOrder)?;
        let dual = if f.characteristic().exceeds(4 * degree as u64) {
            let target = self.domain.twist(&f.square(&f.integer(degree as i64)))?;
            Self::between(&self.codomain, &target, degree)?.ok_or(Error::NotKernel)?
        } else if degree <= 2000 {
            Self::from_denominator(&self.codomain, &self.dual_denominator())?
        } else {
            return Err(Error::TooLarge {
                what: "the degree of a dual in small characteristic",
                limit: "2000",
            });
        };
        Ok((dual, scale))
    }

    /// Solves ψₙ² = n²·Dⁿ·D̂(N/D) for D̂, up to a constant, on expansions at infinity. It divides by no integer.
    fn dual_denominator(&self) -> Poly<F> {
        let (ring, n) = (self.domain.field.polynomials(), self.degree());
        let at_infinity = |g: &[F::Element]| -> Poly<F> { g.iter().rev().take(n).cloned().collect() };
        let inverse = ring.series_inverse(&at_infinity(&self.parts[1]), n).expect("D is monic");
        let square = at_infinity(&Divisions::new(&self.domain, None).square(n as u64));
        let unit = ring.series_mul(&at_infinity(&self.parts[0]), &inverse, n);
        ring.polynomial_in_pole(&unit, n - 1)(&ring.series_mul(
            &square,
            &ring.series_pow(&inverse, n as u64, n),
            n,
        ))
    }
}
