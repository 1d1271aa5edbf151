//! Every compiled layout and look-up kind, against the reference decoders.

#![no_main]

use hufftab::{Encode, Symbol};
use hufftab_tests::data::convert;
use hufftab_tests::{Case, Visitor, decode, on_every_path, spread};
use std::sync::LazyLock;

type Check = Box<dyn Fn(&[u8], usize) + Send + Sync>;

struct Checks(Vec<Check>);

impl Visitor for Checks {
    fn block<S: Symbol>(&mut self, table: &'static (dyn Encode<Symbol = S> + Sync), case: &Case) {
        let format = case.format.clone();
        let alphabet = case.format.alphabet();
        self.0.push(Box::new(move |data, len| {
            let expected = format.decode(data, len);
            let symbols: Vec<S> = convert(
                &data
                    .iter()
                    .map(|&byte| alphabet[usize::from(byte) % alphabet.len()])
                    .collect::<Vec<_>>(),
            );
            on_every_path(|| {
                if let (Ok(found), Some(expected)) = (decode(table, data, len), &expected) {
                    assert_eq!(convert::<S, u16>(&found), *expected);
                }
                if format.holds(symbols.len()) {
                    let bytes = table.encode_to_vec(&symbols).unwrap();
                    assert_eq!(decode(table, &bytes, symbols.len()).as_ref(), Ok(&symbols));
                }
            });
        }));
    }
}

static CHECKS: LazyLock<Vec<Check>> = LazyLock::new(|| {
    let mut checks = Checks(Vec::new());
    spread::visit(&mut checks);
    checks.0
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [table, low, high, data @ ..] = data {
        CHECKS[usize::from(*table) % CHECKS.len()](data, usize::from(*low) << (high % 8));
    }
});
