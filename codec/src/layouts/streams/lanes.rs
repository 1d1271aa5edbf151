//! The unchecked loop of the stream layouts.
//!
//! A lane's bits live in one machine word, with a sentinel bit behind them. Consuming bits moves
//! the sentinel, so a refill learns from it how far to step and no register holds a count. This is a forward
//! lane, whose bits leave on the right, in a word of 16 bits:
//!
//! ```text
//! after a refill        1xxxxxxx xxxxxxxx
//! 11 bits later         00000000 0001xxxx      11 zeros: step one byte on, and skip 3 bits
//! after the next        0001xxxx xxxxxxxx
//! ```
//!
//! A lane may read past its own stream into a neighbour's: that is caught afterwards, by where it
//! ends. Only the edges of the whole input matter here.

use super::direction::Direction;
use super::lookup::Lookup;
use crate::machine::cpu::Bmi2;
use crate::machine::in_place::{self, Seldom};
use crate::machine::output::Slot;
use crate::machine::round::{Budget, Lanes, MAX_LANES, Round, WORD_BITS};
use core::marker::PhantomData;
use core::ops::Range;
use core::slice;

const WORD: usize = size_of::<usize>();

/// How far a stream has been decoded.
pub(super) struct Stream {
    /// Its next bit, counted from the start of the input.
    pub(super) position: i64,
    /// The symbols still to come. The stream's earlier ones are set.
    pub(super) out: Range<usize>,
}

/// Advances `streams` for as long as `least` of them have room for a round.
///
/// Streams with more symbols in each entry finish sooner. A lane that is left without a stream
/// shadows another, storing the same symbols in the same places, since that costs less than
/// decoding the rest one by one.
#[inline(always)]
pub(super) fn run<D: Direction, T: Lookup, R: Round, const STREAMS: usize>(
    (bmi2, table): (Bmi2, T),
    src: &[u8],
    dst: &mut [Slot<T::Symbol>],
    streams: &mut [Stream; STREAMS],
    least: usize,
) {
    const {
        assert!(R::LANES >= 1 && R::LANES <= MAX_LANES);
        assert!(
            R::PER_REFILL * T::SIZE.ilog2() as usize <= WORD_BITS,
            "look-ups outrun the refill"
        );
    }
    // The most that a round can move a lane, whatever the table and the input hold.
    let bytes_per_round = const { R::REFILLS.checked_mul(WORD).unwrap() };
    let symbols_per_round = const { R::LOOKUPS.checked_mul(T::WIDTH).unwrap() };

    let Some(last_word) = src.len().checked_sub(WORD) else { return };
    let src = src.as_ptr().cast_mut();
    let dst_len = dst.len();
    let dst = dst.as_mut_ptr();
    let bytes_ahead = |at: usize| if D::HUFF0 { at } else { last_word - at };
    let has_room = |Stream { position, out }: &Stream| {
        let at = word_of::<D>(*position).0;
        (at as u64 <= last_word as u64 && bytes_ahead(at as usize) >= bytes_per_round)
            && (out.len() >= symbols_per_round && out.end <= dst_len)
    };
    let read = |at: *mut u8| at.addr() - src.addr();
    let written = |out: *mut Slot<T::Symbol>| (out.addr() - dst.addr()) / size_of::<T::Symbol>();

    loop {
        let mut chosen = [0; MAX_LANES];
        let mut active = 0;
        for stream in (0..STREAMS.min(MAX_LANES)).filter(|&stream| has_room(&streams[stream])) {
            chosen[active] = stream;
            active += 1;
        }
        if active < least.max(1) {
            return;
        }
        for lane in 0..R::LANES {
            chosen[lane] = chosen[if lane < active { lane } else { 0 }];
        }
        let mut lanes = Unchecked::<D, T, R>::new(bmi2, table, src, dst);
        for lane in 0..R::LANES {
            lanes.take_up(lane, &streams[chosen[lane]]);
        }

        let mut symbols_before = Seldom::new(usize::MAX);
        loop {
            let mut bytes = usize::MAX;
            let mut symbols = usize::MAX;
            for lane in 0..R::LANES {
                bytes = bytes.min(bytes_ahead(read(lanes.at[lane].get())));
                symbols = symbols.min(streams[chosen[lane]].out.end - written(lanes.out[lane]));
            }
            assert!(symbols < symbols_before.get(), "a table has an entry with no symbol");
            symbols_before.set(symbols);
            let mut rounds =
                Seldom::new((bytes / bytes_per_round).min(symbols / symbols_per_round));
            if rounds.get() == 0 {
                break;
            }
            while let Some(left) = rounds.get().checked_sub(1) {
                rounds.set(left);
                lanes.budget = Budget::UNSPENT;
                R::run(&mut lanes);
            }
        }

        for lane in 0..R::LANES {
            let word_start =
                (read(lanes.at[lane].get()) + if D::HUFF0 { WORD } else { 0 }) as i64 * 8;
            let stream = &mut streams[chosen[lane]];
            stream.position = D::advance(word_start, consumed::<D>(lanes.bits[lane]));
            stream.out.start = written(lanes.out[lane]);
        }
    }
}

