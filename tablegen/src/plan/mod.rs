//! From a code to a plan: which tables to build, and how far to unroll the loops over them.

#![warn(clippy::wildcard_enum_match_arm)]

mod lookup;
mod meeting;
mod offsets;
mod rounds;
mod standalone;

pub(crate) use lookup::handle_root_bits;
pub use meeting::Meeting;
pub(crate) use offsets::Prefix;
pub use rounds::{Arch, Shape};
pub(crate) use rounds::{ArchRounds, Loops};

use crate::code::{Code, Framing, PrefixCode, Values};
use crate::error::{Error, Result};
use crate::spec::{Layout, Lookup, Options, Part, Parts, Target, Word};
use hufftab_core::levels::Value;
use std::fmt;

/// How a code is decoded. None of it changes the bytes.
#[derive(Clone, Debug)]
pub struct Plan {
    /// What is looked up.
    pub tables: Tables,
    /// Why these tables.
    pub reason: String,
    /// For a code in one stream, how soon guessed lanes meet in a run of symbols.
    pub meeting: Option<Meeting>,
    /// The same in a run of values.
    pub value_meeting: Option<Meeting>,
    /// The levels for decoding every bit offset at once, if the code has those.
    pub(crate) offsets: Vec<Prefix>,
    pub(crate) loops: Loops,
    lookup: Lookup,
    budget: Option<usize>,
}

/// The decoder's tables.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tables {
    /// One symbol in each entry, for the stream layouts and `rans`.
    Flat {
        /// The bits that index it.
        index_bits: u32,
    },
    /// Several symbols in each entry, for the stream layouts.
    Multi {
        /// The table that decodes long blocks.
        multi: MultiTable,
        /// Whether short ones have a flat table.
        with_flat: bool,
    },
    /// For `single`: a way to find one code, and perhaps a quicker one for runs of short codes.
    Single {
        /// Finds any code.
        finder: Finder,
        /// Takes short codes several at a time.
        multi: Option<MultiTable>,
        /// Whether blocks go through the resumable decoder.
        by_machine: bool,
    },
    /// The groups' symbols.
    Pivot,
    /// Buckets.
    Alias,
    /// Cells.
    Fse,
    /// Entries that lead into the text of the phrases.
    Phrases {
        /// The bits that index them.
        index_bits: u32,
    },
}

/// A table of multi-symbol entries.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MultiTable {
    pub(crate) index_bits: u32,
    /// The size of an entry's symbols.
    pub(crate) pack_bytes: usize,
    /// The mean symbols that a look-up yields.
    pub(crate) per_lookup: f64,
}

/// A way to find one code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finder {
    /// A root, and subtables if some code is longer.
    Levels {
        /// The bits that index the root.
        root_bits: u32,
        /// The size of an entry.
        entry_bytes: usize,
        /// Whether some code is longer than the root.
        has_subtables: bool,
    },
    /// A root, and for longer codes a table by their leading ones.
    Ones {
        /// The bits that index the root.
        root_bits: u32,
    },
    /// Comparisons.
    Compare,
}

impl Plan {
    pub(crate) fn new(
        code: &Code,
        values: &Values,
        options: &Options,
        parts: &Parts,
        target: Target,
    ) -> Result<Self> {
        // A preset's own plan holds unless the user or the target wants another.
        let is_own = options.lookup.is_some()
            || options.max_table_bytes.is_some()
            || target != Target::Runtime;
        let options = options.preset.as_deref().filter(|_| !is_own).unwrap_or(options);
        let lookup = options.lookup.unwrap_or(Lookup::Auto);
        let budget = options.max_table_bytes;
        let mut candidates = match target {
            Target::Runtime => candidates(code, &values.list, lookup)?,
            Target::Standalone => standalone::candidates(code, &values.list, lookup, parts)?,
        };
        // Only blocks and strings are decoded several symbols at a time.
        let is_plain = |candidate: &Candidate| {
            !matches!(candidate.tables, Tables::Single { multi: Some(_), .. })
        };
        if !parts.has_any(&[Part::Blocks, Part::Padded]) && candidates.iter().any(is_plain) {
            candidates.retain(is_plain);
        }
        let Candidate { tables, table_bytes, mut reason, .. } =
            choose(candidates, budget.unwrap_or(usual_budget(code)));
        if lookup != Lookup::Auto {
            reason = format!("the spec asks for `{}`; {reason}", lookup.word());
        }
        let loops = if target == Target::Runtime { Loops::new(code, tables) } else { Loops::None };
        let mut plan = Self {
            tables,
            reason,
            meeting: None,
            value_meeting: None,
            offsets: Vec::new(),
            loops,
            lookup,
            budget,
        };
        if let (Code::Prefix(code), Target::Runtime) = (code, target) {
            plan.add_head_starts(code, values, parts, table_bytes);
        }
        Ok(plan)
    }

