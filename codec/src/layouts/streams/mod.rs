//! The layouts that decode several streams side by side: `huff0_1`, `huff0_4`, `streams3` and
//! `streams6`.

mod direction;
pub(crate) mod dynamic;
#[rustfmt::skip]
mod generated;
mod head_start;
mod header;
mod lanes;
mod lockstep;
mod lookup;

pub use direction::{Backward, Forward};
pub use header::write_huff_header;
pub use lookup::MultiLookup;

use crate::bits::{BitWriter, Lsb, Padding, REFILL_BITS};
use crate::machine::cpu;
use crate::machine::output::{Output, Slot};
use crate::machine::round::{Loops, Round};
use crate::prefix::codebook::Codebook;
use crate::prefix::framing::Framing;
use crate::{DecodeError, EncodeError, Symbol};
use core::marker::PhantomData;
use core::ops::Range;
use direction::Direction;
use lanes::Stream;
use lookup::Lookup;

/// A layout of `STREAMS` streams that are read in direction `D`.
#[derive(Debug)]
pub struct Streams<D, const STREAMS: usize>(PhantomData<D>);

impl<D: Direction, const STREAMS: usize> Streams<D, STREAMS> {
    #[inline]
    fn framing(symbols: usize) -> Framing<STREAMS> {
        if D::HUFF0 { Framing::huff0(symbols) } else { Framing::fitted(symbols) }
    }

    /// Whether Zstandard refuses to spread this number of symbols, as too few.
    #[inline]
    fn too_few(symbols: usize) -> bool {
        D::HUFF0 && STREAMS > 1 && symbols < 6
    }

    /// See [`Decode::decode`](crate::Decode::decode). The second table is for short blocks, which use
    /// only its entries' first symbols.
    #[inline]
    pub fn decode<'a, L: Loops, T: Lookup, U: Lookup<Symbol = T::Symbol>>(
        _: L,
        tables: impl FnOnce() -> (T, U),
        src: &[u8],
        dst: Output<'a, T::Symbol>,
    ) -> Result<&'a mut [T::Symbol], DecodeError> {
        let len = dst.0.len();
        if len == 0 && STREAMS > 1 {
            crate::error::check_end(src.len() as i64)?;
        } else if Self::too_few(len) {
            return Err(DecodeError::TooFewSymbols);
        } else if STREAMS > 1
            && usize::BITS == 64
            && lockstep::suits::<T, U, STREAMS>(len, src.len())
        {
            cpu::dispatch_io(
                src,
                dst.0,
                #[inline(always)]
                move |src, dst| {
                    let (bytes, mut streams) = Self::open(src, dst.len())?;
                    let short = tables().1;
                    lockstep::run::<D, U, STREAMS>(short, src, dst, &mut streams);
                    Self::finish(short, src, dst, bytes, streams)
                },
            )?;
        } else {
            let dst = &mut *dst.0;
            cpu::dispatch(
                #[inline(always)]
                move |bmi2| {
                    let (bytes, mut streams) = Self::open(src, dst.len())?;
                    let table = tables().0;
                    let with = (bmi2, table);
                    if const { STREAMS == 1 && D::HUFF0 } {
                        head_start::head_start(
                            table,
                            L::Lone::MEETING_BITS,
                            src,
                            dst,
                            &mut streams[0],
                        );
                    }
                    if bmi2.is_on() && L::Bmi2::LANES > L::Baseline::LANES {
                        let least = L::Baseline::LANES + 1;
                        lanes::run::<D, T, L::Bmi2, STREAMS>(with, src, dst, &mut streams, least);
                    }
                    if STREAMS > 1 {
                        lanes::run::<D, T, L::Baseline, STREAMS>(with, src, dst, &mut streams, 2);
                    }
                    lanes::run::<D, T, L::Lone, STREAMS>(with, src, dst, &mut streams, 1);
                    Self::finish(table, src, dst, bytes, streams)
                },
            )?;
        }
        // SAFETY: the streams share all the slots, and each has set its own.
        Ok(unsafe { dst.written() })
    }

    /// Each stream's bytes, and its start.
    #[inline(always)]
    fn open(
        src: &[u8],
        symbols: usize,
    ) -> Result<([Range<usize>; STREAMS], [Stream; STREAMS]), DecodeError> {
        let framing = Self::framing(symbols);
        let bytes = framing.split(src)?;
        let mut streams = [const { Stream { position: 0, out: 0..0 } }; STREAMS];
        for (index, stream) in streams.iter_mut().enumerate() {
            *stream =
                Stream { position: D::start(src, &bytes[index])?, out: framing.symbols(index) };
        }
        Ok((bytes, streams))
    }

    /// Decodes what the rounds left, and checks that each stream ends with its bytes.
    #[inline(always)]
    fn finish<T: Lookup>(
        table: T,
        src: &[u8],
        dst: &mut [Slot<T::Symbol>],
        bytes: [Range<usize>; STREAMS],
        streams: [Stream; STREAMS],
    ) -> Result<(), DecodeError> {
        for (stream, bytes) in streams.iter().zip(&bytes) {
            let end = finish::<D, T>(table, src, stream.position, &mut dst[stream.out.clone()]);
            crate::error::check_end(D::left(end, bytes))?;
        }
        Ok(())
    }

    /// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
    #[inline]
    #[must_use]
    pub fn max_encoded_len(symbols: usize, max_len: u32) -> usize {
        Self::framing(symbols).max_encoded_len(max_len)
    }

    /// See [`Encode::encoded_len`](crate::Encode::encoded_len).
    #[inline]
    pub fn encoded_len<S: Symbol, const N: usize, const GROUP: usize>(
        codebook: Codebook<'_, N, GROUP>,
        src: &[S],
    ) -> Result<usize, EncodeError> {
        match src.len() {
            0 if STREAMS > 1 => Ok(0),
            len if Self::too_few(len) => Err(EncodeError::TooFewSymbols),
            // At 11 bits a symbol, a stream's bytes fit a `usize`.
            len => Self::framing(len).encoded_len(src, |src| {
                Ok((codebook.bits(src)? + u64::from(D::HUFF0)).div_ceil(8) as usize)
            }),
        }
    }

    /// See [`Encode::encode`](crate::Encode::encode).
    #[inline]
    pub fn encode<'a, S: Symbol, const N: usize, const GROUP: usize>(
        codebook: Codebook<'_, N, GROUP>,
        src: &[S],
        dst: Output<'a, u8>,
    ) -> Result<&'a mut [u8], EncodeError> {
        if src.is_empty() && STREAMS > 1 {
            return Ok(&mut []);
        }
        if Self::too_few(src.len()) {
            return Err(EncodeError::TooFewSymbols);
        }
        let len = Self::framing(src.len())
            .join(src, dst.0, |src, dst| encode_stream::<D, S, N, GROUP>(codebook, src, dst))?;
        // SAFETY: the header is set, and the streams follow it with no gap.
        Ok(unsafe { dst.written_to(len) })
    }
}

