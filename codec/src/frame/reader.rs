//! Reading frames.

use super::headers::{BlockHeader, FrameHeader, MAGIC, NO_FINGERPRINT, Tally, VERSION, checksum};
use super::{Error, front};
use crate::Decode;
use alloc::vec::Vec;
use core::ops::Range;
use std::fmt;
use std::io::{self, BufRead, ErrorKind, Read};

/// Reads one frame or several that are joined. See the [module](super) for an example.
///
/// A block is checked before any of it is returned, and the input is at its end only after a frame's. After an
/// [`Error`], every read returns it again, until [`reset`](Self::reset). After an error of the input, such as `WouldBlock`, the next read carries on.
pub struct Reader<T, R> {
    table: T,
    fingerprint: u64,
    input: Input<R>,
    next: Next,
    tally: Tally,
    content: Vec<u8>,
    unread: Range<usize>,
    is_single_frame: bool,
}

/// What the input should have next.
#[derive(Clone, Copy)]
enum Next {
    Frame,
    Header,
    Bytes(BlockHeader),
    /// Whatever follows a single frame, which is not ours to read.
    Other,
    Nothing(Error),
}

impl<T: Decode<Symbol = u8>, R: Read> Reader<T, R> {
    /// Nothing is read yet.
    pub fn new(table: T, input: R) -> Self {
        Self {
            fingerprint: table.__fingerprint().unwrap_or(NO_FINGERPRINT),
            table,
            input: Input { source: input, part: Vec::new(), filled: 0, position: 0 },
            next: Next::Frame,
            tally: Tally::default(),
            content: Vec::new(),
            unread: 0..0,
            is_single_frame: false,
        }
    }

