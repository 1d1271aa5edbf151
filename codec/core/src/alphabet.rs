//! Holding lists and types to an alphabet.

use crate::{BuildError, Symbol};

/// `list` without its unused tail, if the rest fits an alphabet of `limit`.
pub fn within_alphabet<T: Default + PartialEq>(
    list: &[T],
    limit: usize,
) -> Result<&[T], BuildError> {
    let (inside, outside) = list.split_at(list.len().min(limit));
    if outside.iter().all(|item| *item == T::default()) {
        Ok(inside)
    } else {
        Err(BuildError::AlphabetTooLarge { limit })
    }
}

/// Panics unless `S` can hold an alphabet of `symbols`.
pub const fn assert_alphabet<S: Symbol>(symbols: usize) {
    assert!(symbols >= 1 && symbols <= 1 << S::BITS, "the alphabet does not fit the symbol type");
}
