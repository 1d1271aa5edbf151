//! The bits of a sequences section.
//!
//! They are read backward. Each sequence has the extra bits of its three values, and then those of three states:
//!
//! ```text
//! | offset | match length | literal length | literal-length state | match-length state | offset state |
//! ```

use super::tables::{Cells, Role};
use super::{Error, Sequence};
use crate::bits::{BackwardReader, REFILL_BITS, first_eight};
use crate::error::check_end;
use crate::machine::cpu::{self, Bmi2};
use crate::machine::in_place::{self, Seldom};
use hufftab_core::compat::{cold_path, select};
use hufftab_core::fse::ValueCell;

/// A section after its header.
pub(super) struct Stream<'a> {
    pub(super) src: &'a [u8],
    pub(super) count: usize,
    pub(super) recent_offsets: [u32; 3],
}

impl Stream<'_> {
    /// Passes on every sequence, and returns the recent offsets after the last. `tables` is `None` if all
    /// three are predefined.
    #[inline(always)]
    pub(super) fn decode<E: From<Error>>(
        self,
        tables: Option<[Cells<'_>; 3]>,
        execute: impl FnMut(Sequence) -> Result<(), E>,
    ) -> Result<[u32; 3], E> {
        match tables {
            Some(tables) => cpu::dispatch(
                #[inline(always)]
                move |bmi2| self.run(bmi2, tables, execute),
            ),
            // In this copy of the loop, the tables and their bit counts are constants.
            None => cpu::dispatch(
                #[inline(always)]
                move |bmi2| self.run(bmi2, Role::ALL.map(Role::predefined), execute),
            ),
        }
    }

    #[inline(always)]
    fn run<E: From<Error>>(
        self,
        bmi2: Bmi2,
        tables: [Cells<'_>; 3],
        mut execute: impl FnMut(Sequence) -> Result<(), E>,
    ) -> Result<[u32; 3], E> {
        let position = BackwardReader::new(self.src).map_err(Error::from)?.balance();
        let short = first_eight(self.src);
        let mut bits =
            Bits::new(bmi2, if self.src.len() < 8 { &short } else { self.src }, position);
        let [literal_table, offset_table, match_table] = tables;
        let mut literals = bits.first_cell(literal_table);
        let mut offsets = bits.first_cell(offset_table);
        let mut matches = bits.first_cell(match_table);
        check_end(bits.position().min(0)).map_err(Error::from)?;

        let state_bits = tables.iter().map(|table| i64::from(table.accuracy_log())).sum();
        let mut recent = self.recent_offsets;
        let mut before_states = Seldom::new(bits.held);
        let mut left = Seldom::new(self.count);
        while let Some(fewer) = left.get().checked_sub(1) {
            left.set(fewer);
            bits.refill();
            let offset_code = bits.value(offsets);
            let match_len = bits.value(matches);
            let mut literal_len = bits.value(literals);
            // A refill covers the first two fields at their longest, and nearly always all six.
            if bits.held < state_bits {
                cold_path();
                bits.held += i64::from(literals.extra_bits);
                bits.refill();
                literal_len = bits.value(literals);
            }
            before_states.set(bits.held);
            literals = bits.next_cell(literal_table, literals);
            matches = bits.next_cell(match_table, matches);
            offsets = bits.next_cell(offset_table, offsets);

            recent = resolve_offset(offset_code, literal_len, recent);
            if recent[0] == 0 {
                return Err(Error::ZeroOffset.into());
            }
            execute(Sequence { literal_len, match_len, offset: recent[0] })?;
        }
        // No states follow the last sequence.
        bits.held = before_states.get();
        check_end(bits.position()).map_err(Error::from)?;
        Ok(recent)
    }
}

/// A backward reader whose reads have no checks. Past the start of the stream it reads anything, and its
/// position tells.
struct Bits<'a> {
    bmi2: Bmi2,
    /// The stream, with zeros after it to make at least eight bytes.
    bytes: &'a [u8],
    /// Where `word` is from.
    at: usize,
    word: u64,
    /// The unread bits at the bottom of `word`.
    held: i64,
}

impl<'a> Bits<'a> {
    #[inline(always)]
    fn new(bmi2: Bmi2, bytes: &'a [u8], position: i64) -> Self {
        assert!(bytes.len() >= 8);
        let mut bits =
            Self { bmi2, bytes, at: (position / 8) as usize, word: 0, held: position % 8 };
        bits.refill();
        bits
    }

    #[inline(always)]
    fn position(&self) -> i64 {
        8 * self.at as i64 + self.held
    }

    /// Holds 56 bits or more, or all that are left.
    #[inline(always)]
    fn refill(&mut self) {
        let at = (self.at as i64 - 7 + (self.held >> 3)) as u64;
        if at <= (self.bytes.len() - 8) as u64 {
            self.at = at as usize;
            self.held |= i64::from(REFILL_BITS);
        } else {
            cold_path();
            self.held = self.position();
            self.at = 0;
        }
        // SAFETY: `at` was just checked, or is zero.
        self.word = u64::from_le_bytes(unsafe { *self.bytes.as_ptr().add(self.at).cast() });
    }

    #[inline(always)]
    fn take(&mut self, bits: u8) -> u64 {
        in_place::take_below(self.bmi2, self.word, &mut self.held, bits)
    }

    #[inline(always)]
    fn value(&mut self, cell: &ValueCell) -> u32 {
        cell.base.wrapping_add(self.take(cell.extra_bits) as u32)
    }

    #[inline(always)]
    fn first_cell<'t>(&mut self, table: Cells<'t>) -> &'t ValueCell {
        &table.as_slice()[self.take(table.accuracy_log() as u8) as usize]
    }

    /// `cell` is one of `table`'s.
    #[inline(always)]
    fn next_cell<'t>(&mut self, table: Cells<'t>, cell: &ValueCell) -> &'t ValueCell {
        let mut next = table.as_slice().as_ptr().wrapping_add(cell.next.into()).cast_mut();
        in_place::advance_eights(self.bmi2, &mut next, self.take(cell.bits) as usize);
        // SAFETY: the invariant of `Cells`, whatever the bits are.
        unsafe { &*next }
    }
}

/// A code above 3 is a new offset. Codes 1 to 3 name recent offsets, shifted by one where there are no literals. The
/// offset used moves to the front. Which recent one it is cannot be predicted, so that takes no branch.
#[inline(always)]
fn resolve_offset(code: u32, literal_len: u32, [first, second, third]: [u32; 3]) -> [u32; 3] {
    const RECENT: u32 = 3;

    if code > RECENT {
        return [code - RECENT, first, second];
    }
    let choice = code + u32::from(literal_len == 0);
    let other = select(choice < 3, second, select(choice == 3, third, first.wrapping_sub(1)));
    [
        select(choice < 2, first, other),
        select(choice < 2, second, first),
        select(choice < 3, third, second),
    ]
}
