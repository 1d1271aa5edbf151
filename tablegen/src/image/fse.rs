//! FSE.

pub(crate) use hufftab_core::fse::{Transform, ValueCell};

use super::array::{Array, bytes_of};
use super::prefix::BYTE_VALUES;
use super::{Offer, Part};
use crate::code::FseCode;
use crate::spec::Target;
use hufftab_core::fse::Cells;

/// A state's symbol, the bits to read, and what those are added to for the next state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub(crate) symbol: u16,
    pub(crate) bits: u8,
    pub(crate) base: u16,
}

#[derive(Clone, Debug)]
pub(crate) struct FseEncoder {
    pub(crate) transforms: Array<Transform>,
    pub(crate) next_states: Array<u16>,
}

#[derive(Clone, Debug)]
pub(crate) struct Fse {
    pub(crate) accuracy_log: u32,
    pub(crate) states: usize,
    pub(crate) weights: Vec<i32>,
    pub(crate) cells: Array<Cell>,
    /// With these the runtime reads a value in one look-up.
    pub(crate) value_cells: Option<Array<ValueCell>>,
    pub(crate) encoder: FseEncoder,
    target: Target,
}

impl Fse {
    pub(super) fn new(code: &FseCode, symbol_bytes: usize, offer: &Offer, target: Target) -> Self {
        let FseCode { weights, accuracy_log, states } = code.clone();
        let (mut cells, encoder) = fill("CELLS", &weights, accuracy_log, symbol_bytes);
        let mut value_cells = None;
        match target {
            Target::Runtime if offer.parts.has(Part::Values) => {
                let symbols: Vec<u16> = cells.entries.iter().map(|cell| cell.symbol).collect();
                let mut entries = vec![ValueCell::new(0, 0, 0, 0); symbols.len()];
                ValueCell::fill(&symbols, &mut weights.clone(), &offer.values.list, &mut entries);
                value_cells = Some(Array::new("VALUE_CELLS", entries));
            }
            Target::Runtime => {}
            // There a cell is a tuple, which has padding.
            Target::Standalone if offer.parts.has(Part::Cells) => {
                cells.entry_bytes = cells.entry_bytes.next_multiple_of(align_of::<u16>())
            }
            Target::Standalone => cells.entries.clear(),
        }
        Self { accuracy_log, states, weights, cells, value_cells, encoder, target }
    }

    pub(super) fn bytes(&self, value_bytes: usize) -> usize {
        match self.target {
            Target::Runtime => self.cells.bytes() + bytes_of(&self.value_cells),
            Target::Standalone => self.cells.bytes() + value_bytes,
        }
    }
}

/// The cells, which get this `name`, and what encodes for them.
pub(super) fn fill(
    name: &str,
    weights: &[i32],
    accuracy_log: u32,
    symbol_bytes: usize,
) -> (Array<Cell>, FseEncoder) {
    let size = 1 << accuracy_log;
    let mut symbols = vec![0; size];
    let mut bits = vec![0; size];
    let mut bases = vec![0; size];
    let mut next_states = vec![0; size];
    let mut transforms = vec![Transform::ABSENT; weights.len().max(BYTE_VALUES)];
    Cells {
        symbols: &mut symbols,
        bits: &mut bits,
        bases: &mut bases,
        next_states: &mut next_states,
        transforms: &mut transforms,
    }
    .fill(weights, true);
    let cells = (0..size).map(|state| Cell {
        symbol: symbols[state],
        bits: bits[state],
        base: bases[state],
    });
    (
        Array::new(name, cells).of_width(symbol_bytes + size_of::<u8>() + size_of::<u16>()),
        FseEncoder {
            transforms: Array::new("TRANSFORMS", transforms),
            next_states: Array::new("NEXT_STATES", next_states),
        },
    )
}
