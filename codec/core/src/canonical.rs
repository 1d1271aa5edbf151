//! From code lengths to codewords, with Kraft's inequality checked on the way.

use crate::compat::{Arrays, take};
use crate::{BuildError, MAX_CODE_LEN, MAX_SYMBOLS};

pub(crate) const LENGTHS: usize = MAX_CODE_LEN as usize + 1;

/// A power of two above [`LENGTHS`]. An index modulo this needs no bounds check.
const COUNTERS: usize = 64;

/// The longest code of the layouts that decode with a single look-up per symbol.
pub const STREAM_MAX_LEN: u32 = 11;

/// One symbol's code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(8))]
pub struct Codeword {
    /// The code as a number, its first bit the most significant of `len`.
    pub bits: u32,
    /// The symbol that it stands for.
    pub symbol: u16,
    /// Its length in bits.
    pub len: u8,
    /// In place of padding, so that a codeword is one store and an array of them is one `memset`.
    zero: u8,
}

impl Codeword {
    /// The code of `len` bits for `symbol`; its first bit is the most significant one in `bits`.
    pub const fn new(symbol: u16, bits: u32, len: u8) -> Self {
        Self { bits, symbol, len, zero: 0 }
    }
}

/// The code at the top of 32 bits. Codewords sort by this.
#[inline]
pub fn left_aligned(word: Codeword) -> u32 {
    (u64::from(word.bits) << (32 - word.len)) as u32
}

/// `bits.reverse_bits()`, which x86-64 has no instruction for. Most codes need two look-ups.
#[inline(always)]
pub(crate) fn reversed(bits: u32) -> u32 {
    static BYTES: [u8; 256] = {
        let mut bytes = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            bytes[byte] = (byte as u8).reverse_bits();
            byte += 1;
        }
        bytes
    };
    match bits.to_le_bytes() {
        [low, high, 0, 0] => {
            u32::from(BYTES[usize::from(low)]) << 24 | u32::from(BYTES[usize::from(high)]) << 16
        }
        _ => bits.reverse_bits(),
    }
}

/// A code's words in ascending order, with lengths that only rise or only fall.
#[derive(Clone, Copy, Debug)]
pub struct Sorted<'a> {
    /// The words.
    pub words: &'a [Codeword],
    /// Their census.
    pub census: &'a Census,
}

impl<'a> Sorted<'a> {
    /// The runs of equal length.
    #[inline(always)]
    pub(crate) fn classes(self) -> impl Iterator<Item = &'a [Codeword]> {
        let mut words = self.words;
        core::iter::from_fn(move || {
            let count = self.census.count(words.first()?.len.into());
            take(&mut words, count as usize)
        })
    }
}

/// Which codes start at zero. Within a length, lower symbols come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    /// As in DEFLATE, JPEG and HPACK.
    ShortestFirst,
    /// As in Zstandard.
    LongestFirst,
}

/// How many codes there are of each length. It is never over-subscribed.
#[derive(Clone, Copy, Debug)]
pub struct Census {
    per_len: [u32; LENGTHS],
    used: u32,
    max_len: u32,
    /// Unassigned codes of the longest length.
    free: u64,
}

impl Census {
    /// Counts `lengths`, in which zero marks an unused symbol.
    #[inline(always)]
    pub fn of(lengths: &[u8], limit: u32) -> Result<Self, BuildError> {
        if lengths.len() > MAX_SYMBOLS {
            return Err(BuildError::AlphabetTooLarge { limit: MAX_SYMBOLS });
        }
        let max_len = u32::from(lengths.iter().copied().fold(0, u8::max));
        let limit = limit.min(MAX_CODE_LEN);
        if max_len > limit {
            return Err(BuildError::CodeTooLong { len: max_len, limit });
        }
        Self::from_tally(tally(lengths), max_len)
    }

    #[inline(always)]
    pub(crate) fn from_tally(
        mut per_len: [u32; LENGTHS],
        max_len: u32,
    ) -> Result<Self, BuildError> {
        per_len[0] = 0;
        let mut taken = 0u64;
        let mut used = 0;
        for &count in &per_len[..=max_len as usize] {
            taken = 2 * taken + u64::from(count);
            used += count;
        }
        match (1u64 << max_len).checked_sub(taken) {
            Some(free) => Ok(Self { per_len, used, max_len, free }),
            None => Err(BuildError::OverSubscribed { by: taken - (1 << max_len), len: max_len }),
        }
    }

