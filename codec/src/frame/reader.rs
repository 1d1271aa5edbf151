//! Reading frames.

use super::block::Block;
use super::front;
use super::headers::fingerprint_of;
use super::index::Index;
use super::input::{Bookmark, FrameSource, Next};
use crate::Decode;
use alloc::vec::Vec;
use core::ops::Range;
use std::fmt;
use std::io::{self, BufRead, ErrorKind, Read, Seek, SeekFrom};

/// Reads one frame or several that are joined. See the [module](super) for an example.
///
/// A block is checked before any of it is returned, and the input is at its end only after a frame's. After an
/// [`Error`](super::Error), every read returns it again, until a [`reset`](Self::reset) or a seek. After an error of the
/// input, such as `WouldBlock`, the next read carries on.
///
/// # Seeking
///
/// If the input is [`Seek`], so is the reader. Positions are those of the content, through all joined frames.
///
/// ```
/// use hufftab::frame::{Auto, Reader, Writer};
/// use std::io::{Cursor, Read, Seek, SeekFrom, Write};
///
/// let mut writer = Writer::new(Auto, Vec::new());
/// (0..500_000u32).try_for_each(|number| writer.write_all(&number.to_le_bytes()))?;
/// let mut reader = Reader::new(Auto, Cursor::new(writer.finish()?));
/// assert_eq!(reader.content_len()?, 2_000_000);
///
/// let mut number = [0; 4];
/// reader.seek(SeekFrom::Start(4 * 333_333))?;
/// reader.read_exact(&mut number)?;
/// assert_eq!(u32::from_le_bytes(number), 333_333);
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// A seek decodes nothing. It reads the headers of the blocks before its target, 26 bytes for each 128 KiB, and keeps 48
/// bytes of each, so that no later seek passes them again. It fails if one of those headers is damaged, and the position
/// is then as it was. Damage to the stored bytes of a block shows only when that block is read. As in a file, you may
/// seek past the end, where there is nothing to read until a frame is appended.
pub struct Reader<T, R> {
    table: T,
    input: FrameSource<R>,
    index: Index,
    /// Where the next byte to be returned is in the content.
    position: u64,
    /// Up to the end of `unread`, it is the block that was decoded last.
    content: Vec<u8>,
    unread: Range<usize>,
}

impl<T: Decode<Symbol = u8>, R: Read> Reader<T, R> {
    /// Nothing is read yet.
    pub fn new(table: T, input: R) -> Self {
        Self {
            input: FrameSource::new(input, fingerprint_of(&table)),
            table,
            index: Index::default(),
            position: 0,
            content: Vec::new(),
            unread: 0..0,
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
        self.input.is_single_frame = true;
        self.index = Index::default();
        self
    }

    /// Reads on to the end, checking what it passes over, and returns the input. After
    /// [`single_frame`](Self::single_frame), that stands exactly at the frame's end.
    ///
    /// # Errors
    ///
    /// If the source fails, or the frame is damaged.
    pub fn finish(mut self) -> io::Result<R> {
        while let len @ 1.. = self.fill_buf()?.len() {
            self.consume(len);
        }
        Ok(self.into_inner())
    }

    /// Starts afresh on `input`, and returns the old one. The reader forgets any error and what it had not yet
    /// returned, and keeps its table and its buffers.
    pub fn reset(&mut self, input: R) -> R {
        self.index = Index::default();
        self.position = 0;
        self.unread = 0..0;
        self.input.reset(input)
    }

    /// Moves the next [`Block`] into `block` without decoding it, and returns whether there was one. Only its header has
    /// been checked: [`Block::decode`] checks the rest.
    ///
    /// If the reader stands inside a block, `block` gets the rest of that one.
    ///
    /// # Errors
    ///
    /// If the source fails, or the frame is damaged.
    pub fn read_block(&mut self, block: &mut Block) -> io::Result<bool> {
        if self.position != self.input.next_content() {
            let fingerprint = self.input.fingerprint;
            block.store(fingerprint, self.fill_buf()?);
        } else if let Some(label) = self.input.next_block()? {
            block.label = label;
            core::mem::swap(&mut block.buffer, &mut self.input.part);
        } else {
            return Ok(false);
        }
        self.position += block.content_len() as u64;
        self.unread = 0..0;
        Ok(block.content_len() != 0)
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
    fn decode_next(&mut self, direct: &mut [u8]) -> io::Result<usize> {
        // A seek may have landed inside a block, or past blocks that were appended since.
        let label = loop {
            match self.input.next_block()? {
                Some(_) if self.input.next_content() <= self.position => {}
                Some(label) => break label,
                None => return Ok(0),
            }
        };
        let len = label.header.len;
        let skipped = len - (self.input.next_content() - self.position) as usize;
        let is_direct = len <= direct.len() && skipped == 0 && !label.checks_content();
        let content = if is_direct { &mut direct[..len] } else { front(&mut self.content, len) };
        self.unread = 0..0;
        let stored = &self.input.part[..label.header.stored_len];
        label.decode(&self.table, stored, content).map_err(|error| self.input.fail(error))?;
        if is_direct {
            self.position += len as u64;
            return Ok(len);
        }
        self.unread = skipped..len;
        Ok(0)
    }
}

impl<T: Decode<Symbol = u8>, R: Read + Seek> Reader<T, R> {
    /// The length of all the content. Like a [seek](Self#seeking) to the end it reads only headers, but it leaves the
    /// position as it is.
    ///
    /// # Errors
    ///
    /// If the input fails, a header is damaged, or the last frame has no end.
    pub fn content_len(&mut self) -> io::Result<u64> {
        self.find(u64::MAX).map(|(end, _)| end.content)
    }

    /// Asks the index, and then puts the input back.
    fn find(&mut self, target: u64) -> io::Result<(Bookmark, Next)> {
        let FrameSource { place, next, .. } = self.input;
        let found = self.index.find(&mut self.input, target);
        self.input.place = place;
        self.input.next = next;
        let restored = self.input.go_to(place, next);
        found.and_then(|found| restored.map(|()| found))
    }
}

impl<T: Decode<Symbol = u8>, R: Read + Seek> Seek for Reader<T, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let target = match to {
            SeekFrom::Start(target) => Some(target),
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance),
            SeekFrom::End(distance) => self.content_len()?.checked_add_signed(distance),
        };
        let target = target.ok_or_else(|| {
            io::Error::new(
                ErrorKind::InvalidInput,
                "cannot seek to before the content's start, or past 2^64 bytes",
            )
        })?;
        let decoded_start = self.position - self.unread.start as u64;
        let is_decoded = (decoded_start..decoded_start + self.unread.end as u64).contains(&target);
        if is_decoded && !self.input.is_lost && !matches!(self.input.next, Next::Failed(_)) {
            self.unread.start = (target - decoded_start) as usize;
        } else {
            let (place, next) = self.find(target)?;
            self.input.go_to(place, next)?;
            self.unread = 0..0;
        }
        self.position = target;
        Ok(target)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        Ok(self.position)
    }
}

impl<T: Decode<Symbol = u8>, R: Read> Read for Reader<T, R> {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() && !dst.is_empty() {
            let len = self.decode_next(dst)?;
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
            self.decode_next(&mut [])?;
        }
        Ok(self.content.get(self.unread.clone()).unwrap_or_default())
    }

    fn consume(&mut self, len: usize) {
        let len = len.min(self.unread.len());
        self.unread.start += len;
        self.position += len as u64;
    }
}

impl<T, R: fmt::Debug> fmt::Debug for Reader<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("input", &self.input.source).finish_non_exhaustive()
    }
}
