//! The tables that could decode a prefix code, and what each would cost.
//!
//! Costs are cycles on a recent x86-64 core, and only their order matters.

use super::rounds::Arch;
use super::{Candidate, Finder, MultiTable, Tables};
use crate::code::PrefixCode;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::spec::Lookup;
use hufftab_core::levels::{SUBTABLE_BITS, Value};
use hufftab_core::{compare, ones};

/// The widest index of a flat table.
const MAX_FLAT_BITS: u32 = 16;

/// The widest index of a multi-symbol table: four look-ups still fit a refill.
const MAX_MULTI_BITS: u32 = 13;

/// The root that suits the state machine, whose point is to be small.
const MACHINE_ROOT_BITS: u32 = 8;

/// Handles come in sets that share the cache, so a root is only as wide as makes longer codes this rare.
const RARE_IN_HANDLE: f64 = 1.0 / 256.0;
const MAX_HANDLE_ROOT_BITS: u32 = 9;

/// The latency of a look-up, of a refill, and of a mispredicted branch to a long code.
const LOOKUP: f64 = 6.0;
const REFILL: f64 = 10.0;
const DETOUR: f64 = 30.0;

/// What a look-up adds for taking its entry apart: one of levels, and one of several symbols.
const UNPACK_LEVELS: f64 = 1.0;
const UNPACK_MULTI: f64 = 1.5;

/// The latency of finding a code by comparisons.
const COMPARE: f64 = 2.5 * LOOKUP;

/// The narrowest index of a multi-symbol table for `single`.
const MIN_MULTI_BITS: u32 = 4;

/// Unless it is asked for, such a table must yield this many symbols for each look-up.
const WORTHWHILE_YIELD: f64 = 1.25;

/// A yield is taken to be at least this, so that a cost is finite.
const LEAST_YIELD: f64 = 0.1;

/// The share of the time in which the finder works alone: in `decode_symbol`, and at the ends of blocks.
const FINDER_SHARE: f64 = 0.15;

/// What a flat table beside a multi-symbol one is taken to save, though only short blocks gain.
const SHORT_BLOCKS: f64 = 0.97;

/// How much longer a look-up takes for also moving an output pointer, by the lanes that compete
/// for the core.
fn multi_overhead(lanes: usize) -> f64 {
    /// With this many lanes the core is busy, and each instruction shows.
    const CROWDED: usize = 4;
    const WHEN_IDLE: f64 = 1.02;
    const WHEN_CROWDED: f64 = 1.2;

    if lanes < CROWDED { WHEN_IDLE } else { WHEN_CROWDED }
}

fn lookup_cost(index_bits: u32) -> f64 {
    LOOKUP + REFILL / Arch::X86_64Bmi2.per_refill(index_bits) as f64
}

/// Every multi-symbol table with at least `least_bits` index bits.
fn multi_tables(
    code: &PrefixCode,
    symbol_bytes: usize,
    least_bits: u32,
) -> impl Iterator<Item = MultiTable> {
    let packs = move |bits| {
        [2, 4, 8].into_iter().filter(move |&pack| pack > symbol_bytes).map(move |pack| (bits, pack))
    };
    (least_bits..=MAX_MULTI_BITS)
        .flat_map(packs)
        .map(move |(bits, pack)| MultiTable::new(code, symbol_bytes, bits, pack))
}

fn multi_reason(multi: MultiTable) -> String {
    format!("a look-up yields {:.2} symbols on average", multi.per_lookup)
}

pub(super) fn flat(code: &PrefixCode, symbol_bytes: usize, lookup: Lookup) -> Candidate {
    let index_bits = code.census.max_len();
    let reason = match lookup == Lookup::Flat {
        true => "the index covers the longest code",
        false => "too few codes pair up in an index, within the budget, to pay for wider entries",
    };
    Candidate {
        tables: Tables::Flat { index_bits },
        table_bytes: (1 + symbol_bytes) << index_bits,
        cost: lookup_cost(index_bits),
        reason: reason.into(),
    }
}

pub(super) fn for_streams(
    code: &PrefixCode,
    lanes: usize,
    symbol_bytes: usize,
    lookup: Lookup,
) -> Vec<Candidate> {
    let flat = flat(code, symbol_bytes, lookup);
    let flat_bytes = flat.table_bytes;
    let mut candidates = Vec::from_iter((lookup != Lookup::Multi).then_some(flat));
    for multi in
        multi_tables(code, symbol_bytes, code.census.max_len()).filter(|_| lookup != Lookup::Flat)
    {
        let cost = lookup_cost(multi.index_bits) * multi_overhead(lanes) / multi.per_lookup;
        let candidate = |with_flat| Candidate {
            tables: Tables::Multi { multi, with_flat },
            table_bytes: multi.bytes() + code.alphabet + usize::from(with_flat) * flat_bytes,
            cost: cost * if with_flat { SHORT_BLOCKS } else { 1.0 },
            reason: multi_reason(multi),
        };
        candidates.push(candidate(false));
        candidates.extend((lanes > 1).then(|| candidate(true)));
    }
    candidates
}

