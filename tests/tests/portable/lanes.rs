//! Guessed lanes and the decoder of every offset give the results and errors of one lane, against guard pages.

use fastrand::Rng;
use hufftab::bits::{Lsb, Msb, Padding};
use hufftab::dynamic::{HuffLayout, HuffLookup, HuffTable, Incomplete, Multi, SingleTable};
use hufftab::prelude::*;
use hufftab::presets::Hpack;
use hufftab::{DecodeError, Symbol};
use hufftab_tests::data::{self, convert, damage, message};
use hufftab_tests::guard::{Flush, Guarded};
use hufftab_tests::reference::Format;
use hufftab_tests::{on_every_path, reference_of};

hufftab::huff_table! {
    struct Steep { lengths: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14], incomplete: allow, padding: ones, bit_order: lsb }
    struct Sparse { lengths: [2, 3, 3, 5, 5, 9, 20], incomplete: allow, padding: ones, lookup: two_level }
    struct Wide { lengths: { 0..8: 4, 8..40: 7, 300..555: 10 }, incomplete: allow, padding: ones }
    struct Even { lengths: { 0..32: 6, 32..159: 8 }, incomplete: allow, padding: ones, bit_order: lsb }
}

/// Around the lengths at which lanes start, leave the stack for the output, and take a second batch there.
const LENS: [usize; 6] = [70, 450, 1000, 6100, 9000, 110_000];

struct Buffers {
    src: Guarded,
    dst: Guarded,
}

impl Buffers {
    fn new() -> Self {
        Self { src: Guarded::new(1 << 19), dst: Guarded::new(1 << 19) }
    }

    /// Requires `decode` to give `expected` on every path, when it has `room` symbols to write to.
    fn check<S: Symbol>(
        &mut self,
        src: &[u8],
        room: usize,
        expected: Result<Vec<u16>, DecodeError>,
        decode: impl Fn(&[u8], &mut [S]) -> Result<usize, DecodeError>,
    ) {
        let expected = expected.map(|symbols| convert::<u16, S>(&symbols));
        on_every_path(|| {
            for flush in [Flush::Start, Flush::End] {
                let dst = self.dst.slice(room, flush);
                dst.fill(S::from(0xa5));
                let found = decode(self.src.copy(src, flush), dst).map(|len| &dst[..len]);
                assert!(
                    found == expected.as_deref().map_err(|error| *error),
                    "{} bytes into {room}: {:?}",
                    src.len(),
                    found.err()
                );
            }
        });
    }

    fn check_single<T: DecodePadded + Codewords>(&mut self, table: &T, src: &[u8], len: usize) {
        let reference = reference_of(table, 1 << T::Symbol::BITS.min(10), true);
        self.check(src, len, reference.decode(src, len), |src, dst| {
            table.decode(src, dst).map(|()| len)
        });
        self.check(src, len, reference.decode_padded(src, len), |src, dst| {
            table.decode_padded(src, dst)
        });
    }

    fn check_messages<T: DecodePadded + Codewords + Encode>(&mut self, table: &T, rng: &mut Rng) {
        let alphabet =
            Format::Single(reference_of(table, 1 << T::Symbol::BITS.min(10), true)).alphabet();
        for len in LENS {
            let bytes = table.encode_to_vec(&message(rng, &alphabet, len)).unwrap();
            self.check_single(table, &bytes, len);
            self.check_single(table, &damage(rng, &bytes), len);
            if len < 10_000 {
                for wrong in [len / 3, len - 1, len + 1, 3 * len] {
                    self.check_single(table, &bytes, wrong);
                }
            }
        }
    }
}

#[test]
fn compiled_tables() {
    let mut buffers = Buffers::new();
    let rng = &mut Rng::with_seed(1);
    buffers.check_messages(&Hpack, rng);
    buffers.check_messages(&Steep, rng);
    buffers.check_messages(&Sparse, rng);
    buffers.check_messages(&Wide, rng);
    buffers.check_messages(&Even, rng);
}

#[test]
fn dynamic_tables() {
    let mut buffers = Buffers::new();
    let rng = &mut Rng::with_seed(2);
    let mut plain = SingleTable::<Lsb>::new(Incomplete::Allow);
    let mut multi = SingleTable::<Msb, u8, 256, Multi>::new(Incomplete::Allow);
    plain.set_padding(Padding::Ones);
    multi.set_padding(Padding::Ones);
    plain.rebuild_from_counts(&data::counts(rng, 200), 15).unwrap();
    multi.rebuild_from_counts(&data::counts(rng, 40), 15).unwrap();
    buffers.check_messages(&plain, rng);
    buffers.check_messages(&multi, rng);
}

