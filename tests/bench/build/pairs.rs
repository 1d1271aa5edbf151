//! Codes for pairs of magnitudes, with the sizes and the depths of MP3's fifteen.

use hufftab_gen::{Source, Spec, TableSpec};

/// The magnitudes of each table, and how fast their odds fall.
#[rustfmt::skip]
const SHAPES: [(i32, f64); 15] = [
    (2, 0.4), (3, 0.3), (3, 0.5), (4, 0.3), (4, 0.55), (6, 0.35), (6, 0.45), (6, 0.6),
    (8, 0.4), (8, 0.5), (8, 0.65), (16, 0.58), (16, 0.75), (16, 0.62), (16, 0.85),
];

pub fn spec() -> Spec {
    SHAPES.into_iter().enumerate().fold(Spec::new(), |spec, (number, (side, ratio))| {
        let pairs = || (0..side * side).map(move |at| (at / side, at % side));
        let counts = pairs().map(|(x, y)| (1e9 * ratio.powi(x + y)) as u64 + 1).collect();
        let table = TableSpec::huff(format!("Pairs{number}"), Source::Counts(counts));
        let signs: Vec<_> = pairs().map(|(x, y)| u8::from(x != 0) + u8::from(y != 0)).collect();
        spec.table(
            table
                .max_len(19)
                .extra_bits(signs)
                .items("(u8, u8)", pairs().map(|pair| format!("{pair:?}"))),
        )
    })
}
