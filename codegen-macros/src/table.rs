//! One table of a macro's input: `struct Name { key: value, .. }`.

use crate::attributes;
use crate::items::WrittenItems;
use crate::syntax::{separated, tokens_of};
use crate::value::{MapKey, Values};
use hufftab_gen::__private::{Declaration, Value};
use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Result, Token, Visibility, braced};

/// A table whose keys are not read yet. They may be wrong without harm, if `cfg` removes it.
pub(crate) struct WrittenTable {
    pub(crate) declaration: Declaration,
    pub(crate) body: TokenStream,
}

impl Parse for WrittenTable {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let attributes = attributes::read(input)?;
        let visibility = tokens_of::<Visibility>(input)?;
        input.parse::<Token![struct]>()?;
        let name = input.call(Ident::parse_any)?;
        let body;
        braced!(body in input);
        let declaration = Declaration { attributes, visibility, name, items: None };
        Ok(Self { declaration, body: body.parse()? })
    }
}

/// What stands between a table's braces.
#[derive(Default)]
pub(crate) struct Body {
    pub(crate) keys: Vec<(String, Value)>,
    pub(crate) places: Vec<KeyTokens>,
    pub(crate) items: Option<WrittenItems>,
    /// The environment variables that `env!` read.
    pub(crate) variables: Vec<String>,
}

/// What an error about a key can point at.
pub(crate) struct KeyTokens {
    pub(crate) key: Ident,
    /// The bare words in its value, but for the keys of maps.
    pub(crate) words: Vec<Ident>,
    pub(crate) map_keys: Vec<MapKey>,
}

impl KeyTokens {
    pub(crate) fn all_words(&self) -> impl Iterator<Item = &Ident> {
        let keys = self
            .map_keys
            .iter()
            .filter_map(|key| if let MapKey::Word(word) = key { Some(word) } else { None });
        keys.chain(&self.words)
    }
}

impl Parse for Body {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut body = Self::default();
        separated(input, |input| body.read_key(input))?;
        Ok(body)
    }
}

impl Body {
    fn read_key(&mut self, input: ParseStream<'_>) -> Result<()> {
        let key = input.call(Ident::parse_any).map_err(|_| input.error("expected a key"))?;
        let refuse = |cause| Err(Error::new(key.span(), cause));
        match key.to_string().as_str() {
            "visibility" => return refuse("write the visibility before `struct`"),
            "item_type" => {
                return refuse("write the type in `items`, as in `items: i8 = [0, 1, -1]`");
            }
            "items" if self.items.is_some() => return refuse("`items` is given twice: remove one"),
            _ => input.parse::<Token![:]>()?,
        };
        let mut values = Values::default();
        if key == "items" {
            self.keys.extend(self.items.insert(input.parse()?).keys());
        } else {
            self.keys.push((key.to_string(), values.read(input)?));
        }
        self.variables.extend(values.calls.variables);
        self.places.push(KeyTokens { key, words: values.words, map_keys: values.map_keys });
        Ok(())
    }
}
