//! What phrases cost, in bits.
//!
//! Codes have a longest length, so even a rare phrase takes a whole entry of the table from the others.
//! A price on code space, set so that the code is just complete, turns that into bits. Only the four
//! basic operations are used, whose results are the same on every machine.

use hufftab_core::logarithm::float_log2;
use std::f64::consts::LN_2;

/// What the decoder's time for a look-up is worth. It also steers away from short phrases that spoil the
/// match after them, and gives smaller messages than no price does.
const LOOKUP: f64 = 4.0;

/// The longest escape, which holds the growth of foreign data to twice its size.
pub(super) const MAX_ESCAPE_BITS: u32 = 8;

/// An escape's byte, and what the decoder's time for it is worth.
const ESCAPED_BYTE: f64 = 8.0 + 8.0;

/// The search for the price of code space looks up to this many times the total count, and halves that range `BISECTIONS` times.
const MAX_SCALE: f64 = 32.0;
const BISECTIONS: usize = 20;

/// No codeword is shorter than a bit.
const MAX_SHARE: f64 = 0.5;

pub(super) struct Prices {
    /// A phrase with this many uses would get the whole code space.
    whole: f64,
    /// The share of the longest code.
    least_share: f64,
}

impl Prices {
    /// `counts` has the escape's first.
    pub(super) fn new(counts: &[u64], max_bits: u32) -> Self {
        let total = counts.iter().sum::<u64>() as f64;
        let least_share = 1.0 / f64::from(1 << max_bits);
        let mut low = total;
        let mut high = MAX_SCALE * total;
        for _ in 0..BISECTIONS {
            let prices = Self { whole: (low + high) / 2.0, least_share };
            let shares =
                (0..).zip(counts).map(|(phrase, &count)| prices.share(phrase, count as f64));
            if shares.sum::<f64>() > 1.0 {
                low = prices.whole;
            } else {
                high = prices.whole;
            }
        }
        Self { whole: high, least_share }
    }

    fn share(&self, phrase: usize, count: f64) -> f64 {
        let least =
            if phrase == 0 { 1.0 / f64::from(1 << MAX_ESCAPE_BITS) } else { self.least_share };
        (count / self.whole).clamp(least, MAX_SHARE)
    }

    /// One use of a phrase that has `count`.
    pub(super) fn of_use(&self, phrase: usize, count: u64) -> f64 {
        LOOKUP - float_log2(self.share(phrase, count as f64))
            + if phrase == 0 { ESCAPED_BYTE } else { 0.0 }
    }

    /// All the uses of a phrase, and `ease` of the price of its code space.
    pub(super) fn of_phrase(&self, count: f64, ease: f64) -> f64 {
        let share = self.share(1, count);
        count * (LOOKUP - float_log2(share)) + ease * share * self.whole / LN_2
    }

    pub(super) fn total(&self, counts: &[u64]) -> f64 {
        (0..).zip(counts).map(|(phrase, &count)| count as f64 * self.of_use(phrase, count)).sum()
    }
}
