//! A block of numbers: the bytes at either end that belong to none, and then a part for each byte position.

use super::elements::{Elements, MAX_WIDTH, STEP};
use super::parts::{PartWriter, read_part};
use super::survey::{Column, Guess, Survey};
use crate::frame::headers::BLOCK;
use crate::frame::per_block::{self};
use crate::layouts::pivot::ahead::Upcoming;
use crate::layouts::pivot::dynamic::Unseen;
use crate::machine::output::{Output, Slot};
use crate::{DecodeError, EncodeError};
use core::mem::MaybeUninit;
use hufftab_core::compat::take;
use hufftab_core::pivot::search_coded_quickly;

/// Room for the columns of a block. Only as much as is needed is touched.
#[repr(align(64))]
struct Buffer([MaybeUninit<u8>; BLOCK + STEP]);

impl Buffer {
    const NEW: Self = Self([MaybeUninit::uninit(); BLOCK + STEP]);
}

/// It is not inlined, so that its buffer is on the stack only when it is used.
#[inline(never)]
pub(super) fn decode(mut src: &[u8], dst: &mut [u8]) -> Result<(), DecodeError> {
    let form = take(&mut src, 1).ok_or(DecodeError::Truncated)?[0];
    let elements = Elements::from_byte(form).ok_or(DecodeError::BadFraming)?;
    let width = elements.width.bytes();
    if !(elements.lead + width..=BLOCK).contains(&dst.len()) {
        return Err(DecodeError::BadFraming);
    }
    let (lead, rest) = dst.split_at_mut(elements.lead);
    let count = rest.len() / width;
    let (numbers, tail) = rest.split_at_mut(count * width);
    for end in [lead, tail] {
        end.copy_from_slice(take(&mut src, end.len()).ok_or(DecodeError::Truncated)?);
    }

    let mut buffer = Buffer::NEW;
    let mut upcoming = Upcoming::of(numbers);
    let mut rooms = buffer.0.chunks_exact_mut(count);
    let mut columns: [&[u8]; MAX_WIDTH] = Default::default();
    for (column, room) in columns[..width].iter_mut().zip(&mut rooms) {
        let stored = read_part(&mut src, count)?;
        *column = if stored.len() == count {
            stored
        } else {
            per_block::decode_fetching(stored, Output::uninit(room), &mut upcoming)?
        };
    }
    if !src.is_empty() {
        return Err(DecodeError::TrailingData);
    }
    elements.join(columns, numbers);
    Ok(())
}

/// Returns the length that `writer` ends with. It is not inlined, for the sake of the stack as above.
#[inline(never)]
pub(super) fn encode(
    survey: &Survey,
    src: &[u8],
    mut writer: PartWriter<'_>,
) -> Result<usize, EncodeError> {
    // The next block usually follows this one in memory.
    let mut upcoming = Upcoming::after(src);
    let elements = survey.elements;
    let width = elements.width.bytes();
    let (lead, rest) = src.split_at(elements.lead);
    let count = rest.len() / width;
    let (numbers, tail) = rest.split_at(count * width);
    for bytes in [&[elements.to_byte()], lead, tail] {
        writer.put(bytes)?;
    }

    // The low columns of floats stay as they are, so their places are known and they can go straight there.
    let direct = (0..width).take_while(|&place| !survey.repays_coding(place)).count();
    let mut columns: [&mut [Slot<u8>]; MAX_WIDTH] = Default::default();
    for column in &mut columns[..direct] {
        *column = Slot::over(writer.reserve(count)?);
    }
    // Stores are quickest if they are aligned, which all columns can be only if they start alike.
    let skew = columns[0].as_ptr().addr() % STEP;
    let mut buffer = Buffer::NEW;
    let waiting = Output::uninit(&mut buffer.0[skew..][..(width - direct) * count]);
    for (column, room) in columns[direct..].iter_mut().zip(waiting.0.chunks_exact_mut(count)) {
        *column = room;
    }
    elements.split(numbers, columns);
    // SAFETY: it is the columns from `direct` on, in each of which `split` has set a byte for every number.
    let waiting = unsafe { waiting.written() };

    for (place, column) in (direct..).zip(waiting.chunks_exact(count)) {
        if survey.repays_coding(place) {
            writer.code(column, |src, dst| {
                encode_column(survey.column(place), &mut upcoming, src, dst)
            })?;
        } else {
            writer.store(column)?;
        }
    }
    Ok(writer.len())
}

fn encode_column(
    column: Column,
    upcoming: &mut Upcoming,
    src: &[u8],
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    let mut encode = |counts: &[u64], unseen, dst: &mut [u8]| {
        let (tree, odds) =
            search_coded_quickly(counts, column.size_loss).or(Err(EncodeError::NoCode))?;
        per_block::encode_with_tree(tree, odds, unseen, src, dst, upcoming)
    };
    if let Some(Guess { counts, most_bytes }) = &column.guess {
        // A sample that misled shows in the size, and then the whole column is counted.
        let room = dst.len().min(*most_bytes);
        if let Ok(len) = encode(counts, Unseen::Keep, &mut dst[..room]) {
            return Ok(len);
        }
    }
    let mut counts = [0; 256];
    hufftab_core::count_bytes(src, &mut counts);
    encode(&counts, Unseen::Reject, dst)
}
