//! What suggests another way of storing the data than the one that the user asked about.

use super::input::Specimen;
use super::{Arguments, Trial, measure};
use crate::Result;
use crate::repeats::{Shares, Stretches};
use hufftab::frame::{Auto, Block};
use std::collections::BTreeMap;

/// From this length on, a message is taken for a part of a file, and is better stored in a frame.
pub(super) const FRAMED_LEN: usize = 16 << 10;

/// The smallest build of Zstandard's decoder, by the figure in its `build/single_file_libs`.
const ZSTANDARD_CODE_BYTES: f64 = 26_000.0;

/// Paragraphs, with an empty line before each.
pub(super) fn remarks(
    best: Option<&Trial>,
    input: &Specimen,
    arguments: &Arguments,
) -> Result<String> {
    let mut text = String::new();
    if arguments.lines {
        return Ok(text);
    }
    let is_framed = input.excerpt.mean_len() >= FRAMED_LEN;
    if let Some(width) = number_width(&input.stretches)? {
        text += &format!("\nThe sample looks like an array of {width}-byte numbers.\n");
        if !is_framed {
            text += &format!(
                "`hufftab compress` and `frame::Auto` make use of that. They do best on whole files, and leave {:.1}% of these.\n",
                100.0 * input.stretches.share(&Auto, Block::MAX_LEN)
            );
        }
    }
    if input.excerpt.has_short_lines() {
        text += "\nThe sample is short lines. If you store or print each one on its own, pass --lines.\n";
    }
    let shares = shares(best, input, arguments, is_framed)?;
    if shares.favour_zstandard() {
        text += &format!(
            "\nThis data repeats itself, and hufftab does not look for repeats. Zstandard would do far better: of a\n\
             sample it leaves {:.0}%, against {:.0}%. Take what follows only if speed matters more than size.\n",
            (100.0 * shares.zstandard).ceil(),
            100.0 * shares.ours
        );
    }
    Ok(text)
}

/// The bytes of each number, if `Auto` codes most of the sample as numbers.
fn number_width(stretches: &Stretches) -> Result<Option<usize>> {
    let mut block = Block::new();
    let mut bytes_by_width = BTreeMap::new();
    for content in stretches.parts(Block::MAX_LEN) {
        block.encode(Auto, content)?;
        *bytes_by_width.entry(block.element_size()).or_insert(0) += content.len();
    }
    Ok(bytes_by_width.into_iter().max_by_key(|&(_, bytes)| bytes).and_then(|(width, _)| width))
}

/// Messages that are parts of a file need not be compressed apart, so Zstandard may see more of it at once.
fn shares(
    best: Option<&Trial>,
    input: &Specimen,
    arguments: &Arguments,
    is_framed: bool,
) -> Result<Shares> {
    let stretches = &input.stretches;
    let in_program =
        |bytes: f64| if arguments.embedded { bytes / input.total() as f64 } else { 0.0 };
    let ours = match best.map(|best| &best.candidate) {
        Some(candidate) => {
            let decoder_bytes = candidate.table_bytes() + candidate.code_bytes();
            stretches.share(&*measure::coder(candidate)?, arguments.message_size)
                + in_program(decoder_bytes as f64)
        }
        None => 1.0,
    };
    let message_len = if is_framed { usize::MAX } else { arguments.message_size };
    Ok(Shares {
        ours,
        zstandard: stretches.zstandard_share(message_len) + in_program(ZSTANDARD_CODE_BYTES),
    })
}
