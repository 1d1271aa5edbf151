//! The literals and sequences sections, through the `unzstd` example: libzstd must read the same from
//! whatever we accept.

#![no_main]

const ROOM: usize = 1 << 20;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut out = vec![0; ROOM];
    let mut rest = &mut out[..];
    if hufftab_peers::examples::unzstd()(data, &mut rest).is_ok() {
        let len = ROOM - rest.len();
        assert_eq!(zstd::bulk::decompress(data, ROOM).unwrap(), out[..len]);
    }
});
