//! From tokens to formatted source.

use proc_macro2::TokenStream;

/// Formats items. `rustfmt` is told to leave the long ones alone, or it would make every checked-in
/// file stale.
#[must_use]
pub fn render(items: TokenStream) -> String {
    let file: syn::File = syn::parse2(items).expect("the emitter writes valid items");
    let render_item = |mut item: syn::Item| {
        if let syn::Item::Const(constant) = &mut item {
            constant.attrs.push(syn::parse_quote!(#[rustfmt::skip]));
        }
        let mut file: syn::File = syn::parse_quote!();
        file.items.push(item);
        prettyplease::unparse(&file)
    };
    file.items.into_iter().map(render_item).collect::<Vec<_>>().join("\n")
}
