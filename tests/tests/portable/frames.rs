//! Frames: what they hold, what they refuse, and how they bear bad input and output.

use crate::guard_pages::guarded;
use fastrand::Rng;
use hufftab::bits::{Lsb, Padding};
use hufftab::dynamic::*;
use hufftab::frame::{Auto, Block, Error, PerBlock, Reader, Writer};
use hufftab::prelude::*;
use hufftab::{DecodeError, EncodeError};
use hufftab_tests::data::{hex, message, prose, unhex};
use hufftab_tests::reference::read_frames;
use hufftab_tests::spread::*;
use hufftab_tests::{Case, Visitor, golden, on_every_path};
use std::io::{self, BufRead, ErrorKind, Read, Write};

const BLOCK: usize = 128 << 10;
const FRAME_HEADER: usize = 17;
const BLOCK_HEADER: usize = 26;

/// Each piece ends a block.
pub(crate) fn write(table: impl Encode<Symbol = u8>, pieces: &[&[u8]]) -> Vec<u8> {
    let mut writer = Writer::new(table, Vec::new());
    pieces.iter().for_each(|piece| writer.write_all(piece).and_then(|()| writer.flush()).unwrap());
    writer.finish().unwrap()
}

/// What was returned before the end or an error, which must then repeat.
pub(crate) fn read(table: impl Decode<Symbol = u8>, src: &[u8]) -> (Vec<u8>, Option<Error>) {
    let mut reader = Reader::new(table, src);
    let mut content = Vec::new();
    let error = reader.read_to_end(&mut content).err().map(|error| Error::of(&error).unwrap());
    assert_eq!(
        reader.read(&mut [0; 9]).map_err(|error| Error::of(&error)),
        error.map_or(Ok(0), |error| Err(Some(error)))
    );
    (content, error)
}

/// Text, noise and a sparse stretch.
fn mixture(rng: &mut Rng, len: usize) -> [Vec<u8>; 3] {
    [
        prose(rng, len),
        (0..len).map(|_| rng.u8(..)).collect(),
        (0..len).map(|_| rng.u8(..30) / 29 * rng.u8(..4)).collect(),
    ]
}

#[test]
fn every_table_of_bytes_makes_frames() {
    struct Each;
    impl Visitor for Each {
        fn bytes(&mut self, table: &'static dyn Encode<Symbol = u8>, case: &Case) {
            let mut rng = Rng::with_seed(case.fingerprint);
            let known = message(&mut rng, &case.format.alphabet(), 900);
            let any = Vec::from_iter(0..=u8::MAX);
            let pieces = [&known[..], &known[..3], &any];
            let file = write(table, &pieces);
            assert_eq!(
                read_frames(case.fingerprint, Some(&case.format), &file),
                Some(pieces.concat()),
                "{}",
                case.name
            );
            guarded::<u8, u8>(&file, known.len(), |src, dst| {
                assert!(
                    Reader::new(table, src).read_exact(dst).is_ok() && *dst == known,
                    "{}",
                    case.name
                );
            });
            assert_eq!(read(table, &file), (pieces.concat(), None), "{}", case.name);
        }

        fn block<S: hufftab::Symbol>(
            &mut self,
            _: &'static (dyn Encode<Symbol = S> + Sync),
            _: &Case,
        ) {
        }
    }
    hufftab_tests::spread::visit(&mut Each);
}

