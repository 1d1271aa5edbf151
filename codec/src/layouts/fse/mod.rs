//! Driving FSE states by hand, for formats that interleave several tables and raw bits.
//!
//! FSE is last in, first out: encode the symbols from last to first, and read the bits backward.
//!
//! ```
//! use hufftab::bits::{BackwardReader, BitWriter};
//! use hufftab::fse::{DecoderState, EncoderState};
//!
//! hufftab::fse_table! { struct Coin { counts: [9, 1], accuracy_log: 5 } }
//!
//! let mut bytes = [0; 8];
//! let mut writer = BitWriter::new(&mut bytes);
//! let mut state = EncoderState::new(&Coin, 1)?; // the last symbol
//! state.encode(0, &mut writer)?;
//! state.finish(&mut writer)?;
//! let len = writer.finish_with_end_mark()?;
//!
//! let mut reader = BackwardReader::new(&bytes[..len])?;
//! let mut state = DecoderState::new(&Coin, &mut reader)?;
//! assert_eq!(state.symbol(), 0);
//! state.advance(&mut reader)?;
//! assert_eq!(state.symbol(), 1);
//! reader.finish()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod block;
pub(crate) mod dynamic;
#[rustfmt::skip]
pub(crate) mod generated;
pub(crate) mod header;
pub(crate) mod lanes;
mod state;
pub(crate) mod table;
pub(crate) mod traits;

pub use state::{DecoderState, EncoderState, ValueState};
pub use table::Cell;
