//! Frames: any bytes, a frame of them that is then damaged, and blocks that bring their own table.

#![no_main]

use hufftab::frame::{PerBlock, Reader, Writer};
use hufftab::prelude::*;
use hufftab_tests::golden::PivotFse;
use hufftab_tests::reference::read_frames;
use std::io::{Read, Write};

fn read(table: &dyn Encode<Symbol = u8>, src: &[u8]) -> (Vec<u8>, bool) {
    let mut content = Vec::new();
    let is_ok = Reader::new(table, src).read_to_end(&mut content).is_ok();
    (content, is_ok)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[mode, piece, low, high, change], data)) = data.split_first_chunk() else { return };
    let place = usize::from(u16::from_le_bytes([low, high]));
    let table: &dyn Encode<Symbol = u8> = if mode % 2 == 0 { &PerBlock } else { &PivotFse };
    read(table, data);
    // A checksum would keep these bytes from the parser.
    _ = PerBlock.decode_to_vec(data, place);
    assert_eq!(
        PerBlock.decode_to_vec(&PerBlock.encode_to_vec(data).unwrap(), data.len()).unwrap(),
        data
    );

    let mut writer = Writer::new(table, Vec::new());
    for piece in data.chunks(16 * usize::from(piece) + 99) {
        writer.write_all(piece).and_then(|()| writer.flush()).unwrap();
    }
    let mut file = writer.finish().unwrap();
    assert_eq!(read(table, &file), (data.into(), true));
    if mode % 2 == 0 {
        assert_eq!(read_frames(PerBlock::FINGERPRINT, None, &file).unwrap(), data);
    }
    let place = place % file.len();
    match mode / 2 % 3 {
        0 => file[place] ^= change.max(1),
        1 => _ = file.drain(place..file.len().min(place + 1 + usize::from(change))),
        _ => file.insert(place, change),
    }
    let (content, is_ok) = read(table, &file);
    assert!(!is_ok && data.starts_with(&content));
});
