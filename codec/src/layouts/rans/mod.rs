//! The `rans` and `alias` layouts: a Huffman code as rANS with power-of-two probabilities, after
//! Fabian Giesen's article on it.
//!
//! Four states share one stream of 32-bit words. A *step* gives one state a word if it has fallen
//! below 2^32, then takes a few symbols from it. With the codes a: 0 and b: 01, whose first bit is on the right:
//!
//! ```text
//! state  ..1101 0 01   gives b, and leaves  ..1101 0,  which gives a
//! ```

mod alias;
pub(crate) mod dynamic;
#[rustfmt::skip]
pub(crate) mod generated;
mod plain;

pub use alias::{AliasDecoder, AliasEncoder};

use crate::error::check_end;
use crate::machine::cpu;
use crate::machine::in_place::settle;
use crate::machine::output::{Output, Slot, Slots};
use crate::machine::round::{Lanes, Round};
use crate::{DecodeError, EncodeError, Symbol, bits};
use hufftab_core::compat::{Arrays, select};

const STATES: usize = 4;

/// Every state starts and ends here, and takes in a word whenever it is below.
const LOW: u64 = 1 << 32;

/// Takes symbols out of states.
pub trait Pop: Copy {
    type Symbol: Symbol;
    /// The symbols in a step. Their codes add up to at most 32 bits.
    const STEP: usize;
    fn pop(self, state: &mut u64) -> Self::Symbol;
}

/// Puts symbols into states.
pub trait Push<S>: Copy {
    /// The symbols in a step.
    const STEP: usize;
    /// The bits that `symbol` adds to a state, if it has a code.
    fn code_len(self, symbol: S) -> Option<u32>;
    /// Puts in a step's symbols, after telling `make_room` how many bits that will add.
    fn push(
        self,
        symbols: &[S],
        make_room: impl FnOnce(u32) -> Result<u64, EncodeError>,
    ) -> Result<u64, EncodeError>;
}

/// The states that a block uses.
#[inline]
fn states_for(symbols: usize, step: usize) -> usize {
    symbols.div_ceil(step).min(STATES)
}

/// See [`Decode::decode`](crate::Decode::decode). The table is made inside the loop's function, where
/// a compiled one's sizes then are constants.
#[inline]
pub fn decode<'a, R: Round, T: Pop>(
    _: R,
    table: impl FnOnce() -> T,
    src: &[u8],
    output: Output<'a, T::Symbol>,
) -> Result<&'a mut [T::Symbol], DecodeError> {
    let dst = &mut *output.0;
    const { assert!(R::LANES == STATES && R::LOOKUPS == T::STEP && R::PER_REFILL == T::STEP) };
    cpu::dispatch(
        #[inline(always)]
        move |_| {
            let table = table();
            let used = states_for(dst.len(), T::STEP);
            let (first, mut words) =
                src.split_at_checked(8 * used).ok_or(DecodeError::Truncated)?;
            let first = first.arrays().0;
            let mut states: [u64; STATES] = core::array::from_fn(|lane| {
                first.get(lane).map_or(LOW, |&bytes| u64::from_le_bytes(bytes))
            });

            let mut written = 0;
            while let (Some(ahead), Some(out)) =
                (words.first_chunk(), dst[written..].get_mut(..STATES * T::STEP))
            {
                let mut lanes = States { table, states, ahead, read: 0, out, made: [0; STATES] };
                R::run(&mut lanes);
                // Lane by lane, since comparing the arrays would keep all of `lanes` in memory.
                for lane in 0..STATES {
                    assert!(lanes.made[lane] == T::STEP, "a round looks up too seldom");
                }
                states = lanes.states;
                words = &words[lanes.read..];
                written += STATES * T::STEP;
            }

            // A copy, since indexing the first by a variable would keep it out of registers.
            let mut states = { states };
            let mut steps = dst[written..].chunks_mut(T::STEP);
            let mut lane = 0;
            // Once the symbols are out, each state is owed one more refill.
            for _ in 0..steps.len() + STATES {
                let state = &mut states[lane];
                if *state < LOW {
                    let (word, rest) = words.split_first_chunk().ok_or(DecodeError::Truncated)?;
                    *state = *state << 32 | u64::from(u32::from_le_bytes(*word));
                    words = rest;
                }
                for slot in steps.next().unwrap_or_default() {
                    slot.set(table.pop(state));
                }
                lane = (lane + 1) % STATES;
            }
            check_end(words.len() as i64)?;
            states.into_iter().try_for_each(|state| check_end(state.cmp(&LOW) as i64))
        },
    )?;
    // SAFETY: each round set all its slots, and the steps after them the rest.
    Ok(unsafe { output.written() })
}

