//! Fingerprints.

use super::Code;
use crate::spec::{Layout, Word};
use hufftab_core::fingerprint;

impl Code {
    /// A hash of all that the bytes depend on.
    #[must_use]
    pub fn fingerprint(&self) -> u64 {
        match self {
            Self::Prefix(code) if code.layout == Layout::Single => fingerprint::prefix(
                &[code.layout.word(), code.order.word(), code.padding.word()],
                &code.words,
            ),
            Self::Prefix(code) => fingerprint::prefix(&[code.layout.word()], &code.words),
            Self::Pivot(code) => {
                fingerprint::pivot(code.layout.word(), code.lists_rare, &code.tree, &code.odds)
            }
            Self::Phrases(code) => fingerprint::phrases(code.book()),
            Self::Fse(code) => fingerprint::fse(code.states, &code.weights),
        }
    }
}
