//! A block's coded planes, while they are not coded.

use super::BLOCK;
use crate::layouts::pivot::chunk::{COLUMNS, window};
use crate::layouts::pivot::kernels::{KernelSet, with_kernels};
use crate::layouts::pivot::scratch::{PivotScratch, with_scratch};
use crate::machine::output::{Slot, Slots};
use hufftab_core::pivot::{CodedFork, MAX_CODED_FORKS};

/// The most bytes of a fork.
pub(super) const PLANE: usize = BLOCK / 8;

/// Room for the plane of each coded fork, and for a row after it.
pub(super) struct PlaneBuffers<'a> {
    bytes: &'a mut [u8],
    stride: usize,
}

impl PlaneBuffers<'_> {
    #[inline(always)]
    pub(super) fn get(&self, slot: usize) -> &[u8] {
        &self.bytes[slot * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, slot: usize) -> &mut [u8] {
        &mut self.bytes[slot * self.stride..][..self.stride]
    }
}

/// Runs `work` with `len` slots of scratch space, and with room for the given number of `forks` of a message of `symbols`.
#[inline(always)]
pub(super) fn with_planes<R>(
    scratch: Option<&mut PivotScratch>,
    len: usize,
    forks: usize,
    symbols: usize,
    mut work: impl FnMut(&mut [Slot<u8>], &mut PlaneBuffers<'_>) -> R,
) -> R {
    assert!(forks <= MAX_CODED_FORKS);
    let stride = (symbols.min(BLOCK) / 8 + 1).next_multiple_of(COLUMNS);
    with_scratch(scratch, len + forks * stride, |slots| {
        let (own, planes) = slots.split_at_mut(len);
        work(own, &mut PlaneBuffers { bytes: planes.set_all(0), stride })
    })
}

/// Calls `found` with each of the first `len` bytes of `plane` that has no cell of its own. In a plane that
/// was just decoded, those are the escapes.
#[inline]
pub(super) fn for_each_escape<E>(
    fork: CodedFork,
    plane: &mut [u8],
    len: usize,
    mut found: impl FnMut(&mut u8) -> Result<(), E>,
) -> Result<(), E> {
    let rows = len.div_ceil(COLUMNS);
    let plane = &mut plane[..rows * COLUMNS];
    plane[len..].fill(fork.usual());
    with_kernels!(|kernels| {
        // Which rows have any is not predictable, so they are all found before the first is visited.
        let mut escapes = [0; PLANE / COLUMNS];
        let mut busy_rows = 0u64;
        for (row, escapes) in escapes[..rows].iter_mut().enumerate() {
            *escapes = kernels.unusual_bytes(
                window(plane, row * COLUMNS),
                fork.usual(),
                fork.escapes_from,
            );
            busy_rows |= u64::from(*escapes != 0) << row;
        }
        while busy_rows != 0 {
            let row = busy_rows.trailing_zeros() as usize;
            let escapes = &mut escapes[row];
            found(&mut plane[row * COLUMNS + escapes.trailing_zeros() as usize])?;
            *escapes &= *escapes - 1;
            busy_rows ^= u64::from(*escapes == 0) << row;
        }
        Ok(())
    })
}
