//! Codes derived from counts are part of the format, so ties must come out as they did.

use fastrand::Rng;
use std::io::{Read, Write};

/// Counts with many ties, or steep enough to need a limit, and a message of their symbols.
fn case(seed: u64) -> (Vec<u64>, Vec<u8>) {
    let mut rng = Rng::with_seed(seed);
    let shape = rng.u8(..4);
    let spread = rng.u32(1..40);
    let gaps = rng.u8(..3);
    let mut counts: Vec<u64> = (0..rng.u64(2..=256))
        .map(|rank| match shape {
            _ if rng.u8(..3) < gaps => 0,
            0 => rng.u64(1..=spread.into()),
            1 => 1 << rng.u32(..spread),
            2 => rng.u64(1..=u64::MAX) >> rng.u32(64 - spread..64),
            _ => 1 + (1 << spread) / (rank + 1).pow(2),
        })
        .collect();
    counts[..2].iter_mut().for_each(|count| *count += 1);
    let used: Vec<u8> =
        (0..=u8::MAX).filter(|&symbol| counts.get(usize::from(symbol)) > Some(&0)).collect();
    let more: Vec<u8> = (0..rng.usize(6..600)).map(|_| used[rng.usize(..used.len())]).collect();
    (counts, [used, more].concat())
}

/// Builds `$table` with a released version and with today's, from the same counts, and compares its header and a message's bytes.
macro_rules! compare {
    ($released:ident, $cases:expr, |$seed:ident| $table:expr, $limit:expr, $has_header:tt) => {
        let mut built = 0;
        for $seed in 0..$cases {
            let (counts, message) = case($seed);
            let expected = compare!(@bytes $released, counts, message, $table, $limit, $has_header);
            built += u64::from(expected.is_some());
            assert_eq!(compare!(@bytes today, counts, message, $table, $limit, $has_header), expected, "{}", $seed);
        }
        assert!(built > $cases / 2);
    };
    (@bytes $version:ident, $counts:ident, $message:ident, $table:expr, $limit:expr, $has_header:tt) => {{
        use $version::{dynamic::*, prelude::*};
        let mut table = $table;
        table.rebuild_from_counts(&$counts, $limit).ok().map(|()| {
            (table.encode_to_vec(&$message).unwrap(), compare!(@header table, $has_header))
        })
    }};
    (@header $table:ident, true) => {{
        let mut header = [0; 700];
        $table.write_header(&mut header).ok().map(|len| header[..len].to_vec())
    }};
    (@header $table:ident, false) => { () };
}

#[test]
fn huffman() {
    compare!(first, 60_000, |seed| HuffTable::new(HuffLayout::Huff0x4), 6 + seed as u32 % 6, true);
    compare!(first, 5_000, |seed| HuffTable::new(HuffLayout::Streams6), 6 + seed as u32 % 6, true);
    compare!(first, 20_000, |seed| <AliasTable>::new(), 8 + seed as u32 % 17, false);
}

#[test]
fn fse() {
    compare!(first, 40_000, |seed| <FseTable>::new(FseStates::Two), 5 + seed as u32 % 8, true);
}

#[test]
fn pivot() {
    compare!(
        first,
        3_000,
        |seed| PivotTable::new(),
        [Unseen::Keep, Unseen::Reject][seed as usize % 2],
        true
    );
}

#[test]
fn pivot_fse() {
    compare!(
        second,
        1_500,
        |seed| PivotFseTable::new(),
        [Unseen::Keep, Unseen::Reject][seed as usize % 2],
        true
    );
}

#[test]
fn quick_pivot_trees() {
    for seed in 0..10_000 {
        let (counts, _) = case(seed);
        let mut headers = [[0; 700]; 2];
        let mut then = second::dynamic::PivotTable::new();
        then.rebuild_quickly(&counts, second::dynamic::Unseen::Keep).unwrap();
        then.write_header(&mut headers[0]).unwrap();
        let mut now = today::dynamic::PivotTable::new();
        now.rebuild_quickly(&counts, today::dynamic::Unseen::Keep).unwrap();
        now.write_header(&mut headers[1]).unwrap();
        assert_eq!(headers[0], headers[1], "{seed}");
    }
}

