//! The compiler of string tables against the decoder, and the decoder on any table.

#![no_main]

use hufftab::__private::strings::{Class, Coded};
use hufftab_gen::__private::StringTable;
use hufftab_gen::StringsSpec;
use hufftab_tests::reference::decode_string;
use std::collections::HashSet;
use std::ptr;

/// Lends `work` a table, which the decoder wants to be static.
fn with_table(classes: &[Class], data: &[u8], index_bits: u32, work: impl FnOnce(&'static Coded)) {
    // SAFETY: no caller keeps the table or anything that it returns.
    unsafe {
        let table =
            Coded { classes: &*ptr::from_ref(classes), data: &*ptr::from_ref(data), index_bits };
        work(&*ptr::from_ref(&table));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[repeats, number], data)) = data.split_first_chunk() else { return };
    let classes: Vec<_> = data
        .chunks_exact(4)
        .take(6)
        .map(|class| Class {
            floor: u16::from(class[0]) << 8,
            len: class[1],
            ends: class[2] < 99,
            start: class[3].into(),
        })
        .collect();
    with_table(&classes, data, u32::from(repeats % 25) + 1, |table| {
        _ = table.bytes(number.into()).take(9999).count()
    });

    let text = String::from_utf8_lossy(data);
    let strings = text.split('\n').map(|line| line.repeat(usize::from(repeats % 4) + 1));
    let table =
        StringTable::compile(&StringsSpec::list("T", strings), "".as_ref(), usize::MAX, &|_, _| {})
            .unwrap();
    let Some((classes, data, index_bits)) = table.image.coded() else { return };
    let mut seen = HashSet::new();
    for (number, string) in table
        .image
        .strings
        .iter()
        .filter(|string| seen.insert(*string) || string.len() < 4)
        .enumerate()
    {
        with_table(classes, data, index_bits, |table| {
            assert!(table.bytes(number).eq(string.bytes()))
        });
        assert_eq!(
            decode_string(classes, data, index_bits as usize, number).unwrap(),
            string.as_bytes()
        );
    }
});
