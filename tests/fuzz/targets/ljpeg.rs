//! The `ljpeg` example.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Headers stand around the input, or few inputs would reach a scan.
    let &[width, height, predictor, ref scan @ ..] = data else { return };
    let frame = [0xff, 0xd8, 0xff, 0xc3, 0, 14, 16, 0, height, 0, width, 2, 1, 0x11, 0, 2, 0x11, 0];
    let table =
        |name, sizes: [u8; 4]| [&[0xff, 0xc4, 0, 23, name, 1, 1, 2][..], &[0; 13], &sizes].concat();
    let header = [0xff, 0xda, 0, 10, 2, 1, 0x00, 2, 0x10, predictor % 8, 0, predictor / 16];
    let file = [
        &frame[..],
        &table(0, [0, 1, 16, 15]),
        &table(1, [2, 0, 3, 9]),
        &header,
        scan,
        &[0xff, 0xd9],
    ]
    .concat();
    for file in [data, &file] {
        let mut samples = Vec::new();
        _ = hufftab_peers::examples::ljpeg(file, &mut samples);
        assert!(samples.len() <= 8 * file.len(), "a sample takes a bit or more");
    }
});
