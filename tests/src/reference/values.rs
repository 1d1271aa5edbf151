//! Values, as `docs/formats/standard.md` has them.

use super::{Book, Single};
use hufftab::DecodeError;
use hufftab::dynamic::Sign;

/// A code whose symbols stand for numbers.
#[derive(Clone, Debug)]
pub struct Valued {
    /// The code.
    pub code: Single,
    /// By symbol, the base and the extra bits.
    pub values: Vec<(i64, u8)>,
    /// How a value gets its sign.
    pub sign: Sign,
}

/// Reads `count` values from bit `start` on, with `tables` in turn. Returns them, and the bit after the last.
pub fn decode_values(
    tables: &[Valued],
    src: &[u8],
    start: usize,
    count: usize,
) -> Result<(Vec<i64>, usize), DecodeError> {
    let all_bits = tables[0].code.bits(src);
    let mut bits = &all_bits[start..];
    let books: Vec<_> = tables.iter().map(|table| Book::new(&table.code.words)).collect();
    let mut values = Vec::new();
    for (table, book) in tables.iter().zip(&books).cycle().take(count) {
        let symbol = table.code.read(book, &mut bits, DecodeError::Truncated)?;
        let (base, extra_bits) = table.values[usize::from(symbol)];
        let extra = table.number(&mut bits, extra_bits)?;
        values.push(match table.sign {
            Sign::Jpeg if extra_bits > 0 && extra < 1 << (extra_bits - 1) => {
                base + extra + 1 - (1 << extra_bits)
            }
            Sign::After if base + extra != 0 && table.number(&mut bits, 1)? == 1 => -(base + extra),
            _ => base + extra,
        });
    }
    Ok((values, all_bits.len() - bits.len()))
}

impl Valued {
    fn number(&self, bits: &mut &[u32], len: u8) -> Result<i64, DecodeError> {
        let own;
        (own, *bits) = bits.split_at_checked(len.into()).ok_or(DecodeError::Truncated)?;
        let append = |number: i64, &bit: &u32| 2 * number + i64::from(bit);
        Ok(if self.code.lsb { own.iter().rfold(0, append) } else { own.iter().fold(0, append) })
    }
}
