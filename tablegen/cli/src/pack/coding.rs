//! What is done to each block, in either direction.

use super::pipeline::{self, Fault, Pace, Stages};
use hufftab::frame::{Auto, Block, Reader, Writer};
use indicatif::ProgressBarIter;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};

type Source = ProgressBarIter<File>;

/// What has gone through, in bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub(super) content: u64,
    /// The content that is coded as numbers.
    pub(super) numbers: u64,
    pub(super) written: u64,
}

pub(super) fn compress(source: Source, file: Option<File>, pace: Pace) -> Result<Totals, Fault> {
    let writer = Writer::new(Auto, Sink { file, totals: Totals::default() });
    let writer = pipeline::run::<Compress>(Some(source), writer, pace)?;
    Ok(writer.finish().map_err(Fault::Output)?.totals)
}

pub(super) fn decompress(source: Source, file: Option<File>, pace: Pace) -> Result<Totals, Fault> {
    let sink = Sink { file, totals: Totals::default() };
    Ok(pipeline::run::<Decompress>(Reader::new(Auto, source), sink, pace)?.totals)
}

/// A block in both its forms.
#[derive(Default)]
struct Unit {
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
    type Sink = Writer<Auto, Sink>;
    type Unit = Unit;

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

    fn write(writer: &mut Self::Sink, unit: &Unit) -> io::Result<()> {
        writer.get_mut().count(&unit.block);
        writer.write_block(&unit.block)?;
        // The bytes are still in this core's cache.
        writer.flush()
    }
}

struct Decompress;

impl Stages for Decompress {
    type Source = Reader<Auto, Source>;
    type Sink = Sink;
    type Unit = Unit;

    fn read(reader: &mut Self::Source, unit: &mut Unit) -> io::Result<bool> {
        reader.read_block(&mut unit.block)
    }

    fn code(Unit { buffer, len, block }: &mut Unit) -> io::Result<()> {
        *len = block.content_len();
        block.decode(Auto, &mut buffer.0)
    }

    fn write(sink: &mut Sink, unit: &Unit) -> io::Result<()> {
        sink.count(&unit.block);
        sink.write_all(&unit.buffer.0[..unit.len])
    }
}

struct Sink {
    /// `None` if the bytes are only counted.
    file: Option<File>,
    totals: Totals,
}

impl Sink {
    fn count(&mut self, block: &Block) {
        let len = block.content_len() as u64;
        self.totals.content += len;
        self.totals.numbers += block.element_size().map_or(0, |_| len);
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.file.as_mut().map_or(Ok(bytes.len()), |file| file.write(bytes))?;
        self.totals.written += len as u64;
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