    /// The number of symbols with a code.
    pub fn used(&self) -> usize {
        self.used as usize
    }

    /// The number of codes of `len` bits.
    #[inline]
    pub fn count(&self, len: usize) -> u32 {
        self.per_len[len]
    }

    /// The longest length.
    pub fn max_len(&self) -> u32 {
        self.max_len
    }

    /// The mean length in 256ths of a bit, if a code of n bits occurs once in 2^n.
    pub fn mean_len(&self) -> u32 {
        let share = |len: u32| u64::from(self.per_len[len as usize] * len) << (32 - len);
        ((1..=self.max_len).map(share).sum::<u64>() >> (MAX_CODE_LEN - u8::BITS)) as u32
    }

    /// Refuses a code that leaves any bit string without a meaning.
    pub fn require_complete(&self) -> Result<(), BuildError> {
        match (self.used, self.free) {
            (0, _) => Err(BuildError::NoSymbols),
            (_, 0) => Ok(()),
            (_, by) => Err(BuildError::UnderSubscribed { by, len: self.max_len }),
        }
    }

    /// Whether the code is one symbol of one bit, the only incomplete code that counts yield.
    pub fn is_lone_bit(&self) -> bool {
        self.used == 1 && self.max_len == 1
    }

    /// The rule of hufftab's own layouts: complete, or a lone symbol of one bit.
    pub fn require_complete_or_lone(&self) -> Result<(), BuildError> {
        if self.is_lone_bit() { Ok(()) } else { self.require_complete() }
    }

    /// Huff0's rule: complete, with two symbols or more.
    pub fn require_huff0(&self) -> Result<(), BuildError> {
        if self.used == 1 { Err(BuildError::OneSymbol) } else { self.require_complete() }
    }

    /// Assigns the codewords of the `lengths` that were counted, and returns them in ascending
    /// order in the front of `out`. [`Assignment::LongestFirst`] needs a complete code.
    #[inline(always)]
    pub fn assign<'a>(
        &self,
        lengths: &[u8],
        assignment: Assignment,
        out: &'a mut [Codeword],
    ) -> &'a mut [Codeword] {
        // For each length, the place of its first codeword that is yet to come, and the place after its last.
        let mut fronts = [0u32; COUNTERS];
        let mut backs = [0u32; COUNTERS];
        // For each length, what a codeword exceeds its place by.
        let mut offset = [0u32; COUNTERS];
        let mut place = 0u32;
        let mut space = 0u64;
        for step in 1..=self.max_len {
            let len = match assignment {
                Assignment::ShortestFirst => step,
                Assignment::LongestFirst => self.max_len + 1 - step,
            } as usize;
            fronts[len] = place;
            offset[len] = ((space >> (32 - len)) as u32).wrapping_sub(place);
            place += self.per_len[len];
            backs[len] = place;
            space += u64::from(self.per_len[len]) << (32 - len);
        }
        let mut put = |symbol: usize, len: u8, place: u32| {
            let bits = place.wrapping_add(offset[usize::from(len) % COUNTERS]);
            out[place as usize] = Codeword::new(symbol as u16, bits, len);
        };
        // Neighbours often have one length, and each then waits for the other's counter. Going from both ends halves that.
        let (low, high) = lengths.split_at(lengths.len() / 2);
        for (step, &high_len) in high.iter().rev().enumerate() {
            if high_len != 0 {
                let back = &mut backs[usize::from(high_len) % COUNTERS];
                *back -= 1;
                put(lengths.len() - 1 - step, high_len, *back);
            }
            if let Some(&low_len @ 1..) = low.get(step) {
                let front = &mut fronts[usize::from(low_len) % COUNTERS];
                *front += 1;
                put(step, low_len, *front - 1);
            }
        }
        &mut out[..self.used()]
    }

    /// Assigns a JPEG table's codewords, which follow the order of `symbols`.
    pub fn assign_dht(
        per_len: &[u8; 16],
        symbols: &[u8],
        out: &mut [Codeword],
    ) -> Result<Self, BuildError> {
        let mut tally = [0; LENGTHS];
        for (slot, &count) in tally[1..].iter_mut().zip(per_len) {
            *slot = count.into();
        }
        let max_len = tally.iter().rposition(|&count| count != 0).unwrap_or(0);
        let census = Self::from_tally(tally, max_len as u32)?;
        if census.used() != symbols.len() {
            return Err(BuildError::ListMismatch { expected: census.used(), found: symbols.len() });
        }
        if symbols.len() > out.len() {
            return Err(BuildError::AlphabetTooLarge { limit: out.len() });
        }
        let mut bits = 0;
        let mut place = 0;
        for (len, &count) in (1..).zip(per_len) {
            for _ in 0..count {
                out[place] = Codeword::new(symbols[place].into(), bits, len);
                bits += 1;
                place += 1;
            }
            bits <<= 1;
        }
        Ok(census)
    }

    /// Sorts explicit codewords and checks that none is a prefix of another.
    pub fn sort_explicit(words: &mut [Codeword]) -> Result<Self, BuildError> {
        let mut tally = [0; LENGTHS];
        let mut max_len = 0;
        for word in words.iter() {
            let len = u32::from(word.len);
            if len > MAX_CODE_LEN {
                return Err(BuildError::CodeTooLong { len, limit: MAX_CODE_LEN });
            }
            if len == 0 || u64::from(word.bits) >> len != 0 {
                return Err(BuildError::BadCodeword { symbol: word.symbol });
            }
            tally[len as usize] += 1;
            max_len = max_len.max(len);
        }
        words.sort_unstable_by_key(|&word| (left_aligned(word), word.len, word.symbol));
        // Once sorted, a prefix stands directly before something that it is a prefix of.
        for (first, second) in words.iter().zip(words.iter().skip(1)) {
            if second.len >= first.len && second.bits >> (second.len - first.len) == first.bits {
                return Err(BuildError::PrefixClash { prefix: first.symbol, other: second.symbol });
            }
        }
        Self::from_tally(tally, max_len)
    }
}

