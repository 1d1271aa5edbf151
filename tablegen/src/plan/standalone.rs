//! The tables of a standalone file. People read those, so they have narrow entries, and few of them.

use super::lookup::{by_levels, chance_longer_than, flat_bits, with_multi};
use super::{Candidate, Finder, MultiTable, Tables};
use crate::code::{Code, PrefixCode};
use crate::error::{Error, Result};
use crate::spec::{Layout, Lookup, Part, Parts, Word};
use hufftab_core::levels::{Levels, Value};

/// The low bits of an entry, which say what it is. The rest are a symbol or an offset.
pub(crate) const TAG_BITS: u32 = 5;

/// A root is only as wide as makes longer codes this rare.
const RARE: f64 = 1.0 / 64.0;
const MAX_ROOT_BITS: u32 = 8;

/// The widest index of a table of pairs, each of which takes so many bytes. Four look-ups must fit one window.
const MAX_PAIR_BITS: u32 = 12;
const PAIR_BYTES: usize = 2;

/// The bytes of an FSE cell there.
const CELL_BYTES: usize = 4;

pub(super) fn candidates(
    code: &Code,
    values: &[Value],
    lookup: Lookup,
    parts: &Parts,
) -> Result<Vec<Candidate>> {
    let symbol_bytes = code.symbol_bytes();
    let why = match code {
        Code::Prefix(code) if code.layout == Layout::Single => {
            return for_single(code, values, lookup, parts);
        }
        Code::Fse(code) => {
            let table_bytes =
                ((CELL_BYTES + 2 * (symbol_bytes - 1)) << code.accuracy_log) + size_of_val(values);
            return Ok(vec![Candidate {
                tables: Tables::Fse,
                table_bytes,
                cost: 1.0,
                reason: "FSE has a cell for each state".into(),
            }]);
        }
        Code::Pivot(_) => {
            "its speed comes from vector instructions, which take `unsafe` code and a choice of CPU"
        }
        Code::Prefix(_) | Code::Phrases(_) => {
            "its speed comes from unrolled loops and `unsafe` code that no one would want to review"
        }
    };
    let message = format!(
        "`{}` needs the runtime, since {why}: use `layout = \"single\"`, or remove `standalone`",
        code.layout_name()
    );
    Err(Error::at_key("layout", message))
}

fn for_single(
    code: &PrefixCode,
    values: &[Value],
    lookup: Lookup,
    parts: &Parts,
) -> Result<Vec<Candidate>> {
    // A code that reads no bits still gets an index of one.
    let max_len = code.census.max_len().max(1);
    let enough = (1..MAX_ROOT_BITS)
        .find(|&bits| chance_longer_than(code, bits) <= RARE)
        .unwrap_or(MAX_ROOT_BITS);
    let roots = match lookup {
        Lookup::Flat => flat_bits(max_len)?..=max_len,
        Lookup::Auto | Lookup::TwoLevel | Lookup::Multi => 1..=enough,
        Lookup::Compare | Lookup::StateMachine => {
            let remedy = "remove `lookup`, and for a small table set `max_table_bytes`";
            return Err(Error::at_key(
                "lookup",
                format!("`{}` needs the runtime: {remedy}", lookup.word()),
            ));
        }
    };
    let finders: Vec<_> = roots.map(|root_bits| narrow_levels(code, values, root_bits)).collect();
    if !parts.has(Part::Padded)
        || code.alphabet > 256
        || matches!(lookup, Lookup::Flat | Lookup::TwoLevel)
    {
        return Ok(finders);
    }
    let pairs =
        (1..=MAX_PAIR_BITS).map(|bits| MultiTable::new(code, size_of::<u8>(), bits, PAIR_BYTES));
    Ok(with_multi(code, pairs, &finders).into_iter().chain(finders).collect())
}

/// Values are kept apart there, so that an entry nearly always fits 16 bits.
fn narrow_levels(code: &PrefixCode, values: &[Value], root_bits: u32) -> Candidate {
    let entries =
        Levels { words: &code.words, values: &[], order: code.order, root_bits }.entries();
    let has_subtables = entries > 1 << root_bits;
    let largest = if has_subtables { entries.max(code.alphabet) } else { code.alphabet };
    let entry_bytes =
        if largest <= 1 << (u16::BITS - TAG_BITS) { size_of::<u16>() } else { size_of::<u32>() };
    let finder = Finder::Levels { root_bits, entry_bytes, has_subtables };
    Candidate {
        tables: Tables::Single { finder, multi: None, by_machine: false },
        table_bytes: entries * entry_bytes + size_of_val(values),
        ..by_levels(code, &[], root_bits, false)
    }
}
