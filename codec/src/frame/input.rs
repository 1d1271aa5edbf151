//! A reader's input, a header or a block at a time. Nothing here needs the table.

use super::block::Label;
use super::error::check_table;
use super::headers::{BlockHeader, FrameHeader, MAGIC, Totals, VERSION};
use super::{Error, front};
use alloc::vec::Vec;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

/// The start of a header, and all that is needed to read on from there.
#[derive(Clone, Copy, Default)]
pub(super) struct Bookmark {
    /// The bytes of input before it.
    pub(super) position: u64,
    /// The content before it, in all frames.
    pub(super) content: u64,
    /// `None` between frames.
    frame: Option<Frame>,
}

#[derive(Clone, Copy)]
struct Frame {
    fingerprint: u64,
    tally: Totals,
}

impl Bookmark {
    /// Moves past `bytes`, which should be the header of a frame that the table with the fingerprint `given` reads.
    fn start_frame(&mut self, bytes: &[u8], given: u64) -> Result<Next, Error> {
        let position = self.position;
        if !bytes.iter().zip(MAGIC).all(|(&byte, magic)| byte == magic) {
            return Err(Error::NotAFrame { position });
        } else if bytes.len() < FrameHeader::LEN {
            return Err(Error::MissingEnd);
        }
        let FrameHeader { version, fingerprint } =
            FrameHeader::from_bytes(bytes).ok_or(Error::Damaged { position })?;
        if version != VERSION {
            return Err(Error::Version(version));
        }
        check_table(fingerprint, given)?;
        self.frame = Some(Frame { fingerprint, tally: Totals::default() });
        self.position += FrameHeader::LEN as u64;
        Ok(Next::Header)
    }

    /// Moves past the block of `frame` whose header should be `bytes`, or past its end.
    fn pass_block(
        &mut self,
        bytes: &[u8],
        mut frame: Frame,
        is_last_frame: bool,
    ) -> Result<Next, Error> {
        let position = self.position;
        if bytes.len() < BlockHeader::LEN {
            return Err(Error::MissingEnd);
        }
        let Some(header) = BlockHeader::from_bytes(bytes, frame.fingerprint) else {
            // Another frame was joined to one that had been broken off.
            let is_new_frame = bytes.starts_with(&MAGIC);
            return Err(if is_new_frame { Error::MissingEnd } else { Error::Damaged { position } });
        };
        let is_end = header.len == 0;
        if header.offset != frame.tally.len || (is_end && header.checksum != frame.tally.checksum) {
            return Err(Error::OutOfOrder { position });
        }
        frame.tally.add(header);
        self.frame = (!is_end).then_some(frame);
        self.position += (BlockHeader::LEN + header.stored_len) as u64;
        self.content += header.len as u64;
        Ok(match is_end {
            false => Next::Bytes(Label { header, fingerprint: frame.fingerprint, position }),
            true if is_last_frame => Next::End,
            true => Next::Header,
        })
    }
}

/// What the input should have next.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Header,
    /// The stored bytes of the block that ends at the input's place.
    Bytes(Label),
    /// The content is over. What may follow is not ours to read.
    End,
    Failed(Error),
}

pub(super) struct FrameSource<R> {
    pub(super) source: R,
    /// The fingerprint of the reader's table.
    pub(super) fingerprint: u64,
    pub(super) is_single_frame: bool,
    pub(super) place: Bookmark,
    pub(super) next: Next,
    /// Whether the source failed to seek to `place`, and so may stand anywhere.
    pub(super) is_lost: bool,
    /// Its first `filled` bytes are what has been read of the next header or block.
    pub(super) part: Vec<u8>,
    filled: usize,
    /// The bytes that have been read.
    consumed: u64,
    /// Where the input starts in the source, once a seek has needed to know.
    origin: Option<u64>,
}

impl<R: Read> FrameSource<R> {
    pub(super) fn new(source: R, fingerprint: u64) -> Self {
        Self {
            source,
            fingerprint,
            is_single_frame: false,
            place: Bookmark::default(),
            next: Next::Header,
            is_lost: false,
            part: Vec::new(),
            filled: 0,
            consumed: 0,
            origin: None,
        }
    }

    pub(super) fn reset(&mut self, source: R) -> R {
        self.place = Bookmark::default();
        self.next = Next::Header;
        self.is_lost = false;
        self.filled = 0;
        self.consumed = 0;
        self.origin = None;
        core::mem::replace(&mut self.source, source)
    }

    /// Where the block that is read next starts in the content.
    pub(super) fn next_content(&self) -> u64 {
        let pending = if let Next::Bytes(label) = self.next { label.header.len } else { 0 };
        self.place.content - pending as u64
    }

    /// Reads the next block, whose stored bytes are then the front of `part`. `None` at the end of the content.
    pub(super) fn next_block(&mut self) -> io::Result<Option<Label>> {
        let Some(label) = self.next_header()? else { return Ok(None) };
        if !self.fill(label.header.stored_len)? {
            return Err(self.fail(Error::MissingEnd));
        }
        self.filled = 0;
        self.next = Next::Header;
        Ok(Some(label))
    }

    /// Reads on to the stored bytes of the next block.
    pub(super) fn next_header(&mut self) -> io::Result<Option<Label>> {
        if self.is_lost {
            return Err(io::Error::other("a seek failed: seek again before reading"));
        }
        loop {
            match self.next {
                Next::Header => {}
                Next::Bytes(label) => return Ok(Some(label)),
                Next::End => return Ok(None),
                Next::Failed(error) => return Err(error.into()),
            }
            let frame = self.place.frame;
            self.fill(if frame.is_some() { BlockHeader::LEN } else { FrameHeader::LEN })?;
            let bytes = &self.part[..self.filled];
            let next = match frame {
                None if bytes.is_empty() && self.place.position != 0 => return Ok(None),
                None => self.place.start_frame(bytes, self.fingerprint),
                Some(frame) => self.place.pass_block(bytes, frame, self.is_single_frame),
            };
            self.next = next.unwrap_or_else(Next::Failed);
            self.filled = 0;
        }
    }

    /// Makes every further read return `error`.
    pub(super) fn fail(&mut self, error: Error) -> io::Error {
        self.next = Next::Failed(error);
        error.into()
    }

    /// Reads on until the part has `len` bytes, and returns whether the input had that many.
    fn fill(&mut self, len: usize) -> io::Result<bool> {
        while self.filled < len {
            match self.source.read(&mut front(&mut self.part, len)[self.filled..]) {
                Ok(0) => return Ok(false),
                Ok(read) => {
                    self.filled += read;
                    self.consumed += read as u64;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }
}

impl<R: Seek> FrameSource<R> {
    /// Carries on from a state that the input has had before. If that fails, the state is as it was, but lost.
    pub(super) fn go_to(&mut self, place: Bookmark, next: Next) -> io::Result<()> {
        let origin = match self.origin {
            Some(origin) => origin,
            None => {
                *self.origin.insert(self.source.stream_position()?.saturating_sub(self.consumed))
            }
        };
        let position = match next {
            Next::Bytes(label) => label.position + BlockHeader::LEN as u64,
            _ => place.position,
        };
        self.is_lost = true;
        self.source.seek(SeekFrom::Start(origin.saturating_add(position)))?;
        self.place = place;
        self.next = next;
        self.is_lost = false;
        self.filled = 0;
        Ok(())
    }
}
