//! The search for the fastest tree that stays within a loss of size.
//!
//! Symbols are sorted by count and cut into groups. For a given price of time in bits, a dynamic
//! programme over (symbols placed, code space left) finds the cheapest cuts, keeping only a beam
//! of the most promising states at each symbol. Bisection then finds the highest price whose tree
//! is small enough. Stored data depends on every constant and tie here; all arithmetic is integer.

mod coded;

pub use coded::{CODED_SIZE_LOSS, entropy, search_coded};

use super::{BLOCK, MAX_GROUPS, Odds, Tree};
use crate::canonical::STREAM_MAX_LEN;
use crate::optimal::{self, AllOnes};
use crate::{BuildError, ceil_log2, rescale, total};
use core::ops::Range;

/// The loss of size allowed by default, in hundredths of a percent.
pub const DEFAULT_SIZE_LOSS: u32 = 100;

/// That of [`search_quickly`].
const QUICK_SIZE_LOSS: u32 = 200;

/// How long to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For tables built at run time.
    Quick,
    /// For compiled tables.
    Thorough,
}

/// One bit, in the fixed point of all costs.
const BIT: u64 = 1 << 12;

/// The time to pass one symbol through a merge, and to unpack one by its index bits.
const MERGE_TIME: u64 = 16;
const UNPACK_TIME: [u64; 9] = [0, 5, 5, 6, 5, 7, 10, 18, 4];

/// The time of starting and finishing a group and its merge, once in a block.
const GROUP_TIME: u64 = 16_000;

/// The whole code space. No group is planned deeper than its log.
const SPACE: u32 = 1 << 20;

/// Prices of one unit of time, rising by half an octave.
const PRICES: [u64; 16] = [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 1024];

/// Finds a tree for the bytes with a count. On data with these counts, whole blocks come out at
/// most `size_loss` hundredths of a percent larger than with Huff0's code, if any tree
/// found does; otherwise the tree is the smallest found.
#[inline]
pub fn search(counts: &[u64], size_loss: u32, effort: Effort) -> Result<Tree, BuildError> {
    let sorted = Sorted::new(counts)?;
    let budget = with_loss(sorted.huffman_bits()?, size_loss);
    sorted.tree(&sorted.bisect(budget, effort)?)
}

/// [`search`] with a loss of 2%, in a fraction of the time.
#[inline]
pub fn search_quickly(counts: &[u64]) -> Result<Tree, BuildError> {
    let sorted = Sorted::new(counts)?;
    let mut best = Best { budget: with_loss(sorted.huffman_bits()?, QUICK_SIZE_LOSS), cuts: None };
    // The first try nearly always fits.
    for (price, widths) in [(32, Widths::COARSE), (8, Widths::COARSE), (2, Widths::FINE)] {
        let mut fits = false;
        sorted.beam::<1>(price, Some(widths), &mut |cuts| fits |= best.offer(cuts));
        if let (true, Some(cuts)) = (fits, &best.cuts) {
            return sorted.tree(cuts);
        }
    }
    best.offer(sorted.bisect(best.budget, Effort::Quick)?);
    sorted.tree(&best.cuts.ok_or(BuildError::BadTree)?)
}

/// Which widths of group a quick search tries: from the widest that is within the first bounds, to the widest
/// within the second.
#[derive(Clone, Copy)]
struct Widths([Bounds; 2]);

/// A group is within these if it is even, or so rare that this does not matter.
#[derive(Clone, Copy)]
struct Bounds {
    /// Its first count is at most so many quarters of its last.
    quarters: u64,
    /// It has at most one symbol in so many.
    rarity: u64,
}

impl Widths {
    const COARSE: Self =
        Self([Bounds { quarters: 10, rarity: 64 }, Bounds { quarters: 24, rarity: 32 }]);
    const FINE: Self =
        Self([Bounds { quarters: 6, rarity: 256 }, Bounds { quarters: 24, rarity: 32 }]);
}

