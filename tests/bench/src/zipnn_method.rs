//! The method of ZipNN for bfloat16, written here from its description: rotate each value left by one bit, part the
//! bytes, and give the exponents to libzstd's Huff0. It is not ZipNN itself.
//!
//! A block is its low bytes, the length of its coded exponents, and those.

use hufftab_peers::libzstd::HuffBlocks;

/// The values of a block.
const VALUES: usize = 65_536;
const PREFIX: usize = size_of::<u32>();

pub struct ZipnnMethod {
    huff0: HuffBlocks,
    exponents: Vec<u8>,
}

impl ZipnnMethod {
    pub fn new() -> Self {
        Self { huff0: HuffBlocks::default(), exponents: vec![0; VALUES] }
    }

    /// Enough for libzstd to take its fastest loop.
    pub fn room(len: usize) -> usize {
        len + 2 * VALUES
    }

    pub fn encode_to_vec(&mut self, data: &[u8]) -> Vec<u8> {
        let mut packed = vec![0; Self::room(data.len())];
        let len = self.encode(data, &mut packed);
        packed.truncate(len);
        packed
    }

    pub fn encode(&mut self, data: &[u8], out: &mut [u8]) -> usize {
        data.chunks(2 * VALUES).fold(0, |start, block| {
            let exponents = &mut self.exponents[..block.len() / 2];
            let (lows, rest) = out[start..].split_at_mut(exponents.len());
            let (prefix, room) = rest.split_at_mut(PREFIX);
            split(block, lows, exponents);
            let len = self.huff0.encode(exponents, room).expect("exponents shrink");
            prefix.copy_from_slice(&(len as u32).to_le_bytes());
            start + lows.len() + PREFIX + len
        })
    }

    pub fn decode(&mut self, mut src: &[u8], out: &mut [u8]) {
        for block in out.chunks_mut(2 * VALUES) {
            let exponents = &mut self.exponents[..block.len() / 2];
            let (lows, rest) = src.split_at(exponents.len());
            let (prefix, rest) = rest.split_first_chunk().unwrap();
            let coded;
            (coded, src) = rest.split_at(u32::from_le_bytes(*prefix) as usize);
            self.huff0.decode(coded, exponents).unwrap();
            join(lows, exponents, block);
        }
    }
}

// The compiler turns both loops into vector code, which is AVX2 where the CPU has that.

fn split(block: &[u8], lows: &mut [u8], exponents: &mut [u8]) {
    hufftab::on_best_path(
        #[inline(always)]
        || {
            for ((value, low), exponent) in block.chunks_exact(2).zip(lows).zip(exponents) {
                let rotated = u16::from_le_bytes([value[0], value[1]]).rotate_left(1);
                [*low, *exponent] = rotated.to_le_bytes();
            }
        },
    );
}

fn join(lows: &[u8], exponents: &[u8], block: &mut [u8]) {
    hufftab::on_best_path(
        #[inline(always)]
        || {
            for ((value, &low), &exponent) in block.chunks_exact_mut(2).zip(lows).zip(exponents) {
                value.copy_from_slice(
                    &u16::from_le_bytes([low, exponent]).rotate_right(1).to_le_bytes(),
                );
            }
        },
    );
}
