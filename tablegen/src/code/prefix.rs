//! Prefix codes.

use super::{check_alphabet, explain, with_unseen};
use crate::error::{Error, Result, quoted};
use crate::spec::{Incomplete, Layout, Limits, Source, TableSpec};
use hufftab_core::canonical::{self, Assignment, Census, Codeword, STREAM_MAX_LEN};
use hufftab_core::levels::{Levels, Value};
use hufftab_core::optimal::{self, AllOnes};
use hufftab_core::weights::{self, Last};
use hufftab_core::{BitOrder, BuildError, Padding, ceil_log2};

/// How a prefix code's codewords are arranged. Later stages match this, and not the layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// In one forward stream, with any bit order and padding.
    Single,
    /// In streams that are decoded side by side.
    Streams {
        /// How many there are.
        count: usize,
        /// Whether they are Zstandard's, which are read backward.
        is_huff0: bool,
    },
    /// In the states of rANS.
    Rans,
    /// The same, through an alias table.
    Alias,
}

impl Framing {
    fn is_huff0(self) -> bool {
        matches!(self, Self::Streams { is_huff0: true, .. })
    }
}

/// A prefix code and its layout.
#[derive(Clone, Debug)]
pub struct PrefixCode {
    /// What the spec calls it.
    pub layout: Layout,
    /// What that means.
    pub framing: Framing,
    /// The order in which the decoder sees a codeword's bits.
    pub order: BitOrder,
    /// What fills the last byte of `single`.
    pub padding: Padding,
    /// The number of symbols, used or not.
    pub alphabet: usize,
    /// The codewords, in ascending order.
    pub words: Vec<Codeword>,
    /// How many there are of each length.
    pub census: Census,
}

impl PrefixCode {
    pub(super) fn derive(
        spec: &TableSpec,
        counts: Option<&[u64]>,
        framing: Framing,
    ) -> Result<Self> {
        let options = &spec.options;
        let layout = spec.layout_or_default();
        let (alphabet, census, words) = codewords(spec, counts, framing)?;
        let order = match framing {
            Framing::Single => options.bit_order.unwrap_or(BitOrder::Msb),
            Framing::Streams { is_huff0: true, .. } => BitOrder::Msb,
            Framing::Streams { .. } | Framing::Rans | Framing::Alias => BitOrder::Lsb,
        };
        let padding = options.padding.unwrap_or(Padding::Zeros);
        let mut code = Self { layout, framing, order, padding, alphabet, words, census };
        code.apply_policy(spec, counts.is_some()).map_err(|error| explain(spec, error))?;
        Ok(code)
    }

    /// Refuses a code that the spec's layout and `incomplete` do not allow, and gives a lone symbol the
    /// codewords that its format does.
    fn apply_policy(
        &mut self,
        spec: &TableSpec,
        is_from_counts: bool,
    ) -> std::result::Result<(), BuildError> {
        let limit = length_limit(spec);
        let incomplete = spec.options.incomplete.unwrap_or(Incomplete::Reject);
        let both_bits = spec.options.assign.unwrap_or_default().lone_entry(&self.words);
        if let Some(both) = both_bits.filter(|_| incomplete != Incomplete::Brotli) {
            self.words = both.into();
            self.census = Census::sort_explicit(&mut self.words)?;
        }
        let census = self.census;
        match (self.layout, incomplete, census.used()) {
            _ if census.max_len() > limit => {
                Err(BuildError::CodeTooLong { len: census.max_len(), limit })
            }
            (_, Incomplete::Brotli, 1) => {
                self.words[0] = Codeword::new(self.words[0].symbol, 0, 0);
                Census::of(&[], limit).map(|empty| self.census = empty)
            }
            (_, Incomplete::Allow, _) | (_, Incomplete::Deflate, 0) => Ok(()),
            (Layout::Single, _, 1..) if is_from_counts => Ok(()),
            (Layout::Single, Incomplete::Reject | Incomplete::Brotli, _) => {
                census.require_complete()
            }
            _ if self.framing.is_huff0() => census.require_huff0(),
            _ => census.require_complete_or_lone(),
        }
    }

    /// The code as a root with `root_bits`, and its subtables.
    pub(crate) fn levels<'a>(&'a self, values: &'a [Value], root_bits: u32) -> Levels<'a> {
        Levels { words: &self.words, values, order: self.order, root_bits }
    }

    /// The lengths that give this code: 0 for an unused symbol, and 1 for one that takes no bits.
    #[must_use]
    pub fn lengths(&self) -> Vec<u8> {
        let mut lengths = vec![0; self.alphabet];
        for word in self.words.iter().rev() {
            lengths[usize::from(word.symbol)] = word.len.max(1);
        }
        lengths
    }

    /// Whether a string's end can be told from its padding alone.
    #[must_use]
    pub fn is_self_terminating(&self) -> bool {
        let is_short_ones =
            |word: &Codeword| word.len < 8 && word.bits.count_ones() == word.len.into();
        self.padding == Padding::Ones && !self.words.iter().any(is_short_ones)
    }
}

fn length_limit(spec: &TableSpec) -> u32 {
    spec.options.max_len.unwrap_or(spec.layout_or_default().limits().max_len)
}

