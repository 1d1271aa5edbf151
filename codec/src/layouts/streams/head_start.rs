//! The tables of `huff0_1`, as guessed lanes see them.

use super::lanes::Stream;
use super::lookup::Lookup;
use crate::bits::order::Window;
use crate::bits::{Msb, REFILL_BITS};
use crate::guess::symbols::{Code, Symbols};
use crate::guess::{self, Mark, Outlook};
use crate::machine::output::Slot;
use hufftab_core::compat::cold_path;

/// More look-ups in a round would gain nothing.
const MAX_LOOKUPS: u32 = 8;

/// Advances the only `stream` of a long `src` in lanes.
#[inline(always)]
pub(super) fn head_start<T: Lookup>(
    table: T,
    meeting_bits: Option<u32>,
    src: &[u8],
    dst: &mut [Slot<T::Symbol>],
    stream: &mut Stream,
) {
    let Some(meeting_bits) = meeting_bits.filter(|_| guess::suits(src.len(), meeting_bits)) else {
        return;
    };
    cold_path();
    let bits = 8 * src.len();
    let start = Mark { position: bits - stream.position as usize, written: 0 };
    let track = Symbols { code: Huff0(table), src };
    let end = guess::decode(track, start, Outlook { meeting_bits, sample_bits: None }, dst);
    stream.position = bits as i64 - end.position as i64;
    stream.out.start = end.written;
}

#[derive(Clone, Copy)]
struct Huff0<T>(T);

impl<T: Lookup> Code for Huff0<T> {
    type Symbol = T::Symbol;
    type Order = Msb;
    const IS_BACKWARD: bool = true;
    const LOOKUPS: usize = {
        let fitting = REFILL_BITS / T::SIZE.ilog2();
        (if fitting < MAX_LOOKUPS { fitting } else { MAX_LOOKUPS }) as usize
    };
    const WIDTH: usize = T::WIDTH;

    #[inline(always)]
    fn look_up(self, window: u64, out: &mut [Slot<T::Symbol>]) -> (u32, usize) {
        let index = Msb::index(window, T::SIZE);
        (self.0.bits(index), self.0.emit(index, out))
    }

    #[inline(always)]
    fn first(self, window: u64) -> Option<(T::Symbol, u32)> {
        let (len, symbol) = self.0.first(Msb::index(window, T::SIZE));
        Some((symbol, len))
    }

    #[inline(always)]
    fn some_len(self) -> u32 {
        self.0.first(0).0
    }
}
