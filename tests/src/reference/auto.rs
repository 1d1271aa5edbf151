//! `docs/formats/auto.md`.

use super::frame::with_own_table;
use super::little_endian;
use hufftab_core::compat::take;

const BLOCK: usize = 131_072;

/// Decodes a message of `frame::Auto` that has `len` bytes of content.
pub fn decode_auto(src: &[u8], len: usize) -> Option<Vec<u8>> {
    let Some(mut src) = src.strip_prefix(&[3]) else { return block(src, len) };
    let mut content = Vec::new();
    while content.len() < len {
        content.extend(part(&mut src, BLOCK.min(len - content.len()), block)?);
    }
    src.is_empty().then_some(content)
}

fn part(
    src: &mut &[u8],
    len: usize,
    decode: fn(&[u8], usize) -> Option<Vec<u8>>,
) -> Option<Vec<u8>> {
    let stored_len = little_endian(take(src, 3)?) as usize;
    let stored = take(src, stored_len).filter(|_| stored_len <= len)?;
    if stored_len == len { Some(stored.into()) } else { decode(stored, len) }
}

fn block(src: &[u8], len: usize) -> Option<Vec<u8>> {
    let [2, form, src @ ..] = src else {
        return if src.is_empty() && len == 0 {
            Some(Vec::new())
        } else {
            with_own_table(src, len)
        };
    };
    let mut src = src;
    let width = 1 << (form % 4);
    let lead = usize::from(form / 8);
    (width > 1 && lead < width && lead + width <= len && len <= BLOCK).then_some(())?;
    let count = (len - lead) / width;
    let mut content = take(&mut src, lead)?.to_vec();
    let tail = take(&mut src, (len - lead) % width)?;
    let columns: Vec<_> =
        (0..width).map(|_| part(&mut src, count, with_own_table)).collect::<Option<_>>()?;
    for index in 0..count {
        let mut number =
            columns.iter().rfold(0, |number, column| number << 8 | u64::from(column[index]));
        if form & 4 != 0 {
            number = number >> 1 | (number & 1) << (8 * width - 1);
        }
        content.extend(&number.to_le_bytes()[..width]);
    }
    content.extend(tail);
    src.is_empty().then_some(content)
}
