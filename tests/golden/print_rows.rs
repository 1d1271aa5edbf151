//! Prints rows for `golden/vectors.tsv`, for each table of `golden/tables.toml` that has none yet.
//!
//! `cargo run -p hufftab-tests --example golden_rows >> tests/golden/vectors.tsv`

use hufftab::{Encode, Symbol};
use hufftab_tests::data::{hex, message};
use hufftab_tests::{Case, for_each_table};

fn main() {
    for_each_table!(golden, print_rows);
}

fn print_rows<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
    if include_str!("../golden/vectors.tsv").contains(&format!("\n{}\t", case.name)) {
        return;
    }
    let mut rng = fastrand::Rng::with_seed(case.fingerprint);
    // Long enough for a second pivot block.
    let long = ["Pivot", "PivotFse"].contains(&case.name).then_some(16_500);
    for len in [0, 1, 6, 37, 800].into_iter().chain(long).filter(|&len| case.format.holds(len)) {
        let symbols: Vec<S> = message(&mut rng, &case.format.alphabet(), len);
        let input: Vec<u8> = symbols
            .iter()
            .flat_map(|&symbol| {
                (symbol.into() as u16).to_be_bytes().into_iter().skip(2 - size_of::<S>())
            })
            .collect();
        let bytes = table.encode_to_vec(&symbols).expect("the symbols are the table's");
        println!("{}\t{:#018x}\t{}\t{}", case.name, case.fingerprint, hex(&input), hex(&bytes));
    }
}
