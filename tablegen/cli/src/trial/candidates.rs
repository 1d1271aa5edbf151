//! The ways to store the data that are worth measuring, each with the options that suit it.

use super::input::Specimen;
use super::{Arguments, decoders};
use crate::Result;
use crate::summary::Summary;
use hufftab::Encode;
use hufftab::frame::{Auto, PerBlock};
use hufftab_gen::__private::{Code, Context, Limits, Table, Word};
use hufftab_gen::{Layout, Lookup, Source, TableSpec, Unseen};
use std::fmt;
use std::ops::RangeInclusive;
use std::path::Path;

/// The others suit a standard or a very small machine.
const USUAL: [Layout; 4] = [Layout::Single, Layout::Streams6, Layout::Pivot, Layout::PivotFse];

/// The look-up kinds that take the least room in a program.
const SMALL_LOOKUPS: [Lookup; 2] = [Lookup::StateMachine, Lookup::Compare];

/// What larger tables, refusing some bytes, or parting numbers must save.
const WORTHWHILE: f64 = 1.025;

/// Below this, a table in each message is not worth timing.
const LEAST_BLOCK: usize = 4 << 10;

/// The longer limit that is tried for `single`. It is DEFLATE's.
const LONG_CODES: u32 = 15;

/// The accuracy logs that are tried for FSE, and those that are tried too where its table counts.
const FINE_ACCURACIES: RangeInclusive<u32> = 11..=15;
const COARSE_ACCURACIES: RangeInclusive<u32> = 5..=10;

/// The number of states that is tried for FSE unless the user asks for all.
pub(super) const USUAL_STATES: usize = 8;

const NAME: &str = "MyTable";

pub(super) struct Candidate {
    pub(super) name: String,
    pub(super) method: Method,
    /// The keys of its spec that differ from the usual.
    pub(super) options: Vec<Setting>,
}

pub(super) enum Method {
    /// One table for all the data.
    Table(Box<Table>),
    PerBlock,
    /// `frame::Auto`, where it differs from `PerBlock`.
    Numbers,
}

/// A key and its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    MaxLen(u32),
    AccuracyLog(u32),
    Lookup(Lookup),
    RejectUnseen,
}

impl Setting {
    fn apply(spec: TableSpec, &setting: &Self) -> TableSpec {
        match setting {
            Self::MaxLen(len) => spec.max_len(len),
            Self::AccuracyLog(log) => spec.accuracy_log(log),
            Self::Lookup(lookup) => spec.lookup(lookup),
            Self::RejectUnseen => spec.unseen(Unseen::Reject),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MaxLen(len) => write!(f, "max_len: {len}"),
            Self::AccuracyLog(log) => write!(f, "accuracy_log: {log}"),
            Self::Lookup(lookup) => write!(f, "lookup: {}", lookup.word()),
            Self::RejectUnseen => f.write_str("unseen: reject"),
        }
    }
}

impl Candidate {
    fn new(name: &str, method: Method) -> Self {
        Self { name: name.into(), method, options: Vec::new() }
    }

    pub(super) fn table(&self) -> Option<&Table> {
        if let Method::Table(table) = &self.method { Some(table) } else { None }
    }

    /// The decoder's tables that are compiled into the program.
    pub(super) fn table_bytes(&self) -> usize {
        self.table().map_or(0, |table| table.image.table_bytes())
    }

    /// The rest of the decoder.
    pub(super) fn code_bytes(&self) -> usize {
        match &self.method {
            Method::Table(table) => decoders::bytes(&decoders::name_for(table)),
            Method::PerBlock => decoders::bytes("PerBlock"),
            Method::Numbers => decoders::bytes("Auto"),
        }
    }

    /// The look-up kind that its spec must ask for.
    pub(super) fn lookup(&self) -> Option<Lookup> {
        self.options.iter().find_map(|option| {
            if let &Setting::Lookup(lookup) = option { Some(lookup) } else { None }
        })
    }
}

