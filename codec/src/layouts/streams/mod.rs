//! The layouts that decode several streams side by side: `huff0_1`, `huff0_4`, `streams3` and
//! `streams6`.

mod direction;
pub(crate) mod dynamic;
#[rustfmt::skip]
mod generated;
mod header;
mod lanes;
mod lookup;

pub use direction::{Backward, Forward};
pub use lookup::MultiLookup;

use crate::bits::{BitWriter, Lsb, Padding, REFILL_BITS};
use crate::machine::cpu;
use crate::machine::round::{Loops, Round};
use crate::prefix::codebook::Codebook;
use crate::prefix::framing::Framing;
use crate::{DecodeError, EncodeError, Symbol};
use core::marker::PhantomData;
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

    /// Whether Zstandard refuses to spread so few symbols.
    #[inline]
    fn too_few(symbols: usize) -> bool {
        D::HUFF0 && STREAMS > 1 && symbols < 6
    }

    /// See [`Decode::decode`](crate::Decode::decode).
    #[inline]
    pub fn decode<L: Loops, T: Lookup>(
        _: L,
        table: T,
        src: &[u8],
        dst: &mut [T::Symbol],
    ) -> Result<(), DecodeError> {
        if dst.is_empty() && STREAMS > 1 {
            return crate::error::check_end(src.len() as i64);
        }
        if Self::too_few(dst.len()) {
            return Err(DecodeError::TooFewSymbols);
        }
        cpu::dispatch(
            #[inline(always)]
            move |bmi2| {
                let framing = Self::framing(dst.len());
                let bytes = framing.split(src)?;
                let mut streams = [const { Stream { position: 0, out: 0..0 } }; STREAMS];
                for (index, stream) in streams.iter_mut().enumerate() {
                    *stream = Stream {
                        position: D::start(src, &bytes[index])?,
                        out: framing.symbols(index),
                    };
                }
                let with = (bmi2, table);
                if bmi2.is_on() && L::Bmi2::LANES > L::Baseline::LANES {
                    lanes::run::<D, T, L::Bmi2, STREAMS>(
                        with,
                        src,
                        dst,
                        &mut streams,
                        L::Baseline::LANES + 1,
                    );
                }
                if STREAMS > 1 {
                    lanes::run::<D, T, L::Baseline, STREAMS>(with, src, dst, &mut streams, 2);
                }
                lanes::run::<D, T, L::Lone, STREAMS>(with, src, dst, &mut streams, 1);
                for (stream, bytes) in streams.into_iter().zip(&bytes) {
                    let end = finish::<D, T>(table, src, stream.position, &mut dst[stream.out]);
                    crate::error::check_end(D::left(end, bytes))?;
                }
                Ok(())
            },
        )
    }

    /// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
    #[inline]
    #[must_use]
    pub fn max_encoded_len(symbols: usize, max_len: u32) -> usize {
        Self::framing(symbols).max_encoded_len(max_len)
    }

    /// See [`Encode::encode`](crate::Encode::encode).
    #[inline]
    pub fn encode<S: Symbol, const N: usize, const GROUP: usize>(
        codebook: Codebook<'_, N, GROUP>,
        src: &[S],
        dst: &mut [u8],
    ) -> Result<usize, EncodeError> {
        if src.is_empty() && STREAMS > 1 {
            return Ok(0);
        }
        if Self::too_few(src.len()) {
            return Err(EncodeError::TooFewSymbols);
        }
        Self::framing(src.len())
            .join(src, dst, |src, dst| encode_stream::<D, S, N, GROUP>(codebook, src, dst))
    }
}

fn encode_stream<D: Direction, S: Symbol, const N: usize, const GROUP: usize>(
    codebook: Codebook<'_, N, GROUP>,
    src: &[S],
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    cpu::dispatch(
        #[inline(always)]
        move |_| {
            let mut writer = BitWriter::<Lsb>::new(dst);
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
    out: &mut [T::Symbol],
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
                [last, ..] => (table.emit_first(index, last), 1),
            };
            window = D::Order::advance(window, len);
            position = D::advance(position, len);
            written += count;
        }
    }
    position
}
