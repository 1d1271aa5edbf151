//! Dictionaries and the literals and sequences sections, through the `unzstd` example: libzstd must read the
//! same from whatever we accept.

#![no_main]

use hufftab::zstd::Dictionary;

const ROOM: usize = 1 << 20;
const FRAME_MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // What stands before the first frame is its dictionary.
    let (bytes, frames) =
        data.split_at(data.windows(4).position(|four| four == FRAME_MAGIC).unwrap_or(0));
    let Ok(dictionary) = Dictionary::parse(bytes) else { return };
    let mut out = vec![0; ROOM];
    let mut rest = &mut out[..];
    if hufftab_peers::examples::unzstd_with(Some(&dictionary))(frames, &mut rest).is_ok() {
        let len = ROOM - rest.len();
        let mut libzstd = zstd::bulk::Decompressor::with_dictionary(bytes).unwrap();
        assert_eq!(libzstd.decompress(frames, ROOM).unwrap(), out[..len]);
    }
});
