//! Decoding one stream with multi-symbol entries, tuned for short strings.
//!
//! There the cost is in mispredicted branches, so the loop has one exit and no tail. Past the end
//! of the input it reads ones; those look like a long code, and a long code's entry stalls.

use super::{finish, finish_padded, symbol_of};
use crate::bits::order::Window;
use crate::bits::{BitReader, Order, REFILL_BITS, under_eight};
use crate::round::{Lanes, Round};
use crate::table::Multi;
use crate::{DecodeError, DecodeSymbol, Symbol, cpu};
use core::hint::{cold_path, select_unpredictable};
use core::marker::PhantomData;
use hufftab_core::multi::Pack;

/// See [`Decode::decode`](crate::Decode::decode).
#[inline]
pub fn decode_multi<R: Round, T: DecodeSymbol, P: Pack, const N: usize>(
    _: R,
    table: &T,
    multi: &Multi<T::Symbol, P, N>,
    src: &[u8],
    dst: &mut [T::Symbol],
) -> Result<(), DecodeError> {
    cpu::dispatch(
        #[inline(always)]
        move |_| {
            let stop = run::<R, T, P, N, false>(table, multi, src, dst);
            finish(table, BitReader::at(src, stop.position), &mut dst[stop.written..])
        },
    )
}

/// See [`DecodePadded::decode_padded`](crate::DecodePadded::decode_padded).
#[inline]
pub fn decode_padded_multi<R: Round, T: DecodeSymbol, P: Pack, const N: usize>(
    _: R,
    table: &T,
    multi: &Multi<T::Symbol, P, N>,
    src: &[u8],
    dst: &mut [T::Symbol],
) -> Result<usize, DecodeError> {
    cpu::dispatch(
        #[inline(always)]
        move |_| {
            let stop = if Multi::<T::Symbol, P, N>::WIDTH <= 2 {
                run::<R, T, P, N, true>(table, multi, src, dst)
            } else {
                run::<R, T, P, N, false>(table, multi, src, dst)
            };
            if stop.at_padding {
                return Ok(stop.written);
            }
            cold_path();
            finish_padded(table, BitReader::at(src, stop.position), dst, stop.written)
        },
    )
}

/// Where the rounds stopped. All symbols before it are right.
struct Stop {
    position: u64,
    written: usize,
    /// Whether nothing is left but up to seven ones.
    at_padding: bool,
}

/// With `TO_THE_BRIM`, rounds go on when the output has no room for their stray stores.
#[inline(always)]
fn run<R: Round, T: DecodeSymbol, P: Pack, const N: usize, const TO_THE_BRIM: bool>(
    table: &T,
    multi: &Multi<T::Symbol, P, N>,
    src: &[u8],
    dst: &mut [T::Symbol],
) -> Stop {
    const {
        assert!(
            R::PER_REFILL * N.ilog2() as usize <= REFILL_BITS as usize,
            "look-ups outrun the refill"
        )
    };
    let end = src.len() as u64 * 8;
    let short;
    let src = if src.len() >= 8 {
        src
    } else {
        short = (under_eight(src) | u64::MAX << end).to_le_bytes();
        &short
    };
    let room = dst.len();
    let mut lane = Lane::<_, _, T::Order, N, TO_THE_BRIM> {
        multi,
        src,
        dst,
        loaded: 0,
        window: 0,
        held: 0,
        written: 0,
        order: PhantomData,
    };
    let mut good = Stop { position: 0, written: 0, at_padding: false };
    loop {
        lane.top_up();
        let position = (lane.loaded as u64 * 8).wrapping_sub(lane.held.into());
        if position > end || lane.written > room {
            // The last round ran off an end: leave it to the careful loop.
            return good;
        }
        good = Stop { position, written: lane.written, at_padding: false };
        if T::Order::front(!lane.window, REFILL_BITS) == 0 {
            return Stop { at_padding: end - position < 8, ..good };
        }
        if !TO_THE_BRIM && room - lane.written < R::LOOKUPS * Multi::<T::Symbol, P, N>::WIDTH {
            return good;
        }
        if multi.get(T::Order::index(lane.window, N)).1 != 0 {
            R::run(&mut lane);
            continue;
        }
        cold_path();
        let entry = table.__resolve(lane.window);
        match lane.dst.get_mut(lane.written) {
            Some(out) if entry.code_len() <= lane.held => *out = symbol_of(entry),
            _ => return good,
        }
        lane.consume(entry.code_len(), 1);
    }
}

struct Lane<'a, S, P, O, const N: usize, const TO_THE_BRIM: bool> {
    multi: &'a Multi<S, P, N>,
    /// At least eight bytes.
    src: &'a [u8],
    dst: &'a mut [S],
    /// The bytes counted in `held` so far, the ones past the end included.
    loaded: usize,
    window: u64,
    held: u32,
    written: usize,
    order: PhantomData<O>,
}

impl<S: Symbol, P: Pack, O: Order, const N: usize, const TO_THE_BRIM: bool>
    Lane<'_, S, P, O, N, TO_THE_BRIM>
{
    #[inline(always)]
    fn top_up(&mut self) {
        // Near the end, the load overlaps the last one and a shift brings in the ones.
        let from = self.loaded.min(self.src.len() - 8);
        let bytes = self.src[from..].first_chunk().copied().unwrap_or_default();
        let overlap = self.loaded - from;
        let zeros = O::advance(!O::load(bytes), 8 * overlap as u32);
        self.window |= O::delay(!select_unpredictable(overlap < 8, zeros, 0), self.held);
        self.loaded += (!self.held & 63) as usize / 8;
        self.held |= REFILL_BITS;
    }

    #[inline(always)]
    fn consume(&mut self, len: u32, count: usize) {
        self.window = O::advance(self.window, len);
        self.held = self.held.wrapping_sub(len);
        self.written += count;
    }
}

impl<S: Symbol, P: Pack, O: Order, const N: usize, const TO_THE_BRIM: bool> Lanes
    for Lane<'_, S, P, O, N, TO_THE_BRIM>
{
    /// `run` has just done it, to see whether a round is needed.
    #[inline(always)]
    fn refill(&mut self, _: usize) {}

    #[inline(always)]
    fn lookup(&mut self, _: usize) {
        let (len, count, symbols) = self.multi.get(O::index(self.window, N));
        if TO_THE_BRIM {
            for place in 0..Multi::<S, P, N>::WIDTH {
                store_if_inside(
                    self.dst,
                    self.written + place,
                    Multi::<S, P, N>::symbol(symbols, place),
                );
            }
        } else {
            Multi::<S, P, N>::store(symbols, &mut self.dst[self.written..]);
        }
        self.consume(len, count);
    }
}

/// Stores `symbol` unless `index` is out of bounds, with no branch.
#[inline(always)]
fn store_if_inside<S: Symbol>(dst: &mut [S], index: usize, symbol: S) {
    let mut sink = symbol;
    let to = select_unpredictable(
        index < dst.len(),
        dst.as_mut_ptr().wrapping_add(index),
        &raw mut sink,
    );
    // SAFETY: `to` points into `dst` or at `sink`.
    unsafe { to.write(symbol) };
}
