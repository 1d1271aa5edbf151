//! A fair and repeatable sample of any number of messages.

use std::collections::BinaryHeap;

/// More would take longer, and gain little.
const MAX_BYTES: usize = 2 << 20;

/// What a message counts for beyond its bytes, which bounds their number too.
const OVERHEAD: usize = 4;

/// Longer messages are sampled in pieces.
pub const MAX_PIECE: usize = 4096;

/// Each message draws a lot, and those with the lowest are kept.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    kept: BinaryHeap<(u64, Vec<u8>)>,
    bytes: usize,
    offered: u64,
    /// The lowest lot that was dropped.
    cutoff: Option<u64>,
}

impl Sample {
    /// Offers a message.
    pub fn add(&mut self, message: &[u8]) {
        for piece in message.chunks(MAX_PIECE) {
            self.offered += 1;
            let lot = scramble(self.offered);
            if self.cutoff.is_some_and(|cutoff| lot >= cutoff) {
                continue;
            }
            self.kept.push((lot, piece.into()));
            self.bytes += piece.len() + OVERHEAD;
            while let Some((lot, piece)) =
                (self.bytes > MAX_BYTES).then(|| self.kept.pop()).flatten()
            {
                self.cutoff = Some(lot);
                self.bytes = self.bytes - piece.len() - OVERHEAD;
            }
        }
    }

    /// The messages, in an order that has nothing to do with theirs. Training holds out the first.
    #[must_use]
    pub fn into_messages(self) -> Vec<Vec<u8>> {
        self.kept.into_sorted_vec().into_iter().map(|(_, message)| message).collect()
    }
}

/// A one-to-one mix, with the constants of Vigna's SplitMix64.
fn scramble(number: u64) -> u64 {
    let step = |bits: u64, (shift, odd): (u32, u64)| (bits ^ bits >> shift).wrapping_mul(odd);
    let steps =
        [(63, 0x9e37_79b9_7f4a_7c15), (30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb)];
    steps.into_iter().fold(number, step)
}
