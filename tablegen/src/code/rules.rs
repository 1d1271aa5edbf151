//! Which keys go together.

use crate::error::{Error, Result, quoted};
use crate::spec::{Family, Incomplete, Layout, Lookup, Source, TableSpec, Unseen, Word};
use hufftab_core::fse::{MAX_ACCURACY_LOG, MIN_ACCURACY_LOG};

/// Refuses every key that cannot work beside the others.
pub(crate) fn check_keys(spec: &TableSpec) -> Result<()> {
    let mut rules = Rules(Vec::new());
    let (source, options) = (&spec.source, &spec.options);
    if syn::parse_str::<syn::Ident>(&spec.name).map_or(true, |name| name != spec.name) {
        rules.0.push(Err(Error::new(format!(
            "{} cannot name a struct: use a Rust identifier",
            quoted(&spec.name)
        ))));
    }
    rules.refuse(
        options.visibility.as_deref().is_some_and(|text| {
            text.len() > 200 || syn::parse_str::<syn::Visibility>(text).is_err()
        }),
        "visibility",
        "expected `pub`, `pub(crate)`, `pub(super)`, or an empty string for private",
    );
    rules.refuse(
        options.unseen == Some(Unseen::Keep)
            && !source.is_distribution()
            && !matches!(source, Source::Groups(_)),
        "unseen",
        format!(
            "`{}` fixes the code, so nothing can be added to it: remove `unseen`, or use `counts`",
            source.key()
        ),
    );
    match spec.family {
        Family::Huff => huff_rules(spec, &mut rules),
        Family::Fse => fse_rules(spec, &mut rules),
    }
    Error::gather(rules.0).map(drop)
}

struct Rules(Vec<Result<()>>);

impl Rules {
    fn refuse(&mut self, is_broken: bool, key: &str, message: impl std::fmt::Display) {
        if is_broken {
            self.0.push(Err(Error::at_key(key, message)));
        }
    }
}

fn huff_rules(spec: &TableSpec, rules: &mut Rules) {
    let (source, options) = (&spec.source, &spec.options);
    let layout = options.layout.unwrap_or(Layout::Single);
    let name = layout.word();

    for (key, is_given) in
        [("accuracy_log", options.accuracy_log.is_some()), ("states", options.states.is_some())]
    {
        rules.refuse(
            is_given,
            key,
            format!("`{key}` is for FSE tables: remove it, or use `fse_table!`"),
        );
    }
    for (key, is_given, needed) in [
        ("bit_order", options.bit_order.is_some(), Layout::Single),
        ("padding", options.padding.is_some(), Layout::Single),
        ("incomplete", options.incomplete == Some(Incomplete::Allow), Layout::Single),
        ("base", options.base.is_some(), Layout::Single),
        ("extra_bits", options.extra_bits.is_some(), Layout::Single),
        ("dht", matches!(source, Source::Dht { .. }), Layout::Single),
        ("codes", matches!(source, Source::Codes(_)), Layout::Single),
        ("groups", matches!(source, Source::Groups(_)), Layout::Pivot),
        ("size_loss", options.size_loss.is_some(), Layout::Pivot),
    ] {
        let message = format!(
            "`{key}` does not work with the layout `{name}`: remove it, or use `layout: {}`",
            needed.word()
        );
        rules.refuse(is_given && layout != needed, key, message);
    }

    if let Some(max_len) = options.max_len {
        let limit = layout.max_len();
        let or_single = if layout == Layout::Single { "" } else { ", or use `layout: single`" };
        let is_pivot = layout == Layout::Pivot;
        rules.refuse(
            is_pivot,
            "max_len",
            "`pivot` has no table for long codes to outgrow: remove `max_len`",
        );
        rules.refuse(
            !is_pivot && !(1..=limit).contains(&max_len),
            "max_len",
            format!("`{name}` holds codes of 1 to {limit} bits: stay within that{or_single}"),
        );
    }
    if let Some(loss) = options.size_loss {
        rules.refuse(
            !(0.0..=100.0).contains(&loss),
            "size_loss",
            "expected a percentage from 0 to 100",
        );
        rules.refuse(
            matches!(source, Source::Groups(_)),
            "size_loss",
            "`groups` fixes the tree, so there is nothing to trade: remove `size_loss`",
        );
    }

    let allowed: &[Lookup] = match layout {
        Layout::Single => return,
        Layout::Pivot | Layout::Alias => &[Lookup::Auto],
        Layout::Rans => &[Lookup::Auto, Lookup::Flat],
        _ => &[Lookup::Auto, Lookup::Flat, Lookup::Multi],
    };
    let lookup = options.lookup.unwrap_or(Lookup::Auto);
    let words: Vec<_> = allowed.iter().map(|lookup| quoted(lookup.word())).collect();
    let message = format!(
        "`{name}` cannot be decoded with `{}`: use {}, or `layout: single`",
        lookup.word(),
        words.join(" or ")
    );
    rules.refuse(!allowed.contains(&lookup), "lookup", message);
}

fn fse_rules(spec: &TableSpec, rules: &mut Rules) {
    let (source, options) = (&spec.source, &spec.options);
    for (key, is_given) in [
        ("layout", options.layout.is_some()),
        ("bit_order", options.bit_order.is_some()),
        ("padding", options.padding.is_some()),
        ("max_len", options.max_len.is_some()),
        ("size_loss", options.size_loss.is_some()),
        ("incomplete", options.incomplete == Some(Incomplete::Allow)),
        ("lookup", options.lookup.is_some_and(|lookup| lookup != Lookup::Auto)),
        (source.key(), matches!(source, Source::Dht { .. } | Source::Codes(_) | Source::Groups(_))),
    ] {
        rules.refuse(
            is_given,
            key,
            format!("`{key}` is for Huffman tables: remove it, or use `huff_table!`"),
        );
    }
    rules.refuse(
        options.states.is_some_and(|states| ![1, 2, 4, 8].contains(&states)),
        "states",
        "expected 1, 2, 4 or 8 states",
    );
    rules.refuse(
        options
            .accuracy_log
            .is_some_and(|log| !(MIN_ACCURACY_LOG..=MAX_ACCURACY_LOG).contains(&log)),
        "accuracy_log",
        format!("expected an accuracy log from {MIN_ACCURACY_LOG} to {MAX_ACCURACY_LOG}"),
    );
}
