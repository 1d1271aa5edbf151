//! Writing prefix codes, for every layout that keeps a code's bits together.

use crate::bits::{BitWriter, Order, REFILL_BITS};
use crate::machine::in_place::settle;
use crate::{EncodeError, Symbol};
use hufftab_core::BitOrder;
use hufftab_core::codebook::ABSENT;
use hufftab_core::compat::{Arrays, cold_path};

/// The encoder's table, laid out by [`hufftab_core::codebook`]. `GROUP` codes are written at once.
#[derive(Clone, Copy, Debug)]
pub struct Codebook<'a, const N: usize, const GROUP: usize>(pub &'a [u64; N]);

/// Codes at the top of a word. It does not depend on the writer, so successive ones overlap in the
/// pipeline.
#[derive(Clone, Copy)]
struct Stack {
    codes: u64,
    len: u32,
}

impl Stack {
    const EMPTY: Self = Self { codes: 0, len: 0 };

    #[inline(always)]
    fn under(self, top: Self) -> Self {
        Self {
            codes: self.codes.wrapping_shr(top.len) | top.codes,
            len: self.len.wrapping_add(top.len),
        }
    }

    /// The codes as a window, and its length, unless that is more than a writer takes.
    #[inline(always)]
    fn window<O: Order>(self) -> Option<(u64, u32)> {
        // The entries' lengths have dirtied the low byte, which 56 bits of codes do not reach.
        let window = match O::ORDER {
            BitOrder::Msb => self.codes & !0xff,
            BitOrder::Lsb => self.codes.wrapping_shr(self.len.wrapping_neg()),
        };
        (self.len <= REFILL_BITS).then_some((window, self.len))
    }
}

impl<const N: usize, const GROUP: usize> Codebook<'_, N, GROUP> {
    /// Writes one symbol.
    #[inline(always)]
    pub fn write_symbol<O: Order>(
        self,
        symbol: impl Symbol,
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        let (bits, len) =
            self.join::<O, _>(&[symbol]).ok_or_else(|| EncodeError::unknown(symbol))?;
        writer.put(bits, len)
    }

    /// Writes `src` from first to last.
    #[inline(always)]
    pub(crate) fn write_forward<O: Order, S: Symbol>(
        self,
        src: &[S],
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        let (groups, rest) = src.arrays::<GROUP>();
        for group in groups {
            let (first, second) = group.split_at(GROUP / 2);
            self.write_group(first.iter(), second.iter(), writer)?;
        }
        self.write_group(rest.iter(), [].iter(), writer)
    }

    /// Writes `src` from last to first.
    #[inline(always)]
    pub(crate) fn write_backward<O: Order, S: Symbol>(
        self,
        src: &[S],
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        let (rest, groups) = src.split_at(src.len() % GROUP);
        for group in groups.arrays::<GROUP>().0.iter().rev() {
            let (second, first) = group.split_at(GROUP / 2);
            self.write_group(first.iter().rev(), second.iter().rev(), writer)?;
        }
        self.write_group(rest.iter().rev(), [].iter().rev(), writer)
    }

    /// The symbols' codes as a window, and its length, unless that is more than a writer takes.
    #[inline(always)]
    pub(crate) fn join<O: Order, S: Symbol>(self, symbols: &[S]) -> Option<(u64, u32)> {
        self.stack::<O, S>(symbols.iter()).window::<O>()
    }

    /// A group comes in halves, which halves the chain of shifts.
    #[inline(always)]
    fn write_group<'s, O: Order, S: Symbol, I>(
        self,
        first: I,
        second: I,
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError>
    where
        I: DoubleEndedIterator<Item = &'s S> + Clone,
    {
        // Unsettled, LLVM would test the length first, and spill the entries while it does.
        let mut earlier = self.stack::<O, S>(first.clone());
        settle(&mut earlier.codes);
        let mut later = self.stack::<O, S>(second.clone());
        settle(&mut later.codes);
        let both =
            if O::ORDER == BitOrder::Msb { later.under(earlier) } else { earlier.under(later) };
        if let Some((bits, len)) = both.window::<O>() {
            return writer.put(bits, len);
        }
        cold_path();
        for &symbol in first.chain(second) {
            self.write_symbol(symbol, writer)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn stack<'s, O: Order, S: Symbol>(
        self,
        mut symbols: impl DoubleEndedIterator<Item = &'s S>,
    ) -> Stack {
        let mut stack = Stack::EMPTY;
        // Each code enters at the top, so the one that belongs there goes last.
        while let Some(&symbol) = match O::ORDER {
            BitOrder::Msb => symbols.next_back(),
            BitOrder::Lsb => symbols.next(),
        } {
            let entry = self.0.get(symbol.into()).copied().unwrap_or(ABSENT);
            stack = stack.under(Stack { codes: entry, len: entry as u32 });
        }
        stack
    }
}
