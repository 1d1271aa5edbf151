//! Several lanes over one stream.
//!
//! One stream is bound by the latency of its look-ups, since each must wait for the length of the last. But a decoder
//! that starts at a wrong bit soon falls into step with the right one (Klein and Wiseman, 2000; Dougall Johnson, 2022).
//! So further lanes start at guessed places, and each is kept from where the lane before it meets it:
//!
//! ```text
//! true codewords   |  |    | |   |  |    |   | |    |  |
//! lane 0           |  |    | |   |  |    |
//! lane 1                      ^    |   | |   | |    |  |
//!                       a guess          they meet
//! ```
//!
//! [`decode`] only gives a head start. It returns a place that one lane would have reached too, with the same items
//! before it, and the caller's own loop goes on from there. So that loop finds every error, and the end.
//!
//! Debug builds do not inline the larger functions here, since each copy would get stack slots of its own.

mod batch;
pub(crate) mod direct;
pub(crate) mod symbols;
pub(crate) mod values;

use crate::machine::cpu;
use crate::machine::output::{Output, Slot, Slots};
use batch::{Batch, LANES, Lane};
use core::mem::MaybeUninit;

pub(crate) const IS_ON: bool = cfg!(head_starts);

/// The last batches need more room than is left of the output, and get this much of the stack.
const SCRATCH_BYTES: usize = 6 << 10;

/// A batch takes at most this much of the output, so that its items are still in the cache when they are moved.
const MAX_BATCH_BYTES: usize = 96 << 10;

/// Shorter lanes would gain little, and lose much when they fail to meet.
const LEAST_SPAN: usize = 704;

/// A lane must also be this many times as long as the way into step.
const SPAN_PER_MEETING: usize = 8;

/// A lane's share of the output is expected to fill to this many quarters, since some parts of a stream are denser.
const FILL_QUARTERS: usize = 3;

/// Time is counted in the bits that one lane would decode in it. Batches start with a credit of one bit in this many of
/// the input, earn what they gain, and stop when it is spent.
const BITS_PER_CREDIT: usize = 16;

/// The time of a step in a join.
const STEP_TIME: usize = 20;

/// A span is no longer than the credit, so that a failure does not spend it all. Up to this, that is not worth a second
/// batch.
const SMALL_SPAN: usize = 12 << 10;

/// A place in a stream, and in its output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark {
    /// The bits that lie before it, in the direction of reading.
    pub(crate) position: usize,
    pub(crate) written: usize,
}

/// A stream and its tables.
pub(crate) trait Track: Copy {
    type Item: Copy;

    /// How far a round may take a lane past its limit, in bits, and what it then still reads.
    const OVERRUN: usize;

    /// The bits of the input.
    fn bits(self) -> usize;

    /// The number of tables that take turns.
    fn period(self) -> usize;

    /// A number of bits that some `period` items take together. Every common divisor of the lengths divides it, so
    /// lanes that start a multiple of it apart can meet.
    fn pitch(self) -> usize;

    /// The item at `at` and its length, unless the bits there are no codeword, or too near the end.
    fn step(self, at: Mark) -> Option<(Self::Item, usize)>;

    /// Moves `at` toward the position `target` if there is a quicker way than steps, and sets the slots that it passes.
    #[inline(always)]
    fn approach(self, _at: &mut Mark, _target: usize, _work: &mut [Slot<Self::Item>]) {}

    /// Advances the lanes together until one of them is at its limit. Each sets the slots that it passes.
    fn run(self, lanes: &mut [Lane; LANES], work: &mut [Slot<Self::Item>]);
}

/// What is known of a stream beforehand.
#[derive(Clone, Copy)]
pub(crate) struct Outlook {
    /// The mean number of bits in which a lane falls into step.
    pub(crate) meeting_bits: u32,
    /// Whether the input is meant to end where the output does. Otherwise the items before the start are a sample, and
    /// took this many bits.
    pub(crate) sample_bits: Option<usize>,
}

