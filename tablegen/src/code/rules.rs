//! Which keys go together.

use crate::error::{Error, Result, either, quoted};
use crate::spec::{Layout, Limits, Source, TableSpec, Unseen, Word, check_doc, check_name};
use hufftab_core::fse::{MAX_ACCURACY_LOG, MIN_ACCURACY_LOG};

/// Refuses every key that cannot work beside the others.
pub(crate) fn check_keys(spec: &TableSpec) -> Result<()> {
    check_name(&spec.name)?;
    check_doc(spec.options.doc.as_deref())?;
    let source = &spec.source;
    let limits = Limits::of(spec);
    let check = |key| match limits.takes(key) {
        true => check_value(key, spec, limits),
        false => Err(misplaced(key, limits)),
    };
    let keys = [source.key()].into_iter().chain(spec.options.restricted_keys());
    let results = keys.map(|key| (key, check(key))).chain([("lookup", check_lookup(spec, limits))]);
    Error::gather(results.map(|(key, result)| result.map_err(|cause| Error::at_key(key, cause))))
        .map(drop)
}

/// Why a key is refused.
type Verdict = std::result::Result<(), String>;

/// Names a table that does take `key`.
fn misplaced(key: &str, limits: Limits) -> String {
    let taker = Limits::all().find(|other| other.takes(key)).and_then(|other| other.layout);
    match (limits.layout, taker) {
        (Some(Layout::Phrases), _) if key == "sample" => {
            "phrases are learned beforehand: run `hufftab train`, and name its file in `phrases`"
                .into()
        }
        (Some(Layout::Phrases), _) => format!("`{key}` does not work with phrases: remove it"),
        (None, _) => format!("`{key}` is for Huffman tables: remove it, or use `huff_table!`"),
        (_, None) => format!("`{key}` is for FSE tables: remove it, or use `fse_table!`"),
        (Some(layout), Some(taker)) => format!(
            "`{key}` does not work with the layout `{}`: remove it, or use `layout: {}`",
            layout.word(),
            taker.word()
        ),
    }
}

fn check_value(key: &str, spec: &TableSpec, limits: Limits) -> Verdict {
    let source = &spec.source;
    let options = &spec.options;
    let is_tree = matches!(source, Source::Groups(_));
    Err(match key {
        "unseen"
            if options.unseen == Some(Unseen::Keep) && !source.is_distribution() && !is_tree =>
        {
            format!(
                "`{}` fixes the code, so nothing can be added to it: remove `unseen`, or use `counts`",
                source.key()
            )
        }
        "assign" if matches!(source.key(), "codes" | "dht") => {
            format!("`{}` fixes the codewords: remove `assign`, or use `lengths`", source.key())
        }
        "items" if options.item_type.is_none() => "add `item_type`, such as \"i16\"".into(),
        "item_type" if options.items.is_none() => "add `items`, or remove `item_type`".into(),
        "max_len" => match options.max_len {
            Some(len) if len == 0 || len > limits.max_len => {
                let roomier = Limits::all().find(|other| (1..=other.max_len).contains(&len));
                let or_other = roomier
                    .map_or(String::new(), |other| format!(", or use `layout: {}`", other.name()));
                format!(
                    "`{}` holds codes of 1 to {} bits: stay within that{or_other}",
                    limits.name(),
                    limits.max_len
                )
            }
            _ => return Ok(()),
        },
        "odds" if !is_tree => {
            "`odds` describes the forks of `groups`: remove it, and the compiler chooses".into()
        }
        "size_loss" if is_tree => {
            "`groups` fixes the tree, so there is nothing to trade: remove `size_loss`".into()
        }
        "size_loss" if options.size_loss.is_some_and(|loss| !(0.0..=100.0).contains(&loss)) => {
            "expected a percentage from 0 to 100".into()
        }
        "states" if !matches!(options.states, Some(1 | 2 | 4 | 8)) => {
            "expected 1, 2, 4 or 8 states".into()
        }
        "accuracy_log"
            if !matches!(options.accuracy_log, Some(MIN_ACCURACY_LOG..=MAX_ACCURACY_LOG)) =>
        {
            format!("expected an accuracy log from {MIN_ACCURACY_LOG} to {MAX_ACCURACY_LOG}")
        }
        _ => return Ok(()),
    })
}

fn check_lookup(spec: &TableSpec, limits: Limits) -> Verdict {
    let Some(lookup) =
        spec.options.lookup.filter(|&asked| limits.lookups().all(|kind| kind != asked))
    else {
        return Ok(());
    };
    Err(match limits.layout {
        None => misplaced("lookup", limits),
        Some(Layout::Phrases) => misplaced("lookup", limits),
        Some(layout) => format!(
            "`{}` cannot be decoded with `{}`: use {}, or `layout: single`",
            layout.word(),
            lookup.word(),
            either(limits.lookups().map(|kind| quoted(kind.word())))
        ),
    })
}