pub(super) fn for_single(
    code: &PrefixCode,
    symbol_bytes: usize,
    values: &[Value],
    lookup: Lookup,
) -> Result<Vec<Candidate>> {
    // A code that reads no bits still gets an index of one.
    let (max_len, lookup) = match code.census.max_len() {
        0 => (1, Lookup::Flat),
        max_len => (max_len, lookup),
    };
    let levels = |root_bits| {
        by_levels(code, &Format::LEVELS, values, root_bits, lookup == Lookup::StateMachine)
    };
    let compare = compare::is_canonical(&code.words).then(|| Candidate {
        // Unrolling would copy all of the comparisons, whose point is to be small.
        tables: Tables::Single { finder: Finder::Compare, multi: None, by_machine: true },
        table_bytes: code.words.len() * symbol_bytes + size_of_val(values),
        cost: COMPARE,
        reason: "it needs only the list of symbols".into(),
    });
    let refuse = |message: &str| Error::at_key("lookup", message);
    let all_levels = (1..=max_len.min(MAX_FLAT_BITS)).map(levels);
    Ok(match lookup {
        Lookup::Flat => vec![levels(flat_bits(max_len)?)],
        Lookup::Compare => {
            let not_canonical =
                "`compare` needs a canonical code, and these codes are not: use `two_level`";
            vec![compare.ok_or_else(|| refuse(not_canonical))?]
        }
        Lookup::StateMachine => (1..=max_len.min(MACHINE_ROOT_BITS)).map(levels).collect(),
        Lookup::TwoLevel => all_levels.collect(),
        Lookup::Multi | Lookup::Auto => {
            let finders: Vec<_> = all_levels.chain(compare).chain(by_ones(code, values)).collect();
            let multis = multi_tables(code, symbol_bytes, MIN_MULTI_BITS);
            if lookup == Lookup::Multi {
                return Ok(with_multi(code, multis, &finders));
            }
            // Values are read one symbol at a time, which has no use for multi-symbol entries.
            let paying =
                multis.filter(|multi| values.is_empty() && multi.per_lookup >= WORTHWHILE_YIELD);
            with_multi(code, paying, &finders).into_iter().chain(finders).collect()
        }
    })
}

/// The index bits of a flat table for codes of up to `max_len`.
pub(super) fn flat_bits(max_len: u32) -> Result<u32> {
    if max_len <= MAX_FLAT_BITS {
        return Ok(max_len);
    }
    Err(Error::at_key(
        "lookup",
        format!(
            "a flat table for codes of {max_len} bits would have 2^{max_len} entries, and the limit is 2^{MAX_FLAT_BITS}: use `two_level`"
        ),
    ))
}

/// Entries have this `format`, cut to the fields in use.
pub(super) fn by_levels(
    code: &PrefixCode,
    format: &Format,
    values: &[Value],
    root_bits: u32,
    by_machine: bool,
) -> Candidate {
    let entries = code.levels(values, root_bits).entries();
    let has_subtables = entries > 1 << root_bits;
    // A symbol and the offset of a subtable have the same place in an entry.
    let numbers = if has_subtables { entries.max(code.alphabet) } else { code.alphabet };
    let entry_bytes = if values.is_empty() { format.bytes_for(numbers) } else { format.bytes() };
    let finder = Finder::Levels { root_bits, entry_bytes, has_subtables };
    let long = chance_longer_than(code, root_bits);
    let reason = if root_bits >= code.census.max_len() {
        "the index covers the longest code".into()
    } else {
        format!("the root decodes {:.1}% of symbols at once", 100.0 * (1.0 - long))
    };
    Candidate {
        tables: Tables::Single { finder, multi: None, by_machine },
        table_bytes: entries * entry_bytes,
        cost: LOOKUP + UNPACK_LEVELS + long * DETOUR,
        reason,
    }
}

/// Each multi-symbol table beside each finder.
pub(super) fn with_multi(
    code: &PrefixCode,
    multis: impl Iterator<Item = MultiTable>,
    finders: &[Candidate],
) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for multi in multis {
        let long = chance_longer_than(code, multi.index_bits);
        let cost = (LOOKUP + UNPACK_MULTI + long * DETOUR) / multi.per_lookup.max(LEAST_YIELD);
        for alone in finders {
            let Tables::Single { finder, .. } = alone.tables else { continue };
            candidates.push(Candidate {
                tables: Tables::Single { finder, multi: Some(multi), by_machine: false },
                table_bytes: multi.bytes() + alone.table_bytes,
                cost: (1.0 - FINDER_SHARE) * cost + FINDER_SHARE * alone.cost,
                reason: multi_reason(multi),
            });
        }
    }
    candidates
}

/// The bits that index the root of a table's handle.
pub(crate) fn handle_root_bits(code: &PrefixCode) -> u32 {
    (1..MAX_HANDLE_ROOT_BITS)
        .find(|&bits| chance_longer_than(code, bits) <= RARE_IN_HANDLE)
        .unwrap_or(MAX_HANDLE_ROOT_BITS)
}

/// The finders that go by leading ones, for where subtables would nest.
fn by_ones(code: &PrefixCode, values: &[Value]) -> impl Iterator<Item = Candidate> {
    let shape = ones::Shape::of(&code.words);
    let suits = values.is_empty() && code.alphabet <= 256 && shape.entries() <= 1 << MAX_FLAT_BITS;
    let nests = move |root_bits: &u32| suits && root_bits + 2 * SUBTABLE_BITS < shape.most_ones;
    (1..=MAX_FLAT_BITS).filter(nests).map(move |root_bits| Candidate {
        tables: Tables::Single {
            finder: Finder::Ones { root_bits },
            multi: None,
            by_machine: false,
        },
        table_bytes: 2 * ((1 << root_bits) + shape.entries() as usize),
        // The code calls its long codes rare, but some data is made of them.
        cost: LOOKUP + chance_longer_than(code, root_bits) * DETOUR,
        reason: "its long codes are told apart by their leading ones".into(),
    })
}

pub(super) fn chance_longer_than(code: &PrefixCode, bits: u32) -> f64 {
    (bits + 1..=code.census.max_len())
        .map(|len| f64::from(code.census.count(len as usize)) / (1u64 << len) as f64)
        .sum()
}
