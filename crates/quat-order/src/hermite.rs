//! The Hermite normal form of an integer matrix.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// Clears `column` in all rows but one by unimodular steps, and takes that row out, with a positive entry.
pub(crate) fn take_pivot<const N: usize>(rows: &mut Vec<[BigInt; N]>, column: usize) -> Option<[BigInt; N]> {
    let live = rows.iter().enumerate().filter(|(_, row)| !row[column].is_zero());
    let mut pivot = rows.swap_remove(live.min_by_key(|(_, row)| row[column].bits())?.0);
    for row in rows {
        while !row[column].is_zero() {
            subtract_multiple(row, &pivot, column);
            if !row[column].is_zero() {
                std::mem::swap(row, &mut pivot);
            }
        }
    }
    Some(if pivot[column].is_negative() { pivot.map(|c| -c) } else { pivot })
}

/// Reduces `row` modulo `pivot` in the given column.
fn subtract_multiple<const N: usize>(row: &mut [BigInt; N], pivot: &[BigInt; N], column: usize) {
    let quotient = row[column].div_floor(&pivot[column]);
    if !quotient.is_zero() {
        row.iter_mut().zip(pivot).for_each(|(c, step)| *c -= &quotient * step);
    }
}

/// The lower triangular basis with a positive diagonal and least entries below it, if the rank is full.
pub(crate) fn hermite_form<const N: usize>(mut rows: Vec<[BigInt; N]>) -> Option<[[BigInt; N]; N]> {
    let mut basis: Vec<[BigInt; N]> =
        (0..N).rev().map(|column| take_pivot(&mut rows, column)).collect::<Option<_>>()?;
    basis.reverse();
    for k in 1..N {
        let (above, rest) = basis.split_at_mut(k);
        above
            .iter()
            .enumerate()
            .rev()
            .for_each(|(column, pivot)| subtract_multiple(&mut rest[0], pivot, column));
    }
    basis.try_into().ok()
}
