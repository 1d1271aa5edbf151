//! The unchecked loop of FSE.
//!
//! Bits are picked out of a word that stays put, by a count that runs down. The states then wait on
//! each other for only one subtraction, and a refill overlaps the next table loads, which is why
//! one bit stream is enough for eight states.
//!
//! ```text
//! word     . . . . a a a b b c c c c . . .
//! held             ^ 12  ^ 9 ^ 7     ^ 3        state 0 takes aaa, state 1 bb, and state 2 cccc
//! ```

use super::table::Table;
use crate::Symbol;
use crate::machine::cpu::Bmi2;
use crate::machine::in_place::{self, Seldom};
use crate::machine::output::Slot;
use crate::machine::round::{Budget, Lanes, Round, WORD_BITS};
use core::marker::PhantomData;

const WORD: usize = size_of::<usize>();

/// Whether the look-up after a refill still reads the old word. With few states, nothing else hides
/// the new one's load. The planner leaves room for it.
const fn refills_early(states: usize) -> bool {
    states <= 2 && WORD == 8
}

/// How far a stream has been decoded.
pub(crate) struct Stream<const STATES: usize> {
    /// The bits left.
    pub(crate) position: i64,
    /// The first is that of the next symbol.
    pub(crate) states: [usize; STATES],
}

/// Advances `stream` for as long as whole rounds fit, and returns the symbols put in `dst`.
#[inline(always)]
pub(super) fn run<R: Round, S: Symbol, const N: usize, const STATES: usize>(
    bmi2: Bmi2,
    table: &Table<S, N>,
    src: &[u8],
    dst: &mut [Slot<S>],
    stream: &mut Stream<STATES>,
) -> usize {
    const { assert!(R::LANES == 1 && R::LOOKUPS % STATES == 0 && R::PER_REFILL <= WORD_BITS) };
    let accuracy_log = table.decoder().accuracy_log;
    let per_word = R::PER_REFILL + usize::from(refills_early(STATES));
    assert!(per_word * accuracy_log as usize <= WORD_BITS, "look-ups outrun the refill");
    // The most that a round can move, whatever the input holds.
    let bytes_per_round = const { R::REFILLS.checked_mul(WORD - 1).unwrap() };

    let Ok(at) = usize::try_from((stream.position >> 3) - (WORD as i64 - 1)) else { return 0 };
    let Some(&word) = src.get(at..).and_then(<[u8]>::first_chunk) else { return 0 };
    let mut lane = Unchecked::<R, S, N, STATES> {
        bmi2,
        table,
        states: stream.states.map(|state| state % (1 << accuracy_log)),
        word: usize::from_le_bytes(word),
        held: WORD_BITS | (stream.position & 7) as usize,
        refilled: None,
        at: src.as_ptr().wrapping_add(at),
        out: dst.as_mut_ptr(),
        budget: Budget::UNSPENT,
        round: PhantomData,
    };
    let read = |at: *const u8| at.addr() - src.as_ptr().addr();
    let mut written = 0;
    loop {
        let rounds = ((dst.len() - written) / R::LOOKUPS).min(read(lane.at) / bytes_per_round);
        if rounds == 0 {
            break;
        }
        lane.out = dst[written..].as_mut_ptr();
        let end = Seldom::new(lane.out.wrapping_add(rounds * R::LOOKUPS));
        while lane.out != end.get() {
            lane.budget = Budget::UNSPENT;
            R::run(&mut lane);
            lane.budget.require_spent::<R>(0);
            in_place::advance(bmi2, &mut lane.out, R::LOOKUPS * size_of::<S>());
        }
        written += rounds * R::LOOKUPS;
    }
    *stream = Stream { position: read(lane.at) as i64 * 8 + lane.held as i64, states: lane.states };
    written
}

/// A lane with room, in both buffers, for all that `budget` still allows.
struct Unchecked<'a, R, S, const N: usize, const STATES: usize> {
    bmi2: Bmi2,
    table: &'a Table<S, N>,
    /// Invariant: all are cells of the table.
    states: [usize; STATES],
    word: usize,
    /// The unread bits, at the bottom of `word`. The budget keeps it from going below zero.
    held: usize,
    /// A word that is loaded but not yet in use, and the bits that it adds.
    refilled: Option<(usize, usize)>,
    /// Where the last word was loaded from.
    at: *const u8,
    /// The round's first symbol.
    out: *mut Slot<S>,
    budget: Budget,
    round: PhantomData<R>,
}

impl<R: Round, S: Symbol, const N: usize, const STATES: usize> Lanes
    for Unchecked<'_, R, S, N, STATES>
{
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refill(&mut self, _: usize) {
        self.budget.refill::<R>(0);
        // SAFETY: `held` is less than a word's bits, so this steps back by less than `WORD`, and
        // `run` left that many bytes before a whole word for each refill in the budget.
        let word = usize::from_le(unsafe {
            self.at = self.at.sub(WORD - 1).add(self.held / 8);
            self.at.cast::<usize>().read_unaligned()
        });
        if refills_early(STATES) {
            self.refilled = Some((word, !self.held & WORD_BITS));
        } else {
            self.word = word;
            self.held |= WORD_BITS;
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lookup(&mut self, _: usize) {
        let made = self.budget.lookup::<R>(0);
        let states = self.states;
        // SAFETY: the state is a cell of the table, and `held` is less than a word's bits.
        let cell = || unsafe { self.table.cell_unchecked(states[0]) };
        // SAFETY: as above.
        unsafe { core::hint::assert_unchecked(self.held < 8 * WORD) };
        // Masking first takes that step off the chain from one state to the next.
        let bits = cell().bits as usize;
        let mut unread = self.word & !(usize::MAX << self.held);
        in_place::sub(self.bmi2, &mut self.held, bits);
        in_place::shr(self.bmi2, &mut unread, self.held);
        // SAFETY: `run` left a symbol of output for each look-up in the budget.
        unsafe { (*self.out.add(made)).set(cell().symbol) };
        // The shift left `bits` bits, so this is a cell again, by the table's invariant.
        let mut next = states[0];
        in_place::set_sum(self.bmi2, &mut next, cell().base, unread);
        // The states take turns. Unrolled, this is only a renaming of registers.
        self.states = core::array::from_fn(|turn| states.get(turn + 1).copied().unwrap_or(next));
        if let Some((word, added)) = self.refilled.take() {
            self.word = word;
            self.held += added;
        }
    }
}
