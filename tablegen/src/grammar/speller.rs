//! The cheapest spelling of a string or a phrase, and what would change it.
//!
//! Knowing the cheapest way to each position from both ends, one sweep sees what any repeat would save at any place, or
//! what the loss of any phrase would cost.
//!
//! A macro runs this unoptimised, so the inner loops index slices and call nothing.

use super::repeats::{FIRST_REPEAT, Id, NONE, Repeat, Repeats};
use hufftab_core::strings::LEVELS;
use std::ops::Range;

/// A number of bits, in parts of [`BIT`].
pub(super) type Price = i32;
pub(super) const BIT: Price = 16;

/// The price of a repeat that is no phrase, and of a position that has not been reached.
pub(super) const NEVER: Price = Price::MAX / 2;

/// The levels that a phrase may take, beside that of the string that uses it.
const MAX_HEIGHT: u8 = LEVELS as u8 - 1;

pub(super) struct Speller<'a> {
    list: &'a [Repeat],
    longest: &'a [Id],
    /// By repeat, what a use costs.
    pub(super) prices: Vec<Price>,
    /// By repeat, the longest phrase or byte that it starts with, which may be itself.
    usable: Vec<Id>,
    /// By phrase, the levels that the decoder needs for it.
    heights: Vec<u8>,
    /// What was spelled last, and the repeat that it is, if any.
    range: Range<usize>,
    own: Id,
    /// By position in that: the cheapest way there, the cheapest from there, and the first step of that.
    before: Vec<Price>,
    after: Vec<Price>,
    steps: Vec<Id>,
}

impl<'a> Speller<'a> {
    /// Every byte has this price, and there is no phrase yet.
    pub(super) fn new(repeats: &'a Repeats, byte_price: Price) -> Self {
        let Repeats { list, longest, .. } = repeats;
        let positions = longest.len() + 1;
        Self {
            list,
            longest,
            prices: list
                .iter()
                .map(|repeat| if repeat.len == 1 { byte_price } else { NEVER })
                .collect(),
            usable: vec![NONE; list.len()],
            heights: vec![0; list.len()],
            range: 0..0,
            own: NONE,
            before: vec![0; positions],
            after: vec![0; positions],
            steps: vec![NONE; positions],
        }
    }

    /// Takes note of which repeats now have a price, and so may be spelled with.
    pub(super) fn adopt_prices(&mut self) {
        for (id, repeat) in self.list.iter().enumerate() {
            self.usable[id] = if self.prices[id] == NEVER {
                self.usable[repeat.prefix as usize]
            } else {
                id as Id
            };
        }
    }

    /// The phrases from short to long. They must be spelled in that order.
    pub(super) fn phrases(&self) -> Vec<Id> {
        (FIRST_REPEAT..self.list.len() as Id)
            .filter(|&id| self.prices[id as usize] != NEVER)
            .collect()
    }

    /// Spells a repeat in others, and returns the price.
    pub(super) fn spell_repeat(&mut self, id: Id) -> Price {
        let price = self.spell(self.list[id as usize].range(), id);
        let heights = self.spelling().map(|(_, step)| self.heights[step as usize]);
        self.heights[id as usize] = 1 + heights.max().unwrap_or(0);
        price
    }

    /// Spells the string at `range` of the text.
    pub(super) fn spell_string(&mut self, range: Range<usize>) {
        self.spell(range, NONE);
    }

    fn spell(&mut self, range: Range<usize>, own: Id) -> Price {
        self.range = range.clone();
        self.own = own;
        let list = self.list;
        let longest = &self.longest[range];
        let prices = &self.prices[..];
        let usable = &self.usable[..];
        let heights = &self.heights[..];
        let after = &mut self.after[..];
        let steps = &mut self.steps[..];

        let len = longest.len();
        after[len] = 0;
        let mut at = len;
        while at > 0 {
            at -= 1;
            let mut best = NEVER;
            let mut id = longest[at];
            while id != NONE {
                id = usable[id as usize];
                let repeat = &list[id as usize];
                let end = at + repeat.len as usize;
                let is_low_enough = own == NONE || heights[id as usize] < MAX_HEIGHT;
                if end <= len
                    && id != own
                    && is_low_enough
                    && prices[id as usize] + after[end] < best
                {
                    best = prices[id as usize] + after[end];
                    steps[at] = id;
                }
                id = repeat.prefix;
            }
            after[at] = best;
        }
        after[0]
    }