#[test]
fn dynamic_tables_read_the_frames_of_compiled_ones() {
    fn check(compiled: &dyn Encode<Symbol = u8>, dynamic: &dyn Decode<Symbol = u8>) {
        assert_eq!(read(dynamic, &write(compiled, &[&[1; 99]])), (vec![1; 99], None));
    }
    macro_rules! by_header {
        ($($compiled:ident: $table:expr),*) => {$(
            let mut table = Box::new($table);
            let mut header = [0; 2000];
            $compiled.write_header(&mut header).unwrap();
            table.rebuild_from_header(&header).unwrap();
            check(&$compiled, &table);
        )*};
    }
    by_header! {
        TextHuff0x4: HuffTable::new(HuffLayout::Huff0x4), TextHuff0x1: HuffTable::new(HuffLayout::Huff0x1),
        TextStreams3: HuffTable::new(HuffLayout::Streams3), TextStreams6: HuffTable::new(HuffLayout::Streams6),
        TextRans: HuffTable::new(HuffLayout::Rans), TextFse: <FseTable>::new(FseStates::Four), KeepingPivot: PivotTable::new(),
        SteepPivotFse: PivotFseTable::new(), UsualPhrases: PhraseTable::<4096, 2048>::new()
    }
    hufftab::huff_table! {
        struct Plain { lengths: [3, 1, 0, 2, 3], bit_order: lsb, padding: ones }
        struct Aliased { lengths: [3, 1, 0, 2, 3], layout: alias }
    }
    let mut single = SingleTable::<Lsb>::new(Incomplete::Reject);
    let mut alias = <AliasTable>::new();
    single.set_padding(Padding::Ones);
    single.rebuild_from_lengths(&[3, 1, 0, 2, 3]).unwrap();
    alias.rebuild_from_lengths(&[3, 1, 0, 2, 3]).unwrap();
    check(&Plain, &single);
    check(&Aliased, &alias);
    assert!(Writer::new(PivotTable::new(), Vec::new()).write_all(&[0; BLOCK]).is_err());
}

#[test]
fn a_table_for_each_block_follows_the_data() {
    let pieces = mixture(&mut Rng::with_seed(1), BLOCK);
    let data = pieces.concat();
    let file = write(PerBlock, &[&data]);
    on_every_path(|| {
        assert!(write(PerBlock, &[&data]) == file);
        assert!(read(PerBlock, &file) == (data.clone(), None));
    });
    assert!(read_frames(PerBlock::FINGERPRINT, None, &file) == Some(data));
    let [text, noise, sparse] = pieces.map(|piece| write(PerBlock, &[&piece]).len());
    assert!(
        text < BLOCK * 6 / 10 && noise < BLOCK + BLOCK / 1000 && sparse < BLOCK / 25,
        "{text} {noise} {sparse}"
    );
}

/// If this fails, stored data no longer decodes.
#[test]
fn golden_frames() {
    let text = include_bytes!("../../golden/sample.txt");
    let pieces = [&text[..], b"\xff\xfe", &[[0; 99], [7; 99], [0; 99], [0; 99]].concat()];
    let [with_table, per_block] = [0, 1]
        .map(|line| include_str!("../../golden/frames.hex").lines().nth(line).unwrap_or_default());
    assert_eq!(
        [hex(&write(golden::Pivot, &pieces)), hex(&write(PerBlock, &pieces))],
        [with_table, per_block]
    );
    assert_eq!(read(golden::Pivot, &unhex(with_table)), (pieces.concat(), None));
    assert_eq!(read(PerBlock, &unhex(per_block)), (pieces.concat(), None));
}

#[test]
fn every_flipped_bit_and_every_cut_is_an_error() {
    let pieces = mixture(&mut Rng::with_seed(2), 150);
    let file = write(golden::Pivot, &pieces.each_ref().map(Vec::as_slice));
    let content = pieces.concat();
    for bit in 0..8 * file.len() {
        let mut damaged = file.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        let (found, error) = read(golden::Pivot, &damaged);
        assert!(content.starts_with(&found), "{bit}");
        match error {
            Some(Error::Damaged { position }) => assert!(position <= bit as u64 / 8),
            _ => assert!(
                bit < 32 && error == Some(Error::NotAFrame { position: 0 }),
                "{bit}: {error:?}"
            ),
        }
    }
    for len in 0..file.len() {
        let (found, error) = read(golden::Pivot, &file[..len]);
        assert!(content.starts_with(&found) && error == Some(Error::MissingEnd), "{len}");
    }
}

