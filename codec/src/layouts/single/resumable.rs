//! The state-machine decoder, after Fabian Giesen's description of one.
//!
//! The whole state is one word: the bits that are not yet decoded, and a one behind them, the sentinel. So it can
//! stop and go on at any byte. With the codes a: 0 and b: 110, MSB-first:
//!
//! ```text
//! 1 0 0 0 0 0 0 0 0 ..      nothing is held
//! 0 1 1 0 0 0 1 1 1 ..      after the byte 0110_0011
//! 1 1 1 0 0 0 0 0 0 ..      after "abaa", with the 11 of an unfinished code left
//! ```

use super::DecodeSymbol;
use super::{
    check_padding, check_string_end, no_code, require_distinct_padding, string_error, symbol_of,
};
use crate::DecodeError;
use crate::bits::MAX_HELD;
use crate::bits::first_eight;
use crate::bits::order::Window;
use crate::machine::output::{Output, Slot};

/// Look-ups between top-ups: few enough that typical codes do not run the word dry.
const BURST: usize = 8;

/// A decoder whose input and output may be cut anywhere.
///
/// However they are cut, the symbols and the error are those of one call to
/// [`decode`](crate::Decode::decode) or [`decode_padded`](crate::DecodePadded::decode_padded).
/// Start one with [`resumable`](DecodeSymbol::resumable) or
/// [`resumable_padded`](crate::DecodePadded::resumable_padded).
///
/// ```
/// use hufftab::{prelude::*, presets::HpackStateMachine};
///
/// let mut decoder = HpackStateMachine.resumable_padded();
/// let (mut text, mut buffer) = (Vec::new(), [0; 3]);
/// for mut packet in [&[0xa8, 0xeb][..], &[0x10, 0x64, 0x9c, 0xbf]] {
///     loop {
///         let progress = decoder.feed(packet, &mut buffer)?;
///         text.extend_from_slice(&buffer[..progress.written]);
///         packet = &packet[progress.read..];
///         if !progress.output_full {
///             break;
///         }
///     }
/// }
/// decoder.finish()?;
/// assert_eq!(text, b"no-cache");
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
#[derive(Debug)]
pub struct Resumable<'t, T: ?Sized> {
    table: &'t T,
    /// The bits taken in but not yet decoded, then a one that marks their end, then zeros.
    state: u64,
    /// The symbols to come, unless padding ends the string.
    symbols: Option<usize>,
}

impl<T: ?Sized> Clone for Resumable<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

/// What one call to [`Resumable::feed`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The bytes taken from the input: all of them, unless `output_full`.
    pub read: usize,
    /// The symbols put in the output.
    pub written: usize,
    /// Whether a symbol is waiting for room. Call again with the rest of the input, even if that
    /// is empty.
    pub output_full: bool,
}

impl<'t, T: DecodeSymbol + ?Sized> Resumable<'t, T> {
    #[inline]
    pub(crate) fn new(table: &'t T, symbols: Option<usize>) -> Self {
        Self { table, state: T::Order::to_front(1, 1), symbols }
    }

    /// Decodes as much of `src` as fits in `dst`.
    ///
    /// # Errors
    ///
    /// If the input holds an unassigned code, or goes on after the last symbol.
    #[inline]
    pub fn feed(&mut self, src: &[u8], dst: &mut [T::Symbol]) -> Result<Progress, DecodeError> {
        self.feed_slots(src, Slot::over(dst))
    }

