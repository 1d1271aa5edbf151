//! The specs of `hufftab::presets`. The numbers are those of the standards named.

use super::{Incomplete, Lookup, Source, TableSpec};
use crate::error::{Error, Result, quoted, suggest};
use hufftab_core::{BitOrder, Padding};

/// Every preset.
#[must_use]
pub fn presets() -> Vec<TableSpec> {
    [hpack().to_vec(), deflate().to_vec(), jpeg().to_vec(), zstd().to_vec()].concat()
}

/// The preset of this name, in any case and with any dashes or underscores, as the start of a user's table.
pub(super) fn starting_point(name: &str) -> Result<TableSpec> {
    let presets = presets();
    let wanted = name.replace(['-', '_'], "");
    let Some(mut spec) =
        presets.iter().find(|preset| preset.name.eq_ignore_ascii_case(&wanted)).cloned()
    else {
        let remedy = suggest(name, presets.iter().map(TableSpec::name));
        return Err(Error::at_key(
            "preset",
            format!("there is no preset {}: {remedy}", quoted(name)),
        ));
    };
    let options = &mut spec.options;
    options.preset = Some(options.clone().into());
    options.lookup = None;
    options.max_table_bytes = None;
    // The rest of its documentation is about the runtime.
    let summary = options
        .doc
        .iter()
        .flat_map(|doc| doc.split_inclusive(')'))
        .next()
        .filter(|summary| summary.ends_with(')'));
    options.doc = summary.map(|summary| format!("{summary}."));
    Ok(spec)
}

/// RFC 7541, Appendix B. Its last symbol, EOS, must never appear, so its code is left unassigned.
#[rustfmt::skip]
const HPACK_LENGTHS: [u8; 256] = [
    13, 23, 28, 28, 28, 28, 28, 28, 28, 24, 30, 28, 28, 30, 28, 28,
    28, 28, 28, 28, 28, 28, 30, 28, 28, 28, 28, 28, 28, 28, 28, 28,
     6, 10, 10, 12, 13,  6,  8, 11, 10, 10,  8, 11,  8,  6,  6,  6,
     5,  5,  5,  6,  6,  6,  6,  6,  6,  6,  7,  8, 15,  6, 12, 10,
    13,  6,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,
     7,  7,  7,  7,  7,  7,  7,  7,  8,  7,  8, 13, 19, 13, 14,  6,
    15,  5,  6,  5,  6,  5,  6,  6,  6,  5,  7,  7,  6,  6,  6,  5,
     6,  7,  6,  5,  5,  6,  7,  7,  7,  7,  7, 15, 11, 14, 13, 28,
    20, 22, 20, 20, 22, 22, 22, 23, 22, 23, 23, 23, 23, 23, 24, 23,
    24, 24, 22, 23, 24, 23, 23, 23, 23, 21, 22, 23, 22, 23, 23, 24,
    22, 21, 20, 22, 22, 23, 23, 21, 23, 22, 22, 24, 21, 22, 23, 23,
    21, 21, 22, 21, 23, 22, 23, 23, 20, 22, 22, 22, 23, 22, 22, 23,
    26, 26, 20, 19, 22, 23, 22, 25, 26, 26, 26, 27, 27, 26, 24, 25,
    19, 21, 26, 27, 27, 26, 27, 24, 21, 21, 26, 26, 28, 27, 27, 27,
    20, 24, 20, 21, 22, 21, 21, 23, 22, 22, 25, 25, 24, 24, 26, 23,
    26, 27, 26, 26, 27, 27, 27, 27, 27, 28, 27, 27, 27, 27, 27, 26,
];

fn hpack() -> [TableSpec; 3] {
    let table = |name, lookup, doc: &str| {
        TableSpec::huff(name, Source::Lengths(HPACK_LENGTHS.into()))
            .padding(Padding::Ones)
            .incomplete(Incomplete::Allow)
            .lookup(lookup)
            .doc(doc)
    };
    let fastest = "The string code of HPACK and QPACK (RFC 7541), with its fastest decoder.\n\n\
        Decode with [`decode_padded`](crate::DecodePadded::decode_padded). EOS in a string is an error,\n\
        as is padding of eight bits or with a zero.";
    [
        table("Hpack", Lookup::Multi, fastest).max_table_bytes(36 << 10),
        table("HpackCompare", Lookup::Compare, "[`Hpack`] with the smallest table."),
        table(
            "HpackStateMachine",
            Lookup::StateMachine,
            "[`Hpack`] with a small table and one loop for whole and split strings.",
        ),
    ]
}

/// Bases for symbols whose ranges follow one another from `first` on.
fn consecutive(first: u32, extra_bits: &[u8]) -> Vec<u32> {
    let next =
        |base: &mut u32, bits: &u8| Some(std::mem::replace(base, base.wrapping_add(1 << bits)));
    extra_bits.iter().scan(first, next).collect()
}

