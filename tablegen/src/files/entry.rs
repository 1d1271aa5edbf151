//! One table of a spec, before and after it is compiled.

use super::names;
use super::spelling::Spelling;
use crate::emit::{Declaration, emit_strings, emit_table};
use crate::error::{Problem, Result};
use crate::spec::{Family, Source, Strings, StringsSpec, TableSpec, Target, Value, from_keys};
use crate::standalone::{self, Member};
use crate::string_table::{MAX_STRING_BYTES, StringTable};
use crate::table::{Context, Table};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// What takes long enough to be worth showing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// Counting a sample, in bytes.
    Counting,
    /// Compressing strings, in rounds.
    Searching,
}

/// Is told what is being done, how much of it is, and how much there is.
pub(super) type Progress<'a> = &'a dyn Fn(Work, u64, u64);

#[derive(Clone, Debug)]
pub(super) enum Uncompiled {
    Built(Box<TableSpec>),
    /// A range in a map can stand for 65,536 counts, so keys stay as they were written until their turn.
    Keys(Family, String, Vec<(String, Value)>),
    /// The search is slow and its result small, so the last one is kept. A stale file is compiled twice.
    Strings(Box<StringsSpec>, Box<OnceLock<StringTable>>),
}

impl Uncompiled {
    pub(super) fn strings(spec: StringsSpec) -> Self {
        Self::Strings(spec.into(), Box::default())
    }

    pub(super) fn name(&self) -> &str {
        match self {
            Self::Built(spec) => spec.name(),
            Self::Keys(_, name, _) => name,
            Self::Strings(spec, _) => spec.name(),
        }
    }

    pub(super) fn compile(
        &self,
        root: &Path,
        target: Target,
        progress: Progress<'_>,
    ) -> Result<Compiled> {
        let spec = match self {
            Self::Built(spec) => (**spec).clone(),
            Self::Keys(family, name, keys) => from_keys(*family, name, keys, root)?,
            Self::Strings(spec, kept) => {
                names::declaration(&spec.name, spec.options.visibility.as_deref())?;
                let searched = |done, total| progress(Work::Searching, done, total);
                let table = StringTable::compile_again(
                    spec,
                    root,
                    MAX_STRING_BYTES,
                    kept.get(),
                    &searched,
                )?;
                kept.get_or_init(|| table.clone());
                return names::of_strings(&table).map(|_| Compiled::Strings(table.into()));
            }
        };
        names::declaration(&spec.name, spec.options.visibility.as_deref())?;
        let counted = |done, total| progress(Work::Counting, done, total);
        let table =
            Table::compile(&spec, Context { progress: &counted, target, ..Context::new(root) })?;
        names::items(&table).map(|_| Compiled::Code(table.into()))
    }

    /// The files and folders that it names.
    pub(super) fn paths(&self, root: &Path) -> Vec<PathBuf> {
        let spec = match self {
            Self::Built(spec) => Some((**spec).clone()),
            Self::Keys(family, name, keys) => from_keys(*family, name, keys, root).ok(),
            Self::Strings(spec, _) => match &spec.source {
                Strings::Lines(path) => return vec![root.join(path)],
                Strings::Given { .. } => None,
            },
        };
        let Some(TableSpec { source, pasted_from, .. }) = spec else { return Vec::new() };
        let named = match source {
            Source::Sample(paths) => paths,
            Source::CountsFile(path) | Source::PhrasesFile(path) => vec![path],
            _ => Vec::new(),
        };
        named.into_iter().map(|path| root.join(path)).chain(pasted_from).collect()
    }
}

/// A compiled table of either kind.
#[derive(Clone, Debug)]
pub enum Compiled {
    /// One of `[huff]` or `[fse]`.
    Code(Box<Table>),
    /// One of `[strings]`.
    Strings(Box<StringTable>),
}

impl Compiled {
    /// The struct's name.
    #[must_use]
    pub fn name(&self) -> &str {
        match self {
            Self::Code(table) => table.spec.name(),
            Self::Strings(table) => table.spec.name(),
        }
    }

    /// The files that were read.
    #[must_use]
    pub fn inputs(&self) -> &[PathBuf] {
        match self {
            Self::Code(table) => &table.inputs,
            Self::Strings(table) => &table.inputs,
        }
    }

    /// What is allowed in its spec, but is more likely a mistake.
    #[must_use]
    pub fn warnings(&self) -> &[Problem] {
        match self {
            Self::Code(table) => &table.warnings,
            Self::Strings(_) => &[],
        }
    }

    /// Notes the names that it brings into a file.
    pub(super) fn spell(&self, spelling: &mut Spelling, target: Target) -> Result<()> {
        let Declaration { name, visibility, items, .. } = self.declaration()?;
        let mut tokens = quote!(#name #visibility);
        tokens.extend(items.into_iter().flat_map(|items| [items.item_type, items.array]));
        if let Self::Strings(table) = self {
            tokens.extend(names::of_strings(table)?.into_iter().map(TokenTree::from));
        }
        // Only then could a name look like one in the generated code.
        if !tokens.to_string().is_ascii() {
            tokens = match target {
                Target::Runtime => self.emit(&quote!(hufftab))?,
                Target::Standalone => {
                    standalone::print(&[self.clone().into_member()?]).parse().expect("it is Rust")
                }
            };
        }
        spelling.add(tokens, self.name());
        Ok(())
    }

    pub(super) fn declaration(&self) -> Result<Declaration> {
        match self {
            Self::Code(table) => {
                let declaration =
                    names::declaration(self.name(), table.spec.options.visibility.as_deref())?;
                Ok(Declaration { items: names::items(table)?, ..declaration })
            }
            Self::Strings(table) => {
                names::declaration(self.name(), table.spec.options.visibility.as_deref())
            }
        }
    }

    /// What a standalone file needs of it.
    pub(super) fn into_member(self) -> Result<(Declaration, Member)> {
        let declaration = self.declaration()?;
        let member = match self {
            Self::Code(table) => Member::Code(table.image.into()),
            Self::Strings(table) => {
                let names = names::of_strings(&table)?;
                Member::Strings(table.image.into(), names)
            }
        };
        Ok((declaration, member))
    }

    /// Its code, for the runtime at this path.
    pub(super) fn emit(&self, runtime: &TokenStream) -> Result<TokenStream> {
        let declaration = self.declaration()?;
        Ok(match self {
            Self::Code(table) => emit_table(&table.image, runtime, &declaration),
            Self::Strings(table) => {
                emit_strings(&table.image, &names::of_strings(table)?, runtime, &declaration)
            }
        })
    }
}
