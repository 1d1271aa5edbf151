//! Noticing arrays of numbers, whose bytes differ by their place in a number.

use super::entropy;
use super::excerpt::Excerpt;
use hufftab::dynamic::count_bytes;

/// What twice the tables must save.
const WORTHWHILE: f64 = 0.97;

/// The bytes of each number, if a table for each byte position would be clearly better than one for all.
pub(super) fn number_width(excerpt: &Excerpt) -> Option<usize> {
    let mut width = 1;
    let mut least = bits(&planes(excerpt, 1));
    for wider in [2, 4, 8] {
        let bits = bits(&planes(excerpt, wider));
        if bits < least * WORTHWHILE {
            width = wider;
            least = bits;
        }
    }
    (width > 1).then_some(width)
}

/// The bytes at each position in a number of `width`.
fn planes(excerpt: &Excerpt, width: usize) -> Vec<Vec<u8>> {
    let mut planes = vec![Vec::new(); width];
    for (message, offset) in excerpt.iter().zip(&excerpt.offsets) {
        for (place, &byte) in ((offset % 8) as usize..).zip(message) {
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
