//! Every compiled table against its reference decoder and its dynamic counterpart.

use fastrand::Rng;
use hufftab::bits::{Lsb, Msb, Order, Padding};
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab::{CpuPath, EncodeError, Symbol};
use hufftab_tests::data::{convert, damage, message};
use hufftab_tests::reference::{Format, Single};
use hufftab_tests::{Case, decode, for_each_table, on_every_path};

/// All short lengths, and those around a pivot chunk, a wider framing field and a pivot block.
pub(crate) fn lengths() -> impl Iterator<Item = usize> {
    (0..=70)
        .chain([255, 256, 257, 381, 382, 762, 763, 1500, 12_289, 16_383, 16_384, 16_385, 33_000])
        .filter(is_tried)
}

/// Whether this run tries a length. Under `HUFFTAB_QUICK`, which `cargo xtask check` sets, only a few are.
pub(crate) fn is_tried(len: &usize) -> bool {
    const FEW: [usize; 9] = [0, 1, 9, 33, 70, 130, 257, 1500, 16_385];
    FEW.contains(len) || std::env::var_os("HUFFTAB_QUICK").is_none()
}

/// Round-trips messages of the given lengths, with the same bytes on every path, and has the
/// reference decoder read them. Returns the messages and their bytes.
pub(crate) fn check_against_reference<S: Symbol>(
    table: &dyn Encode<Symbol = S>,
    format: &Format,
    rng: &mut Rng,
    lengths: impl Iterator<Item = usize>,
    name: &str,
) -> Vec<(Vec<S>, Vec<u8>)> {
    let alphabet = format.alphabet();
    let check = |len| {
        let symbols: Vec<S> = message(rng, &alphabet, len);
        let bytes =
            table.encode_to_vec(&symbols).unwrap_or_else(|error| panic!("{name}, {len}: {error}"));
        assert!(
            format.decode(&bytes, len) == Some(convert(&symbols)),
            "{name}, {len}: the reference differs"
        );
        (symbols, bytes)
    };
    let pairs: Vec<_> = lengths.filter(|&len| format.holds(len)).map(check).collect();
    on_every_path(|| {
        for (symbols, bytes) in &pairs {
            let context = format!("{name}, {} symbols, {}", symbols.len(), CpuPath::current());
            assert!(
                decode(table, bytes, symbols.len()).as_ref() == Ok(symbols),
                "decoding {context}"
            );
            let mut exact = vec![0xa5; bytes.len()];
            assert_eq!(table.encode(symbols, &mut exact), Ok(bytes.len()), "encoding {context}");
            assert!(exact == *bytes, "encoding {context}");
            if let Some((_, short)) = exact.split_last_mut() {
                assert_eq!(
                    table.encode(symbols, short),
                    Err(EncodeError::OutputTooSmall),
                    "{context}"
                );
            }
        }
    });
    pairs
}

/// The same code as a dynamic table.
pub(crate) fn dynamic(format: &Format) -> Box<dyn Encode<Symbol = u16>> {
    fn single<O: Order>(format: &Single) -> Box<dyn Encode<Symbol = u16>> {
        let mut table =
            Box::new(SingleTable::<O, u16, 1024, TwoLevel<256, 4096>>::new(Incomplete::Allow));
        table.set_padding(if format.ones { Padding::Ones } else { Padding::Zeros });
        let codes: Vec<_> = format
            .words
            .iter()
            .map(|&(symbol, bits, len)| Codeword::new(symbol, bits, len))
            .collect();
        table.rebuild_from_codes(&codes).unwrap();
        table
    }
    let huff = |layout, lengths: &[u8]| {
        let mut table = HuffTable::new(layout);
        table.rebuild_from_lengths(lengths).unwrap();
        Box::new(Widened(table))
    };
    match format {
        Format::Single(format) if format.lsb => single::<Lsb>(format),
        Format::Single(format) => single::<Msb>(format),
        Format::Huff0 { lengths, streams: 1 } => huff(HuffLayout::Huff0x1, lengths),
        Format::Huff0 { lengths, .. } => huff(HuffLayout::Huff0x4, lengths),
        Format::Streams { lengths, streams: 3 } => huff(HuffLayout::Streams3, lengths),
        Format::Streams { lengths, .. } => huff(HuffLayout::Streams6, lengths),
        Format::Rans { lengths } => huff(HuffLayout::Rans, lengths),
        Format::Alias { lengths } => {
            let mut table = Box::new(AliasTable::<u16, 1024>::new());
            table.rebuild_from_lengths(lengths).unwrap();
            table
        }
        Format::Pivot { groups, keep } => {
            let mut table = PivotTable::new();
            let groups = groups.iter().map(|(depth, symbols)| (*depth, &symbols[..]));
            table
                .rebuild_from_groups(
                    &groups.collect::<Vec<_>>(),
                    if *keep { Unseen::Keep } else { Unseen::Reject },
                )
                .unwrap();
            Box::new(Widened(table))
        }
        Format::PivotFse { groups, odds, keep } => {
            let groups: Vec<_> =
                groups.iter().map(|(depth, symbols)| (*depth, &symbols[..])).collect();
            let mut table = Box::new(PivotFseTable::new());
            table
                .rebuild_from_groups(
                    &groups,
                    odds,
                    if *keep { Unseen::Keep } else { Unseen::Reject },
                )
                .unwrap();
            Box::new(Widened(table))
        }
        Format::Phrases(code) => {
            let mut table = Box::<PhraseTable<16384, 4096>>::default();
            table.rebuild_from_header(&code.header()).unwrap();
            Box::new(Widened(table))
        }
        Format::Fse { weights, states } => {
            let states = [FseStates::One, FseStates::Two, FseStates::Four, FseStates::Eight]
                [states.ilog2() as usize];
            let mut table = Box::new(FseTable::<u16, 1024, 32768>::new(states));
            table.rebuild_from_weights(weights).unwrap();
            table
        }
    }
}

