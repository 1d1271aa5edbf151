//! The Huffman tree description: RFC 8878, section 4.2.1.
//!
//! It lists the weights of all symbols before the last, as nibbles or compressed with FSE.

use crate::bits::BackwardReader;
use crate::layouts::fse::block::FseBlock;
use crate::layouts::fse::header as fse_header;
use crate::layouts::fse::table::Table;
use crate::machine::cpu;
use crate::machine::output::Output;
use crate::prefix::traits::Codewords;
use crate::{BuildError, EncodeError};
use hufftab_core::canonical::{STREAM_MAX_LEN, tally};
use hufftab_core::compat::Arrays;
use hufftab_core::fse::{self, Transform};

/// A first byte from here on counts nibbles; below, it is the length of the compressed form.
const DIRECT: usize = 128;

pub(super) const MAX_LEN: usize = DIRECT;

const ACCURACY_LOG: u32 = 6;
const CELLS: usize = 1 << ACCURACY_LOG;

/// The most weights that are listed. One more is implied.
const MAX_LISTED: usize = 255;

/// The weights whose bits fit one refill.
const PER_REFILL: usize = 8;

/// The alphabet of weights.
const WEIGHTS: usize = STREAM_MAX_LEN as usize + 1;

/// Reads a description's weights, and a zero for the implied one. Returns its length and the number
/// of symbols.
#[inline(always)]
pub(super) fn read(src: &[u8], weights: &mut [u8; 256]) -> Result<(usize, usize), BuildError> {
    let (&first, rest) = src.split_first().ok_or(BuildError::TruncatedHeader)?;
    let nibbles = usize::from(first).checked_sub(DIRECT - 1).filter(|&nibbles| nibbles > 0);
    let len = nibbles.map_or(first.into(), |nibbles| nibbles.div_ceil(2));
    let body = rest.get(..len).ok_or(BuildError::TruncatedHeader)?;
    let listed = if let Some(nibbles) = nibbles {
        for (pair, byte) in weights.arrays_mut().0.iter_mut().zip(body) {
            *pair = [byte >> 4, byte & 15];
        }
        nibbles
    } else {
        decompress(body, weights)?
    };
    weights[listed] = 0;
    Ok((1 + len, listed + 1))
}

/// Decodes up to 255 weights. Their number is not stored: they end when the bits run out.
#[inline(always)]
fn decompress(src: &[u8], weights: &mut [u8; 256]) -> Result<usize, BuildError> {
    let mut shares = [0; WEIGHTS];
    let header = fse_header::read(src, ACCURACY_LOG, &mut shares)?;
    let mut table = Table::<u8, CELLS>::EMPTY;
    table.rebuild(
        &shares,
        header.accuracy_log,
        (&mut [0; CELLS], &mut [Transform::ABSENT; WEIGHTS]),
        false,
    );
    let table = table.decoder();

    let mut reader = BackwardReader::new(&src[header.len..]).or(Err(BuildError::CorruptHeader))?;
    let mut start = || reader.read_bits(header.accuracy_log).or(Err(BuildError::CorruptHeader));
    let mut state = start()? as usize;
    let mut other = start()? as usize;
    let mut step = |reader: &mut BackwardReader<'_>| {
        let cell = table.cell(state % CELLS);
        state = other;
        other = cell.base + reader.take(cell.bits) as usize;
        (cell.symbol, state)
    };
    let mut decoded = 0;
    while decoded + PER_REFILL < MAX_LISTED
        && reader.balance() >= PER_REFILL as i64 * i64::from(ACCURACY_LOG)
    {
        reader.refill();
        for weight in &mut weights[decoded..decoded + PER_REFILL] {
            *weight = step(&mut reader).0;
        }
        decoded += PER_REFILL;
    }
    // Few enough bits or weights are left for one refill.
    reader.refill();
    for index in decoded..MAX_LISTED - 1 {
        let state;
        (weights[index], state) = step(&mut reader);
        if reader.balance() < 0 {
            weights[index + 1] = table.cell(state % CELLS).symbol;
            return Ok(index + 2);
        }
    }
    Err(BuildError::AlphabetTooLarge { limit: 256 })
}

/// See [`WriteHeader`](crate::WriteHeader).
#[inline]
pub fn write_huff_header(
    table: &impl Codewords<Symbol = u8>,
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    write(&core::array::from_fn(|symbol| table.code_len(symbol as u8).unwrap_or(0)), dst)
}

/// Writes the description of `lengths`, in whichever form is shorter.
#[inline]
pub(super) fn write(lengths: &[u8; 256], dst: &mut [u8]) -> Result<usize, EncodeError> {
    cpu::dispatch(
        #[inline(always)]
        |_| describe(lengths, dst),
    )
}

#[inline(always)]
fn describe(lengths: &[u8; 256], dst: &mut [u8]) -> Result<usize, EncodeError> {
    let max_len = lengths.iter().copied().fold(0, u8::max);
    let mut weights = *lengths;
    weights
        .iter_mut()
        .for_each(|len| *len = if *len == 0 { 0 } else { (max_len + 1).wrapping_sub(*len) });
    let used: u16 = lengths.iter().map(|&len| u16::from(len != 0)).sum();
    if used < 2 || (used == 256 && max_len == 8) {
        return Err(EncodeError::NoHeader);
    }
    let listed = &weights[..lengths.iter().rposition(|&len| len != 0).unwrap_or(0)];

    let mut header = [0; MAX_LEN];
    let direct_len = listed.len().div_ceil(2);
    let len = match compress(listed, &mut header[1..]) {
        Some(len) if len < direct_len || listed.len() > DIRECT => {
            header[0] = len as u8;
            len
        }
        _ if listed.len() > DIRECT => return Err(EncodeError::NoHeader),
        _ => {
            header[0] = (DIRECT - 1 + listed.len()) as u8;
            for (byte, pair) in header[1..].iter_mut().zip(listed.chunks(2)) {
                *byte = pair[0] << 4 | pair.get(1).unwrap_or(&0);
            }
            direct_len
        }
    };
    dst.get_mut(..=len).ok_or(EncodeError::OutputTooSmall)?.copy_from_slice(&header[..=len]);
    Ok(1 + len)
}

#[inline(always)]
fn compress(weights: &[u8], dst: &mut [u8]) -> Option<usize> {
    let [first, _, ..] = *weights else { return None };
    let tally = tally(weights);
    let mut counts: [u64; WEIGHTS] = core::array::from_fn(|weight| tally[weight].into());
    // With a single weight, states would read no bits and the reader could never run out.
    if counts[usize::from(first)] == weights.len() as u64 {
        counts[usize::from(first == 0)] = 1;
    }
    // The finer accuracy costs more to describe than it saves on a short list.
    let accuracy_log = if weights.len() > DIRECT { ACCURACY_LOG } else { fse::MIN_ACCURACY_LOG };
    let mut shares = [0; WEIGHTS];
    fse::normalize(&counts, accuracy_log, &mut shares).ok()?;

    let mut table = Table::<u8, CELLS>::EMPTY;
    let mut next_states = [0; CELLS];
    let mut transforms = [Transform::ABSENT; WEIGHTS];
    table.rebuild(&shares, accuracy_log, (&mut next_states, &mut transforms), true);

    let len = fse_header::write(&shares, accuracy_log, dst).ok()?;
    let tables = (&transforms, &next_states);
    let dst = Output::new(&mut dst[len..]);
    Some(len + FseBlock::<2>::encode(tables, accuracy_log, weights, dst).ok()?.len())
}
