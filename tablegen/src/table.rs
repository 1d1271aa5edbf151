//! One table's way through the compiler.

use crate::code::{self, Code, Framing, Syntax, Values, check_short_values};
use crate::error::{Error, Problem, Result};
use crate::image::{Image, Offer};
use crate::input;
use crate::plan::Plan;
use crate::spec::{Family, Part, Parts, Source, TableSpec, Target, Word};
use hufftab_core::canonical::STREAM_MAX_LEN;
use std::path::{Path, PathBuf};

/// A macro runs unoptimised and on every build, so it counts no more than this.
pub const MAX_MACRO_SAMPLE_BYTES: u64 = 16 * MIB;

const MIB: u64 = 1 << 20;

/// What a front door tells the compiler.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The folder that paths are relative to.
    pub root: &'a Path,
    /// The most bytes of sample that may be counted.
    pub max_sample_bytes: u64,
    /// Told the bytes of a sample counted so far, and their total.
    pub progress: &'a dyn Fn(u64, u64),
    /// What the table is written for.
    pub target: Target,
}

impl<'a> Context<'a> {
    /// A context for the runtime, with no limit and no progress.
    #[must_use]
    pub fn new(root: &'a Path) -> Self {
        Self { root, max_sample_bytes: u64::MAX, progress: &|_, _| {}, target: Target::Runtime }
    }

    /// Counts the bytes of files and folders. Returns the counts and the files.
    ///
    /// # Errors
    ///
    /// If they cannot be read, are empty, or are over the limit.
    pub fn count_sample(&self, paths: &[PathBuf]) -> Result<(Vec<u64>, Vec<PathBuf>)> {
        let files =
            Error::gather(paths.iter().map(|path| input::sample_files(&self.root.join(path))))?
                .concat();
        let total: u64 = files.iter().map(|(_, len)| len).sum();
        if total > self.max_sample_bytes {
            let size = total.div_ceil(MIB);
            let limit = self.max_sample_bytes / MIB;
            return Err(Error::new(format!(
                "a sample of {size} MiB would be counted on every build, and a macro takes at most {limit} MiB: \
                 run `hufftab try` on it, and paste the frozen table that it prints"
            )));
        }
        let counts = input::count_files(&files, &|done| (self.progress)(done, total))?;
        if counts == [0; 256] {
            return Err(Error::new("the sample is empty: give it some typical data"));
        }
        Ok((counts.into(), files.into_iter().map(|(path, _)| path).collect()))
    }
}

/// A compiled table.
#[derive(Clone, Debug)]
pub struct Table {
    /// What was asked for.
    pub spec: TableSpec,
    /// The counts that the code was derived from, if it was.
    pub counts: Option<Vec<u64>>,
    /// What the bytes depend on.
    pub code: Code,
    /// How to decode.
    pub plan: Plan,
    /// What is printed.
    pub image: Image,
    /// The files that were read.
    pub inputs: Vec<PathBuf>,
    /// What is allowed in the spec, but is more likely a mistake.
    pub warnings: Vec<Problem>,
}

impl Table {
    /// Reads the spec's files, derives its code, plans the decoder and fills its arrays.
    ///
    /// # Errors
    ///
    /// With every problem of the first stage that has any.
    pub fn compile(spec: &TableSpec, context: Context<'_>) -> Result<Self> {
        let compile = || {
            code::check_keys(spec)?;
            let (counts, mut inputs) = read_counts(&spec.source, context)
                .map_err(|error| error.or_key(spec.source.key().word()))?;
            inputs.extend_from_slice(&spec.pasted_from);
            let code = Code::derive(spec, counts.as_deref(), context.root)?;
            check_fingerprint(spec, &code)?;
            let values = Values::of(spec, code.alphabet())?;
            let warnings = check_short_values(spec, &code)?;
            let items = items(spec, &code)?;
            let options = &spec.options;
            let offered = offered_parts(&code, !values.list.is_empty());
            let parts = Parts::choose(options.calls.as_deref(), &offered, context.target)?;
            let plan = Plan::new(&code, &values, options, &parts, context.target)?;
            let image =
                Image::new(&code, &plan, Offer { values, items, parts }, options, context.target);
            plan.check_budget(image.table_bytes())?;
            Ok(Self { spec: spec.clone(), counts, code, plan, image, inputs, warnings })
        };
        compile().map_err(|error: Error| error.in_table(&spec.name))
    }

