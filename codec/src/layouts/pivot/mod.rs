//! The `pivot` layout, which stores a block by tree node and not by symbol, so that decoding has no
//! serial chain. The idea is Marcin Żukowski's PivCo-Huffman; the bytes are our own, and are
//! specified in `docs/formats/pivot.md`.

pub(crate) mod ahead;
mod child;
pub(crate) mod chunk;
mod deal;
pub(crate) mod decode;
pub(crate) mod dynamic;
pub(crate) mod encode;
pub(crate) mod header;
pub(crate) mod kernels;
mod lengths;
mod ones;
mod rare;
pub(crate) mod scratch;
pub(crate) mod sink;
pub(crate) mod source;
mod traits;
pub(crate) mod walk;

pub use decode::PivotDecoder;
pub use encode::PivotEncoder;
pub use scratch::PivotScratch;
pub use traits::WithScratch;
