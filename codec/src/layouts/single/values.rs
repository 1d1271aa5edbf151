//! Runs of values, of one table or of several that take turns.

use super::{DecodeSymbol, DecodeValue, EncodeSymbol, TableRef, read_value};
use crate::bits::{BitReader, BitWriter, Order};
use crate::guess::direct::Direct;
use crate::guess::values::{Turns, Values};
use crate::guess::{self, Mark, Outlook};
use crate::machine::cpu;
use crate::machine::output::Slot;
use crate::prefix::value::{Integer, tail_for};
use crate::{DecodeError, EncodeError, Symbol};
use core::marker::PhantomData;
use hufftab_core::levels::{Entry, Sign};

/// One lane decodes this many values first, which shows how many bits they take.
const SAMPLE: usize = 48;

/// With fewer values than this for each table, lanes would not pay.
const LEAST_VALUES: usize = 512;

/// Lanes would take too long to agree on the turn of more tables than this.
const MAX_TURNS: usize = 4;

/// The bits in which a guessed lane falls into step, with a code for the differences of an image.
pub(super) const USUAL_MEETING_BITS: u32 = 64;

/// Tables that take turns, and can read a value with every check.
pub(super) trait Readers: Turns {
    fn read(self, turn: usize, reader: &mut BitReader<'_, Self::Order>)
    -> Result<u32, DecodeError>;
}

/// See [`DecodeValue::decode_values`]. Lanes take up to `MOST` tables.
#[inline(always)]
pub(super) fn decode_values<T: Readers, V: Integer, const MOST: usize>(
    tables: T,
    meeting_bits: Option<u32>,
    reader: &mut BitReader<'_, T::Order>,
    values: &mut [V],
) -> Result<(), DecodeError> {
    let are_many =
        guess::IS_ON && tables.period() <= MOST && values.len() >= LEAST_VALUES * tables.period();
    let written = match meeting_bits {
        Some(meeting_bits) if are_many => {
            in_lanes::<T, V, MOST>(tables, meeting_bits, reader, values)?
        }
        _ => 0,
    };
    in_one_lane(tables, written % tables.period(), reader, &mut values[written..])
}

/// Decodes the first of `values`, and returns their number.
#[inline(never)]
fn in_lanes<T: Readers, V: Integer, const MOST: usize>(
    tables: T,
    meeting_bits: u32,
    reader: &mut BitReader<'_, T::Order>,
    values: &mut [V],
) -> Result<usize, DecodeError> {
    let first = reader.position();
    in_one_lane(tables, 0, reader, &mut values[..SAMPLE])?;
    let mut direct = [Direct::EMPTY; MOST];
    for (turn, direct) in direct[..tables.period()].iter_mut().enumerate() {
        direct.fill::<T::Order>(tables.sign(), |window| tables.resolve(turn, window));
    }
    let start = Mark { position: reader.position() as usize, written: SAMPLE };
    let outlook = Outlook { meeting_bits, sample_bits: Some(start.position - first as usize) };
    let track = Values { tables, direct: &direct, src: reader.source(), item: PhantomData };
    let end = guess::decode(track, start, outlook, Slot::over(values));
    *reader = BitReader::within(reader.source(), end.position as u64);
    Ok(end.written)
}

/// See [`EncodeSymbol::encode_value`].
#[inline]
pub(super) fn encode_value<T: EncodeSymbol + DecodeValue>(
    table: &T,
    wanted: impl Integer,
    writer: &mut BitWriter<'_, T::Order>,
) -> Result<(), EncodeError> {
    let has_code = |symbol| {
        table.encode_symbol(symbol, &mut BitWriter::new(&mut [0; size_of::<u64>()])).is_ok()
    };
    let values = (0..1 << T::Symbol::BITS).map_while(|symbol| {
        Some((T::Symbol::truncate(symbol), table.__value_of(symbol as usize)?))
    });
    let fitting = values
        .filter_map(|(symbol, value)| Some((symbol, tail_for(wanted, value, table.__sign())?)));
    let best =
        fitting.filter(|&(symbol, _)| has_code(symbol)).min_by_key(|(_, tail)| tail.extra_bits);
    let (symbol, tail) = best.ok_or(EncodeError::UnknownValue)?;
    table.encode_symbol(symbol, writer)?;
    writer.write_bits(tail.extra, tail.extra_bits)?;
    tail.is_minus.map_or(Ok(()), |is_minus| writer.write_bits(is_minus.into(), 1))
}

#[inline]
fn in_one_lane<T: Readers, V: Integer>(
    tables: T,
    mut turn: usize,
    reader: &mut BitReader<'_, T::Order>,
    values: &mut [V],
) -> Result<(), DecodeError> {
    cpu::dispatch(
        #[inline(always)]
        move |_| {
            // A copy can stay in registers.
            let mut own = reader.clone();
            let mut result = Ok(());
            for value in values {
                own.refill();
                match tables.read(turn, &mut own) {
                    Ok(bits) => *value = V::from_bits(bits),
                    Err(error) => {
                        result = Err(error);
                        break;
                    }
                }
                turn = if turn + 1 < tables.period() { turn + 1 } else { 0 };
            }
            *reader = own;
            result
        },
    )
}

impl<T: DecodeValue> Turns for &T {
    type Order = T::Order;

