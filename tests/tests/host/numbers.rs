//! The sizes of `frame::Auto` on other people's files.

use hufftab::Encode;
use hufftab::dynamic::count_bytes;
use hufftab::frame::{Auto, Block, PerBlock, Reader, Writer};
use hufftab_tests::shared;
use std::io::{Read, Write};

fn frame_len(table: impl Encode<Symbol = u8>, data: &[u8]) -> usize {
    let mut writer = Writer::new(table, Vec::new());
    writer.write_all(data).unwrap();
    let file = writer.finish().unwrap();
    let mut copy = Vec::new();
    Reader::new(Auto, &file[..]).read_to_end(&mut copy).unwrap();
    assert!(copy == data);
    file.len()
}

/// In bytes, the entropy of each byte position in each block, with floats rotated.
fn bound(data: &[u8], width: usize, is_float: bool) -> f64 {
    let entropy = |column: Vec<u8>| -> f64 {
        let used = count_bytes(&column).into_iter().filter(|&count| count != 0);
        used.map(|count| count as f64 * (column.len() as f64 / count as f64).log2() / 8.0).sum()
    };
    let byte = |number: &[u8], place: usize| match is_float {
        true => number[place] << 1 | number[(place + width - 1) % width] >> 7,
        false => number[place],
    };
    let column =
        |block: &[u8], place| block.chunks_exact(width).map(|number| byte(number, place)).collect();
    let of_block = |block| (0..width).map(|place| entropy(column(block, place))).sum::<f64>();
    data.chunks(Block::MAX_LEN).map(of_block).sum()
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn arrays_come_close_to_their_entropy_at_any_alignment() {
    for (name, data) in shared::files("corpus/numbers") {
        let kind = name.rsplit('.').next().unwrap().replace("safetensors", "f32");
        let width = kind.trim_start_matches(char::is_alphabetic).parse::<usize>().unwrap() / 8;
        let is_float = kind.contains('f');
        let limit = bound(&data, width, is_float) * if is_float { 1.015 } else { 1.03 };
        for shift in 0..8 {
            let len = frame_len(Auto, &[&[7; 8][..shift], &data].concat());
            assert!(len as f64 <= limit, "{name}, shifted by {shift}: {len} against {limit}");
        }
    }
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn other_files_are_no_larger_than_with_per_block() {
    for (name, data) in ["corpus/bulk", "corpus/skewed"].into_iter().flat_map(shared::files) {
        assert!(frame_len(Auto, &data) <= frame_len(PerBlock, &data), "{name}");
    }
}