/// These are the compiler's searches.
#[test]
fn thorough_pivot_trees() {
    macro_rules! found {
        ($core:ident, $counts:expr, $loss:expr) => {{
            use $core::pivot::{Effort, search, search_coded};
            let plain = search($counts, $loss, Effort::Thorough);
            format!("{plain:?} {:?}", search_coded($counts, $loss, Effort::Thorough))
        }};
    }
    for seed in 0..300 {
        let (counts, _) = case(seed);
        let loss = [0, 50, 100, 200, 900][seed as usize % 5];
        assert!(found!(today_core, &counts, loss) == found!(second_core, &counts, loss), "{seed}");
    }
}

/// How a writer chooses its tables may change, so long as each side reads what the other writes.
#[test]
fn frames_with_a_table_for_each_block() {
    let mut then = second::frame::Writer::new(second::frame::PerBlock, Vec::new());
    let mut now = today::frame::Writer::new(today::frame::PerBlock, Vec::new());
    let mut content = Vec::new();
    for seed in 0..200 {
        let (_, message) = case(seed);
        let block: Vec<u8> =
            message.iter().map(|byte| byte % (2 + seed as u8)).cycle().take(9000).collect();
        for writer in [&mut then as &mut dyn Write, &mut now] {
            writer.write_all(&block).and_then(|()| writer.flush()).unwrap();
        }
        content.extend(block);
    }
    let [old_file, new_file] = [then.finish().unwrap(), now.finish().unwrap()];
    let mut found = Vec::new();
    today::frame::Reader::new(today::frame::PerBlock, &old_file[..])
        .read_to_end(&mut found)
        .unwrap();
    second::frame::Reader::new(second::frame::PerBlock, &new_file[..])
        .read_to_end(&mut found)
        .unwrap();
    assert!(found == content.repeat(2));
}

/// Arrays of floats and of integers at every width and alignment, with prose and noise between them.
fn arrays() -> Vec<u8> {
    let mut rng = Rng::with_seed(3);
    let mut bytes = Vec::new();
    for (width, offset) in
        [2, 4, 8].into_iter().flat_map(|width| (0..width).map(move |offset| (width, offset)))
    {
        let mut fill = |number: &dyn Fn(&mut Rng) -> [u8; 8], part: std::ops::Range<usize>| {
            let start = bytes.len();
            bytes.resize(start + offset, 0);
            while bytes.len() < start + today::frame::Block::MAX_LEN {
                bytes.extend(&number(&mut rng)[part.clone()]);
            }
            bytes.truncate(start + today::frame::Block::MAX_LEN);
        };
        fill(&|rng| (rng.i64(-300..300)).to_le_bytes(), 0..width);
        match width {
            8 => fill(&|rng| (rng.f64() - 0.5).to_le_bytes(), 0..8),
            _ => fill(&|rng| u64::from((rng.f32() - 0.5).to_bits()).to_le_bytes(), 4 - width..4),
        }
    }
    bytes.extend(include_bytes!("../../codec/examples/quickstart.txt").repeat(150));
    bytes.extend((0..200_000).map(|_| rng.u8(..)));
    bytes
}

#[test]
fn frames_and_messages_of_auto_at_every_width() {
    use {third::Encode, today::Decode};

    let content = arrays();
    let mut writer = third::frame::Writer::new(third::frame::Auto, Vec::new());
    writer.write_all(&content).unwrap();
    let file = writer.finish().unwrap();
    let messages = [0, 1, 63, 999, 1 << 17, content.len()]
        .map(|len| (len, third::frame::Auto.encode_to_vec(&content[..len]).unwrap()));

    let mut block = third::frame::Block::new();
    let mut reader = third::frame::Reader::new(third::frame::Auto, &file[..]);
    let next_width = || reader.read_block(&mut block).unwrap().then(|| block.element_size());
    let widths: std::collections::BTreeSet<_> = std::iter::from_fn(next_width).collect();
    assert_eq!(widths, [None, Some(2), Some(4), Some(8)].into());

    today::__private::on_every_path(|path| {
        let mut found = Vec::new();
        today::frame::Reader::new(today::frame::Auto, &file[..]).read_to_end(&mut found).unwrap();
        assert!(found == content, "{path}");
        for (len, message) in &messages {
            assert!(
                today::frame::Auto.decode_to_vec(message, *len).unwrap() == content[..*len],
                "{len} on {path}"
            );
        }
    });
}
