//! Package-merge for small alphabets, with no branch that depends on a count.
//!
//! With no limit on length, the lists converge on the order in which Huffman's algorithm joins its
//! nodes. So that is made first, and is the solution unless it is too deep. If it is, list `n` still
//! starts as it does, up to the first node with more than `n` levels below it.

use super::Reach;
use crate::MAX_CODE_LEN;

/// DEFLATE's alphabet, and a phantom.
const MAX_LEAVES: usize = 289;
const MAX_LEN: usize = 16;

/// A merge looks two items ahead.
const ROOM: usize = MAX_LEAVES + 2;

/// The weight of what follows a list's last item.
const NOTHING: u64 = u64::MAX / 2;

const SYMBOL_BITS: u32 = 16;

/// Whether so many leaves fit, with counts that have no other bits than `count_bits`.
#[inline]
pub(super) fn holds(leaves: usize, count_bits: u64, max_len: u32) -> bool {
    leaves <= MAX_LEAVES && count_bits.leading_zeros() >= SYMBOL_BITS && max_len as usize <= MAX_LEN
}

/// A tally has the leaves among a list's first pairs, by the number of pairs.
const NO_PAIRS: [u16; ROOM] = [0; ROOM];

/// Sorts `order`, the used symbols, into leaves.
pub(super) fn solve(counts: &[u64], order: &mut [u16], phantoms: usize, max_len: usize) -> Reach {
    let (mut leaves, symbols) = ([NOTHING; ROOM], phantoms + order.len());
    leaves[0] = 0;
    sort(counts, order, &mut leaves[phantoms..symbols]);

    let (mut joined, mut huffman) = ([NOTHING; ROOM], NO_PAIRS);
    let mut leaf = 0;
    for pair in 0..symbols - 1 {
        joined[pair] = next_pair(&leaves, &joined, pair, &mut leaf);
        huffman[pair + 1] = leaf as u16;
    }
    unwind(symbols, max_len, |_, pairs| huffman[pairs]).unwrap_or_else(|| {
        let (mut tallies, mut settled) = ([NO_PAIRS; MAX_LEN], [0; MAX_LEN]);
        let [mut packages, mut next] = [&mut [NOTHING; ROOM], &mut [NOTHING; ROOM]];
        let (mut pairs, mut first) = (0, 0);
        for (tally, settled) in tallies.iter_mut().zip(&mut settled).take(max_len) {
            // The next node above the lightest leaf is too tall for this list.
            let tall = first;
            while first < symbols - 1 && 2 * (first + 1) - usize::from(huffman[first + 1]) <= tall {
                first += 1;
            }
            next[..first].copy_from_slice(&joined[..first]);
            let mut leaf = huffman[first].into();
            (pairs, *settled) = ((symbols + pairs) / 2, first);
            for pair in first..pairs {
                next[pair] = next_pair(&leaves, packages, pair, &mut leaf);
                tally[pair + 1] = leaf as u16;
            }
            (packages, next) = (next, packages);
        }
        let leaves_in = |list: usize, pairs: usize| {
            if pairs <= settled[list] { huffman[pairs] } else { tallies[list][pairs] }
        };
        unwind(symbols, max_len, leaves_in).expect("the first list has no package")
    })
}

#[inline(always)]
fn sort(counts: &[u64], order: &mut [u16], leaves: &mut [u64]) {
    // The count above the complement of the symbol, so that one comparison sorts by both.
    for (key, &symbol) in leaves.iter_mut().zip(&*order) {
        *key = counts[usize::from(symbol)] << SYMBOL_BITS | u64::from(!symbol);
    }
    leaves.sort_unstable();
    for (key, symbol) in leaves.iter_mut().zip(order) {
        (*symbol, *key) = (!(*key as u16), *key >> SYMBOL_BITS);
    }
}

/// The weight of a pair of the merged list, before which `leaf` leaves stand. It takes the two lightest
/// of two leaves and two packages, which crosswise comparisons find at once.
#[inline(always)]
fn next_pair(leaves: &[u64; ROOM], packages: &[u64; ROOM], pair: usize, leaf: &mut usize) -> u64 {
    let package = 2 * pair - *leaf;
    let (light, heavy) = (leaves[*leaf], leaves[*leaf + 1]);
    let (first, second) = (packages[package], packages[package + 1]);
    *leaf += usize::from(light <= second) + usize::from(heavy <= first);
    light.min(second) + heavy.min(first)
}

/// Follows the solution down from the last list. `None` if it needs more lists than there are.
#[inline(always)]
fn unwind(symbols: usize, lists: usize, leaves_in: impl Fn(usize, usize) -> u16) -> Option<Reach> {
    let (mut reach, mut pairs) = ([0; MAX_CODE_LEN as usize], symbols - 1);
    for (reach, list) in reach.iter_mut().zip((0..lists).rev()) {
        *reach = leaves_in(list, pairs).into();
        pairs = 2 * pairs - *reach as usize;
    }
    (pairs == 0).then_some(reach)
}
