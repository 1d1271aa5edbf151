//! The decoder itself.

use super::Offsets;
use crate::bits::{BitReader, Order, Padding};
use crate::guess::{self, Mark};
use crate::layouts::single::multi::Outcome;
use crate::layouts::single::{DecodeSymbol, check_padding, finish, finish_padded, symbol_of};
use crate::machine::in_place::settle;
use crate::machine::output::Slot;
use crate::machine::round::Round;
use crate::machine::x86::avx512::{Avx512, LANES, Vector};
use hufftab_core::BitOrder;
use hufftab_core::compat::{Arrays, cold_path};

const WINDOW_BYTES: usize = LANES / 8;

/// Below this many bytes the scalar loop is faster, and from the second figure on guessed lanes are.
const LEAST_BYTES: usize = 8;
const LANES_FROM_BYTES: usize = 640;

/// Long codewords come in runs, as in UTF-8, so the scalar loop goes on until this many short ones have followed.
const CALM: u32 = 3;

#[inline(always)]
pub(super) fn suited<R: Round>(_: &R, src: &[u8]) -> Option<Avx512> {
    let is_for_lanes = src.len() >= LANES_FROM_BYTES && guess::suits(src.len(), R::MEETING_BITS);
    if !guess::IS_ON || src.len() < LEAST_BYTES || is_for_lanes { None } else { Avx512::chosen() }
}

/// Whether `end` is that of a good message, whose output has `room` slots.
#[inline(always)]
fn is_done<const IS_PADDED: bool, T: DecodeSymbol>(
    table: &T,
    src: &[u8],
    room: usize,
    end: Mark,
) -> bool {
    match IS_PADDED {
        true => is_at_padding::<T::Order>(src, end, Padding::Ones),
        false => end.written == room && is_at_padding::<T::Order>(src, end, table.__padding()),
    }
}

#[inline(always)]
fn is_at_padding<O: Order>(src: &[u8], end: Mark, padding: Padding) -> bool {
    let left = 8 * src.len() - end.position;
    let last = O::to_front(src.last().copied().unwrap_or(0).into(), u8::BITS);
    check_padding::<O>(O::advance(last, u8::BITS.wrapping_sub(left as u32)), left as u64, padding)
        .is_ok()
}

/// Takes codewords one by one from `start`, until those above `reach` bits seem to be over or one does not fit.
#[inline(always)]
fn pass_long_codes<T: DecodeSymbol>(
    table: &T,
    reach: u32,
    src: &[u8],
    dst: &mut [Slot<T::Symbol>],
    start: Mark,
) -> Mark {
    let mut reader = BitReader::<T::Order>::within(src, start.position as u64);
    let mut written = start.written;
    let mut calm = 0;
    while calm < CALM {
        // The bits that are left nearly always hold the codeword, so the look-up need not wait for the refill.
        let mut entry = table.__resolve(reader.window());
        let is_whole = entry.code_len() <= reader.held();
        reader.refill();
        if !is_whole {
            cold_path();
            entry = table.__resolve(reader.window());
        }
        let Some(slot) = dst.get_mut(written).filter(|_| entry.code_len() <= reader.held()) else {
            break;
        };
        slot.set(symbol_of(entry));
        written += 1;
        reader.consume(entry.code_len());
        calm = if entry.code_len() > reach { 0 } else { calm + 1 };
    }
    Mark { position: reader.position() as usize, written }
}

/// Finds out what is wrong from `end` on, if anything is.
#[inline(never)]
fn carefully<const IS_PADDED: bool, T: DecodeSymbol>(
    table: &T,
    src: &[u8],
    dst: &mut [Slot<T::Symbol>],
    end: Mark,
) -> Outcome {
    let reader = BitReader::within(src, end.position as u64);
    let len = match IS_PADDED {
        true => finish_padded(table, reader, dst, end.written),
        false => finish(table, reader, &mut dst[end.written..]).map(|()| dst.len()),
    };
    len.map_or_else(|error| (0, Some(error)), |len| (len, None))
}

/// A vector with what `$byte` gives for each `$offset`.
macro_rules! by_offset {
    (|$offset:ident| $byte:expr) => {
        &const {
            let mut bytes = [0; LANES];
            let mut $offset = 0;
            while $offset < LANES {
                bytes[$offset] = ($byte) as u8;
                $offset += 1;
            }
            bytes
        }
    };
}

impl<const LEVELS: usize, const JUMPS: usize> Offsets<LEVELS, JUMPS> {
    /// Bit n of an offset says whether its start takes jump n.
    const TAKES_JUMP: [u64; 6] = [
        0xaaaa_aaaa_aaaa_aaaa,
        0xcccc_cccc_cccc_cccc,
        0xf0f0_f0f0_f0f0_f0f0,
        0xff00_ff00_ff00_ff00,
        0xffff_0000_ffff_0000,
        0xffff_ffff_0000_0000,
    ];

