//! Reading the files that a spec names.

mod counts;
mod decimal;
mod rows;
mod sample;
mod symbol;
mod text;

pub(crate) use counts::read_counts;
pub(crate) use decimal::Decimal;
pub(crate) use sample::count_files;
pub use sample::sample_files;
pub(crate) use symbol::parse_symbol;
pub use text::{MAX_TEXT_BYTES, Text, read_text};
pub(crate) use text::{position, read_regular};
