//! Huffman and FSE tables compiled at build time, with unrolled decoders.
//!
//! Describe a distribution or a code once, and get a decoder for it with no start-up cost, no
//! allocation and no need for `std`. It is safe on any input, and buffers need no padding.
//!
//! ```
//! use hufftab::prelude::*;
//!
//! hufftab::huff_table! {
//!     struct Digits { counts: { '0': 50, '1'..='9': 5, ',': 20 }, layout: streams6 }
//! }
//!
//! let text = b"100,2000,30,0,0,7000";
//! let packed = Digits.encode_to_vec(text)?;
//! let mut decoded = vec![0; text.len()];
//! Digits.decode(&packed, &mut decoded)?;
//! assert_eq!(decoded, text);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! - The [`guide`] starts from your case: a standard's code, short strings, blocks, skewed blocks or arrays of numbers.
//! - [`huff_table!`] and [`fse_table!`] compile tables, and list their keys.
//! - [`string_table!`] compresses a program's fixed messages.
//! - `frame` stores any amount of data, with lengths and checksums. Its `Auto` is for arrays of numbers.
//! - [`DecodePhrases`] is for the smallest short strings.
//! - [`presets`] has the codes of HPACK, DEFLATE, JPEG and Zstandard.
//! - [`dynamic`] builds tables at run time.
//! - [`DecodeSymbol::lookup`], [`TableRef`] and [`Items`] fit tables into a codec that has its own reader
//!   and types.
//! - [`bits`], [`fse`], [`jpeg`] and [`zstd`] serve formats that mix codes with other things.
//!
//! # Features
//!
//! All but `frame` are on by default. Without that and `macros`, the crate has no third-party dependency.
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` | The choice of [`CpuPath`] at run time, conversions to `io::Error`, and `alloc` |
//! | `alloc` | The methods that work on a `Vec`, such as [`Encode::encode_to_vec`], and tables in a `Box` |
//! | `macros` | [`huff_table!`], [`fse_table!`] and [`string_table!`] |
//! | `presets` | [`presets`], [`zstd::SequencesDecoder`] and [`zstd::Dictionary`] |
//! | `frame` | The module `frame`, and `std` |

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod bits;
pub mod dynamic;
#[cfg(feature = "frame")]
pub mod frame;
// Its examples read files, so they run from `tests/manual`.
#[cfg(all(doc, not(doctest)))]
#[doc = include_str!("guide.md")]
pub mod guide {}

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

mod error;
mod items;
mod layouts;
mod machine;
#[cfg(feature = "macros")]
mod macros;
mod pointers;
mod prefix;
mod standards;
mod traits;

pub use error::{DecodeError, EncodeError};
pub use hufftab_core::{BuildError, Symbol};
pub use items::{Items, WithItems};
pub use layouts::fse;
pub use layouts::fse::traits::{Fse, FseValues, FseWeights};
pub use layouts::phrases::DecodePhrases;
pub use layouts::pivot::{PivotScratch, WithScratch};
pub use layouts::single::{
    DecodePadded, DecodeSymbol, DecodeValue, EncodeSymbol, Progress, Resumable, StaticTable,
    TableRef,
};
pub use machine::cpu::{CpuPath, on_best_path};
pub use prefix::traits::Codewords;
#[cfg(feature = "presets")]
pub use standards::presets;
pub use standards::{jpeg, zstd};
pub use traits::{Decode, Encode, WriteHeader};

/// The traits.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{
        Codewords, Decode, DecodePadded, DecodePhrases, DecodeSymbol, DecodeValue, Encode,
        EncodeSymbol, Fse, FseValues, FseWeights, Items, StaticTable, WithScratch, WriteHeader,
    };
}