    #[inline(always)]
    fn period(self) -> usize {
        1
    }

    #[inline(always)]
    fn sign(self) -> Sign {
        T::__sign(self)
    }

    #[inline(always)]
    fn some_len(self) -> u32 {
        T::max_value_len(self)
    }

    #[inline(always)]
    fn resolve(self, _: usize, window: u64) -> Entry {
        T::__resolve(self, window)
    }
}

impl<T: DecodeValue> Readers for &T {
    #[inline(always)]
    fn read(self, _: usize, reader: &mut BitReader<'_, T::Order>) -> Result<u32, DecodeError> {
        read_value(self, reader).map(|(_, value)| value)
    }
}

impl<O: Order> Turns for &[TableRef<'_, O>] {
    type Order = O;

    #[inline(always)]
    fn period(self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn sign(self) -> Sign {
        self[0].__sign()
    }

    #[inline(always)]
    fn some_len(self) -> u32 {
        self.iter().fold(0, |sum, table| sum.saturating_add(table.max_value_len()))
    }

    #[inline(always)]
    fn resolve(self, turn: usize, window: u64) -> Entry {
        self[turn].__resolve(window)
    }
}

impl<O: Order> Readers for &[TableRef<'_, O>] {
    #[inline(always)]
    fn read(self, turn: usize, reader: &mut BitReader<'_, O>) -> Result<u32, DecodeError> {
        read_value(&self[turn], reader).map(|(_, value)| value)
    }
}

impl<O: Order> TableRef<'_, O> {
    /// [`decode_values`](DecodeValue::decode_values) with tables that take turns, as those of an image's components do.
    /// The first table reads the first value, and follows the last table again.
    ///
    /// ```
    /// use hufftab::{TableRef, bits::BitReader, prelude::*};
    ///
    /// hufftab::huff_table! {
    ///     struct Fine { lengths: [1, 1], base: [-1, 1] }
    ///     struct Coarse { lengths: [1, 1], base: [-10, 10] }
    /// }
    ///
    /// let mut values = [0i16; 4];
    /// TableRef::decode_in_turns(&[Fine::TABLE, Coarse::TABLE], &mut BitReader::new(&[0b0110_0000]), &mut values)?;
    /// assert_eq!(values, [-1, 10, 1, -10]);
    /// # Ok::<(), hufftab::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As there, or if there is no table.
    #[inline]
    pub fn decode_in_turns<V: Integer>(
        tables: &[Self],
        reader: &mut BitReader<'_, O>,
        values: &mut [V],
    ) -> Result<(), DecodeError> {
        // Lanes could never tell the turns of equal tables apart, and need not.
        let repeats = |period: &usize| {
            tables.len() % period == 0
                && tables.iter().zip(&tables[*period..]).all(|(a, b)| a.reads_as(b))
        };
        let most = if values.len() >= LEAST_VALUES { tables.len().min(MAX_TURNS + 1) } else { 0 };
        match &tables[..(1..most).find(repeats).unwrap_or(tables.len())] {
            [] => Err(DecodeError::NoCode),
            [only] => only.decode_values(reader, values),
            tables => {
                let has_one_sign = tables.iter().all(|table| table.__sign() == tables[0].__sign());
                let meeting_bits =
                    has_one_sign.then(|| USUAL_MEETING_BITS * tables.len().min(MAX_TURNS) as u32);
                decode_values::<_, V, MAX_TURNS>(tables, meeting_bits, reader, values)
            }
        }
    }
}
