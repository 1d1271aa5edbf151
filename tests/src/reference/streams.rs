//! `docs/formats/streams.md`, and Huff0 from `docs/formats/standard.md`.

use super::{Book, assign, backward, canonical, little_endian, lsb_first};
use hufftab_core::compat::take;

pub(super) fn forward(lengths: &[u8], streams: usize, src: &[u8], len: usize) -> Option<Vec<u16>> {
    let book = Book::new(&canonical(lengths));
    let longest = 2 * len.div_ceil(streams) as u64 + 1;
    let width = (1..8).find(|width| longest >> (8 * width) == 0)?;
    framed(streams, width, src, len, |bytes, len| {
        let mut bits = lsb_first(bytes);
        let symbols = (0..len).map(|_| Some(book.read(&mut bits)?.0)).collect::<Option<_>>()?;
        (bits.count() < 8).then_some(symbols)
    })
}

pub(super) fn huff0(lengths: &[u8], streams: usize, src: &[u8], len: usize) -> Option<Vec<u16>> {
    let book = Book::new(&assign(lengths, (1..=11).rev()));
    let stream = |bytes: &[u8], len| {
        let mut bits = backward(bytes)?;
        let symbols = (0..len).map(|_| Some(book.read(&mut bits)?.0)).collect::<Option<_>>()?;
        bits.next().is_none().then_some(symbols)
    };
    match (streams, len) {
        (1, _) => stream(src, len),
        (_, 1..=5) => None,
        _ => framed(streams, 2, src, len, stream),
    }
}

fn framed(
    streams: usize,
    width: usize,
    src: &[u8],
    len: usize,
    decode: impl Fn(&[u8], usize) -> Option<Vec<u16>>,
) -> Option<Vec<u16>> {
    if len == 0 {
        return src.is_empty().then(Vec::new);
    }
    let (header, mut rest) = src.split_at_checked((streams - 1) * width)?;
    let mut sizes = header.chunks(width).map(|field| little_endian(field) as usize);
    let mut symbols = Vec::new();
    for _ in 0..streams {
        let size = sizes.next().unwrap_or(rest.len());
        let bytes = take(&mut rest, size)?;
        symbols.extend(decode(bytes, len.div_ceil(streams).min(len - symbols.len()))?);
    }
    Some(symbols)
}
