//! The search for the phrases that make the whole table smallest.
//!
//! Each pass spells every string and every phrase as cheaply as the current prices allow, and prices each symbol by how
//! often that used it. The passes take turns at taking up the most promising repeats and at dropping the phrases that do
//! not pay. All arithmetic is integer, so every host finds the same table.

use super::Grammar;
use super::pack::Packed;
use super::repeats::{FIRST_REPEAT, Id, NONE, Repeats};
use super::speller::{BIT, NEVER, Price, Speller};
use hufftab_core::logarithm::{self, rough_log2};
use hufftab_core::strings::END;

/// A round is a pass of each kind. Sizes stop falling after about `MOST_ROUNDS`. A large text gets fewer, so that all
/// its rounds together visit at most `WORK` occurrences of repeats.
const MOST_ROUNDS: i64 = 20;
const LEAST_ROUNDS: i64 = 5;
const WORK: i64 = 70_000_000;

/// The last rounds take up nothing, so that the rest can settle.
const SETTLING_ROUNDS: i64 = 2;

/// What a repeat may fall short by in the first round, and still be tried. It falls to nothing, so that the search can
/// leave a dead end early on.
const FIRST_SLACK: i64 = 8 * BIT as i64;

/// What a phrase takes beside its spelling: its share of the runs.
const PHRASE_OVERHEAD: i64 = 3 * BIT as i64 / 2;

/// What each use of a phrase costs the other symbols, by crowding the code. In theory it is log2(e) bits. A new phrase is
/// given the benefit of the doubt.
const CROWDING: i64 = 23;
const NEW_CROWDING: i64 = 12;

/// No phrase has a codeword this short and is not found elsewhere too, so smaller chances need not be kept.
const LEAST_WORTH: Price = 7 * BIT;

/// A round adds at most `GROWTH_PERCENT` to the symbols, since their prices change as it does. It may always add one for
/// every `BYTES_PER_GROWTH` of text.
const GROWTH_PERCENT: usize = 60;
const BYTES_PER_GROWTH: usize = 500;

/// What the phrases may take, which leaves room for the index within the 64 KiB that a class can reach.
const DICTIONARY_BUDGET: i64 = 48 * 1024 * 8 * BIT as i64;

/// The smallest table that it finds for `text`, in which each string has an [`END`] after it.
pub(crate) fn search(text: &[u8], progress: &dyn Fn(u64, u64)) -> Packed {
    progress(0, 1);
    let repeats = Repeats::of(text);
    let rounds = (WORK / repeats.occurrences).clamp(LEAST_ROUNDS, MOST_ROUNDS);
    let speller = Speller::new(&repeats, u8::BITS as Price * BIT);
    let mut search = GrammarSearch {
        text,
        repeats: &repeats,
        speller,
        total_uses: 0,
        dictionary: 0,
        best: None,
    };
    for round in 0..rounds {
        let rounds_left = rounds - SETTLING_ROUNDS - round;
        if rounds_left > 0 {
            search.take_up_repeats(FIRST_SLACK * (rounds_left - 1) / rounds);
        }
        search.drop_phrases();
        progress(round as u64 + 1, rounds as u64);
    }
    search.best.expect("the first pass has no phrase, so it fits")
}

struct GrammarSearch<'a> {
    text: &'a [u8],
    repeats: &'a Repeats,
    speller: Speller<'a>,
    /// The uses of all symbols in the last pass.
    total_uses: u32,
    /// The bits that the phrases took in the last pass.
    dictionary: i64,
    best: Option<Packed>,
}