    /// Each step of the last spelling, and its position.
    pub(super) fn spelling(&self) -> impl Iterator<Item = (usize, Id)> {
        let next = |&at: &usize| {
            Some(at + self.list[self.steps[at] as usize].len as usize)
                .filter(|&next| next < self.range.len())
        };
        std::iter::successors(Some(0), next).map(|at| (at, self.steps[at]))
    }

    /// Calls `found` with each repeat that is no phrase but could be used in the last spelling, its position, and the
    /// price below which it would be, if that is above `least_worth`.
    pub(super) fn for_each_chance(
        &mut self,
        least_worth: Price,
        mut found: impl FnMut(Id, usize, Price),
    ) {
        self.find_ways_there();
        let list = self.list;
        let longest = &self.longest[self.range.clone()];
        let prices = &self.prices[..];
        let before = &self.before[..];
        let after = &self.after[..];

        let len = longest.len();
        let mut at = 0;
        while at < len {
            let mut id = longest[at];
            while id != NONE {
                let repeat = &list[id as usize];
                let end = at + repeat.len as usize;
                if end <= len && prices[id as usize] == NEVER {
                    let worth = after[0] - before[at] - after[end];
                    if worth > least_worth {
                        found(id, at, worth);
                    }
                }
                id = repeat.prefix;
            }
            at += 1;
        }
    }

    /// Calls `found` with each step of the last spelling, and what the cheapest spelling without that step costs more.
    pub(super) fn for_each_step(&mut self, mut found: impl FnMut(Id, Price)) {
        let spelling: Vec<_> = self.spelling().collect();
        let mut detours = vec![NEVER; spelling.len()];
        let mut first_ahead = 0;
        self.for_each_way(|at, end, id, price| {
            // Any spelling has one symbol over each step's first byte, so that is where the others are looked for.
            while first_ahead < spelling.len() && spelling[first_ahead].0 < at {
                first_ahead += 1;
            }
            let mut step = first_ahead;
            while step < spelling.len() && spelling[step].0 < end {
                if spelling[step] != (at, id) && price < detours[step] {
                    detours[step] = price;
                }
                step += 1;
            }
        });
        for ((_, id), detour) in spelling.into_iter().zip(detours) {
            found(id, detour - self.after[0]);
        }
    }

    fn find_ways_there(&mut self) {
        self.for_each_way(|_, _, _, _| {});
    }

    /// Fills `before`. On the way it calls `found` with each symbol that fits anywhere: its start, its end, its number,
    /// and the price of the cheapest spelling that has it there.
    fn for_each_way(&mut self, mut found: impl FnMut(usize, usize, Id, Price)) {
        let list = self.list;
        let longest = &self.longest[self.range.clone()];
        let prices = &self.prices[..];
        let usable = &self.usable[..];
        let before = &mut self.before[..];
        let after = &self.after[..];

        let len = longest.len();
        before[..=len].fill(NEVER);
        before[0] = 0;
        let mut at = 0;
        while at < len {
            let mut id = longest[at];
            while id != NONE {
                id = usable[id as usize];
                let repeat = &list[id as usize];
                let end = at + repeat.len as usize;
                if end <= len && id != self.own {
                    let reached = before[at] + prices[id as usize];
                    if reached < before[end] {
                        before[end] = reached;
                    }
                    found(at, end, id, reached + after[end]);
                }
                id = repeat.prefix;
            }
            at += 1;
        }
    }
}
