//! `single`, for the runtime.

pub(crate) use hufftab_core::compare::Class;

use super::Footprint;
use super::array::{Array, bytes_of};
use super::offsets::Offsets;
use super::prefix::{BYTE_VALUES, Codebook, MultiEntry};
use crate::code::{PrefixCode, Values};
use crate::plan::{self, MultiTable, Plan, Tables};
use hufftab_core::levels::{self, Entry, Value};
use hufftab_core::{BitOrder, Padding, compare, ones};

/// Codes in the last 64th of the code space are rare enough for a branch to predict.
const RARE_CODES: u32 = u32::MAX - u32::MAX / 64;

#[derive(Clone, Debug)]
pub(crate) struct Single {
    pub(crate) summary: Summary,
    pub(crate) finder: Finder,
    pub(crate) multi: Option<Array<MultiEntry>>,
    pub(crate) driver: Driver,
    pub(crate) offsets: Option<Offsets>,
    /// What the constant `TABLE` looks codes up in. It has the finder's name if it is the finder's array.
    pub(crate) handle: Levels,
    pub(crate) codebook: Codebook,
    /// The codebook, cut to the alphabet if that is shorter. A program that only writes single symbols links this.
    pub(crate) codewords: Option<Array<u64>>,
}

/// What every decoder of `single` must know of its code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    pub(crate) order: BitOrder,
    pub(crate) padding: Padding,
    pub(crate) min_len: u32,
    pub(crate) max_len: u32,
    /// The most bits of a codeword and its extra bits.
    pub(crate) max_value_len: u32,
}

impl Summary {
    pub(super) fn new(code: &PrefixCode, values: &Values) -> Self {
        Self {
            order: code.order,
            padding: code.padding,
            min_len: code.words.iter().map(|word| word.len.into()).min().unwrap_or(1),
            max_len: code.census.max_len(),
            max_value_len: levels::max_value_len(&code.words, &values.list, values.sign),
        }
    }
}

/// How blocks and strings are decoded.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Driver {
    Plain,
    Multi,
    Machine,
}

/// A root, and after it any subtables.
#[derive(Clone, Debug)]
pub(crate) struct Levels {
    pub(crate) entries: Array<u64>,
    pub(crate) root_bits: u32,
}

/// A way to find one code.
#[derive(Clone, Debug)]
pub(crate) enum Finder {
    Levels {
        levels: Levels,
        has_subtables: bool,
    },
    /// Codes that are longer than the root are in a row for each number of leading ones.
    Ones {
        root: Array<u64>,
        rows: Array<u64>,
        row_len: usize,
    },
    /// The `common` lengths are selected without a branch.
    Compare {
        common: Vec<Class>,
        rare: Vec<Class>,
        symbols: Array<u16>,
    },
}

impl Single {
    pub(super) fn new(
        code: &PrefixCode,
        plan: &Plan,
        symbol_bytes: usize,
        values: &Values,
    ) -> Self {
        let summary = Summary::new(code, values);
        let values = &values.list;
        let Tables::Single { finder, multi, by_machine } = plan.tables else {
            unreachable!("`single` is planned with its own tables")
        };
        let handle_bits = plan::handle_root_bits(code);
        let is_shared = matches!(finder, plan::Finder::Levels { root_bits, entry_bytes, .. }
            if root_bits == handle_bits && entry_bytes == size_of::<Entry>());
        let handle = Array::new(
            if is_shared { "LEVELS" } else { "HANDLE" },
            fill(code, values, handle_bits),
        );
        let codebook = Codebook::new(code);
        let codewords = codebook.entries.entries[..code.alphabet].iter().copied();
        Self {
            summary,
            offsets: (!plan.offsets.is_empty()).then(|| Offsets::new(code, summary, &plan.offsets)),
            finder: Finder::new(code, finder, symbol_bytes, values),
            multi: multi.map(|multi| multi_entries(code, multi, symbol_bytes)),
            driver: match multi {
                _ if by_machine => Driver::Machine,
                Some(_) => Driver::Multi,
                None => Driver::Plain,
            },
            handle: Levels { entries: handle, root_bits: handle_bits },
            codewords: (code.alphabet < BYTE_VALUES).then(|| Array::new("CODEWORDS", codewords)),
            codebook,
        }
    }

    pub(crate) fn has_own_handle(&self) -> bool {
        !matches!(&self.finder, Finder::Levels { levels, .. } if levels.entries.name == self.handle.entries.name)
    }

    pub(super) fn bytes(&self, value_bytes: usize) -> usize {
        self.footprint(value_bytes).symbols + bytes_of(&self.multi)
    }

    pub(super) fn footprint(&self, value_bytes: usize) -> Footprint {
        let symbols = match &self.finder {
            Finder::Levels { levels, .. } => levels.entries.bytes(),
            Finder::Ones { root, rows, .. } => root.bytes() + rows.bytes(),
            Finder::Compare { symbols, .. } => symbols.bytes() + value_bytes,
        };
        let codewords = self.codewords.as_ref().unwrap_or(&self.codebook.entries).bytes();
        let offsets = self.offsets.as_ref().map_or(0, |offsets| offsets.levels.bytes());
        Footprint { symbols, codewords, handle: self.handle.entries.bytes() + codewords, offsets }
    }
}

impl Finder {
    fn new(code: &PrefixCode, finder: plan::Finder, symbol_bytes: usize, values: &[Value]) -> Self {
        match finder {
            plan::Finder::Levels { root_bits, entry_bytes, has_subtables } => {
                let entries =
                    Array::new("LEVELS", fill(code, values, root_bits)).of_width(entry_bytes);
                Self::Levels { levels: Levels { entries, root_bits }, has_subtables }
            }
            plan::Finder::Ones { root_bits } => {
                let unlinked =
                    |entry| if Entry(entry).link().is_some() { Entry::INVALID.0 } else { entry };
                let root =
                    fill(code, &[], root_bits).into_iter().take(1 << root_bits).map(unlinked);
                let shape = ones::Shape::of(&code.words);
                let mut rows = vec![0; shape.entries() as usize];
                shape.fill(&code.words, code.order, &mut rows);
                Self::Ones {
                    root: Array::new("ROOT", root).of_width(size_of::<u16>()),
                    rows: Array::new("BY_ONES", rows.into_iter().map(u64::from))
                        .of_width(size_of::<u16>()),
                    row_len: 1 << shape.row_bits,
                }
            }
            plan::Finder::Compare => {
                let (common, rare) =
                    compare::classes(&code.words).partition(|class| class.start < RARE_CODES);
                let symbols = Array::new("SYMBOLS", code.words.iter().map(|word| word.symbol));
                Self::Compare { common, rare, symbols: symbols.of_width(symbol_bytes) }
            }
        }
    }
}

pub(super) fn fill(code: &PrefixCode, values: &[Value], root_bits: u32) -> Vec<u64> {
    let levels = code.levels(values, root_bits);
    let mut entries = vec![0; levels.entries()];
    levels.fill(&mut entries).expect("the table has the entries that it asked for");
    entries
}

pub(super) fn multi_entries(
    code: &PrefixCode,
    multi: MultiTable,
    symbol_bytes: usize,
) -> Array<MultiEntry> {
    let root = fill(code, &[], multi.index_bits);
    let first = |index: usize| (Entry(root[index]).code_len(), Entry(root[index]).symbol());
    Array::multi(multi, code.order, symbol_bytes, &first)
}
