//! The sample, sorted by what follows each position.

use hufftab_core::phrases::MAX_LEN;

/// A string of up to 16 bytes. Keys sort as their strings do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    /// Big-endian, and then zeros.
    bytes: u128,
    len: u8,
}

impl Key {
    pub(super) const EMPTY: Self = Self { bytes: 0, len: 0 };

    fn starting(text: &[u8]) -> Self {
        let mut bytes = [0; MAX_LEN];
        let len = text.len().min(MAX_LEN);
        bytes[..len].copy_from_slice(&text[..len]);
        Self { bytes: u128::from_be_bytes(bytes), len: len as u8 }
    }

    pub(super) fn len(self) -> usize {
        self.len.into()
    }

    pub(super) fn to_vec(self) -> Vec<u8> {
        self.bytes.to_be_bytes()[..self.len()].into()
    }

    /// `len` is not zero.
    pub(super) fn prefix(self, len: usize) -> Self {
        Self { bytes: self.bytes & u128::MAX << (8 * (MAX_LEN - len)), len: len as u8 }
    }

    pub(super) fn shared_len(self, other: Self) -> usize {
        ((self.bytes ^ other.bytes).leading_zeros() as usize / 8)
            .min(self.len.min(other.len).into())
    }

    pub(super) fn is_prefix_of(self, other: Self) -> bool {
        self.shared_len(other) == self.len()
    }
}

/// The bits that a [`Place`] has for its position.
const POSITION_BITS: u32 = 24;

/// A position, and what follows it within its message. Packed, since there is one for each byte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C, packed(4))]
pub(super) struct Place {
    bytes: u128,
    /// The key's length, above the position.
    rest: u32,
}

impl Place {
    pub(super) fn key(self) -> Key {
        Key { bytes: self.bytes, len: (self.rest >> POSITION_BITS) as u8 }
    }

    pub(super) fn position(self) -> usize {
        self.rest as usize % (1 << POSITION_BITS)
    }
}

/// Messages end to end, of under 16 MiB in all.
pub(super) struct Text(Vec<Place>);

impl Text {
    pub(super) fn new(messages: &[Vec<u8>]) -> Self {
        let rests = messages.iter().flat_map(|message| (0..message.len()).map(|at| &message[at..]));
        let place = |(position, rest)| {
            let Key { bytes, len } = Key::starting(rest);
            Place { bytes, rest: u32::from(len) << POSITION_BITS | position }
        };
        let mut places: Vec<_> = (0..).zip(rests).map(place).collect();
        places.sort_unstable();
        Self(places)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn places(&self) -> &[Place] {
        &self.0
    }
}
