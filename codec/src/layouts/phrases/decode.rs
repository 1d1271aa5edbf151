//! Decoding phrases.
//!
//! A look-up copies 16 bytes, whatever the phrase's length, and the next overwrites what was too much:
//!
//! ```text
//! look-up 1    h t t p s : / / ? ? ? ? ? ? ? ?                 8 bytes count
//! look-up 2                    w w w . ? ? ? ? ? ? ? ? ..      4 bytes count
//! ```
//!
//! The escape has an entry of zeros, which takes no bits and counts no bytes. So does the end of the input,
//! after which every bit is zero. A round that meets either does nothing more.
//!
//! A loop that stops when the bits run out mispredicts its exit, and learns so only when the last look-up
//! is done. But a look-up past the end does no harm. So the rounds are counted from the input's length,
//! and the processor starts on the next message while this one is still decoding.

use super::input::Message;
use crate::DecodeError;
use crate::machine::cpu;
use crate::machine::output::{Output, Slot, Slots};
use core::mem::MaybeUninit;
use hufftab_core::compat::cold_path;
use hufftab_core::phrases::{Book, DENSITY_BITS, Entries, MAX_BITS, MAX_LEN, Measures};

/// The look-ups of a round, which share one load.
const LOOKUPS: usize = 4;

/// The most that a round stores.
const REACH: usize = LOOKUPS * MAX_LEN;

/// With less room than this, most messages would run out of it, so they are decoded on the stack and then copied.
const TIGHT: usize = 2 * REACH;

/// The most bits for which rounds are counted out. An escape wastes the rest of those.
const MAX_COUNTED_BITS: u64 = 1024;

/// The expected look-ups are rounded up from three quarters on, since one too few costs more than one too many.
const ROUNDING: u64 = DENSITY_BITS as u64 / 4;

/// The decoder's table, laid out by [`hufftab_core::phrases`].
///
/// Invariant: no entry has more than [`MAX_LEN`] bytes, and that many lie in `text` at its offset.
#[derive(Clone, Debug)]
#[repr(C, align(16))]
pub struct PhraseDecoder<const N: usize, const TEXT: usize> {
    bits: [u8; N],
    lens: [u8; N],
    offsets: [u16; N],
    text: [u8; TEXT],
    measures: Measures,
}

/// A length or an error. Unlike a `Result`, it is returned in registers.
type Outcome = (usize, Option<DecodeError>);

/// A place in the input, and all 64 bits from there on.
#[derive(Clone, Copy)]
struct Cursor {
    position: u64,
    window: u64,
}

/// How far a run of rounds got.
#[derive(Clone, Copy)]
struct Reached {
    position: u64,
    /// The slots that it has set.
    written: usize,
}

impl<const N: usize, const TEXT: usize> PhraseDecoder<N, TEXT> {
    /// A table from its arrays.
    ///
    /// # Panics
    ///
    /// If an entry leads outside the text, or could keep a decoder from reaching the end of its input.
    #[must_use]
    pub const fn new(
        (bits, lens, offsets): ([u8; N], [u8; N], [u16; N]),
        text: [u8; TEXT],
        measures: Measures,
    ) -> Self {
        const { assert!(N.is_power_of_two() && N <= 1 << MAX_BITS) };
        let mut index = 0;
        while index < N {
            let len = lens[index] as usize;
            let offset = offsets[index] as usize;
            assert!(len <= MAX_LEN && offset + MAX_LEN <= TEXT, "an entry leads outside the text");
            // Past the end of the input every index is zero.
            let max_bits = if index == 0 { 0 } else { MAX_BITS };
            assert!(bits[index] as u32 <= max_bits, "an entry's codeword is too long");
            index += 1;
        }
        Self { bits, lens, offsets, text, measures }
    }

