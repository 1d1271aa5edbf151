//! The `pivot_fse` layout: `pivot`, with the planes of its lopsided forks coded by FSE. A byte of a plane
//! is eight of its bits, so that recovers what Huffman loses at an eighth of FSE's work. It is specified in
//! `docs/formats/pivot_fse.md`.

mod decode;
pub(crate) mod dynamic;
mod encode;
pub(crate) mod header;
mod planes;

pub use decode::PivotFseDecoder;
pub use encode::{PivotFseEncoder, PlaneEncoder};

use crate::layouts::fse::block::FseBlock;

/// The symbols in a block: fewer than in `pivot`, which leaves room for the planes in the same scratch space.
const BLOCK: usize = 12 << 10;

/// The FSE states that take turns on a plane.
const STATES: usize = 8;

type Fse = FseBlock<STATES>;
