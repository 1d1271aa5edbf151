//! Zstandard's descriptions of tables.

pub(crate) mod fse;
pub(crate) mod huff;
