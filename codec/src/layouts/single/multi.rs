//! Decoding one stream with multi-symbol entries, tuned for short strings.
//!
//! There the cost is in mispredicted branches, so the loop has one exit and no tail. Past the end
//! of the input it reads ones; those look like a long code, and a long code's entry stalls.

use super::DecodeSymbol;
use super::{finish, finish_padded, symbol_of};
use crate::bits::order::Window;
use crate::bits::{BitReader, Order, REFILL_BITS, under_eight};
use crate::machine::cpu;
use crate::machine::round::{Lanes, Round};
use crate::prefix::table::Multi;
use crate::{DecodeError, Symbol};
use core::marker::PhantomData;
use hufftab_core::compat::cold_path;
use hufftab_core::multi::Pack;

/// The most symbols that a round can store.
const MAX_ROUND: usize = 64;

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
            let stop = run::<R, T, P, N>(table, multi, src, dst);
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
            let stop = run::<R, T, P, N>(table, multi, src, dst);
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

#[inline(always)]
fn run<R: Round, T: DecodeSymbol, P: Pack, const N: usize>(
    table: &T,
    multi: &Multi<T::Symbol, P, N>,
    src: &[u8],
    dst: &mut [T::Symbol],
) -> Stop {
    let reach = const {
        let reach = R::LOOKUPS * Multi::<T::Symbol, P, N>::WIDTH;
        assert!(
            R::LOOKUPS * N.ilog2() as usize <= REFILL_BITS as usize,
            "look-ups outrun the refill"
        );
        assert!(reach <= MAX_ROUND);
        reach
    };
    let mut left = src.len() as u64 * 8;
    let stop = |left, written, at_padding| Stop {
        position: src.len() as u64 * 8 - left,
        written,
        at_padding,
    };
    let mut input = Input::<T::Order>::new(src);
    let mut written = 0;
    loop {
        input.refill();
        let (room, held) = (&mut dst[written..], input.held);
        let mut made = if let Some(out) = room.get_mut(..reach) {
            Lane { multi, input: &mut input, out, made: 0 }.run::<R>()
        } else {
            let out = &mut [T::Symbol::ZERO; MAX_ROUND][..reach];
            let made = Lane { multi, input: &mut input, out, made: 0 }.run::<R>();
            copy_short(out, room);
            made
        };
        if made == 0 {
            cold_path();
            let entry = table.__resolve(input.window);
            match room.first_mut() {
                Some(out) if entry.code_len() <= held => *out = symbol_of(entry),
                _ => return stop(left, written, false),
            }
            input.consume(entry.code_len());
            made = 1;
        }

        let taken = u64::from(held.wrapping_sub(input.held));
        if taken > left || made > room.len() {
            // It ran off an end: leave that to the careful loop.
            return stop(left, written, false);
        }
        (left, written) = (left - taken, written + made);
        // A round leaves at least eight true bits in the window, even where it counts fewer.
        if left < 8 && T::Order::front(!input.window, 7) == 0 {
            return stop(left, written, true);
        }
    }
}

/// Fills `to` from the front of `from`, which is longer. Overlapping copies take the place of a call.
#[inline(always)]
fn copy_short<S: Symbol>(from: &[S], to: &mut [S]) {
    let len = to.len();
    match len {
        0 => {}
        1..4 => [0, len / 2, len - 1].into_iter().for_each(|at| to[at] = from[at]),
        4..=8 => [0, len - 4]
            .into_iter()
            .for_each(|at| to[at..at + 4].copy_from_slice(&from[at..at + 4])),
        _ => to.copy_from_slice(&from[..len]),
    }
}

/// A reader that finds ones after the end.
struct Input<'a, O> {
    /// The bytes that `held` has not counted yet.
    rest: &'a [u8],
    /// The complement of the eight bytes before the end.
    last: u64,
    window: u64,
    held: u32,
    order: PhantomData<O>,
}

impl<'a, O: Order> Input<'a, O> {
    #[inline(always)]
    fn new(src: &'a [u8]) -> Self {
        let last = match src.last_chunk() {
            Some(&last) => last,
            None => under_eight(src).wrapping_shl(8 * (8 - src.len() as u32)).to_le_bytes(),
        };
        Self { rest: src, last: !O::load(last), window: 0, held: 0, order: PhantomData }
    }

    #[inline(always)]
    fn refill(&mut self) {
        let room = !self.held as usize / 8 % 8;
        let word = match self.rest.first_chunk() {
            Some(&bytes) => O::load(bytes),
            // A shift drops what was read already and brings in the ones. It may be the whole word.
            None => !O::advance(O::advance(self.last, 8), 8 * (7 - self.rest.len() as u32)),
        };
        self.rest = &self.rest[room.min(self.rest.len())..];
        self.window |= O::delay(word, self.held);
        self.held |= REFILL_BITS;
    }

    #[inline(always)]
    fn consume(&mut self, len: u32) {
        self.window = O::advance(self.window, len);
        self.held = self.held.wrapping_sub(len);
    }
}

struct Lane<'r, 'a, S, P, O, const N: usize> {
    multi: &'r Multi<S, P, N>,
    input: &'r mut Input<'a, O>,
    /// Room for all that a round stores.
    out: &'r mut [S],
    made: usize,
}

impl<S: Symbol, P: Pack, O: Order, const N: usize> Lane<'_, '_, S, P, O, N> {
    /// Runs one round, and returns its symbols.
    #[inline(always)]
    fn run<R: Round>(mut self) -> usize {
        R::run(&mut self);
        self.made
    }
}

impl<S: Symbol, P: Pack, O: Order, const N: usize> Lanes for Lane<'_, '_, S, P, O, N> {
    /// The loop has done it, before it chose where the round stores.
    #[inline(always)]
    fn refill(&mut self, _: usize) {}

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lookup(&mut self, _: usize) {
        let (len, count, symbols) = self.multi.get(O::index(self.input.window, N));
        self.input.consume(len);
        Multi::<S, P, N>::store(symbols, &mut self.out[self.made..]);
        self.made += count;
    }
}
