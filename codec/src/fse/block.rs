//! Whole blocks of FSE. In each stream, symbol `i` belongs to state `i % STATES`.

use super::lanes::{self, Stream};
use super::table::{Encoder, Table};
use crate::bits::{self, BackwardReader, BitWriter, Lsb, REFILL_BITS, low_bits};
use crate::framing::{Framing, check_end};
use crate::round::Loops;
use crate::{DecodeError, EncodeError, Symbol, cpu};

/// Symbols between the encoder's writes, and a multiple of every `STATES`.
const GROUP: usize = 4;

/// A layout of `STREAMS` bit streams with `STATES` states in each.
#[derive(Debug)]
pub struct FseStreams<const STREAMS: usize, const STATES: usize>;

impl<const STREAMS: usize, const STATES: usize> FseStreams<STREAMS, STATES> {
    /// See [`Decode::decode`](crate::Decode::decode).
    #[inline]
    pub fn decode<L: Loops, S: Symbol, const N: usize>(
        _: L,
        table: &Table<S, N>,
        src: &[u8],
        dst: &mut [S],
    ) -> Result<(), DecodeError> {
        if dst.is_empty() {
            return check_end(src.len() as i64);
        }
        cpu::dispatch(
            #[inline(always)]
            move |bmi2| {
                let decoder = table.decoder();
                let framing = Framing::<STREAMS>::fitted(dst.len());
                let bytes = framing.split(src)?;
                let mut streams =
                    [const { Stream { position: 0, states: [0; STATES], out: 0..0 } }; STREAMS];
                for (index, (stream, bytes)) in streams.iter_mut().zip(&bytes).enumerate() {
                    let end = bytes.start as i64 * 8 + bits::end_mark(&src[bytes.clone()])?;
                    let mut reader = BackwardReader::below(src, end);
                    stream.out = framing.symbols(index);
                    for state in stream.states.iter_mut().take(stream.out.len()) {
                        *state = reader.read_bits(decoder.accuracy_log)? as usize;
                    }
                    stream.position = reader.position();
                }

                if STREAMS > 1 && bmi2 {
                    lanes::run::<L::Bmi2, S, N, STATES>(table, src, dst, &mut streams);
                } else if STREAMS > 1 {
                    lanes::run::<L::Baseline, S, N, STATES>(table, src, dst, &mut streams);
                }
                lanes::run::<L::Lone, S, N, STATES>(table, src, dst, &mut streams);

                for (Stream { position, mut states, out }, bytes) in streams.into_iter().zip(bytes)
                {
                    let mut reader = BackwardReader::below(src, position);
                    // The last symbol of each state has no successor, and so no bits.
                    let with_bits = out.len().saturating_sub(STATES);
                    for (index, symbol) in dst[out].iter_mut().enumerate() {
                        let cell = decoder.cell(states[index % STATES]);
                        *symbol = cell.symbol;
                        if index < with_bits {
                            reader.refill();
                            states[index % STATES] = cell.base + reader.take(cell.bits) as usize;
                        }
                    }
                    check_end(reader.position() - bytes.start as i64 * 8)?;
                }
                Ok(())
            },
        )
    }

    /// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
    #[inline]
    #[must_use]
    pub fn max_encoded_len(symbols: usize, accuracy_log: u32) -> usize {
        Framing::<STREAMS>::fitted(symbols).max_encoded_len(accuracy_log)
    }

    /// See [`Encode::encode`](crate::Encode::encode).
    #[inline]
    pub fn encode<S: Symbol>(
        table: Encoder<'_>,
        src: &[S],
        dst: &mut [u8],
    ) -> Result<usize, EncodeError> {
        if src.is_empty() {
            return Ok(0);
        }
        Framing::<STREAMS>::fitted(src.len())
            .join(src, dst, |src, dst| encode_stream::<S, STATES>(table, src, dst))
    }
}

fn encode_stream<S: Symbol, const STATES: usize>(
    table: Encoder<'_>,
    src: &[S],
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    const { assert!(GROUP.is_multiple_of(STATES)) };
    cpu::dispatch(
        #[inline(always)]
        move |_| {
            let log = table.accuracy_log();
            let mut writer = BitWriter::<Lsb>::new(dst);
            let mut states = [0; STATES];
            let with_bits = src.len().saturating_sub(STATES);
            let grouped =
                if GROUP as u32 * log <= REFILL_BITS { with_bits - with_bits % GROUP } else { 0 };
            for (index, &symbol) in src.iter().enumerate().skip(grouped).rev() {
                let state = &mut states[index % STATES];
                let step = if index < with_bits {
                    table.step(*state, symbol)
                } else {
                    table.last_state(symbol).zip(Some(0))
                };
                let (next, bits) = step.ok_or_else(|| EncodeError::unknown(symbol))?;
                writer.write_bits(*state, bits)?;
                *state = next;
            }

            // A copy that is only ever indexed by constants, and so lives in registers.
            let mut hot = states;
            for group in src[..grouped].as_chunks::<GROUP>().0.iter().rev() {
                let (mut window, mut len) = (0, 0);
                for index in (0..GROUP).rev() {
                    let (state, symbol) = (hot[index % STATES], group[index]);
                    let (next, bits) =
                        table.step(state, symbol).ok_or_else(|| EncodeError::unknown(symbol))?;
                    window |= (u64::from(state) & low_bits(bits)).wrapping_shl(len);
                    len += bits;
                    hot[index % STATES] = next;
                }
                writer.put(window, len)?;
            }

            for (index, state) in hot.into_iter().enumerate().rev() {
                if index < src.len() {
                    writer.write_bits(state, log)?;
                }
            }
            writer.finish_with_end_mark()
        },
    )
}
