//! The key `calls`: what a table is used for, and so which parts of it are written.

use crate::error::{Error, Result, either, quoted, suggest};

/// What a table's code is written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    /// Rust that calls the `hufftab` crate.
    #[default]
    Runtime,
    /// Rust that needs no crate.
    Standalone,
}

#[cfg(feature = "files")]
impl Target {
    pub(crate) fn standalone_if(is_standalone: bool) -> Self {
        if is_standalone { Self::Standalone } else { Self::Runtime }
    }
}

/// Something that a table may have, with the data and the code that this takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// Finding one code.
    Lookup,
    Values,
    Items,
    /// Decoding a known number of symbols.
    Blocks,
    Padded,
    Encoder,
    /// Writing one symbol to hufftab's own writer.
    SymbolWriter,
    /// That, and the values too.
    ValueWriter,
    Codewords,
    Handle,
    Header,
    Cells,
    Weights,
}

/// Each call, its part, and whether a standalone file can have it.
const CALLS: [(&str, Part, bool); 23] = [
    ("lookup", Part::Lookup, true),
    ("lookup_value", Part::Values, true),
    ("lookup_signed", Part::Values, true),
    ("lookup_item", Part::Items, true),
    ("decode_symbol", Part::Lookup, false),
    ("decode_value", Part::Values, false),
    ("decode_signed", Part::Values, false),
    ("decode_values", Part::Values, false),
    ("decode_item", Part::Items, false),
    ("decode", Part::Blocks, false),
    ("decode_padded", Part::Padded, true),
    ("encode", Part::Encoder, true),
    ("encoded_len", Part::Encoder, true),
    ("encode_symbol", Part::SymbolWriter, false),
    ("encode_value", Part::ValueWriter, false),
    ("codeword", Part::Codewords, true),
    ("code_len", Part::Codewords, true),
    ("table", Part::Handle, true),
    ("TABLE", Part::Handle, true),
    ("write_header", Part::Header, false),
    ("cell", Part::Cells, true),
    ("weights", Part::Weights, true),
    ("read_value", Part::Values, false),
];

/// The parts that are written.
#[derive(Clone, Debug)]
pub(crate) struct Parts(Vec<Part>);

impl Parts {
    /// The `offered` parts that `calls` need, or all that can be written if there is no such key.
    pub(crate) fn choose(
        calls: Option<&[String]>,
        offered: &[Part],
        target: Target,
    ) -> Result<Self> {
        let possible = || {
            CALLS.iter().filter(|&&(_, part, stands_alone)| {
                offered.contains(&part) && (stands_alone || target == Target::Runtime)
            })
        };
        let Some(calls) = calls else {
            return Ok(Self(possible().map(|&(_, part, _)| part).collect()));
        };
        let find = |call: &String| {
            let is_it = |(name, ..): &&(&str, Part, bool)| name == call;
            let listed = || possible().map(|&(name, ..)| name).filter(|&name| name != "TABLE");
            let refusal = match (possible().find(is_it), CALLS.iter().find(is_it)) {
                (Some(&(_, part, _)), _) => return Ok(part),
                (None, Some((_, part, _))) if offered.contains(part) => {
                    let others = either(listed().map(quoted));
                    return Err(Error::new(format!(
                        "{} needs the runtime, which a standalone file does without: remove `standalone`, or use {others}",
                        quoted(call)
                    )));
                }
                (None, Some(_)) => "is not something that this table can do",
                (None, None) => "is not a call that can be listed",
            };
            Err(Error::new(format!("{} {refusal}: {}", quoted(call), suggest(call, listed()))))
        };
        match calls {
            [] => Err(Error::new("the list is empty: name a call, or remove `calls`")),
            _ => Error::gather(calls.iter().map(find)).map(Self),
        }
        .map_err(|error| error.or_key("calls"))
    }

    pub(crate) fn has(&self, part: Part) -> bool {
        let is_for_value_writer = matches!(part, Part::SymbolWriter | Part::Values);
        self.0.contains(&part) || (is_for_value_writer && self.0.contains(&Part::ValueWriter))
    }

    pub(crate) fn has_any(&self, parts: &[Part]) -> bool {
        parts.iter().any(|&part| self.has(part))
    }
}