fn encode_stream<D: Direction, S: Symbol, const N: usize, const GROUP: usize>(
    codebook: Codebook<'_, N, GROUP>,
    src: &[S],
    dst: &mut [Slot<u8>],
) -> Result<usize, EncodeError> {
    cpu::dispatch(
        #[inline(always)]
        move |_| {
            let mut writer = BitWriter::<Lsb>::over(dst);
            if D::HUFF0 {
                codebook.write_backward(src, &mut writer)?;
                writer.finish_with_end_mark()
            } else {
                codebook.write_forward(src, &mut writer)?;
                writer.finish(Padding::Zeros)
            }
        },
    )
}

/// Decodes the symbols that are too near the edge of a buffer for a round, and returns the
/// position after them.
#[inline(always)]
fn finish<D: Direction, T: Lookup>(
    table: T,
    src: &[u8],
    mut position: i64,
    out: &mut [Slot<T::Symbol>],
) -> i64 {
    use crate::bits::order::Window;

    let mut written = 0;
    while written < out.len() {
        let mut window = D::window(src, position);
        for _ in 0..REFILL_BITS / T::SIZE.ilog2() {
            let index = D::Order::index(window, T::SIZE);
            let (len, count) = match &mut out[written..] {
                [] => break,
                room if room.len() >= T::WIDTH => (table.bits(index), table.emit(index, room)),
                [last, ..] => {
                    let (len, symbol) = table.first(index);
                    last.set(symbol);
                    (len, 1)
                }
            };
            window = D::Order::advance(window, len);
            position = D::advance(position, len);
            // Only a forged table has an entry with no symbol, and that must not be read for ever.
            written += count.max(1);
        }
    }
    position
}
