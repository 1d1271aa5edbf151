//! A string table: its size beside plain text, and what that is made of.

use hufftab_gen::__private::{StringBytes, StringTable};
use serde_json::{Value, json};

/// The strings end to end, with an offset for each: what a program would have without hufftab.
pub(crate) fn plain_bytes(strings: &[String]) -> usize {
    let text: usize = strings.iter().map(String::len).sum();
    let offset = if text <= u16::MAX.into() { size_of::<u16>() } else { size_of::<u32>() };
    text + offset * strings.len()
}

pub(super) fn to_text(table: &StringTable) -> String {
    let parts @ StringBytes { text, code, index, phrases } = table.image.bytes();
    let plain = plain_bytes(&table.image.strings);
    let total = parts.total();
    let code = match phrases {
        Some(phrases) => format!("{code:9} bytes, with {phrases} phrases"),
        None => {
            format!("{code:9} bytes: the strings are stored as they are, since no code is smaller")
        }
    };
    format!(
        "{name}: {count} strings, of up to {max_bytes} bytes\n\
         plain text   {plain:9} bytes, with an offset for each string\n\
         TABLE_BYTES  {total:9} bytes, {percent:.1}% of that\n  \
           strings    {text:9} bytes\n  \
           code       {code}\n  \
           index      {index:9} bytes\n",
        name = table.spec.name(),
        count = table.image.strings.len(),
        max_bytes = table.image.max_bytes(),
        percent = 100.0 * total as f64 / plain as f64,
    )
}

pub(super) fn to_json(table: &StringTable) -> Value {
    let parts @ StringBytes { text, code, index, phrases } = table.image.bytes();
    json!({
        "name": table.spec.name(),
        "layout": "strings",
        "strings": table.image.strings.len(),
        "max_bytes": table.image.max_bytes(),
        "plain_bytes": plain_bytes(&table.image.strings),
        "table_bytes": parts.total(),
        "parts": { "strings": text, "code": code, "index": index },
        "phrases": phrases,
    })
}
