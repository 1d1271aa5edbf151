//! The `single` layout: one forward stream of any prefix code, as the standards have it.
//!
//! Every look-up kind falls back on the same careful loops, so all give the same errors.

pub(crate) mod dynamic;
#[rustfmt::skip]
mod generated;
mod handle;
mod head_start;
pub(crate) mod kinds;
mod lookup;
mod multi;
mod offsets;
mod resumable;
mod traits;
mod values;

pub use handle::{Lens, TableRef};
pub use lookup::{Levels, by_ones, code_space, compared};
pub use multi::{decode_multi, decode_padded_multi};
pub use offsets::{Offsets, decode_by_offsets};
pub use resumable::{Progress, Resumable, decode_by_machine, decode_padded_by_machine};
pub use traits::{DecodePadded, DecodeSymbol, DecodeValue, EncodeSymbol, StaticTable};

use crate::bits::order::Window;
use crate::bits::{BitReader, BitWriter, Order, Padding};
use crate::guess::Mark;
use crate::machine::cpu;
use crate::machine::output::{Output, Slot};
use crate::machine::round::{Lanes, Round};
use crate::prefix::codebook::Codebook;
use crate::prefix::value::{extend, with_sign};
use crate::{DecodeError, EncodeError, Symbol};
use head_start::{Root, head_start};
use hufftab_core::MAX_CODE_LEN;
use hufftab_core::compat::cold_path;
use hufftab_core::levels::{Entry, Sign};

#[inline(always)]
pub(crate) fn symbol_of<S: Symbol>(entry: Entry) -> S {
    S::truncate(entry.symbol().into())
}

/// The entry of the code that starts `window`.
#[inline(always)]
fn find_entry<T: DecodeSymbol + ?Sized>(table: &T, window: u64) -> Option<Entry> {
    let entry = table.__probe(window);
    if entry.code_len() <= MAX_CODE_LEN {
        return Some(entry);
    }
    cold_path();
    Some(table.__resolve(window)).filter(|entry| entry.code_len() <= MAX_CODE_LEN)
}

/// Reads one code. Links, unassigned codes and a low buffer all fail the same single test.
#[inline(always)]
pub(crate) fn read_entry<T: DecodeSymbol + ?Sized>(
    table: &T,
    reader: &mut BitReader<'_, T::Order>,
) -> Result<Entry, DecodeError> {
    let mut entry = table.__probe(reader.window());
    if entry.code_len() > reader.held() {
        cold_path();
        reader.refill();
        entry = table.__resolve(reader.window());
        if entry.code_len() > reader.held() {
            return Err(no_code(table, reader.held()));
        }
    }
    reader.consume(entry.code_len());
    Ok(entry)
}

/// Reads a code and its extra bits, with one test and one shift on the way to the next code.
#[inline(always)]
pub(crate) fn read_value<T: DecodeValue + ?Sized>(
    table: &T,
    reader: &mut BitReader<'_, T::Order>,
) -> Result<(T::Symbol, u32), DecodeError> {
    let window = reader.window();
    let mut entry = table.__probe(window);
    let value_len = table.__value_len(window, entry);
    let extra = if value_len <= reader.held() {
        reader.consume(value_len);
        T::Order::between(window, entry.code_len(), value_len) as u32
    } else {
        cold_path();
        entry = read_entry(table, reader)?;
        reader.read_up_to_32(entry.value().extra_bits.into())?
    };
    let base = entry.value().base;
    let value = match table.__sign() {
        Sign::Jpeg => base.wrapping_add(extend(extra, entry.value().extra_bits.into())),
        Sign::After => {
            let magnitude = base.wrapping_add(extra);
            with_sign(magnitude, reader.read_up_to_32((magnitude != 0).into())?)
        }
        Sign::None => base.wrapping_add(extra),
    };
    Ok((symbol_of(entry), value))
}

