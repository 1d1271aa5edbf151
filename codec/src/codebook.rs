//! Writing prefix codes, for every layout that keeps a code's bits together.

use crate::bits::{BitWriter, Order, REFILL_BITS};
use crate::{EncodeError, Symbol};
use core::hint::cold_path;
use hufftab_core::BitOrder;
use hufftab_core::codebook::ABSENT;

/// The encoder's table, laid out by [`hufftab_core::codebook`]. `GROUP` codes are written at once.
#[derive(Clone, Copy, Debug)]
pub struct Codebook<'a, const N: usize, const GROUP: usize>(pub &'a [u64; N]);

impl<const N: usize, const GROUP: usize> Codebook<'_, N, GROUP> {
    #[inline(always)]
    fn entry(self, symbol: impl Symbol) -> u64 {
        self.0.get(symbol.into()).copied().unwrap_or(ABSENT)
    }

    /// Writes one symbol.
    #[inline(always)]
    pub fn write_symbol<O: Order>(
        self,
        symbol: impl Symbol,
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        let (bits, len) =
            self.join::<O, _>([symbol].iter()).ok_or_else(|| EncodeError::unknown(symbol))?;
        writer.put(bits, len)
    }

    /// Writes `src` from first to last.
    #[inline(always)]
    pub(crate) fn write_forward<O: Order, S: Symbol>(
        self,
        src: &[S],
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        let (groups, rest) = src.as_chunks::<GROUP>();
        for group in groups {
            self.write_group(group.iter(), writer)?;
        }
        self.write_group(rest.iter(), writer)
    }

    /// Writes `src` from last to first.
    #[inline(always)]
    pub(crate) fn write_backward<O: Order, S: Symbol>(
        self,
        src: &[S],
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        let (rest, groups) = src.as_rchunks::<GROUP>();
        for group in groups.iter().rev() {
            self.write_group(group.iter().rev(), writer)?;
        }
        self.write_group(rest.iter().rev(), writer)
    }

    #[inline(always)]
    fn write_group<'s, O: Order, S: Symbol>(
        self,
        group: impl DoubleEndedIterator<Item = &'s S> + Clone,
        writer: &mut BitWriter<'_, O>,
    ) -> Result<(), EncodeError> {
        if let Some((bits, len)) = self.join::<O, S>(group.clone()) {
            return writer.put(bits, len);
        }
        cold_path();
        for &symbol in group {
            self.write_symbol(symbol, writer)?;
        }
        Ok(())
    }

    /// The symbols' codes as a window, and its length, unless that is more than a writer takes.
    /// It does not depend on the writer, so successive groups overlap in the pipeline.
    #[inline(always)]
    pub(crate) fn join<'s, O: Order, S: Symbol>(
        self,
        mut symbols: impl DoubleEndedIterator<Item = &'s S>,
    ) -> Option<(u64, u32)> {
        let (mut codes, mut len) = (0u64, 0u32);
        // Each code enters at the top, so the one that belongs there goes last.
        while let Some(&symbol) = match O::ORDER {
            BitOrder::Msb => symbols.next_back(),
            BitOrder::Lsb => symbols.next(),
        } {
            let entry = self.entry(symbol);
            codes = codes.wrapping_shr(entry as u32) | entry;
            len = len.wrapping_add(entry as u32);
        }
        // The lengths have dirtied the low byte, which 56 bits of codes do not reach.
        let window = match O::ORDER {
            BitOrder::Msb => codes & !0xff,
            BitOrder::Lsb => codes.wrapping_shr(len.wrapping_neg()),
        };
        (len <= REFILL_BITS).then_some((window, len))
    }
}
