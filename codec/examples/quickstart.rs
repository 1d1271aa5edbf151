//! Compiles a table from a text, round-trips that text, and reports size and speed.

use hufftab::prelude::*;
use std::hint::black_box;
use std::time::Instant;

hufftab::huff_table! {
    /// Trained while this example compiles.
    struct English { sample: "examples/quickstart.txt", layout: pivot }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = include_bytes!("quickstart.txt").repeat(80);

    let packed = English.encode_to_vec(&text)?;
    let mut decoded = vec![0; text.len()];
    English.decode(&packed, &mut decoded)?;
    assert!(decoded == text, "the round trip changed the text");

    let mut room = vec![0; English.max_encoded_len(text.len())];
    let encode = megabytes_per_second(text.len(), || English.encode(black_box(&text), &mut room))?;
    let decode =
        megabytes_per_second(text.len(), || English.decode(black_box(&packed), &mut decoded))?;

    let bits = 8.0 * packed.len() as f64 / text.len() as f64;
    println!("round trip  ok");
    println!("size        {} -> {} bytes ({bits:.2} bits a symbol)", text.len(), packed.len());
    println!("encode      {encode:.0} MB/s");
    println!("decode      {decode:.0} MB/s");
    println!("CPU path    {}", hufftab::CpuPath::current());
    Ok(())
}

/// The best of a hundred runs.
fn megabytes_per_second<T, E>(
    bytes: usize,
    mut work: impl FnMut() -> Result<T, E>,
) -> Result<f64, E> {
    let mut best = f64::INFINITY;
    for _ in 0..100 {
        let start = Instant::now();
        work()?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(bytes as f64 / best / 1e6)
}
