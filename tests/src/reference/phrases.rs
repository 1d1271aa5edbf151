//! `docs/formats/phrases.md`.

use super::{Book, Word, assign, lsb_first};

/// A code of phrases.
#[derive(Clone, Debug)]
pub struct Phrases {
    /// The length of the escape's codeword.
    pub escape_bits: u8,
    /// Each phrase and its codeword's length, in the order of their bytes.
    pub list: Vec<(Vec<u8>, u8)>,
}

impl Phrases {
    /// The header.
    pub fn header(&self) -> Vec<u8> {
        let mut header =
            [&[self.escape_bits][..], &(self.list.len() as u16).to_le_bytes()].concat();
        header.extend(
            self.list.chunks(2).map(|two| two.iter().rfold(0, |byte, entry| byte << 4 | entry.1)),
        );
        for (index, (phrase, _)) in self.list.iter().enumerate() {
            let is_shared =
                |&len: &usize| index > 0 && self.list[index - 1].0.starts_with(&phrase[..len]);
            let shared = (0..phrase.len()).rfind(is_shared).unwrap_or(0);
            header.push((16 * shared + phrase.len() - shared - 1) as u8);
            header.extend(&phrase[shared..]);
        }
        header
    }

    /// Decodes a message.
    pub fn decode(&self, src: &[u8]) -> Option<Vec<u8>> {
        let lengths: Vec<u8> = self.list.iter().map(|(_, bits)| *bits).collect();
        let inverted = |(phrase, bits, len): Word| (phrase, bits ^ ((1 << len) - 1), len);
        let words = assign(&lengths, 1..=14).into_iter().map(inverted);
        let book = Book::new(&words.chain([(u16::MAX, 0, self.escape_bits)]).collect::<Vec<_>>());

        let mut bits = lsb_first(src).collect::<Vec<_>>().into_iter();
        let mut message = Vec::new();
        while bits.len() >= 8 || bits.as_slice().contains(&1) {
            match self.list.get(usize::from(book.read(&mut bits)?.0)) {
                Some((phrase, _)) => message.extend(phrase),
                None => message.push(
                    (0..8).map(|place| Some(bits.next()? << place)).sum::<Option<u32>>()? as u8,
                ),
            }
        }
        Some(message)
    }
}
