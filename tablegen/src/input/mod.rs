//! Reading the files that a spec names.

mod counts;
mod decimal;
mod encoding;
mod lines;
mod notation;
mod pasted;
mod row;
mod rows;
mod sample;
mod symbol;
mod text;

pub(crate) use counts::read_counts;
pub(crate) use decimal::Decimal;
pub use lines::{Flaw, Line, TextError, read_lines};
pub(crate) use pasted::{Rows as PastedRows, read_pasted};
pub use rows::{Quoting, Rows};
pub(crate) use sample::count_files;
pub use sample::sample_files;
pub(crate) use symbol::parse_symbol;
pub use text::{MAX_TEXT_BYTES, Text, read_text};
pub(crate) use text::{position, read_exact_lines, read_regular};

/// What is wrong with a text, and where.
#[derive(Clone, Debug)]
pub struct Fault {
    /// In bytes from the start of the text.
    offset: usize,
    cause: String,
}

impl Fault {
    fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset, cause: cause.into() }
    }
}
