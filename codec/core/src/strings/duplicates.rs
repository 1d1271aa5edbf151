//! Strings that are stored once, though a table has them several times.

/// A string that is not stored: its place in the table, and the number of the stored one that it equals.
#[derive(Debug)]
pub struct Duplicate(pub u16, pub u16);

/// The number of the stored string for the one at `place`. The `duplicates` are in order.
#[inline]
pub fn stored_number(duplicates: &[Duplicate], place: u16) -> usize {
    match duplicates.binary_search_by_key(&place, |duplicate| duplicate.0) {
        Ok(found) => duplicates[found].1.into(),
        Err(earlier) => usize::from(place).saturating_sub(earlier),
    }
}
