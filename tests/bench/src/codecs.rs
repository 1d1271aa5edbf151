//! Codes mixed with raw bits, as codecs have them. Symbols are drawn with the odds that their lengths imply.

use crate::report::{Outcome, Report};
use crate::standalone;
use crate::timing::Runner;
use fastrand::Rng;
use hufftab::bits::{BitReader, BitWriter, Msb, Padding};
use hufftab::prelude::*;
use hufftab::presets::{JpegChromaAc, JpegLumaAc};
use hufftab::{TableRef, WithItems};
use std::hint::black_box;
use symphonia_core::io::vlc::{BitOrder, Codebook, CodebookBuilder, Entry16x16};
use symphonia_core::io::{BitReaderLtr, ReadBitsLtr};

include!(concat!(env!("OUT_DIR"), "/pairs.rs"));

/// Too many for a branch predictor to learn.
const SYMBOLS: usize = 100_000;

pub fn run(report: &mut Report) {
    report.compare("codecs: a caller's reader / ours", [("JPEG AC", ())], |()| {
        let (packed, expected) = coefficients(&[JpegLumaAc::TABLE]);
        let own = Runner::new(&expected, |out| with_own_reader(&packed, out).unwrap());
        let ours = Runner::new(&expected, |out| with_our_reader(&packed, out).unwrap());
        Outcome::of(Some(SYMBOLS), own, [ours])
    });
    report.compare("codecs: handles in an array / one known table", [("JPEG AC", ())], |()| {
        let tables = [JpegLumaAc::TABLE, JpegChromaAc::TABLE];
        let (mixed, expected) = coefficients(&tables);
        let handles = Runner::new(&expected, |out| with_handles(&tables, &mixed, out).unwrap());
        let (packed, expected) = coefficients(&tables[..1]);
        let known = Runner::new(&expected, |out| with_own_reader(&packed, out).unwrap());
        Outcome::of(Some(SYMBOLS), handles, [known])
    });
    let peers: [(_, Peer); 2] =
        [("", symphonias_pairs::<false>), (", signs read at once", symphonias_pairs::<true>)];
    for (how, peer) in peers {
        for (kind, ours) in [("", Ours::Runtime), (", standalone", Ours::Standalone)] {
            let work = format!("codecs: pairs with signs{kind} / symphonia{how}");
            report.compare(&work, [("MP3", ())], |()| pairs(ours, peer));
        }
    }
}

#[derive(Clone, Copy)]
enum Ours {
    Runtime,
    Standalone,
}

/// What a codec might have. It reads zeros past the end.
struct Plain<'a> {
    src: &'a [u8],
    at: usize,
    window: u64,
    held: u32,
}

impl<'a> Plain<'a> {
    fn new(src: &'a [u8]) -> Self {
        Self { src, at: 0, window: 0, held: 0 }
    }

    /// The next 56 bits or more.
    #[inline(always)]
    fn window(&mut self) -> u64 {
        #[cold]
        fn last_word(rest: &[u8]) -> [u8; 8] {
            std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0))
        }
        let word = match self.src.get(self.at..self.at + 8) {
            Some(word) => word.try_into().unwrap(),
            None => last_word(self.src.get(self.at..).unwrap_or_default()),
        };
        self.window |= u64::from_be_bytes(word) >> self.held;
        self.at += (63 - self.held as usize) / 8;
        self.held |= 56;
        self.window
    }

    /// Reads up to 32 of those.
    #[inline(always)]
    fn take(&mut self, bits: u32) -> u32 {
        let value = self.window >> 1 >> (63 - bits);
        self.window <<= bits;
        self.held -= bits;
        value as u32
    }
}

fn draw(rng: &mut Rng, table: TableRef<Msb>) -> u16 {
    std::iter::repeat_with(|| table.lookup(rng.u64(..))).flatten().next().unwrap().0
}

/// The tables take turns. Each symbol is followed by as many bits as its low half says.
fn coefficients(tables: &[TableRef<Msb>]) -> (Vec<u8>, Vec<u8>) {
    let mut rng = Rng::with_seed(1);
    let mut packed = vec![0; 4 * SYMBOLS];
    let mut expected = Vec::new();
    let mut writer = BitWriter::new(&mut packed);
    for &table in tables.iter().cycle().take(SYMBOLS) {
        let symbol = draw(&mut rng, table);
        let bits = rng.u16(..1 << (symbol & 15));
        table.encode_symbol(symbol, &mut writer).unwrap();
        writer.write_bits(bits.into(), (symbol & 15).into()).unwrap();
        expected.push((symbol ^ bits) as u8);
    }
    let len = writer.finish(Padding::Ones).unwrap();
    (packed[..len].into(), expected)
}

