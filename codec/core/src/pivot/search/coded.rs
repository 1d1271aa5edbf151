//! The search for `pivot_fse`: the fastest tree and coded forks within a loss against the entropy.
//!
//! A coded fork pays only if it is lopsided, which a tree that was planned for plain forks avoids. So the
//! commonest groups are peeled off one by one, and after each the rest is planned as for `pivot`, at every
//! price. In each such tree, every choice among the most promising forks is weighed. Stored data depends on
//! every constant and tie here too.

use super::{Best, Cuts, Effort, MERGE_TIME, PRICES, Sorted, UNPACK_TIME, Widths, with_loss};
use crate::BuildError;
use crate::pivot::{MAX_CODED_FORKS, MAX_GROUPS, Odds, Tree};
use core::iter::Peekable;

/// The loss of size allowed by default, in hundredths of a percent.
pub const CODED_SIZE_LOSS: u32 = 200;

const MAX_PEELS: usize = MAX_CODED_FORKS + 1;

/// The forks of a tree among which every choice is weighed.
const PROMISING: usize = 6;

/// What coding adds to a fork's time: for each symbol, and once in a block.
const CODED_TIME: u64 = 36;
const CODED_SETUP: u64 = 30_000;

/// FSE's own loss is about a bit for this many of a fork's.
const BITS_PER_LOST_BIT: u64 = 700;

/// Fraction bits of a logarithm.
const FRACTION: u32 = 20;

/// Finds a tree and its odds. On data with these counts, long messages come out at most `size_loss`
/// hundredths of a percent above the entropy, if any choice does; otherwise it is the smallest found.
#[inline]
pub fn search_coded(
    counts: &[u64],
    size_loss: u32,
    effort: Effort,
) -> Result<(Tree, Odds), BuildError> {
    let sorted = Sorted::new(counts)?;
    let budget =
        with_loss(entropy((0..sorted.used).map(|place| sorted.mass(place, place + 1))), size_loss);
    let mut best = Best { budget, cuts: None };
    best.offer(
        sorted.weigh(
            1,
            core::array::from_fn(|group| if group == 0 { 0 } else { sorted.used as u16 }),
        ),
    );
    if effort == Effort::Thorough {
        best.offer(sorted.bisect(budget, effort)?);
    }
    let mut peeled = Some(Cuts {
        groups: 0,
        starts: [0; MAX_GROUPS + 1],
        depths: [0; MAX_GROUPS],
        odds: Odds::NONE,
        bits: 0,
        time: 0,
    });
    while let Some(top) = peeled {
        let rest = sorted.after(top.starts[top.groups].into());
        for price in PRICES.into_iter().step_by(if effort == Effort::Thorough { 1 } else { 3 }) {
            rest.beam::<2>(price, Some(Widths::FINE), &mut |cuts| {
                if let Some(cuts) = top.over(&cuts) {
                    sorted.offer_codings(cuts, &mut best);
                }
            });
        }
        peeled = rest.peel(top);
    }
    let cuts = best.cuts.ok_or(BuildError::BadTree)?;
    Ok((sorted.tree(&cuts)?, cuts.odds))
}

/// A fork, and what coding it would change.
#[derive(Clone, Copy, Default)]
struct Fork {
    number: usize,
    odds: u16,
    saved_bits: u64,
    added_time: u64,
}

impl Sorted {
    /// The symbols from `place` on.
    #[inline]
    fn after(&self, place: usize) -> Self {
        let mut rest = Self { used: self.used - place, ..*self };
        rest.before.copy_within(place.., 0);
        rest
    }

    /// `top` with one more group, of the first of these symbols, unless those are too small a share.
    #[inline]
    fn peel(&self, mut top: Cuts) -> Option<Cuts> {
        let index_bits = (1..8)
            .take_while(|&bits| 1 << bits < self.used && self.is_even(0, bits, 5))
            .last()
            .unwrap_or(0);
        let size = 1 << index_bits;
        let all = self.mass(0, self.used);
        if top.groups == MAX_PEELS || size >= self.used || 4 * self.mass(0, size) < all {
            return None;
        }
        let (padding, setup) = self.overhead(index_bits);
        let mass = self.mass(0, size);
        top.bits += all + mass * u64::from(index_bits) + padding;
        top.time += all * MERGE_TIME + mass * UNPACK_TIME[index_bits as usize] + setup;
        top.depths[top.groups] = top.groups as u8 + 1;
        top.starts[top.groups + 1] = top.starts[top.groups] + size as u16;
        Some(Cuts { groups: top.groups + 1, ..top })
    }

