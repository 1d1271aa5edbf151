//! A table for each block, or for each byte position in a block of numbers. `docs/formats/auto.md` has the bytes.

mod elements;
mod numbers;
mod parts;
mod survey;

use super::headers::BLOCK;
use super::per_block::PerBlock;
use crate::{Decode, DecodeError, Encode, EncodeError};
use elements::Elements;
use parts::{PartWriter, read_part};
use survey::Survey;

// These first bytes follow on from those of `PerBlock`.
const NUMBERS: u8 = 2;
const SERIES: u8 = 3;

/// Takes the place of a table, and needs no sample and no hint. It is made for arrays of numbers, such as a model's
/// weights or a sensor's readings.
///
/// In an array of floats, the bytes that hold the exponent take few values, while the others are close to random.
/// So for each 128 KiB, `Auto` finds out whether the bytes are numbers of 2, 4 or 8 bytes, wherever those start. It
/// then gives each byte position a table of its own, or stores it as it is. Other data is coded as by [`PerBlock`].
/// Every bit pattern comes back unchanged.
///
/// It does not look for repeated text, so ordinary files compress better with Zstandard.
///
/// ```
/// use hufftab::frame::{Auto, Reader, Writer};
/// use std::io::{Read, Write};
///
/// let readings: Vec<u8> = (0..50_000).flat_map(|step| (step as f32).sin().to_le_bytes()).collect();
/// let mut writer = Writer::new(Auto, Vec::new());
/// writer.write_all(&readings)?;
/// let file = writer.finish()?;
/// assert!(file.len() < readings.len() * 85 / 100);
///
/// let mut copy = Vec::new();
/// Reader::new(Auto, &file[..]).read_to_end(&mut copy)?;
/// assert_eq!(copy, readings);
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// It works on a slice of any length too. There is then no checksum, and you must store the length yourself:
///
/// ```
/// use hufftab::{frame::Auto, prelude::*};
///
/// let ids: Vec<u8> = (0..9000u32).flat_map(|id| (id % 1000).to_le_bytes()).collect();
/// let packed = Auto.encode_to_vec(&ids)?;
/// assert!(packed.len() < ids.len() / 3);
/// assert_eq!(Auto.decode_to_vec(&packed, ids.len())?, ids);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// It reads whatever `PerBlock` wrote. It allocates nothing, and takes up to 400 KiB of stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Auto;

impl Auto {
    /// What its frames have in place of a table's fingerprint.
    pub const FINGERPRINT: u64 = 2;
}

impl Decode for Auto {
    type Symbol = u8;

    fn decode(&self, src: &[u8], dst: &mut [u8]) -> Result<(), DecodeError> {
        let Some(mut parts) = src.strip_prefix(&[SERIES]) else { return decode_block(src, dst) };
        for block in dst.chunks_mut(BLOCK) {
            match read_part(&mut parts, block.len())? {
                raw if raw.len() == block.len() => block.copy_from_slice(raw),
                coded => decode_block(coded, block)?,
            }
        }
        if parts.is_empty() { Ok(()) } else { Err(DecodeError::TrailingData) }
    }

    fn __fingerprint(&self) -> Option<u64> {
        Some(Self::FINGERPRINT)
    }
}

impl Encode for Auto {
    fn max_encoded_len(&self, symbols: usize) -> usize {
        symbols.saturating_add(size_of_val(&SERIES) + parts::PREFIX * symbols.div_ceil(BLOCK))
    }

    fn encode(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
        let is_one_block = src.len() <= BLOCK;
        if is_one_block {
            let room = dst.len().min(src.len());
            match encode_block(src, &mut dst[..room]) {
                Err(EncodeError::OutputTooSmall) => {}
                result => return result,
            }
        }
        let mut writer = PartWriter::new(dst);
        writer.put(&[SERIES])?;
        for block in src.chunks(BLOCK) {
            if is_one_block {
                writer.store(block)?;
            } else {
                writer.code(block, encode_block)?;
            }
        }
        Ok(writer.len())
    }
}

fn decode_block(src: &[u8], dst: &mut [u8]) -> Result<(), DecodeError> {
    match src {
        [NUMBERS, rest @ ..] => numbers::decode(rest, dst),
        _ => PerBlock.decode(src, dst),
    }
}

fn encode_block(src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
    let Some(survey) = Survey::of_numbers(src) else { return PerBlock.encode(src, dst) };
    let mut writer = PartWriter::new(dst);
    writer.put(&[NUMBERS])?;
    numbers::encode(&survey, src, writer)
}

/// The bytes of each number, if `message` holds numbers.
pub(super) fn element_size(message: &[u8]) -> Option<usize> {
    match *message {
        [NUMBERS, form, ..] => Elements::from_byte(form).map(|elements| elements.width.bytes()),
        _ => None,
    }
}
