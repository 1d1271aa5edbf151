//! `hufftab freeze`. The spec's comments and its other keys stay as they are.

use crate::{Progress, Result};
use hufftab_gen::__private::{Word, read_text};
use hufftab_gen::Spec;
use std::path::Path;
use toml_edit::{DocumentMut, Item, Key, Value};

pub(crate) fn run(path: &Path, progress: &Progress) -> Result<String> {
    let text = read_text(path)?;
    let tables = Spec::from_toml(text.clone(), path)?
        .compile(&|done, total| progress.counted(done, total))?;
    let mut document: DocumentMut = text.parse()?;
    for table in tables {
        let keys = document[table.family().word()][table.spec.name()]
            .as_table_like_mut()
            .ok_or("a table is not a TOML table")?;
        // The comment above the source moves to what replaces it.
        let mut comment = None;
        for (key, value) in table.frozen_keys() {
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
    // Compiling it checks the fingerprints, before anyone deletes a sample on the strength of them.
    let frozen = document.to_string();
    Spec::from_toml(frozen.clone(), path)?.compile(&|_, _| {})?;
    Ok(frozen)
}
