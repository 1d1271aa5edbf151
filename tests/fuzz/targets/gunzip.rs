//! Dynamic `single` tables, through the `gunzip` example: libdeflate must read the same from whatever
//! we accept.

#![no_main]

const ROOM: usize = 1 << 18;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut out = vec![0; ROOM];
    let mut expected = vec![0; ROOM];
    _ = hufftab_peers::examples::gunzip(data, &mut &mut out[..]);
    let mut rest = &mut out[..];
    if hufftab_peers::examples::inflater()(data, &mut rest).is_ok() {
        let len = ROOM - rest.len();
        assert_eq!(
            libdeflater::Decompressor::new().deflate_decompress(data, &mut expected).ok(),
            Some(len)
        );
        assert_eq!(out[..len], expected[..len]);
    }
    _ = hufftab::jpeg::unstuff(data, &mut out[..data.len()]).unwrap();
});