    /// The same. It sets as many slots as it says.
    #[inline]
    fn feed_slots(
        &mut self,
        src: &[u8],
        dst: &mut [Slot<T::Symbol>],
    ) -> Result<Progress, DecodeError> {
        if self.symbols.is_none() {
            require_distinct_padding(self.table)?;
        }
        let room = self.symbols.map_or(dst.len(), |symbols| symbols.min(dst.len()));
        let out = &mut dst[..room];
        let mut state = self.state;
        let mut rest = src;
        let mut written = 0;
        let waiting = 'input: loop {
            let (mut held, taken);
            (state, held, taken) = top_up::<T::Order>(state, rest);
            rest = &rest[taken..];
            for lookup in 0..BURST {
                let entry = self.table.__resolve(state);
                if entry.code_len() > held {
                    if rest.is_empty() || lookup == 0 {
                        break 'input false;
                    }
                    break;
                }
                let Some(slot) = out.get_mut(written) else { break 'input true };
                slot.set(symbol_of(entry));
                written += 1;
                held -= entry.code_len();
                state = T::Order::advance(state, entry.code_len());
            }
        };
        self.state = state;
        self.symbols = self.symbols.map(|symbols| symbols - written);

        let read = src.len() - rest.len();
        let held = held::<T::Order>(state);
        let done = Progress { read, written, output_full: false };
        match self.symbols {
            Some(0) if held >= 8 || !rest.is_empty() => Err(DecodeError::TrailingData),
            Some(0) => Ok(done),
            _ if waiting => Ok(Progress { output_full: true, ..done }),
            None if rest.is_empty() && check_string_end::<T::Order>(state, held.into()).is_ok() => {
                Ok(done)
            }
            _ if no_code(self.table, held) == DecodeError::InvalidCode => {
                Err(DecodeError::InvalidCode)
            }
            _ => Ok(done),
        }
    }

    /// Ends the input, and checks that it ended well.
    ///
    /// # Errors
    ///
    /// If symbols are missing, one is still waiting for room, or the padding is wrong.
    #[inline]
    pub fn finish(self) -> Result<(), DecodeError> {
        let held = held::<T::Order>(self.state);
        match self.symbols {
            Some(0) => check_padding::<T::Order>(self.state, held.into(), self.table.__padding()),
            None if check_string_end::<T::Order>(self.state, held.into()).is_ok() => Ok(()),
            _ if self.table.__resolve(self.state).code_len() <= held => {
                Err(DecodeError::OutputTooSmall)
            }
            Some(_) => Err(no_code(self.table, held)),
            None => Err(string_error(no_code(self.table, held))),
        }
    }
}

/// The bits before the sentinel.
#[inline(always)]
fn held<O: Window>(state: u64) -> u32 {
    MAX_HELD - O::unused(state)
}

/// Moves the sentinel back by as many whole bytes of `src` as fit, and puts them before it.
/// Returns the state, the bits that it holds and the bytes taken.
#[inline(always)]
fn top_up<O: Window>(state: u64, src: &[u8]) -> (u64, u32, usize) {
    let before = held::<O>(state);
    let taken = src.len().min((MAX_HELD - before) as usize / 8);
    let bits = 8 * taken as u32;
    let sentinel = O::to_front(1, 1);
    let bytes = O::load(first_eight(src)) & !O::delay(u64::MAX, bits);
    let change = (bytes | O::delay(sentinel, bits)) ^ sentinel;
    (state ^ O::delay(change, before), before + bits, taken)
}

/// [`Decode::decode`](crate::Decode::decode) for `lookup: state_machine`.
#[inline]
pub fn decode_by_machine<'a, T: DecodeSymbol>(
    table: &T,
    src: &[u8],
    dst: Output<'a, T::Symbol>,
) -> Result<&'a mut [T::Symbol], DecodeError> {
    run(Resumable::new(table, Some(dst.0.len())), src, dst)
}

/// [`DecodePadded::decode_padded`](crate::DecodePadded::decode_padded) for `lookup: state_machine`.
#[inline]
pub fn decode_padded_by_machine<'a, T: DecodeSymbol>(
    table: &T,
    src: &[u8],
    dst: Output<'a, T::Symbol>,
) -> Result<&'a mut [T::Symbol], DecodeError> {
    run(Resumable::new(table, None), src, dst)
}

#[inline(always)]
fn run<'a, T: DecodeSymbol>(
    mut machine: Resumable<'_, T>,
    src: &[u8],
    dst: Output<'a, T::Symbol>,
) -> Result<&'a mut [T::Symbol], DecodeError> {
    let progress = machine.feed_slots(src, dst.0)?;
    machine.finish()?;
    // SAFETY: the machine set them.
    Ok(unsafe { dst.written_to(progress.written) })
}
