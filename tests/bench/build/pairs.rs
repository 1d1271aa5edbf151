//! MP3's fifteen codes for pairs of magnitudes, pasted from symphonia's source.

use crate::Result;
use hufftab_gen::Spec;
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// Each table's number in the standard, and how many magnitudes it has.
#[rustfmt::skip]
const TABLES: [(u8, u16); 15] = [
    (1, 2), (2, 3), (3, 3), (5, 4), (6, 4), (7, 6), (8, 6), (9, 6),
    (10, 8), (11, 8), (12, 8), (13, 16), (15, 16), (16, 16), (24, 16),
];

pub fn build(symphonia: &Path, out: &Path) -> Result<()> {
    let arrays = symphonia.join("layer3/codebooks.rs");
    let arrays = arrays.display();
    let mut usual = String::new();
    let mut alone = String::from("standalone = true\n");
    for (place, (number, side)) in TABLES.into_iter().enumerate() {
        let code = format!(
            "[huff.Pairs{place}]\ncodes = '{arrays}#MPEG_CODES_{number}'\nlengths = '{arrays}#MPEG_BITS_{number}'"
        );
        let pairs = || (0..side * side).map(|at| (at / side, at % side));
        let signs: Vec<_> = pairs().map(|(x, y)| x.min(1) + y.min(1)).collect();
        let items: Vec<_> = pairs().map(|pair| format!("{pair:?}")).collect();
        writeln!(
            usual,
            "{code}\nextra_bits = {signs:?}\nitem_type = '(u8, u8)'\nitems = {items:?}"
        )?;
        writeln!(alone, "{code}\ncalls = ['table']")?;
    }
    alone += "[huff.Hpack]\npreset = 'Hpack'\ncalls = ['decode_padded', 'encode']";
    for (name, toml) in [("pairs.rs", usual), ("standalone.rs", alone)] {
        fs::write(out.join(name), Spec::from_toml(toml, Path::new(name))?.to_source()?)?;
    }
    Ok(())
}
