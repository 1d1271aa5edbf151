//! Finding numbers in a block, from a sample of its bytes.
//!
//! The sample is tallied by each byte's position in a word of eight. Adding up the tallies of positions that are a
//! width apart gives the columns of that width, and their entropies say what each width would save. None of this
//! is part of the format, but its arithmetic is exact, so that every machine writes the same bytes.

use super::elements::{Elements, MAX_WIDTH, Width, rotate_each};
use crate::machine::cpu;
use hufftab_core::compat::Arrays;
use hufftab_core::logarithm::{BIT, times_log};

/// A sample is `STRIPES` stripes of `STRIPE` bytes, spread over the block.
const STRIPES: usize = 32;
const STRIPE: usize = 64;

/// A shorter block could not pay for several tables.
const LEAST_BLOCK: usize = 64;

/// Costs are in the fixed point of [`BIT`].
const BYTE: u64 = 8 * BIT;

/// What a column's table and framing take, and what each used byte adds to that.
const TABLE_COST: u64 = 48 * BYTE;
const SYMBOL_COST: u64 = 2 * BIT;

/// A sample understates the entropy by about this much for each byte that it has seen: half of log2(e), by Miller and
/// Madow.
const BIAS: u64 = 2955;

/// What each step must save, in thousandths, to be more than the sample's noise and worth its time.
const NUMBERS_SAVING: u64 = 40;
const WIDER_SAVING: u64 = 8;
const CODING_SAVING: u64 = 25;

/// A sample stands for its column only if at most one in this many of its bytes occurs once in it. By Good and Turing,
/// that is the share of the column that it has missed.
const MOST_MISSED: usize = 128;

/// The values that a sample missed lie near those that it saw rarely. So those between them or within reach get a code too,
/// with a small weight beside that of a byte which was seen once.
const RARE: u32 = 4;
const REACH: usize = 8;
const SEEN_WEIGHT: u64 = 16;

/// What the trees of a block may lose against its entropy, and that of one column against its own, in hundredths of a
/// percent.
const BLOCK_SIZE_LOSS: u64 = 100;
const MOST_SIZE_LOSS: u64 = 600;

/// A column that costs less than this has next to nothing to lose.
const LEAST_SHARER: u64 = BIT / 4;

/// A column that comes out this many percent above what its sample promised was not like that sample.
const MOST_EXCESS: u64 = 12;

type ByteCounts = [u32; 256];

/// What a sample says of a block of numbers.
pub(super) struct Survey {
    pub(super) elements: Elements,
    sample: Sample,
    /// What each column is expected to take for each of its bytes.
    costs: Costs,
}

/// How to code one column.
pub(super) struct Column {
    /// What its tree may lose against the entropy for the sake of speed, in hundredths of a percent.
    pub(super) size_loss: u32,
    /// `None` if the column has to be counted.
    pub(super) guess: Option<Guess>,
}

/// What the sample says of a column.
pub(super) struct Guess {
    pub(super) counts: [u64; 256],
    /// What the column should take at most, if that is right.
    pub(super) most_bytes: usize,
}

impl Survey {
    /// `None` if one table for all of `block` would do about as well.
    pub(super) fn of_numbers(block: &[u8]) -> Option<Self> {
        if block.len() < LEAST_BLOCK {
            return None;
        }
        cpu::dispatch(
            #[inline(always)]
            |_| Self::find(block),
        )
    }

    #[inline(always)]
    fn find(block: &[u8]) -> Option<Self> {
        let sample = Sample::of(block, |word| word);
        let mut found = None;
        let mut limit = less(sample.costs(1).mean(), NUMBERS_SAVING);
        for width in Width::ALL {
            let costs = sample.costs(width.bytes());
            if costs.mean() < limit {
                limit = less(costs.mean(), WIDER_SAVING);
                found = Some((width, costs));
            }
        }
        let (width, costs) = found?;

        let lead = (costs.likely_top() + 1) % width.bytes();
        let rotated = Sample::of(&block[lead..], |word| rotate_each(word, width.bytes()));
        let rotated_costs = rotated.costs(width.bytes());
        let is_rotated = rotated_costs.mean() < costs.mean();
        let elements = Elements { width, lead, is_rotated };
        Some(if is_rotated {
            Self { elements, sample: rotated, costs: rotated_costs }
        } else {
            Self { elements, sample, costs }
        })
    }

    pub(super) fn repays_coding(&self, place: usize) -> bool {
        self.costs.by_position[self.position(place)] < BYTE
    }

    /// The column of the byte at `place` in each number, which repays coding.
    pub(super) fn column(&self, place: usize) -> Column {
        // The columns that have any entropy to speak of share what the whole block may lose.
        let costs = &self.costs.by_position[..self.costs.width];
        let sharers =
            costs.iter().filter(|&cost| (LEAST_SHARER..BYTE).contains(cost)).count().max(1);
        let cost = costs[self.position(place)];
        let size_loss =
            BLOCK_SIZE_LOSS * costs.iter().sum::<u64>() / (sharers as u64 * cost.max(1));
        Column {
            size_loss: size_loss.min(MOST_SIZE_LOSS) as u32,
            guess: self.guess(self.position(place)),
        }
    }

