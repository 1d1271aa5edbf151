//! The bits of a sequences section.
//!
//! Sequences are read in batches, apart from the code that executes them. Each loop then has the registers
//! to itself, and a mispredicted copy does not wait on the states.

use super::tables::{Cells, Role};
use crate::DecodeError;
use crate::bits::{BackwardReader, first_eight};
use crate::machine::cpu::{self, Bmi2};
use crate::machine::in_place::take_below;
use hufftab_core::compat::{cold_path, select};
use hufftab_core::fse::ValueCell;

/// The most extra bits of a literal length.
const LITERAL_BITS: i64 = 16;

/// A literal length, a match length and an offset.
pub(super) type Fields = [u32; 3];

pub(super) struct Stream<'a> {
    src: &'a [u8],
    /// `None` for the predefined ones.
    tables: Option<[Cells<'a>; 3]>,
    cells: [&'a ValueCell; 3],
    /// The bits left: fewer than `src` has, and negative once it is overrun.
    position: i64,
    /// The same before the last states were read, which a section's last sequence does not have.
    pub(super) bits_left: i64,
    pub(super) recent_offsets: [u32; 3],
}

impl<'a> Stream<'a> {
    #[inline]
    pub(super) fn new(src: &'a [u8], tables: Option<[Cells<'a>; 3]>, recent_offsets: [u32; 3]) -> Result<Self, DecodeError> {
        let mut reader = BackwardReader::new(src)?;
        let mut first = |table: Cells<'a>| Ok(&table.as_slice()[reader.read_bits(table.accuracy_log())? as usize]);
        let [literals, offsets, matches] = tables.unwrap_or(Role::ALL.map(Role::predefined));
        let cells = [first(literals)?, first(offsets)?, first(matches)?];
        let position = reader.balance();
        Ok(Self { src, tables, cells, position, bits_left: position, recent_offsets })
    }

    /// Fills `batch`. Past the start of the stream it reads anything, and `bits_left` tells.
    #[inline]
    pub(super) fn read(&mut self, batch: &mut [Fields]) {
        match self.tables {
            Some(tables) => cpu::dispatch(
                #[inline(always)]
                move |bmi2| self.read_with(bmi2, tables, batch),
            ),
            // In this copy of the loop, the tables and their bit counts are constants.
            None => cpu::dispatch(
                #[inline(always)]
                move |bmi2| self.read_with(bmi2, Role::ALL.map(Role::predefined), batch),
            ),
        }
    }

    #[inline(always)]
    fn read_with(&mut self, bmi2: Bmi2, tables: [Cells<'a>; 3], batch: &mut [Fields]) {
        let short = first_eight(self.src);
        let words = if self.src.len() < 8 { &short } else { self.src };
        let mut bits = Bits { bmi2, words, word: 0, below: 0, held: self.position };
        let state_bits = tables.iter().map(|table| i64::from(table.accuracy_log())).sum();
        let ([mut literals, mut offsets, mut matches], mut recent) = (self.cells, self.recent_offsets);
        let mut bits_left = self.bits_left;
        for fields in batch {
            // A refill covers the first two fields at their longest, and nearly always all six.
            bits.refill();
            let offset_code = bits.value(offsets);
            let match_len = bits.value(matches);
            bits.refill_for(LITERAL_BITS);
            let literal_len = bits.value(literals);
            bits.refill_for(state_bits);
            bits_left = bits.below + bits.held;
            literals = bits.next_cell(tables[Role::LiteralLength as usize], literals);
            matches = bits.next_cell(tables[Role::MatchLength as usize], matches);
            offsets = bits.next_cell(tables[Role::Offset as usize], offsets);
            recent = resolve_offset(offset_code, literal_len, recent);
            *fields = [literal_len, match_len, recent[0]];
        }
        (self.cells, self.recent_offsets) = ([literals, offsets, matches], recent);
        (self.position, self.bits_left) = (bits.below + bits.held, bits_left);
    }
}

/// A backward reader with no checks.
struct Bits<'a> {
    bmi2: Bmi2,
    /// The stream, with zeros after it to make at least eight bytes.
    words: &'a [u8],
    word: u64,
    /// The stream's bits below `word`, and the unread ones at its bottom. Their sum only falls.
    below: i64,
    held: i64,
}

impl Bits<'_> {
    /// Holds 56 bits or more, or all that are left.
    #[inline(always)]
    fn refill(&mut self) {
        let position = self.below + self.held;
        self.below = ((position - 56) & !7).max(0);
        self.held = position - self.below;
        let at = (self.below >> 3) as usize;
        // SAFETY: this is the first word, or it ends in the byte of the position, which is within the stream.
        unsafe { core::hint::assert_unchecked(at < self.words.len() && 8 <= self.words.len() - at) };
        self.word = u64::from_le_bytes(*self.words[at..].first_chunk().expect("eight are left"));
    }

    #[inline(always)]
    fn refill_for(&mut self, bits: i64) {
        if self.held < bits {
            cold_path();
            self.refill();
        }
    }

    #[inline(always)]
    fn value(&mut self, cell: &ValueCell) -> u32 {
        cell.base.wrapping_add(take_below(self.bmi2, self.word, &mut self.held, cell.extra_bits) as u32)
    }

    /// `cell` is one of `table`'s.
    #[inline(always)]
    fn next_cell<'t>(&mut self, table: Cells<'t>, cell: &ValueCell) -> &'t ValueCell {
        let step = take_below(self.bmi2, self.word, &mut self.held, cell.bits) as usize;
        // SAFETY: the invariant of `Cells`, whatever the bits are.
        unsafe { table.as_slice().get_unchecked(usize::from(cell.next) + step) }
    }
}

/// Codes 1 to 3 name recent offsets, shifted by one where there are no literals. The offset used
/// moves to the front. Which it is cannot be predicted, so there is no branch.
#[inline(always)]
fn resolve_offset(code: u32, literal_len: u32, [first, second, third]: [u32; 3]) -> [u32; 3] {
    let choice = u64::from(code) + u64::from(literal_len == 0);
    let earlier = select(choice < 2, first, second);
    let later = select(choice == 3, third, select(code > 3, code.wrapping_sub(3), first.wrapping_sub(1)));
    [select(choice < 3, earlier, later), select(choice < 2, second, first), select(choice < 3, third, second)]
}
