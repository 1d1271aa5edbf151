//! A code of phrases.

mod file;

pub use file::quote;

use crate::error::{Error, Result};
use hufftab_core::optimal::{self, AllOnes};
use hufftab_core::phrases::header::{self, Header};
use hufftab_core::phrases::{Book, ENTRY_BYTES, MAX_LEN, Match, Phrase, list, parse, trie};

/// A code of phrases. It prints as a phrase file and parses from one, and `train_phrases` learns one.
///
/// ```
/// let code: hufftab_gen::Phrases = "1 escape\n1 \"https://\"\n".parse()?;
/// assert_eq!(code.iter().collect::<Vec<_>>(), [(&b"https://"[..], 1)]);
/// # Ok::<(), hufftab_gen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrases {
    text: Vec<u8>,
    phrases: Vec<Phrase>,
    escape_bits: u8,
    max_bits: u32,
}

impl Phrases {
    /// The phrases are distinct, in order and of 1 to 16 bytes, with their codewords' lengths.
    fn new(escape_bits: u8, list: &[(Vec<u8>, u8)]) -> Result<Self> {
        let mut bytes = Vec::new();
        header::write(escape_bits, list.iter().map(|(text, bits)| (&text[..], *bits)), |byte| {
            bytes.push(byte)
        });
        let header =
            Header::read(&bytes).map_err(|error| Error::new(format!("{error}: remove some")))?;
        let mut text = vec![0; header.text_len];
        let mut phrases = vec![Phrase::NONE; header.phrases];
        header.unpack(&mut text, &mut phrases);
        Ok(Self { text, phrases, escape_bits, max_bits: header.max_bits })
    }

    /// The cheapest code with no length above `max_bits`. The empty phrase gives the escape's count, which
    /// is otherwise the mean.
    pub(crate) fn from_counts(counted: &[(Vec<u8>, u64)], max_bits: u32) -> Result<Self> {
        let mut counted = counted.to_vec();
        counted.sort();
        if let Some(twins) = counted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::new(format!("{} is listed twice: remove one", quote(&twins[0].0))));
        }
        counted.iter().try_for_each(|(phrase, _)| check_len(phrase)).map_err(Error::new)?;
        counted.retain(|(phrase, count)| *count != 0 || phrase.is_empty());
        match counted.first_mut() {
            None => {
                return Err(Error::new("no phrase is used: give at least one a count above zero"));
            }
            Some((phrase, count)) if phrase.is_empty() => *count = (*count).max(1),
            Some(_) => {
                let total: u128 = counted.iter().map(|&(_, count)| u128::from(count)).sum();
                counted.insert(0, (Vec::new(), total.div_ceil(counted.len() as u128) as u64));
            }
        }
        let (phrases, counts): (Vec<_>, Vec<_>) = counted.into_iter().unzip();
        let mut lengths = vec![0; counts.len()];
        let mut order = vec![0; counts.len()];
        optimal::lengths(&counts, max_bits, AllOnes::Assigned, &mut lengths, &mut order).map_err(
            |error| Error::new(format!("{error}; remove some phrases, or raise `max_len`")),
        )?;
        let list: Vec<_> = phrases.into_iter().zip(lengths).collect();
        Self::new(list[0].1, &list[1..])
    }

    /// Each phrase and the length of its codeword, in the order of their bytes.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[u8], u8)> {
        self.book().list()
    }

    /// The size of the decoder's tables.
    #[must_use]
    pub fn table_bytes(&self) -> usize {
        ENTRY_BYTES * self.entries() + self.text.len()
    }

    /// The compact description that a dynamic `PhraseTable` is rebuilt from.
    #[must_use]
    pub fn to_header(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        header::write(self.escape_bits, self.book().list(), |byte| bytes.push(byte));
        bytes
    }

    #[doc(hidden)]
    #[must_use]
    pub fn book(&self) -> Book<'_> {
        Book { text: &self.text, phrases: &self.phrases, escape_bits: self.escape_bits }
    }

    pub(crate) fn entries(&self) -> usize {
        1 << self.max_bits
    }

    pub(crate) fn encoder(&self) -> Encoder {
        // A node for each byte of text, and as many again for the gaps between them, is nearly always enough.
        let usual = (2 * (trie::ROOTS + self.text.len())).min(trie::MAX_NODES);
        for room in [usual, trie::MAX_NODES] {
            let mut nodes = vec![[0; 8]; room];
            if let Some(used) = trie::fill(self.book(), &mut nodes) {
                nodes.truncate(used);
                return Encoder::Trie(nodes);
            }
        }
        let mut entries = vec![[0; 8]; self.phrases.len()];
        list::fill(self.book(), &mut entries);
        Encoder::List(entries)
    }

    /// The bytes that `messages` take, each encoded apart.
    #[cfg_attr(not(feature = "train"), expect(dead_code, reason = "only the trainer asks"))]
    pub(crate) fn encoded_len(&self, messages: &[Vec<u8>]) -> usize {
        let encoder = self.encoder();
        let longest = |rest: &[u8]| match &encoder {
            Encoder::Trie(nodes) => trie::longest(nodes, rest),
            Encoder::List(entries) => list::longest(entries, &self.text, self.escape_bits, rest),
        };
        let bits = |message| {
            parse(message, longest).map(|Match { bits, .. }| bits as usize).sum::<usize>()
        };
        messages.iter().map(|message| bits(message).div_ceil(8)).sum()
    }
}

/// The encoder's table.
pub(crate) enum Encoder {
    Trie(Vec<trie::Node>),
    /// The slower kind, for a code whose trie is too large.
    List(Vec<list::Entry>),
}

fn check_len(phrase: &[u8]) -> std::result::Result<(), String> {
    match phrase.len() {
        ..=MAX_LEN => Ok(()),
        len => Err(format!(
            "{}… has {len} bytes, and a phrase has at most {MAX_LEN}: split it",
            quote(&phrase[..MAX_LEN])
        )),
    }
}
