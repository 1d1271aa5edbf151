//! From tokens to formatted source.

use proc_macro2::TokenStream;
use syn::{ImplItem, Item};

/// Formats items. `rustfmt` is told to leave the long ones alone, or it would make every checked-in
/// file stale.
#[must_use]
pub fn render(items: TokenStream) -> String {
    render_with(items, |item| {
        if let Item::Const(constant) = item {
            constant.attrs.push(syn::parse_quote!(#[rustfmt::skip]));
        }
    })
}

/// Formats items that people will read, with an empty line after each method.
pub(crate) fn render_spaced(items: TokenStream) -> String {
    render_with(items, |item| {
        let Item::Impl(block) = item else { return };
        for member in std::mem::take(&mut block.items) {
            if matches!(block.items.last(), Some(ImplItem::Fn(_))) {
                block.items.push(ImplItem::Verbatim(TokenStream::new()));
            }
            block.items.push(member);
        }
    })
}

fn render_with(items: TokenStream, prepare: fn(&mut Item)) -> String {
    let file: syn::File = syn::parse2(items).expect("the emitter writes valid items");
    let render_item = |mut item| {
        prepare(&mut item);
        let mut file: syn::File = syn::parse_quote!();
        file.items.push(item);
        prettyplease::unparse(&file)
    };
    file.items.into_iter().map(render_item).collect::<Vec<_>>().join("\n")
}