struct States<'a, T: Pop> {
    table: T,
    states: [u64; STATES],
    /// The words that this round may take.
    ahead: &'a [u8; 4 * STATES],
    read: usize,
    out: &'a mut [Slot<T::Symbol>],
    made: [usize; STATES],
}

impl<T: Pop> Lanes for States<'_, T> {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refill(&mut self, lane: usize) {
        let state = self.states[lane];
        let word =
            u32::from_le_bytes(self.ahead[self.read..].first_chunk().copied().unwrap_or_default());
        self.states[lane] = select(state < LOW, state << 32 | u64::from(word), state);
        self.read += 4 * usize::from(state < LOW);
        settle(&mut self.states[lane]);
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lookup(&mut self, lane: usize) {
        self.out[lane * T::STEP + self.made[lane]].set(self.table.pop(&mut self.states[lane]));
        self.made[lane] += 1;
        // Or LLVM would pack the states into a vector and unpack it for each look-up, at half the speed.
        settle(&mut self.states[lane]);
    }
}

/// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
#[inline]
#[must_use]
pub fn max_encoded_len(symbols: usize, max_len: u32) -> usize {
    bits::bytes_for(symbols, max_len).saturating_add(8 * STATES)
}

/// See [`Encode::encoded_len`](crate::Encode::encoded_len). A state gives up a word for every 32 bits
/// that it takes in.
#[inline]
pub fn encoded_len<S: Symbol, T: Push<S>>(table: T, src: &[S]) -> Result<usize, EncodeError> {
    let mut bits = [0; STATES];
    for (index, &symbol) in src.iter().enumerate() {
        let len = table.code_len(symbol).ok_or_else(|| EncodeError::unknown(symbol))?;
        bits[index / T::STEP % STATES] += u64::from(len);
    }
    let words: u64 = bits.iter().map(|bits| bits / 32).sum();
    (8 * states_for(src.len(), T::STEP) as u64 + 4 * words)
        .try_into()
        .or(Err(EncodeError::InputTooLarge))
}

/// See [`Encode::encode`](crate::Encode::encode). The words are made last to first, at the end of
/// `dst`, and then moved to its front.
#[inline]
pub fn encode<'a, S: Symbol, T: Push<S>>(
    table: T,
    src: &[S],
    output: Output<'a, u8>,
) -> Result<&'a mut [u8], EncodeError> {
    let dst = &mut *output.0;
    let len = cpu::dispatch(
        #[inline(always)]
        move |_| {
            let mut states = [LOW; STATES];
            let mut start = dst.len();
            let (rounds, last) = src.split_at(src.len() - src.len() % (STATES * T::STEP));
            for (state, symbols) in states.iter_mut().zip(last.chunks(T::STEP)).rev() {
                *state = table.push(symbols, |bits| make_room(*state, bits, dst, &mut start))?;
            }
            let mut states = { states };
            for round in rounds.rchunks_exact(STATES * T::STEP) {
                for lane in (0..STATES).rev() {
                    let symbols = &round[lane * T::STEP..][..T::STEP];
                    states[lane] = table
                        .push(symbols, |bits| make_room(states[lane], bits, dst, &mut start))?;
                }
            }

            let header = 8 * states_for(src.len(), T::STEP);
            if header > start {
                return Err(EncodeError::OutputTooSmall);
            }
            let base = dst.as_mut_ptr();
            let words = dst.len() - start;
            // SAFETY: both ranges are in `dst`, and every slot from `start` on is set.
            unsafe { base.add(start).copy_to(base.add(header), words) };
            for (bytes, state) in dst[..header].arrays_mut::<8>().0.iter_mut().zip(states) {
                bytes.set_from(&state.to_le_bytes());
            }
            Ok(header + words)
        },
    )?;
    // SAFETY: the states are set, and the words follow them.
    Ok(unsafe { output.written_to(len) })
}

/// Moves a word of `state` to before `start` if `bits` more would overflow it.
#[inline(always)]
fn make_room(
    state: u64,
    bits: u32,
    dst: &mut [Slot<u8>],
    start: &mut usize,
) -> Result<u64, EncodeError> {
    // The store is unconditional. Failing for lack of room is right even if no word is due, since
    // the states will need more.
    let word = dst[..*start].last_chunk_mut::<4>().ok_or(EncodeError::OutputTooSmall)?;
    word.set_from(&(state as u32).to_le_bytes());
    let full = state.leading_zeros() < bits;
    *start -= 4 * usize::from(full);
    Ok(select(full, state >> 32, state))
}