    #[inline]
    fn offer_codings(&self, plain: Cuts, best: &mut Best) {
        let is_beaten =
            best.cuts.is_some_and(|cuts| cuts.bits <= best.budget && cuts.time <= plain.time);
        if is_beaten || best.offer(plain) {
            return;
        }
        let mut forks = [Fork::default(); MAX_GROUPS];
        let mut count = 0;
        let leaves =
            plain.leaves().map(|(depth, places)| (depth, self.mass(places.start, places.end)));
        self.weigh_forks(&mut leaves.peekable(), 0, &mut forks, &mut count);
        forks.sort_unstable_by_key(|fork| (!fork.saved_bits, fork.number));
        let promising = forks.iter().take_while(|fork| fork.saved_bits != 0).count().min(PROMISING);
        for choice in
            (1..1u32 << promising).filter(|choice| choice.count_ones() as usize <= MAX_CODED_FORKS)
        {
            let mut cuts = plain;
            let mut first_odds = None;
            for fork in
                (0..promising).filter(|place| choice >> place & 1 == 1).map(|place| forks[place])
            {
                // Forks with the same odds share a table, and a small error in them costs next to nothing.
                let shared = *first_odds.get_or_insert(fork.odds);
                let is_close = 16 * u32::from(shared.abs_diff(fork.odds))
                    <= shared.min(Odds::CERTAIN - shared).into();
                cuts.odds.0[fork.number] = if is_close { shared } else { fork.odds };
                cuts.bits -= fork.saved_bits;
                cuts.time += fork.added_time;
            }
            best.offer(cuts);
        }
    }

    /// Lists the forks of the subtree at `depth`, and returns its mass.
    fn weigh_forks(
        &self,
        leaves: &mut Peekable<impl Iterator<Item = (u8, u64)>>,
        depth: u8,
        forks: &mut [Fork; MAX_GROUPS],
        count: &mut usize,
    ) -> u64 {
        if let Some((_, mass)) = leaves.next_if(|leaf| leaf.0 == depth) {
            return mass;
        }
        let number = *count;
        *count += 1;
        let [left, right] = [(); 2].map(|()| self.weigh_forks(leaves, depth + 1, forks, count));
        let mass = left + right;
        forks[number] = Fork {
            number,
            odds: ((u64::from(Odds::CERTAIN) * right + mass / 2) / mass)
                .clamp(1, u64::from(Odds::CERTAIN) - 1) as u16,
            saved_bits: mass.saturating_sub(
                entropy([left, right].into_iter()) + mass / BITS_PER_LOST_BIT + self.blocks,
            ),
            added_time: mass * CODED_TIME + self.blocks * CODED_SETUP,
        };
        mass
    }
}

impl Cuts {
    /// These peeled groups, and below them the rest, if a tree has room for all.
    #[inline]
    fn over(&self, rest: &Self) -> Option<Self> {
        let mut both = Self {
            groups: self.groups + rest.groups,
            bits: self.bits + rest.bits,
            time: self.time + rest.time,
            ..*self
        };
        for group in 0..rest.groups {
            *both.depths.get_mut(self.groups + group)? = self.groups as u8 + rest.depths[group];
            both.starts[self.groups + group + 1] =
                self.starts[self.groups] + rest.starts[group + 1];
        }
        Some(both)
    }
}

/// In whole bits, of masses that are not zero and add up to less than 2^33.
pub fn entropy(masses: impl Iterator<Item = u64> + Clone) -> u64 {
    let log_of_all = log2(masses.clone().sum());
    masses.map(|mass| mass * (log_of_all - log2(mass))).sum::<u64>() >> FRACTION
}

/// A square doubles a logarithm, and so brings up its next bit.
#[inline]
fn log2(number: u64) -> u64 {
    let mut log = u64::from(number.ilog2());
    let mut mantissa = number << number.leading_zeros() >> 32;
    for _ in 0..FRACTION {
        let square = mantissa * mantissa;
        log = log << 1 | square >> 63;
        mantissa = square >> (31 + (square >> 63));
    }
    log
}
