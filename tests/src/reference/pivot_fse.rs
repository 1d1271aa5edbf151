//! `docs/formats/pivot_fse.md`.

use super::pivot::{self, Group};
use super::{backward, fse};
use hufftab_core::compat::take;

/// A fork's weights, and its escape.
pub fn plane_weights(odds: u16) -> (Vec<i32>, u8) {
    let (usual, rare) =
        if odds <= 2048 { (0u8, u128::from(odds)) } else { (0xff, u128::from(4096 - odds)) };
    let unusual = |byte: u8| (byte ^ usual).count_ones();
    let chance = |byte| (rare.pow(unusual(byte)) * (4096 - rare).pow(8 - unusual(byte))) >> 48;
    let mut kept: Vec<u8> =
        (0..=u8::MAX).filter(|&byte| byte != !usual && chance(byte) >= 1 << 35).collect();
    kept.sort_by_key(|&byte| (8 - unusual(byte), byte));

    let escaped = (1 << 48) - kept.iter().map(|&byte| chance(byte)).sum::<u128>();
    let mut weights = vec![0; 256];
    let mut cells = 2048;
    let mut rest = 1 << 48;
    for (byte, chance) in
        [(!usual, escaped)].into_iter().chain(kept.iter().map(|&byte| (byte, chance(byte))))
    {
        let share = (cells * chance + rest / 2) / rest;
        weights[usize::from(byte)] = if cells * chance < rest { -1 } else { share as i32 };
        cells -= share.max(1);
        rest -= chance;
    }
    (weights, !usual)
}

pub(super) fn decode(
    groups: &[Group],
    odds: &[u16],
    keep: bool,
    mut src: &[u8],
    len: usize,
) -> Option<Vec<u16>> {
    if len == 0 || odds.iter().all(|&odds| odds == 0) {
        return pivot::decode(groups, keep, src, len);
    }
    let table = |&odds| {
        (odds != 0)
            .then(|| plane_weights(odds))
            .map(|(weights, escape)| (fse::cells(&weights), escape))
    };
    let (tables, all, mut bits): (Vec<_>, _, _) =
        (odds.iter().map(table).collect(), src.len(), backward(src)?);
    let mut read =
        |n: u32| (0..n).try_fold(0, |number, _| Some(number << 1 | bits.next()? as usize));
    let mut states = (0..8).map(|_| read(11)).collect::<Option<Vec<_>>>()?;
    let symbols = pivot::blocks(groups, keep, &mut src, [len, 12_288], &mut |fork, len, src| {
        let Some(Some((cells, escape))) = tables.get(fork) else {
            return Some(take(src, len)?.into());
        };
        let byte = |index: usize| {
            let (symbol, n, base) = cells[states[index % 8]];
            states[index % 8] = base + read(n)?;
            if symbol == u16::from(*escape) { Some(take(src, 1)?[0]) } else { Some(symbol as u8) }
        };
        (0..len).map(byte).collect()
    })?;
    (states == [0; 8] && bits.count() == 8 * (all - src.len())).then_some(symbols)
}
