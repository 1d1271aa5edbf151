//! Every decoder and encoder on a few short inputs, whole and damaged: little enough for Miri, which `.ci/miri` runs.

use hufftab::prelude::*;

const TEXT: &[u8] = include_bytes!("../golden/sample.txt");

fn exercise(table: &impl Encode<Symbol = u8>) {
    for len in [0, 7, 40, 300] {
        let text = &TEXT.repeat(2)[..len];
        let mut packed = table.encode_to_vec(text).unwrap();
        assert_eq!(table.decode_to_vec(&packed, len).unwrap(), text);

        packed.truncate(packed.len() / 2);
        assert!(len == 0 || table.decode_to_vec(&packed, len).is_err());
    }
}

macro_rules! exercise {
    ($($test:ident: $table:ident { $($keys:tt)* })*) => {$(
        #[test]
        fn $test() {
            hufftab::$table! { struct Table { sample: "golden/sample.txt", $($keys)* } }
            exercise(&Table);
        }
    )*};
}

exercise! {
    single: huff_table { lookup: two_level }
    single_multi: huff_table { lookup: multi }
    huff0_1: huff_table { layout: huff0_1 }
    streams3: huff_table { layout: streams3, lookup: flat }
    streams6: huff_table { layout: streams6, lookup: multi }
    pivot: huff_table { layout: pivot }
    pivot_fse: huff_table { layout: pivot_fse }
    rans: huff_table { layout: rans }
    alias: huff_table { layout: alias }
    fse: fse_table { states: 4 }
}