    /// `unpack` writes a checked code into the text, and its offsets leave room for a whole move. That and
    /// [`Book::fill`] keep the invariant.
    pub(super) fn rebuild<'a>(
        &'a mut self,
        unpack: impl FnOnce(&'a mut [u8]) -> Book<'a>,
    ) -> Book<'a> {
        let book = unpack(&mut self.text);
        book.fill(Entries {
            bits: &mut self.bits,
            lens: &mut self.lens,
            offsets: &mut self.offsets,
        });
        self.measures = book.measures();
        book
    }

    /// The bytes of the phrases.
    #[must_use]
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub(super) fn measures(&self) -> Measures {
        self.measures
    }

    /// See [`DecodePhrases::decode_padded`](crate::DecodePhrases::decode_padded). If `dst` is too small, it
    /// is filled with the start of the message.
    #[inline]
    pub fn decode<'a, 't>(
        table: impl FnOnce() -> &'t Self,
        src: &[u8],
        dst: Output<'a, u8>,
    ) -> Result<&'a mut [u8], DecodeError> {
        let (len, error) = cpu::dispatch_io(
            src,
            dst.0,
            #[inline(always)]
            move |src, dst| {
                let table = table();
                let mut short = [0; 8];
                let Some(input) = Message::new(src, &mut short) else { return (0, None) };
                let start = Cursor { position: 0, window: input.bits_at(0) };
                match table.run_to_the_brim(input, start, table.sure_rounds(input.end), dst) {
                    Ok(reached) if input.ends_at(reached.position) => (reached.written, None),
                    Ok(reached) => table.finish(src, reached, dst),
                    Err(error) => (0, Some(error)),
                }
            },
        );
        // SAFETY: the slots that were counted have been set.
        error.map_or_else(|| Ok(unsafe { dst.written_to(len) }), Err)
    }

    /// The rounds that this many bits are expected to fill. They run without a test for the end.
    #[inline(always)]
    fn sure_rounds(&self, bits: u64) -> u64 {
        let scaled_lookups = bits.min(MAX_COUNTED_BITS) * u64::from(self.measures.density);
        (scaled_lookups + ROUNDING) / u64::from(DENSITY_BITS) / LOOKUPS as u64
    }

    /// Runs `sure_rounds`, and then more until the input ends or a look-up finds no phrase. It stops early
    /// where `dst` has no room for a round.
    #[inline(always)]
    fn run(
        &self,
        input: Message<'_>,
        start: Cursor,
        mut sure_rounds: u64,
        mut dst: &mut [Slot<u8>],
    ) -> Reached {
        // Where a round leaves enough bits for a look-up, the next round's first need not wait for the refill.
        let leaves_a_lookup = (LOOKUPS as u32 + 1) * N.ilog2() <= u64::BITS;
        let room = dst.len();
        let Cursor { mut position, mut window } = start;
        let mut before_refill = window;
        while let Some(out) = dst.first_chunk_mut::<REACH>() {
            let next_bits = input.bits_at(position + u64::from(u64::BITS));
            let mut written = 0;
            let mut taken = 0u32;
            let mut last_bits = 0;
            for lookup in 0..LOOKUPS {
                let index = if lookup == 0 && leaves_a_lookup { before_refill } else { window }
                    as usize
                    % N;
                last_bits = self.bits[index].into();
                window = window.wrapping_shr(last_bits);
                taken += last_bits;
                let (phrase, len) = self.phrase(index);
                out[written..written + MAX_LEN].set_from(phrase);
                written += len;
            }
            before_refill = window;
            // This shifts by 64 - `taken`, in two steps so that nothing is left where that is 64.
            window |= (next_bits << 1).wrapping_shl(!taken);
            position += u64::from(taken);
            dst = &mut dst[written..];
            if sure_rounds > 0 {
                sure_rounds -= 1;
            } else if input.ends_at(position) || last_bits == 0 {
                break;
            }
        }
        Reached { position, written: room - dst.len() }
    }

    /// The [`MAX_LEN`] bytes that start with an entry's phrase, and how many are its own.
    #[inline(always)]
    fn phrase(&self, index: usize) -> (&[u8], usize) {
        let len = usize::from(self.lens[index]);
        let offset = usize::from(self.offsets[index]);
        // SAFETY: the invariant. Knowing it, the compiler drops the bounds checks.
        unsafe { core::hint::assert_unchecked(len <= MAX_LEN && offset + MAX_LEN <= TEXT) };
        (&self.text[offset..offset + MAX_LEN], len)
    }

    /// Goes on where the first run stopped short: at an escape, an error or the end of the room.
    #[inline(never)]
    fn finish(&self, src: &[u8], reached: Reached, dst: &mut [Slot<u8>]) -> Outcome {
        cpu::dispatch(
            #[inline(always)]
            move |_| {
                self.decode_rest(src, reached, dst)
                    .map_or_else(|error| (0, Some(error)), |len| (len, None))
            },
        )
    }

    #[inline(always)]
    fn decode_rest(
        &self,
        src: &[u8],
        reached: Reached,
        dst: &mut [Slot<u8>],
    ) -> Result<usize, DecodeError> {
        let Reached { mut position, mut written } = reached;
        let mut short = [0; 8];
        let Some(input) = Message::new(src, &mut short) else { return Ok(0) };
        let mut has_escaped = false;
        while !input.ends_at(position) {
            let cursor = Cursor { position, window: input.window_at(position) };
            let room = &mut dst[written..];
            let step = if self.bits[cursor.window as usize % N] == 0 {
                cold_path();
                has_escaped = true;
                self.escape(input, cursor, room)?
            } else {
                // Escapes come in runs, so after one, rounds are no longer counted out.
                let sure_rounds = if has_escaped {
                    0
                } else {
                    self.sure_rounds(input.end.wrapping_sub(position))
                };
                self.run_to_the_brim(input, cursor, sure_rounds, room)?
            };
            position = step.position;
            written += step.written;
        }
        Ok(written)
    }

    /// Decodes the byte behind an escape.
    #[inline(always)]
    fn escape(
        &self,
        input: Message<'_>,
        cursor: Cursor,
        room: &mut [Slot<u8>],
    ) -> Result<Reached, DecodeError> {
        let escape_bits = u32::from(self.measures.escape_bits);
        let position = cursor.position + u64::from(escape_bits + u8::BITS);
        if cursor.window.trailing_zeros() < escape_bits {
            return Err(DecodeError::InvalidCode);
        } else if position > input.end {
            return Err(DecodeError::BadPadding);
        }
        let slot = room.first_mut().ok_or(DecodeError::OutputTooSmall)?;
        slot.set(cursor.window.wrapping_shr(escape_bits) as u8);
        Ok(Reached { position, written: 1 })
    }

    /// Does as [`run`](Self::run). Where `room` is [`TIGHT`], it goes by way of the stack.
    #[inline(always)]
    fn run_to_the_brim(
        &self,
        input: Message<'_>,
        start: Cursor,
        sure_rounds: u64,
        room: &mut [Slot<u8>],
    ) -> Result<Reached, DecodeError> {
        let mut spill = [MaybeUninit::uninit(); TIGHT + REACH];
        let spill = Output::uninit(&mut spill);
        let is_tight = room.len() < TIGHT;
        let out = if is_tight { &mut spill.0[..room.len() + REACH] } else { &mut *room };
        let reached = self.run(input, start, sure_rounds, out);
        if is_tight {
            // SAFETY: `run` set them.
            let spilled = unsafe { spill.written_to(reached.written) };
            // The length of the room is known long before that of the message, so this copy's branches resolve early.
            if let Some(fitting) = spilled.get(..room.len()) {
                room.set_from(fitting);
                if fitting.len() < spilled.len() {
                    return Err(DecodeError::OutputTooSmall);
                }
            } else {
                cold_path();
                room[..spilled.len()].set_from(spilled);
            }
        }
        Ok(reached)
    }
}
