//! How soon a lane that starts at a guessed bit falls into step with the true one.
//!
//! Data that suits a code looks like random bits. So this decodes a seeded stream of those from many places.

use crate::code::{PrefixCode, Values};
use hufftab_core::canonical::Codeword;
use hufftab_core::levels::{Sign, Value, max_value_len};
use std::fmt;

/// The guesses that are tried, and about how far apart they are in bits.
const TRIALS: usize = 48;
const SPACING: usize = 100;

/// A guess that has not met the true lane within this many bits counts as twice as many.
const PATIENCE: usize = 1024;

/// Lanes that take longer than this on average would gain only on very long messages.
const MAX_USEFUL_BITS: u32 = 512;

/// The mean number of bits until two lanes meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meeting(pub u32);

impl Meeting {
    /// The figure, if lanes are worth trying.
    #[must_use]
    pub fn if_useful(self) -> Option<u32> {
        Some(self.0).filter(|&bits| bits <= MAX_USEFUL_BITS)
    }

    pub(super) fn of(code: &PrefixCode, values: &Values) -> Self {
        let never = Self(2 * PATIENCE as u32);
        let pitch = max_value_len(&code.words, &values.list, values.sign) as usize;
        if code.census.max_len() == 0 {
            return never;
        }
        let stream = Stream::new(&code.words, values);
        let way_into_step = |trial: usize| {
            let start = (trial * SPACING).next_multiple_of(pitch);
            let next = |&at: &usize| Some(at + stream.len_at(at).unwrap_or(pitch));
            let mut way =
                std::iter::successors(Some(start), next).take_while(|at| at - start < PATIENCE);
            way.find(|&at| stream.is_start[at]).map_or(never.0 as usize, |at| at - start)
        };
        Self((1..=TRIALS).map(way_into_step).sum::<usize>().div_ceil(TRIALS) as u32)
    }
}

impl fmt::Display for Meeting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.if_useful() {
            Some(bits) => write!(f, "a guessed lane falls into step in {bits} bits on average"),
            None => write!(
                f,
                "one, since a guessed lane takes over {MAX_USEFUL_BITS} bits to fall into step"
            ),
        }
    }
}

/// Random bits that are all codewords, the first of each word on top.
struct Stream<'a> {
    words: &'a [Codeword],
    values: &'a Values,
    bits: Vec<u64>,
    /// By bit, whether a true codeword starts there.
    is_start: Vec<bool>,
}

impl<'a> Stream<'a> {
    const LEN: usize = (TRIALS + 2) * SPACING + PATIENCE;

    fn new(words: &'a [Codeword], values: &'a Values) -> Self {
        /// Knuth's multiplier for a linear congruential generator, whose high bits are the good ones.
        const MULTIPLIER: u64 = 6_364_136_223_846_793_005;

        let mut state = 1u64;
        let mut random = || {
            state = state.wrapping_mul(MULTIPLIER).wrapping_add(1);
            state ^ (state >> 32)
        };
        let bits = (0..Self::LEN / 64 + 3).map(|_| random()).collect();
        let mut stream = Self { words, values, bits, is_start: vec![false; Self::LEN] };
        let mut at = 0;
        while at < Self::LEN {
            stream.is_start[at] = true;
            at += stream.len_at(at).unwrap_or_else(|| {
                stream.put(words[random() as usize % words.len()], at);
                stream.len_at(at).expect("a codeword was put there")
            });
        }
        stream
    }

    fn put(&mut self, word: Codeword, start: usize) {
        for (at, place) in (start..).zip((0..word.len).rev()) {
            let bit = 1 << (63 - at % 64);
            self.bits[at / 64] &= !bit;
            self.bits[at / 64] |= bit * u64::from(word.bits >> place & 1);
        }
    }

    /// The bits of the codeword at `at` and of what follows it, if there is one.
    fn len_at(&self, at: usize) -> Option<usize> {
        let two_words = u128::from(self.bits[at / 64]) << 64 | u128::from(self.bits[at / 64 + 1]);
        let window = (two_words << (at % 64) >> 64) as u64;
        let front = |word: &Codeword| window >> (64 - word.len);
        let word = self.words
            [..self.words.partition_point(|word| u64::from(word.bits) <= front(word))]
            .last()?;
        let value = self.values.list.get(usize::from(word.symbol)).copied().unwrap_or_default();
        let has_sign_bit = self.values.sign == Sign::After && value != Value::default();
        (front(word) == word.bits.into())
            .then(|| usize::from(word.len + value.extra_bits) + usize::from(has_sign_bit))
    }
}