    /// Which macro or section it belongs to.
    #[must_use]
    pub fn family(&self) -> Family {
        self.spec.family
    }

    /// The keys that give this code without its sample or counts. `None` removes a key.
    #[must_use]
    pub fn frozen_keys(&self, syntax: Syntax) -> Vec<(&'static str, Option<String>)> {
        code::frozen_keys(&self.spec, &self.code, syntax)
    }
}

/// What such a table can have. Items are among them even without the key, since a macro keeps an array of those to itself.
fn offered_parts(code: &Code, has_values: bool) -> Vec<Part> {
    use Part::*;

    let mut parts = vec![Blocks, Encoder];
    parts.extend(has_values.then_some(Values));
    match code {
        Code::Prefix(code) => match code.framing {
            Framing::Single => {
                parts.extend([Lookup, Items, SymbolWriter, Codewords, Handle]);
                parts.extend(has_values.then_some(ValueWriter));
                parts.extend(code.is_self_terminating().then_some(Padded));
            }
            Framing::Streams { .. } | Framing::Rans => {
                let fits_header = code.alphabet <= 256 && code.census.max_len() <= STREAM_MAX_LEN;
                parts.push(Codewords);
                parts.extend(fits_header.then_some(Header));
            }
            Framing::Alias => {}
        },
        Code::Pivot(_) => parts.push(Header),
        Code::Phrases(_) => parts.extend([Padded, Header]),
        Code::Fse(_) => parts.extend([Cells, Weights, Header]),
    }
    parts
}

fn read_counts(source: &Source, context: Context<'_>) -> Result<(Option<Vec<u64>>, Vec<PathBuf>)> {
    match source {
        Source::Counts(counts) => Ok((Some(counts.clone()), Vec::new())),
        Source::CountsFile(path) => {
            let path = context.root.join(path);
            Ok((Some(input::read_counts(&path)?), vec![path]))
        }
        Source::Sample(paths) => {
            context.count_sample(paths).map(|(counts, files)| (Some(counts), files))
        }
        Source::PhrasesFile(path) => Ok((None, vec![context.root.join(path)])),
        _ => Ok((None, Vec::new())),
    }
}

fn check_fingerprint(spec: &TableSpec, code: &Code) -> Result<()> {
    let found = code.fingerprint();
    let Some(expected) = spec.options.fingerprint.filter(|&expected| expected != found) else {
        return Ok(());
    };
    let remedy = match spec.source {
        Source::Sample(_) => {
            "a checkout may have changed the sample's line ends between LF and CRLF. Restore the sample and options, and \
             then run `hufftab freeze`, so that it no longer matters"
        }
        _ => "restore the source and options",
    };
    Err(Error::at_key(
        "fingerprint",
        format!(
            "the table's fingerprint is {found:#018x}, not {expected:#018x}, so data encoded before would not decode: \
             {remedy}, or update `fingerprint` if no such data exists"
        ),
    ))
}

fn items(spec: &TableSpec, code: &Code) -> Result<Vec<String>> {
    let Some(items) = &spec.options.items else { return Ok(Vec::new()) };
    let refuse = |message: String| Err(Error::at_key("items", message));
    let len = items.len();
    let alphabet = code.alphabet();
    let lacks_item = |&symbol: &usize| items.get(symbol).is_none_or(Option::is_none);
    if let Some(symbol) = code.used().into_iter().filter(lacks_item).min() {
        return refuse(format!("symbol {symbol} has a code but no item: add one"));
    }
    if len > alphabet {
        return refuse(format!(
            "there are {len} items, but the alphabet has {alphabet} symbols: remove some"
        ));
    }
    // Symbols that a map leaves out have no code, but the array needs something there.
    let filler = items.iter().flatten().next();
    Ok(items.iter().filter_map(|item| item.as_ref().or(filler).cloned()).collect())
}
