//! Seeded inputs.

use fastrand::Rng;
use hufftab::Symbol;

/// Symbols of a narrower or wider type.
pub fn convert<S: Symbol, T: Symbol>(symbols: &[S]) -> Vec<T> {
    symbols.iter().map(|&symbol| T::truncate(symbol.into() as u64)).collect()
}

/// A message over `alphabet`, which lists the commonest symbols first. Its stretches have cheap,
/// mixed and dear symbols, so that streams run at different speeds and reach their worst cases.
pub fn message<S: Symbol>(rng: &mut Rng, alphabet: &[u16], len: usize) -> Vec<S> {
    let mut message = Vec::with_capacity(len);
    while message.len() < len {
        let stretch = rng.usize(1..=len).min(len - message.len());
        let kind = rng.u8(..6);
        message.extend((0..stretch).map(|_| match kind {
            0 => alphabet[0],
            1 => alphabet[alphabet.len() - 1],
            2 => alphabet[rng.usize(..alphabet.len())],
            _ => alphabet[(0..3).fold(alphabet.len() - 1, |most, _| rng.usize(..=most))],
        }));
    }
    convert(&message)
}

/// The lengths of a complete code of `used` symbols, scattered over `alphabet`.
pub fn lengths(rng: &mut Rng, used: usize, alphabet: usize, max_len: u8) -> Vec<u8> {
    let mut lengths = vec![1, 1];
    let favours_depth = rng.bool();
    while lengths.len() < used {
        let leaf = if favours_depth && rng.bool() {
            lengths.len() - 1
        } else {
            rng.usize(..lengths.len())
        };
        if lengths[leaf] < max_len {
            lengths[leaf] += 1;
            lengths.push(lengths[leaf]);
        }
    }
    lengths.resize(alphabet, 0);
    rng.shuffle(&mut lengths);
    lengths
}

/// Counts of widely differing sizes, at least two of which are not zero.
pub fn counts(rng: &mut Rng, alphabet: usize) -> Vec<u64> {
    let spread = rng.u32(1..24);
    let density = rng.f64();
    let count = |rng: &mut Rng| 1 + (rng.u64(..1 << spread) >> rng.u32(..spread));
    let mut counts: Vec<u64> = (0..alphabet)
        .map(|symbol| if symbol < 2 || rng.f64() < density { count(rng) } else { 0 })
        .collect();
    rng.shuffle(&mut counts);
    counts
}

/// `bytes` with a flipped bit, a stretch overwritten, an end cut off, or more added.
pub fn damage(rng: &mut Rng, bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    let at = rng.usize(..=bytes.len());
    match rng.u8(..6) {
        0 if at < bytes.len() => bytes[at] ^= 1 << rng.u8(..8),
        1 => bytes[at..].fill([0, 0xff][rng.usize(..2)]),
        2 => rng.fill(&mut bytes[at..]),
        3 => bytes.truncate(at),
        4 => _ = bytes.drain(..at),
        _ => bytes.extend((0..rng.usize(1..12)).map(|_| rng.u8(..))),
    }
    bytes
}

/// Text of a few hundred made-up words, with runs and noise in it: something for LZ77 to find.
pub fn prose(rng: &mut Rng, len: usize) -> Vec<u8> {
    let letters = b"etaoinshrdlucmfwypvbgkqjxz".map(u16::from);
    let word = |rng: &mut Rng| {
        (0..rng.usize(1..9)).map(|_| letters[rng.usize(..26).min(rng.usize(..26))] as u8).collect()
    };
    let words: Vec<Vec<u8>> = (0..400).map(|_| word(rng)).collect();
    let mut text = Vec::new();
    while text.len() < len {
        match rng.u16(..600) {
            0 => text.extend(words[rng.usize(..400)].repeat(rng.usize(..200))),
            1 => text.extend((0..rng.usize(..300)).map(|_| rng.u8(..))),
            _ => text.extend(words[rng.usize(..400).min(rng.usize(..400))].iter().chain(b" ")),
        }
    }
    text.truncate(len);
    text
}

/// Bytes from hexadecimal.
pub fn unhex(hex: &str) -> Vec<u8> {
    (0..hex.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).expect("hexadecimal"))
        .collect()
}

/// Bytes as hexadecimal.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// `len` bytes of little-endian numbers of `width` bytes, with either sign. Floats have a random mantissa under a few
/// exponents of eight bits, and integers are small.
pub fn numbers(rng: &mut Rng, width: usize, is_float: bool, len: usize) -> Vec<u8> {
    let bits = 8 * width as u32;
    let mut number = || {
        let rarity = u64::from(rng.u32(..).leading_zeros());
        let is_negative = rng.bool();
        if is_float {
            u64::from(is_negative) << (bits - 1)
                | (125 - rarity) << (bits - 9)
                | rng.u64(..1 << (bits - 9))
        } else {
            (rarity << 8 | rng.u64(..256)) ^ u64::from(is_negative).wrapping_neg()
        }
    };
    (0..len).flat_map(|_| number().to_le_bytes().into_iter().take(width)).take(len).collect()
}
