//! Finding the code at the front of a window.

use crate::Symbol;
use crate::bits::Order;
use hufftab_core::MAX_CODE_LEN;
use hufftab_core::levels::{Entry, Value};

/// A root of `ROOT` entries and then its subtables, laid out by [`hufftab_core::levels`] and cut to
/// as few bits as they need.
#[derive(Clone, Copy, Debug)]
pub struct Levels<'a, E, const ROOT: usize>(pub &'a [E]);

impl<E: Copy + Into<u64>, const ROOT: usize> Levels<'_, E, ROOT> {
    /// The root's entry.
    #[inline(always)]
    #[must_use]
    pub fn probe<O: Order>(self, window: u64) -> Entry {
        entry_at(self.0, O::index(window, ROOT))
    }

    /// The entry at the end of the links.
    #[inline(always)]
    #[must_use]
    pub fn resolve<O: Order>(self, window: u64) -> Entry {
        follow_links::<O, E>(self.0, self.probe::<O>(window), ROOT.ilog2(), window)
    }
}

#[inline(always)]
pub(super) fn entry_at<E: Copy + Into<u64>>(entries: &[E], index: usize) -> Entry {
    entries.get(index).map_or(Entry::INVALID, |&entry| Entry(entry.into()))
}

/// Goes on from the `entry` that the first `depth` bits of `window` led to.
#[inline(always)]
pub(super) fn follow_links<O: Order, E: Copy + Into<u64>>(
    entries: &[E],
    mut entry: Entry,
    mut depth: u32,
    window: u64,
) -> Entry {
    while let Some((offset, bits)) = entry.link() {
        // The links of a forged table could lead in a circle.
        if depth >= MAX_CODE_LEN {
            return Entry::INVALID;
        }
        entry = entry_at(entries, offset + O::front(O::advance(window, depth), bits) as usize);
        depth += bits;
    }
    entry
}

/// A canonical code that is found by comparisons. `L` is an array of symbols, or any such as a slice.
#[derive(Clone, Debug)]
pub struct Listed<L: ?Sized> {
    /// Where each length's codes start in the code space, and its class for [`compared`].
    pub(super) classes: [(u32, u64); MAX_CODE_LEN as usize],
    pub(super) lengths: usize,
    pub(super) used: usize,
    pub(super) values: &'static [Value],
    pub(super) symbols: L,
}

impl Listed<[u16]> {
    #[inline(always)]
    pub(super) fn resolve<O: Order>(&self, window: u64) -> Entry {
        let code = code_space::<O>(window);
        let reached = self.classes[..self.lengths].iter().take_while(|(start, _)| code >= *start);
        let class = reached.last().map_or(0, |&(_, class)| class);
        compared(code, class, &self.symbols[..self.used], self.values)
    }
}

/// The entry in a table of [`hufftab_core::ones`], whose rows have `ROW` entries.
#[inline(always)]
#[must_use]
pub fn by_ones<O: Order, const ROW: usize>(table: &[u16], window: u64) -> Entry {
    let ones = O::ones(window);
    let column = O::front(O::advance(O::advance(window, 1), ones), ROW.ilog2()) as usize;
    Entry(table[(ones as usize).min(table.len() / ROW - 1) * ROW + column].into())
}

/// The window as canonical codes compare: its first 32 bits, the first on top.
#[inline(always)]
#[must_use]
pub fn code_space<O: Order>(window: u64) -> u32 {
    O::code_space(window)
}

/// The entry for `code`, once comparisons have found its class: a length in the low byte, and
/// above it what to subtract for the place in `symbols`. Unassigned codes land past their end.
#[inline(always)]
#[must_use]
pub fn compared<S: Symbol>(code: u32, class: u64, symbols: &[S], values: &[Value]) -> Entry {
    let len = u32::from(class as u8);
    let place = (u64::from(code).wrapping_shl(len) >> 32).wrapping_sub(class >> 8) as u32;
    symbols.get(place as usize).map_or(Entry::INVALID, |&symbol| {
        let symbol = symbol.into();
        Entry::new(len, symbol as u16, values.get(symbol).copied().unwrap_or_default())
    })
}
