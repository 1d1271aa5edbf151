//! `layout: alias`. A slot's symbol is found in an alias table, laid out by
//! [`hufftab_core::alias`].

use super::{Pop, Push};
use crate::bits::low_bits;
use crate::{EncodeError, Symbol};
use core::marker::PhantomData;
use hufftab_core::alias::{Bucket, Pieces};

/// A view of an alias table for decoding.
#[derive(Clone, Copy, Debug)]
pub struct AliasDecoder<'a, S> {
    buckets: &'a [Bucket],
    /// The log of the number of slots.
    max_len: u32,
    /// The log of the slots in a bucket.
    bucket_bits: u32,
    symbol: PhantomData<S>,
}

impl<'a, S: Symbol> AliasDecoder<'a, S> {
    /// A view of `buckets`, which share 2^`max_len` slots.
    #[inline(always)]
    #[must_use]
    pub const fn new(buckets: &'a [Bucket], max_len: u32) -> Self {
        Self { buckets, max_len, bucket_bits: max_len - buckets.len().ilog2(), symbol: PhantomData }
    }
}

impl<S: Symbol> Pop for AliasDecoder<'_, S> {
    type Symbol = S;
    const STEP: usize = 1;

    #[inline(always)]
    fn pop(self, state: &mut u64) -> S {
        let slot = (*state & low_bits(self.max_len)) as u32;
        let bucket = &self.buckets[(slot >> self.bucket_bits) as usize];
        let piece = usize::from(slot >= bucket.divider);
        // rANS's update, slots * (state / all slots) + rank, with a shift for the product.
        *state = (*state >> self.max_len).wrapping_shl(bucket.slot_bits(piece))
            | u64::from(bucket.rank(piece, slot));
        S::truncate(bucket.symbols[piece].into())
    }
}

/// An alias table, and where each symbol's slots are in it.
#[derive(Clone, Copy, Debug)]
pub struct AliasEncoder<'a, S>(pub AliasDecoder<'a, S>, pub &'a [Pieces]);

impl<S: Symbol> Push<S> for AliasEncoder<'_, S> {
    const STEP: usize = 1;

    #[inline(always)]
    fn code_len(self, symbol: S) -> Option<u32> {
        let Self(table, pieces) = self;
        let pieces = pieces.get(symbol.into()).filter(|&&pieces| pieces != Pieces::ABSENT)?;
        Some(table.max_len - table.buckets[usize::from(pieces.home)].slot_bits(0))
    }

    #[inline(always)]
    fn push(
        self,
        symbols: &[S],
        make_room: impl FnOnce(u32) -> Result<u64, EncodeError>,
    ) -> Result<u64, EncodeError> {
        let Self(table, pieces) = self;
        let symbol = symbols[0];
        let Pieces { first, home } = pieces.get(symbol.into()).copied().unwrap_or(Pieces::ABSENT);
        let Some([gifts @ .., own]) = table.buckets.get(first.into()..=home.into()) else {
            return Err(EncodeError::unknown(symbol));
        };
        let slot_bits = own.slot_bits(0);
        let state = make_room(table.max_len - slot_bits)?;
        let rank = (state & low_bits(slot_bits)) as u32;

        let own_rank = own.rank(0, u32::from(home) << table.bucket_bits);
        let slot = if rank >= own_rank {
            own.slot(0, rank)
        } else {
            let after = gifts.partition_point(|bucket| bucket.rank(1, bucket.divider) <= rank);
            gifts[after - 1].slot(1, rank)
        };
        Ok(state >> slot_bits << table.max_len | u64::from(slot))
    }
}