#[inline]
fn with_loss(bits: u64, size_loss: u32) -> u64 {
    bits * (10_000 + u64::from(size_loss.min(10_000))) / 10_000
}

/// The fastest grouping so far that is within the budget, or else the smallest.
struct Best {
    budget: u64,
    cuts: Option<Cuts>,
}

impl Best {
    /// Returns whether `cuts` is within the budget.
    #[inline]
    fn offer(&mut self, cuts: Cuts) -> bool {
        let rank = |cuts: &Cuts| (cuts.bits.max(self.budget), cuts.time, cuts.bits);
        if self.cuts.as_ref().is_none_or(|best| rank(&cuts) < rank(best)) {
            self.cuts = Some(cuts);
        }
        cuts.bits <= self.budget
    }
}

/// The used symbols, commonest first.
struct Sorted {
    used: usize,
    symbols: [u8; 256],
    /// The rescaled counts of all symbols before each place.
    before: [u64; 257],
    /// How many blocks those counts would fill.
    blocks: u64,
}

/// A way to have placed some symbols.
#[derive(Clone, Copy)]
struct State {
    /// The cost so far, plus a bound on what the lack of space will add to the rest.
    outlook: u64,
    cost: u64,
    space: u32,
    /// The symbols placed before the last group, and which of the states there this one extends.
    from: (u8, u8),
    groups: u8,
}

/// A finished grouping.
#[derive(Clone, Copy)]
struct Cuts {
    groups: usize,
    /// Each group's first place, then the number of symbols.
    starts: [u16; MAX_GROUPS + 1],
    depths: [u8; MAX_GROUPS],
    odds: Odds,
    /// In whole bits, for all the rescaled counts.
    bits: u64,
    time: u64,
}

impl Sorted {
    fn new(counts: &[u64]) -> Result<Self, BuildError> {
        if counts.len() > 256 {
            return Err(BuildError::AlphabetTooLarge { limit: 256 });
        }
        let mut sorted = Self { used: 0, symbols: [0; 256], before: [0; 257], blocks: 0 };
        for (symbol, _) in counts.iter().enumerate().filter(|(_, count)| **count != 0) {
            sorted.symbols[sorted.used] = symbol as u8;
            sorted.used += 1;
        }
        if sorted.used == 0 {
            return Err(BuildError::NoSymbols);
        }
        let count = |symbol: u8| counts[usize::from(symbol)];
        sorted.symbols[..sorted.used].sort_unstable_by_key(|&symbol| (!count(symbol), symbol));
        let rescaled = rescale(total(counts));
        for place in 0..sorted.used {
            sorted.before[place + 1] =
                sorted.before[place] + rescaled(count(sorted.symbols[place])).max(1);
        }
        sorted.blocks = sorted.mass(0, sorted.used) / BLOCK as u64;
        Ok(sorted)
    }

    /// The best grouping at the prices on the way to the highest that fits.
    #[inline]
    fn bisect(&self, budget: u64, effort: Effort) -> Result<Cuts, BuildError> {
        let mut best = Best { budget, cuts: None };
        let mut low = 0;
        let mut high = PRICES.len();
        while low < high {
            let price = low.midpoint(high - 1);
            let mut fits = false;
            let found = &mut |cuts| fits |= best.offer(cuts);
            match effort {
                Effort::Quick => self.beam::<2>(PRICES[price], None, found),
                Effort::Thorough => self.beam::<24>(PRICES[price], None, found),
            }
            (low, high) = if fits { (price + 1, high) } else { (low, price) };
        }
        best.cuts.ok_or(BuildError::BadTree)
    }

    /// Whether a group's first count is at most so many quarters of its last.
    #[inline]
    fn is_even(&self, from: usize, index_bits: u32, quarters: u64) -> bool {
        let to = self.used.min(from + (1 << index_bits));
        4 * self.mass(from, from + 1) <= quarters * self.mass(to - 1, to)
    }

