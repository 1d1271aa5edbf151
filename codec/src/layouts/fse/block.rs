//! Whole blocks of FSE, in which symbol `i` belongs to state `i % STATES`.

use super::lanes::{self, Stream};
use super::table::{Encoder, Table};
use crate::bits::{BackwardReader, BitWriter, Lsb, REFILL_BITS, bytes_for, low_bits};
use crate::error::check_end;
use crate::machine::cpu::{self, Bmi2};
use crate::machine::output::{Output, Slot};
use crate::machine::round::Round;
use crate::{DecodeError, EncodeError, Symbol};
use hufftab_core::fse::Transform;

/// Symbols between the encoder's writes.
const GROUP: usize = 4;

/// The layout of `STATES` interleaved states.
#[derive(Debug)]
pub struct FseBlock<const STATES: usize>;

impl<const STATES: usize> FseBlock<STATES> {
    /// See [`Decode::decode`](crate::Decode::decode).
    #[inline]
    pub fn decode<'a, R: Round, S: Symbol, const N: usize>(
        _: R,
        table: &Table<S, N>,
        src: &[u8],
        output: Output<'a, S>,
    ) -> Result<&'a mut [S], DecodeError> {
        let dst = &mut *output.0;
        if dst.is_empty() {
            return check_end(src.len() as i64).map(|()| Default::default());
        }
        cpu::dispatch(
            #[inline(always)]
            move |bmi2| {
                let decoder = table.decoder();
                let mut reader = BackwardReader::new(src)?;
                let mut states = [0; STATES];
                for state in states.iter_mut().take(dst.len()) {
                    *state = reader.read_bits(decoder.accuracy_log)? as usize;
                }
                // The last symbol of each state has no successor, and so no bits.
                let with_bits = dst.len().saturating_sub(STATES);
                let mut stream = Stream { position: reader.balance(), states };
                let (body, last) = dst.split_at_mut(with_bits);
                Self::decode_run::<R, S, N>(bmi2, table, src, body, &mut stream);
                for (index, slot) in (with_bits..).zip(last) {
                    slot.set(decoder.cell(stream.states[index % STATES]).symbol);
                }
                check_end(stream.position)
            },
        )?;
        // SAFETY: the run set the first slots, and the loop after it the rest.
        Ok(unsafe { output.written() })
    }

    /// Sets all of `dst`, from symbols that each have a successor.
    #[inline(always)]
    pub(crate) fn decode_run<R: Round, S: Symbol, const N: usize>(
        bmi2: Bmi2,
        table: &Table<S, N>,
        src: &[u8],
        dst: &mut [Slot<S>],
        stream: &mut Stream<STATES>,
    ) {
        let written = lanes::run::<R, S, N, STATES>(bmi2, table, src, dst, stream);
        let mut reader = BackwardReader::below(src, stream.position);
        for (index, slot) in dst.iter_mut().enumerate().skip(written) {
            let state = &mut stream.states[index % STATES];
            let cell = table.decoder().cell(*state);
            slot.set(cell.symbol);
            reader.refill();
            *state = cell.base + reader.take(cell.bits) as usize;
        }
        stream.position = reader.balance();
    }

    /// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
    #[inline]
    #[must_use]
    pub fn max_encoded_len(symbols: usize, accuracy_log: u32) -> usize {
        bytes_for(symbols, accuracy_log).saturating_add(1)
    }

    /// See [`Encode::encoded_len`](crate::Encode::encoded_len).
    #[inline]
    pub fn encoded_len<S: Symbol>(table: Encoder<'_>, src: &[S]) -> Result<usize, EncodeError> {
        let (body, last) = src.split_at(src.len().saturating_sub(STATES));
        let mut states = [0; STATES];
        for (index, &symbol) in (body.len()..).zip(last) {
            states[index % STATES] =
                table.last_state(symbol).ok_or_else(|| table.first_unknown(src))?;
        }
        let total = last.len() as u64 * u64::from(table.accuracy_log)
            + Self::run_bits(table, body, &mut states).ok_or_else(|| table.first_unknown(src))?;
        let end_mark = u64::from(!src.is_empty());
        (total + end_mark).div_ceil(8).try_into().or(Err(EncodeError::InputTooLarge))
    }

    /// The bits that [`encode_run`](Self::encode_run) writes, if the table holds every symbol.
    #[inline]
    pub(crate) fn run_bits<S: Symbol>(
        table: Encoder<'_>,
        src: &[S],
        states: &mut [u32; STATES],
    ) -> Option<u64> {
        let mut total = 0;
        for (index, &symbol) in src.iter().enumerate().rev() {
            let (state, bits) = table.step(states[index % STATES], symbol)?;
            states[index % STATES] = state;
            total += u64::from(bits);
        }
        Some(total)
    }

    /// See [`Encode::encode`](crate::Encode::encode). The tables are arrays so that their bounds
    /// take no registers.
    #[inline]
    pub fn encode<'a, S: Symbol, const SYMBOLS: usize, const N: usize>(
        (transforms, next_states): (&[Transform; SYMBOLS], &[u16; N]),
        accuracy_log: u32,
        src: &[S],
        output: Output<'a, u8>,
    ) -> Result<&'a mut [u8], EncodeError> {
        if src.is_empty() {
            return Ok(&mut []);
        }
        let dst = &mut *output.0;
        let len = cpu::dispatch(
            #[inline(always)]
            move |_| {
                let table = Encoder { transforms, next_states, accuracy_log };
                let mut writer = BitWriter::<Lsb>::over(dst);
                let (body, last) = src.split_at(src.len().saturating_sub(STATES));
                let mut states = [0; STATES];
                for (index, &symbol) in last.iter().enumerate().rev() {
                    states[(body.len() + index) % STATES] =
                        table.last_state(symbol).ok_or_else(|| EncodeError::unknown(symbol))?;
                }
                let states = Self::encode_run(table, body, states, &mut writer)?;
                for (index, state) in states.into_iter().enumerate().rev() {
                    if index < src.len() {
                        writer.write_bits(state, accuracy_log)?;
                    }
                }
                writer.finish_with_end_mark()
            },
        )?;
        // SAFETY: the writer set them.
        Ok(unsafe { output.written_to(len) })
    }

    /// Encodes `src` in front of what `states` lead to, and returns the states that lead to it.
    #[inline(always)]
    pub(crate) fn encode_run<S: Symbol>(
        table: Encoder<'_>,
        src: &[S],
        mut states: [u32; STATES],
        writer: &mut BitWriter<'_, Lsb>,
    ) -> Result<[u32; STATES], EncodeError> {
        let round = GROUP.max(STATES);
        let grouped = if GROUP as u32 * table.accuracy_log <= REFILL_BITS {
            src.len() - src.len() % round
        } else {
            0
        };
        for (index, &symbol) in src.iter().enumerate().skip(grouped).rev() {
            let state = &mut states[index % STATES];
            let (next, bits) =
                table.step(*state, symbol).ok_or_else(|| EncodeError::unknown(symbol))?;
            writer.write_bits(*state, bits)?;
            *state = next;
        }

        // A copy that is only ever indexed by constants, and so lives in registers.
        let mut hot = states;
        for symbols in src[..grouped].rchunks_exact(round) {
            let mut window = 0;
            let mut len = 0;
            for index in (0..round).rev() {
                let state = hot[index % STATES];
                let Some((next, bits)) = table.step(state, symbols[index]) else {
                    return Err(table.first_unknown(symbols));
                };
                window |= (u64::from(state) & low_bits(bits)).wrapping_shl(len);
                len = len.wrapping_add(bits);
                hot[index % STATES] = next;
                if index % GROUP == 0 {
                    writer.put(core::mem::take(&mut window), core::mem::take(&mut len))?;
                }
            }
        }
        Ok(hot)
    }
}