/// A table of bytes, behind wide symbols.
struct Widened<T>(T);

impl<T: Decode<Symbol = u8>> Decode for Widened<T> {
    type Symbol = u16;

    fn decode(&self, src: &[u8], dst: &mut [u16]) -> Result<(), hufftab::DecodeError> {
        decode(&self.0, src, dst.len()).map(|bytes| dst.copy_from_slice(&convert(&bytes)))
    }
}

impl<T: Encode<Symbol = u8>> Encode for Widened<T> {
    fn encoded_len(&self, src: &[u16]) -> Result<usize, EncodeError> {
        self.0.encoded_len(&convert(src))
    }

    fn max_encoded_len(&self, symbols: usize) -> usize {
        self.0.max_encoded_len(symbols)
    }

    fn encode(&self, src: &[u16], dst: &mut [u8]) -> Result<usize, EncodeError> {
        self.0.encode(&convert(src), dst)
    }
}

#[test]
fn compiled_dynamic_and_reference_agree() {
    fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
        let mut rng = Rng::with_seed(case.fingerprint);
        let pairs = check_against_reference(table, &case.format, &mut rng, lengths(), case.name);
        if !has_dynamic(&case.format) {
            return;
        }
        let dynamic = dynamic(&case.format);
        on_every_path(|| {
            for (symbols, bytes) in &pairs {
                let symbols: Vec<u16> = convert(symbols);
                assert!(
                    dynamic.encode_to_vec(&symbols).as_ref() == Ok(bytes),
                    "{}, {}",
                    case.name,
                    symbols.len()
                );
                assert!(decode(&*dynamic, bytes, symbols.len()) == Ok(symbols), "{}", case.name);
            }
        });
    }
    for_each_table!(spread, check);
}

#[test]
fn the_dearest_symbols_fit_the_stated_bound() {
    fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
        for &symbol in case.format.alphabet().iter().rev().take(3) {
            for len in lengths().filter(|&len| case.format.holds(len)) {
                let mut dst = vec![0; table.max_encoded_len(len)];
                assert!(
                    table.encode(&convert(&vec![symbol; len]), &mut dst).is_ok(),
                    "{}, {len}",
                    case.name
                );
            }
        }
    }
    for_each_table!(spread, check);
}

#[test]
fn a_symbol_without_a_code_is_named_wherever_it_is() {
    fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
        let mut rng = Rng::with_seed(case.fingerprint);
        let alphabet = case.format.alphabet();
        let absent =
            (0..=u16::MAX >> (16 - 8 * size_of::<S>())).filter(|symbol| !alphabet.contains(symbol));
        for absent in absent.clone().next().into_iter().chain(absent.rev().take(1)) {
            for (len, at) in
                (0..24).map(|at| (24, at)).chain([(7, 6), (600, 300), (17_000, 16_999)])
            {
                let mut symbols: Vec<u16> = message(&mut rng, &alphabet, len);
                symbols[at] = absent;
                assert_eq!(
                    table.encode_to_vec(&convert(&symbols)),
                    Err(EncodeError::UnknownSymbol(absent)),
                    "{}",
                    case.name
                );
            }
        }
    }
    for_each_table!(spread, check);
}

