//! `docs/formats/rans.md`.

use super::{Book, canonical, little_endian};
use hufftab_core::compat::take;
use std::collections::VecDeque;

const LOW: u64 = 1 << 32;

pub(super) fn plain(lengths: &[u8], src: &[u8], len: usize) -> Option<Vec<u16>> {
    let book = Book::new(&canonical(lengths));
    decode(2, src, len, |state| {
        let (symbol, len) = book.read(&mut (0..32).map(|bit| (state >> bit & 1) as u32))?;
        Some((symbol, state >> len))
    })
}

pub(super) fn alias(lengths: &[u8], src: &[u8], len: usize) -> Option<Vec<u16>> {
    let words = canonical(lengths);
    let k = if words.len() == 1 { 0 } else { words[words.len() - 1].2 };
    let slots = |len: u8| 1u64 << k.saturating_sub(len);
    let buckets = words.len().next_power_of_two();
    let size = (1 << k) / buckets as u64;

    // Each entry is a symbol, all its slots, and those dealt so far.
    let mut queue: VecDeque<_> =
        words.iter().map(|&(symbol, _, len)| (symbol, slots(len), 0)).collect();
    queue.resize(buckets, (0, 0, 0));
    // Each piece is its first slot, a symbol, all that symbol's slots, and the first slot's rank.
    let mut pieces = Vec::new();
    for start in (0..buckets as u64).map(|bucket| bucket * size) {
        let (_, all, dealt) = queue[0];
        let (symbol, all, dealt) =
            if all - dealt <= size { queue.pop_front() } else { queue.pop_back() }?;
        pieces.push((start, symbol, all, dealt));
        let owned = all - dealt;
        if owned < size {
            let (symbol, all, dealt) = queue[0];
            pieces.push((start + owned, symbol, all, dealt));
            queue[0].2 += size - owned;
        }
    }
    decode(1, src, len, |state| {
        let slot = state % (1 << k);
        let (start, symbol, all, rank) =
            pieces[pieces.partition_point(|piece| piece.0 <= slot) - 1];
        Some((symbol, all * (state >> k) + rank + slot - start))
    })
}

fn decode(
    step: usize,
    mut src: &[u8],
    len: usize,
    pop: impl Fn(u64) -> Option<(u16, u64)>,
) -> Option<Vec<u16>> {
    let steps = len.div_ceil(step);
    let mut states = (0..steps.min(4))
        .map(|_| take(&mut src, 8).map(little_endian))
        .collect::<Option<Vec<_>>>()?;
    let mut symbols = Vec::new();
    for turn in 0..steps {
        let state = &mut states[turn % 4];
        for _ in 0..step.min(len - symbols.len()) {
            let symbol;
            (symbol, *state) = pop(*state)?;
            symbols.push(symbol);
        }
        if *state < LOW {
            *state = *state << 32 | little_endian(take(&mut src, 4)?);
        }
    }
    (src.is_empty() && states.iter().all(|&state| state == LOW)).then_some(symbols)
}
