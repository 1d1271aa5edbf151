//! Everything that occurs more than once in the strings. These are the inner nodes of their suffix tree.

use hufftab_core::strings::END;
use std::ops::Range;

/// The bytes of the longest phrase.
const MAX_LEN: usize = 96;

/// Where more than so many repeats start at one position, each further one must be longer than the last by a part in
/// so many. That bounds the work on text that is one long repetition.
const CROWD: u32 = 16;
const CROWDED_GROWTH: u32 = 4;

/// A single byte or a repeat. A byte's number is its value.
pub(super) type Id = u32;

/// Follows a single byte in a chain.
pub(super) const NONE: Id = Id::MAX;

/// The number of the first repeat.
pub(super) const FIRST_REPEAT: Id = 256;

#[derive(Clone, Copy)]
pub(super) struct Repeat {
    /// Where it occurs, for one.
    pub(super) start: u32,
    pub(super) len: u32,
    /// The longest other that it starts with.
    pub(super) prefix: Id,
}

impl Repeat {
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

pub(super) struct Repeats {
    /// By rising length, so each comes after all that can spell it.
    pub(super) list: Vec<Repeat>,
    /// For each position of the text, the longest that starts there. Its prefixes are all the others.
    pub(super) longest: Vec<Id>,
    /// How many start at all positions together, which is what a pass of the search costs.
    pub(super) occurrences: i64,
}

impl Repeats {
    /// Each string of `text` has an [`END`] after it, which no repeat goes past.
    pub(super) fn of(text: &[u8]) -> Self {
        let suffixes = sorted_suffixes(text);
        let bytes = (0..FIRST_REPEAT).map(|_| Repeat { start: 0, len: 1, prefix: NONE });
        let mut found = Self {
            list: bytes.collect(),
            longest: text.iter().map(|&byte| byte.into()).collect(),
            occurrences: 0,
        };

        // The repeats that the last suffix starts with, from short to long.
        let mut open: Vec<Id> = Vec::new();
        for (index, &(suffix, start)) in suffixes.iter().enumerate() {
            let next = suffixes.get(index + 1).map_or(&[][..], |&(next, _)| next);
            let shared = common_len(suffix, next) as u32;
            let byte = Id::from(suffix[0]);
            if shared > found.list[*open.last().unwrap_or(&byte) as usize].len {
                found.open(&mut open, Repeat { start, len: shared, prefix: byte });
            }
            found.longest[start as usize] = *open.last().unwrap_or(&byte);

            let mut closed = None;
            while let Some(&id) = open.last().filter(|&&id| found.list[id as usize].len > shared) {
                closed = Some(id);
                open.pop();
            }
            // What the two share may lie between two repeats that are known.
            if let Some(closed) =
                closed.filter(|_| shared > found.list[*open.last().unwrap_or(&byte) as usize].len)
            {
                found.list[closed as usize].prefix =
                    found.open(&mut open, Repeat { start, len: shared, prefix: byte });
            }
        }
        found.thinned_and_sorted()
    }

    /// Adds `repeat` below the last that is `open`, if any is.
    fn open(&mut self, open: &mut Vec<Id>, repeat: Repeat) -> Id {
        let id = self.list.len() as Id;
        self.list.push(Repeat { prefix: *open.last().unwrap_or(&repeat.prefix), ..repeat });
        open.push(id);
        id
    }

    fn thinned_and_sorted(self) -> Self {
        let mut order: Vec<usize> = (0..self.list.len()).collect();
        order.sort_by_key(|&id| self.list[id].len);
        // A repeat that is left out gets the number of its prefix.
        let mut new_ids = vec![NONE; order.len()];
        let mut list: Vec<Repeat> = Vec::new();
        let mut depths: Vec<u32> = Vec::new();
        for old in order {
            let repeat = self.list[old];
            let prefix = new_ids.get(repeat.prefix as usize).copied().unwrap_or(NONE);
            let depth = depths.get(prefix as usize).copied().unwrap_or(0);
            let least_len = |prefix: &Repeat| prefix.len + prefix.len / CROWDED_GROWTH;
            if depth >= CROWD && repeat.len < least_len(&list[prefix as usize]) {
                new_ids[old] = prefix;
            } else {
                new_ids[old] = list.len() as Id;
                list.push(Repeat { prefix, ..repeat });
                depths.push(depth + 1);
            }
        }
        let longest: Vec<Id> = self.longest.iter().map(|&old| new_ids[old as usize]).collect();
        let occurrences = longest.iter().map(|&id| i64::from(depths[id as usize])).sum();
        Self { list, longest, occurrences }
    }
}

/// Each suffix that starts at a character, up to its string's end or the longest phrase, and where it starts.
fn sorted_suffixes(text: &[u8]) -> Vec<(&[u8], u32)> {
    let mut suffixes = Vec::with_capacity(text.len());
    let mut end = text.len();
    for (start, &byte) in text.iter().enumerate().rev() {
        if byte == END {
            end = start + 1;
        } else if !is_continuation(byte) {
            suffixes.push((&text[start..end.min(start + MAX_LEN)], start as u32));
        }
    }
    suffixes.sort_unstable();
    suffixes
}

/// The bytes of the whole characters that both start with.
fn common_len(a: &[u8], b: &[u8]) -> usize {
    let mut len = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    while len > 0 && a.get(len).is_some_and(|&byte| is_continuation(byte)) {
        len -= 1;
    }
    len
}

fn is_continuation(byte: u8) -> bool {
    byte & 0b1100_0000 == 0b1000_0000
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_position_leads_to_all_repeats_that_start_there() {
        let text =
            [b"banana", &[END][..], b"ban", &[END], "éè".as_bytes(), &[END], b"nana", &[END]]
                .concat();
        let repeats = Repeats::of(&text);
        let at = |position: usize| -> Vec<&[u8]> {
            let chain = std::iter::successors(Some(repeats.longest[position]), |&id| {
                Some(repeats.list[id as usize].prefix)
            });
            chain
                .take_while(|&id| id >= FIRST_REPEAT)
                .map(|id| &text[repeats.list[id as usize].range()])
                .collect()
        };
        assert_eq!(at(0), [b"ban"]);
        assert_eq!(at(1), [&b"ana"[..], b"an"]);
        assert_eq!(at(2), [&b"nana\xff"[..], b"na"]);
        assert_eq!(at(11), [b""; 0], "half a character is no repeat");
    }
}
