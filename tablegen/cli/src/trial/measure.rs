//! Timing one code, through its dynamic table.

use super::candidates::{Candidate, Method};
use super::excerpt::Excerpt;
use crate::Result;
use hufftab::Encode;
use hufftab::bits::Msb;
use hufftab::dynamic::*;
use hufftab_gen::__private::Code;
use hufftab_gen::Layout;
use std::hint::black_box;
use std::time::{Duration, Instant};

const TIME_LIMIT: Duration = Duration::from_millis(40);

pub(super) struct Measurement {
    /// Encoded bytes for each byte.
    pub(super) ratio: f64,
    /// MB/s.
    pub(super) encode: f64,
    pub(super) decode: f64,
}

pub(super) fn measure(
    candidate: &Candidate,
    Excerpt { bytes, messages, .. }: &Excerpt,
) -> Result<Measurement> {
    let table = coder(candidate)?;
    // Grown a step at a time, since the worst case is several times the input.
    let mut packed = vec![0; bytes.len() + 64];
    let mut ends = vec![0; messages.len()];
    let mut encode_all = |packed: &mut [u8]| {
        let mut end = 0;
        for (message, stored) in messages.iter().zip(&mut ends) {
            end += table.encode(black_box(&bytes[message.clone()]), &mut packed[end..])?;
            *stored = end;
        }
        Ok(end)
    };
    let size = loop {
        match encode_all(&mut packed) {
            Err(hufftab::EncodeError::OutputTooSmall) => {
                packed.resize(packed.len() + packed.len() / 4 + 64 * messages.len(), 0)
            }
            size => break size?,
        }
    };
    let encode = speed(bytes.len(), || Ok(encode_all(&mut packed).map(drop)?))?;

    let mut decoded = vec![0; bytes.len()];
    let decode = speed(bytes.len(), || {
        let mut start = 0;
        for (message, &end) in messages.iter().zip(&ends) {
            table.decode(black_box(&packed[start..end]), &mut decoded[message.clone()])?;
            start = end;
        }
        Ok(())
    })?;
    if decoded != *bytes {
        return Err("the round trip failed, which is a bug in hufftab".into());
    }
    Ok(Measurement { ratio: size as f64 / bytes.len() as f64, encode, decode })
}

pub(super) fn coder(candidate: &Candidate) -> Result<Box<dyn Encode<Symbol = u8>>> {
    match &candidate.method {
        Method::Table(table) => dynamic_table(&table.code),
        Method::PerBlock => Ok(Box::new(hufftab::frame::PerBlock)),
        Method::Numbers => Ok(Box::new(hufftab::frame::Auto)),
    }
}

/// The best of at least two runs, in MB/s.
fn speed(bytes: usize, mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    let begun = Instant::now();
    let mut best = Duration::MAX;
    let mut runs = 0;
    while runs < 2 || begun.elapsed() < TIME_LIMIT {
        let start = Instant::now();
        work()?;
        best = best.min(start.elapsed());
        runs += 1;
    }
    Ok(bytes as f64 / best.as_secs_f64().max(1e-9) / 1e6)
}

fn dynamic_table(code: &Code) -> Result<Box<dyn Encode<Symbol = u8>>> {
    macro_rules! built {
        ($table:expr, $rebuild:ident($($argument:expr),*)) => {{
            let mut table = Box::new($table);
            table.$rebuild($($argument),*)?;
            table
        }};
    }
    Ok(match code {
        Code::Phrases(code) => built!(<PhraseTable>::new(), rebuild_from_header(&code.to_header())),
        Code::Fse(code) => {
            let states = [FseStates::One, FseStates::Two, FseStates::Four, FseStates::Eight]
                [code.states.ilog2() as usize];
            built!(
                FseTable::<u8, 256, { 1 << 15 }>::new(states),
                rebuild_from_weights(&code.weights)
            )
        }
        Code::Pivot(code) => {
            let groups: Vec<_> =
                code.tree.groups().map(|group| (group.depth, group.symbols)).collect();
            built!(
                PivotFseTable::new(),
                rebuild_from_groups(&groups, code.odds.list(), Unseen::Keep)
            )
        }
        Code::Prefix(code) => {
            let layout = match code.layout {
                Layout::Single => {
                    return Ok(built!(
                        SingleTable::<Msb, u8, 256, Multi>::new(Incomplete::Reject),
                        rebuild_from_lengths(&code.lengths())
                    ));
                }
                Layout::Alias => {
                    return Ok(built!(<AliasTable>::new(), rebuild_from_lengths(&code.lengths())));
                }
                Layout::Huff0x1 => HuffLayout::Huff0x1,
                Layout::Huff0x4 => HuffLayout::Huff0x4,
                Layout::Streams3 => HuffLayout::Streams3,
                Layout::Streams6 => HuffLayout::Streams6,
                Layout::Rans => HuffLayout::Rans,
                layout => return Err(format!("{layout:?} has no dynamic table").into()),
            };
            built!(HuffTable::new(layout), rebuild_from_lengths(&code.lengths()))
        }
    })
}
