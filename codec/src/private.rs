//! What generated code calls. It is not part of the API, but all of it is safe: no arguments can cause
//! undefined behaviour.
//!
//! Generated files are checked in, and outlive the runtime that they were written for. So all that they
//! reach from here is frozen, and so are the hidden methods of the public traits: the names, the
//! signatures, the fields, and the meaning of every table. The interface may only grow, and when a release
//! makes it grow, it adds a module like [`prelude::this_file_needs_a_newer_hufftab_2`].

pub use crate::bits::{BitWriter, Lsb, Msb, Padding};
pub use crate::layouts::fse::block::FseBlock;
pub use crate::layouts::fse::header::write_fse_header;
pub use crate::layouts::fse::table::{
    Decoder as FseDecoder, Encoder as FseEncoder, Table as FseTable,
};
pub use crate::layouts::pivot::PivotScratch;
pub use crate::layouts::pivot::header::write_pivot_header;
pub use crate::layouts::pivot::{PivotDecoder, PivotEncoder};
pub use crate::layouts::pivot_fse::header::write_pivot_fse_header;
pub use crate::layouts::pivot_fse::{PivotFseDecoder, PivotFseEncoder, PlaneEncoder};
pub use crate::layouts::rans::{AliasDecoder, AliasEncoder};
pub use crate::layouts::streams::{Backward, Forward, MultiLookup, Streams, write_huff_header};
#[cfg(feature = "std")]
pub use crate::machine::cpu::chosen::on_every_path;
pub use crate::machine::output::Output;
pub use crate::machine::round::{Lanes, Loops, Round};
pub use crate::prefix::codebook::{Codebook, write_symbol};
pub use crate::prefix::table::{Flat, Multi};
pub use crate::prelude::*;
pub use crate::{DecodeError, EncodeError, TableRef};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Ok};
pub use core::{clone::Clone, cmp::PartialEq, fmt, iter::Iterator};
pub use hufftab_core::BitOrder;
pub use hufftab_core::alias::{Bucket, Pieces};
pub use hufftab_core::canonical::Codeword;
pub use hufftab_core::codebook::codeword;
pub use hufftab_core::compat::{cold_path, select};
pub use hufftab_core::fse::{Transform, ValueCell};
pub use hufftab_core::levels::{Entry, Sign, Value};
pub use hufftab_core::pivot::{CodedFork, Node};
#[cfg(feature = "macros")]
pub use hufftab_macros::{fse_table, huff_table, string_table};

/// The names under which generated files give the encoders their kernels. An older runtime would object to that
/// argument under the old names, which would bury the error that says what to do.
pub use {PivotEncoder as PivotEncoderWith, PivotFseEncoder as PivotFseEncoderWith};

/// `layout: single`.
pub mod single {
    pub use crate::layouts::single::{
        Lens, Levels, by_ones, code_space, compared, encode, encoded_len, max_decoded_len,
        max_encoded_len,
    };
    pub use crate::layouts::single::{Offsets, decode_by_offsets};
    pub use crate::layouts::single::{decode, decode_by_machine, decode_multi};
    pub use crate::layouts::single::{
        decode_padded, decode_padded_by_machine, decode_padded_multi,
    };
}

/// `layout: phrases`.
pub mod phrases {
    pub use crate::layouts::phrases::{
        PhraseDecoder, PhraseEncoder, PhraseList, Trie, copy_header, decode_exactly,
    };
    pub use hufftab_core::phrases::Measures;
}

/// String tables.
pub mod strings {
    pub use hufftab_core::strings::{
        Class, Coded, Duplicate, Plain, copy, debug, display, stored_number,
    };
}

/// `layout: rans` and `layout: alias`.
pub mod rans {
    pub use crate::layouts::rans::{decode, encode, encoded_len, max_encoded_len};
}

/// Generated code imports all of this, to hide any item of the user's that has the name of a
/// primitive type or of one of its variables. A variable may share a function's name, but not a unit
/// struct's or a constant's.
pub mod prelude {
    pub use core::primitive::{bool, i32, str, u8, u16, u32, u64, usize};

    macro_rules! variables {
        ($($name:ident)*) => {$(#[allow(missing_docs)] #[inline] pub fn $name() {})*};
    }
    variables!(buffer bytes class code dst formatter index lanes other scratch src symbol symbols window writer);

    /// Marks the second interface. A generated file imports all of the mark that it was written for, so an older
    /// runtime fails there, with this name in the message. Files for the first interface import none.
    ///
    /// A glob import that fails keeps the Rust compiler from reporting all that follows from it, and within a
    /// prelude Clippy has no objection to one.
    pub mod this_file_needs_a_newer_hufftab_2 {
        /// A file calls this, so that its import is not unused.
        #[inline]
        pub const fn is_supported() {}
    }

    /// Marks the third interface, which adds string tables. Only a file that has one imports it.
    pub use this_file_needs_a_newer_hufftab_2 as this_file_needs_a_newer_hufftab_3;

    /// Marks the fourth interface, which adds guessed lanes, offsets and signs.
    pub use this_file_needs_a_newer_hufftab_2 as this_file_needs_a_newer_hufftab_4;
}