#[test]
fn each_mishap_has_its_own_error() {
    let [file, other] = [[b"one", b"two"], [b"six", b"ten"]]
        .map(|[first, second]| write(TextPivot, &[first, second]));
    let parts = |file: &[u8]| [0..17, 17..46, 46..75, 75..101].map(|part| file[part].to_vec());
    let [head, one, two, end] = parts(&file);
    let [_, _, ten, _] = parts(&other);
    for (parts, content, error) in [
        (&[&file, &other][..], "onetwosixten", None),
        (&[&head, &two, &end], "", Some(Error::OutOfOrder { position: 17 })),
        (&[&head, &one, &end], "one", Some(Error::OutOfOrder { position: 46 })),
        (&[&head, &two, &one, &end], "", Some(Error::OutOfOrder { position: 17 })),
        (&[&head, &one, &one, &two, &end], "one", Some(Error::OutOfOrder { position: 46 })),
        (&[&head, &one, &ten, &end], "oneten", Some(Error::OutOfOrder { position: 75 })),
        (&[&head, &one, &other], "one", Some(Error::MissingEnd)),
        (&[&file, &one], "onetwo", Some(Error::NotAFrame { position: 101 })),
    ] {
        assert_eq!(
            read(TextPivot, &parts.iter().copied().flatten().copied().collect::<Vec<_>>()),
            (content.into(), error)
        );
    }
    let written = TextPivot::FINGERPRINT;
    let given = KeepingPivot::FINGERPRINT;
    assert_eq!(read(KeepingPivot, &file), (Vec::new(), Some(Error::WrongTable { written, given })));
    assert!(read(TextPivot, &write(PerBlock, &[])).1.unwrap().to_string().contains("PerBlock"));

    let sealed = |fields: &[u8], seed| {
        [fields, &twox_hash::XxHash3_64::oneshot_with_seed(seed, fields).to_le_bytes()[..4]]
            .concat()
    };
    assert_eq!(
        read(TextPivot, &sealed(&[&head[..4], &[2], &head[5..13]].concat(), 0)).1,
        Some(Error::Version(2))
    );
    let too_long = sealed(&[&[1, 0, 2, 1, 0, 2], &[0; 16][..]].concat(), written);
    assert_eq!(
        read(TextPivot, &[head, too_long].concat()).1,
        Some(Error::Damaged { position: 17 })
    );
}

#[test]
fn a_wrong_table_with_no_fingerprint_is_still_noticed() {
    /// It drops the second half of a doubled message, and adds its number to the first.
    struct Own(u8);
    impl Decode for Own {
        type Symbol = u8;
        fn decode(&self, src: &[u8], dst: &mut [u8]) -> Result<(), DecodeError> {
            dst.iter_mut().zip(src.iter().cycle()).for_each(|(slot, byte)| *slot = byte - self.0);
            Ok(())
        }
    }
    impl Encode for Own {
        fn max_encoded_len(&self, symbols: usize) -> usize {
            symbols
        }
        fn encode(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
            Ok(dst
                .iter_mut()
                .zip(&src[..src.len() / 2])
                .map(|(slot, byte)| *slot = byte + self.0)
                .count())
        }
    }
    let file = write(Own(1), &[b"murmur"]);
    assert_eq!(read(Own(1), &file), (b"murmur".into(), None));
    assert_eq!(read(Own(2), &file), (Vec::new(), Some(Error::Damaged { position: 17 })));
}

/// Passes a few bytes at a time, and fails now and then.
struct Fitful<T>(T, Rng);

impl<T> Fitful<T> {
    fn turn(&mut self, len: usize) -> io::Result<usize> {
        match self.1.u8(..8) {
            0 => Err(ErrorKind::Interrupted.into()),
            1 => Err(ErrorKind::WouldBlock.into()),
            scale => Ok(len.min(self.1.usize(1..1 << (2 * scale)))),
        }
    }
}

impl Write for Fitful<Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.turn(bytes.len())?;
        self.0.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.turn(0).map(drop)
    }
}

impl Read for Fitful<&[u8]> {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        let len = self.turn(dst.len())?;
        self.0.read(&mut dst[..len])
    }
}

fn persist<T>(mut call: impl FnMut() -> io::Result<T>) -> T {
    loop {
        match call() {
            Ok(result) => return result,
            Err(error) => assert_eq!(error.kind(), ErrorKind::WouldBlock),
        }
    }
}

