//! The search for phrases.
//!
//! Each step parses the sample as the encoder would, and works out from every position what the rest of
//! it costs. One subtraction then prices any change to one match, with its effect on the matches after
//! it. Steps take turns at adding the phrases that would save most, and dropping those that do not pay.

use super::prices::Prices;
use super::text::{Key, Place, Text};
use hufftab_core::phrases::MAX_LEN;
use std::cmp::Reverse;
use std::ops::Range;

/// While all phrases that pay fit the text, the price of its bytes falls to this share in each round.
const PRICE_DECAY: f64 = 0.8;

/// Codes start this short, and may grow by a bit after every few steps. What is random in the sample then
/// meets the phrases that it needs before those that chance offers.
const FIRST_BITS: u32 = 8;
const STEPS_FOR_A_BIT: u32 = 3;
const LAST_STEPS: u32 = 12;

/// The part of its price that a newcomer must earn at the first step. By the last, it is all.
const FIRST_EASE: f64 = 0.7;

/// The uses of a phrase that are put down to chance.
const CHANCE_USES: f64 = 1.5;

/// The part of its worth that a candidate must have left, after those that it overlaps.
const UNCLAIMED: f64 = 0.7;

/// Costs that are summed over the sample are whole numbers of these in a bit.
const UNIT: f64 = 64.0;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The longest codeword.
    pub(super) max_bits: u32,
    /// The most bytes that the phrases may take in the decoder.
    pub(super) text_bytes: usize,
}

/// A set of phrases in order, and how often the sample's parse uses each. The first is the empty phrase,
/// which stands for the escape.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) phrases: Vec<Key>,
    pub(super) counts: Vec<u64>,
}

pub(super) fn search(text: &Text, limits: Limits, progress: &dyn Fn(u64, u64)) -> Found {
    let steps = STEPS_FOR_A_BIT * limits.max_bits.saturating_sub(FIRST_BITS) + LAST_STEPS;
    let cost = |found: &Found| Prices::new(&found.counts, limits.max_bits).total(&found.counts);
    let mut search = PhraseSearch { text, limits, byte_price: 0.0 };
    let mut parse = search.parse(vec![Key::EMPTY]);
    let mut best = parse.found.clone();
    for step in 0..steps {
        progress(step.into(), steps.into());
        search.limits.max_bits = limits.max_bits.min(FIRST_BITS + step / STEPS_FOR_A_BIT);
        let ease = FIRST_EASE + (1.0 - FIRST_EASE) * f64::from(step) / f64::from(steps);
        parse = search.parse(search.grown(&parse, ease));
        let pruned = search.pruned(&parse);
        parse = search.parse(pruned);
        if cost(&parse.found) < cost(&best) {
            best = parse.found.clone();
        }
    }
    best
}

struct PhraseSearch<'a> {
    text: &'a Text,
    limits: Limits,
    /// What a byte of the decoder's text has to save, in bits.
    byte_price: f64,
}

/// The sample under one set of phrases.
struct Parse {
    found: Found,
    prices: Prices,
    /// By phrase, the longest that is a prefix of it.
    shorter: Vec<u16>,
    /// By phrase, its cost in `UNIT`s and its length.
    steps: Vec<(u32, u8)>,
    /// By position, the longest match.
    matches: Vec<u16>,
    /// By position, whether the parse has a match there.
    is_start: Vec<bool>,
    /// By position, the cost of all that follows, in `UNIT`s and wrapping.
    ahead: Vec<u32>,
}

impl Parse {
    /// The length of the match at a position; 0 for the escape.
    fn matched(&self, at: usize) -> usize {
        self.found.phrases[usize::from(self.matches[at])].len()
    }

    /// What it would save to pass over `len` bytes there for nothing.
    fn saving(&self, at: usize, len: usize) -> u32 {
        self.ahead[at].wrapping_sub(self.ahead[at + len])
    }