    /// Plans the two ways of breaking one stream's chain of look-ups.
    fn add_head_starts(
        &mut self,
        code: &PrefixCode,
        values: &Values,
        parts: &Parts,
        table_bytes: usize,
    ) {
        let is_single = code.framing == Framing::Single;
        let has_blocks =
            parts.has_any(&[Part::Blocks, Part::Padded]) && !matches!(self.loops, Loops::None);
        if has_blocks && (is_single || matches!(code.framing, Framing::Streams { count: 1, .. })) {
            self.meeting = Some(Meeting::of(code, &Values::default()));
        }
        self.value_meeting = parts.has(Part::Values).then(|| Meeting::of(code, values));

        let wants_speed =
            matches!(self.lookup, Lookup::Auto | Lookup::Multi) && values.list.is_empty();
        if has_blocks
            && is_single
            && wants_speed
            && code.alphabet <= 256
            && code.census.max_len() > 0
        {
            let levels = offsets::levels(code);
            if self.budget.is_none_or(|budget| table_bytes + offsets::bytes(levels.len()) <= budget)
            {
                self.offsets = levels;
            }
        }
    }

    /// Where no candidate was within the budget, the smallest was chosen. This refuses it, by its measured size.
    pub(crate) fn check_budget(&self, table_bytes: usize) -> Result<()> {
        let Some(budget) = self.budget.filter(|&budget| table_bytes > budget) else {
            return Ok(());
        };
        let or_auto = if self.lookup == Lookup::Auto { "" } else { ", or try `lookup: auto`" };
        let message = format!(
            "no table fits in {budget} bytes: the minimum is {table_bytes}; raise the budget{or_auto}"
        );
        Err(Error::at_key("max_table_bytes", message))
    }

    /// The main round on each architecture; none for `pivot`, `phrases`, `compare` and the state machine.
    #[must_use]
    pub fn rounds(&self) -> Vec<(Arch, Shape)> {
        self.loops.by_arch()
    }
}

/// All the tables that could decode `code`.
fn candidates(code: &Code, values: &[Value], lookup: Lookup) -> Result<Vec<Candidate>> {
    let symbol_bytes = code.symbol_bytes();
    Ok(match code {
        Code::Pivot(code) if code.odds.list().is_empty() => {
            only(Tables::Pivot, "shuffles look the symbols up, so they are all the table there is")
        }
        Code::Pivot(_) => only(
            Tables::Pivot,
            "shuffles look the symbols up, and coded forks have an FSE table for each of their odds",
        ),
        Code::Phrases(code) => only(
            Tables::Phrases { index_bits: code.entries().ilog2() },
            "the index covers the longest codeword, so `hufftab train --max-table-bytes` sets the size",
        ),
        Code::Fse(_) => only(Tables::Fse, "FSE has a cell for each state"),
        Code::Prefix(code) => match code.framing {
            Framing::Single => lookup::for_single(code, symbol_bytes, values, lookup)?,
            Framing::Streams { count, .. } => {
                lookup::for_streams(code, count, symbol_bytes, lookup)
            }
            Framing::Rans => vec![lookup::flat(code, symbol_bytes, Lookup::Flat)],
            Framing::Alias => only(
                Tables::Alias,
                "there is a bucket for each used symbol, rounded up to a power of two",
            ),
        },
    })
}

/// Tables that could serve, with a rough cost.
struct Candidate {
    tables: Tables,
    /// Their size, to compare with the budget and the other candidates'.
    table_bytes: usize,
    /// Cycles for each symbol, to compare with the other candidates'.
    cost: f64,
    reason: String,
}

/// The candidates of a layout that leaves no choice.
fn only(tables: Tables, reason: &str) -> Vec<Candidate> {
    vec![Candidate { tables, table_bytes: 0, cost: 1.0, reason: reason.into() }]
}