#[test]
fn damage_at_and_around_the_joins() {
    let mut buffers = Buffers::new();
    let rng = &mut Rng::with_seed(3);
    let text = data::prose(rng, 700).iter().map(|byte| b'a' + byte % 26).collect::<Vec<_>>();
    let symbols: Vec<u8> = (0..900).map(|_| rng.u8(..5)).collect();
    let hpack = Hpack.encode_to_vec(&text).unwrap();
    let sparse = Sparse.encode_to_vec(&symbols).unwrap();
    // One batch has all of so short a message, and its lanes start near the quarters.
    for (quarter, offset) in
        (1..=4).flat_map(|quarter| (0..28).map(move |offset| (quarter, offset)))
    {
        let damaged = |bytes: &[u8], len: usize| {
            let at = bytes.len() * quarter / 4 + offset - 16;
            let mut bytes = bytes.to_vec();
            bytes.iter_mut().skip(at).take(len).for_each(|byte| *byte = 0xff);
            bytes
        };
        buffers.check_single(&Hpack, &damaged(&hpack, 1 + offset % 5), text.len());
        buffers.check_single(&Sparse, &damaged(&sparse, 1), symbols.len());
    }
}

#[test]
fn lanes_that_never_meet() {
    let mut buffers = Buffers::new();
    let mut table = SingleTable::<Msb, u8, 256, Multi>::new(Incomplete::Allow);
    table.set_padding(Padding::Ones);
    table.rebuild_from_lengths(&[2, 2, 3, 3, 3, 9]).unwrap();
    // A run of 00 is a run of 00 from its odd bits too, and the first symbol has three.
    for (first, len) in [2, 0].into_iter().flat_map(|first| LENS.map(|len| (first, len))) {
        let mut symbols = vec![0; len];
        symbols[0] = first;
        buffers.check_single(&table, &table.encode_to_vec(&symbols).unwrap(), len);
        buffers.check_single(&Even, &Even.encode_to_vec(&symbols).unwrap(), len);
    }
}

#[test]
fn one_stream_of_huff0() {
    hufftab::huff_table! { struct Compiled { lengths: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 11], layout: huff0_1 } }

    let mut buffers = Buffers::new();
    let rng = &mut Rng::with_seed(4);
    let mut check = |table: &dyn Encode<Symbol = u8>, lengths: &[u8], rng: &mut Rng| {
        let format = Format::from_lengths("huff0_1", lengths);
        for len in LENS {
            let bytes = table.encode_to_vec(&message(rng, &format.alphabet(), len)).unwrap();
            for (src, len) in
                [(&bytes, len), (&bytes, len / 2), (&bytes, len + 40), (&damage(rng, &bytes), len)]
            {
                // The reference has no errors of its own, and the other tests pin those.
                let expected = format.decode(src, len).ok_or(DecodeError::InvalidCode);
                buffers.check(src, len, expected, |src, dst| {
                    table.decode(src, dst).map(|()| len).or(Err(DecodeError::InvalidCode))
                });
            }
            assert_eq!(table.decode_to_vec(&bytes, len / 2), Err(DecodeError::TrailingData));
            assert_eq!(table.decode_to_vec(&bytes, len + 40), Err(DecodeError::Truncated));
        }
    };
    check(&Compiled, &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 11], rng);
    for lookup in [HuffLookup::Flat, HuffLookup::Multi] {
        let lengths = data::lengths(rng, 90, 256, 11);
        let mut table = HuffTable::new(HuffLayout::Huff0x1);
        table.set_lookup(lookup);
        table.rebuild_from_lengths(&lengths).unwrap();
        check(&table, &lengths, rng);
    }
}

/// `.ci/avx512` runs this under an emulator too, so it stays short.
#[test]
fn every_offset_of_short_strings() {
    let mut buffers = Buffers::new();
    let rng = &mut Rng::with_seed(5);
    for len in 0..70 {
        let mut text: Vec<u8> = (0..len).map(|_| rng.u8(b' '..b'\\')).collect();
        // No level has this codeword.
        text.iter_mut().skip(rng.usize(..200)).take(2).for_each(|byte| *byte = 0xe3);
        let steep: Vec<u8> = (0..3 * len).map(|_| rng.u16(4..).leading_zeros() as u8).collect();
        let hpack = Hpack.encode_to_vec(&text).unwrap();
        buffers.check_single(&Hpack, &hpack, len);
        buffers.check_single(&Hpack, &hpack, rng.usize(..=len));
        buffers.check_single(&Hpack, &damage(rng, &hpack), len);
        buffers.check_single(&Steep, &Steep.encode_to_vec(&steep).unwrap(), steep.len());
    }
}