#[inline(never)]
fn with_our_reader(src: &[u8], out: &mut [u8]) -> Option<()> {
    let mut reader = BitReader::new(src);
    for slot in out {
        reader.refill();
        let symbol = JpegLumaAc.decode_symbol(&mut reader).ok()?;
        *slot = symbol ^ reader.read_bits((symbol & 15).into()).ok()? as u8;
    }
    Some(())
}

#[inline(always)]
fn coefficient(table: &impl DecodeSymbol<Order = Msb>, reader: &mut Plain<'_>) -> Option<u8> {
    let (symbol, len) = table.lookup(reader.window())?;
    let symbol = symbol.into() as u32;
    reader.take(len);
    Some((symbol ^ reader.take(symbol & 15)) as u8)
}

#[inline(never)]
fn with_own_reader(src: &[u8], out: &mut [u8]) -> Option<()> {
    let mut reader = Plain::new(src);
    for slot in out {
        *slot = coefficient(&JpegLumaAc, &mut reader)?;
    }
    Some(())
}

#[inline(never)]
fn with_handles(tables: &[TableRef<Msb>; 2], src: &[u8], out: &mut [u8]) -> Option<()> {
    let tables = black_box(tables);
    let mut reader = Plain::new(src);
    for (index, slot) in out.iter_mut().enumerate() {
        *slot = coefficient(&tables[index % 2], &mut reader)?;
    }
    Some(())
}

type Book = WithItems<'static, TableRef<'static, Msb>, (u8, u8)>;

macro_rules! books {
    ($($table:ident)*) => {
        static BOOKS: [Book; 15] = [$(WithItems::new($table::TABLE, $table::ITEMS)),*];
        static STANDALONE: [standalone::TableRef<standalone::Msb>; 15] = [$(standalone::$table::TABLE),*];
    };
}

books!(Pairs0 Pairs1 Pairs2 Pairs3 Pairs4 Pairs5 Pairs6 Pairs7 Pairs8 Pairs9 Pairs10 Pairs11 Pairs12 Pairs13 Pairs14);

/// A book, and the pairs that it codes.
type Region = (usize, usize);

type Peer = fn(&[Codebook<Entry16x16>; 15], &[Region], &[u8], &mut [u8]) -> Option<()>;

fn pairs(ours: Ours, peer: Peer) -> Outcome {
    let mut rng = Rng::with_seed(2);
    let mut packed = vec![0; 4 * SYMBOLS];
    let mut expected = Vec::new();
    let mut writer = BitWriter::new(&mut packed);
    let mut regions = Vec::new();
    while expected.len() < 2 * SYMBOLS {
        let book = rng.usize(..BOOKS.len());
        let len = rng.usize(12..=60);
        regions.push((book, len));
        for _ in 0..len {
            let symbol = draw(&mut rng, BOOKS[book].table);
            BOOKS[book].encode_symbol(symbol, &mut writer).unwrap();
            for magnitude in <[u8; 2]>::from(BOOKS[book].item(symbol).unwrap()) {
                let sign = u32::from(rng.bool());
                writer.write_bits(sign, (magnitude != 0).into()).unwrap();
                expected.push(signed(magnitude, sign));
            }
        }
    }
    let len = writer.finish(Padding::Zeros).unwrap();
    let packed = &packed[..len];
    let codebooks = BOOKS.each_ref().map(codebook);
    let items = BOOKS.each_ref().map(|book| {
        std::array::from_fn(|symbol| {
            let (x, y) = book.items.get(symbol).copied().unwrap_or_default();
            Pair { x, y, signs: u16::from(x.min(1) + y.min(1)) }
        })
    });
    let ours = Runner::new(&expected, |out| match ours {
        Ours::Runtime => hufftab::on_best_path(
            #[inline(always)]
            || our_pairs(&regions, packed, out),
        )
        .unwrap(),
        Ours::Standalone => standalone_pairs(&items, &regions, packed, out).unwrap(),
    });
    let peer = Runner::new(&expected, |out| peer(&codebooks, &regions, packed, out).unwrap());
    Outcome::of(Some(expected.len()), ours, [peer])
}

