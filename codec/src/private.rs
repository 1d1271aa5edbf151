//! What generated code calls. It is not part of the API and changes with the compiler, but all of
//! it is safe: no arguments can cause undefined behaviour.

pub use crate::bits::{BitWriter, Lsb, Msb, Padding};
pub use crate::codebook::Codebook;
#[cfg(feature = "std")]
pub use crate::cpu::chosen::on_every_path;
pub use crate::fse::block::FseBlock;
pub use crate::fse::table::{Decoder as FseDecoder, Encoder as FseEncoder, Table as FseTable};
pub use crate::pivot::{Block, PivotEncoder, Run, decode as decode_pivot};
pub use crate::rans::{AliasDecoder, AliasEncoder};
pub use crate::round::{Lanes, Loops, Round};
pub use crate::streams::{Backward, Forward, MultiLookup, Streams};
pub use crate::table::{Flat, Multi};
pub use crate::traits::*;
pub use crate::{DecodeError, EncodeError, PivotScratch};
pub use core::hint::{cold_path, select_unpredictable as select};
pub use core::option::Option::{None, Some};
pub use core::result::Result::Ok;
pub use hufftab_core::alias::{Bucket, Pieces};
pub use hufftab_core::fse::{Transform, ValueCell};
pub use hufftab_core::levels::{Entry, Value};
pub use hufftab_core::pivot::Node;
#[cfg(feature = "macros")]
pub use hufftab_macros::{fse_table, huff_table};

/// The result of decoding.
pub type Decoded<T = ()> = Result<T, DecodeError>;

/// The result of encoding.
pub type Encoded<T = usize> = Result<T, EncodeError>;

/// `layout: single`.
pub mod single {
    pub use crate::single::{
        Levels, code_space, compared, encode, max_decoded_len, max_encoded_len,
    };
    pub use crate::single::{decode, decode_by_machine, decode_multi};
    pub use crate::single::{decode_padded, decode_padded_by_machine, decode_padded_multi};
}

/// `layout: rans` and `layout: alias`.
pub mod rans {
    pub use crate::rans::{decode, encode, max_encoded_len};
}
