//! FSE tables, and the views through which checked code reads them.

use crate::{EncodeError, Symbol};
use hufftab_core::ByWidth;
use hufftab_core::fse::{Cells, Transform, ValueCell};
use hufftab_core::levels::Value;

/// A decode table of up to `N` cells, laid out by [`hufftab_core::fse::Cells`].
///
/// Invariant: the first 2^`accuracy_log` are its cells, and each leads only to cells; that is,
/// `bases[i] + 2^bits[i] <= 2^accuracy_log <= N`.
#[derive(Clone, Debug)]
#[repr(C, align(16))]
pub struct Table<S, const N: usize> {
    bits: [u8; N],
    symbols: [S; N],
    bases: [u16; N],
    accuracy_log: u32,
}

impl<S: Symbol, const N: usize> Table<S, N> {
    pub(crate) const EMPTY: Self = {
        assert!(
            N.is_power_of_two() && N <= 1 << hufftab_core::fse::MAX_ACCURACY_LOG,
            "the cells must be a power of two, up to 32768"
        );
        Self { bits: [0; N], symbols: [S::ZERO; N], bases: [0; N], accuracy_log: 0 }
    };

    /// A table from its arrays.
    ///
    /// # Panics
    ///
    /// If a cell leads outside the table.
    pub const fn new(bits: [u8; N], symbols: [S; N], bases: [u16; N]) -> Self {
        let mut cell = 0;
        while cell < N {
            assert!(
                bits[cell] < 16 && bases[cell] as usize + (1 << bits[cell]) <= N,
                "a cell leads outside the table"
            );
            cell += 1;
        }
        Self { bits, symbols, bases, accuracy_log: N.ilog2() + Self::EMPTY.accuracy_log }
    }

    /// Rebuilds the table, and the encoder's beside it, from weights that add up to
    /// 2^`accuracy_log`. [`Cells::fill`] keeps the invariant.
    #[inline(always)]
    pub(crate) fn rebuild(
        &mut self,
        weights: &[i32],
        accuracy_log: u32,
        (next_states, transforms): (&mut [u16], &mut [Transform]),
        for_encoding: bool,
    ) {
        let size = 1 << accuracy_log;
        assert!(size <= N && size <= next_states.len() && weights.len() <= transforms.len());
        self.accuracy_log = accuracy_log;
        Cells {
            symbols: &mut self.symbols[..size],
            bits: &mut self.bits[..size],
            bases: &mut self.bases[..size],
            next_states: &mut next_states[..size],
            transforms,
        }
        .fill(weights, for_encoding);
    }

    /// The view for checked code.
    #[inline(always)]
    #[must_use]
    pub fn decoder(&self) -> Decoder<'_, S> {
        Decoder {
            bits: &self.bits,
            symbols: &self.symbols,
            bases: &self.bases,
            accuracy_log: self.accuracy_log,
        }
    }

    /// # Safety
    ///
    /// `state` must be one of the table's cells.
    #[inline(always)]
    pub(super) unsafe fn cell_unchecked(&self, state: usize) -> Cell<S> {
        // SAFETY: the caller's promise.
        unsafe { core::hint::assert_unchecked(state < N) };
        self.decoder().cell(state)
    }
}

/// One state's symbol, and the way to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell<S> {
    /// The symbol.
    pub symbol: S,
    /// The bits to read.
    pub bits: u32,
    /// What they are added to.
    pub base: usize,
}

impl<S> Cell<S> {
    /// The state that follows, given the next [`bits`](Self::bits) bits of the stream.
    #[inline]
    #[must_use]
    pub fn next_state(&self, read: u32) -> usize {
        self.base.wrapping_add(read as usize)
    }
}

/// A decode table of any size.
#[derive(Clone, Copy, Debug)]
pub struct Decoder<'a, S> {
    bits: &'a [u8],
    symbols: &'a [S],
    bases: &'a [u16],
    pub(crate) accuracy_log: u32,
}

impl<S: Symbol> Decoder<'_, S> {
    /// The decoder of a table that was never built.
    pub(super) const NO_CODE: Self = Self { bits: &[], symbols: &[], bases: &[], accuracy_log: 0 };

    #[inline(always)]
    pub(super) fn has_code(&self) -> bool {
        !self.bits.is_empty()
    }

    /// A state's cell.
    #[inline(always)]
    #[must_use]
    pub fn cell(&self, state: usize) -> Cell<S> {
        // In the order in which they are needed.
        Cell {
            bits: self.bits[state].into(),
            base: self.bases[state].into(),
            symbol: self.symbols[state],
        }
    }
}

/// A decode table whose symbols have values.
#[derive(Clone, Copy, Debug)]
pub(super) enum ValueDecoder<'a> {
    /// A compiled table has them in its cells.
    Folded(&'a [ValueCell]),
    /// A dynamic one looks them up, and so needs no room for them.
    Apart { bits: &'a [u8], symbols: ByWidth<'a>, bases: &'a [u16], values: &'a [Value] },
}

impl<'a> ValueDecoder<'a> {
    #[inline(always)]
    pub(super) fn apart<S: Symbol>(table: Decoder<'a, S>, values: &'a [Value]) -> Self {
        Self::Apart {
            bits: table.bits,
            symbols: S::by_width(table.symbols),
            bases: table.bases,
            values,
        }
    }

    #[inline(always)]
    pub(super) fn cell(&self, state: usize) -> ValueCell {
        match *self {
            Self::Folded(cells) => cells[state],
            Self::Apart { bits, symbols, bases, values } => {
                let symbol: usize = match symbols {
                    ByWidth::Narrow(symbols) => symbols[state].into(),
                    ByWidth::Wide(symbols) => symbols[state].into(),
                };
                let value = values.get(symbol).copied().unwrap_or_default();
                ValueCell::new(bases[state], bits[state], value.extra_bits, value.base)
            }
        }
    }
}

/// An encode table, with a next state for each cell. Its states count from the number of cells.
#[derive(Clone, Copy, Debug)]
pub struct Encoder<'a> {
    /// One for each symbol.
    pub transforms: &'a [Transform],
    /// One for each cell.
    pub next_states: &'a [u16],
    /// The log of the number of cells.
    pub accuracy_log: u32,
}

impl Encoder<'_> {
    /// The error for `symbols`, one of which has no cell.
    #[cold]
    pub(crate) fn first_unknown<S: Symbol>(self, symbols: &[S]) -> EncodeError {
        let unknown = symbols.iter().find(|&&symbol| self.last_state(symbol).is_none());
        EncodeError::unknown(unknown.copied().unwrap_or(S::ZERO))
    }

    /// The state of a stream's last symbol, which costs no bits. It is the symbol's first cell,
    /// the one that would read the most, because libzstd finds a stream's end by running out.
    #[inline(always)]
    pub(crate) fn last_state(&self, symbol: impl Symbol) -> Option<u32> {
        let bits = self.transforms.get(symbol.into())?.bits;
        let threshold = u32::from(bits.wrapping_neg() as u16);
        Some(self.step(threshold, symbol)?.0)
    }

    /// The state that decodes `symbol` and then moves to `state`, and the bits that it reads to do
    /// so. `None` if the symbol has no cell.
    #[inline(always)]
    pub(crate) fn step(&self, state: u32, symbol: impl Symbol) -> Option<(u32, u32)> {
        let transform = self.transforms.get(symbol.into())?;
        let bits = state.wrapping_add(transform.bits) >> 16;
        let index = state.wrapping_shr(bits).wrapping_add(transform.next);
        Some(((*self.next_states.get(index as usize)?).into(), bits))
    }
}
