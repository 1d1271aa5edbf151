//! A hash of all that the bytes depend on, as `docs/formats/README.md` specifies it. It guards against
//! accidents, not attacks.

use crate::MAX_CODE_LEN;
use crate::canonical::{Assignment, Census, Codeword};
use crate::phrases::Book;
use crate::pivot::{Odds, Tree};
use core::fmt::{self, Write};

/// 64-bit FNV-1a.
struct Hash(u64);

impl Write for Hash {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = text
            .bytes()
            .fold(self.0, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3));
        Ok(())
    }
}

#[inline]
fn hash(describe: impl FnOnce(&mut Hash) -> fmt::Result) -> u64 {
    let mut hash = Hash(0xcbf2_9ce4_8422_2325);
    describe(&mut hash).expect("a hash takes any text");
    hash.0
}

/// Of a prefix code. `layout` is its word, and for `single` those of its bit order and padding. `words`
/// ascend.
#[inline]
pub fn prefix(layout: &[&str], words: &[Codeword]) -> u64 {
    hash(|text| {
        for (place, word) in layout.iter().enumerate() {
            write!(text, "{}{word}", if place == 0 { "" } else { " " })?;
        }
        words.iter().try_for_each(|&Codeword { symbol, bits, len, .. }| match usize::from(len) {
            0 => write!(text, " {symbol}:"),
            len => write!(text, " {symbol}:{bits:0len$b}"),
        })
    })
}

/// Of a code over bytes that its lengths define, if they are one.
#[inline]
pub fn of_lengths(layout: &str, lengths: &[u8; 256], assignment: Assignment) -> Option<u64> {
    let mut words = [Codeword::default(); 256];
    Some(prefix(
        &[layout],
        Census::of(lengths, MAX_CODE_LEN).ok()?.assign(lengths, assignment, &mut words),
    ))
}

/// Of `pivot` or `pivot_fse`, whichever `layout` says.
#[inline]
pub fn pivot(layout: &str, lists_rare: bool, tree: &Tree, odds: &Odds) -> u64 {
    hash(|text| {
        write!(text, "{layout} {}", if lists_rare { "keep" } else { "reject" })?;
        for group in tree.groups() {
            write!(text, " {}", group.depth)?;
            for (place, symbol) in group.symbols.iter().enumerate() {
                write!(text, "{}{symbol}", if place == 0 { ':' } else { ',' })?;
            }
        }
        odds.list().iter().try_for_each(|odds| write!(text, " {odds}"))
    })
}

/// The fingerprint of a table of phrases.
#[inline]
pub fn phrases(book: Book<'_>) -> u64 {
    hash(|text| {
        write!(text, "phrases {}", book.escape_bits)?;
        book.list().try_for_each(|(phrase, bits)| {
            text.write_char(' ')?;
            phrase.iter().try_for_each(|byte| write!(text, "{byte:02x}"))?;
            write!(text, ":{bits}")
        })
    })
}

/// The fingerprint of an FSE table.
#[inline]
pub fn fse(states: usize, weights: &[i32]) -> u64 {
    hash(|text| {
        write!(text, "fse {states}")?;
        let mut used = weights.iter().enumerate().filter(|(_, weight)| **weight != 0);
        used.try_for_each(|(symbol, weight)| write!(text, " {symbol}:{weight}"))
    })
}