    /// The least and most index bits to try for a group that starts at `from`.
    #[inline]
    fn likely_bits(&self, from: usize, Widths([narrow, wide]): Widths) -> (u32, u32) {
        let end = |bits: u32| self.used.min(from + (1 << bits));
        let widest = |mut bits: u32, Bounds { quarters, rarity }, may_have_gaps: bool| {
            let is_within = |bits: u32| {
                let is_full = end(bits) - from == 1 << bits;
                ((is_full || may_have_gaps) && self.is_even(from, bits, quarters))
                    || self.mass(from, end(bits)) * rarity <= self.mass(0, self.used)
            };
            while end(bits) < self.used && is_within(bits + 1) {
                bits += 1;
            }
            bits
        };
        let least = widest(0, narrow, false);
        (least, widest(least, wide, true))
    }

    fn mass(&self, from: usize, to: usize) -> u64 {
        self.before[to] - self.before[from]
    }

    /// What a group costs whatever its symbols: a generous mean of the padding of its planes and of its merge's,
    /// and the time to set them up.
    fn overhead(&self, index_bits: u32) -> (u64, u64) {
        (self.blocks * 5 * u64::from(index_bits + 1), self.blocks * GROUP_TIME)
    }

    /// The size of the optimal code of up to 11 bits, which is what Huff0 would use.
    #[inline(never)]
    fn huffman_bits(&self) -> Result<u64, BuildError> {
        let counts: [u64; 256] =
            core::array::from_fn(
                |place| if place < self.used { self.mass(place, place + 1) } else { 0 },
            );
        let mut lengths = [0; 256];
        optimal::lengths(&counts, STREAM_MAX_LEN, AllOnes::Assigned, &mut lengths, &mut [0; 256])?;
        Ok(counts.iter().zip(lengths).map(|(count, len)| count * u64::from(len)).sum())
    }

    /// Runs the dynamic programme at one price and reports each grouping left in the beam.
    /// Inlined, the wide beam's 145 KiB of states would be on the stack of the narrow one too.
    #[inline(never)]
    fn beam<const WIDTH: usize>(
        &self,
        price: u64,
        widths: Option<Widths>,
        found: &mut dyn FnMut(Cuts),
    ) {
        let unreached = State { outlook: u64::MAX, cost: 0, space: 0, from: (0, 0), groups: 0 };
        let mut states = [[unreached; WIDTH]; 257];
        states[0][0] = State { outlook: 0, space: SPACE, ..unreached };
        let fork_cost = BIT + price * MERGE_TIME;

        for from in 0..self.used {
            let beam = states[from];
            if beam[0].outlook == u64::MAX {
                continue;
            }
            let left = self.used - from;
            let (least, most) =
                widths.map_or((0, ceil_log2(left)), |widths| self.likely_bits(from, widths));
            for index_bits in least..=most {
                let to = from + left.min(1 << index_bits);
                let mass = self.mass(from, to);
                let rest = self.mass(to, self.used);
                let (padding, setup) = self.overhead(index_bits);
                let unpack = u64::from(index_bits) * BIT + price * UNPACK_TIME[index_bits as usize];
                let group_cost = mass * unpack + padding * BIT + setup * price;
                let share = (mass << 24) / (mass + rest);
                let mut slot = 0;
                while slot < WIDTH && beam[slot].outlook != u64::MAX {
                    let state = beam[slot];
                    // The group deserves its share of the space: try the powers of two around it.
                    let deserved = ((u64::from(state.space) * share) >> 24) as u32 | 1;
                    let mut taken_log = deserved.ilog2();
                    let last_log = taken_log + u32::from(rest != 0);
                    let more_groups = rest == 0 || usize::from(state.groups) + 2 <= MAX_GROUPS;
                    while taken_log <= last_log && more_groups {
                        let depth = u64::from(SPACE.ilog2().saturating_sub(taken_log));
                        let space = state.space.saturating_sub(1 << taken_log);
                        if space != 0 || rest == 0 {
                            let cost = state.cost + group_cost + mass * depth * fork_cost;
                            let outlook = cost + (rest * depth_bound(space)) / BIT * fork_cost;
                            let from = (from as u8, slot as u8);
                            let groups = state.groups + 1;
                            admit(
                                &mut states[to],
                                State { outlook, cost, space, from, groups },
                                rest != 0,
                            );
                        }
                        taken_log += 1;
                    }
                    slot += 1;
                }
            }
        }

        for mut state in states[self.used].into_iter().filter(|state| state.outlook != u64::MAX) {
            let groups = usize::from(state.groups);
            let mut starts = [self.used as u16; MAX_GROUPS + 1];
            for start in starts[..groups].iter_mut().rev() {
                *start = state.from.0.into();
                state = states[usize::from(state.from.0)][usize::from(state.from.1)];
            }
            found(self.weigh(groups, starts));
        }
    }

