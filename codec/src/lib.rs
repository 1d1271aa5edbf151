//! Compresses data by giving short codes to its common values, and decodes it at gigabytes a second.
//!
//! You describe your data once, and hufftab builds the tables for it while your program is compiled. The decoder then has
//! nothing to set up, allocates nothing, works without `std`, and is safe on any input. hufftab does not look for repeated
//! text, so ordinary files compress better with Zstandard.
//!
//! ```
//! use hufftab::prelude::*;
//!
//! // This says how common each byte is. `pivot` is our fastest layout, or way to arrange the compressed bits.
//! hufftab::huff_table! {
//!     struct Dna { counts: { 'A': 30, 'C': 20, 'G': 20, 'T': 30 }, layout: pivot }
//! }
//!
//! let genome = b"GATTACA".repeat(1000);
//! let packed = Dna.encode_to_vec(&genome)?;
//! assert!(packed.len() < genome.len() / 3);
//!
//! // The compressed bytes do not hold the original length, so the decoder is told it.
//! assert_eq!(Dna.decode_to_vec(&packed, genome.len())?, genome);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to start
//!
//! The [`guide`] explains the words that these pages use, and has a page with a complete program for each job.
//!
//! | Your job | What you need |
//! |---|---|
//! | [Decode a standard's code](guide::standards), such as that of HTTP/2 or JPEG | [`presets`], or [`huff_table!`] and [`lookup`](DecodeSymbol::lookup) |
//! | [Fit a program's fixed messages](guide::messages) in less flash | [`string_table!`] |
//! | [Store many short strings](guide::strings), and fetch them one at a time | The command `hufftab train`, and [`DecodePhrases`] |
//! | [Store arrays of numbers](guide::numbers), such as a model's weights | `Auto`, in the module `frame` |
//! | [Store blocks of bytes](guide::blocks), and decode them as fast as possible | The command `hufftab try`, and [`Encode`] and [`Decode`] |
//!
//! If you are writing a codec, [`dynamic`] builds tables at run time, and [`fse_table!`] compiles those of finite-state
//! entropy (FSE). [`TableRef`] lets the data choose among tables, and [`Items`] decodes to your own types. [`bits`] reads and
//! writes bits, and [`fse`], [`jpeg`] and [`zstd`] have the parts that those formats need.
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
//! | `frame` | The module `frame`, which stores any amount of data with lengths and checksums, and `std` |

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

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

mod error;
mod guess;
mod items;
mod layouts;
mod machine;
#[cfg(feature = "macros")]
mod macros;
#[cfg(all(doc, not(doctest)))]
mod pages;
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
#[cfg(all(doc, not(doctest)))]
pub use pages::guide;
pub use prefix::traits::Codewords;
pub use prefix::value::Integer;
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
