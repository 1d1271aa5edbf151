//! What the test suites share.

pub mod data;
pub mod guard;
pub mod reference;
pub mod sequences;
pub mod shared;

use hufftab::dynamic::HuffLayout;
use hufftab::prelude::*;
use reference::Format;
use std::sync::{Mutex, PoisonError};

/// A compiled table's name and format.
#[derive(Debug)]
pub struct Case {
    /// The struct's name.
    pub name: &'static str,
    /// Its `FINGERPRINT`.
    pub fingerprint: u64,
    /// What a reference decoder needs.
    pub format: Format,
}

/// Every layout of a `HuffTable`, and its word.
pub const HUFF_LAYOUTS: [(HuffLayout, &str); 5] = [
    (HuffLayout::Huff0x1, "huff0_1"),
    (HuffLayout::Huff0x4, "huff0_4"),
    (HuffLayout::Streams3, "streams3"),
    (HuffLayout::Streams6, "streams6"),
    (HuffLayout::Rans, "rans"),
];

/// Something to do with each compiled table.
pub trait Visitor {
    /// For any table.
    fn block<S: hufftab::Symbol>(
        &mut self,
        table: &'static (dyn Encode<Symbol = S> + Sync),
        case: &Case,
    );

    /// After that, for a table of bytes.
    fn bytes(&mut self, _table: &'static dyn Encode<Symbol = u8>, _case: &Case) {}

    /// And for a table with `layout: single`.
    fn single<T: Encode + EncodeSymbol + Sync>(&mut self, _table: &'static T, _case: &Case) {}

    /// And then again, with what else such a table has.
    fn handle<T: StaticTable + Codewords>(&mut self, _table: &'static T, _case: &Case) {}
}

/// Runs a function that is generic in the symbol on each table of a module below.
#[macro_export]
macro_rules! for_each_table {
    ($module:ident, $check:ident) => {{
        struct Each;
        impl $crate::Visitor for Each {
            fn block<S: hufftab::Symbol>(
                &mut self,
                table: &'static (dyn hufftab::Encode<Symbol = S> + Sync),
                case: &$crate::Case,
            ) {
                $check(table, case);
            }
        }
        $crate::$module::visit(&mut Each);
    }};
}

/// Tables from a seeded spread of specs.
pub mod spread {
    use super::reference::{Format, Single};
    use super::{Case, Visitor};
    include!(concat!(env!("OUT_DIR"), "/spread.rs"));
}

/// The tables of `golden/tables.toml`.
pub mod golden {
    use super::reference::{Format, Single};
    use super::{Case, Visitor};
    include!(concat!(env!("OUT_DIR"), "/golden.rs"));
}

/// Runs `test` on each CPU path in turn. The path belongs to the process, so callers queue.
pub fn on_every_path(mut test: impl FnMut()) {
    static QUEUE: Mutex<()> = Mutex::new(());
    let _turn = QUEUE.lock().unwrap_or_else(PoisonError::into_inner);
    hufftab::__private::on_every_path(|path| {
        assert_eq!(hufftab::CpuPath::current(), path);
        test();
    });
}

/// Decodes into a new vector.
pub fn decode<S: hufftab::Symbol>(
    table: &(impl Decode<Symbol = S> + ?Sized),
    src: &[u8],
    len: usize,
) -> Result<Vec<S>, hufftab::DecodeError> {
    let mut dst = vec![S::from(0xa5); len];
    table.decode(src, &mut dst).map(|()| dst)
}

/// A `single` table's code, for the reference decoder.
pub fn reference_of<T: Codewords + DecodeSymbol>(
    table: &T,
    alphabet: usize,
    ones: bool,
) -> reference::Single {
    use hufftab::Symbol;

    let words =
        (0..alphabet as u64).filter_map(|symbol| table.codeword(T::Symbol::truncate(symbol)));
    let lsb = hufftab::bits::BitReader::<T::Order>::new(&[1]).read_bits(1) == Ok(1);
    reference::Single {
        words: words.map(|word| (word.symbol, word.bits, word.len)).collect(),
        lsb,
        ones,
    }
}
