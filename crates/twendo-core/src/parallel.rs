//! A parallel map for code that is generic in the field.
//!
//! rayon's iterators compile to a lot of code at each use, and here each use exists at five widths. Behind a trait
//! object they are compiled once.

use rayon::prelude::*;
use std::sync::OnceLock;

fn each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(work);
}

/// The results in order, for items that each take some microseconds or more.
pub(crate) fn map<T: Sync, U: Send + Sync, C: FromIterator<U>>(
    items: &[T],
    work: impl Fn(&T) -> U + Sync,
) -> C {
    let slots: Vec<OnceLock<U>> = items.iter().map(|_| OnceLock::new()).collect();
    each(items.len(), &|k| _ = slots[k].set(work(&items[k])));
    slots.into_iter().filter_map(OnceLock::into_inner).collect()
}
