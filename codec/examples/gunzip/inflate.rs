//! DEFLATE: RFC 1951.

use super::window::{Cursor, Window};
use hufftab::bits::{BitReader, Lsb};
use hufftab::dynamic::{ForValues, Incomplete, SingleTable, TwoLevel};
use hufftab::prelude::*;
use hufftab::presets::{DeflateDistance, DeflateLiteralLength};

pub(crate) type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

type Reader<'a> = BitReader<'a, Lsb>;
type Sink<'a> = dyn FnMut(&[u8]) -> std::io::Result<()> + 'a;

const HISTORY: usize = 1 << 15;
const PIECE: usize = 1 << 16;
const MAX_MATCH: u32 = 258;
const END_OF_BLOCK: u16 = 256;

pub(crate) struct Inflater {
    window: Window,
    code_lengths: SingleTable<Lsb, u8, 19, TwoLevel<128, 128>>,
    literals:
        SingleTable<Lsb, u16, 286, ForValues<2048, { TwoLevel::<2048>::entries_for(286, 15) }>>,
    distances: SingleTable<Lsb, u8, 32, ForValues<256, { TwoLevel::<256>::entries_for(32, 15) }>>,
}

impl Inflater {
    pub(crate) fn new() -> Result<Self> {
        let mut literals = SingleTable::new(Incomplete::Deflate);
        let mut distances = SingleTable::new(Incomplete::Deflate);
        // A block's own codes stand for the same lengths and distances as the fixed ones.
        literals.set_values(DeflateLiteralLength::VALUES)?;
        distances.set_values(DeflateDistance::VALUES)?;
        Ok(Self {
            window: Window::new(&[]),
            code_lengths: SingleTable::new(Incomplete::Reject),
            literals,
            distances,
        })
    }

    /// Decodes the stream at the front of `src` into `sink`, and returns what follows it.
    pub(crate) fn inflate<'a>(&mut self, src: &'a [u8], sink: &mut Sink<'_>) -> Result<&'a [u8]> {
        self.window.clear();
        let mut reader = Reader::new(src);
        loop {
            let is_last = reader.read_bits(1)? == 1;
            reader = match reader.read_bits(2)? {
                0 => self.copy_stored(reader, sink)?,
                1 => decode_block(
                    reader,
                    &DeflateLiteralLength,
                    &DeflateDistance,
                    &mut self.window,
                    sink,
                )?,
                2 => {
                    self.read_codes(&mut reader)?;
                    decode_block(reader, &self.literals, &self.distances, &mut self.window, sink)?
                }
                _ => return Err("a block has the reserved type 3".into()),
            };
            if is_last {
                return Ok(reader.align_to_byte());
            }
        }
    }

    fn copy_stored<'a>(
        &mut self,
        mut reader: Reader<'a>,
        sink: &mut Sink<'_>,
    ) -> Result<Reader<'a>> {
        reader.align_to_byte();
        let len = reader.read_bits(16)?;
        if reader.read_bits(16)? != len ^ 0xffff {
            return Err("a stored block's length does not match its complement".into());
        }
        let (bytes, rest) = reader
            .align_to_byte()
            .split_at_checked(len as usize)
            .ok_or("the input ends inside a stored block")?;
        sink(self.window.append(HISTORY, PIECE, |out| out.push(bytes, len))?)?;
        Ok(Reader::new(rest))
    }

    fn read_codes(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        const ORDER: [usize; 19] =
            [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

        let literals = reader.read_bits(5)? as usize + 257;
        let total = literals + reader.read_bits(5)? as usize + 1;
        if literals > 286 {
            return Err("a block has more than 286 literal and length codes".into());
        }
        let mut lengths = [0; 288 + 32];
        for &symbol in &ORDER[..reader.read_bits(4)? as usize + 4] {
            lengths[symbol] = reader.read_bits(3)? as u8;
        }
        self.code_lengths.rebuild_from_lengths(&lengths[..ORDER.len()])?;

        // The two lists are coded as one, so a run may cross from the first into the second.
        let mut filled = 0;
        while filled < total {
            reader.refill();
            let (len, run) = match self.code_lengths.decode_symbol(reader)? {
                16 => (
                    *lengths[..filled].last().ok_or("the first code length is a repeat")?,
                    3 + reader.read_bits(2)?,
                ),
                17 => (0, 3 + reader.read_bits(3)?),
                18 => (0, 11 + reader.read_bits(7)?),
                len => (len, 1),
            };
            lengths[filled..total]
                .get_mut(..run as usize)
                .ok_or("a run of code lengths is too long")?
                .fill(len);
            filled += run as usize;
        }
        if lengths[usize::from(END_OF_BLOCK)] == 0 {
            return Err("a block has no code for its end".into());
        }
        self.literals.rebuild_from_lengths(&lengths[..literals])?;
        Ok(self.distances.rebuild_from_lengths(&lengths[literals..total])?)
    }
}

/// One loop serves the compiled tables and the dynamic ones.
fn decode_block<'a>(
    mut reader: Reader<'a>,
    literals: &impl DecodeValue<Symbol = u16, Order = Lsb>,
    distances: &impl DecodeValue<Symbol = u8, Order = Lsb>,
    window: &mut Window,
    sink: &mut Sink<'_>,
) -> Result<Reader<'a>> {
    let mut is_done = false;
    while !is_done {
        sink(window.append(HISTORY, PIECE, |out| {
            (reader, *out, is_done) = hufftab::on_best_path(
                #[inline(always)]
                || decode_piece(reader.clone(), literals, distances, std::mem::take(out)),
            )?;
            Result::Ok(())
        })?)?;
    }
    Ok(reader)
}

/// Decodes until the block ends, which it reports, or the output is nearly full. The reader and the
/// cursor are passed by value, so that they can live in registers.
#[inline(always)]
fn decode_piece<'a, 'b>(
    mut reader: Reader<'a>,
    literals: &impl DecodeValue<Symbol = u16, Order = Lsb>,
    distances: &impl DecodeValue<Symbol = u8, Order = Lsb>,
    mut out: Cursor<'b>,
) -> Result<(Reader<'a>, Cursor<'b>, bool)> {
    // A length, a distance and their extra bits take at most 48 bits. After literals there is nearly always
    // room for them still, and if not, the reads refill by themselves.
    while out.has_room(2 + MAX_MATCH) {
        reader.refill();
        let (mut symbol, mut len) = literals.decode_value(&mut reader)?;
        if symbol < END_OF_BLOCK {
            out.push_byte(symbol as u8);
            (symbol, len) = literals.decode_value(&mut reader)?;
            if symbol < END_OF_BLOCK {
                out.push_byte(symbol as u8);
                (symbol, len) = literals.decode_value(&mut reader)?;
                if symbol < END_OF_BLOCK {
                    out.push_byte(symbol as u8);
                    continue;
                }
            }
        }
        match (symbol, len) {
            (_, 1..) => match distances.decode_value(&mut reader)? {
                (_, 0) => return Err("a block uses distance code 30 or 31".into()),
                (_, distance) => out.repeat(distance, len)?,
            },
            (END_OF_BLOCK, _) => return Ok((reader, out, true)),
            _ => return Err("a block uses length code 286 or 287".into()),
        }
    }
    Ok((reader, out, false))
}
