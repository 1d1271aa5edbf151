//! The cheapest cuts at one price of time.
//!
//! This is a dynamic programme over the symbols placed and the code space left. A step adds a group: some of
//! the next symbols, and a power of two of the space. Only a beam of the most promising states is kept at each
//! symbol. With the counts 8, 2, 2, 2, 2 the best path is:
//!
//! ```text
//! placed 0, space 1  --[8], depth 1-->  placed 1, space 1/2  --[2 2 2 2], depth 1-->  placed 5, space 0
//! ```

use super::costs::Cost;
use super::cuts::Cuts;
use super::sorted::Sorted;
use crate::ceil_log2;
use crate::logarithm::{BIT, rough_log2};
use crate::pivot::MAX_GROUPS;
use core::ops::RangeInclusive;

/// No group is planned deeper than this.
const MAX_DEPTH: u32 = 20;

/// The whole code space.
const SPACE: u32 = 1 << MAX_DEPTH;

/// The fraction bits of a group's share of the mass that is left.
const SHARE_BITS: u32 = 24;

/// Which widths of group a quick search tries: from the widest that is within the `narrow` bounds, to the widest
/// within the `wide` ones.
#[derive(Clone, Copy)]
pub(super) struct Widths {
    narrow: Bounds,
    wide: Bounds,
}

/// A group is within these if it is even, or so rare that this does not matter.
#[derive(Clone, Copy)]
struct Bounds {
    /// A group is even if its first count is at most this many quarters of its last.
    quarters: u64,
    /// A group is rare if it has at most one symbol in this many.
    rarity: u64,
}

impl Widths {
    const WIDE: Bounds = Bounds { quarters: 24, rarity: 32 };
    pub(super) const COARSE: Self =
        Self { narrow: Bounds { quarters: 10, rarity: 64 }, wide: Self::WIDE };
    pub(super) const FINE: Self =
        Self { narrow: Bounds { quarters: 6, rarity: 256 }, wide: Self::WIDE };

    /// The index bits to try for a group that starts at `from`.
    #[inline]
    fn index_bits(self, sorted: &Sorted, from: usize) -> RangeInclusive<u32> {
        let widest = |mut bits: u32, Bounds { quarters, rarity }, may_have_gaps: bool| {
            let is_within = |bits: u32| {
                let group = sorted.group(from, bits);
                let is_full = group.len() == 1 << bits;
                ((is_full || may_have_gaps) && sorted.is_even(group.clone(), quarters))
                    || sorted.mass(group) * rarity <= sorted.mass_from(0)
            };
            while sorted.group(from, bits).end < sorted.used && is_within(bits + 1) {
                bits += 1;
            }
            bits
        };
        let least = widest(0, self.narrow, false);
        least..=widest(least, self.wide, true)
    }
}

/// A way to have placed some symbols.
#[derive(Clone, Copy)]
struct State {
    /// The cost so far, plus a bound on what the lack of space will add to the rest.
    outlook: u64,
    cost: u64,
    space: u32,
    /// The symbols placed before the last group.
    from: u8,
    /// Which of the states there this one extends.
    from_slot: u8,
    groups: u8,
}

impl State {
    const UNREACHED: Self =
        Self { outlook: u64::MAX, cost: 0, space: 0, from: 0, from_slot: 0, groups: 0 };

    #[inline]
    fn is_reached(&self) -> bool {
        self.outlook != u64::MAX
    }
}

/// A group that may come next.
struct Step {
    from: u8,
    mass: u64,
    /// The mass of the symbols after it.
    rest: u64,
    /// Its share of those two, with [`SHARE_BITS`] fraction bits.
    share: u64,
    /// What it costs at the root.
    cost: u64,
    /// What one symbol costs for each level below that.
    level_cost: u64,
}

