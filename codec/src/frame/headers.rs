//! The bytes of `docs/formats/frame.md`. Each header has a checksum of its own, so that nothing in it is
//! believed before that is checked, and damage is not taken for another table or another place.

use crate::Decode;
use twox_hash::XxHash3_64;

pub(super) const MAGIC: [u8; 4] = *b"\x89HFT";
pub(super) const VERSION: u8 = 1;

/// The most content in a block. Huff0 takes no more.
pub(super) const BLOCK: usize = 128 << 10;

/// Stands for that of a table from outside hufftab.
pub(super) const NO_FINGERPRINT: u64 = 0;

const CHECK_LEN: usize = 4;

/// What names `table` in a frame.
pub(super) fn fingerprint_of(table: &impl Decode) -> u64 {
    table.__fingerprint().unwrap_or(NO_FINGERPRINT)
}

pub(super) struct FrameHeader {
    pub(super) version: u8,
    pub(super) fingerprint: u64,
}

impl FrameHeader {
    pub(super) const LEN: usize = 17;

    pub(super) fn to_bytes(&self) -> [u8; Self::LEN] {
        sealed(&[&MAGIC, &[self.version], &self.fingerprint.to_le_bytes()], 0)
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Option<Self> {
        is_sealed(bytes, 0).then(|| Self { version: bytes[4], fingerprint: number(&bytes[5..13]) })
    }
}

/// A block is raw if its two lengths are equal, and is the frame's end if they are zero.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BlockHeader {
    pub(super) len: usize,
    pub(super) stored_len: usize,
    /// The content before it in the frame.
    pub(super) offset: u64,
    pub(super) checksum: u64,
}

impl BlockHeader {
    pub(super) const LEN: usize = 26;

    pub(super) fn to_bytes(self, fingerprint: u64) -> [u8; Self::LEN] {
        let [len, stored_len] = [self.len, self.stored_len].map(usize::to_le_bytes);
        sealed(
            &[
                &len[..3],
                &stored_len[..3],
                &self.offset.to_le_bytes(),
                &self.checksum.to_le_bytes(),
            ],
            fingerprint,
        )
    }

    pub(super) fn from_bytes(bytes: &[u8], fingerprint: u64) -> Option<Self> {
        let [len, stored_len, offset, checksum] =
            [0..3, 3..6, 6..14, 14..22].map(|field| number(&bytes[field]));
        let is_valid = is_sealed(bytes, fingerprint) && stored_len <= len && len <= BLOCK as u64;
        is_valid.then_some(Self {
            len: len as usize,
            stored_len: stored_len as usize,
            offset,
            checksum,
        })
    }
}

/// What a frame's blocks so far add up to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    pub(super) len: u64,
    pub(super) checksum: u64,
}

impl Totals {
    pub(super) fn add(&mut self, block: BlockHeader) {
        self.len += block.len as u64;
        self.checksum = XxHash3_64::oneshot_with_seed(self.checksum, &block.checksum.to_le_bytes());
    }

    pub(super) fn end(self) -> BlockHeader {
        BlockHeader { len: 0, stored_len: 0, offset: self.len, checksum: self.checksum }
    }
}

/// Of a block's stored bytes. A table with no fingerprint may be the wrong one, so then it is of the content.
pub(super) fn checksum(bytes: &[u8]) -> u64 {
    XxHash3_64::oneshot(bytes)
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn check(fields: &[u8], seed: u64) -> [u8; CHECK_LEN] {
    (XxHash3_64::oneshot_with_seed(seed, fields) as u32).to_le_bytes()
}

fn sealed<const LEN: usize>(fields: &[&[u8]], seed: u64) -> [u8; LEN] {
    let mut bytes = [0; LEN];
    let (front, end) = bytes.split_at_mut(LEN - CHECK_LEN);
    front.iter_mut().zip(fields.iter().copied().flatten()).for_each(|(slot, &byte)| *slot = byte);
    end.copy_from_slice(&check(front, seed));
    bytes
}

fn is_sealed(bytes: &[u8], seed: u64) -> bool {
    bytes.split_last_chunk().is_some_and(|(fields, &stored)| check(fields, seed) == stored)
}
