//! Reading the files that a spec names.

mod counts;
mod decimal;
mod encoding;
mod notation;
mod pasted;
mod row;
mod rows;
mod sample;
mod symbol;
mod text;

pub(crate) use counts::read_counts;
pub(crate) use decimal::Decimal;
pub use encoding::Encoding;
pub(crate) use pasted::read_pasted;
pub use rows::{Quoting, Rows};
pub(crate) use sample::count_files;
pub use sample::sample_files;
pub(crate) use symbol::parse_symbol;
pub use text::{MAX_TEXT_BYTES, Text, read_text};
pub(crate) use text::{NOT_UNICODE, position, read_regular};

/// What is wrong with a text, and where.
#[derive(Debug)]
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
