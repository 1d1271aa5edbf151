//! The unchecked loop of the stream layouts.
//!
//! A lane's bits live in one machine word, with a sentinel bit behind them. Consuming bits moves
//! the sentinel, so a refill learns from it how far to step and no register holds a count.
//!
//! A lane may read past its own stream into a neighbour's: that is caught afterwards, by where it
//! ends. Only the edges of the whole input matter here.

use super::direction::Direction;
use super::lookup::Lookup;
use crate::round::{Budget, Lanes, MAX_LANES, Round, WORD_BITS};
use core::marker::PhantomData;
use core::ops::Range;
use core::slice;

const WORD: usize = size_of::<usize>();

/// How far a stream has been decoded.
pub(super) struct Stream {
    /// In bits from the start of the input.
    pub(super) position: i64,
    /// The symbols still to come.
    pub(super) out: Range<usize>,
}

/// Advances `streams`, as many at a time as `R` has lanes, for as long as whole rounds fit.
#[inline(always)]
pub(super) fn run<D: Direction, T: Lookup, R: Round>(
    table: T,
    src: &[u8],
    dst: &mut [T::Symbol],
    streams: &mut [Stream],
) {
    const {
        assert!(R::LANES >= 1 && R::LANES <= MAX_LANES);
        assert!(
            R::PER_REFILL * T::SIZE.ilog2() as usize <= WORD_BITS,
            "look-ups outrun the refill"
        );
    }
    // The most that a round can move a lane, whatever the table and the input hold.
    let bytes_per_round = const { R::REFILLS.strict_mul(WORD) };
    let symbols_per_round = const { R::LOOKUPS.strict_mul(T::WIDTH) };

    let Some(last_word) = src.len().checked_sub(WORD) else { return };
    let (src, dst_len, dst) = (src.as_ptr(), dst.len(), dst.as_mut_ptr());
    'groups: for streams in streams.chunks_exact_mut(R::LANES) {
        let mut lanes = Unchecked::<D, T, R> {
            table,
            bits: [0; MAX_LANES],
            at: [src; MAX_LANES],
            out: [dst; MAX_LANES],
            budget: Budget::UNSPENT,
            loops: PhantomData,
        };
        for (lane, Stream { position, out }) in streams.iter().enumerate() {
            let (at, skip) = word_of::<D>(*position);
            if at as u64 > last_word as u64 || out.len() < symbols_per_round || out.end > dst_len {
                continue 'groups;
            }
            // Only the sentinel, as if `skip` bits had just been consumed: a round refills first.
            lanes.bits[lane] = consume::<D>(sentinel::<D>(), skip);
            lanes.at[lane] = src.wrapping_add(at as usize);
            lanes.out[lane] = dst.wrapping_add(out.start);
        }

        let read = |at: *const u8| at.addr() - src.addr();
        let written = |out: *mut T::Symbol| (out.addr() - dst.addr()) / size_of::<T::Symbol>();
        loop {
            let (mut bytes, mut symbols) = (usize::MAX, usize::MAX);
            for (lane, stream) in streams.iter().enumerate() {
                let at = read(lanes.at[lane]);
                bytes = bytes.min(if D::HUFF0 { at } else { last_word - at });
                symbols = symbols.min(stream.out.end - written(lanes.out[lane]));
            }
            let rounds = (bytes / bytes_per_round).min(symbols / symbols_per_round);
            if rounds == 0 {
                break;
            }
            for _ in 0..rounds {
                lanes.budget = Budget::UNSPENT;
                R::run(&mut lanes);
            }
        }

        for (lane, stream) in streams.iter_mut().enumerate() {
            let word_start = (read(lanes.at[lane]) + if D::HUFF0 { WORD } else { 0 }) as i64 * 8;
            stream.position = D::advance(word_start, consumed::<D>(lanes.bits[lane]));
            stream.out.start = written(lanes.out[lane]);
        }
    }
}

/// Lanes with room, in both buffers, for all that `budget` still allows.
struct Unchecked<D, T: Lookup, R> {
    table: T,
    bits: [usize; MAX_LANES],
    /// Where each lane's word was loaded from.
    at: [*const u8; MAX_LANES],
    out: [*mut T::Symbol; MAX_LANES],
    budget: Budget,
    loops: PhantomData<(D, R)>,
}

impl<D: Direction, T: Lookup, R: Round> Lanes for Unchecked<D, T, R> {
    #[inline(always)]
    fn refill(&mut self, lane: usize) {
        self.budget.refill::<R>(lane);
        let consumed = consumed::<D>(self.bits[lane]);
        let (at, step) = (self.at[lane], consumed as usize / 8);
        // SAFETY: `step` is at most `WORD`, since a word has no more zeros than bits. `run` left
        // that many bytes of input, beyond a whole word, for each refill in the budget.
        let word = unsafe {
            self.at[lane] = if D::HUFF0 { at.sub(step) } else { at.add(step) };
            self.at[lane].cast::<usize>().read_unaligned()
        };
        self.bits[lane] = consume::<D>(usize::from_le(word) | sentinel::<D>(), consumed % 8);
    }

    #[inline(always)]
    fn lookup(&mut self, lane: usize) {
        self.budget.lookup::<R>(lane);
        let bits = self.bits[lane];
        let index =
            if D::HUFF0 { bits >> (usize::BITS - T::SIZE.ilog2()) } else { bits & (T::SIZE - 1) };
        // SAFETY: `run` left `WIDTH` symbols of output for each look-up in the budget, and `emit`
        // counts no more than that. No other reference to the output is in use.
        unsafe {
            let (len, count) =
                self.table.emit(index, slice::from_raw_parts_mut(self.out[lane], T::WIDTH));
            self.out[lane] = self.out[lane].add(count);
            self.bits[lane] = consume::<D>(bits, len);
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
fn consume<D: Direction>(bits: usize, n: u32) -> usize {
    if D::HUFF0 { bits.wrapping_shl(n) } else { bits.wrapping_shr(n) }
}

#[inline(always)]
fn consumed<D: Direction>(bits: usize) -> u32 {
    if D::HUFF0 { bits.trailing_zeros() } else { bits.leading_zeros() }
}