#[test]
fn short_and_failing_calls_lose_nothing() {
    let mut rng = Rng::with_seed(3);
    let data = mixture(&mut rng, BLOCK + 999).concat();
    let mut writer = Writer::new(golden::Pivot, Fitful(Vec::new(), rng.fork()));
    let mut rest = &data[..];
    while !rest.is_empty() {
        let len = rest.len().min(1 << rng.u32(..19));
        rest = &rest[persist(|| writer.write(&rest[..len]))..];
    }
    persist(|| writer.try_finish());
    let file = &writer.get_ref().0;
    assert!(*file == write(golden::Pivot, &[&data]));

    let mut reader = Reader::new(golden::Pivot, Fitful(&file[..], rng.fork()));
    let mut found = Vec::<u8>::new();
    while found.len() < data.len() {
        let mut piece = vec![0; 1 << rng.u32(..19)];
        let len = persist(|| reader.read(&mut piece));
        found.extend(&piece[..len]);
    }
    assert!(found == data && persist(|| reader.fill_buf().map(<[u8]>::is_empty)));
}

#[test]
fn a_full_sink_is_an_error_and_a_dropped_writer_leaves_no_end() {
    for room in [0, FRAME_HEADER + BLOCK_HEADER, FRAME_HEADER + 2 * BLOCK_HEADER + 2] {
        let mut sink = vec![0; room];
        let mut writer = Writer::new(TextPivot, &mut sink[..]);
        writer.write_all(b"one").unwrap();
        assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::WriteZero);
    }
    let mut file = Vec::new();
    let mut writer = Writer::new(TextPivot, &mut file);
    writer
        .write_all(b"one\n")
        .and_then(|()| writer.try_finish())
        .and_then(|()| writer.write_all(b"two"))
        .unwrap();
    drop(writer);
    assert_eq!(read(TextPivot, &file), (b"one\ntwo".into(), Some(Error::MissingEnd)));
    assert_eq!(Reader::new(TextPivot, &file[..]).lines().next().unwrap().unwrap(), "one");
    assert_eq!(read(TextPivot, &write(TextPivot, &[])), (Vec::new(), None));
}

#[test]
fn a_single_frame_is_read_to_its_end_and_no_further() {
    /// A connection that stays open, and on which a read would wait for ever.
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("the reader went past the frame")
        }
    }

    let file = write(TextPivot, &[b"one", b"two"]);
    let mut reader = Reader::new(TextPivot, file.chain(Silent)).single_frame();
    assert_eq!(io::read_to_string(&mut reader).unwrap(), "onetwo");
    assert_eq!(reader.read(&mut [0; 9]).unwrap(), 0);

    for after in [&b"other data of some length"[..], &file] {
        let joined = [&file, after].concat();
        let mut reader = Reader::new(TextPivot, &joined[..]).single_frame();
        reader.read_exact(&mut [0; 2]).unwrap();
        assert_eq!(reader.finish().unwrap(), after);
    }
    let error =
        Reader::new(TextPivot, &file[..file.len() - 1]).single_frame().finish().unwrap_err();
    assert_eq!(Error::of(&error), Some(Error::MissingEnd));
}

#[test]
fn a_writer_and_a_reader_can_be_used_again() {
    let messages = ["one", "", "", "two"];
    let mut writer = Writer::new(TextPivot, Vec::new());
    for message in messages {
        writer.start_frame();
        writer.write_all(message.as_bytes()).and_then(|()| writer.try_finish()).unwrap();
    }
    let file = writer.finish().unwrap();
    assert_eq!(file, messages.map(|message| write(TextPivot, &[message.as_bytes()])).concat());

    let mut reader = Reader::new(TextPivot, &file[..FRAME_HEADER + 5]).single_frame();
    assert!(reader.read(&mut [0; 9]).is_err());
    reader.reset(&file);
    for message in messages {
        assert_eq!(io::read_to_string(&mut reader).unwrap(), message);
        reader.reset(reader.get_ref());
    }
}

#[test]
fn a_boxed_writer_can_finish_when_it_is_dropped() {
    let mut file = Vec::new();
    let mut writer: Box<dyn Write> = Box::new(Writer::new(TextPivot, &mut file).finish_on_drop());
    writer.write_all(b"one").unwrap();
    drop(writer);
    assert_eq!(file, write(TextPivot, &[b"one"]));
}

