//! `frame::Auto` on slices against the reference decoder, and seeking in its frames.

#![no_main]

use hufftab::frame::{Auto, Reader, Writer};
use hufftab::prelude::*;
use hufftab_tests::reference::decode_auto;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[low, high, mask, repeats], data)) = data.split_first_chunk() else { return };
    let len = usize::from(u16::from_le_bytes([low, high]));
    // The reference decoder takes a tree on trust, and is stricter about indices that name no symbol.
    if let Ok(found) = Auto.decode_to_vec(data, len) {
        assert!(decode_auto(data, len).is_none_or(|expected| found == expected));
    }
    _ = Reader::new(Auto, Cursor::new(data)).seek(SeekFrom::End(-1));

    // Narrowing some byte positions makes numbers of any bytes, and a few inputs grow past a block.
    let narrow = |(place, &byte): (usize, &u8)| {
        if mask >> (place % 8) & 1 == 1 { byte.leading_zeros() as u8 } else { byte }
    };
    let repeats =
        if repeats == u8::MAX { 140_000 / data.len().max(1) } else { usize::from(repeats % 8) + 1 };
    let content: Vec<u8> = data.repeat(repeats).iter().enumerate().map(narrow).collect();
    let mut message = Auto.encode_to_vec(&content).unwrap();
    assert_eq!(Auto.decode_to_vec(&message, content.len()).unwrap(), content);
    assert_eq!(decode_auto(&message, content.len()).unwrap(), content);
    if let Some(byte) = message.get_mut(len) {
        *byte ^= mask;
        _ = Auto.decode_to_vec(&message, content.len());
    }

    let mut writer = Writer::new(Auto, Vec::new());
    for piece in content.chunks(content.len() / 3 + 1) {
        writer.write_all(piece).and_then(|()| writer.flush()).unwrap();
    }
    let mut reader = Reader::new(Auto, Cursor::new(writer.finish().unwrap()));
    for start in [len, len / 2] {
        let mut rest = Vec::new();
        reader
            .seek(SeekFrom::Start(start as u64))
            .and_then(|_| reader.read_to_end(&mut rest))
            .unwrap();
        assert_eq!(rest, content.get(start..).unwrap_or_default());
    }
});
