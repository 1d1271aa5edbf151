//! Phrases.

use crate::error::{Error, Result};
use crate::phrases::Phrases;
use crate::spec::{Source, TableSpec};
use std::path::Path;

/// The longest codeword of phrases that come with counts, by default.
const USUAL_MAX_BITS: u32 = 12;

/// Paths are relative to `root`.
pub(super) fn derive(spec: &TableSpec, root: &Path) -> Result<Phrases> {
    let max_len = spec.options.max_len;
    let code = match &spec.source {
        Source::Phrases(code) => Ok(code.clone()),
        Source::PhrasesFile(path) => Phrases::read(&root.join(path)),
        Source::PhraseCounts(counted) => {
            Phrases::from_counts(counted, max_len.unwrap_or(USUAL_MAX_BITS))
        }
        _ => unreachable!("the layout takes no other source"),
    };
    let code = code.map_err(|error| error.or_key("phrases"))?;
    let longest = code.iter().map(|(_, bits)| bits).fold(code.book().escape_bits, u8::max);
    if max_len.is_some_and(|limit| limit < longest.into()) {
        return Err(Error::at_key(
            "max_len",
            format!("a codeword has {longest} bits: remove `max_len`"),
        ));
    }
    Ok(code)
}
