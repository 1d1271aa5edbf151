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

/// Whether this many leaves fit, with counts that have no other bits than `count_bits`.
#[inline]
pub(super) fn holds(leaves: usize, count_bits: u64, max_len: u32) -> bool {
    leaves <= MAX_LEAVES && count_bits.leading_zeros() >= SYMBOL_BITS && max_len as usize <= MAX_LEN
}

/// A tally has the leaves among a list's first pairs, by the number of pairs.
const NO_PAIRS: [u16; ROOM] = [0; ROOM];

/// Sorts `order`, the used symbols, into leaves.
pub(super) fn solve(counts: &[u64], order: &mut [u16], phantoms: usize, max_len: usize) -> Reach {
    let symbols = phantoms + order.len();
    let mut leaves = [NOTHING; ROOM];
    leaves[0] = 0;
    sort(counts, order, &mut leaves[phantoms..symbols]);

    let mut joined = [NOTHING; ROOM];
    let mut huffman = NO_PAIRS;
    let mut leaf = 0;
    for pair in 0..symbols - 1 {
        joined[pair] = next_pair(&leaves, &joined, pair, &mut leaf);
        huffman[pair + 1] = leaf as u16;
    }
    let unlimited = Unlimited { leaves: &leaves, symbols, joined: &joined, tally: &huffman };
    // The longest codes go to leaves of about this weight, so the first list is seldom needed far beyond it.
    let usual =
        leaves.partition_point(|&leaf| leaf <= joined[symbols - 2] >> max_len.saturating_sub(2));
    unwind(symbols, max_len, |_, pairs| Some(huffman[pairs]))
        .or_else(|| unlimited.limit(max_len, (usual / 2 + 2).min(symbols / 2)))
        .or_else(|| unlimited.limit(max_len, symbols / 2))
        .expect("whole lists hold the solution")
}

/// Huffman's order.
struct Unlimited<'a> {
    leaves: &'a [u64; ROOM],
    symbols: usize,
    joined: &'a [u64; ROOM],
    tally: &'a [u16; ROOM],
}

impl Unlimited<'_> {
    /// Makes `first_pairs` of the first list, and as much of each further one as follows from those. `None`
    /// if that is too little.
    fn limit(&self, max_len: usize, first_pairs: usize) -> Option<Reach> {
        let Self { leaves, symbols, joined, tally: huffman } = *self;
        // Not as a tuple, which a debug build would hold twice.
        let mut tallies = [NO_PAIRS; MAX_LEN];
        let mut known = [const { 0..0 }; MAX_LEN];
        let [mut packages, mut next] = [&mut [NOTHING; ROOM], &mut [NOTHING; ROOM]];
        let mut pairs = 0;
        let mut made = 0;
        let mut settled = 0;
        for list in 0..max_len {
            // The next node above the lightest leaf is too tall for this list.
            let tall = settled;
            while settled < symbols - 1
                && 2 * (settled + 1) - usize::from(huffman[settled + 1]) <= tall
            {
                settled += 1;
            }
            next[..settled].copy_from_slice(&joined[..settled]);
            let packages_end = if made == pairs { usize::MAX } else { made };
            pairs = (symbols + pairs) / 2;
            let end = if list == 0 { first_pairs } else { pairs };
            let mut leaf = usize::from(huffman[settled]);
            made = settled;
            while made < end && 2 * made + 1 - leaf < packages_end {
                next[made] = next_pair(leaves, packages, made, &mut leaf);
                made += 1;
                tallies[list][made] = leaf as u16;
            }
            known[list] = settled + 1..made + 1;
            (packages, next) = (next, packages);
        }
        unwind(symbols, max_len, |list, pairs| match &known[list] {
            own if pairs < own.start => Some(huffman[pairs]),
            own => own.contains(&pairs).then(|| tallies[list][pairs]),
        })
    }
}

#[inline(always)]
fn sort(counts: &[u64], order: &mut [u16], leaves: &mut [u64]) {
    // The count above the complement of the symbol, so that one comparison sorts by both.
    for (key, &symbol) in leaves.iter_mut().zip(&*order) {
        *key = counts[usize::from(symbol)] << SYMBOL_BITS | u64::from(!symbol);
    }
    leaves.sort_unstable();
    for (key, symbol) in leaves.iter_mut().zip(order) {
        *symbol = !(*key as u16);
        *key >>= SYMBOL_BITS;
    }
}

/// The weight of a pair of the merged list, before which `leaf` leaves stand. It takes the two lightest
/// of two leaves and two packages, which crosswise comparisons find at once.
#[inline(always)]
fn next_pair(leaves: &[u64; ROOM], packages: &[u64; ROOM], pair: usize, leaf: &mut usize) -> u64 {
    let package = 2 * pair - *leaf;
    let light = leaves[*leaf];
    let heavy = leaves[*leaf + 1];
    let first = packages[package];
    let second = packages[package + 1];
    *leaf += usize::from(light <= second) + usize::from(heavy <= first);
    light.min(second) + heavy.min(first)
}

/// Follows the solution down from the last list. `None` if it needs more lists than there are.
#[inline(always)]
fn unwind(
    symbols: usize,
    lists: usize,
    leaves_in: impl Fn(usize, usize) -> Option<u16>,
) -> Option<Reach> {
    let mut reach = [0; MAX_CODE_LEN as usize];
    let mut pairs = symbols - 1;
    for (reach, list) in reach.iter_mut().zip((0..lists).rev()) {
        *reach = leaves_in(list, pairs)?.into();
        pairs = 2 * pairs - *reach as usize;
    }
    (pairs == 0).then_some(reach)
}
