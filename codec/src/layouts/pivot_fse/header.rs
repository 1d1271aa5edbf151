//! The odds that follow the header of `pivot`: their number, and for each its fork and its two bytes.

use crate::layouts::pivot::header::write_pivot_header;
use crate::{BuildError, EncodeError};
use hufftab_core::compat::Arrays;
use hufftab_core::pivot::{MAX_CODED_FORKS, MAX_GROUPS, Odds, Tree};

const ENTRY_LEN: usize = 3;

pub(super) const MAX_LEN: usize = 1 + ENTRY_LEN * MAX_CODED_FORKS;

/// Reads the odds of `tree` from the front of `src`. Returns them and the bytes that they took.
#[inline]
pub(super) fn read_odds(src: &[u8], tree: &Tree) -> Result<(Odds, usize), BuildError> {
    let (&coded, rest) = src.split_first().ok_or(BuildError::TruncatedHeader)?;
    let entries = rest.get(..ENTRY_LEN * usize::from(coded)).ok_or(BuildError::TruncatedHeader)?;
    let mut list = [0; MAX_GROUPS];
    let mut listed = 0;
    for &[fork, low, high] in entries.arrays::<ENTRY_LEN>().0 {
        let fork = usize::from(fork);
        let odds = u16::from_le_bytes([low, high]);
        if fork < listed || fork >= MAX_GROUPS || odds == 0 {
            return Err(BuildError::BadOdds);
        }
        list[fork] = odds;
        listed = fork + 1;
    }
    Ok((Odds::new(tree, &list[..listed])?, 1 + entries.len()))
}

/// Continues a header of `len` bytes, and returns its new length.
#[inline]
pub(super) fn append_odds(len: usize, odds: &[u16], dst: &mut [u8]) -> Result<usize, EncodeError> {
    let coded = || (0..=u8::MAX).zip(odds).filter(|(_, odds)| **odds != 0);
    let end = len + 1 + ENTRY_LEN * coded().count();
    let room = dst.get_mut(len..end).ok_or(EncodeError::OutputTooSmall)?;
    room[0] = coded().count() as u8;
    for (entry, (fork, odds)) in room[1..].arrays_mut::<ENTRY_LEN>().0.iter_mut().zip(coded()) {
        let [low, high] = odds.to_le_bytes();
        *entry = [fork, low, high];
    }
    Ok(end)
}

/// See [`WriteHeader`](crate::WriteHeader).
#[inline]
pub fn write_pivot_fse_header(
    groups: &[(u8, &[u8])],
    lists_rare: bool,
    odds: &[u16],
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    append_odds(write_pivot_header(groups, lists_rare, dst)?, odds, dst)
}
