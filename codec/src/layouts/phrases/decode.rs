//! Decoding phrases.
//!
//! A loop that stops when the bits run out mispredicts its exit, and learns so only when the last look-up
//! is done. But a look-up past the end does nothing. So the rounds are counted from the input's length,
//! and the processor starts on the next message while this one is still decoding.

use crate::DecodeError;
use crate::bits::under_eight;
use crate::machine::cpu;
use crate::machine::output::{Output, Slot, Slots};
use core::mem::MaybeUninit;
use hufftab_core::compat::{cold_path, select};
use hufftab_core::phrases::{Book, Entries, MAX_BITS, MAX_LEN, Measures};

/// The look-ups for each load.
const LOOKUPS: usize = 4;

/// The most that a round stores.
const REACH: usize = LOOKUPS * MAX_LEN;

/// The bits for which rounds are counted out. An escape wastes the rest of those.
const MAX_COUNTED: u64 = 1024;

/// The look-ups to spare, in 512ths of one.
const SPARE: u64 = 128;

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
                let Some(input) = Input::new(src, &mut short) else { return (0, None) };
                let (position, written) = table.run(input, (0, input.bits_at(0)), true, dst);
                if input.ends_at(position) {
                    return (written, None);
                }
                table.finish(src, position, dst, written)
            },
        );
        // SAFETY: the slots that were counted have been set.
        error.map_or_else(|| Ok(unsafe { dst.written_to(len) }), Err)
    }

    /// Decodes from a position and its window, until the input ends, a look-up finds no phrase, or `dst`
    /// has no room for a round. Returns the position, and the slots that it has set. A window has all 64 bits.
    #[inline(always)]
    fn run(
        &self,
        input: Input<'_>,
        (mut position, mut window): (u64, u64),
        counts_rounds: bool,
        mut dst: &mut [Slot<u8>],
    ) -> (u64, usize) {
        let bits = input.end.wrapping_sub(position).min(MAX_COUNTED);
        let lookups = (bits * u64::from(self.measures.density) + SPARE) / (8 * 64);
        let mut counted = if counts_rounds { lookups / LOOKUPS as u64 } else { 0 };
        // Where a round leaves enough bits for a look-up, the next need not wait for the refill.
        let room = dst.len();
        let mut left = window;
        let leaves_enough = (LOOKUPS as u32 + 1) * N.ilog2() <= 64;
        while let Some(out) = dst.first_chunk_mut::<REACH>() {
            let behind = input.bits_at(position + 64);
            let mut made = 0;
            let mut taken = 0u32;
            let mut bits = 0;
            for lookup in 0..LOOKUPS {
                let index = if lookup == 0 && leaves_enough { left } else { window } as usize % N;
                bits = self.bits[index].into();
                window = window.wrapping_shr(bits);
                taken += bits;
                let len = usize::from(self.lens[index]);
                let offset = usize::from(self.offsets[index]);
                // SAFETY: the invariant. Knowing it, the compiler drops the bounds checks.
                unsafe { core::hint::assert_unchecked(len <= MAX_LEN && offset + MAX_LEN <= TEXT) };
                out[made..made + MAX_LEN].set_from(&self.text[offset..offset + MAX_LEN]);
                made += len;
            }
            left = window;
            window |= (behind << 1).wrapping_shl(!taken);
            position += u64::from(taken);
            dst = &mut dst[made..];
            if counted > 0 {
                counted -= 1;
            } else if input.ends_at(position) || bits == 0 {
                break;
            }
        }
        (position, room - dst.len())
    }

    /// Goes on where the first run stopped short: at an escape, an error or the end of the room.
    #[inline(never)]
    fn finish(
        &self,
        src: &[u8],
        mut position: u64,
        dst: &mut [Slot<u8>],
        mut written: usize,
    ) -> Outcome {
        cpu::dispatch(
            #[inline(always)]
            move |_| {
                let mut short = [0; 8];
                let mut spill = [MaybeUninit::uninit(); 2 * REACH];
                let Some(input) = Input::new(src, &mut short) else { return (0, None) };
                // Escapes come in runs, so after one, rounds are no longer counted out.
                let mut is_plain = true;
                while !input.ends_at(position) {
                    let window = input.window_at(position);
                    let room = &mut dst[written..];
                    if self.bits[window as usize % N] == 0 {
                        cold_path();
                        let escape_bits = u32::from(self.measures.escape_bits);
                        position += u64::from(escape_bits + 8);
                        is_plain = false;
                        match room {
                            _ if window.trailing_zeros() < escape_bits => {
                                return (0, Some(DecodeError::InvalidCode));
                            }
                            _ if position > input.end => return (0, Some(DecodeError::BadPadding)),
                            [] => return (0, Some(DecodeError::OutputTooSmall)),
                            [slot, ..] => slot.set(window.wrapping_shr(escape_bits) as u8),
                        }
                        written += 1;
                        continue;
                    }
                    // With too little room for a round, the rest goes by way of the stack.
                    let spill = Output::uninit(&mut spill);
                    let is_tight = room.len() < REACH;
                    let len;
                    let out =
                        if is_tight { &mut spill.0[..room.len() + REACH] } else { &mut *room };
                    (position, len) = self.run(input, (position, window), is_plain, out);
                    if is_tight {
                        // SAFETY: `run` set them.
                        let spilled = unsafe { spill.written_to(len) };
                        let fitting = len.min(room.len());
                        room[..fitting].set_from(&spilled[..fitting]);
                        if fitting < len {
                            return (0, Some(DecodeError::OutputTooSmall));
                        }
                    }
                    written += len;
                }
                (written, None)
            },
        )
    }
}

/// A message that is not empty. Positions count bits.
#[derive(Clone, Copy)]
struct Input<'a> {
    /// Its bytes, with zeros after them to make at least eight.
    words: &'a [u8],
    end: u64,
    /// The zeros that end it, up to seven.
    most_padding: u64,
}

impl<'a> Input<'a> {
    #[inline(always)]
    fn new(src: &'a [u8], short: &'a mut [u8; 8]) -> Option<Self> {
        let most_padding = (src.last()? | 1).leading_zeros().into();
        let words = if src.len() < 8 {
            *short = under_eight(src).to_le_bytes();
            short
        } else {
            src
        };
        Some(Self { words, end: 8 * src.len() as u64, most_padding })
    }

    /// 57 bits or more, and 64 from the start of a byte, with zeros past the end.
    #[inline(always)]
    fn bits_at(self, position: u64) -> u64 {
        let at = (position / 8).min(self.words.len() as u64 - 8);
        // SAFETY: there are eight bytes or more.
        unsafe { core::hint::assert_unchecked(at as usize + 8 <= self.words.len()) };
        let word = self.words[at as usize..at as usize + 8].try_into().expect("they are eight");
        select(position < self.end, u64::from_le_bytes(word), 0)
            .wrapping_shr((position - 8 * at) as u32)
    }

    /// All 64.
    #[inline(always)]
    fn window_at(self, position: u64) -> u64 {
        self.bits_at(position) | self.bits_at(position + 56) << 56
    }

    #[inline(always)]
    fn ends_at(self, position: u64) -> bool {
        self.end.wrapping_sub(position) <= self.most_padding
    }
}
