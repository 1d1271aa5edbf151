//! Plain decoders that follow `docs/formats` a bit at a time, and share nothing with the runtime.

mod auto;
mod frame;
mod fse;
mod phrases;
mod pivot;
mod pivot_fse;
mod rans;
mod single;
mod streams;
mod strings;
mod values;

pub use auto::decode_auto;
pub use frame::read_frames;
pub use fse::cells as fse_cells;
pub use phrases::Phrases;
pub use pivot_fse::plane_weights;
pub use single::Single;
pub use strings::decode_string;
pub use values::{Valued, decode_values};

/// A codeword: its symbol, its bits as a number, and its length.
pub type Word = (u16, u32, u8);

/// A code and a layout.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the names are those of the documents")]
pub enum Format {
    Single(Single),
    Huff0 { lengths: Vec<u8>, streams: usize },
    Streams { lengths: Vec<u8>, streams: usize },
    Rans { lengths: Vec<u8> },
    Alias { lengths: Vec<u8> },
    Pivot { groups: Vec<(u8, Vec<u8>)>, keep: bool },
    PivotFse { groups: Vec<(u8, Vec<u8>)>, odds: Vec<u16>, keep: bool },
    Fse { weights: Vec<i32>, states: usize },
    Phrases(Phrases),
}

impl Format {
    /// The format of a layout, by its name, for which the lengths are the whole code.
    pub fn from_lengths(layout: &str, lengths: &[u8]) -> Self {
        let lengths = lengths.to_vec();
        match layout {
            "huff0_1" => Self::Huff0 { lengths, streams: 1 },
            "huff0_4" => Self::Huff0 { lengths, streams: 4 },
            "streams3" => Self::Streams { lengths, streams: 3 },
            "streams6" => Self::Streams { lengths, streams: 6 },
            "rans" => Self::Rans { lengths },
            "alias" => Self::Alias { lengths },
            _ => panic!("{layout} needs more than lengths"),
        }
    }

    /// Decodes `len` symbols from all of `src`.
    pub fn decode(&self, src: &[u8], len: usize) -> Option<Vec<u16>> {
        match self {
            Self::Single(single) => single.decode(src, len).ok(),
            Self::Huff0 { lengths, streams } => streams::huff0(lengths, *streams, src, len),
            Self::Streams { lengths, streams } => streams::forward(lengths, *streams, src, len),
            Self::Rans { lengths } => rans::plain(lengths, src, len),
            Self::Alias { lengths } => rans::alias(lengths, src, len),
            Self::Pivot { groups, keep } => pivot::decode(groups, *keep, src, len),
            Self::PivotFse { groups, odds, keep } => {
                pivot_fse::decode(groups, odds, *keep, src, len)
            }
            Self::Phrases(phrases) => {
                let message = phrases.decode(src).filter(|message| message.len() == len)?;
                Some(message.into_iter().map(u16::from).collect())
            }
            Self::Fse { weights, states } => fse::decode(weights, *states, src, len),
        }
    }

    /// The symbols that can be encoded, the cheapest first.
    pub fn alphabet(&self) -> Vec<u16> {
        let mut costs: Vec<(i64, u16)> = match self {
            Self::Single(single) => {
                single.words.iter().map(|&(symbol, _, len)| (len.into(), symbol)).collect()
            }
            Self::Huff0 { lengths, .. }
            | Self::Streams { lengths, .. }
            | Self::Rans { lengths }
            | Self::Alias { lengths } => {
                return canonical(lengths).iter().map(|word| word.0).collect();
            }
            Self::Pivot { groups, keep } | Self::PivotFse { groups, keep, .. } => {
                let depth = |byte| {
                    groups
                        .iter()
                        .find(|(_, symbols)| symbols.contains(&byte))
                        .map(|(depth, _)| i64::from(*depth))
                };
                (0..=u8::MAX)
                    .filter_map(|byte| {
                        depth(byte).or(keep.then_some(99)).map(|depth| (depth, byte.into()))
                    })
                    .collect()
            }
            Self::Phrases(phrases) => {
                let uses = |byte| {
                    phrases.list.iter().flat_map(|entry| &entry.0).filter(|&&at| at == byte).count()
                };
                (0..=u8::MAX).map(|byte| (-(uses(byte) as i64), byte.into())).collect()
            }
            Self::Fse { weights, .. } => weights
                .iter()
                .enumerate()
                .filter(|(_, weight)| **weight != 0)
                .map(|(symbol, &weight)| (-i64::from(weight), symbol as u16))
                .collect(),
        };
        costs.sort_unstable();
        costs.into_iter().map(|(_, symbol)| symbol).collect()
    }

    /// Whether the layout can hold `len` symbols.
    pub fn holds(&self, len: usize) -> bool {
        !matches!((self, len), (Self::Huff0 { streams: 4, .. }, 1..=5))
    }
}

/// The canonical code, shortest first.
pub fn canonical(lengths: &[u8]) -> Vec<Word> {
    assign(lengths, 1..=32)
}

/// Hands out consecutive intervals of the code space: by `order` of length, then by symbol.
fn assign(lengths: &[u8], order: impl Iterator<Item = u8>) -> Vec<Word> {
    let mut words = Vec::new();
    let mut taken = 0u64;
    for len in order {
        for (symbol, _) in lengths.iter().enumerate().filter(|(_, own)| **own == len) {
            words.push((symbol as u16, (taken >> (32 - len)) as u32, len));
            taken += 1 << (32 - len);
        }
    }
    words
}

/// A stream's bits, each byte from its lowest.
fn lsb_first(bytes: &[u8]) -> impl DoubleEndedIterator<Item = u32> {
    bytes.iter().flat_map(|&byte| (0..8).map(move |bit| u32::from(byte >> bit & 1)))
}

/// A backward stream's bits, from just below its end mark.
fn backward(bytes: &[u8]) -> Option<impl Iterator<Item = u32>> {
    let marked = *bytes.last()? != 0;
    marked.then(|| lsb_first(bytes).rev().skip_while(|&bit| bit == 0).skip(1))
}

/// Finds symbols by their codewords.
struct Book(std::collections::BTreeMap<(u8, u32), u16>);

impl Book {
    fn new(words: &[Word]) -> Self {
        Self(words.iter().map(|&(symbol, bits, len)| ((len, bits), symbol)).collect())
    }

    /// Takes bits until they are a codeword.
    fn read(&self, bits: &mut impl Iterator<Item = u32>) -> Option<(u16, u8)> {
        let mut code = 0;
        for len in 1..=32 {
            code = code << 1 | bits.next()?;
            if let Some(&symbol) = self.0.get(&(len, code)) {
                return Some((symbol, len));
            }
        }
        None
    }
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
