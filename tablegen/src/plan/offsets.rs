//! Whether a code's common codewords fit vector registers, and under which prefixes. See [`hufftab_core::offsets`].

use crate::code::PrefixCode;
use hufftab_core::canonical::Codeword;
use hufftab_core::offsets::{ENTRIES, INDEX_BITS, OFFSETS};

/// Each level costs every window three more shuffles.
const MAX_LEVELS: usize = 3;

/// The scalar loop takes over at a codeword that no level has, so those must be this rare.
const RARE: f64 = 1.0 / 512.0;

/// The first bits of the codewords that a level serves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Prefix {
    pub(crate) bits: u32,
    pub(crate) len: u32,
}

impl Prefix {
    pub(crate) fn of(bits: u32, len: u32, kept: u32) -> Option<Self> {
        Some(Self { bits: bits.checked_shr(len.checked_sub(kept)?).unwrap_or(0), len: kept })
    }

    fn starts(self, word: &Codeword) -> bool {
        Self::of(word.bits, word.len.into(), self.len) == Some(self)
    }

    fn reaches(self, word: &Codeword) -> bool {
        self.starts(word) && u32::from(word.len) <= self.len + INDEX_BITS
    }
}

/// The size of this many levels.
pub(crate) const fn bytes(levels: usize) -> usize {
    (2 * ENTRIES + OFFSETS) * levels
}

/// Each level's prefix, or none if the code does not fit.
pub(super) fn levels(code: &PrefixCode) -> Vec<Prefix> {
    let chance = |word: &Codeword| 1.0 / (1u64 << word.len) as f64;
    let mut levels = vec![Prefix::default()];
    let mut left = code.words.clone();
    loop {
        let last = levels[levels.len() - 1];
        left.retain(|word| !last.reaches(word));
        // A level can only point on by the bits that it has seen.
        let longer = |word: &Codeword| {
            let Codeword { bits, len, .. } = *word;
            (last.len + 1..=last.len + INDEX_BITS)
                .filter_map(move |kept| Prefix::of(bits, len.into(), kept))
        };
        let mut prefixes: Vec<Prefix> =
            left.iter().filter(|word| last.starts(word)).flat_map(longer).collect();
        prefixes.sort_by_key(|prefix| (prefix.len, prefix.bits));
        prefixes.dedup();
        let reach = |prefix: Prefix| {
            (left.iter().filter(|word| prefix.reaches(word)).map(chance).sum::<f64>(), prefix)
        };
        match prefixes.into_iter().map(reach).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((reached, prefix)) if reached > 0.0 && levels.len() < MAX_LEVELS => {
                levels.push(prefix)
            }
            _ => break,
        }
    }
    let total = |words: &[Codeword]| words.iter().map(chance).sum::<f64>();
    if total(&left) <= RARE * total(&code.words) { levels } else { Vec::new() }
}