    /// Makes it stop at the end of the first frame. It checks that end, and reads not a byte further, so the
    /// frame may be followed by other data or by a connection that stays open.
    ///
    /// ```
    /// use hufftab::frame::{PerBlock, Reader, Writer};
    /// use std::io::{Read, Write};
    ///
    /// let mut writer = Writer::new(PerBlock, Vec::new());
    /// writer.write_all(b"a frame")?;
    /// let mut file = writer.finish()?;
    /// file.extend(b"other data");
    ///
    /// let mut reader = Reader::new(PerBlock, &file[..]).single_frame();
    /// assert_eq!(std::io::read_to_string(&mut reader)?, "a frame");
    /// assert_eq!(reader.finish()?, b"other data");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn single_frame(mut self) -> Self {
        self.is_single_frame = true;
        self
    }

    /// Reads on to the end, checking what it passes over, and returns the input. After
    /// [`single_frame`](Self::single_frame), that stands exactly at the frame's end.
    ///
    /// # Errors
    ///
    /// Those of reading.
    pub fn finish(mut self) -> io::Result<R> {
        while let len @ 1.. = self.fill_buf()?.len() {
            self.consume(len);
        }
        Ok(self.into_inner())
    }

    /// Starts afresh on `input`, and returns the old one. The reader forgets any error and what it had not yet
    /// returned, and keeps its table and its buffers.
    pub fn reset(&mut self, input: R) -> R {
        self.next = Next::Frame;
        self.unread = 0..0;
        self.input.filled = 0;
        self.input.position = 0;
        core::mem::replace(&mut self.input.source, input)
    }

    /// The input.
    pub fn get_ref(&self) -> &R {
        &self.input.source
    }

    /// The input.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.input.source
    }

    /// The input, which has been read no further than the last block that was needed.
    pub fn into_inner(self) -> R {
        self.input.source
    }

    /// Decodes the next block into `direct` and returns its length, or else into `content`.
    fn read_block(&mut self, direct: &mut [u8]) -> io::Result<usize> {
        loop {
            let len = match self.next {
                Next::Frame => FrameHeader::LEN,
                Next::Header => BlockHeader::LEN,
                Next::Bytes(block) => block.stored_len,
                Next::Other => return Ok(0),
                Next::Nothing(error) => return Err(error.into()),
            };
            let is_whole = self.input.fill(len)?;
            self.next = match self.next {
                Next::Frame if self.input.filled == 0 && self.input.position != 0 => return Ok(0),
                Next::Frame => self.start_frame(is_whole),
                Next::Header if is_whole => self.start_block(),
                Next::Bytes(block) if is_whole => match self.decode(block, direct) {
                    Some(len) => {
                        self.input.advance();
                        self.next = Next::Header;
                        return Ok(len);
                    }
                    None => Err(Error::Damaged {
                        position: self.input.position - BlockHeader::LEN as u64,
                    }),
                },
                _ => Err(Error::MissingEnd),
            }
            .unwrap_or_else(Next::Nothing);
            self.input.advance();
        }
    }

    fn start_frame(&mut self, is_whole: bool) -> Result<Next, Error> {
        let bytes = self.input.part();
        let position = self.input.position;
        if !bytes.iter().zip(MAGIC).all(|(&byte, magic)| byte == magic) {
            return Err(Error::NotAFrame { position });
        } else if !is_whole {
            return Err(Error::MissingEnd);
        }
        match FrameHeader::from_bytes(bytes).ok_or(Error::Damaged { position })? {
            FrameHeader { version, .. } if version != VERSION => Err(Error::Version(version)),
            FrameHeader { fingerprint: written, .. } if written != self.fingerprint => {
                Err(Error::WrongTable { written, given: self.fingerprint })
            }
            _ => {
                self.tally = Tally::default();
                Ok(Next::Header)
            }
        }
    }

    fn start_block(&mut self) -> Result<Next, Error> {
        let bytes = self.input.part();
        let position = self.input.position;
        let Some(block) = BlockHeader::from_bytes(bytes, self.fingerprint) else {
            // Another frame was joined to one that had been broken off.
            return Err(if bytes.starts_with(&MAGIC) {
                Error::MissingEnd
            } else {
                Error::Damaged { position }
            });
        };
        if block.offset != self.tally.len
            || (block.len == 0 && block.checksum != self.tally.checksum)
        {
            return Err(Error::OutOfOrder { position });
        }
        self.tally.add(block);
        Ok(match block.len {
            0 if self.is_single_frame => Next::Other,
            0 => Next::Frame,
            _ => Next::Bytes(block),
        })
    }

    /// As [`read_block`](Self::read_block). `None` if the block is damaged.
    fn decode(&mut self, block: BlockHeader, direct: &mut [u8]) -> Option<usize> {
        let stored = self.input.part();
        let checks_content = self.fingerprint == NO_FINGERPRINT;
        if !checks_content && checksum(stored) != block.checksum {
            return None;
        }
        let is_direct = block.len <= direct.len() && !checks_content;
        let content =
            if is_direct { &mut direct[..block.len] } else { front(&mut self.content, block.len) };
        if block.stored_len == block.len {
            content.copy_from_slice(stored);
        } else {
            self.table.decode(stored, content).ok()?;
        }
        if checks_content && checksum(content) != block.checksum {
            return None;
        }
        let returned = if is_direct { block.len } else { 0 };
        self.unread = returned..block.len;
        Some(returned)
    }
}

impl<T: Decode<Symbol = u8>, R: Read> Read for Reader<T, R> {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() && !dst.is_empty() {
            let len = self.read_block(dst)?;
            if len != 0 {
                return Ok(len);
            }
        }
        let len = self.content.get(self.unread.clone()).unwrap_or_default().read(dst)?;
        self.consume(len);
        Ok(len)
    }
}

impl<T: Decode<Symbol = u8>, R: Read> BufRead for Reader<T, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread.is_empty() {
            self.read_block(&mut [])?;
        }
        Ok(self.content.get(self.unread.clone()).unwrap_or_default())
    }

    fn consume(&mut self, len: usize) {
        self.unread.start += len.min(self.unread.len());
    }
}

impl<T, R: fmt::Debug> fmt::Debug for Reader<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("input", &self.input.source).finish_non_exhaustive()
    }
}

/// The input, a header or a block at a time.
struct Input<R> {
    source: R,
    part: Vec<u8>,
    filled: usize,
    /// Where the part starts.
    position: u64,
}

impl<R: Read> Input<R> {
    /// Reads on until the part has `len` bytes, and returns whether the input had that many.
    fn fill(&mut self, len: usize) -> io::Result<bool> {
        while self.filled < len {
            match self.source.read(&mut front(&mut self.part, len)[self.filled..]) {
                Ok(0) => return Ok(false),
                Ok(read) => self.filled += read,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }

    fn part(&self) -> &[u8] {
        &self.part[..self.filled]
    }

    fn advance(&mut self) {
        self.position += core::mem::take(&mut self.filled) as u64;
    }
}
