//! Specs that between them take every branch of the planner and the emitter.

use fastrand::Rng;
use hufftab_gen::{
    BitOrder, Groups, Incomplete, Layout, Lookup, Padding, Source, TableSpec, Unseen,
};

pub(crate) fn specs() -> Vec<TableSpec> {
    let mut rng = Rng::with_seed(7);
    let mut specs = Vec::new();
    // Counts that fall by about `ratio` from each symbol to the next, in a random order.
    let mut counts = |used: usize, alphabet: usize, ratio: f64| {
        let mut count = 1e15;
        let mut counts: Vec<u64> = (0..alphabet)
            .map(|rank| {
                count *= ratio;
                if rank < used { (count * (0.7 + rng.f64() * 0.6)) as u64 + 1 } else { 0 }
            })
            .collect();
        rng.shuffle(&mut counts);
        Source::Counts(counts)
    };
    let shapes = [
        ("Lone", counts(1, 40, 1.0)),
        ("Two", counts(2, 2, 0.01)),
        ("Steep", counts(30, 256, 0.45)),
        ("Text", counts(80, 128, 0.9)),
        ("Even", counts(256, 256, 0.995)),
        ("Wide", counts(700, 1000, 0.99)),
    ];
    let [(_, lone), (_, two), (_, steep), (_, text), (_, even), (_, wide)] = &shapes;

    let layouts = [
        Layout::Single,
        Layout::Huff0x1,
        Layout::Huff0x4,
        Layout::Streams3,
        Layout::Streams6,
        Layout::Pivot,
        Layout::Rans,
        Layout::Alias,
    ];
    for (index, (shape, source)) in shapes.iter().enumerate() {
        for layout in layouts {
            let is_huff0 = matches!(layout, Layout::Huff0x1 | Layout::Huff0x4);
            if !(*shape == "Lone" && is_huff0
                || *shape == "Wide" && (is_huff0 || layout == Layout::Pivot))
            {
                specs.push(
                    TableSpec::huff(format!("{shape}{layout:?}"), source.clone()).layout(layout),
                );
            }
        }
        let states = [8, 1, 2, 4, 8, 2][index];
        specs.push(TableSpec::fse(format!("{shape}Fse"), source.clone()).states(states));
    }

    let huff = |name: &str, source: &Source| TableSpec::huff(name, source.clone());
    for (index, lookup) in
        [Lookup::Flat, Lookup::TwoLevel, Lookup::Multi, Lookup::Compare, Lookup::StateMachine]
            .into_iter()
            .enumerate()
    {
        let orders = [BitOrder::Msb, BitOrder::Lsb];
        let deep = huff(&format!("Deep{lookup:?}"), steep).max_len(if lookup == Lookup::Flat {
            13
        } else {
            32
        });
        specs.push(deep.lookup(lookup).bit_order(orders[index % 2]).padding(Padding::Ones));
        specs.push(
            huff(&format!("Wide{lookup:?}"), wide)
                .max_len(12)
                .lookup(lookup)
                .bit_order(orders[1 - index % 2]),
        );
    }
    let fax = ["11", "", "010", "0011", "10", "00011", "0000000000000000000000000000011", "011"]
        .map(String::from);
    let leaf = |symbols: std::ops::Range<u8>| Box::new(Groups::Leaf(symbols.collect()));
    let lopsided = Groups::Fork(
        Box::new(Groups::Fork(leaf(0..3), leaf(9..10))),
        Box::new(Groups::Fork(leaf(20..250), leaf(250..252))),
    );
    let ladder = (0..31).fold(*leaf(100..200), |rest, rung| {
        Groups::Fork(Box::new(rest), leaf(3 * rung..3 * rung + 1 + rung % 3))
    });
    // Every string of up to four of these letters, and runs of the first.
    let strings = (4..1024u32).map(|number| {
        (0..number.ilog2() / 2)
            .map(|place| b"ae\0\xff"[(number >> (2 * place) & 3) as usize])
            .collect()
    });
    let strings: std::collections::BTreeSet<Vec<u8>> =
        strings.chain([9, 15, 16].map(|len| vec![b'a'; len])).collect();
    let counted = Source::PhraseCounts(
        strings.into_iter().zip(0..).map(|(text, at)| (text, 1 << (at * 7 % 11))).collect(),
    );
    let sparse = "14 escape\n1 \"aaaaaaaaaaaaaaaa\"\n3 \"ab\"\n13 \"b\""
        .parse()
        .expect("it is a phrase file");
    specs.extend([
        huff("UsualPhrases", &counted),
        huff("DeepPhrases", &counted).max_len(14),
        huff("SparsePhrases", &Source::Phrases(sparse)),
        huff("Explicit", &Source::Codes(fax.to_vec()))
            .incomplete(Incomplete::Allow)
            .bit_order(BitOrder::Lsb),
        huff("PaddedComplete", &Source::Lengths(vec![1, 2, 3, 4, 5, 6, 7, 8, 9, 9]))
            .padding(Padding::Ones)
            .lookup(Lookup::Multi),
        huff("PaddedText", text)
            .padding(Padding::Ones)
            .unseen(Unseen::Keep)
            .bit_order(BitOrder::Lsb),
        huff(
            "ByOnes",
            &Source::Lengths(
                [2, 2, 3, 3, 4, 4, 5, 5].into_iter().chain(5..=24).chain([24]).collect(),
            ),
        )
        .bit_order(BitOrder::Lsb)
        .max_table_bytes(999),
        huff("MultiAlone", text)
            .layout(Layout::Huff0x4)
            .lookup(Lookup::Multi)
            .max_table_bytes(8320),
        huff("Tight", text).max_len(20).max_table_bytes(300),
        huff("ShortFlat", &Source::Lengths(vec![1, 2, 3, 3]))
            .layout(Layout::Huff0x4)
            .lookup(Lookup::Flat),
        huff("FullFlat", text).layout(Layout::Streams6).lookup(Lookup::Flat),
        huff("WideMultiStreams", wide).layout(Layout::Streams3).lookup(Lookup::Multi),
        huff("DeepRans", steep).layout(Layout::Rans).max_len(16),
        huff("DeepAlias", steep).layout(Layout::Alias).max_len(24),
        huff("KeepingPivot", text).layout(Layout::Pivot).unseen(Unseen::Keep),
        huff("HastyPivot", even).layout(Layout::Pivot).size_loss(30.0),
        huff("LopsidedPivot", &Source::Groups(lopsided)).layout(Layout::Pivot),
        huff("LadderPivot", &Source::Groups(ladder.clone()))
            .layout(Layout::Pivot)
            .unseen(Unseen::Keep),
        huff("LonePivotFse", lone).layout(Layout::PivotFse),
        huff("TwoPivotFse", two).layout(Layout::PivotFse),
        huff("SteepPivotFse", steep).layout(Layout::PivotFse).size_loss(0.5).unseen(Unseen::Keep),
        huff("LadderPivotFse", &Source::Groups(ladder))
            .layout(Layout::PivotFse)
            .odds([1, 0, 4095, 1, 0, 2048])
            .unseen(Unseen::Keep),
        TableSpec::fse("CoarseFse", steep.clone()).accuracy_log(5).states(8),
        TableSpec::fse("BrimfulFse", steep.clone()).accuracy_log(7).states(4),
        TableSpec::fse("FinestFse", text.clone()).accuracy_log(15).states(2),
        TableSpec::fse("HuffmanFse", Source::Lengths(vec![1, 3, 2, 0, 4, 4]))
            .accuracy_log(6)
            .states(1),
    ]);
    specs
}

/// Phrases for which no trie fits. Any distance up to 255 lies between two of their last bytes, so the
/// children of one node can never go into the gaps between those of another.
pub(crate) fn scattered_phrases() -> TableSpec {
    let last_bytes = || (0..=u8::MAX).filter(|byte| *byte < 16 || byte % 16 == 15);
    let phrases = (0..300u16)
        .flat_map(|stem| last_bytes().map(move |last| [&stem.to_be_bytes()[..], &[last]].concat()));
    TableSpec::huff("Scattered", Source::PhraseCounts(phrases.map(|phrase| (phrase, 1)).collect()))
        .max_len(14)
}