#[test]
fn input_must_be_used_up_exactly() {
    fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
        let mut rng = Rng::with_seed(case.fingerprint);
        let alphabet = case.format.alphabet();
        for len in [0, 6, 50, 900] {
            let bytes = table.encode_to_vec(&message(&mut rng, &alphabet, len)).unwrap();
            // A backward stream starts at its last byte, so it is lengthened and cut at its first.
            let is_backward =
                matches!(case.format, Format::Huff0 { streams: 1, .. } | Format::Fse { .. });
            let (longer, shorter) = if is_backward {
                ([&[0], &bytes[..]].concat(), bytes.get(1..))
            } else {
                ([&bytes[..], &[0]].concat(), bytes.split_last().map(|(_, rest)| rest))
            };
            assert!(decode(table, &longer, len).is_err(), "{}, {len}", case.name);
            if !matches!(case.format, Format::Huff0 { streams: 4, .. }) {
                assert!(
                    shorter.is_none_or(|shorter| decode(table, shorter, len).is_err()),
                    "{}, {len}",
                    case.name
                );
            }
        }
    }
    for_each_table!(spread, check);
}

#[test]
fn rans_and_alias_cost_at_most_32_bytes_more_than_single() {
    fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
        let (Format::Rans { lengths: code } | Format::Alias { lengths: code }) = &case.format
        else {
            return;
        };
        let mut rng = Rng::with_seed(case.fingerprint);
        for len in lengths() {
            let symbols: Vec<S> = message(&mut rng, &case.format.alphabet(), len);
            let single = symbols
                .iter()
                .map(|&symbol| usize::from(code[symbol.into()]))
                .sum::<usize>()
                .div_ceil(8);
            assert!(
                table.encode_to_vec(&symbols).unwrap().len() <= single + 32,
                "{}, {len}",
                case.name
            );
        }
    }
    for_each_table!(spread, check);
}

#[test]
fn a_scratch_can_be_shared_and_left_dirty() {
    use hufftab_tests::spread::{KeepingPivot, LadderPivot, LadderPivotFse};

    let mut rng = Rng::with_seed(1);
    let mut scratch = Box::new(hufftab::PivotScratch::new());
    let noise: Vec<u8> = (0..40_000).map(|_| rng.u8(..)).collect();
    for (table, symbols) in [
        (&LadderPivot as &dyn WithScratch, &noise[..]),
        (&KeepingPivot, &noise[..5000]),
        (&LadderPivotFse, &noise[..20_000]),
        (&LadderPivot, &noise[..99]),
    ] {
        let mut bytes = vec![0; table.max_encoded_len(symbols.len())];
        let mut decoded = vec![0; symbols.len()];
        let len = table.encode_with(symbols, &mut bytes, &mut scratch).unwrap();
        assert_eq!(bytes[..len], table.encode_to_vec(symbols).unwrap());
        table.decode_with(&bytes[..len], &mut decoded, &mut scratch).unwrap();
        assert_eq!(decoded, symbols);
    }
}

/// Scratch space on the stack is not cleared, so none of it may show, whatever the input.
#[test]
fn stale_scratch_space_never_reaches_the_output() {
    use hufftab_tests::spread::{KeepingPivot, LadderPivot, LadderPivotFse};

    let mut rng = Rng::with_seed(1);
    let noise: Vec<u8> = (0..16_384).map(|_| rng.u8(..)).collect();
    let mut dirty = hufftab::PivotScratch::new();
    LadderPivot.encode_with(&noise, &mut vec![0; 1 << 17], &mut dirty).unwrap();
    on_every_path(|| {
        for table in [&LadderPivot as &dyn WithScratch, &KeepingPivot, &LadderPivotFse] {
            for len in lengths().filter(|&len| len <= noise.len()) {
                let bytes = table.encode_to_vec(&noise[..len]).unwrap();
                for _ in 0..8 {
                    let bytes = damage(&mut rng, &bytes);
                    let [first, second] = [Default::default(), dirty.clone()].map(|mut scratch| {
                        let mut out = vec![0; len];
                        (table.decode_with(&bytes, &mut out, &mut scratch), out)
                    });
                    assert!(first == second, "{len}");
                }
            }
        }
    });
}

/// CI names the path that each emulated CPU must get.
#[test]
fn dispatch_finds_the_best_path() {
    let mut paths = Vec::new();
    on_every_path(|| paths.push(CpuPath::current()));
    assert_eq!(paths[0], CpuPath::Baseline);
    println!("the paths are {paths:?}");
    if let Ok(expected) = std::env::var("HUFFTAB_EXPECT_PATH") {
        assert_eq!(format!("{:?}", paths[paths.len() - 1]), expected);
    }
}

/// `HuffTable` holds bytes, and codes of up to 11 bits.
pub(crate) fn has_dynamic(format: &Format) -> bool {
    let (Format::Streams { lengths, .. } | Format::Rans { lengths }) = format else { return true };
    lengths.len() <= 256 && lengths.iter().all(|&len| len <= 11)
}
