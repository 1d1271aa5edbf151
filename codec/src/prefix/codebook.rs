//! Writing prefix codes, for every layout that keeps a code's bits together.
//!
//! Several codes are stacked in a word, and then written at once. Each enters at the top:
//!
//! ```text
//! after 110         110.....
//! after 0           0110....
//! after 10          100110..
//! ```

use crate::bits::{BitWriter, Order, REFILL_BITS};
use crate::machine::in_place::settle;
use crate::{EncodeError, Symbol};
use core::hint::black_box;
use hufftab_core::BitOrder;
use hufftab_core::codebook::ABSENT;
use hufftab_core::compat::{Arrays, cold_path, select};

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
            BitOrder::Msb => self.codes & !u64::from(u8::MAX),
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
        write_symbol(self.0, symbol, writer)
    }

    /// Writes `src` from first to last.
    #[inline(always)]
    pub(crate) fn write_forward<O: Order, S: Symbol>(
        self,
        src: &[S],
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        let Some((groups, rest)) = split_last_group::<_, GROUP>(src) else { return Ok(()) };
        for group in groups {
            let (first, second) = group.split_at(GROUP / 2);
            if let Some((bits, len)) = self.join_halves::<O, S, _>(first.iter(), second.iter()) {
                writer.put(bits, len)?;
            } else {
                cold_path();
                // Hidden, or the fast path would spill its entries for this one to use.
                self.write_in_pairs(black_box(group), writer)?;
            }
        }
        // The last group is filled up with empty entries, so that its size is not a branch.
        let mut stack = Stack::EMPTY;
        for step in 0..GROUP {
            let place = if O::ORDER == BitOrder::Msb { GROUP - 1 - step } else { step };
            let entry = select(place < rest.len(), self.entry(rest[place.min(rest.len() - 1)]), 0);
            stack = stack.under(Stack { codes: entry, len: entry as u32 });
        }
        if let Some((bits, len)) = stack.window::<O>() {
            return writer.put(bits, len);
        }
        cold_path();
        self.write_in_pairs(rest, writer)
    }

    /// Writes up to 16 symbols with little enough code to be inlined. Gives up if eight of them do not
    /// fit a word, or anything is wrong.
    #[inline(always)]
    pub(crate) fn write_short<O: Order, S: Symbol>(
        self,
        src: &[S],
        writer: &mut BitWriter<'_, O>,
    ) -> Option<()> {
        let rest = match src.split_first_chunk::<8>() {
            Some((eight, rest @ [_, ..])) => {
                let (bits, len) = self.join::<O, S>(eight)?;
                writer.put(bits, len).ok().map(|()| rest)?
            }
            _ => src,
        };
        let (bits, len) = self.join::<O, S>(rest)?;
        writer.put(bits, len).ok()
    }

    /// The bits that the codes of `src` take.
    #[inline(always)]
    pub(crate) fn bits<S: Symbol>(self, src: &[S]) -> Result<u64, EncodeError> {
        let len = |&symbol: &S| self.entry(symbol) as u32;
        let (groups, rest) = src.arrays::<8>();
        // Eight lengths add up to less than one absent symbol's, unless they are all long.
        let mut total = 0;
        let mut longest = 0;
        for group in groups {
            let sum: u32 = if S::BITS == 8 {
                // Loads are the limit, so half the bytes come in one.
                let mut word =
                    u64::from(u32::from_le_bytes([0, 1, 2, 3].map(|at| group[at].into() as u8)));
                settle(&mut word);
                let first = (word as u32).to_le_bytes().map(S::from);
                first.iter().chain(&group[4..]).map(len).sum()
            } else {
                group.iter().map(len).sum()
            };
            total += u64::from(sum);
            longest = longest.max(sum);
        }
        let sum: u32 = rest.iter().map(len).sum();
        if longest.max(sum) >= ABSENT as u32 {
            cold_path();
            if let Some(&symbol) = src.iter().find(|&&symbol| self.entry(symbol) == ABSENT) {
                return Err(EncodeError::unknown(symbol));
            }
        }
        Ok(total + u64::from(sum))
    }

    #[inline(always)]
    fn entry(self, symbol: impl Symbol) -> u64 {
        self.0.get(symbol.into()).copied().unwrap_or(ABSENT)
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
            if let Some((bits, len)) =
                self.join_halves::<O, S, _>(first.iter().rev(), second.iter().rev())
            {
                writer.put(bits, len)?;
            } else {
                cold_path();
                self.write_each(black_box(group).iter().rev(), writer)?;
            }
        }
        self.write_each(rest.iter().rev(), writer)
    }

    /// The symbols' codes as a window, and its length, unless that is more than a writer takes.
    #[inline(always)]
    pub(crate) fn join<O: Order, S: Symbol>(self, symbols: &[S]) -> Option<(u64, u32)> {
        self.stack::<O, S>(symbols.iter()).window::<O>()
    }

    /// [`join`](Self::join) for a group in two halves, which halves the chain of shifts.
    #[inline(always)]
    fn join_halves<'s, O: Order, S: Symbol, I>(self, first: I, second: I) -> Option<(u64, u32)>
    where
        I: DoubleEndedIterator<Item = &'s S>,
    {
        // Unsettled, LLVM would test the length first, and spill the entries while it does.
        let mut earlier = self.stack::<O, S>(first);
        settle(&mut earlier.codes);
        let mut later = self.stack::<O, S>(second);
        settle(&mut later.codes);
        let both =
            if O::ORDER == BitOrder::Msb { later.under(earlier) } else { earlier.under(later) };
        both.window::<O>()
    }

    /// Writes symbols that did not fit a word together. Two nearly always do.
    #[inline(always)]
    fn write_in_pairs<O: Order, S: Symbol>(
        self,
        symbols: &[S],
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        let pairs = symbols.arrays::<2>().0;
        let mut rest = symbols;
        for pair in pairs {
            let Some((bits, len)) = self.join::<O, S>(pair) else { break };
            writer.put(bits, len)?;
            rest = &rest[2..];
        }
        self.write_each(rest.iter(), writer)
    }

    /// A loop, since `try_for_each` may stay a call, which would keep the writer in memory.
    #[inline(always)]
    fn write_each<'s, O: Order, S: Symbol>(
        self,
        symbols: impl Iterator<Item = &'s S>,
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        for &symbol in symbols {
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
            let entry = self.entry(symbol);
            stack = stack.under(Stack { codes: entry, len: entry as u32 });
        }
        stack
    }
}

/// Writes one symbol, with a table of any length.
#[inline(always)]
pub fn write_symbol<O: Order>(
    entries: &[u64],
    symbol: impl Symbol,
    writer: &mut BitWriter<'_, O>,
) -> Result<(), EncodeError> {
    let entry = entries.get(symbol.into()).copied().unwrap_or(ABSENT);
    let window = Stack { codes: entry, len: entry as u32 }.window::<O>();
    let (bits, len) = window.ok_or_else(|| EncodeError::unknown(symbol))?;
    writer.put(bits, len)
}

/// Whole groups, and then 1 to `GROUP` symbols. `None` if there are none.
#[inline(always)]
fn split_last_group<S, const GROUP: usize>(src: &[S]) -> Option<(&[[S; GROUP]], &[S])> {
    let (whole, rest) = src.split_at(src.len().checked_sub(1)? / GROUP * GROUP);
    Some((whole.arrays().0, rest))
}
