//! The tables of `single`, as guessed lanes see them.

use super::{DecodeSymbol, symbol_of};
use crate::bits::REFILL_BITS;
use crate::guess::symbols::{Code, Symbols};
use crate::guess::{self, Mark, Outlook};
use crate::machine::output::Slot;
use crate::machine::round::Round;
use core::marker::PhantomData;
use hufftab_core::MAX_CODE_LEN;
use hufftab_core::compat::{cold_path, select};

/// More look-ups in a round would gain nothing.
const MAX_LOOKUPS: usize = 8;

/// Decodes the front of a long `src` in lanes, and returns where one lane must go on.
#[inline(always)]
pub(super) fn head_start<R: Round, T: DecodeSymbol, Q: Quick<T>>(
    table: &T,
    quick: Q,
    src: &[u8],
    dst: &mut [Slot<T::Symbol>],
) -> Mark {
    match R::MEETING_BITS {
        Some(meeting_bits) if guess::suits(src.len(), R::MEETING_BITS) => {
            cold_path();
            let code = Tables::<R, T, Q> { table, quick, round: PhantomData };
            guess::decode(
                Symbols { code, src },
                Mark::default(),
                Outlook { meeting_bits, sample_bits: None },
                dst,
            )
        }
        _ => Mark::default(),
    }
}

/// What takes the short codewords of the table `T`.
pub(super) trait Quick<T: DecodeSymbol>: Copy {
    const WIDTH: usize;

    /// See [`Code::look_up`]. It takes at most `max_len` bits.
    fn look_up(
        self,
        table: &T,
        window: u64,
        max_len: u32,
        out: &mut [Slot<T::Symbol>],
    ) -> (u32, usize);
}

/// The table's own root.
#[derive(Clone, Copy)]
pub(super) struct Root;

impl<T: DecodeSymbol> Quick<T> for Root {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn look_up(
        self,
        table: &T,
        window: u64,
        max_len: u32,
        out: &mut [Slot<T::Symbol>],
    ) -> (u32, usize) {
        let entry = table.__probe(window);
        let is_short = entry.code_len() <= max_len;
        out[0].set(symbol_of(entry));
        (select(is_short, entry.code_len(), 0), is_short.into())
    }
}

struct Tables<'a, R, T, Q> {
    table: &'a T,
    quick: Q,
    round: PhantomData<R>,
}

impl<R, T, Q: Copy> Copy for Tables<'_, R, T, Q> {}

impl<R, T, Q: Copy> Clone for Tables<'_, R, T, Q> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: Round, T: DecodeSymbol, Q: Quick<T>> Code for Tables<'_, R, T, Q> {
    type Symbol = T::Symbol;
    type Order = T::Order;
    const LOOKUPS: usize = if R::LOOKUPS < MAX_LOOKUPS { R::LOOKUPS } else { MAX_LOOKUPS };
    const WIDTH: usize = Q::WIDTH;

    #[inline(always)]
    fn look_up(self, window: u64, out: &mut [Slot<T::Symbol>]) -> (u32, usize) {
        self.quick.look_up(self.table, window, REFILL_BITS / Self::LOOKUPS as u32, out)
    }

    #[inline(always)]
    fn first(self, window: u64) -> Option<(T::Symbol, u32)> {
        let entry = self.table.__resolve(window);
        (entry.code_len() <= MAX_CODE_LEN).then(|| (symbol_of(entry), entry.code_len()))
    }

    #[inline(always)]
    fn some_len(self) -> u32 {
        self.table.__max_len()
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use crate::layouts::single::dynamic::{Incomplete, SingleTable};
    use crate::layouts::single::generated::Single;
    use crate::{Encode, bits::Msb};

    /// The suites see only results, which would be the same if lanes never got anywhere.
    #[test]
    fn lanes_take_nearly_all_of_a_text() {
        let text = include_bytes!("../../../examples/quickstart.txt").repeat(20);
        let mut counts = [0; 256];
        hufftab_core::count_bytes(&text, &mut counts);
        let mut table = SingleTable::<Msb>::new(Incomplete::Reject);
        table.rebuild_from_counts(&counts, 15).unwrap();
        let mut decoded = alloc::vec![0; text.len()];
        let end = head_start::<Single, _, _>(
            &table,
            Root,
            &table.encode_to_vec(&text).unwrap(),
            Slot::over(&mut decoded),
        );
        assert_eq!(decoded[..end.written], text[..end.written]);
        assert_eq!(end.written > text.len() * 9 / 10, guess::IS_ON, "{end:?}");
    }
}