pub(super) fn for_input(input: &Specimen, arguments: &Arguments) -> Result<Vec<Candidate>> {
    let tuner = Tuner { input, is_embedded: arguments.embedded };
    let mut candidates = Vec::new();
    for layout in Limits::all().filter_map(|limits| limits.layout) {
        if layout != Layout::Phrases && (arguments.all || USUAL.contains(&layout)) {
            candidates.extend(tuner.huffman(layout));
        }
    }
    // With no coded fork it is `pivot` again.
    let is_redundant = |table: &Table| matches!(&table.code, Code::Pivot(code) if code.layout == Layout::PivotFse && code.odds.list().is_empty());
    candidates.retain(|candidate| arguments.all || !candidate.table().is_some_and(is_redundant));

    for states in [2, 4, 8].into_iter().filter(|&states| arguments.all || states == USUAL_STATES) {
        candidates.extend(tuner.fse(states));
    }
    if let Some(phrases) = &input.phrases {
        let table = compile(&TableSpec::huff(NAME, Source::Phrases(phrases.clone())))?;
        candidates.push(Candidate::new("phrases", Method::Table(table.into())));
    }
    if input.excerpt.mean_len() >= LEAST_BLOCK {
        candidates.push(Candidate::new("per block", Method::PerBlock));
    }
    let size = |coder: &dyn Encode<Symbol = u8>| -> Result<f64> {
        let sizes = input.excerpt.iter().map(|message| coder.encoded_len(message));
        Ok(sizes.sum::<std::result::Result<usize, _>>()? as f64)
    };
    if !arguments.lines && size(&Auto)? * WORTHWHILE < size(&PerBlock)? {
        candidates.push(Candidate::new("frame::Auto", Method::Numbers));
    }
    Ok(candidates)
}

/// Finds the options that suit the input.
struct Tuner<'a> {
    input: &'a Specimen,
    /// Whether the input is all the data, so that no other byte needs a code, and tables count.
    is_embedded: bool,
}

impl Tuner<'_> {
    fn huffman(&self, layout: Layout) -> Vec<Candidate> {
        let spec = TableSpec::huff(NAME, self.source()).layout(layout);
        let mut variants = vec![Vec::new()];
        variants.extend((layout == Layout::Single).then(|| vec![Setting::MaxLen(LONG_CODES)]));
        let has_multi = matches!(
            layout,
            Layout::Single
                | Layout::Huff0x1
                | Layout::Huff0x4
                | Layout::Streams3
                | Layout::Streams6
        );
        variants
            .extend((self.is_embedded && has_multi).then(|| vec![Setting::Lookup(Lookup::Flat)]));
        let mut candidates = Vec::from_iter(self.best_of(layout.word(), &spec, &variants));
        for lookup in
            SMALL_LOOKUPS.into_iter().filter(|_| self.is_embedded && layout == Layout::Single)
        {
            let variants = [
                vec![Setting::Lookup(lookup)],
                vec![Setting::Lookup(lookup), Setting::MaxLen(LONG_CODES)],
            ];
            candidates.extend(self.best_of(layout.word(), &spec, &variants));
        }
        candidates
    }

    fn fse(&self, states: usize) -> Option<Candidate> {
        let spec = TableSpec::fse(NAME, self.source()).states(states as u32);
        let mut variants = vec![Vec::new()];
        variants.extend(FINE_ACCURACIES.map(|log| vec![Setting::AccuracyLog(log)]));
        if self.is_embedded {
            variants.extend(COARSE_ACCURACIES.map(|log| vec![Setting::AccuracyLog(log)]));
        } else {
            // Every byte that is kept takes a cell, which in a small table is much for sparse data.
            variants.extend(
                FINE_ACCURACIES.map(|log| vec![Setting::AccuracyLog(log), Setting::RejectUnseen]),
            );
        }
        self.best_of(&format!("fse, {states} states"), &spec, &variants)
    }

    /// It gives the same codes as `sample`, without counting again.
    fn source(&self) -> Source {
        Source::Counts(self.input.counts.clone())
    }

    /// The first of the `variants` of `spec` that is about as small as any.
    fn best_of(
        &self,
        name: &str,
        spec: &TableSpec,
        variants: &[Vec<Setting>],
    ) -> Option<Candidate> {
        let mut sized = Vec::new();
        for variant in variants {
            let options: Vec<_> = variant
                .iter()
                .copied()
                .chain(self.is_embedded.then_some(Setting::RejectUnseen))
                .collect();
            // A variant may be too small for the alphabet, and Huff0 refuses a lone symbol.
            if let Ok(table) =
                compile(&options.iter().fold(spec.clone().unseen(Unseen::Keep), Setting::apply))
            {
                let data_bytes = Summary::new(&table).cost() / 8.0 * self.input.total() as f64;
                let counted_bytes = if self.is_embedded { table.image.table_bytes() } else { 0 };
                sized.push((data_bytes + counted_bytes as f64, table, options));
            }
        }
        let least = sized.iter().map(|(size, ..)| *size).fold(f64::INFINITY, f64::min);
        let (_, table, options) =
            sized.into_iter().find(|(size, ..)| *size <= least * WORTHWHILE)?;
        Some(Candidate { name: name.into(), method: Method::Table(table.into()), options })
    }
}

fn compile(spec: &TableSpec) -> Result<Table> {
    Ok(Table::compile(spec, Context::new(Path::new("")))?)
}
