//! Writing frames.

use super::block::{self, Block};
use super::error::check_table;
use super::front;
use super::headers::{BLOCK, BlockHeader, FrameHeader, Totals, VERSION, fingerprint_of};
use crate::{Encode, EncodeError};
use alloc::vec::Vec;
use core::ops::Range;
use std::fmt;
use std::io::{self, ErrorKind, Write};

/// Writes a frame. See the [module](super) for an example.
///
/// **Call [`finish`](Self::finish).** Dropping a writer passes on what it holds, ignoring errors, but writes no
/// end. A reader then gets the data and [`MissingEnd`](super::Error::MissingEnd), so work that was broken off never
/// looks complete. Where you cannot call it, as in a `Box<dyn Write>`, see [`finish_on_drop`](Self::finish_on_drop).
///
/// An error of the sink loses nothing: the call that returns it has taken none of its bytes, and the next one
/// carries on. `flush` ends a block early, which costs 26 bytes.
pub struct Writer<T: Encode<Symbol = u8>, W: Write> {
    blocks: Blocks<T>,
    /// `None` only inside `finish`.
    sink: Option<W>,
    /// Less than a block, or a whole one that waits for the sink.
    content: Vec<u8>,
    finishes_on_drop: bool,
}

impl<T: Encode<Symbol = u8>, W: Write> Writer<T, W> {
    /// Nothing is written yet.
    pub fn new(table: T, sink: W) -> Self {
        let fingerprint = fingerprint_of(&table);
        let blocks =
            Blocks { table, fingerprint, stage: Stage::Fresh, bytes: Vec::new(), unsent: 0..0 };
        Self { blocks, sink: Some(sink), content: Vec::new(), finishes_on_drop: false }
    }

    /// Makes dropping the writer end the frame, unless the thread is panicking.
    ///
    /// An error in that is lost, and work that an early return broke off will look complete. So prefer
    /// [`finish`](Self::finish) where you can call it.
    #[must_use]
    pub fn finish_on_drop(mut self) -> Self {
        self.finishes_on_drop = true;
        self
    }

    /// Starts a frame, unless one is open. Writing does that too, so this is for a message that may be empty.
    ///
    /// ```
    /// use hufftab::frame::{PerBlock, Writer};
    /// use std::io::Write;
    ///
    /// let mut writer = Writer::new(PerBlock, Vec::new());
    /// for message in ["one frame", "", "for each"] {
    ///     writer.start_frame();
    ///     writer.write_all(message.as_bytes())?;
    ///     writer.try_finish()?;
    /// }
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn start_frame(&mut self) {
        self.blocks.open();
    }

    /// Adds a [`Block`] that has been encoded elsewhere, after whatever was written before.
    ///
    /// # Errors
    ///
    /// If the sink fails, or the block is of another table. It has then not been taken.
    pub fn write_block(&mut self, block: &Block) -> io::Result<()> {
        if block.content_len() != 0 {
            check_table(block.label.fingerprint, self.blocks.fingerprint)?;
            self.send_all()?;
            self.blocks.add_coded(block);
        }
        Ok(())
    }

    /// Ends the frame, flushes the sink and returns it.
    ///
    /// # Errors
    ///
    /// If the sink fails, or a dynamic table holds no code.
    pub fn finish(mut self) -> io::Result<W> {
        let result = self.try_finish();
        let sink = self.sink.take().expect("only this takes it");
        result.map(|()| sink)
    }

    /// The same, but it can be tried again. Further writes start another frame, and so does
    /// [`start_frame`](Self::start_frame).
    ///
    /// # Errors
    ///
    /// As [`finish`](Self::finish).
    pub fn try_finish(&mut self) -> io::Result<()> {
        self.send_all()?;
        self.blocks.end();
        self.flush()
    }

    /// The sink.
    pub fn get_ref(&self) -> &W {
        self.sink.as_ref().expect("only `finish` takes it")
    }

    /// The sink. Writing to it inside a frame damages that.
    pub fn get_mut(&mut self) -> &mut W {
        self.sink.as_mut().expect("only `finish` takes it")
    }