/// The size of the source's alphabet, and its codewords with their census.
fn codewords(
    spec: &TableSpec,
    counts: Option<&[u64]>,
    framing: Framing,
) -> Result<(usize, Census, Vec<Codeword>)> {
    let explained = |error| explain(spec, error);
    Ok(match &spec.source {
        Source::Dht { counts, symbols } => {
            let mut words = vec![Codeword::default(); symbols.len().min(256)];
            let census = Census::assign_dht(counts, symbols, &mut words).map_err(explained)?;
            if spec.options.incomplete != Some(Incomplete::Allow) {
                canonical::require_distinct(&words, &mut [false; 256]).map_err(explained)?;
            }
            (symbols.iter().max().map_or(0, |&last| usize::from(last) + 1), census, words)
        }
        Source::Codes(codes) => {
            check_alphabet(spec, codes)?;
            let mut words = parse_codes(codes)?;
            (codes.len(), Census::sort_explicit(&mut words).map_err(explained)?, words)
        }
        Source::Codewords { codes, lengths } => {
            check_alphabet(spec, lengths)?;
            let (census, words) = numbered_codes(spec, codes, lengths)?;
            (codes.len(), census, words)
        }
        _ => {
            let lengths = lengths(spec, counts)?;
            let census = Census::of(&lengths, length_limit(spec)).map_err(explained)?;
            let mut words = vec![Codeword::default(); census.used()];
            if framing.is_huff0() {
                census.assign(&lengths, Assignment::LongestFirst, &mut words);
            } else {
                spec.options.assign.unwrap_or_default().words(&lengths, &census, &mut words);
            }
            (lengths.len(), census, words)
        }
    })
}

pub(super) fn may_be_empty(spec: &TableSpec) -> bool {
    matches!(spec.options.incomplete, Some(Incomplete::Allow | Incomplete::Deflate))
}

/// The lengths that a distribution, `lengths` or `weights` stands for.
pub(super) fn lengths(spec: &TableSpec, counts: Option<&[u64]>) -> Result<Vec<u8>> {
    match &spec.source {
        Source::Lengths(lengths) => check_alphabet(spec, lengths).map(|()| lengths.clone()),
        Source::Weights(weights) => {
            check_alphabet(spec, weights)?;
            let out_of_range = |_| {
                Error::at_key(
                    "weights",
                    "a Huffman weight is 0 to 11: for normalised counts, use `fse_table!`",
                )
            };
            let mut lengths = weights
                .iter()
                .map(|&weight| u8::try_from(weight).map_err(out_of_range))
                .collect::<Result<Vec<_>>>()?;
            weights::to_lengths(&mut lengths, Last::Given).map_err(|error| explain(spec, error))?;
            Ok(lengths)
        }
        _ => {
            let counts = with_unseen(spec, counts.unwrap_or_default());
            check_alphabet(spec, &counts)?;
            let used = counts.iter().filter(|&&count| count != 0).count();
            if used == 0 {
                return Ok(vec![0; counts.len()]);
            }
            // Three bits beyond a fixed-length code's: 11 for bytes.
            let usual = STREAM_MAX_LEN.max(ceil_log2(used) + 3).min(Limits::of(spec).max_len);
            let all_ones = if spec.options.padding == Some(Padding::Ones) {
                AllOnes::Free
            } else {
                AllOnes::Assigned
            };
            let mut lengths = vec![0; counts.len()];
            let mut order = vec![0; counts.len()];
            optimal::lengths(
                &counts,
                spec.options.max_len.unwrap_or(usual),
                all_ones,
                &mut lengths,
                &mut order,
            )
            .map_err(|error| explain(spec, error))?;
            Ok(lengths)
        }
    }
}

fn parse_codes(codes: &[String]) -> Result<Vec<Codeword>> {
    let parse = |(symbol, code): (usize, &String)| {
        let bits = code.replace(['_', ' '], "");
        match u32::from_str_radix(&bits, 2) {
            Ok(value) if bits.len() <= 32 && !bits.starts_with('+') => {
                Ok(Codeword::new(symbol as u16, value, bits.len() as u8))
            }
            _ => Err(Error::at_key(
                "codes",
                format!("symbol {symbol}: expected 1 to 32 zeros and ones, found {}", quoted(code)),
            )),
        }
    };
    codes.iter().enumerate().filter(|(_, code)| !code.is_empty()).map(parse).collect()
}

fn numbered_codes(
    spec: &TableSpec,
    codes: &[u32],
    lengths: &[u8],
) -> Result<(Census, Vec<Codeword>)> {
    if codes.len() != lengths.len() {
        let codes = codes.len();
        let lengths = lengths.len();
        let message =
            format!("`codes` has {codes} entries and `lengths` has {lengths}: make them agree");
        return Err(Error::at_key("codes", message));
    }
    let sorted = |bits_of: fn(u32, u8) -> u32| {
        let used = (0..=u16::MAX).zip(codes).zip(lengths).filter(|(_, len)| **len != 0);
        let mut words: Vec<_> = used
            .map(|((symbol, &code), &len)| Codeword::new(symbol, bits_of(code, len), len))
            .collect();
        Census::sort_explicit(&mut words).map(|census| (census, words))
    };
    let reversed = |code: u32, len: u8| code.reverse_bits() >> (32 - len.min(32));
    sorted(|code, _| code).map_err(|error| match error {
        BuildError::PrefixClash { .. } if sorted(reversed).is_ok() => Error::at_key(
            "codes",
            format!(
                "{error}; these look bit-reversed: a code's first bit is its most significant, whatever `bit_order` is"
            ),
        ),
        _ => explain(spec, error),
    })
}
