//! `&T`, `Box<T>` and `WithItems<T>` do whatever the table `T` does.

use crate::bits::{BitReader, BitWriter, Padding};
use crate::items::{Items, WithItems};
use crate::layouts::fse::table::{Decoder, Encoder};
use crate::layouts::fse::traits::{Fse, FseValues, FseWeights};
use crate::layouts::phrases::DecodePhrases;
use crate::layouts::pivot::{PivotScratch, WithScratch};
use crate::layouts::single::{DecodePadded, DecodeSymbol, DecodeValue, EncodeSymbol};
use crate::machine::output::Output;
use crate::prefix::traits::Codewords;
use crate::traits::WriteHeader;
use crate::{Decode, DecodeError, Encode, EncodeError};
use core::mem::MaybeUninit;
use hufftab_core::canonical::Codeword;
use hufftab_core::fse::ValueCell;
use hufftab_core::levels::{Entry, Sign, Value};

type Decoded<T> = Result<T, DecodeError>;
type Encoded<T> = Result<T, EncodeError>;

macro_rules! forward {
    ($(impl $trait:ident $body:tt)*) => {$(
        forward!(pointers: $trait $body);
        forward!([T: $trait, I] WithItems<'_, T, I>, |this| &this.table, $trait $body);
    )*};
    (pointers: $trait:ident $body:tt) => {
        forward!([T: $trait + ?Sized] &T, |this| this, $trait $body);
        #[cfg(feature = "alloc")]
        forward!([T: $trait + ?Sized] alloc::boxed::Box<T>, |this| this, $trait $body);
    };
    ([$($generics:tt)*] $pointer:ty, |$this:ident| $table:expr, $trait:ident {
        $(type $associated:ident;)?
        $($(#[$condition:meta])? fn $method:ident$(<$life:lifetime>)?($($arg:ident: $type:ty),*) -> $result:ty;)*
    }) => {
        impl<$($generics)*> $trait for $pointer {
            $(type $associated = T::$associated;)?
            $(
                $(#[$condition])?
                #[inline(always)]
                fn $method$(<$life>)?(&self $(, $arg: $type)*) -> $result {
                    let $this = self;
                    T::$method($table $(, $arg)*)
                }
            )*
        }
    };
}

forward! {
    impl Decode {
        type Symbol;
        fn decode(src: &[u8], dst: &mut [T::Symbol]) -> Decoded<()>;
        fn decode_uninit<'a>(src: &[u8], dst: &'a mut [MaybeUninit<T::Symbol>]) -> Decoded<&'a mut [T::Symbol]>;
        fn __fingerprint() -> Option<u64>;
    }
    impl Encode {
        fn max_encoded_len(symbols: usize) -> usize;
        fn encode(src: &[T::Symbol], dst: &mut [u8]) -> Encoded<usize>;
        fn encoded_len(src: &[T::Symbol]) -> Encoded<usize>;
        #[cfg(feature = "alloc")]
        fn encode_to_vec(src: &[T::Symbol]) -> Encoded<alloc::vec::Vec<u8>>;
        fn encode_uninit<'a>(src: &[T::Symbol], dst: &'a mut [MaybeUninit<u8>]) -> Encoded<&'a mut [u8]>;
    }
    impl DecodeSymbol {
        type Order;
        fn decode_symbol(reader: &mut BitReader<'_, T::Order>) -> Decoded<T::Symbol>;
        fn __resolve(window: u64) -> Entry;
        fn __probe(window: u64) -> Entry;
        fn __value_len(window: u64, entry: Entry) -> u32;
        fn __max_len() -> u32;
        fn __padding() -> Padding;
    }
    impl EncodeSymbol {
        fn encode_symbol(symbol: T::Symbol, writer: &mut BitWriter<'_, T::Order>) -> Encoded<()>;
    }
    impl DecodeValue {
        fn decode_value(reader: &mut BitReader<'_, T::Order>) -> Decoded<(T::Symbol, u32)>;
        fn max_value_len() -> u32;
        fn __sign() -> Sign;
        fn __meeting_bits() -> Option<u32>;
        fn __value_of(symbol: usize) -> Option<Value>;
    }
    impl Codewords {
        fn codeword(symbol: T::Symbol) -> Option<Codeword>;
        fn code_len(symbol: T::Symbol) -> Option<u8>;
    }
    impl WriteHeader {
        fn write_header(dst: &mut [u8]) -> Encoded<usize>;
    }
    impl FseWeights {
        fn weights() -> &[i32];
    }
    impl DecodePadded {
        fn max_decoded_len(bytes: usize) -> usize;
        fn decode_padded(src: &[u8], dst: &mut [T::Symbol]) -> Decoded<usize>;
        fn decode_padded_uninit<'a>(src: &[u8], dst: &'a mut [MaybeUninit<T::Symbol>]) -> Decoded<&'a mut [T::Symbol]>;
    }
    impl DecodePhrases {
        fn max_decoded_len(bytes: usize) -> usize;
        fn __decode_padded<'a>(src: &[u8], dst: Output<'a, u8>) -> Decoded<&'a mut [u8]>;
    }
    impl WithScratch {
        fn decode_with(src: &[u8], dst: &mut [u8], scratch: &mut PivotScratch) -> Decoded<()>;
        fn encode_with(src: &[u8], dst: &mut [u8], scratch: &mut PivotScratch) -> Encoded<usize>;
    }
    impl Fse {
        fn accuracy_log() -> u32;
        fn __decoder() -> Decoder<'_, T::Symbol>;
        fn __encoder() -> Encoder<'_>;
    }
    impl FseValues {
        fn __value_cells() -> &[ValueCell];
        fn __values() -> &[Value];
    }
}

forward! {
    pointers: Items {
        type Item;
        fn items() -> &[T::Item];
    }
}
