//! The search for `pivot_fse`: the fastest tree and coded forks within a loss against the entropy.
//!
//! A coded fork pays only if it is lopsided, which a tree that was planned for plain forks avoids. So the
//! commonest groups are peeled off one by one, and after each the rest is planned as for `pivot`, at every
//! price. In each such tree, every choice among the most promising forks is weighed.

use super::beam::{self, Widths};
use super::costs::{BITS_PER_LOST_BIT, CODED_SETUP_TIME, CODED_TIME, Cost, PRICES};
use super::cuts::{Best, Cuts};
use super::sorted::Sorted;
use super::{Effort, QUICK_BEAM, QUICK_TRIES, bisect, with_loss};
use crate::BuildError;
use crate::logarithm::{entropy, rough_entropy};
use crate::pivot::{MAX_CODED_FORKS, MAX_GROUPS, Odds, Tree};
use core::cmp::Reverse;
use core::iter::Peekable;

/// The loss of size allowed by default, in hundredths of a percent.
pub const CODED_SIZE_LOSS: u32 = 200;

/// The most groups that are peeled off.
const MAX_PEELS: usize = MAX_CODED_FORKS + 1;

/// A peeled group's first count is at most this many quarters of its last.
const PEEL_QUARTERS: u64 = 5;

/// A peeled group has at least one in this many of the symbols that were left.
const PEEL_RARITY: u64 = 4;

/// A quick search tries one price in this many.
const QUICK_PRICE_STEP: usize = 3;

/// A symbol with more than this many eighths of the mass is sure to need a coded fork.
const LOPSIDED_EIGHTHS: u64 = 5;

/// The forks of a tree among which every choice is weighed.
const PROMISING: usize = 6;

/// Two forks share a table if their odds differ by at most one part in this many. That costs next to no size.
const CLOSE_ODDS: u32 = 16;

/// Finds a tree and its odds. On data with these counts, long messages come out at most `size_loss`
/// hundredths of a percent above the entropy, if any choice does; otherwise it is the smallest found.
#[inline]
pub fn search_coded(
    counts: &[u64],
    size_loss: u32,
    effort: Effort,
) -> Result<(Tree, Odds), BuildError> {
    let sorted = Sorted::new(counts)?;
    let least_bits = entropy((0..sorted.used).map(|place| sorted.mass_at(place)));
    let mut best = Best::within(with_loss(least_bits, size_loss));

    let mut one_group = [sorted.used as u16; MAX_GROUPS + 1];
    one_group[0] = 0;
    best.offer(Cuts::new(&sorted, 1, one_group));
    if effort == Effort::Thorough {
        best.offer(bisect(&sorted, best.budget, effort)?);
    }

    let price_step = if effort == Effort::Thorough { 1 } else { QUICK_PRICE_STEP };
    let mut peeled = Some(Cuts::EMPTY);
    while let Some(top) = peeled {
        let rest = sorted.after(top.starts[top.groups].into());
        for price in PRICES.into_iter().step_by(price_step) {
            beam::run::<QUICK_BEAM>(&rest, price, Some(Widths::FINE), &mut |bottom| {
                if let Some(cuts) = stack(&top, &bottom) {
                    offer_codings(&sorted, cuts, &mut best);
                }
            });
        }
        peeled = peel(&rest, top);
    }
    let cuts = best.found()?;
    Ok((cuts.tree(&sorted)?, cuts.odds))
}

/// Does as [`search_coded`] in a fraction of the time, by stopping at the first choice that fits. No stored data depends
/// on this one, since its trees travel in headers.
#[inline]
pub fn search_coded_quickly(counts: &[u64], size_loss: u32) -> Result<(Tree, Odds), BuildError> {
    let sorted = Sorted::new(counts)?;
    let masses: [u64; 256] =
        core::array::from_fn(|place| if place < sorted.used { sorted.mass_at(place) } else { 0 });
    let mut best = Best::within(with_loss(rough_entropy(&masses), size_loss));
    let [.., (fine_price, fine_widths)] = QUICK_TRIES;

    // Plain forks are much the faster, so all of them come first, unless one symbol has too much for any to fit.
    let may_be_plain =
        sorted.used == 1 || 8 * sorted.mass_at(0) <= LOPSIDED_EIGHTHS * sorted.mass_from(0);
    for (price, widths) in QUICK_TRIES.into_iter().filter(|_| may_be_plain) {
        beam::run::<1>(&sorted, price, Some(widths), &mut |cuts| _ = best.offer(cuts));
        if sorted.used == 1 || best.has_one_as_fast(u64::MAX) {
            return Ok((best.found()?.tree(&sorted)?, Odds::NONE));
        }
    }
    let mut peeled = Some(Cuts::EMPTY);
    while let Some(top) = peeled.filter(|_| !best.has_one_as_fast(u64::MAX)) {
        let rest = sorted.after(top.starts[top.groups].into());
        beam::run::<1>(&rest, fine_price, Some(fine_widths), &mut |bottom| {
            if let Some(cuts) = stack(&top, &bottom) {
                offer_codings(&sorted, cuts, &mut best);
            }
        });
        peeled = peel(&rest, top);
    }
    let cuts = best.found()?;
    Ok((cuts.tree(&sorted)?, cuts.odds))
}

