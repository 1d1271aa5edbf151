//! `docs/formats/pivot.md`.

use hufftab_core::compat::take;

pub(super) type Group = (u8, Vec<u8>);

/// Gets a fork's bytes, from its number and theirs.
pub(super) type Planes<'a> = dyn FnMut(usize, usize, &mut &[u8]) -> Option<Vec<u8>> + 'a;

pub(super) fn decode(groups: &[Group], keep: bool, mut src: &[u8], len: usize) -> Option<Vec<u16>> {
    let symbols = blocks(groups, keep, &mut src, [len, 16_384], &mut |_, len, src| {
        Some(take(src, len)?.into())
    })?;
    src.is_empty().then_some(symbols)
}

pub(super) fn blocks(
    groups: &[Group],
    keep: bool,
    src: &mut &[u8],
    [len, block]: [usize; 2],
    planes: &mut Planes<'_>,
) -> Option<Vec<u16>> {
    let mut symbols = Vec::new();
    while symbols.len() < len {
        let rare = if keep { rare_list(src)? } else { Vec::new() };
        let mut block =
            node(&mut &groups[..], 0, (len - symbols.len()).min(block), src, (&mut 0, planes))?;
        for (position, byte) in rare {
            *block.get_mut(position)? = byte;
        }
        symbols.extend(block.into_iter().map(u16::from));
    }
    Some(symbols)
}

fn rare_list(src: &mut &[u8]) -> Option<Vec<(usize, u8)>> {
    let mut list = Vec::new();
    let mut place = 0;
    loop {
        let len = 1 + src.iter().take(3).position(|&byte| byte < 0x80)?;
        let gap =
            take(src, len)?.iter().rev().fold(0, |gap, &byte| gap << 7 | usize::from(byte & 0x7f));
        if gap == 0 {
            return Some(list);
        }
        place += gap;
        list.push((place - 1, take(src, 1)?[0]));
    }
}

/// Decodes the subtree at `depth` whose leftmost leaf is the first of `groups`.
fn node(
    groups: &mut &[Group],
    depth: u8,
    len: usize,
    src: &mut &[u8],
    (forks, planes): (&mut usize, &mut Planes<'_>),
) -> Option<Vec<u8>> {
    if groups[0].0 > depth {
        let bits = values(&mut &planes(*forks, len.div_ceil(8), src)?[..], len, 1)?;
        *forks += 1;
        let ones = bits.iter().filter(|&&bit| bit == 1).count();
        let mut children = [
            node(groups, depth + 1, len - ones, src, (forks, planes))?.into_iter(),
            node(groups, depth + 1, ones, src, (forks, planes))?.into_iter(),
        ];
        return bits.into_iter().map(|bit| children[bit].next()).collect();
    }
    let mut symbols = take(groups, 1)?[0].1.clone();
    symbols.sort_unstable();
    match symbols.len().next_power_of_two().ilog2() as usize {
        8 => Some(take(src, len.next_multiple_of(8))?[..len].to_vec()),
        bits => {
            values(src, len, bits)?.into_iter().map(|index| symbols.get(index).copied()).collect()
        }
    }
}

/// A run of `len` values of `bits` bits.
fn values(src: &mut &[u8], len: usize, bits: usize) -> Option<Vec<usize>> {
    let field = [0, 0, 2, 2, 4, 4, 4, 4][bits];
    let mut values = Vec::new();
    while values.len() < len {
        let count = (len - values.len()).min(256);
        let width = count.div_ceil(8);
        let planes = take(src, bits * width)?;
        for (row, column) in (0..count).map(|index| (index / width, index % width)) {
            // The column's bytes, plane after plane, are one string of bits from the top down.
            let bit = |at: usize| usize::from(planes[at / 8 * width + column] >> (7 - at % 8) & 1);
            let low = (0..field).fold(0, |low, at| low << 1 | bit(row * field + at));
            values.push(
                low | (field..bits).map(|plane| bit(8 * plane + row) << plane).sum::<usize>(),
            );
        }
    }
    Some(values)
}
