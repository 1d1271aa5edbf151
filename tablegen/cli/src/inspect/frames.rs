//! Describing a file of frames. Only headers are checked, so no table is needed.

use crate::{Progress, Result, pack};
use hufftab::frame::{self, Auto, Block, PerBlock, Reader};
use hufftab::{Decode, DecodeError};
use hufftab_gen::__private::shown;
use serde_json::json;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

/// Whether the file starts as a frame does.
pub(crate) fn is_frame_file(path: &Path) -> bool {
    let starts_as_frame = |file: File| {
        let error = Reader::new(PerBlock, file).read(&mut [0]).err();
        !matches!(
            error.as_ref().and_then(frame::Error::of),
            Some(frame::Error::NotAFrame { position: 0 })
        )
    };
    let has_bytes = path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() != 0);
    has_bytes && File::open(path).is_ok_and(starts_as_frame)
}

pub(super) fn describe(path: &Path, as_json: bool, progress: &Progress) -> Result<String> {
    let survey = Survey::of(path, progress)
        .map_err(|error| format!("{}: {}", shown(path), pack::explain(&error)))?;
    if as_json { Ok(format!("{:#}\n", survey.to_json())) } else { survey.to_text() }
}

/// Stands in for the table with this fingerprint, so that a reader passes its blocks on.
struct Absent(u64);

impl Decode for Absent {
    type Symbol = u8;

    fn decode(&self, _: &[u8], _: &mut [u8]) -> std::result::Result<(), DecodeError> {
        Err(DecodeError::NoCode)
    }

    fn __fingerprint(&self) -> Option<u64> {
        Some(self.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Coding {
    Numbers(usize),
    Bytes,
    Raw,
}

impl Coding {
    fn of(block: &Block) -> Self {
        let other = if block.stored_len() == block.content_len() { Self::Raw } else { Self::Bytes };
        block.element_size().map_or(other, Self::Numbers)
    }

    fn name(self) -> String {
        match self {
            Self::Numbers(size) => format!("numbers of {size} bytes"),
            Self::Bytes => "bytes, with one table".into(),
            Self::Raw => "stored as they are".into(),
        }
    }
}

#[derive(Default)]
struct Sums {
    blocks: u64,
    content: u64,
    stored: u64,
}

#[derive(Default)]
struct Survey {
    file_len: u64,
    /// How many frames have each fingerprint.
    frames: BTreeMap<u64, u64>,
    blocks: BTreeMap<Coding, Sums>,
}

impl Survey {
    fn of(path: &Path, progress: &Progress) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let mut survey = Self { file_len: file.metadata()?.len(), ..Self::default() };
        let bar = progress.transfer(&shown(path), Some(survey.file_len), false);
        let mut fingerprint = PerBlock::FINGERPRINT;
        let mut start = 0;
        while start < survey.file_len {
            file.seek(SeekFrom::Start(start))?;
            let reader = Reader::new(Absent(fingerprint), bar.wrap_read(&file)).single_frame();
            match survey.add_frame(reader).map_err(|error| (frame::Error::of(&error), error)) {
                Ok(()) => {
                    *survey.frames.entry(fingerprint).or_default() += 1;
                    start = file.stream_position()?;
                    // `Auto` would pass a frame of `PerBlock` for its own.
                    fingerprint = PerBlock::FINGERPRINT;
                }
                Err((Some(frame::Error::WrongTable { written, .. }), _)) => fingerprint = written,
                Err((Some(error), _)) => return Err(moved_by(error, start).into()),
                Err((None, error)) => return Err(error),
            }
        }
        Ok(survey)
    }

    fn add_frame(&mut self, mut reader: Reader<Absent, impl Read>) -> io::Result<()> {
        let mut block = Block::new();
        while reader.read_block(&mut block)? {
            let sums = self.blocks.entry(Coding::of(&block)).or_default();
            sums.blocks += 1;
            sums.content += block.content_len() as u64;
            sums.stored += block.stored_len() as u64;
        }
        Ok(())
    }

    fn content_len(&self) -> u64 {
        self.blocks.values().map(|sums| sums.content).sum()
    }

    fn to_text(&self) -> Result<String> {
        let percent = |stored: u64, content: u64| 100.0 * stored as f64 / content as f64;
        let content = self.content_len();
        let mut text = format!("content  {content} bytes\nfile     {} bytes", self.file_len);
        if content != 0 {
            write!(text, ", {:.1}% of that", percent(self.file_len, content))?;
        }
        for (&fingerprint, count) in &self.frames {
            let tables = match fingerprint {
                Auto::FINGERPRINT => "frame::Auto, which `hufftab decompress` reads".into(),
                PerBlock::FINGERPRINT => "frame::PerBlock, which `hufftab decompress` reads".into(),
                0 => "a table of a program's own making, which only that program has".into(),
                _ => format!(
                    "a compiled table with the fingerprint {fingerprint:#018x}, which a reader must have"
                ),
            };
            write!(text, "\nframes   {count}, written with {tables}")?;
        }
        text += "\n\nblocks                     count         content          stored\n";
        for (coding, &Sums { blocks, content, stored }) in &self.blocks {
            writeln!(
                text,
                "{:22}{blocks:10}{content:16}{stored:16}{:8.1}%",
                coding.name(),
                percent(stored, content)
            )?;
        }
        Ok(
            text + "\nOnly the headers were checked. `hufftab decompress --test` checks everything.\n"
        )
    }

    fn to_json(&self) -> serde_json::Value {
        let frames = self.frames.iter().map(|(&fingerprint, count)| {
            let needs_table = ![Auto::FINGERPRINT, PerBlock::FINGERPRINT].contains(&fingerprint);
            json!({ "fingerprint": format!("{fingerprint:#018x}"), "needs_table": needs_table, "count": count })
        });
        let blocks = self.blocks.iter().map(|(coding, sums)| {
            json!({ "coding": coding.name(), "count": sums.blocks, "content_bytes": sums.content, "stored_bytes": sums.stored })
        });
        json!({
            "content_bytes": self.content_len(),
            "file_bytes": self.file_len,
            "frames": frames.collect::<Vec<_>>(),
            "blocks": blocks.collect::<Vec<_>>(),
        })
    }
}

/// `error`, with its position counted from the start of the file and not from that of its frame.
fn moved_by(mut error: frame::Error, start: u64) -> frame::Error {
    use frame::Error::{Damaged, NotAFrame, OutOfOrder};
    if let NotAFrame { position } | Damaged { position } | OutOfOrder { position } = &mut error {
        *position += start;
    }
    error
}
