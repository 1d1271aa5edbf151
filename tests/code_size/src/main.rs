//! A program with no `std` and no allocator.
//!
//! It declares a table of every kind. With `HUFFTAB_KIND` set at build time it only decodes with
//! that one, so its size shows what the kind costs and that the others cost nothing. On a host it lists the
//! size of each kind's tables.

#![cfg_attr(any(target_os = "none", target_arch = "wasm32"), no_std, no_main)]

use core::hint::black_box;
use hufftab::prelude::*;
use hufftab::presets::{Hpack, HpackCompare, HpackStateMachine};

macro_rules! kinds {
    ($($table:ident: $macro:ident { $($keys:tt)* })*) => {
        $(hufftab::$macro! { struct $table { sample: "../../codec/examples/quickstart.txt", $($keys)* } })*

        /// Each kind, and the bytes of its tables.
        #[cfg(not(any(target_os = "none", target_arch = "wasm32")))]
        const TABLE_BYTES: &[(&str, usize)] = &[
            $((stringify!($table), $table::TABLE_BYTES),)*
            ("Phrases", Words::TABLE_BYTES),
            ("Strings", Messages::TABLE_BYTES),
        ];

        fn run(packed: &mut [u8], symbols: &mut [u8]) -> bool {
            let mut all_ok = true;
            $(if const { is_chosen(stringify!($table)) } {
                if const { KIND.is_none() } {
                    all_ok &= $table.encode(symbols, packed).is_ok();
                }
                all_ok &= $table.decode(packed, symbols).is_ok();
            })*
            kinds!(@padded all_ok, packed, symbols, Hpack HpackCompare HpackStateMachine);
            if const { is_chosen("Phrases") } {
                if const { KIND.is_none() } {
                    all_ok &= Words.encode(symbols, packed).is_ok();
                }
                all_ok &= Words.decode_padded(packed, symbols).is_ok();
            }
            if const { is_chosen("FourSymbols") } {
                all_ok &= Four.lookup(black_box(0)).is_some_and(|(symbol, _)| symbol == black_box(0));
            }
            if const { is_chosen("Strings") } {
                Messages::get(black_box(0)).into_iter().flat_map(Messages::bytes).for_each(|byte| _ = black_box(byte));
            }
            #[cfg(feature = "frame")]
            if const { is_chosen("PerBlock") } {
                all_ok &= hufftab::frame::PerBlock.decode(packed, symbols).is_ok();
            }
            #[cfg(feature = "frame")]
            if const { is_chosen("Auto") } {
                all_ok &= hufftab::frame::Auto.decode(packed, symbols).is_ok();
            }
            all_ok
        }
    };
    (@padded $all_ok:ident, $packed:ident, $symbols:ident, $($preset:ident)*) => {$(
        if const { is_chosen(stringify!($preset)) } {
            $all_ok &= $preset.decode_padded($packed, $symbols).is_ok();
        }
    )*};
}

kinds! {
    Multi: huff_table { lookup: multi }
    Flat: huff_table { lookup: flat }
    TwoLevel: huff_table { lookup: two_level, max_table_bytes: 2560 }
    StateMachine: huff_table { lookup: state_machine }
    Compare: huff_table { lookup: compare }
    Huff0x1: huff_table { layout: huff0_1 }
    Huff0x4: huff_table { layout: huff0_4 }
    Huff0x4Flat: huff_table { layout: huff0_4, lookup: flat }
    Streams3: huff_table { layout: streams3 }
    Streams3Flat: huff_table { layout: streams3, lookup: flat }
    Streams6: huff_table { layout: streams6 }
    Streams6Flat: huff_table { layout: streams6, lookup: flat }
    Pivot: huff_table { layout: pivot }
    PivotFse: huff_table { layout: pivot_fse, size_loss: 0 }
    Rans: huff_table { layout: rans }
    Alias: huff_table { layout: alias }
    Fse1: fse_table { states: 1 }
    Fse2: fse_table { states: 2 }
    Fse4: fse_table { states: 4 }
    Fse8: fse_table { states: 8 }
}

hufftab::huff_table! {
    struct Four { lengths: [1, 2, 3, 3] }
    struct Words { phrases: "../golden/words.phrases" }
}

hufftab::string_table! { struct Messages { lines: "../../codec/examples/quickstart.txt" } }

const KIND: Option<&str> = option_env!("HUFFTAB_KIND");

const fn is_chosen(name: &str) -> bool {
    match KIND {
        Some(kind) => kind.eq_ignore_ascii_case(name),
        None => true,
    }
}

fn main() {
    #[cfg(not(any(target_os = "none", target_arch = "wasm32")))]
    TABLE_BYTES.iter().for_each(|(kind, bytes)| println!("{kind} {bytes}"));
    black_box(run(black_box(&mut [0; 64][..]), black_box(&mut [0; 64][..])));
}

#[cfg(any(target_os = "none", target_arch = "wasm32"))]
mod bare {
    #[unsafe(no_mangle)]
    extern "C" fn _start() {
        super::main();
    }

    #[panic_handler]
    fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
        loop {
            core::hint::spin_loop();
        }
    }
}