    /// What the bytes of the match there would cost without its phrase.
    fn loss(&self, start: usize) -> u32 {
        let lost = self.matches[start];
        let end = start + self.matched(start).max(1);
        let mut at = start;
        let mut total = 0u32;
        while at < end {
            // In a run, the same phrase matches again.
            let phrase = if self.matches[at] == lost {
                self.shorter[usize::from(lost)]
            } else {
                self.matches[at]
            };
            let (cost, len) = self.steps[usize::from(phrase)];
            at += usize::from(len);
            total += cost;
        }
        total.wrapping_sub(self.saving(end, at - end))
    }
}

/// What a phrase saves at the places where it is used, in `UNIT`s.
#[derive(Clone, Copy, Default)]
struct Tally {
    saved: i64,
    count: u32,
}

impl Tally {
    fn add(&mut self, saved: u32) {
        self.saved += i64::from(saved as i32);
        self.count += 1;
    }
}

impl PhraseSearch<'_> {
    fn parse(&self, mut phrases: Vec<Key>) -> Parse {
        phrases.sort_unstable();
        let mut shorter = vec![0; phrases.len()];
        let longest_prefix = |shorter: &[u16], mut phrase: usize, of: Key| {
            while !phrases[phrase].is_prefix_of(of) {
                phrase = shorter[phrase].into();
            }
            phrase
        };
        for phrase in 1..phrases.len() {
            shorter[phrase] = longest_prefix(&shorter, phrase - 1, phrases[phrase]) as u16;
        }
        // The places are in order too, so one pass through both lists finds every match.
        let mut matches = vec![0; self.text.len()];
        let mut next = 1;
        let mut found = 0;
        for place in self.text.places() {
            while phrases.get(next).is_some_and(|&phrase| phrase <= place.key()) {
                found = next;
                next += 1;
            }
            found = longest_prefix(&shorter, found, place.key());
            matches[place.position()] = found as u16;
        }

        let lens: Vec<u8> = phrases.iter().map(|phrase| phrase.len().max(1) as u8).collect();
        let mut counts = vec![0; phrases.len()];
        let mut is_start = vec![false; matches.len()];
        let mut at = 0;
        while let Some(&phrase) = matches.get(at) {
            counts[usize::from(phrase)] += 1;
            is_start[at] = true;
            at += usize::from(lens[usize::from(phrase)]);
        }
        let prices = Prices::new(&counts, self.limits.max_bits);
        let costs =
            (0..).zip(&counts).map(|(phrase, &count)| (prices.of_use(phrase, count) * UNIT) as u32);
        let steps: Vec<_> = costs.zip(lens).collect();
        let mut ahead = vec![0u32; matches.len() + 1];
        for (at, &phrase) in matches.iter().enumerate().rev() {
            let (cost, len) = steps[usize::from(phrase)];
            ahead[at] = ahead[at + usize::from(len)].wrapping_add(cost);
        }
        Parse { found: Found { phrases, counts }, prices, shorter, steps, matches, is_start, ahead }
    }

    /// The bits that a phrase saves, less what it costs to have.
    fn worth(&self, parse: &Parse, tally: Tally, bytes: usize, ease: f64) -> f64 {
        let count = f64::from(tally.count);
        let trusted = (count - CHANCE_USES).max(0.0);
        let saved = tally.saved as f64 / UNIT * trusted / count.max(1.0);
        saved - parse.prices.of_phrase(trusted, ease) - ease * self.byte_price * bytes as f64
    }

    /// Every string that would pay as a longer match: its worth, its length and its run of `starts`. The
    /// best come first.
    fn candidates(
        &self,
        parse: &Parse,
        starts: &[Place],
        ease: f64,
    ) -> Vec<(f64, usize, Range<usize>)> {
        // Starts that share a string stand together. `open` has one such run for each length.
        let mut open = [(0, Tally::default()); MAX_LEN + 1];
        let mut shared_before = 0;
        let mut candidates = Vec::new();
        for (index, place) in starts.iter().enumerate() {
            let shared_after =
                starts.get(index + 1).map_or(0, |next| place.key().shared_len(next.key()));
            let at = place.position();
            let shared = shared_before.max(shared_after);
            open[shared_before + 1..=shared].fill((index, Tally::default()));
            for (len, (_, tally)) in (0..=shared).zip(&mut open).skip(parse.matched(at) + 1) {
                tally.add(parse.saving(at, len));
            }
            for (len, &(first, tally)) in (0..=shared).zip(&open).skip(shared_after + 1) {
                let worth = if tally.count > 1 { self.worth(parse, tally, len, ease) } else { 0.0 };
                if worth > 0.0 {
                    candidates.push((worth, len, first..index + 1));
                }
            }
            shared_before = shared_after;
        }
        candidates.sort_by_key(|&(worth, ..)| Reverse(worth.to_bits()));
        candidates
    }

    fn grown(&self, parse: &Parse, ease: f64) -> Vec<Key> {
        let places = self.text.places().iter().copied();
        let starts: Vec<_> = places.filter(|place| parse.is_start[place.position()]).collect();
        // Candidates that overlap claim the same savings, so each counts only where none before it did.
        let mut phrases = parse.found.phrases.clone();
        let mut is_claimed = vec![false; self.text.len()];
        let room = (1usize << self.limits.max_bits) * 15 / 16;
        let most = room.min(phrases.len() + room / 4);
        for (claimed_worth, len, run) in
            self.candidates(parse, &starts, ease).into_iter().take(8 * room)
        {
            if phrases.len() >= most {
                break;
            }
            let uses = starts[run.clone()]
                .iter()
                .map(|place| place.position())
                .filter(|&at| parse.matched(at) < len);
            let mut tally = Tally::default();
            for at in uses.clone().filter(|&at| !is_claimed[at..at + len].contains(&true)) {
                tally.add(parse.saving(at, len));
            }
            if self.worth(parse, tally, len, ease) > UNCLAIMED * claimed_worth {
                uses.for_each(|at| is_claimed[at..at + len].fill(true));
                phrases.push(starts[run.start].key().prefix(len));
            }
        }
        phrases
    }

    fn pruned(&mut self, parse: &Parse) -> Vec<Key> {
        let phrases = &parse.found.phrases;
        let mut tallies = vec![Tally::default(); phrases.len()];
        for at in (0..self.text.len()).filter(|&at| parse.is_start[at]) {
            tallies[usize::from(parse.matches[at])].add(parse.loss(at));
        }
        let bytes = text_bytes(phrases);
        let worth = |phrase: usize| self.worth(parse, tallies[phrase], bytes[phrase], 1.0);
        let mut ranked: Vec<_> = (1..phrases.len())
            .map(|phrase| (worth(phrase) / bytes[phrase].max(1) as f64, phrase))
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));

        let kept = |count: usize| {
            let mut kept: Vec<_> = ranked[..count]
                .iter()
                .map(|&(_, phrase)| phrases[phrase])
                .chain([Key::EMPTY])
                .collect();
            kept.sort_unstable();
            kept
        };
        let paying = ranked.partition_point(|&(worth, _)| worth > 0.0);
        let counts: Vec<usize> = (1..=paying).collect();
        let fitting = counts.partition_point(|&count| {
            text_bytes(&kept(count)).iter().sum::<usize>() <= self.limits.text_bytes
        });
        self.byte_price = if fitting < paying {
            self.byte_price + ranked[fitting].0.max(0.0) / 2.0
        } else {
            self.byte_price * PRICE_DECAY
        };
        kept(fitting)
    }
}

/// What each of sorted `phrases` adds to the decoder's text, where one that starts the next is part of it.
fn text_bytes(phrases: &[Key]) -> Vec<usize> {
    let shared =
        |at: usize| phrases.get(at + 1).is_some_and(|&next| phrases[at].is_prefix_of(next));
    (0..phrases.len()).map(|at| if shared(at) { 0 } else { phrases[at].len() }).collect()
}
