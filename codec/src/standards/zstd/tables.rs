//! The three FSE tables of a sequences section.

use crate::BuildError;
use crate::layouts::fse::header as fse_header;
use crate::layouts::fse::traits::FseValues;
use crate::machine::cpu;
use crate::standards::presets::{ZstdLiteralLength, ZstdMatchLength, ZstdOffset};
use hufftab_core::fse::{self, ValueCell};
use hufftab_core::levels::Value;

const MAX_CELLS: usize = 1 << 9;
const MAX_SYMBOLS: usize = 53;

/// What a table codes, in the order of the section's header.
#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    LiteralLength,
    Offset,
    MatchLength,
}

impl Role {
    pub(super) const ALL: [Self; 3] = [Self::LiteralLength, Self::Offset, Self::MatchLength];

    #[inline(always)]
    pub(super) fn predefined(self) -> Cells<'static> {
        Cells(match self {
            Self::LiteralLength => ZstdLiteralLength.__value_cells(),
            Self::Offset => ZstdOffset.__value_cells(),
            Self::MatchLength => ZstdMatchLength.__value_cells(),
        })
    }

    /// Its symbols' values, and its highest accuracy log.
    #[inline(always)]
    fn limits(self) -> (&'static [Value], u32) {
        match self {
            Self::LiteralLength => (ZstdLiteralLength::VALUES, 9),
            Self::Offset => (ZstdOffset::VALUES, 8),
            Self::MatchLength => (ZstdMatchLength::VALUES, 9),
        }
    }
}

/// A whole table.
///
/// Invariant: it has a power of two of cells, and each leads only to cells: `next + 2^bits` is at most
/// their number.
#[derive(Clone, Copy)]
pub(super) struct Cells<'a>(&'a [ValueCell]);

impl<'a> Cells<'a> {
    #[inline(always)]
    pub(super) fn as_slice(self) -> &'a [ValueCell] {
        self.0
    }

    #[inline(always)]
    pub(super) fn accuracy_log(self) -> u32 {
        self.0.len().trailing_zeros()
    }
}

/// Room for a table from a section or a dictionary.
#[derive(Clone, Debug)]
pub(super) struct Table {
    cells: [ValueCell; MAX_CELLS],
    len: usize,
}

impl Table {
    pub(super) const EMPTY: Self = Self { cells: [ValueCell::new(0, 0, 0, 0); MAX_CELLS], len: 1 };

    #[inline(always)]
    pub(super) fn cells(&self) -> Cells<'_> {
        Cells(&self.cells[..self.len])
    }

    /// Reads the one symbol of RLE mode, and returns what follows it.
    #[inline]
    pub(super) fn read_rle<'a>(
        &mut self,
        role: Role,
        src: &'a [u8],
    ) -> Result<&'a [u8], BuildError> {
        let values = role.limits().0;
        let (&symbol, rest) = src.split_first().ok_or(BuildError::TruncatedHeader)?;
        let value = values
            .get(usize::from(symbol))
            .ok_or(BuildError::AlphabetTooLarge { limit: values.len() })?;
        self.cells[0] = ValueCell::new(0, 0, value.extra_bits, value.base);
        self.len = 1;
        Ok(rest)
    }

    /// Reads a description, and returns what follows it. [`ValueCell::fill`] keeps the invariant.
    #[inline]
    pub(super) fn read<'a>(&mut self, role: Role, src: &'a [u8]) -> Result<&'a [u8], BuildError> {
        cpu::dispatch(
            #[inline(always)]
            move |_| {
                let (values, max_accuracy_log) = role.limits();
                let weights = &mut [0; MAX_SYMBOLS][..values.len()];
                let header = fse_header::read(src, max_accuracy_log, weights)?;
                let weights = &mut weights[..header.symbols];
                let symbols = &mut [0u8; MAX_CELLS][..1 << header.accuracy_log];
                fse::spread(weights, symbols, &mut [0; MAX_CELLS + 16]);
                ValueCell::fill(symbols, weights, values, &mut self.cells);
                self.len = symbols.len();
                Ok(&src[header.len..])
            },
        )
    }
}
