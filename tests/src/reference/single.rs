//! `docs/formats/standard.md`, with the error that each kind of bad input gets.

use super::{Book, Word, lsb_first};
use hufftab::DecodeError;

/// A code in the layout `single`.
#[derive(Clone, Debug)]
pub struct Single {
    /// The codewords.
    pub words: Vec<Word>,
    /// Whether bytes are read from their lowest bit.
    pub lsb: bool,
    /// Whether the padding is ones.
    pub ones: bool,
}

impl Single {
    pub(super) fn bits(&self, src: &[u8]) -> Vec<u32> {
        lsb_first(
            &src.iter()
                .map(|&byte| if self.lsb { byte } else { byte.reverse_bits() })
                .collect::<Vec<_>>(),
        )
        .collect()
    }

    pub(super) fn read(
        &self,
        book: &Book,
        bits: &mut &[u32],
        if_short: DecodeError,
    ) -> Result<u16, DecodeError> {
        let is_short = self.words.iter().any(|word| usize::from(word.2) > bits.len());
        let (symbol, len) = book.read(&mut bits.iter().copied()).ok_or(if is_short {
            if_short
        } else {
            DecodeError::InvalidCode
        })?;
        *bits = &bits[len.into()..];
        Ok(symbol)
    }

    /// Decodes `len` symbols.
    pub fn decode(&self, src: &[u8], len: usize) -> Result<Vec<u16>, DecodeError> {
        let book = Book::new(&self.words);
        let bits = self.bits(src);
        let mut bits = &bits[..];
        let symbols = (0..len)
            .map(|_| self.read(&book, &mut bits, DecodeError::Truncated))
            .collect::<Result<_, _>>()?;
        match bits.len() {
            8.. => Err(DecodeError::TrailingData),
            _ if bits.contains(&u32::from(!self.ones)) => Err(DecodeError::BadPadding),
            _ => Ok(symbols),
        }
    }

    /// Decodes a padded string of at most `room` symbols.
    pub fn decode_padded(&self, src: &[u8], room: usize) -> Result<Vec<u16>, DecodeError> {
        let book = Book::new(&self.words);
        let bits = self.bits(src);
        let mut bits = &bits[..];
        let mut symbols = Vec::new();
        while bits.len() >= 8 || bits.contains(&0) {
            symbols.push(self.read(&book, &mut bits, DecodeError::BadPadding)?);
            if symbols.len() > room {
                return Err(DecodeError::OutputTooSmall);
            }
        }
        Ok(symbols)
    }
}