    fn send(&mut self) -> io::Result<()> {
        let (Blocks { bytes, unsent, .. }, Some(sink)) = (&mut self.blocks, &mut self.sink) else {
            return Ok(());
        };
        while unsent.start < unsent.end {
            match sink.write(&bytes[unsent.clone()]) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(len) => unsent.start += len,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        *unsent = 0..0;
        Ok(())
    }

    fn send_all(&mut self) -> io::Result<()> {
        self.send()?;
        if !self.content.is_empty() {
            self.blocks.add(&self.content)?;
            self.content.clear();
        }
        self.send()
    }
}

impl<T: Encode<Symbol = u8>, W: Write> Write for Writer<T, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.content.len() == BLOCK { self.send_all() } else { self.send() }?;
        let taken = &bytes[..bytes.len().min(BLOCK - self.content.len())];
        if taken.len() == BLOCK {
            self.blocks.add(taken)?;
        } else {
            self.content.reserve_exact(BLOCK - self.content.len());
            self.content.extend_from_slice(taken);
        }
        Ok(taken.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send_all()?;
        loop {
            match self.get_mut().flush() {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }
}

impl<T: Encode<Symbol = u8>, W: Write> Drop for Writer<T, W> {
    fn drop(&mut self) {
        // It may be the sink or the table that panicked.
        if self.sink.is_some() && !std::thread::panicking() {
            _ = if self.finishes_on_drop { self.try_finish() } else { self.flush() };
        }
    }
}

impl<T: Encode<Symbol = u8>, W: Write + fmt::Debug> fmt::Debug for Writer<T, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("sink", self.get_ref()).finish_non_exhaustive()
    }
}

/// Makes the bytes of a frame.
struct Blocks<T> {
    table: T,
    fingerprint: u64,
    stage: Stage,
    bytes: Vec<u8>,
    unsent: Range<usize>,
}

#[derive(Clone, Copy)]
enum Stage {
    Fresh,
    Inside(Totals),
    Ended,
}

impl<T: Encode<Symbol = u8>> Blocks<T> {
    /// Starts a frame if none is open, and returns its blocks so far.
    fn open(&mut self) -> Totals {
        if let Stage::Inside(tally) = self.stage {
            return tally;
        }
        self.push(&FrameHeader { version: VERSION, fingerprint: self.fingerprint }.to_bytes());
        self.stage = Stage::Inside(Totals::default());
        Totals::default()
    }

    fn add(&mut self, content: &[u8]) -> Result<(), EncodeError> {
        let tally = self.open();
        let room = Self::room(&mut self.bytes, self.unsent.end, content.len());
        let header = block::encode(&self.table, self.fingerprint, content, room)?;
        self.seal(header, tally);
        Ok(())
    }

    fn add_coded(&mut self, block: &Block) {
        let tally = self.open();
        Self::room(&mut self.bytes, self.unsent.end, block.stored_len())
            .copy_from_slice(block.stored());
        self.seal(block.label.header, tally);
    }

    /// Room for `len` stored bytes, after a header at `start`.
    fn room(bytes: &mut Vec<u8>, start: usize, len: usize) -> &mut [u8] {
        let start = start + BlockHeader::LEN;
        &mut front(bytes, start + len)[start..]
    }

    /// Completes the block whose stored bytes are in the room, after the blocks of `tally`.
    fn seal(&mut self, header: BlockHeader, mut tally: Totals) {
        self.push(&BlockHeader { offset: tally.len, ..header }.to_bytes(self.fingerprint));
        self.unsent.end += header.stored_len;
        tally.add(header);
        self.stage = Stage::Inside(tally);
    }

    fn end(&mut self) {
        if !matches!(self.stage, Stage::Ended) {
            let end = self.open().end();
            self.push(&end.to_bytes(self.fingerprint));
            self.stage = Stage::Ended;
        }
    }

    fn push(&mut self, header: &[u8]) {
        let start = self.unsent.end;
        self.unsent.end += header.len();
        front(&mut self.bytes, self.unsent.end)[start..].copy_from_slice(header);
    }
}