    /// Takes turns at windows and at long codewords. Most messages have none of those.
    #[inline(always)]
    pub(super) fn decode<const IS_PADDED: bool, T: DecodeSymbol<Symbol = u8>>(
        &self,
        cpu: Avx512,
        table: &T,
        src: &[u8],
        dst: &mut [Slot<u8>],
    ) -> Outcome {
        let mut end = Mark::default();
        loop {
            let stop = self.windows::<T::Order>(cpu, src, dst, end);
            if is_done::<IS_PADDED, T>(table, src, dst.len(), stop) {
                return (stop.written, None);
            }
            cold_path();
            end = pass_long_codes(table, self.reach, src, dst, stop);
            if is_done::<IS_PADDED, T>(table, src, dst.len(), end) {
                return (end.written, None);
            } else if end == stop {
                return carefully::<IS_PADDED, T>(table, src, dst, end);
            }
        }
    }

    /// Decodes from `start` up to the end of either buffer, or to a codeword that the tables lack.
    #[inline(always)]
    fn windows<O: Order>(
        &self,
        cpu: Avx512,
        src: &[u8],
        dst: &mut [Slot<u8>],
        start: Mark,
    ) -> Mark {
        const { assert!(LEVELS >= 1 && JUMPS <= Self::TAKES_JUMP.len()) };
        let offsets = cpu.load(by_offset!(|offset| offset));
        let beyond = cpu.load(by_offset!(|offset| LANES + offset));
        // Seeing constants, LLVM would make two instructions of each masked look-up.
        let mut takes_jump = Self::TAKES_JUMP;
        takes_jump[..JUMPS].iter_mut().for_each(settle);

        let mut at = start;
        let mut entry = cpu.splat(start.position as u8 % 8);
        let mut passed = start.position / 8;
        loop {
            let (lens, symbols) = self.at_each_offset::<O>(cpu, &src[passed..]);
            let mut jump = cpu.add(offsets, lens);
            let mut starts = entry;
            for &takers in &takes_jump[..JUMPS] {
                starts = cpu.look_up_in_two_where(takers, jump, beyond, starts);
                jump = cpu.look_up_in_two(jump, beyond, jump);
            }
            let exits = cpu.look_up(jump, entry);
            entry = cpu.and(exits, cpu.splat(LANES as u8 - 1));

            let room = &mut dst[at.written..];
            cpu.store_short::<JUMPS>(cpu.look_up(symbols, starts), room);
            let mut count =
                (cpu.differ(starts, exits) & cpu.first(1 << JUMPS)).count_ones() as usize;
            let mut exit = usize::from(cpu.first_byte(exits));
            let has_left_window = exit >= LANES;
            let is_cut = count > room.len();
            if is_cut {
                count = room.len();
                exit = cpu.first_byte(cpu.look_up(starts, cpu.splat(count as u8))).into();
            }
            if 8 * passed + exit > 8 * src.len() {
                cold_path();
                return at;
            }
            at = Mark { position: 8 * passed + exit, written: at.written + count };
            passed += WINDOW_BYTES;
            // The length is tested first, since that is known early.
            if passed >= src.len() || is_cut || !has_left_window {
                return at;
            }
        }
    }

    /// The length and the symbol of the codeword at each bit of the window that starts `src`.
    #[inline(always)]
    fn at_each_offset<O: Order>(&self, cpu: Avx512, src: &[u8]) -> (Vector, Vector) {
        // Each word of the vector gets the eight bytes from that of its offsets on.
        let words = match O::ORDER {
            BitOrder::Msb => by_offset!(|offset| offset / 8 + 7 - offset % 8),
            BitOrder::Lsb => by_offset!(|offset| offset / 8 + offset % 8),
        };
        let words = cpu.look_up(cpu.load_short(src), cpu.load(words));
        let mut found = self.in_level(cpu, LEVELS - 1, words);
        for level in (0..LEVELS - 1).rev() {
            let (lens, symbols) = self.in_level(cpu, level, words);
            let goes_on = cpu.top_bits(lens);
            found = (cpu.select(goes_on, lens, found.0), cpu.select(goes_on, symbols, found.1));
        }
        found
    }

    #[inline(always)]
    fn in_level(&self, cpu: Avx512, level: usize, words: Vector) -> (Vector, Vector) {
        let indices = cpu.bits_at(words, cpu.load(&self.shifts[level]));
        let [lens, symbols] = [self.lens[level].arrays().0, self.symbols[level].arrays().0];
        (
            cpu.look_up_in_two(cpu.load(&lens[0]), cpu.load(&lens[1]), indices),
            cpu.look_up_in_two(cpu.load(&symbols[0]), cpu.load(&symbols[1]), indices),
        )
    }
}
