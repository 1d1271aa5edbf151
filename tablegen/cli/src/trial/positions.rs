//! Noticing arrays of numbers, whose bytes differ by their place in a number.

use super::entropy;
use super::excerpt::Excerpt;
use crate::Result;
use hufftab::Encode;
use hufftab::dynamic::count_bytes;
use hufftab::frame::PerBlock;

/// What twice the tables must save.
const WORTHWHILE: f64 = 0.97;

/// What a table for each byte position would give, if that is clearly less.
pub(super) fn hint(excerpt: &Excerpt) -> Result<Option<String>> {
    let mut width = 1;
    let mut least = bits(&planes(excerpt, 1));
    for wider in [2, 4, 8] {
        let bits = bits(&planes(excerpt, wider));
        if bits < least * WORTHWHILE {
            width = wider;
            least = bits;
        }
    }
    if width == 1 {
        return Ok(None);
    }
    let percent = |width| {
        let stored = |plane: &Vec<u8>| PerBlock.encoded_len(plane).map(|len| len.min(plane.len()));
        let total: usize =
            planes(excerpt, width).iter().map(stored).sum::<std::result::Result<_, _>>()?;
        Result::Ok(100.0 * total as f64 / excerpt.bytes.len() as f64)
    };
    let apart = percent(width)?;
    let together = percent(1)?;
    Ok((apart < together).then(|| {
        format!(
            "\nThe sample looks like an array of {width}-byte numbers. A table for each byte position would give\n\
             {apart:.1}%, against {together:.1}% for one table. `hufftab compress` and `frame::Auto` do that.\n"
        )
    }))
}

/// The bytes at each position in a number of `width`.
fn planes(excerpt: &Excerpt, width: usize) -> Vec<Vec<u8>> {
    let mut planes = vec![Vec::new(); width];
    for (message, offset) in excerpt.messages.iter().zip(&excerpt.offsets) {
        for (place, &byte) in ((offset % 8) as usize..).zip(&excerpt.bytes[message.clone()]) {
            planes[place % width].push(byte);
        }
    }
    planes
}

/// Their entropy, and a byte for each symbol of each table, so that a small sample is not fitted by chance.
fn bits(planes: &[Vec<u8>]) -> f64 {
    let bits = |plane: &Vec<u8>| {
        let counts = count_bytes(plane);
        plane.len() as f64 * entropy(&counts)
            + 8.0 * counts.iter().filter(|&&count| count != 0).count() as f64
    };
    planes.iter().map(bits).sum()
}