/// `top` with one more group, of the first symbols of `rest`, unless those are too small a share.
#[inline]
fn peel(rest: &Sorted, mut top: Cuts) -> Option<Cuts> {
    let is_fit =
        |&bits: &u32| 1 << bits < rest.used && rest.is_even(rest.group(0, bits), PEEL_QUARTERS);
    let index_bits = (1..u8::BITS).take_while(is_fit).last().unwrap_or(0);
    let size = 1 << index_bits;
    if top.groups == MAX_PEELS
        || size >= rest.used
        || PEEL_RARITY * rest.mass(0..size) < rest.mass_from(0)
    {
        return None;
    }
    top.cost += Cost::of_fork(rest.mass_from(0));
    top.cost += rest.group_cost(rest.mass(0..size), index_bits);
    top.depths[top.groups] = top.groups as u8 + 1;
    top.starts[top.groups + 1] = top.starts[top.groups] + size as u16;
    top.groups += 1;
    Some(top)
}

/// The peeled groups of `top`, and below them those of `bottom`, if a tree has room for all.
#[inline]
fn stack(top: &Cuts, bottom: &Cuts) -> Option<Cuts> {
    let mut both = Cuts { groups: top.groups + bottom.groups, ..*top };
    both.cost += bottom.cost;
    for group in 0..bottom.groups {
        *both.depths.get_mut(top.groups + group)? = top.groups as u8 + bottom.depths[group];
        both.starts[top.groups + group + 1] = top.starts[top.groups] + bottom.starts[group + 1];
    }
    Some(both)
}

/// Offers `plain` as it is, and if that is too large, with each choice of coded forks.
#[inline]
fn offer_codings(sorted: &Sorted, plain: Cuts, best: &mut Best) {
    if best.has_one_as_fast(plain.cost.time) || best.offer(plain) {
        return;
    }
    let mut forks = Forks { list: [Fork::default(); MAX_GROUPS], count: 0, blocks: sorted.blocks };
    let leaves = plain.leaves().map(|(depth, places)| (depth, sorted.mass(places)));
    forks.weigh(&mut leaves.peekable(), 0);
    let mut forks = forks.list;
    forks.sort_unstable_by_key(|fork| (Reverse(fork.saved_bits), fork.number));
    let promising = forks.iter().take_while(|fork| fork.saved_bits != 0).count().min(PROMISING);

    // A choice has a bit for each promising fork.
    for choice in
        (1..1u32 << promising).filter(|choice| choice.count_ones() as usize <= MAX_CODED_FORKS)
    {
        let mut cuts = plain;
        let mut first_odds = None;
        for fork in
            (0..promising).filter(|place| choice >> place & 1 == 1).map(|place| forks[place])
        {
            let shared = *first_odds.get_or_insert(fork.odds);
            let rarer_side = shared.min(Odds::CERTAIN - shared);
            let is_close = CLOSE_ODDS * u32::from(shared.abs_diff(fork.odds)) <= rarer_side.into();
            cuts.odds.0[fork.number] = if is_close { shared } else { fork.odds };
            cuts.cost.bits -= fork.saved_bits;
            cuts.cost.time += fork.added_time;
        }
        best.offer(cuts);
    }
}

/// A fork, and what coding it would change.
#[derive(Clone, Copy, Default)]
struct Fork {
    number: usize,
    odds: u16,
    saved_bits: u64,
    added_time: u64,
}

/// The forks of a tree, in the order in which they are stored.
struct Forks {
    list: [Fork; MAX_GROUPS],
    count: usize,
    blocks: u64,
}

impl Forks {
    /// Lists the forks of the subtree at `depth`, and returns its mass. A leaf is its depth and its mass.
    fn weigh(&mut self, leaves: &mut Peekable<impl Iterator<Item = (u8, u64)>>, depth: u8) -> u64 {
        if let Some((_, mass)) = leaves.next_if(|&(leaf_depth, _)| leaf_depth == depth) {
            return mass;
        }
        let number = self.count;
        self.count += 1;
        let left = self.weigh(leaves, depth + 1);
        let right = self.weigh(leaves, depth + 1);
        let mass = left + right;
        let certain = u64::from(Odds::CERTAIN);
        let coded_bits =
            entropy([left, right].into_iter()) + mass / BITS_PER_LOST_BIT + self.blocks;
        self.list[number] = Fork {
            number,
            odds: ((certain * right + mass / 2) / mass).clamp(1, certain - 1) as u16,
            saved_bits: mass.saturating_sub(coded_bits),
            added_time: mass * CODED_TIME + self.blocks * CODED_SETUP_TIME,
        };
        mass
    }
}
