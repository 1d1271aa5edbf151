//! Decoding one stream with multi-symbol entries, tuned for short strings.
//!
//! Rounds run while more than a word of input is left. The last word needs no refill, and is the whole
//! of a short string, so that is decoded in line: no dispatch, and no registers to save.
//!
//! A look-up stores a whole entry and counts only its symbols, so the next overwrites the rest:
//!
//! ```text
//! look-up 1    t h ? ?           2 symbols count
//! look-up 2        e ? ? ?       1 symbol counts
//! ```

use super::head_start::{Quick, head_start};
use super::{DecodeSymbol, finish, finish_padded, symbol_of};
use crate::bits::order::Window;
use crate::bits::{BitReader, Order, REFILL_BITS, under_eight};
use crate::machine::cpu;
use crate::machine::output::{Output, Slot};
use crate::machine::round::{Lanes, Round};
use crate::prefix::table::Multi;
use crate::{DecodeError, Symbol};
use core::marker::PhantomData;
use hufftab_core::MAX_CODE_LEN;
use hufftab_core::compat::cold_path;
use hufftab_core::multi::Pack;

/// See [`Decode::decode`](crate::Decode::decode).
#[inline]
pub fn decode_multi<'a, 't, R: Round, T: DecodeSymbol, P: Pack, const N: usize>(
    _: R,
    table: &T,
    multi: impl FnOnce() -> &'t Multi<T::Symbol, P, N>,
    src: &[u8],
    dst: Output<'a, T::Symbol>,
) -> Result<&'a mut [T::Symbol], DecodeError> {
    cpu::dispatch_io(
        src,
        dst.0,
        #[inline(always)]
        move |src, dst| {
            let mut lane = Lane::<_, P, T::Order, N>::new(multi(), dst);
            let position = if src.len() < 8 {
                0
            } else {
                src.len() as u64 * 8 - lane.rounds::<R, T>(table, src)
            };
            let written = lane.written;
            finish(table, BitReader::within(src, position), &mut dst[written..])
        },
    )?;
    // SAFETY: the lane set the slots that it counted, and `finish` the rest.
    Ok(unsafe { dst.written() })
}

/// See [`DecodePadded::decode_padded`](crate::DecodePadded::decode_padded).
#[inline]
pub fn decode_padded_multi<'a, 't, R: Round, T: DecodeSymbol, P: Pack, const N: usize>(
    _: R,
    table: &T,
    multi: impl FnOnce() -> &'t Multi<T::Symbol, P, N>,
    src: &[u8],
    dst: Output<'a, T::Symbol>,
) -> Result<&'a mut [T::Symbol], DecodeError> {
    let (len, error) = if src.len() < 8 {
        let mut lane = Lane::<_, P, T::Order, N>::new(multi(), dst.0);
        lane.window = T::Order::load(under_eight(src).to_le_bytes());
        lane.end_string(table, src, src.len() as u64 * 8)
    } else {
        cpu::dispatch_io(
            src,
            dst.0,
            #[inline(always)]
            move |src, dst| {
                let mut lane = Lane::<_, P, T::Order, N>::new(multi(), dst);
                let left = lane.rounds::<R, T>(table, src);
                lane.end_string(table, src, left)
            },
        )
    };
    // SAFETY: the lane set the slots that it counted.
    error.map_or_else(|| Ok(unsafe { dst.written_to(len) }), Err)
}

/// A length or an error. Unlike a `Result`, it is returned in registers.
pub(super) type Outcome = (usize, Option<DecodeError>);

impl<T: DecodeSymbol, P: Pack, const N: usize> Quick<T> for &Multi<T::Symbol, P, N> {
    const WIDTH: usize = Multi::<T::Symbol, P, N>::WIDTH;

    #[inline(always)]
    fn look_up(self, _: &T, window: u64, _: u32, out: &mut [Slot<T::Symbol>]) -> (u32, usize) {
        let (len, count, symbols) = self.get(T::Order::index(window, N));
        Multi::<T::Symbol, P, N>::store(symbols, out);
        (len, count)
    }
}

struct Lane<'a, S, P, O, const N: usize> {
    multi: &'a Multi<S, P, N>,
    out: &'a mut [Slot<S>],
    written: usize,
    window: u64,
    order: PhantomData<O>,
}

impl<'a, S: Symbol, P: Pack, O: Order, const N: usize> Lane<'a, S, P, O, N> {
    const WIDTH: usize = Multi::<S, P, N>::WIDTH;

    #[inline(always)]
    fn new(multi: &'a Multi<S, P, N>, out: &'a mut [Slot<S>]) -> Self {
        Self { multi, out, written: 0, window: 0, order: PhantomData }
    }

