//! From a written table to generated code, or to errors at the words to blame.

use crate::syntax::not_a_literal;
use crate::table::{Body, WrittenTable};
use crate::value::MapKey;
use hufftab_gen::__private::{
    Context, Declaration, Family, Kind, MAX_MACRO_SAMPLE_BYTES, MAX_MACRO_STRING_BYTES, Problem,
    StringTable, Table, emit_strings, emit_table, from_keys, shown,
};
use hufftab_gen::StringsSpec;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::path::{Path, PathBuf};
use syn::Error;

/// Which was called.
#[derive(Clone, Copy)]
pub(crate) enum Macro {
    Code(Family),
    Strings,
}

/// What the tables of one call share.
pub(crate) struct Expansion {
    called: Macro,
    /// The path of the `hufftab` crate.
    runtime: TokenStream,
    /// The folder of the user's crate.
    root: PathBuf,
}

impl Expansion {
    pub(crate) fn new(called: Macro, runtime: TokenStream) -> Self {
        // `include_bytes!` would take a relative path from the source file.
        let root = std::env::current_dir()
            .unwrap_or_default()
            .join(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
        Self { called, runtime, root }
    }

    pub(crate) fn expand(&self, table: WrittenTable) -> TokenStream {
        // A table that `cfg` removes may name files and variables that are not there.
        let conditions = table.declaration.attributes.conditions.clone();
        let guarded = |item: TokenStream| quote!(#conditions #item);
        match self.compile(table) {
            Ok((code, watches)) => {
                [code].into_iter().chain(watches.into_iter().map(guarded)).collect()
            }
            Err(errors) => errors.into_iter().map(Error::into_compile_error).map(guarded).collect(),
        }
    }

    /// The table's code, and the items that have Cargo watch what it read.
    fn compile(&self, table: WrittenTable) -> Result<(TokenStream, Vec<TokenStream>), Vec<Error>> {
        let WrittenTable { declaration, body } = table;
        let body: Body = syn::parse2(body).map_err(|error| vec![error])?;
        let name = declaration.name.clone();
        let located = |error: hufftab_gen::Error| {
            error
                .problems()
                .iter()
                .map(|problem| self.locate(problem, &name, &body))
                .collect::<Vec<_>>()
        };
        let (code, inputs) = match self.called {
            Macro::Code(family) => {
                let context = Context {
                    max_sample_bytes: MAX_MACRO_SAMPLE_BYTES,
                    ..Context::new(&self.root)
                };
                let table = from_keys(family, &name.to_string(), &body.keys, &self.root)
                    .and_then(|spec| Table::compile(&spec, context))
                    .map_err(located)?;
                // A macro could warn only through a lint, which would fail a crate that denies warnings.
                table.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
                let items = body.items.map(|items| items.into_items(&table.image.items));
                (
                    emit_table(&table.image, &self.runtime, &Declaration { items, ..declaration }),
                    table.inputs,
                )
            }
            Macro::Strings => {
                let spec =
                    StringsSpec::from_keys(&name.to_string(), &body.keys).map_err(located)?;
                let names = string_names(&body).map_err(|error| vec![error])?;
                let table =
                    StringTable::compile(&spec, &self.root, MAX_MACRO_STRING_BYTES, &|_, _| {})
                        .map_err(located)?;
                (emit_strings(&table.image, &names, &self.runtime, &declaration), table.inputs)
            }
        };
        let files = inputs.iter().map(|path| self.watch_file(path, &name));
        Ok((code, files.chain(body.variables.iter().map(|name| watch_variable(name))).collect()))
    }

    /// Including a file is the only stable way to have Cargo watch it.
    fn watch_file(&self, path: &Path, table: &Ident) -> TokenStream {
        let Some(path) = path.to_str() else {
            let message = format!(
                "{}: a macro cannot have Cargo watch a file whose name is not UTF-8: rename it, or use `build.rs`",
                shown(self.relative(path))
            );
            return Error::new(table.span(), message).into_compile_error();
        };
        quote! { const _: &[::core::primitive::u8] = ::core::include_bytes!(#path); }
    }

    /// An error at the word or the key to blame, or else at the table's name.
    fn locate(&self, problem: &Problem, table: &Ident, body: &Body) -> Error {
        let place = problem.place.as_ref().map(|(path, at)| (self.relative(path).into(), *at));
        // The span says which table and key it is.
        let shown = Problem { place, table: None, key: None, ..problem.clone() };
        let is_blamed = |key: &Ident| problem.key.as_ref().is_some_and(|blamed| key == blamed);
        let Some(blamed) = body.places.iter().rfind(|place| is_blamed(&place.key)) else {
            return Error::new(table.span(), shown);
        };
        match blamed.all_words().find(|word| is_constant(&word.to_string(), &shown)) {
            Some(name) => not_a_literal(name.span(), &format!("`{name}`")),
            None => Error::new(blamed.key.span(), shown),
        }
    }

    fn relative<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(&self.root).unwrap_or(path)
    }
}

/// The names in `strings: { NAME: "text" }`, with the user's spans. Elsewhere a bare word is text, but here it would be
/// a constant that was meant.
fn string_names(body: &Body) -> syn::Result<Vec<Ident>> {
    let Some(place) = body.places.iter().find(|place| place.key == "strings") else {
        return Ok(Vec::new());
    };
    if let Some(word) = place.words.first() {
        return Err(not_a_literal(word.span(), &format!("`{word}`")));
    }
    let name = |key: &MapKey| match key {
        MapKey::Word(word) => syn::parse2(quote!(#word)),
        MapKey::Other(span) => {
            Err(Error::new(*span, "expected a name without quotes, as in `GREETING: \"Hello\"`"))
        }
    };
    place.map_keys.iter().map(name).collect()
}

/// Reading a variable with `env!` has Cargo watch it.
fn watch_variable(name: &str) -> TokenStream {
    quote! { const _: &::core::primitive::str = ::core::env!(#name); }
}

/// Whether `problem` comes of reading a constant's name as text. A bare word is a valid string, so that
/// shows only once it has failed as one.
fn is_constant(word: &str, problem: &Problem) -> bool {
    match (&problem.kind, &problem.place) {
        (Kind::UnexpectedText(text), _) => text == word,
        (Kind::Unreadable, Some((path, _))) => {
            path == Path::new(word) && !word.contains(char::is_lowercase)
        }
        _ => false,
    }
}
