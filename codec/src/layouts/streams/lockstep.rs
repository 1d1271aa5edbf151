//! The loop for short blocks.
//!
//! With several symbols in an entry, streams end at different times, and finding out when takes
//! more mispredicted branches than a short block has time for. With one symbol in each look-up,
//! every branch here follows from the block's length alone.
//!
//! Three streams of four symbols each are written in this order:
//!
//! ```text
//! | 0 3 6 9 | 1 4 7 10 | 2 5 8 11 |
//! ```

use super::direction::Direction;
use super::lanes::Stream;
use super::lookup::Lookup;
use crate::bits::order::Window;
use crate::bits::{MAX_HELD, REFILL_BITS};
use crate::machine::in_place::settle;
use crate::machine::output::Slot;

/// The look-ups in each stream for each load, at the most.
const MAX_STEPS: usize = 5;

/// Whether this loop over `U` is faster than the rounds over `T`, for a block with these numbers of symbols and bytes.
#[inline(always)]
pub(super) fn suits<T: Lookup, U: Lookup, const STREAMS: usize>(
    symbols: usize,
    bytes: usize,
) -> bool {
    // These are the lengths at which the two loops measured level.
    const WITH_FLAT_TABLE: usize = 1024;
    const WITH_MULTI_TABLE: usize = 384;
    const WITH_SIX_STREAMS: usize = 896;
    const WITH_LONG_CODEWORDS: usize = 3072;

    // From a mean of 6.5 bits on, few entries of a multi-symbol table hold more than one symbol.
    const LONG_CODEWORD_HALF_BITS: usize = 13;
    const BYTE_HALF_BITS: usize = 16;

    let has_long_codewords = || {
        symbols < WITH_LONG_CODEWORDS && symbols * LONG_CODEWORD_HALF_BITS / BYTE_HALF_BITS <= bytes
    };
    match (T::WIDTH, U::WIDTH) {
        (1, _) => symbols < WITH_FLAT_TABLE,
        (_, 1) if STREAMS == 6 => symbols < WITH_SIX_STREAMS || has_long_codewords(),
        (_, 1) => symbols < WITH_MULTI_TABLE || has_long_codewords(),
        _ => symbols < WITH_MULTI_TABLE,
    }
}

/// Advances all `streams` together for as long as the last, which is the shortest, has a round of
/// symbols left. They must be at their start, and share `dst` evenly.
#[inline(always)]
pub(super) fn run<D: Direction, T: Lookup, const STREAMS: usize>(
    table: T,
    src: &[u8],
    dst: &mut [Slot<T::Symbol>],
    streams: &mut [Stream; STREAMS],
) {
    let steps = const {
        let steps = (REFILL_BITS / T::SIZE.ilog2()) as usize;
        if steps < MAX_STEPS { steps } else { MAX_STEPS }
    };
    let share = streams[0].out.len();
    let shortest = streams[STREAMS - 1].out.len();
    let mut positions = streams.each_ref().map(|stream| stream.position);
    let mut done = 0;
    // If the last is empty, an earlier one may be short too.
    if shortest < steps {
        return;
    }
    assert!(share >= shortest && (STREAMS - 1) * share + shortest == dst.len());
    'rounds: while done + steps <= shortest {
        let mut windows = [0; STREAMS];
        for (lane, window) in windows.iter_mut().enumerate() {
            let is_outermost = lane == if D::HUFF0 { 0 } else { STREAMS - 1 };
            let Some(bits) = D::quick_window(src, positions[lane], is_outermost) else {
                break 'rounds;
            };
            *window = bits | D::Order::delay(D::Order::to_front(1, 1), MAX_HELD);
        }
        for step in 0..steps {
            for (lane, window) in windows.iter_mut().enumerate() {
                let (len, symbol) = table.first(D::Order::index(*window, T::SIZE));
                *window = D::Order::advance(*window, len);
                // SAFETY: `done + step` is within the shortest stream, and `dst` is just the streams.
                unsafe { dst.get_unchecked_mut(lane * share + done + step) }.set(symbol);
                settle(window);
            }
        }
        for (position, window) in positions.iter_mut().zip(windows) {
            *position = D::advance(*position, D::Order::unused(window));
        }
        done += steps;
    }
    for (stream, position) in streams.iter_mut().zip(positions) {
        stream.position = position;
        stream.out.start += done;
    }
}
