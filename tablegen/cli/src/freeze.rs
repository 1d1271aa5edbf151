//! `hufftab freeze`. The spec's comments and its other keys stay as they are.

use crate::sample::Warnings;
use crate::{Progress, Result, spec};
use hufftab_gen::__private::{Compiled, MAX_TEXT_BYTES, Syntax, Word, gather};
use hufftab_gen::Spec;
use std::path::Path;
use toml_edit::{DocumentMut, Item, Key, Value};

pub(crate) fn run(path: &Path, progress: &Progress) -> Result<String> {
    let (spec, text) = spec::open(path)?;
    let working = |work, done, total| progress.compiling(work, done, total);
    let warnings = Warnings::default();
    let too_large = || {
        format!(
            "the frozen spec would be over the limit of {} MiB: split the spec",
            MAX_TEXT_BYTES >> 20
        )
    };
    // Past the limit there is no use in going on.
    let mut len = 0;
    let changes = spec.tables(&working).filter_map(|table| match table {
        Ok(Compiled::Code(table)) => {
            warnings.check_code(&table);
            Some(Ok((
                table.family(),
                table.spec.name().to_owned(),
                table.frozen_keys(Syntax::Toml),
            )))
        }
        // No stored data depends on a string table.
        Ok(Compiled::Strings(_)) => None,
        Err(error) => Some(Err(error)),
    });
    let changes = gather(changes.take_while(|change| {
        len += change
            .iter()
            .flat_map(|(_, _, keys)| keys)
            .flat_map(|(_, value)| value)
            .map(String::len)
            .sum::<usize>();
        len as u64 <= MAX_TEXT_BYTES
    }))?;
    if len as u64 > MAX_TEXT_BYTES {
        return Err(too_large().into());
    }

    let mut document: DocumentMut = text.parse()?;
    for (family, name, changes) in changes {
        let keys = document[family.word()][&name]
            .as_table_like_mut()
            .ok_or("a table is not a TOML table")?;
        // The comment above the source moves to what replaces it.
        let mut comment = None;
        for (key, value) in changes {
            match value {
                None => {
                    comment = comment.or_else(|| keys.key(key).map(|key| key.leaf_decor().clone()));
                    keys.remove(key);
                }
                Some(value) => {
                    let key = Key::new(key).with_leaf_decor(comment.take().unwrap_or_default());
                    *keys.entry_format(&key).or_insert(Item::None) =
                        Item::Value(value.parse::<Value>()?);
                }
            }
        }
    }
    let frozen = document.to_string();
    if frozen.len() as u64 > MAX_TEXT_BYTES {
        return Err(too_large().into());
    }
    // Compiling it checks the fingerprints, before anyone deletes a sample on the strength of them.
    gather(Spec::from_toml(frozen.clone(), path)?.tables(&working).map(|table| table.map(drop)))?;
    Ok(frozen)
}