/// Whether an input of this many bytes is long enough for lanes.
#[inline(always)]
pub(crate) const fn suits(bytes: usize, meeting_bits: Option<u32>) -> bool {
    match meeting_bits {
        Some(bits) if IS_ON => bytes >= LANES * least_span(bits) / 8 + size_of::<u128>(),
        _ => false,
    }
}

#[inline(always)]
const fn least_span(meeting_bits: u32) -> usize {
    let span = SPAN_PER_MEETING * meeting_bits as usize;
    if span > LEAST_SPAN { span } else { LEAST_SPAN }
}

/// Decodes from `start` for as long as lanes pay, and returns where it got to. It sets the slots between the two.
/// It stays out of line, so that it costs short messages nothing.
#[inline(never)]
pub(crate) fn decode<T: Track>(
    track: T,
    start: Mark,
    outlook: Outlook,
    dst: &mut [Slot<T::Item>],
) -> Mark {
    cpu::dispatch(
        #[inline(always)]
        move |_| decode_batches(track, start, outlook, dst),
    )
}

#[inline(always)]
fn decode_batches<T: Track>(
    track: T,
    mut at: Mark,
    outlook: Outlook,
    dst: &mut [Slot<T::Item>],
) -> Mark {
    let mut scratch = [MaybeUninit::<u64>::uninit(); SCRATCH_BYTES / size_of::<u64>()];
    let scratch = Output::<T::Item>::within(&mut scratch).0;
    let end = track.bits().saturating_sub(T::OVERRUN);
    let mut credit = end.saturating_sub(at.position) / BITS_PER_CREDIT;
    // The bits and the items by which the density of what follows is judged.
    let mut sample = match outlook.sample_bits {
        Some(bits) => Mark { position: bits, written: at.written },
        None => Mark { position: track.bits().max(dst.len()), written: dst.len() },
    };
    loop {
        // A batch starts with the first table.
        while at.written % track.period() != 0 {
            let (Some((item, len)), Some(slot)) = (track.step(at), dst.get_mut(at.written)) else {
                return at;
            };
            slot.set(item);
            at = Mark { position: at.position + len, written: at.written + 1 };
        }
        let rest = &mut dst[at.written..];
        let room = rest.len();
        let is_in_place = room > scratch.len();
        let work = if is_in_place {
            &mut rest[..room.min(MAX_BATCH_BYTES / size_of::<T::Item>())]
        } else {
            &mut *scratch
        };

        let mut items = (work.len() / 4 * FILL_QUARTERS).min(room);
        if outlook.sample_bits.is_some() {
            // A small sample says little, and a lane that passes the last item is lost.
            items = items
                .min(room - room / 8)
                .min((16 * at.written).max(2 * LANES * least_span(outlook.meeting_bits)));
        }
        let expected_bits =
            (items as u64).saturating_mul(sample.position as u64) / sample.written.max(1) as u64;
        let span = end.saturating_sub(at.position).min(expected_bits as usize) / LANES;
        let span = if span > SMALL_SPAN { span.min(credit.max(SMALL_SPAN / 2)) } else { span };
        let span = span - span.checked_rem(track.pitch()).unwrap_or(span);
        if span < least_span(outlook.meeting_bits) {
            return at;
        }

        let stake = credit.min(4 * span) / 4;
        let batch = Batch {
            start: at.position,
            span,
            lead: 2 * outlook.meeting_bits as usize,
            patience: stake / STEP_TIME,
            room,
        };
        let reached = batch.decode(track, work);
        if !is_in_place {
            // SAFETY: the batch set the slots that it counted.
            rest[..reached.written].set_from(unsafe { Slot::values(&scratch[..reached.written]) });
        }
        sample = Mark { position: reached.position - at.position, written: reached.written };
        at = Mark { position: reached.position, written: at.written + reached.written };
        // Side by side, each lane is about a third slower than it would be alone.
        match (credit + sample.position).checked_sub(span + span / 3 + stake) {
            Some(left) => credit = left,
            None => return at,
        }
    }
}