/// The error for `held` bits that start with no code, when no more are to come.
#[inline]
fn no_code<T: DecodeSymbol + ?Sized>(table: &T, held: u32) -> DecodeError {
    if held < table.__max_len() { DecodeError::Truncated } else { DecodeError::InvalidCode }
}

/// Checks the `left` bits after the last symbol, which start `window`.
#[inline]
fn check_padding<O: Order>(window: u64, left: u64, padding: Padding) -> Result<(), DecodeError> {
    if left >= 8 {
        return Err(DecodeError::TrailingData);
    }
    let strays = if padding == Padding::Ones { !window } else { window };
    if O::front(strays, left as u32) == 0 { Ok(()) } else { Err(DecodeError::BadPadding) }
}

/// Checks the bits that end a padded string: too many are bad padding too.
#[inline]
fn check_string_end<O: Order>(window: u64, left: u64) -> Result<(), DecodeError> {
    check_padding::<O>(window, left, Padding::Ones).or(Err(DecodeError::BadPadding))
}

/// See [`Decode::decode`](crate::Decode::decode).
#[inline]
pub fn decode<'a, R: Round, T: DecodeSymbol>(
    _: R,
    table: &T,
    src: &[u8],
    dst: Output<'a, T::Symbol>,
) -> Result<&'a mut [T::Symbol], DecodeError> {
    cpu::dispatch_io(
        src,
        dst.0,
        #[inline(always)]
        move |src, dst| {
            let (reader, written) = run::<R, T>(table, src, dst);
            finish(table, reader, &mut dst[written..])
        },
    )?;
    // SAFETY: `run` set the slots that it counted, and `finish` the rest.
    Ok(unsafe { dst.written() })
}

/// See [`DecodePadded::decode_padded`](crate::DecodePadded::decode_padded).
#[inline]
pub fn decode_padded<'a, R: Round, T: DecodeSymbol>(
    _: R,
    table: &T,
    src: &[u8],
    dst: Output<'a, T::Symbol>,
) -> Result<&'a mut [T::Symbol], DecodeError> {
    let len = cpu::dispatch_io(
        src,
        dst.0,
        #[inline(always)]
        move |src, dst| {
            let (reader, written) = run::<R, T>(table, src, dst);
            finish_padded(table, reader, dst, written)
        },
    )?;
    // SAFETY: both count only slots that they set.
    Ok(unsafe { dst.written_to(len) })
}

/// Runs rounds while the output has room for one and the input holds codes.
#[inline(always)]
fn run<'a, R: Round, T: DecodeSymbol>(
    table: &T,
    src: &'a [u8],
    dst: &mut [Slot<T::Symbol>],
) -> (BitReader<'a, T::Order>, usize) {
    let Mark { position, mut written } = head_start::<R, T, _>(table, Root, src, dst);
    let mut reader =
        if position == 0 { BitReader::new(src) } else { BitReader::within(src, position as u64) };
    while let Some(out) = dst[written..].get_mut(..R::LOOKUPS) {
        let mut lane = Lane { table, reader: &mut reader, out, made: 0, stalled: false };
        R::run(&mut lane);
        written += lane.made;
        if lane.stalled {
            let Ok(symbol) = table.decode_symbol(&mut reader) else { break };
            dst[written].set(symbol);
            written += 1;
        }
    }
    (reader, written)
}

/// Decodes short codes. At anything else, the rest of the round does nothing.
struct Lane<'r, 'a, T: DecodeSymbol> {
    table: &'r T,
    reader: &'r mut BitReader<'a, T::Order>,
    out: &'r mut [Slot<T::Symbol>],
    made: usize,
    stalled: bool,
}

