//! One folder for each layout: its decoder, encoder, dynamic table, header and further traits.

pub mod fse;
pub(crate) mod phrases;
pub(crate) mod pivot;
pub(crate) mod pivot_fse;
pub(crate) mod rans;
pub(crate) mod single;
pub(crate) mod streams;