/// RFC 1951, sections 3.2.5 and 3.2.6.
fn deflate() -> [TableSpec; 2] {
    let table = |name, lengths: Vec<u8>, mut base: Vec<u32>, mut extra_bits: Vec<u8>| {
        base.resize(lengths.len(), 0);
        extra_bits.resize(lengths.len(), 0);
        TableSpec::huff(name, Source::Lengths(lengths))
            .bit_order(BitOrder::Lsb)
            .lookup(Lookup::Flat)
            .base(base)
            .extra_bits(extra_bits)
    };
    let length_bits: Vec<u8> = (0..28u8).map(|code| (code / 4).saturating_sub(1)).collect();
    let distance_bits: Vec<u8> = (0..30u8).map(|code| (code / 2).saturating_sub(1)).collect();
    [
        table(
            "DeflateLiteralLength",
            [&[8; 144][..], &[9; 112], &[7; 24], &[8; 8]].concat(),
            [vec![0; 257], consecutive(3, &length_bits), vec![258]].concat(),
            [vec![0; 257], length_bits].concat(),
        )
        .doc(
            "DEFLATE's fixed code for literals and lengths (RFC 1951).\n\n\
             Symbols 257 to 285 have a match length as their value. The rest have 0: the literals, the end\n\
             of the block (256), and 286 and 287, which have codes but which a decoder must refuse.",
        ),
        table("DeflateDistance", vec![5; 32], consecutive(1, &distance_bits), distance_bits).doc(
            "DEFLATE's fixed code for distances (RFC 1951).\n\n\
             Symbols 30 and 31 have codes but the value 0, and a decoder must refuse them.",
        ),
    ]
}

/// ITU-T T.81, Annex K.3: the AC symbols with codes of under 16 bits. The others follow in order.
#[rustfmt::skip]
const LUMA_AC: [u8; 37] = [
    0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06,
    0x13, 0x51, 0x61, 0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xa1, 0x08,
    0x23, 0x42, 0xb1, 0xc1, 0x15, 0x52, 0xd1, 0xf0, 0x24, 0x33, 0x62, 0x72,
    0x82,
];
#[rustfmt::skip]
const CHROMA_AC: [u8; 43] = [
    0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41,
    0x51, 0x07, 0x61, 0x71, 0x13, 0x22, 0x32, 0x81, 0x08, 0x14, 0x42, 0x91,
    0xa1, 0xb1, 0xc1, 0x09, 0x23, 0x33, 0x52, 0xf0, 0x15, 0x62, 0x72, 0xd1,
    0x0a, 0x16, 0x24, 0x34, 0xe1, 0x25, 0xf1,
];

fn jpeg() -> [TableSpec; 4] {
    let table = |name, what: &str, counts, symbols| {
        TableSpec::huff(name, Source::Dht { counts, symbols })
            .padding(Padding::Ones)
            .incomplete(Incomplete::Allow)
            .lookup(Lookup::TwoLevel)
            .doc(format!("JPEG's standard table for {what} (ITU-T T.81, Annex K.3)."))
    };
    let ac = |short: &[u8]| {
        let long = (0..=u8::MAX)
            .filter(|symbol| (1..=10).contains(&(symbol & 15)) && !short.contains(symbol));
        short.iter().copied().chain(long).collect()
    };
    [
        table(
            "JpegLumaDc",
            "luminance DC differences",
            [0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0],
            (0..12).collect(),
        ),
        table(
            "JpegLumaAc",
            "luminance AC coefficients",
            [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
            ac(&LUMA_AC),
        ),
        table(
            "JpegChromaDc",
            "chrominance DC differences",
            [0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0],
            (0..12).collect(),
        ),
        table(
            "JpegChromaAc",
            "chrominance AC coefficients",
            [0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119],
            ac(&CHROMA_AC),
        ),
    ]
}

/// RFC 8878, sections 3.1.1.3.2.1.1 and 3.1.1.3.2.2.
fn zstd() -> [TableSpec; 3] {
    let table = |name, what: &str, weights: &[&[i32]], first: u32, extra_bits: Vec<u8>| {
        TableSpec::fse(name, Source::Weights(weights.concat()))
            .base(consecutive(first, &extra_bits))
            .extra_bits(extra_bits)
            .doc(format!("Zstandard's predefined distribution of {what} (RFC 8878), with baselines and extra bits."))
    };
    [
        table(
            "ZstdLiteralLength",
            "literal lengths",
            &[&[4, 3], &[2; 11], &[1; 3], &[2; 9], &[3, 2], &[1; 5], &[-1; 4]],
            0,
            [0; 16].into_iter().chain([1, 1, 1, 1, 2, 2, 3, 3, 4]).chain(6..=16).collect(),
        ),
        table(
            "ZstdMatchLength",
            "match lengths",
            &[&[1, 4, 3], &[2; 6], &[1; 37], &[-1; 7]],
            3,
            [0; 32].into_iter().chain([1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5]).chain(7..=16).collect(),
        ),
        // Codes 29 to 31 have no cell here, but a block's own table may give them one.
        table(
            "ZstdOffset",
            "offset codes",
            &[&[1; 6], &[2; 3], &[1; 15], &[-1; 5], &[0; 3]],
            1,
            (0..32).collect(),
        ),
    ]
}