/// Without a budget, tables stay within a common first-level cache if they can.
const USUAL_BUDGET: usize = 32 << 10;

/// Formats have dozens of small codes, so `single` gets this many bytes times its symbols squared.
const SMALL_CODE_BUDGET: usize = 64;

/// Speed that is not worth a larger table.
const SLACK: f64 = 1.02;

fn usual_budget(code: &Code) -> usize {
    let Code::Prefix(PrefixCode { layout: Layout::Single, words, .. }) = code else {
        return USUAL_BUDGET;
    };
    words.len().saturating_pow(2).saturating_mul(SMALL_CODE_BUDGET).min(USUAL_BUDGET)
}

/// The smallest of the candidates that are about the fastest within the budget, or the smallest of all.
fn choose(mut candidates: Vec<Candidate>, budget: usize) -> Candidate {
    let least = candidates.iter().map(|candidate| candidate.table_bytes).min().unwrap_or(0);
    candidates.retain(|candidate| candidate.table_bytes <= budget.max(least));
    let best = candidates.iter().map(|candidate| candidate.cost).fold(f64::INFINITY, f64::min);
    let good = candidates.into_iter().filter(|candidate| candidate.cost <= best * SLACK);
    good.min_by_key(|candidate| candidate.table_bytes).expect("every code has a candidate")
}

impl MultiTable {
    /// Beside its symbols, an entry has a byte for their bits and one for their number.
    pub(crate) const HEAD_BYTES: usize = 2;

    fn bytes(self) -> usize {
        (Self::HEAD_BYTES + self.pack_bytes) << self.index_bits
    }

    /// Works out the yield, taking a code of n bits to occur once in 2^n.
    fn new(code: &PrefixCode, symbol_bytes: usize, index_bits: u32, pack_bytes: usize) -> Self {
        let bits = index_bits as usize;
        let mut chance_of_len = vec![0.0; bits + 1];
        for (len, chance) in chance_of_len.iter_mut().enumerate() {
            *chance = f64::from(code.census.count(len)) / f64::from(1 << len);
        }
        // By number of bits, the chance that the symbols so far take exactly that many.
        let mut chance_of_total = vec![0.0; bits + 1];
        chance_of_total[0] = 1.0;
        let mut per_lookup = 0.0;
        for _ in 0..pack_bytes / symbol_bytes {
            let after = |total: usize| {
                (1..=total).map(|len| chance_of_len[len] * chance_of_total[total - len]).sum()
            };
            chance_of_total = (0..=bits).map(after).collect();
            per_lookup += chance_of_total.iter().sum::<f64>();
        }
        Self { index_bits, pack_bytes, per_lookup }
    }
}

impl fmt::Display for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Flat { index_bits } => write!(f, "flat, {index_bits} index bits"),
            Self::Multi { multi, with_flat: false } => multi.fmt(f),
            Self::Multi { multi, .. } => write!(f, "{multi}; flat for short blocks"),
            Self::Single { finder, multi: Some(multi), .. } => {
                write!(f, "{multi}; then {finder}")
            }
            Self::Single { finder: finder @ Finder::Levels { .. }, by_machine: true, .. } => {
                write!(f, "state_machine, over {finder}")
            }
            Self::Single { finder, .. } => finder.fmt(f),
            Self::Pivot => f.write_str("a tree of merges"),
            Self::Alias => f.write_str("an alias table"),
            Self::Phrases { index_bits } => {
                write!(f, "flat, {index_bits} index bits, into the phrases' text")
            }
            Self::Fse => f.write_str("a table of states"),
        }
    }
}

impl fmt::Display for MultiTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { index_bits, pack_bytes, .. } = self;
        write!(f, "multi, {index_bits} index bits, {pack_bytes} bytes of symbols in an entry")
    }
}

impl fmt::Display for Finder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Levels { root_bits, has_subtables: false, .. } => {
                Tables::Flat { index_bits: root_bits }.fmt(f)
            }
            Self::Levels { root_bits, .. } => write!(f, "two_level, {root_bits} root bits"),
            Self::Ones { root_bits } => {
                write!(f, "two_level by leading ones, {root_bits} root bits")
            }
            Self::Compare => f.write_str("compare"),
        }
    }
}