#[test]
fn a_table_for_each_block_codes_its_forks_wherever_that_pays() {
    hufftab::huff_table! {
        struct Halves { counts: [500, 499, 1], layout: pivot_fse }
        struct Leaning { counts: [600, 390, 10], layout: pivot_fse }
        struct Quarters { counts: [250, 250, 250, 249, 1], layout: pivot_fse }
        struct Thirds { counts: [333, 333, 334], layout: pivot_fse }
    }
    let cases: [(&dyn Encode<Symbol = u8>, &[usize]); 4] = [
        (&Halves, &[500, 499, 1]),
        (&Leaning, &[600, 390, 10]),
        (&Quarters, &[250, 250, 250, 249, 1]),
        (&Thirds, &[333, 333, 334]),
    ];
    for (compiled, shares) in cases {
        let runs = (0..).zip(shares).map(|(byte, share)| vec![byte; BLOCK / 1000 * share]);
        let mut data: Vec<u8> = runs.flatten().collect();
        Rng::with_seed(4).shuffle(&mut data);
        let file = write(PerBlock, &[&data]);
        assert!(100 * file.len() <= 103 * compiled.encoded_len(&data).unwrap(), "{shares:?}");
        assert!(read(PerBlock, &file) == (data, None));
    }
}

#[test]
fn the_documented_bound_and_errors_hold() {
    hufftab::huff_table! { struct Zeros { counts: [1], layout: pivot } }
    assert_eq!(write(Zeros, &[&[0; BLOCK]]).len(), FRAME_HEADER + 2 * BLOCK_HEADER);
    let shortest = [0, 1, 0, 0, 1];
    assert_eq!(PerBlock.decode_to_vec(&shortest, BLOCK), Ok(vec![0; BLOCK]));
    assert!(PerBlock.decode_to_vec(&shortest[..4], BLOCK).is_err());

    let file = write(PerBlock, &[&prose(&mut Rng::with_seed(5), 900)]);
    let cut = &file[..file.len() / 2];
    let damaged = Error::Damaged { position: FRAME_HEADER as u64 };
    assert_eq!(read(PerBlock, &[cut, &file].concat()), (Vec::new(), Some(damaged)));
    assert_eq!(read(PerBlock, &[cut, &write(PerBlock, &[])].concat()).1, Some(Error::MissingEnd));
}

#[test]
fn blocks_that_are_coded_apart_make_the_same_frame() {
    let data = mixture(&mut Rng::with_seed(6), BLOCK / 2 + 99).concat();
    let mut writer = Writer::new(Auto, Vec::new());
    let mut block = Block::new();
    for content in data.chunks(Block::MAX_LEN).chain([&[][..]]) {
        block.encode(Auto, content).unwrap();
        writer.write_block(&block).unwrap();
    }
    let file = writer.finish().unwrap();
    assert!(file == write(Auto, &[&data]));

    // Reads of bytes and of blocks may take turns.
    let mut reader = Reader::new(Auto, &file[..]);
    let mut found = vec![0; 999];
    reader.read_exact(&mut found).unwrap();
    let mut content = vec![0; BLOCK];
    while reader.read_block(&mut block).unwrap() {
        block.decode(Auto, &mut content).unwrap();
        found.extend(&content[..block.content_len()]);
    }
    assert!(found == data);
}

#[test]
fn a_block_refuses_damage_a_wrong_table_and_wrong_sizes() {
    let mut file = write(TextPivot, &[b"one", b"two"]);
    file[FRAME_HEADER + 2 * BLOCK_HEADER + 3] ^= 1;
    let mut reader = Reader::new(TextPivot, &file[..]);
    let mut block = Block::new();
    let cause = |result: io::Result<()>| Error::of(&result.unwrap_err());
    let wrong = Error::WrongTable { written: TextPivot::FINGERPRINT, given: Auto::FINGERPRINT };

    assert!(reader.read_block(&mut block).unwrap());
    assert_eq!(cause(block.decode(Auto, &mut [0; 3])), Some(wrong));
    assert_eq!(cause(Writer::new(Auto, Vec::new()).write_block(&block)), Some(wrong));
    assert_eq!(block.decode(TextPivot, &mut [0; 2]).unwrap_err().kind(), ErrorKind::InvalidInput);
    assert!(reader.read_block(&mut block).unwrap());
    assert_eq!(cause(block.decode(TextPivot, &mut [0; 3])), Some(Error::Damaged { position: 46 }));
    assert_eq!(block.encode(Auto, &vec![0; BLOCK + 1]), Err(EncodeError::InputTooLarge));
    assert_eq!(block.content_len(), 0);
}
