//! The unchecked loop of FSE.
//!
//! Bits are picked out of a word that stays put, by a count that runs down. The states of a lane
//! then wait on each other for only one subtraction, and a refill overlaps the next table loads.

use super::table::Table;
use crate::Symbol;
use crate::round::{Budget, Lanes, Round, WORD_BITS};
use core::marker::PhantomData;
use core::ops::Range;

const WORD: usize = size_of::<usize>();
const MAX_LANES: usize = 2;

/// How far a stream has been decoded.
pub(super) struct Stream<const STATES: usize> {
    /// In bits from the start of the input.
    pub(super) position: i64,
    /// The first is that of the next symbol.
    pub(super) states: [usize; STATES],
    /// The symbols still to come.
    pub(super) out: Range<usize>,
}

/// Advances `streams`, as many at a time as `R` has lanes, for as long as whole rounds fit.
#[inline(always)]
pub(super) fn run<R: Round, S: Symbol, const N: usize, const STATES: usize>(
    table: &Table<S, N>,
    src: &[u8],
    dst: &mut [S],
    streams: &mut [Stream<STATES>],
) {
    const { assert!(R::LANES >= 1 && R::LANES <= MAX_LANES && R::LOOKUPS.is_multiple_of(STATES)) };
    // The most that a round can move a lane, whatever the table and the input hold.
    let bytes_per_round = const { R::REFILLS.strict_mul(WORD - 1) };
    debug_assert!(
        R::PER_REFILL * table.decoder().accuracy_log as usize <= WORD_BITS,
        "look-ups outrun the refill"
    );

    let Some(last_word) = src.len().checked_sub(WORD) else { return };
    let (src, dst_len, dst) = (src.as_ptr(), dst.len(), dst.as_mut_ptr());
    'groups: for streams in streams.chunks_exact_mut(R::LANES) {
        let mut lanes = Unchecked::<R, S, N, STATES> {
            table,
            states: [[0; STATES]; MAX_LANES],
            word: [0; MAX_LANES],
            held: [0; MAX_LANES],
            at: [src; MAX_LANES],
            out: [dst; MAX_LANES],
            budget: Budget::UNSPENT,
            round: PhantomData,
        };
        let mut rounds_left = usize::MAX;
        for (lane, Stream { position, states, out }) in streams.iter().enumerate() {
            let at = (position >> 3) - (WORD as i64 - 1);
            if at as u64 > last_word as u64 || out.end > dst_len {
                continue 'groups;
            }
            // The last symbol of each state reads no bits, so it is not for a round.
            rounds_left = rounds_left.min(out.len().saturating_sub(STATES) / R::LOOKUPS);
            lanes.states[lane] = states.map(|state| state % N);
            lanes.held[lane] = WORD_BITS | (position & 7) as usize;
            lanes.at[lane] = src.wrapping_add(at as usize);
            lanes.out[lane] = dst.wrapping_add(out.start);
        }

        let read = |at: *const u8| at.addr() - src.addr();
        loop {
            let bytes = (0..R::LANES).map(|lane| read(lanes.at[lane])).fold(usize::MAX, usize::min);
            let rounds = rounds_left.min(bytes / bytes_per_round);
            if rounds == 0 {
                break;
            }
            rounds_left -= rounds;
            for _ in 0..rounds {
                lanes.budget = Budget::UNSPENT;
                R::run(&mut lanes);
            }
        }

        for (lane, stream) in streams.iter_mut().enumerate() {
            stream.position = read(lanes.at[lane]) as i64 * 8 + lanes.held[lane] as u8 as i64;
            stream.states = lanes.states[lane];
            stream.out.start = (lanes.out[lane].addr() - dst.addr()) / size_of::<S>();
        }
    }
}

/// Lanes with room, in both buffers, for all that `budget` still allows.
struct Unchecked<'a, R, S, const N: usize, const STATES: usize> {
    table: &'a Table<S, N>,
    /// Invariant: all are below `N`.
    states: [[usize; STATES]; MAX_LANES],
    word: [usize; MAX_LANES],
    /// The unread bits, at the bottom of `word`.
    held: [usize; MAX_LANES],
    /// Where `word` was loaded from.
    at: [*const u8; MAX_LANES],
    out: [*mut S; MAX_LANES],
    budget: Budget,
    round: PhantomData<R>,
}

impl<R: Round, S: Symbol, const N: usize, const STATES: usize> Lanes
    for Unchecked<'_, R, S, N, STATES>
{
    #[inline(always)]
    fn refill(&mut self, lane: usize) {
        self.budget.refill::<R>(lane);
        let step = !self.held[lane] / 8 % WORD;
        // SAFETY: `step` is below `WORD`, and `run` left that many bytes of input before a whole
        // word for each refill in the budget.
        self.word[lane] = usize::from_le(unsafe {
            self.at[lane] = self.at[lane].sub(step);
            self.at[lane].cast::<usize>().read_unaligned()
        });
        self.held[lane] |= WORD_BITS;
    }

    #[inline(always)]
    fn lookup(&mut self, lane: usize) {
        let state = &mut self.states[lane][self.budget.lookup::<R>(lane) % STATES];
        // SAFETY: the state is below `N`.
        let cell = unsafe { self.table.cell_unchecked(*state) };
        // SAFETY: `run` left a symbol of output for each look-up in the budget.
        unsafe {
            self.out[lane].write(cell.symbol);
            self.out[lane] = self.out[lane].add(1);
        }
        self.held[lane] = self.held[lane].wrapping_sub(cell.bits as usize);
        let bits = self.word[lane].wrapping_shr(self.held[lane] as u32)
            & !usize::MAX.wrapping_shl(cell.bits);
        // Below `N` again, by the table's invariant.
        *state = cell.base + bits;
    }
}
