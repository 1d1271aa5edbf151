//! Which keys go together.

use crate::error::{Error, Result, either, quoted};
use crate::spec::{
    Incomplete, Key, Layout, Limits, Lookup, TableSpec, Word, check_doc, check_name,
};
use hufftab_core::fse::{MAX_ACCURACY_LOG, MIN_ACCURACY_LOG};

/// Refuses every key that cannot work beside the others.
pub(crate) fn check_keys(spec: &TableSpec) -> Result<()> {
    check_name(&spec.name)?;
    check_doc(spec.options.doc.as_deref())?;
    let limits = Limits::of(spec);
    // Every layout rejects an incomplete code, so any may say so.
    let is_idle =
        |key| key == Key::Incomplete && spec.options.incomplete == Some(Incomplete::Reject);
    let check = |key: Key| {
        let verdict = match limits.takes(key) || is_idle(key) {
            true => check_value(key, spec, limits),
            false => Err(misplaced(key, limits)),
        };
        verdict.map_err(|cause| Error::at_key(key.word(), cause))
    };
    Error::gather([spec.source.key()].into_iter().chain(spec.options.given()).map(check)).map(drop)
}

/// Why a key is refused.
type Verdict = std::result::Result<(), String>;

/// Names a table that does take `key`.
fn misplaced(key: Key, limits: Limits) -> String {
    let taker = Limits::all().find(|other| other.takes(key)).and_then(|other| other.layout);
    let is_sample = key == Key::Sample;
    let key = key.word();
    match (limits.layout, taker) {
        (Some(Layout::Phrases), _) if is_sample => {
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

fn check_value(key: Key, spec: &TableSpec, limits: Limits) -> Verdict {
    use Key::*;

    let options = &spec.options;
    let source = spec.source.key();
    let is_fixed = !spec.source.is_distribution() && source != Groups;
    Err(match key {
        Unseen if options.unseen == Some(crate::spec::Unseen::Keep) && is_fixed => format!(
            "`{}` fixes the code, so nothing can be added to it: remove `unseen`, or use `counts`",
            source.word()
        ),
        Assign if matches!(source, Codes | Dht) => {
            format!("`{}` fixes the codewords: remove `assign`, or use `lengths`", source.word())
        }
        Items if options.item_type.is_none() => "add `item_type`, such as \"i16\"".into(),
        ItemType if options.items.is_none() => "add `items`, or remove `item_type`".into(),
        MaxLen => return options.max_len.map_or(Ok(()), |len| check_max_len(len, limits)),
        Lookup => return options.lookup.map_or(Ok(()), |lookup| check_lookup(lookup, limits)),
        Odds if source != Groups => {
            "`odds` describes the forks of `groups`: remove it, and the compiler chooses".into()
        }
        SizeLoss if source == Groups => {
            "`groups` fixes the tree, so there is nothing to trade: remove `size_loss`".into()
        }
        SizeLoss if options.size_loss.is_some_and(|loss| !(0.0..=100.0).contains(&loss)) => {
            "expected a percentage from 0 to 100".into()
        }
        States if !matches!(options.states, Some(1 | 2 | 4 | 8)) => {
            "expected 1, 2, 4 or 8 states".into()
        }
        AccuracyLog
            if !matches!(options.accuracy_log, Some(MIN_ACCURACY_LOG..=MAX_ACCURACY_LOG)) =>
        {
            format!("expected an accuracy log from {MIN_ACCURACY_LOG} to {MAX_ACCURACY_LOG}")
        }
        Sample | Counts | Lengths | Weights | Dht | Codes | Groups | Phrases | Preset | Strings
        | Lines | Layout | BitOrder | Padding | Assign | Unseen | SizeLoss | Odds | AccuracyLog
        | States | Incomplete | MaxTableBytes | Base | ExtraBits | Sign | Items | ItemType
        | Calls | Fingerprint | Doc | Visibility => return Ok(()),
    })
}

fn check_max_len(len: u32, limits: Limits) -> Verdict {
    let holds = |limits: &Limits| (1..=limits.max_len).contains(&len);
    if holds(&limits) {
        return Ok(());
    }
    let or_other =
        Limits::all().find(holds).map(|other| format!(", or use `layout: {}`", other.name()));
    let or_other = or_other.unwrap_or_default();
    Err(format!(
        "`{}` holds codes of 1 to {} bits: stay within that{or_other}",
        limits.name(),
        limits.max_len
    ))
}

fn check_lookup(lookup: Lookup, limits: Limits) -> Verdict {
    match limits.layout {
        _ if limits.lookups().any(|kind| kind == lookup) => Ok(()),
        None | Some(Layout::Phrases) => Err(misplaced(Key::Lookup, limits)),
        Some(layout) => Err(format!(
            "`{}` cannot be decoded with `{}`: use {}, or `layout: single`",
            layout.word(),
            lookup.word(),
            either(limits.lookups().map(|kind| quoted(kind.word())))
        )),
    }
}
