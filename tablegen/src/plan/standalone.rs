//! The tables of a standalone file. People read those, so they have narrow entries, and few of them.

use super::lookup::{by_levels, chance_longer_than, flat_bits, with_multi};
use super::{Candidate, MultiTable, Tables, only};
use crate::code::{Code, PrefixCode};
use crate::error::{Error, Result};
use crate::format::Format;
use crate::spec::{Layout, Lookup, Part, Parts, Word};
use hufftab_core::levels::Value;

/// A root is only as wide as makes longer codes this rare.
const RARE: f64 = 1.0 / 64.0;
const MAX_ROOT_BITS: u32 = 8;

/// The widest index of a table of pairs. Four look-ups must fit one window.
const MAX_PAIR_BITS: u32 = 12;

/// The bytes of a pair's symbols.
const PAIR_BYTES: usize = 2;

pub(super) fn candidates(
    code: &Code,
    values: &[Value],
    lookup: Lookup,
    parts: &Parts,
) -> Result<Vec<Candidate>> {
    let why = match code {
        Code::Prefix(code) if code.layout == Layout::Single => {
            return for_single(code, values, lookup, parts);
        }
        Code::Fse(_) => return Ok(only(Tables::Fse, "FSE has a cell for each state")),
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
    // Values are kept apart, so that an entry nearly always fits 16 bits.
    let finder = |root_bits| {
        let levels = by_levels(code, &Format::TAGGED, &[], root_bits, false);
        Candidate { table_bytes: levels.table_bytes + size_of_val(values), ..levels }
    };
    let finders: Vec<_> = roots.map(finder).collect();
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
