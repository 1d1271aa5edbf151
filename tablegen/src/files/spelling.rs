//! Names outside ASCII. The Rust compiler warns of some, by lints that a generated file cannot allow, so they are refused
//! here by the same rules: those of Unicode's UTS 39.

use crate::error::{Error, Result, quoted};
use proc_macro2::{TokenStream, TokenTree};
use std::collections::{BTreeMap, HashMap};
use unicode_normalization::UnicodeNormalization;
use unicode_security::mixed_script::AugmentedScriptSet;
use unicode_security::{
    GeneralSecurityProfile, is_potential_mixed_script_confusable_char, skeleton,
};

/// The identifiers of one file.
#[derive(Default)]
pub(super) struct Spelling {
    /// Each as it was written, with the table that first had it.
    names: BTreeMap<String, String>,
}

impl Spelling {
    /// Notes the identifiers in some code of `table`.
    pub(super) fn add(&mut self, tokens: TokenStream, table: &str) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.add(group.stream(), table),
                TokenTree::Ident(name) => {
                    _ = self.names.entry(name.to_string()).or_insert_with(|| table.into())
                }
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.names.keys().all(|name| name.is_ascii()) {
            return Ok(());
        }
        let proven: Vec<_> =
            self.characters().filter(|&c| !is_potential_mixed_script_confusable_char(c)).collect();
        let mut by_shape = HashMap::new();
        let check = |(name, table): (&String, &String)| {
            let twin = by_shape.insert(skeleton(name).collect::<String>(), name.clone());
            let cause = if let Some(odd) =
                name.nfc().find(|&c| !c.is_ascii() && !c.identifier_allowed())
            {
                format!("has the character U+{:04X}, which Rust warns of in a name", u32::from(odd))
            } else if let Some(twin) = twin.filter(|twin| !twin.is_ascii() || !name.is_ascii()) {
                format!(
                    "looks the same as {}, and Rust would confuse the two or warn of them",
                    quoted(&twin)
                )
            } else if name.nfc().any(|c| !is_script_proven(c, &proven)) {
                "is in a script of which the file has only letters that look like another's, and Rust warns of that".into()
            } else {
                return Ok(());
            };
            Err(Error::new(format!("{} {cause}: choose another name", quoted(name)))
                .in_table(table))
        };
        Error::gather(self.names.iter().map(check)).map(drop)
    }

    /// Each character that some name has, once.
    fn characters(&self) -> impl Iterator<Item = char> {
        let all = self.names.keys().flat_map(|name| name.nfc());
        all.collect::<std::collections::BTreeSet<_>>().into_iter()
    }
}

/// Whether the script of `character` is Latin, or that of one of the `proven`, which look like no other script's.
fn is_script_proven(character: char, proven: &[char]) -> bool {
    let shares_script = |other: char| {
        let mut scripts = AugmentedScriptSet::for_char(other);
        let is_telling = !scripts.is_all();
        scripts.intersect_with(AugmentedScriptSet::for_char(character));
        is_telling && !scripts.is_empty()
    };
    !is_potential_mixed_script_confusable_char(character)
        || shares_script('A')
        || proven.iter().copied().any(shares_script)
}
