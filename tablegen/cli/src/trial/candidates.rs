//! The ways to store the data that are worth measuring, each with the options that suit it.

use super::input::Input;
use crate::Result;
use crate::summary::Summary;
use hufftab::Encode;
use hufftab::frame::{Auto, PerBlock};
use hufftab_gen::__private::{Code, Context, Family, Limits, Table, Value, Word, from_keys};
use hufftab_gen::{Layout, Source, TableSpec};
use std::path::Path;

/// The others suit a standard or a very small machine.
const USUAL: [Layout; 4] = [Layout::Single, Layout::Streams6, Layout::Pivot, Layout::PivotFse];

/// What larger tables, refusing some bytes, or parting numbers must save.
const WORTHWHILE: f64 = 1.025;

/// Below this, a table in each message is not worth timing.
const LEAST_BLOCK: usize = 4 << 10;

/// The longer limit that is tried for `single`. It is DEFLATE's.
const LONG_CODES: u32 = 15;

/// The accuracy logs that are tried for FSE.
const USUAL_ACCURACY: u32 = 11;
const FINEST_ACCURACY: u32 = 15;

/// The number of states that is tried for FSE unless the user asks for all.
pub(super) const USUAL_STATES: usize = 8;

pub(super) struct Candidate {
    pub(super) name: String,
    pub(super) method: Method,
    /// Those of its keys that differ from the usual.
    pub(super) options: String,
}

pub(super) enum Method {
    /// One table for all the data.
    Table(Box<Table>),
    PerBlock,
    /// `frame::Auto`, where it differs from `PerBlock`.
    Numbers,
}

impl Candidate {
    fn new(name: &str, method: Method) -> Self {
        Self { name: name.into(), method, options: String::new() }
    }

    pub(super) fn table(&self) -> Option<&Table> {
        if let Method::Table(table) = &self.method { Some(table) } else { None }
    }

    /// The decoder's tables that are compiled into the program.
    pub(super) fn table_bytes(&self) -> usize {
        self.table().map_or(0, |table| table.plan.table_bytes)
    }
}

/// A key and its value.
type Key = (&'static str, String);

pub(super) fn for_input(input: &Input, all: bool) -> Result<Vec<Candidate>> {
    let key = |key, value: &dyn ToString| (key, value.to_string());
    let mut candidates = Vec::new();
    for layout in Limits::all().filter_map(|limits| limits.layout) {
        if layout != Layout::Phrases && (all || USUAL.contains(&layout)) {
            let variants = if layout == Layout::Single {
                vec![vec![key("max_len", &LONG_CODES)]]
            } else {
                Vec::new()
            };
            candidates.push(best_of(
                layout.word().into(),
                Family::Huff,
                key("layout", &layout.word()),
                &variants,
                input,
            )?);
        }
    }
    // With no coded fork it is `pivot` again.
    let is_redundant = |table: &Table| matches!(&table.code, Code::Pivot(code) if code.layout == Layout::PivotFse && code.odds.list().is_empty());
    candidates.retain(|candidate| all || !candidate.table().is_some_and(is_redundant));

    // Every byte that is kept takes a cell, which in a small table is much for sparse data.
    let finer = (USUAL_ACCURACY + 1..=FINEST_ACCURACY).map(|log| vec![key("accuracy_log", &log)]);
    let strict = (USUAL_ACCURACY..=FINEST_ACCURACY)
        .map(|log| vec![key("accuracy_log", &log), key("unseen", &"reject")]);
    let variants: Vec<_> = finer.chain(strict).collect();
    for states in [2, 4, 8].into_iter().filter(|&states| all || states == USUAL_STATES) {
        candidates.push(best_of(
            format!("fse, {states} states"),
            Family::Fse,
            key("states", &states),
            &variants,
            input,
        )?);
    }
    if let Some(phrases) = &input.phrases {
        let table = compile(&TableSpec::huff("MyTable", Source::Phrases(phrases.clone())))?;
        candidates.push(Candidate::new("phrases", Method::Table(table.into())));
    }
    if input.excerpt.mean_len() >= LEAST_BLOCK {
        candidates.push(Candidate::new("per block", Method::PerBlock));
        let size = |coder: &dyn Encode<Symbol = u8>| -> Result<f64> {
            let sizes = input.excerpt.iter().map(|message| coder.encoded_len(message));
            Ok(sizes.sum::<std::result::Result<usize, _>>()? as f64)
        };
        if size(&Auto)? * WORTHWHILE < size(&PerBlock)? {
            candidates.push(Candidate::new("frame::Auto", Method::Numbers));
        }
    }
    Ok(candidates)
}

/// The plain table, or else the first of its `variants`, that is about as small as any.
fn best_of(
    name: String,
    family: Family,
    layout: Key,
    variants: &[Vec<Key>],
    input: &Input,
) -> Result<Candidate> {
    let mut tables = Vec::new();
    for options in [&Vec::new()].into_iter().chain(variants) {
        let value =
            |text: &String| text.parse().map_or_else(|_| Value::Text(text.clone()), Value::Int);
        let mut keys: Vec<_> = [&layout]
            .into_iter()
            .chain(options)
            .map(|(key, text)| (key.to_string(), value(text)))
            .collect();
        // The same codes as `sample` gives, without counting again.
        keys.push((
            "counts".into(),
            Value::List(input.counts.iter().map(|&count| Value::Int(count.into())).collect()),
        ));
        if options.iter().all(|(key, _)| *key != "unseen") {
            keys.push(("unseen".into(), Value::Text("keep".into())));
        }
        let table = compile(&from_keys(family, "MyTable", &keys, Path::new(""))?)?;
        tables.push((
            Summary::new(&table).cost(),
            table,
            options.iter().map(|(key, value)| format!("{key}: {value}")).collect::<Vec<_>>(),
        ));
    }
    let least = tables.iter().map(|(cost, ..)| *cost).fold(f64::INFINITY, f64::min);
    let (_, table, options) = tables
        .into_iter()
        .find(|(cost, ..)| *cost <= least * WORTHWHILE)
        .ok_or("no table fits the sample")?;
    Ok(Candidate { name, method: Method::Table(table.into()), options: options.join(", ") })
}

fn compile(spec: &TableSpec) -> Result<Table> {
    Ok(Table::compile(spec, Context::new(Path::new("")))?)
}