    /// Gives the groups their Huffman depths, which use up any space that the programme left over.
    fn weigh(&self, groups: usize, starts: [u16; MAX_GROUPS + 1]) -> Cuts {
        let mut cuts =
            Cuts { groups, starts, depths: [0; MAX_GROUPS], odds: Odds::NONE, bits: 0, time: 0 };
        // Each subtree is its mass and the set of its groups.
        let mut subtrees = [(0u64, 0u32); MAX_GROUPS];
        for (group, (&from, &to)) in starts[..groups].iter().zip(&starts[1..]).enumerate() {
            let mass = self.mass(from.into(), to.into());
            let index_bits = ceil_log2((to - from).into());
            let (padding, setup) = self.overhead(index_bits);
            cuts.bits += mass * u64::from(index_bits) + padding;
            cuts.time += mass * UNPACK_TIME[index_bits as usize] + setup;
            subtrees[group] = (mass, 1 << group);
        }
        for last in (1..groups).rev() {
            subtrees[..=last].sort_unstable_by(|a, b| b.cmp(a));
            let (mass, members) = subtrees[last];
            let joined = &mut subtrees[last - 1];
            *joined = (joined.0 + mass, joined.1 | members);
            for (group, depth) in cuts.depths[..groups].iter_mut().enumerate() {
                *depth += (joined.1 >> group & 1) as u8;
            }
            cuts.bits += joined.0;
            cuts.time += joined.0 * MERGE_TIME;
        }
        cuts
    }

    fn tree(&self, cuts: &Cuts) -> Result<Tree, BuildError> {
        Tree::from_groups(cuts.leaves().map(|(depth, places)| (depth, &self.symbols[places])))
    }
}

impl Cuts {
    /// Each group's depth and places, from left to right, which is from shallow to deep.
    fn leaves(&self) -> impl Iterator<Item = (u8, Range<usize>)> {
        let mut order: [usize; MAX_GROUPS] = core::array::from_fn(|group| group);
        order[..self.groups].sort_unstable_by_key(|&group| (self.depths[group], group));
        let leaf = |group: usize| {
            (self.depths[group], self.starts[group].into()..self.starts[group + 1].into())
        };
        order.into_iter().take(self.groups).map(leaf)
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

/// log2(`SPACE` / `space`) in units of [`BIT`]: the least mean depth of what must fit in `space`.
fn depth_bound(space: u32) -> u64 {
    let Some(whole) = space.checked_ilog2() else { return 0 };
    // log2(1 + x) is close to x + x(1 - x)(0.423 - 0.156x).
    let x = ((u64::from(space) * BIT) >> whole) - BIT;
    let fraction = x + x * (BIT - x) * (1732 * BIT - 640 * x) / (BIT * BIT * BIT);
    u64::from(SPACE.ilog2() - whole) * BIT - fraction
}