impl<T: DecodeSymbol> Lanes for Lane<'_, '_, T> {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refill(&mut self, _: usize) {
        self.reader.refill();
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lookup(&mut self, _: usize) {
        let entry = self.table.__probe(self.reader.window());
        if self.stalled || entry.code_len() > self.reader.held() {
            self.stalled = true;
        } else {
            self.reader.consume(entry.code_len());
            self.out[self.made].set(symbol_of(entry));
            self.made += 1;
        }
    }
}

#[inline(always)]
fn finish<T: DecodeSymbol>(
    table: &T,
    mut reader: BitReader<'_, T::Order>,
    out: &mut [Slot<T::Symbol>],
) -> Result<(), DecodeError> {
    for slot in out {
        slot.set(table.decode_symbol(&mut reader)?);
    }
    reader.refill();
    check_padding::<T::Order>(reader.window(), reader.bits_left(), table.__padding())
}

#[inline(always)]
fn finish_padded<T: DecodeSymbol>(
    table: &T,
    mut reader: BitReader<'_, T::Order>,
    dst: &mut [Slot<T::Symbol>],
    mut written: usize,
) -> Result<usize, DecodeError> {
    loop {
        reader.refill();
        if check_string_end::<T::Order>(reader.window(), reader.bits_left()).is_ok() {
            return Ok(written);
        }
        let symbol = table.decode_symbol(&mut reader).map_err(string_error)?;
        dst.get_mut(written).ok_or(DecodeError::OutputTooSmall)?.set(symbol);
        written += 1;
    }
}

/// Refuses a code in which padding would read as a symbol. For a compiled table this folds away.
#[inline(always)]
pub(crate) fn require_distinct_padding<T: DecodeSymbol + ?Sized>(
    table: &T,
) -> Result<(), DecodeError> {
    if table.__resolve(u64::MAX).code_len() < 8 { Err(DecodeError::BadPadding) } else { Ok(()) }
}

/// In a padded string, an unfinished code is what stands where the padding should.
#[inline]
fn string_error(error: DecodeError) -> DecodeError {
    if error == DecodeError::Truncated { DecodeError::BadPadding } else { error }
}

/// See [`DecodePadded::max_decoded_len`](crate::DecodePadded::max_decoded_len).
#[inline]
#[must_use]
pub fn max_decoded_len(bytes: usize, min_len: u32) -> usize {
    let min_len = min_len.max(1) as usize;
    match bytes.checked_mul(8) {
        Some(bits) => bits / min_len,
        None => bytes.div_ceil(min_len).saturating_mul(8),
    }
}

/// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
#[inline]
#[must_use]
pub fn max_encoded_len(symbols: usize, max_len: u32) -> usize {
    crate::bits::bytes_for(symbols, max_len)
}

/// See [`Encode::encoded_len`](crate::Encode::encoded_len).
#[inline]
pub fn encoded_len<S: Symbol, const N: usize, const GROUP: usize>(
    codebook: Codebook<'_, N, GROUP>,
    src: &[S],
) -> Result<usize, EncodeError> {
    codebook.bits(src)?.div_ceil(8).try_into().or(Err(EncodeError::InputTooLarge))
}

/// See [`Encode::encode`](crate::Encode::encode).
#[inline]
pub fn encode<'a, T: DecodeSymbol, const N: usize, const GROUP: usize>(
    table: &T,
    codebook: impl Fn(&T) -> Codebook<'_, N, GROUP>,
    src: &[T::Symbol],
    dst: Output<'a, u8>,
) -> Result<&'a mut [u8], EncodeError> {
    let short = (src.len() <= 16).then(
        #[inline(always)]
        || {
            let mut writer = BitWriter::<T::Order>::over(dst.0);
            codebook(table).write_short(src, &mut writer)?;
            writer.finish(table.__padding()).ok()
        },
    );
    let len = match short.flatten() {
        Some(len) => len,
        None => cpu::dispatch_io(
            src,
            dst.0,
            #[inline(always)]
            move |src, dst| {
                let mut writer = BitWriter::<T::Order>::over(dst);
                codebook(table).write_forward(src, &mut writer)?;
                writer.finish(table.__padding())
            },
        )?,
    };
    // SAFETY: the writer set them.
    Ok(unsafe { dst.written_to(len) })
}
