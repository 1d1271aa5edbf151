//! Codes mixed with raw bits, as codecs have them. Symbols are drawn with the odds that their lengths imply.

use crate::report::{Outcome, Report};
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
    report.compare("codecs: pairs with signs / symphonia", [("MP3-like", ())], |()| pairs());
}

/// What a codec might have: it refills when it has to, and reads zeros past the end.
struct Plain<'a> {
    rest: &'a [u8],
    window: u64,
    held: u32,
}

impl<'a> Plain<'a> {
    fn new(rest: &'a [u8]) -> Self {
        Self { rest, window: 0, held: 0 }
    }

    /// The next 32 bits or more.
    #[inline(always)]
    fn window(&mut self) -> u64 {
        let mut word = [0; 8];
        match self.rest.first_chunk() {
            Some(&whole) => word = whole,
            None => self.rest.iter().zip(&mut word).for_each(|(&byte, slot)| *slot = byte),
        }
        self.window |= u64::from_be_bytes(word) >> self.held;
        self.rest = self.rest.get((63 - self.held as usize) / 8..).unwrap_or_default();
        self.held |= 56;
        self.window
    }

    /// Reads up to 32 of those.
    #[inline(always)]
    fn take(&mut self, bits: u32) -> u32 {
        let value = self.window >> 1 >> (63 - bits);
        (self.window, self.held) = (self.window << bits, self.held - bits);
        value as u32
    }
}

fn draw(rng: &mut Rng, table: TableRef<Msb>) -> u16 {
    std::iter::repeat_with(|| table.lookup(rng.u64(..))).flatten().next().unwrap().0
}

/// The tables take turns. Each symbol is followed by as many bits as its low half says.
fn coefficients(tables: &[TableRef<Msb>]) -> (Vec<u8>, Vec<u8>) {
    let (mut rng, mut packed, mut expected) = (Rng::with_seed(1), vec![0; 4 * SYMBOLS], Vec::new());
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
    let (tables, mut reader) = (black_box(tables), Plain::new(src));
    for (index, slot) in out.iter_mut().enumerate() {
        *slot = coefficient(&tables[index % 2], &mut reader)?;
    }
    Some(())
}

type Book = WithItems<'static, TableRef<'static, Msb>, (u8, u8)>;

macro_rules! books {
    ($($table:ident)*) => { [$(WithItems::new($table::TABLE, $table::ITEMS)),*] };
}

static BOOKS: [Book; 15] = books!(Pairs0 Pairs1 Pairs2 Pairs3 Pairs4 Pairs5 Pairs6 Pairs7 Pairs8 Pairs9 Pairs10 Pairs11 Pairs12 Pairs13 Pairs14);

/// A book, and the pairs that it codes.
type Region = (usize, usize);

fn pairs() -> Outcome {
    let (mut rng, mut packed, mut expected) = (Rng::with_seed(2), vec![0; 4 * SYMBOLS], Vec::new());
    let (mut writer, mut regions) = (BitWriter::new(&mut packed), Vec::new());
    while expected.len() < 2 * SYMBOLS {
        let (book, len) = (rng.usize(..BOOKS.len()), rng.usize(12..=60));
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
    let (packed, codebooks) = (&packed[..len], BOOKS.each_ref().map(codebook));
    let ours = Runner::new(&expected, |out| our_pairs(&regions, packed, out).unwrap());
    let peers = [symphonias_pairs::<false>, symphonias_pairs::<true>].map(|decode| {
        let (codebooks, regions) = (&codebooks, &regions);
        Runner::new(&expected, move |out| decode(codebooks, regions, packed, out).unwrap())
    });
    Outcome::of(Some(expected.len()), ours, peers)
}

#[inline(always)]
fn signed(magnitude: u8, sign: u32) -> u8 {
    (magnitude ^ (sign as u8).wrapping_neg()).wrapping_add(sign as u8)
}

/// Built as symphonia's MP3 decoder builds them.
fn codebook(book: &Book) -> Codebook<Entry16x16> {
    let words = || (0..book.items.len() as u16).map(|symbol| book.codeword(symbol).unwrap());
    let (codes, lens): (Vec<_>, Vec<_>) = words().map(|word| (word.bits, word.len)).unzip();
    let values: Vec<_> = book.items.iter().map(|&(x, y)| u16::from(x << 4 | y)).collect();
    CodebookBuilder::new(BitOrder::Verbatim).bits_per_read(8).make(&codes, &lens, &values).unwrap()
}

#[inline(never)]
fn our_pairs(regions: &[Region], src: &[u8], mut out: &mut [u8]) -> Option<()> {
    let mut reader = BitReader::new(src);
    for &(book, len) in regions {
        let (book, region) = (BOOKS[book], out.split_off_mut(..2 * len)?);
        for pair in region.chunks_exact_mut(2) {
            reader.refill();
            let (x, y) = book.decode_item(&mut reader).ok()?;
            pair[0] = signed(x, reader.read_bits((x != 0).into()).ok()?);
            pair[1] = signed(y, reader.read_bits((y != 0).into()).ok()?);
        }
    }
    Some(())
}

/// Its MP3 decoder branches on each zero. It also gets our way of reading signs, and the faster counts.
#[inline(never)]
fn symphonias_pairs<const BRANCHES: bool>(
    books: &[Codebook<Entry16x16>; 15],
    regions: &[Region],
    src: &[u8],
    mut out: &mut [u8],
) -> Option<()> {
    let mut reader = BitReaderLtr::new(src);
    for &(book, len) in regions {
        let (book, region) = (&books[book], out.split_off_mut(..2 * len)?);
        for pair in region.chunks_exact_mut(2) {
            let value = reader.read_codebook(book).ok()?.0 as u8;
            for (slot, magnitude) in pair.iter_mut().zip([value >> 4, value & 15]) {
                *slot = match (BRANCHES, magnitude) {
                    (true, 0) => 0,
                    (true, _) => signed(magnitude, reader.read_bit().ok()?),
                    _ => signed(magnitude, reader.read_bits_leq32((magnitude != 0).into()).ok()?),
                };
            }
        }
    }
    Some(())
}