/// Refuses `words` that repeat a symbol, or name one beyond `seen`, which must be all false.
pub fn require_distinct(words: &[Codeword], seen: &mut [bool]) -> Result<(), BuildError> {
    let limit = seen.len();
    for &Codeword { symbol, .. } in words {
        let seen =
            seen.get_mut(usize::from(symbol)).ok_or(BuildError::AlphabetTooLarge { limit })?;
        if core::mem::replace(seen, true) {
            return Err(BuildError::DuplicateSymbol { symbol });
        }
    }
    Ok(())
}

/// How many of `values`, none of which is above 32, there are of each.
#[inline(always)]
pub fn tally(values: &[u8]) -> [u32; LENGTHS] {
    // Neighbours are often equal, so they go to separate counters.
    const WAYS: usize = 4;

    let mut tallies = [[0u32; COUNTERS]; WAYS];
    let mut count = |values: &[u8]| {
        for (tally, &value) in tallies.iter_mut().zip(values) {
            tally[usize::from(value) % COUNTERS] += 1;
        }
    };
    let (groups, rest) = values.arrays::<WAYS>();
    groups.iter().for_each(|group| count(group));
    count(rest);
    core::array::from_fn(|value| tallies.iter().map(|tally| tally[value]).sum())
}

/// The codewords of `lengths`, from short to long, for the tests of the builders.
#[cfg(test)]
pub(crate) fn example<const USED: usize>(lengths: &[u8]) -> ([Codeword; USED], Census) {
    let census = Census::of(lengths, MAX_CODE_LEN).unwrap();
    let mut words = [Codeword::default(); USED];
    assert_eq!(census.assign(lengths, Assignment::ShortestFirst, &mut words).len(), USED);
    (words, census)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It is that of RFC 1951, section 3.2.2.
    #[test]
    fn deflates_example() {
        let (mut words, _) = example::<8>(&[3, 3, 3, 3, 3, 2, 4, 4]);
        words.sort_unstable_by_key(|word| word.symbol);
        assert_eq!(
            words.map(|word| word.bits),
            [0b010, 0b011, 0b100, 0b101, 0b110, 0b00, 0b1110, 0b1111]
        );
    }

    #[test]
    fn krafts_inequality_is_checked_both_ways() {
        let check = |lengths| Census::of(lengths, 9)?.require_complete();
        assert_eq!(check(&[1, 1, 2]), Err(BuildError::OverSubscribed { by: 1, len: 2 }));
        assert_eq!(check(&[1, 3]), Err(BuildError::UnderSubscribed { by: 3, len: 3 }));
    }
}
