//! The user's constants. They stand outside the table's anonymous constant, whose names would hide theirs.

use super::Declaration;
use super::literal::number;
use crate::image::Image;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// A table's items. From a macro, the tokens keep their spans.
#[derive(Clone, Debug)]
pub struct Items {
    /// Their type.
    pub item_type: TokenStream,
    /// A constant expression for an array of them.
    pub array: TokenStream,
}

impl Items {
    pub(super) fn emit(
        &self,
        image: &Image,
        runtime: &TokenStream,
        declaration: &Declaration,
    ) -> TokenStream {
        let Self { item_type, array } = self;
        let name = &declaration.name;
        // Only the Rust compiler can count an array that was not split into items.
        let count_check = image.items.is_empty().then(|| {
            let (least, most) = image.item_counts.clone().into_inner();
            let wanted =
                if least == most { least.to_string() } else { format!("{least} to {most}") };
            let message = format!("expected {wanted} items: one for each symbol");
            let least = number(least);
            let most = number(most);
            let span = array.clone().into_iter().next().map_or(Span::call_site(), |at| at.span());
            let fail = quote_spanned!(span=> ::core::panic!(#message));
            quote!(const _: () = match #name::ITEMS.len() { #least..=#most => {} _ => #fail };)
        });
        declaration.anonymous(&quote! {
            impl #name {
                /// Each symbol's item.
                pub const ITEMS: &'static [#item_type] = &#array;
            }

            impl #runtime::Items for #name {
                type Item = #item_type;

                #[inline(always)]
                fn items(&self) -> &[#item_type] {
                    Self::ITEMS
                }
            }

            #count_check
        })
    }
}
