//! Zstandard's sequences sections, written field by field from RFC 8878.

use fastrand::Rng;
use hufftab::bits::{BitWriter, Lsb};
use hufftab::dynamic::{FseStates, FseTable, HuffLayout, HuffTable, Value};
use hufftab::fse::EncoderState;
use hufftab::prelude::*;
use hufftab::presets::{ZstdLiteralLength, ZstdMatchLength, ZstdOffset};

/// A literal length, an offset and a match length.
pub type Fields = [u32; 3];

/// In that order.
pub const VALUES: [&[Value]; 3] =
    [ZstdLiteralLength::VALUES, ZstdOffset::VALUES, ZstdMatchLength::VALUES];

/// How a section gets its tables.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    /// The standard's.
    Predefined = 0,
    /// From descriptions.
    Described = 2,
    /// From [`Tables::dictionary`].
    Repeated = 3,
}

/// Three random tables.
#[derive(Debug)]
pub struct Tables([FseTable; 3]);

impl Tables {
    /// They have the highest accuracies, and every symbol.
    pub fn new(rng: &mut Rng) -> Self {
        Self([(36, 9), (32, 8), (53, 9)].map(|(symbols, log)| {
            let mut table = FseTable::new(FseStates::One);
            let counts: Vec<_> = (0..symbols).map(|_| 1 << rng.u32(..12)).collect();
            table.rebuild_from_counts(&counts, log).unwrap();
            table
        }))
    }

    /// A dictionary with these tables, and the recent offsets of a frame that has none.
    pub fn dictionary(&self) -> Vec<u8> {
        let mut literals = HuffTable::new(HuffLayout::Huff0x4);
        literals.rebuild_from_lengths(&[1, 1]).unwrap();
        let [lengths, offsets, matches] = self.0.each_ref().map(|table| header(table));
        let numbers =
            |numbers: &[u32]| numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
        [
            numbers(&[0xec30_a437, 7]),
            header(&literals),
            offsets,
            matches,
            lengths,
            numbers(&[1, 4, 8]),
            vec![0; 8],
        ]
        .concat()
    }

    /// A section of `count` random sequences, from 1 to 32,511, and what it stands for.
    pub fn section(&self, rng: &mut Rng, modes: [Mode; 3], count: usize) -> (Vec<u8>, Vec<Fields>) {
        let predefined: [&dyn FseWeights<Symbol = u8>; 3] =
            [&ZstdLiteralLength, &ZstdOffset, &ZstdMatchLength];
        let tables: [_; 3] = std::array::from_fn(|role| match modes[role] {
            Mode::Predefined => predefined[role],
            _ => &self.0[role],
        });
        let mut coded = Vec::new();
        let mut fields = Vec::new();
        let mut recent = [1, 4, 8];
        while coded.len() < count {
            // Symbols are the first few, the last few or any, so that sequences of every size occur.
            let reach = rng.u8(..3);
            let sequence = [0, 1, 2].map(|role| {
                let symbols = tables[role].weights().iter().filter(|&&weight| weight != 0).count();
                let symbol = [rng.usize(..3), symbols - rng.usize(1..3), rng.usize(..symbols)]
                    [usize::from(reach)];
                let value = VALUES[role][symbol];
                (symbol as u8, rng.u64(..1 << value.extra_bits) as u32, value)
            });
            let [literal_len, code, match_len] =
                sequence.map(|(_, extra, value)| value.base + extra);
            if let Some(next) = use_offset(recent, code, literal_len) {
                recent = next;
                fields.push([literal_len, recent[0], match_len]);
                coded.push(sequence);
            }
        }

        let mut bits = vec![0; 13 * count + 9];
        let mut writer = BitWriter::<Lsb>::new(&mut bits);
        let mut states = [0, 1, 2]
            .map(|role| EncoderState::new(tables[role], coded[count - 1][role].0).unwrap());
        for (index, sequence) in coded.iter().enumerate().rev() {
            for role in [1, 2, 0].into_iter().filter(|_| index + 1 < count) {
                states[role].encode(sequence[role].0, &mut writer).unwrap();
            }
            for (_, extra, value) in [0, 2, 1].map(|role| sequence[role]) {
                writer.write_bits(extra, value.extra_bits.into()).unwrap();
            }
        }
        states.into_iter().rev().for_each(|state| state.finish(&mut writer).unwrap());
        let len = writer.finish_with_end_mark().unwrap();

        let mut section = (0x8000 + count as u16).to_be_bytes().to_vec();
        section.push(modes.iter().fold(0, |byte, &mode| (byte | mode as u8) << 2));
        let described = self.0.iter().zip(modes).filter(|&(_, mode)| mode == Mode::Described);
        section.extend(described.flat_map(|(table, _)| header(table)));
        section.extend(&bits[..len]);
        (section, fields)
    }
}

fn header(table: &dyn WriteHeader) -> Vec<u8> {
    let mut bytes = [0; 200];
    let len = table.write_header(&mut bytes).unwrap();
    bytes[..len].into()
}

/// The recent offsets after `code`, unless it gives zero.
fn use_offset([first, second, third]: [u32; 3], code: u32, literal_len: u32) -> Option<[u32; 3]> {
    let recent = match (code, literal_len) {
        (4.., _) => [code - 3, first, second],
        (1, 1..) => [first, second, third],
        (1, 0) | (2, 1..) => [second, first, third],
        (2, 0) | (3, 1..) => [third, first, second],
        _ => [first - 1, first, second],
    };
    (recent[0] != 0).then_some(recent)
}
