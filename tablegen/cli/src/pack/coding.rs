//! What is done to each block, in either direction.

use super::crew::Crew;
use super::pipeline::{self, Failure, Stages};
use crate::repeats::Stretches;
use hufftab::frame::{Auto, Block, Reader, Writer};
use indicatif::ProgressBarIter;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::sync::{Arc, Mutex};

type Source = ProgressBarIter<File>;

/// One input, and where its result goes.
pub(super) struct Stream {
    pub(super) source: Source,
    /// `None` if the input may pause, as a pipe does.
    pub(super) len: Option<u64>,
    /// `None` if the result is only counted.
    pub(super) sink: Option<Arc<File>>,
}

/// Adds the content to `stretches`, and returns the bytes written.
pub(super) fn compress(
    stream: Stream,
    stretches: Option<Arc<Mutex<Stretches>>>,
    crew: &mut Crew,
) -> Result<u64, Failure> {
    stretches.iter().for_each(|stretches| pipeline::lock(stretches).start_file());
    let writer = Writer::new(Auto, Sink { file: stream.sink, written: 0 });
    let (writer, _) =
        pipeline::run::<Compress>(Some(stream.source), (writer, stretches), stream.len, crew)?;
    Ok(writer.finish().map_err(Failure::Output)?.written)
}

/// Returns the bytes written.
pub(super) fn decompress(stream: Stream, crew: &mut Crew) -> Result<u64, Failure> {
    let sink = Sink { file: stream.sink, written: 0 };
    Ok(pipeline::run::<Decompress>(Reader::new(Auto, stream.source), sink, stream.len, crew)?
        .written)
}

/// A block in both its forms.
#[derive(Default)]
pub(super) struct Unit {
    /// The content is its first `len` bytes.
    buffer: Box<Buffer>,
    len: usize,
    block: Block,
}

/// On some CPUs the system copies three times as fast if a buffer is aligned as the file's pages are.
#[repr(align(4096))]
struct Buffer([u8; Block::MAX_LEN]);

impl Default for Buffer {
    fn default() -> Self {
        Self([0; Block::MAX_LEN])
    }
}

struct Compress;

impl Stages for Compress {
    /// `None` once it has ended.
    type Source = Option<Source>;
    type Sink = (Writer<Auto, Sink>, Option<Arc<Mutex<Stretches>>>);

    /// Every block but the last is full, however the input arrives, so that the bytes depend on the content alone.
    fn read(source: &mut Self::Source, Unit { buffer, len, .. }: &mut Unit) -> io::Result<bool> {
        *len = 0;
        while let (Some(file), room @ [_, ..]) = (source.as_mut(), &mut buffer.0[*len..]) {
            match file.read(room) {
                Ok(0) => *source = None,
                Ok(read) => *len += read,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(*len != 0)
    }

    fn code(unit: &mut Unit) -> io::Result<()> {
        Ok(unit.block.encode(Auto, &unit.buffer.0[..unit.len])?)
    }

    fn write((writer, stretches): &mut Self::Sink, unit: &Unit) -> io::Result<()> {
        stretches
            .iter()
            .for_each(|stretches| pipeline::lock(stretches).add(&unit.buffer.0[..unit.len]));
        writer.write_block(&unit.block)?;
        // The bytes are still in this core's cache.
        writer.flush()
    }
}

struct Decompress;

impl Stages for Decompress {
    type Source = Reader<Auto, Source>;
    type Sink = Sink;

    fn read(reader: &mut Self::Source, unit: &mut Unit) -> io::Result<bool> {
        reader.read_block(&mut unit.block)
    }

    fn code(Unit { buffer, len, block }: &mut Unit) -> io::Result<()> {
        *len = block.content_len();
        block.decode(Auto, &mut buffer.0)
    }

    fn write(sink: &mut Sink, unit: &Unit) -> io::Result<()> {
        sink.write_all(&unit.buffer.0[..unit.len])
    }
}

struct Sink {
    file: Option<Arc<File>>,
    written: u64,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.file.as_mut().map_or(Ok(bytes.len()), |file| file.write(bytes))?;
        self.written += len as u64;
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