/// Runs the programme, and reports each grouping that is left in the beam.
///
/// If this were inlined, the wide beam's 145 KiB of states would be on the stack of the narrow one too.
#[inline(never)]
pub(super) fn run<const WIDTH: usize>(
    sorted: &Sorted,
    price: u64,
    widths: Option<Widths>,
    found: &mut dyn FnMut(Cuts),
) {
    let mut states = [[State::UNREACHED; WIDTH]; 257];
    states[0][0] = State { outlook: 0, space: SPACE, ..State::UNREACHED };
    for from in 0..sorted.used {
        let beam = states[from];
        if !beam[0].is_reached() {
            continue;
        }
        let all_bits = 0..=ceil_log2(sorted.used - from);
        for index_bits in widths.map_or(all_bits, |widths| widths.index_bits(sorted, from)) {
            let to = sorted.group(from, index_bits).end;
            let step = Step::new(sorted, from, index_bits, price);
            for (slot, state) in (0..).zip(&beam).take_while(|(_, state)| state.is_reached()) {
                step.extend(state, slot, &mut states[to]);
            }
        }
    }

    for mut state in states[sorted.used].into_iter().filter(State::is_reached) {
        let groups = usize::from(state.groups);
        let mut starts = [sorted.used as u16; MAX_GROUPS + 1];
        for start in starts[..groups].iter_mut().rev() {
            *start = state.from.into();
            state = states[usize::from(state.from)][usize::from(state.from_slot)];
        }
        found(Cuts::new(sorted, groups, starts));
    }
}

impl Step {
    #[inline(always)]
    fn new(sorted: &Sorted, from: usize, index_bits: u32, price: u64) -> Self {
        let places = sorted.group(from, index_bits);
        let rest = sorted.mass_from(places.end);
        let mass = sorted.mass(places);
        Self {
            from: from as u8,
            mass,
            rest,
            share: (mass << SHARE_BITS) / (mass + rest),
            cost: sorted.group_cost(mass, index_bits).at(price),
            level_cost: Cost::of_fork(1).at(price),
        }
    }

    /// Offers `beam` the states that follow from taking this step after `state`.
    #[inline(always)]
    fn extend<const WIDTH: usize>(&self, state: &State, slot: u8, beam: &mut [State; WIDTH]) {
        let is_last = self.rest == 0;
        if !is_last && usize::from(state.groups) + 2 > MAX_GROUPS {
            return;
        }
        // The group deserves its share of the space, so the powers of two around that are tried.
        let deserved = ((u64::from(state.space) * self.share) >> SHARE_BITS) as u32 | 1;
        let tries = if is_last { 1 } else { 2 };
        for taken_log in deserved.ilog2()..deserved.ilog2() + tries {
            let space = state.space.saturating_sub(1 << taken_log);
            if space == 0 && !is_last {
                continue;
            }
            let depth = u64::from(MAX_DEPTH.saturating_sub(taken_log));
            let cost = state.cost + self.cost + self.mass * depth * self.level_cost;
            let outlook = cost + self.rest * least_depth(space) / BIT * self.level_cost;
            let next = State {
                outlook,
                cost,
                space,
                from: self.from,
                from_slot: slot,
                groups: state.groups + 1,
            };
            admit(beam, next, !is_last);
        }
    }
}

/// Inserts `state` into a beam sorted by outlook. If `one_per_space`, it competes with the state
/// that has the same space left, whose future is the same.
fn admit<const WIDTH: usize>(beam: &mut [State; WIDTH], state: State, one_per_space: bool) {
    if beam[WIDTH - 1].outlook <= state.outlook {
        return;
    }
    let mut slot = 0;
    while slot < WIDTH - 1 && !(one_per_space && beam[slot].space == state.space) {
        slot += 1;
    }
    if beam[slot].outlook <= state.outlook {
        return;
    }
    while slot > 0 && beam[slot - 1].outlook > state.outlook {
        beam[slot] = beam[slot - 1];
        slot -= 1;
    }
    beam[slot] = state;
}

/// The least mean depth of what must fit in `space`, in units of [`BIT`].
#[inline]
fn least_depth(space: u32) -> u64 {
    if space == 0 { 0 } else { u64::from(MAX_DEPTH) * BIT - rough_log2(space) }
}
