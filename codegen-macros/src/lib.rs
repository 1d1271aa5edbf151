//! The macros of hufftab. Use them through that crate, which documents them.

#![forbid(unsafe_code)]

mod cursor;
mod items;
mod parse;
mod text;

use cursor::{Cursor, Error};
use hufftab_gen::__private::{
    Context, Family, MAX_MACRO_SAMPLE_BYTES, Problem, Table, emit_table, from_keys,
};
use parse::Item;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::path::{Path, PathBuf};

#[doc(hidden)]
#[proc_macro]
pub fn huff_table(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(Family::Huff, input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn fse_table(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(Family::Fse, input.into()).into()
}

/// `input` is the path of the runtime, a semicolon, and the user's tables.
fn expand(family: Family, input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let runtime: TokenStream = input.next().into_iter().collect();
    let items = match parse::items(Cursor::new(input.skip(1).collect(), Span::call_site())) {
        Ok(items) => items,
        Err(error) => return error.into_tokens(),
    };
    // `include_bytes!` would take a relative path from the source file.
    let root = std::env::current_dir()
        .unwrap_or_default()
        .join(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let context = Context { max_sample_bytes: MAX_MACRO_SAMPLE_BYTES, ..Context::new(&root) };
    let expand_item = |mut item: Item| {
        let spec = from_keys(family, &item.declaration.name.to_string(), &item.keys);
        match spec.and_then(|spec| Table::compile(&spec, context)) {
            Ok(table) => {
                item.declaration.items =
                    item.items.take().map(|items| items.into_items(&table.items));
                let tokens = emit_table(&table, &runtime, &item.declaration);
                let watch = watch(&table, &item, &root);
                quote!(#tokens #watch)
            }
            Err(error) => {
                error.problems().iter().map(|problem| report(problem, &item, &root)).collect()
            }
        }
    };
    items.into_iter().map(expand_item).collect()
}

/// Including a file is the only stable way to make Cargo watch it, and likewise for a variable.
fn watch(table: &Table, item: &Item, root: &Path) -> TokenStream {
    let file = |path: &PathBuf| match path.to_str() {
        Some(path) => quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        ),
        None => {
            let message = "a macro cannot have Cargo watch a file whose name is not UTF-8: rename it, or use `build.rs`".into();
            report(
                &Problem {
                    key: Some("sample".into()),
                    place: Some((path.clone(), None)),
                    message,
                    table: None,
                },
                item,
                root,
            )
        }
    };
    let (files, variables) = (table.inputs.iter().map(file), &item.variables);
    quote!(#(#files)* #(const _: &::core::primitive::str = ::core::env!(#variables);)*)
}

/// A compile error at the key to blame, or else at the table's name.
fn report(problem: &Problem, item: &Item, root: &Path) -> TokenStream {
    let blamed =
        item.places.iter().rfind(|(key, _)| problem.key.as_ref().is_some_and(|at| key == at));
    let span = blamed.map_or(&item.declaration.name, |(key, _)| key).span();
    let place = problem
        .place
        .clone()
        .map(|(path, position)| (path.strip_prefix(root).unwrap_or(&path).into(), position));
    let problem = Problem { place, message: problem.message.clone(), ..Problem::default() };
    let error =
        match blamed.and_then(|(_, words)| words.iter().find(|word| is_constant(word, &problem))) {
            Some(name) => Error::new(name.span(), parse::not_a_literal(&format!("`{name}`"))),
            None => Error::new(span, problem),
        };
    let error = error.into_tokens();
    // A table that is configured out may name files that are not there.
    let conditions = item.declaration.conditions();
    quote!(#(#conditions)* #error)
}

/// Whether `problem` comes of reading a constant's name as text. A bare word is a valid string, so that
/// shows only once it has failed as one.
fn is_constant(word: &Ident, problem: &Problem) -> bool {
    let (word, message) = (word.to_string(), &problem.message);
    match &problem.place {
        Some((path, _)) => *path == Path::new(&word) && !word.contains(char::is_lowercase),
        None => [format!("the text `{word}`"), format!("`{word}` is not a symbol")]
            .iter()
            .any(|complaint| message.contains(complaint)),
    }
}
