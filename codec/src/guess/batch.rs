//! One batch: the lanes run side by side, and are then joined.
//!
//! Each lane writes to its own share of the room for work. A join moves its items down to those of the lane before:
//!
//! ```text
//! after the run    0000000...x111111...xx22222...x333333...      x: decoded out of step
//! after the joins  00000001111112222333333
//! ```

use super::{Mark, Track};
use crate::machine::output::{Slot, Slots};
use core::array;

pub(crate) const LANES: usize = 4;

/// A lane aims to stop this many bits before the place where it may meet the next, since its last round takes it further.
const LAST_ROUND: usize = 40;

/// Each join may take this many steps, beyond the patience of its batch.
const USUAL_STEPS: usize = 12;

/// Single steps close a gap of up to this many bits sooner than another run would.
const SMALL_GAP: usize = 160;

/// A lane with fewer free slots than this may be unable to run a round.
pub(super) const MAX_ROUND_SLOTS: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct Lane {
    pub(super) at: Mark,
    /// From here up to `at` it has met only codewords, so if it was ever in step there, it has stayed so.
    since: Mark,
    /// It starts no round at or past this position, and writes only below this slot.
    pub(super) limit: Mark,
}

impl Lane {
    /// Takes one item with every check, and returns its bits. After bits that are no codeword it guesses anew, and keeps
    /// its count.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step<T: Track>(&mut self, track: T, work: &mut [Slot<T::Item>]) -> usize {
        let found = track.step(self.at);
        let len = found.map_or(track.pitch(), |(item, len)| {
            work[self.at.written].set(item);
            len
        });
        self.at = Mark { position: self.at.position + len, written: self.at.written + 1 };
        if found.is_none() {
            self.since = self.at;
        }
        len
    }

    #[inline(always)]
    fn is_far_from_limit(&self) -> bool {
        self.at.position + SMALL_GAP < self.limit.position
            && self.at.written + MAX_ROUND_SLOTS <= self.limit.written
    }
}

#[derive(Clone, Copy)]
pub(super) struct Batch {
    /// The position of the first lane, which is a true one.
    pub(super) start: usize,
    /// The bits from each lane to the next.
    pub(super) span: usize,
    /// The bits that a guessed lane gets to fall into step, before it is expected to be.
    pub(super) lead: usize,
    /// The steps that the joins may take together, beyond the usual ones.
    pub(super) patience: usize,
    /// The most items that are wanted.
    pub(super) room: usize,
}

impl Batch {
    /// Leaves items at the front of `work`, and returns their number and the position after them.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decode<T: Track>(self, track: T, work: &mut [Slot<T::Item>]) -> Mark {
        let start = Mark { position: self.start, written: 0 };
        let [first, guessed @ ..] = self.run(track, work);
        if first.since != start || first.at.written > self.room {
            return start;
        }
        let mut end = first.at;
        let mut patience = self.patience;
        for lane in &guessed {
            let Some(kept) = meet(track, &mut end, lane, &mut patience, work, self.room) else {
                break;
            };
            let items = lane.at.written - kept;
            if end.written + items > self.room {
                break;
            }
            work.copy_down(kept..lane.at.written, end.written);
            end = Mark { position: lane.at.position, written: end.written + items };
        }
        end
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<T: Track>(self, track: T, work: &mut [Slot<T::Item>]) -> [Lane; LANES] {
        let share = work.len() / LANES / track.period() * track.period();
        let mut lanes: [Lane; LANES] = array::from_fn(|lane| {
            let at = Mark { position: self.start + lane * self.span, written: lane * share };
            Lane {
                at,
                since: at,
                limit: Mark { position: at.position + self.lead, written: at.written + share },
            }
        });
        // By place in the run, the lane that runs there. One that is done gives its place to a copy of another.
        let mut owners: [usize; LANES] = array::from_fn(|lane| lane);
        let mut is_lead_over = false;
        loop {
            let mut running = owners.map(|owner| lanes[owner]);
            track.run(&mut running, work);
            for (owner, lane) in owners.into_iter().zip(running) {
                lanes[owner] = lane;
            }
            if !is_lead_over {
                is_lead_over = true;
                let end = self.start + LANES * self.span;
                for next in 1..LANES {
                    lanes[next].since = lanes[next].at;
                    lanes[next - 1].limit.position = end.min(lanes[next].at.position - LAST_ROUND);
                }
                lanes[LANES - 1].limit.position = end;
                continue;
            }
            // What the last lane leaves is no gap, so it only keeps the others company.
            let Some(behind) = lanes[..LANES - 1].iter().position(Lane::is_far_from_limit) else {
                return lanes;
            };
            owners =
                array::from_fn(|lane| if lanes[lane].is_far_from_limit() { lane } else { behind });
        }
    }
}

/// Steps the true `end`, or a replay of `lane`, whichever is behind, until they are at the same bit and the same turn.
/// Returns the first of the lane's slots that follows that place.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn meet<T: Track>(
    track: T,
    end: &mut Mark,
    lane: &Lane,
    patience: &mut usize,
    work: &mut [Slot<T::Item>],
    room: usize,
) -> Option<usize> {
    let mut replay = lane.since;
    track.approach(end, replay.position, &mut work[..replay.written.min(room)]);
    *patience += USUAL_STEPS;
    loop {
        if end.position == replay.position
            && replay.written.wrapping_sub(end.written) % track.period() == 0
        {
            return Some(replay.written);
        }
        let is_end_behind = end.position <= replay.position;
        let behind = if is_end_behind { *end } else { replay };
        let (item, len) = track.step(behind)?;
        // The last bits before the lane are no sign of bad luck.
        let is_near = lane.since.position.wrapping_sub(behind.position).wrapping_sub(1) < SMALL_GAP;
        *patience = patience.checked_sub(usize::from(!is_near))?;
        let next = Mark { position: behind.position + len, written: behind.written + 1 };
        if is_end_behind {
            // The lane's items from the replay on must stay as they are.
            work[..replay.written.min(room)].get_mut(end.written)?.set(item);
            *end = next;
        } else if next.written <= lane.at.written {
            replay = next;
        } else {
            return None;
        }
    }
}