#[inline(always)]
fn signed(magnitude: u8, sign: u32) -> u8 {
    (magnitude ^ (sign as u8).wrapping_neg()).wrapping_add(sign as u8)
}

/// Built as symphonia's MP3 decoder builds them, with the number of signs in the value's spare byte.
fn codebook(book: &Book) -> Codebook<Entry16x16> {
    let words = || (0..book.items.len() as u16).map(|symbol| book.codeword(symbol).unwrap());
    let (codes, lens): (Vec<_>, Vec<_>) = words().map(|word| (word.bits, word.len)).unzip();
    let value = |&(x, y): &(u8, u8)| u16::from_be_bytes([x.min(1) + y.min(1), x << 4 | y]);
    let values: Vec<_> = book.items.iter().map(value).collect();
    CodebookBuilder::new(BitOrder::Verbatim).bits_per_read(8).make(&codes, &lens, &values).unwrap()
}

#[inline(always)]
fn our_pairs(regions: &[Region], src: &[u8], mut out: &mut [u8]) -> Option<()> {
    let mut reader = BitReader::new(src);
    for &(book, len) in regions {
        let book = BOOKS[book];
        let region = out.split_off_mut(..2 * len)?;
        let (twos, last) = region.as_chunks_mut::<4>();
        for two in twos {
            reader.refill();
            our_pair(&book, &mut reader, &mut two[..2])?;
            our_pair(&book, &mut reader, &mut two[2..])?;
        }
        if !last.is_empty() {
            reader.refill();
            our_pair(&book, &mut reader, last)?;
        }
    }
    Some(())
}

/// The signs are the symbol's extra bits.
#[inline(always)]
fn our_pair(book: &Book, reader: &mut BitReader<'_, Msb>, pair: &mut [u8]) -> Option<()> {
    let (symbol, signs) = book.decode_value(reader).ok()?;
    store(pair, book.item(symbol).ok()?, signs);
    Some(())
}

/// A symbol's magnitudes, and how many of them have a sign.
#[derive(Clone, Copy)]
struct Pair {
    x: u8,
    y: u8,
    signs: u16,
}

#[inline(never)]
fn standalone_pairs(
    items: &[[Pair; 256]; 15],
    regions: &[Region],
    src: &[u8],
    mut out: &mut [u8],
) -> Option<()> {
    let mut reader = Plain::new(src);
    for &(book, len) in regions {
        let table = STANDALONE[book];
        let items = &items[book];
        let read = |reader: &mut Plain<'_>, pair: &mut [u8]| {
            let (symbol, len) = table.lookup(reader.window)?;
            let Pair { x, y, signs } = items[usize::from(symbol as u8)];
            reader.take(len);
            store(pair, (x, y), reader.take(signs.into()));
            Some(())
        };
        let (twos, last) = out.split_off_mut(..2 * len)?.as_chunks_mut::<4>();
        for two in twos {
            reader.window();
            read(&mut reader, &mut two[..2])?;
            read(&mut reader, &mut two[2..])?;
        }
        if !last.is_empty() {
            reader.window();
            read(&mut reader, last)?;
        }
    }
    Some(())
}

/// `signs` has a bit for each magnitude that is not zero.
#[inline(always)]
fn store(pair: &mut [u8], (x, y): (u8, u8), signs: u32) {
    pair[0] = signed(x, signs >> u32::from(y != 0) & 1);
    pair[1] = signed(y, signs & 1);
}

/// Its MP3 decoder reads each sign behind a branch. `AT_ONCE` is our way, and faster.
#[inline(never)]
fn symphonias_pairs<const AT_ONCE: bool>(
    books: &[Codebook<Entry16x16>; 15],
    regions: &[Region],
    src: &[u8],
    mut out: &mut [u8],
) -> Option<()> {
    let mut reader = BitReaderLtr::new(src);
    for &(book, len) in regions {
        let book = &books[book];
        let region = out.split_off_mut(..2 * len)?;
        for pair in region.chunks_exact_mut(2) {
            let [signs, both] = reader.read_codebook(book).ok()?.0.to_be_bytes();
            let x = both >> 4;
            let y = both & 15;
            if AT_ONCE {
                store(pair, (x, y), reader.read_bits_leq32(signs.into()).ok()?);
                continue;
            }
            for (slot, magnitude) in pair.iter_mut().zip([x, y]) {
                *slot = if magnitude == 0 { 0 } else { signed(magnitude, reader.read_bit().ok()?) };
            }
        }
    }
    Some(())
}