/// Lanes with room, in both buffers, for all that `budget` still allows.
struct Unchecked<D, T: Lookup, R> {
    bmi2: Bmi2,
    table: T,
    bits: [usize; MAX_LANES],
    /// Where each lane's word was loaded from.
    at: [Seldom<*mut u8>; MAX_LANES],
    out: [*mut Slot<T::Symbol>; MAX_LANES],
    budget: Budget,
    loops: PhantomData<(D, R)>,
}

impl<D: Direction, T: Lookup, R: Round> Unchecked<D, T, R> {
    /// Lanes that all stand at the start of both buffers.
    #[inline(always)]
    fn new(bmi2: Bmi2, table: T, src: *mut u8, dst: *mut Slot<T::Symbol>) -> Self {
        Self {
            bmi2,
            table,
            bits: [0; MAX_LANES],
            at: [src; MAX_LANES].map(Seldom::new),
            out: [dst; MAX_LANES],
            budget: Budget::UNSPENT,
            loops: PhantomData,
        }
    }

    /// Moves a new lane to where `stream` stands.
    #[inline(always)]
    fn take_up(&mut self, lane: usize, stream: &Stream) {
        let (at, skip) = word_of::<D>(stream.position);
        // The word is only the sentinel, as if `skip` bits had just been consumed: a round refills first.
        self.bits[lane] = if D::HUFF0 { sentinel::<D>() << skip } else { sentinel::<D>() >> skip };
        let start = self.at[lane].get();
        self.at[lane].set(start.wrapping_add(at as usize));
        self.out[lane] = self.out[lane].wrapping_add(stream.out.start);
    }
}

impl<D: Direction, T: Lookup, R: Round> Lanes for Unchecked<D, T, R> {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refill(&mut self, lane: usize) {
        self.budget.refill::<R>(lane);
        let consumed = consumed::<D>(self.bits[lane]);
        let mut at = self.at[lane].get();
        let step = if D::HUFF0 { in_place::retreat } else { in_place::advance };
        step(self.bmi2, &mut at, consumed as usize / 8);
        self.at[lane].set(at);
        // SAFETY: the step is at most `WORD`, since a word has no more zeros than bits, and `run` left
        // that many bytes of input, beyond a whole word, for each refill in the budget.
        let mut bits = usize::from_le(unsafe { at.cast::<usize>().read_unaligned() });
        if D::HUFF0 {
            bits |= 1;
            in_place::shl(self.bmi2, &mut bits, consumed as usize % 8);
        } else {
            in_place::set_top_bit(self.bmi2, &mut bits);
            in_place::shr(self.bmi2, &mut bits, consumed as usize % 8);
        }
        self.bits[lane] = bits;
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lookup(&mut self, lane: usize) {
        let made = self.budget.lookup::<R>(lane);
        let bits = self.bits[lane];
        let index = if D::HUFF0 {
            bits >> (usize::BITS - T::SIZE.ilog2())
        } else {
            T::low_index(self.bmi2, bits)
        };
        let consume = if D::HUFF0 { in_place::shl } else { in_place::shr };
        consume(self.bmi2, &mut self.bits[lane], self.table.bits(index) as usize);
        // With one symbol in each entry, the pointer moves once in a round.
        let offset = if T::WIDTH == 1 { made } else { 0 };
        // SAFETY: `run` left `WIDTH` symbols of output for each look-up in the budget, and `emit`
        // counts no more than that. No other reference to the output is in use.
        let out = unsafe { slice::from_raw_parts_mut(self.out[lane].add(offset), T::WIDTH) };
        let bytes = (offset + self.table.emit(index, out)) * size_of::<T::Symbol>();
        if T::WIDTH > 1 || made + 1 == R::LOOKUPS {
            in_place::advance(self.bmi2, &mut self.out[lane], bytes);
        }
    }
}

/// The byte offset of the word that starts with the byte of bit `position`, and the bits of that
/// byte already read.
#[inline(always)]
fn word_of<D: Direction>(position: i64) -> (i64, u32) {
    if D::HUFF0 {
        (((position + 7) >> 3) - WORD as i64, (-position & 7) as u32)
    } else {
        (position >> 3, (position & 7) as u32)
    }
}

#[inline(always)]
fn sentinel<D: Direction>() -> usize {
    if D::HUFF0 { 1 } else { 1 << (usize::BITS - 1) }
}

#[inline(always)]
fn consumed<D: Direction>(bits: usize) -> u32 {
    if D::HUFF0 { bits.trailing_zeros() } else { bits.leading_zeros() }
}