    /// Decodes the front of `src`, which has eight bytes or more, and returns the bits left. If they
    /// are at most 56, the window has them. More are left only at an error or near the end of the output.
    #[inline(always)]
    fn rounds<R: Round, T: DecodeSymbol<Symbol = S>>(&mut self, table: &T, src: &[u8]) -> u64 {
        let reach = const {
            assert!(
                R::LOOKUPS * N.ilog2() as usize <= REFILL_BITS as usize,
                "look-ups outrun the refill"
            );
            R::LOOKUPS * Self::WIDTH
        };
        let last_word = src.len() - 8;
        let mut next = 0;
        let mut held = 0u64;
        let start = head_start::<R, T, _>(table, self.multi, src, self.out);
        if start.position != 0 {
            self.written = start.written;
            // The window takes what is left of the byte that the head start ended in, or of the last.
            let at = (start.position / 8).min(src.len() - 1);
            let passed = (start.position - 8 * at) as u32;
            self.window = O::advance(O::to_front(src[at].into(), u8::BITS), passed);
            held = (u8::BITS - passed).into();
            next = at + 1;
        }
        let mut has_stalled = false;
        loop {
            // Near the end this loads the last word, and shifts out what was read already.
            let at = last_word.min(next);
            let word = O::load(*src[at..].first_chunk().expect("eight bytes are left"));
            self.window |= O::delay(O::advance(word, 8 * (next - at) as u32), held as u32);
            next += !held as usize / 8 % 8;
            held |= u64::from(REFILL_BITS);
            let left =
                (src.len() as u64).wrapping_sub(next as u64).wrapping_mul(8).wrapping_add(held);
            if left <= REFILL_BITS.into() {
                return left;
            }
            let Some(out) = self.out[self.written..].get_mut(..reach) else { return left };
            if has_stalled {
                cold_path();
                let entry = table.__resolve(self.window);
                if entry.code_len() > MAX_CODE_LEN {
                    return left;
                }
                out[0].set(symbol_of(entry));
                self.written += 1;
                self.window = O::advance(self.window, entry.code_len());
                held -= u64::from(entry.code_len());
                // Long codes come in runs, as in UTF-8.
                has_stalled = self.multi.get(O::index(self.window, N)).0 == 0;
                continue;
            }
            let mut round = InRound {
                lane: Lane::<S, P, O, N> { window: self.window, ..Lane::new(self.multi, out) },
                taken: 0,
                last_len: 0,
            };
            R::run(&mut round);
            self.window = round.lane.window;
            has_stalled = round.last_len == 0;
            self.written += round.lane.written;
            held = held.wrapping_sub(round.taken);
        }
    }

    /// Decodes the `left` bits at the end of a padded string, and returns all its symbols.
    #[inline(always)]
    fn end_string<T: DecodeSymbol<Symbol = S>>(
        mut self,
        table: &T,
        src: &[u8],
        mut left: u64,
    ) -> Outcome {
        if left <= REFILL_BITS.into() {
            // With ones after the end, one comparison finds the padding.
            self.window |= O::delay(u64::MAX, left as u32);
            loop {
                if O::front(!self.window, 7) == 0 && left < 8 {
                    return (self.written, None);
                }
                let (mut len, mut count, mut symbols) = self.multi.get(O::index(self.window, N));
                if u64::from(len).wrapping_sub(1) >= left {
                    cold_path();
                    let entry = table.__resolve(self.window);
                    len = entry.code_len();
                    count = 1;
                    symbols = P::truncate(entry.symbol().into());
                    if u64::from(len).wrapping_sub(1) >= left {
                        break;
                    }
                }
                match &mut self.out[self.written..] {
                    room if room.len() >= Self::WIDTH => Multi::<S, P, N>::store(symbols, room),
                    room if room.len() >= count => {
                        (0..Self::WIDTH - 1).zip(room).for_each(|(place, slot)| {
                            slot.set(Multi::<S, P, N>::symbol(symbols, place))
                        });
                    }
                    _ => break,
                }
                self.window = O::advance(self.window, len);
                self.written += count;
                left -= u64::from(len);
            }
        }
        cold_path();
        carefully(table, src, left, self.out, self.written)
    }
}

/// Finds out what is wrong with a string, or decodes an end that has too little room for a round.
#[inline(never)]
fn carefully<T: DecodeSymbol>(
    table: &T,
    src: &[u8],
    left: u64,
    dst: &mut [Slot<T::Symbol>],
    written: usize,
) -> Outcome {
    finish_padded(table, BitReader::within(src, src.len() as u64 * 8 - left), dst, written)
        .map_or_else(|error| (0, Some(error)), |len| (len, None))
}

/// A lane whose output has room for all that a round stores.
struct InRound<'a, S, P, O, const N: usize> {
    lane: Lane<'a, S, P, O, N>,
    taken: u64,
    /// The bits of the last entry: none if it stalled at a long code.
    last_len: u32,
}

impl<S: Symbol, P: Pack, O: Order, const N: usize> Lanes for InRound<'_, S, P, O, N> {
    /// The loop has done it.
    #[inline(always)]
    fn refill(&mut self, _: usize) {}

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lookup(&mut self, _: usize) {
        let lane = &mut self.lane;
        let (len, count, symbols) = lane.multi.get(O::index(lane.window, N));
        lane.window = O::advance(lane.window, len);
        Multi::<S, P, N>::store(symbols, &mut lane.out[lane.written..]);
        lane.written += count;
        self.taken += u64::from(len);
        self.last_len = len;
    }
}
