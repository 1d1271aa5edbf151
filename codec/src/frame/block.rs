//! One block, apart from its frame.

use super::error::check_table;
use super::headers::{BLOCK, BlockHeader, NO_FINGERPRINT, checksum, fingerprint_of};
use super::{Auto, Error, auto, front};
use crate::{Decode, Encode, EncodeError};
use alloc::vec::Vec;
use std::{fmt, io};

/// A block in its stored form, so that your own threads can encode or decode it.
///
/// Nearly all of the work is in [`encode`](Self::encode) and [`decode`](Self::decode), which need only the table.
/// [`Writer::write_block`](super::Writer::write_block) and [`Reader::read_block`](super::Reader::read_block) move
/// blocks to and from a frame, in order. Use a block again to keep its buffer.
///
/// ```
/// use hufftab::frame::{Auto, Block, Reader, Writer};
/// use std::{io, thread};
///
/// let data: Vec<u8> = (0..99_000u32).flat_map(u32::to_le_bytes).collect();
/// let mut blocks = vec![Block::new(); data.len().div_ceil(Block::MAX_LEN)];
/// thread::scope(|scope| {
///     for (block, content) in blocks.iter_mut().zip(data.chunks(Block::MAX_LEN)) {
///         scope.spawn(|| block.encode(Auto, content).expect("the content fits"));
///     }
/// });
/// let mut writer = Writer::new(Auto, Vec::new());
/// blocks.iter().try_for_each(|block| writer.write_block(block))?;
/// let file = writer.finish()?;
///
/// let mut reader = Reader::new(Auto, &file[..]);
/// let mut block = Block::new();
/// let mut copy = Vec::new();
/// while reader.read_block(&mut block)? {
///     let mut content = vec![0; block.content_len()];
///     block.decode(Auto, &mut content)?; // on any thread
///     copy.extend(content);
/// }
/// assert_eq!(copy, data);
/// # Ok::<(), io::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Block {
    pub(super) label: Label,
    /// The stored bytes are its front.
    pub(super) buffer: Vec<u8>,
}

impl Block {
    /// The most content that a block holds: 128 KiB. With blocks of this length, but for the last, a frame has the
    /// bytes that [`Write`](std::io::Write) would give it.
    pub const MAX_LEN: usize = BLOCK;

    /// A block with no content.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes it hold `content`, coded with `table` if that is shorter.
    ///
    /// # Errors
    ///
    /// If `content` is longer than [`MAX_LEN`](Self::MAX_LEN), or a dynamic table holds no code. The block is then empty.
    pub fn encode(
        &mut self,
        table: impl Encode<Symbol = u8>,
        content: &[u8],
    ) -> Result<(), EncodeError> {
        self.label = Label::default();
        if content.len() > BLOCK {
            return Err(EncodeError::InputTooLarge);
        }
        let fingerprint = fingerprint_of(&table);
        let header = encode(&table, fingerprint, content, front(&mut self.buffer, content.len()))?;
        self.label = Label { header, fingerprint, position: 0 };
        Ok(())
    }

    /// Checks it, and decodes it into the first [`content_len`](Self::content_len) bytes of `dst`.
    ///
    /// # Errors
    ///
    /// An [`Error`] if it is damaged or `table` is the wrong one, and `InvalidInput` if `dst` is too short.
    pub fn decode(&self, table: impl Decode<Symbol = u8>, dst: &mut [u8]) -> io::Result<()> {
        let content = dst.get_mut(..self.content_len()).ok_or_else(|| {
            io::Error::new(
                io::ErrorKind::InvalidInput,
                "the buffer is shorter than the block's content",
            )
        })?;
        if !content.is_empty() {
            check_table(self.label.fingerprint, fingerprint_of(&table))?;
            self.label.decode(&table, self.stored(), content)?;
        }
        Ok(())
    }

    /// The bytes that it decodes to.
    #[must_use]
    pub fn content_len(&self) -> usize {
        self.label.header.len
    }

    /// The bytes that it takes in a frame, without its header of 26. That is its content's length if it is not coded.
    #[must_use]
    pub fn stored_len(&self) -> usize {
        self.label.header.stored_len
    }

    /// If [`Auto`] coded it as numbers, the bytes of each: 2, 4 or 8.
    #[must_use]
    pub fn element_size(&self) -> Option<usize> {
        let is_auto =
            self.label.fingerprint == Auto::FINGERPRINT && self.stored_len() < self.content_len();
        auto::element_size(self.stored()).filter(|_| is_auto)
    }

    pub(super) fn stored(&self) -> &[u8] {
        &self.buffer[..self.stored_len()]
    }

    /// Makes it hold `content` as it is, for the table with this fingerprint.
    pub(super) fn store(&mut self, fingerprint: u64, content: &[u8]) {
        let len = content.len();
        front(&mut self.buffer, len).copy_from_slice(content);
        let header = BlockHeader { len, stored_len: len, offset: 0, checksum: checksum(content) };
        self.label = Label { header, fingerprint, position: 0 };
    }
}

impl fmt::Debug for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Block")
            .field("content_len", &self.content_len())
            .field("stored_len", &self.stored_len())
            .finish_non_exhaustive()
    }
}

/// All that is known of a block beside its stored bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Label {
    pub(super) header: BlockHeader,
    /// The fingerprint of the table that the frame was written with.
    pub(super) fingerprint: u64,
    /// Where its header starts in the input.
    pub(super) position: u64,
}

impl Label {
    /// Whether damage shows only once the block has been decoded.
    pub(super) fn checks_content(&self) -> bool {
        self.fingerprint == NO_FINGERPRINT
    }

    /// Checks the block, and fills `content`, which has its length.
    pub(super) fn decode(
        &self,
        table: &impl Decode<Symbol = u8>,
        stored: &[u8],
        content: &mut [u8],
    ) -> Result<(), Error> {
        let damaged = Error::Damaged { position: self.position };
        let check = |bytes: &[u8]| {
            if checksum(bytes) == self.header.checksum { Ok(()) } else { Err(damaged) }
        };
        if !self.checks_content() {
            check(stored)?;
        }
        if stored.len() == content.len() {
            content.copy_from_slice(stored);
        } else {
            table.decode(stored, content).or(Err(damaged))?;
        }
        if self.checks_content() { check(content) } else { Ok(()) }
    }
}

/// Puts the stored bytes of `content` at the front of `room`, which is as long. The header that it returns has no
/// offset yet.
pub(super) fn encode(
    table: &impl Encode<Symbol = u8>,
    fingerprint: u64,
    content: &[u8],
    room: &mut [u8],
) -> Result<BlockHeader, EncodeError> {
    let len = content.len();
    let stored_len = match table.encode(content, &mut room[..len.saturating_sub(1)]) {
        Ok(stored_len) => stored_len,
        Err(error @ EncodeError::NoCode) => return Err(error),
        Err(_) => {
            room.copy_from_slice(content);
            len
        }
    };
    let checksum =
        checksum(if fingerprint == NO_FINGERPRINT { content } else { &room[..stored_len] });
    Ok(BlockHeader { len, stored_len, offset: 0, checksum })
}