/// The places where repeats could be used, as a list for each.
struct Chances {
    all: Vec<Chance>,
    /// By repeat.
    last: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Chance {
    /// Its position among all that the pass has spelled.
    at: u32,
    /// The price below which the repeat would be used there.
    worth: Price,
    previous: u32,
}

/// What a repeat would do as a phrase.
struct Prospect {
    places: Vec<Chance>,
    price: Price,
    /// What it would save, before its spelling is paid for.
    saving: i64,
}

impl GrammarSearch<'_> {
    /// Spells everything, and then sets the prices anew. After each spelling it calls `spelled` with the speller, its
    /// length, and for a phrase its number and price.
    fn pass(
        &mut self,
        mut spelled: impl FnMut(&mut Speller<'_>, usize, Option<(Id, Price)>),
    ) -> Grammar {
        let speller = &mut self.speller;
        let mut phrases = Vec::new();
        self.dictionary = 0;
        speller.adopt_prices();
        for id in speller.phrases() {
            let price = speller.spell_repeat(id);
            self.dictionary += i64::from(price) + PHRASE_OVERHEAD;
            phrases.push((id, speller.spelling().map(|(_, step)| step).collect()));
            spelled(speller, self.repeats.list[id as usize].len as usize, Some((id, price)));
        }
        let mut strings = Vec::new();
        let mut start = 0;
        for string in self.text.split_inclusive(|&byte| byte == END) {
            speller.spell_string(start..start + string.len());
            start += string.len();
            strings.extend(speller.spelling().map(|(_, step)| step));
            spelled(speller, string.len(), None);
        }
        let grammar = Grammar::new(strings, phrases, speller.prices.len());
        self.reprice(&grammar);
        self.best =
            self.best.take().into_iter().chain(Packed::new(&grammar)).min_by_key(Packed::len);
        grammar
    }

    fn price_of(&self, uses: u32) -> Price {
        let log = |number: u32| (rough_log2(number.max(1)) * BIT as u64 / logarithm::BIT) as Price;
        (log(self.total_uses) - log(uses)).max(BIT)
    }

    /// A phrase that was not used is one no longer. A byte that was not would have to be stored too.
    fn reprice(&mut self, grammar: &Grammar) {
        self.total_uses = grammar.symbols.iter().map(|symbol| symbol.uses).sum();
        let unused_byte = self.price_of(1) + u8::BITS as Price * BIT;
        self.speller.prices.fill(NEVER);
        self.speller.prices[..FIRST_REPEAT as usize].fill(unused_byte);
        for symbol in &grammar.symbols {
            self.speller.prices[symbol.id as usize] = self.price_of(symbol.uses);
        }
    }

    fn take_up_repeats(&mut self, slack: i64) {
        let mut chances = Chances { all: Vec::new(), last: vec![NONE; self.repeats.list.len()] };
        let mut positions = 0;
        let grammar = self.pass(|speller, len, _| {
            speller.for_each_chance(LEAST_WORTH, |id, at, worth| {
                let previous =
                    std::mem::replace(&mut chances.last[id as usize], chances.all.len() as u32);
                chances.all.push(Chance { at: (positions + at) as u32, worth, previous });
            });
            positions += len;
        });

        // A spelling costs at least what the repeat is worth anywhere, which is near enough to rank by.
        let mut ranked = Vec::new();
        for id in FIRST_REPEAT..chances.last.len() as Id {
            let Some(Prospect { places, saving, .. }) = self.prospect(&chances, id, &[]) else {
                continue;
            };
            let gain = saving + slack
                - i64::from(places.iter().map(|place| place.worth).fold(0, Price::max));
            ranked.extend((gain > 0).then_some((-gain, id)));
        }
        ranked.sort_unstable();

        // Repeats compete for the same places. One that has lost half its gain to those before it waits for a later round.
        let mut taken = vec![false; positions];
        let mut added = Vec::new();
        let most = (grammar.symbols.len() * GROWTH_PERCENT / 100)
            .max(self.text.len().div_ceil(BYTES_PER_GROWTH));
        self.speller.adopt_prices();
        for (negated_gain, id) in ranked {
            if added.len() == most || self.dictionary > DICTIONARY_BUDGET {
                break;
            }
            let Some(Prospect { places, price, saving }) = self.prospect(&chances, id, &taken)
            else {
                continue;
            };
            let spelling = i64::from(self.speller.spell_repeat(id));
            if 2 * (saving + slack - spelling) >= -negated_gain {
                let len = self.repeats.list[id as usize].len as usize;
                places.iter().for_each(|place| taken[place.at as usize..][..len].fill(true));
                self.dictionary += spelling + PHRASE_OVERHEAD;
                added.push((id, price));
            }
        }
        for (id, price) in added {
            self.speller.prices[id as usize] = price;
        }
    }

    /// `None` unless the repeat would be used twice, in places that overlap neither one another nor any that is `taken`.
    fn prospect(&self, chances: &Chances, id: Id, taken: &[bool]) -> Option<Prospect> {
        let len = self.repeats.list[id as usize].len;
        let mut next = chances
            .all
            .get(chances.last[id as usize] as usize)
            .filter(|last| last.previous != NONE);
        let mut places: Vec<Chance> = Vec::new();
        while let Some(&chance) = next {
            let is_apart = places.last().is_none_or(|later| chance.at + len <= later.at);
            let range = chance.at as usize..(chance.at + len) as usize;
            if is_apart && (taken.is_empty() || !taken[range].contains(&true)) {
                places.push(chance);
            }
            next = chances.all.get(chance.previous as usize);
        }
        // The price depends on the uses, and those on the price. Two steps come close enough.
        let mut price = 0;
        for _ in 0..2 {
            price = self.price_of(places.get(1).map(|_| places.len() as u32)?);
            places.retain(|place| place.worth > price);
        }
        let saving: i64 =
            places.iter().map(|place| i64::from(place.worth - price) - NEW_CROWDING).sum();
        (places.len() > 1).then_some(Prospect { places, price, saving: saving - PHRASE_OVERHEAD })
    }

    fn drop_phrases(&mut self) {
        let mut values = vec![-PHRASE_OVERHEAD; self.repeats.list.len()];
        let grammar = self.pass(|speller, _, phrase| {
            if let Some((id, price)) = phrase {
                values[id as usize] -= i64::from(price);
            }
            speller.for_each_step(|id, saving| values[id as usize] += i64::from(saving) - CROWDING);
        });
        let phrases = grammar.symbols.iter().filter(|symbol| symbol.id >= FIRST_REPEAT);
        let mut losers: Vec<_> = phrases
            .map(|phrase| (values[phrase.id as usize], phrase.id))
            .filter(|&(value, _)| value < 0)
            .collect();
        losers.sort_unstable();
        // Two phrases may each look needless only because the other is there, so the better half stays for now.
        for &(_, id) in &losers[..losers.len().div_ceil(2)] {
            self.speller.prices[id as usize] = NEVER;
        }
    }
}
