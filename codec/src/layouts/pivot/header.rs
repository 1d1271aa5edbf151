//! The header that describes a tree. `docs/formats/pivot.md` has its fields.

use crate::bits::{BitReader, BitWriter, Lsb, Padding};
use crate::{BuildError, EncodeError};
use hufftab_core::ceil_log2;
use hufftab_core::pivot::{MAX_GROUPS, Tree};

/// This bit of the first byte lies above the number of groups.
const LISTS_RARE: u8 = 0x80;

/// The number of groups and the highest symbol come first.
const FRONT_LEN: usize = 2;

pub(super) const MAX_LEN: usize =
    FRONT_LEN + MAX_GROUPS + 256 * group_bits(MAX_GROUPS) as usize / 8;

/// What a header holds.
pub(super) struct Header {
    pub(super) tree: Tree,
    pub(super) lists_rare: bool,
    /// The bytes that it took.
    pub(super) len: usize,
}

/// The bits in which a byte's group is stored. Groups count from 1, and 0 stands for none.
#[inline]
const fn group_bits(groups: usize) -> u32 {
    ceil_log2(groups + 1)
}

#[inline]
pub(super) fn read(src: &[u8]) -> Result<Header, BuildError> {
    let (&[first, last_symbol], rest) =
        src.split_first_chunk().ok_or(BuildError::TruncatedHeader)?;
    let groups = usize::from(first & !LISTS_RARE);
    let (depths, rest) = rest.split_at_checked(groups).ok_or(BuildError::TruncatedHeader)?;
    let mut reader = BitReader::<Lsb>::new(rest);
    let mut group_of = [0; 256];
    for group in &mut group_of[..=last_symbol.into()] {
        *group = reader.read_bits(group_bits(groups)).or(Err(BuildError::TruncatedHeader))? as u8;
    }
    Ok(Header {
        tree: Tree::new(depths, &group_of)?,
        lists_rare: first & LISTS_RARE != 0,
        len: src.len() - reader.align_to_byte().len(),
    })
}

#[inline]
pub(super) fn write(tree: &Tree, lists_rare: bool, dst: &mut [u8]) -> Result<usize, EncodeError> {
    let mut group_of = [0; 256];
    for (number, group) in (1..).zip(tree.groups()) {
        group.symbols.iter().for_each(|&symbol| group_of[usize::from(symbol)] = number);
    }
    let last_symbol = group_of.iter().rposition(|&group| group != 0).ok_or(EncodeError::NoCode)?;
    let groups = tree.groups().len();
    let front = [groups as u8 | if lists_rare { LISTS_RARE } else { 0 }, last_symbol as u8];

    let mut writer = BitWriter::<Lsb>::new(dst);
    for byte in front.into_iter().chain(tree.groups().map(|group| group.depth)) {
        writer.write_bits(byte.into(), u8::BITS)?;
    }
    for &group in &group_of[..=last_symbol] {
        writer.write_bits(group, group_bits(groups))?;
    }
    writer.finish(Padding::Zeros)
}

/// See [`WriteHeader`](crate::WriteHeader).
#[inline]
pub fn write_pivot_header(
    groups: &[(u8, &[u8])],
    lists_rare: bool,
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    write(
        &Tree::from_groups(groups.iter().copied()).or(Err(EncodeError::NoHeader))?,
        lists_rare,
        dst,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fields_are_as_documented() {
        let mut bytes = [0; MAX_LEN];
        let len = write_pivot_header(&[(1, &[2]), (1, &[0, 3])], true, &mut bytes).unwrap();
        assert_eq!(bytes[..len], [0x82, 3, 1, 1, 0b10_01_00_10]);
        let header = read(&bytes).unwrap();
        assert_eq!(
            (header.tree.symbols()[..3].try_into().unwrap(), header.lists_rare, header.len),
            ([2, 0, 3], true, len)
        );
        assert_eq!(read(&bytes[..len - 1]).err(), Some(BuildError::TruncatedHeader));
    }
}