    fn guess(&self, position: usize) -> Option<Guess> {
        let width = self.costs.width;
        let tally = self.sample.tally(position, width);
        let lone = tally.iter().filter(|&&count| count == 1).count();
        if lone * MOST_MISSED > self.sample.len / width || self.sample.is_whole() {
            return None;
        }
        let mut counts = tally.map(|count| u64::from(count) * SEEN_WEIGHT);
        let is_rare = |count: &u32| (1..=RARE).contains(count);
        if let (Some(low), Some(high)) =
            (tally.iter().position(is_rare), tally.iter().rposition(is_rare))
        {
            let near = low.saturating_sub(REACH)..tally.len().min(high + REACH + 1);
            counts[near].iter_mut().for_each(|count| *count = (*count).max(1));
        }
        let promised =
            self.costs.by_position[position] * (self.sample.block_len / width) as u64 / BYTE;
        Some(Guess { counts, most_bytes: (promised * (100 + MOST_EXCESS) / 100) as usize })
    }

    /// Where the sample has the byte at `place`. Only the rotated one starts at a number.
    fn position(&self, place: usize) -> usize {
        let Elements { width, lead, is_rotated } = self.elements;
        if is_rotated { place } else { (lead + place) % width.bytes() }
    }
}

/// `cost` less the given number of thousandths.
fn less(cost: u64, saving: u64) -> u64 {
    cost * (1000 - saving) / 1000
}

/// Some of a block's bytes, by their position in a word.
struct Sample {
    tallies: [ByteCounts; MAX_WIDTH],
    len: usize,
    block_len: usize,
}

impl Sample {
    /// Tallies words of `block` as `map` changes them.
    #[inline(always)]
    fn of(block: &[u8], map: impl Fn(u64) -> u64) -> Self {
        const STRIPE_WORDS: usize = STRIPE / MAX_WIDTH;
        /// A prime that scatters the stripes, so that they do not all meet the same columns of a matrix.
        const SCATTER: usize = 40_507;

        let mut sample = Self { tallies: [[0; 256]; MAX_WIDTH], len: 0, block_len: block.len() };
        let words = block.arrays::<MAX_WIDTH>().0;
        let stride = words.len().div_ceil(STRIPES).max(STRIPE_WORDS);
        for (number, stretch) in words.chunks(stride).enumerate() {
            let len = stretch.len().min(STRIPE_WORDS);
            let start = number * SCATTER % (stretch.len() - len + 1);
            for &word in &stretch[start..][..len] {
                let word = map(u64::from_le_bytes(word));
                for (position, tally) in (0..).zip(&mut sample.tallies) {
                    tally[usize::from((word >> (position * u8::BITS)) as u8)] += 1;
                }
            }
            sample.len += len * MAX_WIDTH;
        }
        sample
    }

    fn is_whole(&self) -> bool {
        self.block_len - self.len < MAX_WIDTH
    }

    /// The bytes at `position` in numbers of `width`.
    #[inline(always)]
    fn tally(&self, position: usize, width: usize) -> ByteCounts {
        let mut sum = [0; 256];
        for tally in self.tallies[position..].iter().step_by(width) {
            sum.iter_mut().zip(tally).for_each(|(sum, count)| *sum += count);
        }
        sum
    }

    #[inline(always)]
    fn costs(&self, width: usize) -> Costs {
        let mut by_position = [0; MAX_WIDTH];
        for (position, cost) in by_position[..width].iter_mut().enumerate() {
            let coded = self.coded_cost(&self.tally(position, width), width);
            *cost = if coded < less(BYTE, CODING_SAVING) { coded } else { BYTE };
        }
        Costs { by_position, width }
    }

    /// What each byte of a column would take, with its share of the table.
    #[inline(always)]
    fn coded_cost(&self, tally: &ByteCounts, width: usize) -> u64 {
        let mut used = 0;
        let mut lone = 0;
        let mut logs = 0;
        for &count in tally {
            used += u32::from(count != 0);
            lone += u32::from(count == 1);
            logs += times_log(count);
        }
        let sampled = (self.len / width) as u32;
        let mut bits = u64::from(times_log(sampled).saturating_sub(logs));
        if !self.is_whole() {
            // A byte that was seen once could as well have been any that was not seen.
            let candidates = (tally.len() as u32 - used + lone).max(1);
            let doubt =
                (lone * (times_log(candidates) / candidates)).saturating_sub(times_log(lone));
            bits += u64::from(used - 1) * BIAS + u64::from(doubt);
        }
        bits / u64::from(sampled)
            + (TABLE_COST + u64::from(used) * SYMBOL_COST) / (self.block_len / width) as u64
    }
}

/// What a byte at each position of a number takes, coded or else as it is.
#[derive(Clone, Copy)]
struct Costs {
    by_position: [u64; MAX_WIDTH],
    width: usize,
}

impl Costs {
    fn mean(&self) -> u64 {
        self.by_position.iter().sum::<u64>() / self.width as u64
    }

    /// The position that costs least beside the one before it, as a float's top byte does.
    fn likely_top(&self) -> usize {
        let cost = |position: usize| self.by_position[position % self.width];
        let fall = |&position: &usize| cost(position + self.width - 1) + BYTE - cost(position);
        (0..self.width).max_by_key(fall).unwrap_or(0)
    }
}
