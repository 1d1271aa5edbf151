//! Lanes that decode values, with tables that may take turns.
//!
//! All lanes have always made the same number of values, so each round uses the same two tables in all of them.

use super::batch::{LANES, Lane};
use super::direct::Direct;
use super::symbols::window;
use super::{Mark, Track};
use crate::bits::order::Window;
use crate::bits::{Order, REFILL_BITS};
use crate::machine::output::{Slot, Slots};
use crate::prefix::value::{Integer, value_in};
use core::marker::PhantomData;
use hufftab_core::compat::cold_path;
use hufftab_core::levels::{Entry, Sign};

/// The values of a round.
const PAIR: usize = 2;

/// Tables that take turns, as these lanes see them. All have one sign.
pub(crate) trait Turns: Copy {
    type Order: Order;

    fn period(self) -> usize;
    fn sign(self) -> Sign;

    /// The bits of any one value of each table, all together.
    fn some_len(self) -> u32;

    /// The entry of the codeword that starts `window`, however long it is.
    fn resolve(self, turn: usize, window: u64) -> Entry;
}

#[derive(Clone, Copy)]
pub(crate) struct Values<'a, T, V, const MOST: usize> {
    pub(crate) tables: T,
    /// The same tables, in the form that the rounds read.
    pub(crate) direct: &'a [Direct; MOST],
    pub(crate) src: &'a [u8],
    pub(crate) item: PhantomData<V>,
}

impl<T: Turns, V: Integer, const MOST: usize> Values<'_, T, V, MOST> {
    /// Runs rounds. Unless a limit stops them, returns the first lane whose pair needs more care. Those before it have
    /// taken theirs.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rounds(self, sign: Sign, lanes: &mut [Lane; LANES], work: &mut [Slot<V>]) -> Option<usize> {
        let last_word = self.src.len().checked_sub(size_of::<u64>())?;
        let ends = lanes.map(|lane| lane.limit.position.min(8 * last_word));
        let firsts = lanes.map(|lane| lane.at.written);
        let room = lanes
            .iter()
            .map(|lane| lane.limit.written.min(work.len()).saturating_sub(lane.at.written))
            .min()?
            / PAIR
            * PAIR;
        let mut positions = lanes.map(|lane| lane.at.position);
        let after = |turn: usize| if turn + 1 < self.tables.period() { turn + 1 } else { 0 };
        let mut turn = lanes[0].at.written % self.tables.period();
        let mut made = 0;
        let stalled = 'rounds: loop {
            if made == room || (0..LANES).any(|lane| positions[lane] >= ends[lane]) {
                break None;
            }
            let next_turn = after(turn);
            let tables = [&self.direct[turn % MOST], &self.direct[next_turn % MOST]];
            for lane in 0..LANES {
                // SAFETY: the position is below that of the last word.
                let window = unsafe {
                    window::<T::Order>(self.src, positions[lane], false).unwrap_unchecked()
                };
                let (first, first_len) = tables[0].value_in::<T::Order>(window, sign);
                let window = T::Order::advance(window, first_len);
                let (second, second_len) = tables[1].value_in::<T::Order>(window, sign);
                if first_len + second_len > REFILL_BITS {
                    break 'rounds Some(lane);
                }
                // SAFETY: each lane has `room` slots, which is a number of pairs.
                let slots = unsafe {
                    work.get_unchecked_mut(firsts[lane] + made..).get_unchecked_mut(..PAIR)
                };
                slots.set_from(&[first, second].map(V::from_bits));
                positions[lane] += (first_len + second_len) as usize;
            }
            made += PAIR;
            turn = after(next_turn);
        };
        for (number, lane) in lanes.iter_mut().enumerate() {
            let made = if Some(number) < stalled { made + PAIR } else { made };
            lane.at = Mark { position: positions[number], written: lane.at.written + made };
        }
        stalled
    }
}

impl<T: Turns, V: Integer, const MOST: usize> Track for Values<'_, T, V, MOST> {
    type Item = V;
    const OVERRUN: usize = (PAIR + 1) * u64::BITS as usize;

    #[inline(always)]
    fn bits(self) -> usize {
        8 * self.src.len()
    }

    #[inline(always)]
    fn period(self) -> usize {
        self.tables.period()
    }

    #[inline(always)]
    fn pitch(self) -> usize {
        self.tables.some_len() as usize
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(self, at: Mark) -> Option<(V, usize)> {
        let window = window::<T::Order>(self.src, at.position, false)?;
        let entry = self.tables.resolve(at.written % self.period(), window);
        let (value, len) = value_in::<T::Order>(window, entry, self.tables.sign());
        (len <= REFILL_BITS).then(|| (V::from_bits(value), len as usize))
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(self, lanes: &mut [Lane; LANES], work: &mut [Slot<V>]) {
        loop {
            // Each sign gets a loop of its own.
            let stalled = match self.tables.sign() {
                Sign::Jpeg => self.rounds(Sign::Jpeg, lanes, work),
                Sign::After => self.rounds(Sign::After, lanes, work),
                Sign::None => self.rounds(Sign::None, lanes, work),
            };
            let Some(stalled) = stalled else { return };
            cold_path();
            for lane in &mut lanes[stalled..] {
                for _ in 0..PAIR {
                    lane.step(self, work);
                }
            }
        }
    }
}
