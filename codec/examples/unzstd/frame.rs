//! Zstandard's frames and blocks: RFC 8878. hufftab does the entropy stage.

use super::window::{Cursor, Damage, NO_ROOM, STRIDE, Window};
use hufftab::zstd::{self, Dictionary, LiteralsDecoder, Sequence, SequencesDecoder};
use std::hash::Hasher;
use std::io::Write;
use twox_hash::XxHash64;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const MAGIC: u64 = 0xfd2f_b528;
const SKIPPABLE_MAGIC: u64 = 0x184d_2a50;
const MAX_BLOCK: usize = 128 << 10;

/// The limit that libzstd sets by default.
const MAX_WINDOW: u64 = 128 << 20;

pub(crate) struct Decoder<'a> {
    dictionary: Option<&'a Dictionary<'a>>,
    window: Window,
    literals: LiteralsDecoder,
    sequences: SequencesDecoder,
    literal_bytes: Vec<u8>,
}

struct Header {
    dictionary: u32,
    window: usize,
    content_size: Option<u64>,
    has_checksum: bool,
}

impl<'a> Decoder<'a> {
    pub(crate) fn new(dictionary: Option<&'a Dictionary<'a>>) -> Self {
        let literals = LiteralsDecoder::new();
        let sequences = SequencesDecoder::new();
        Self {
            dictionary,
            window: Window::new(dictionary.map_or(&[], Dictionary::content)),
            literals,
            sequences,
            literal_bytes: vec![0; MAX_BLOCK + STRIDE],
        }
    }

    /// Decodes every frame of `src`.
    pub(crate) fn decode(&mut self, mut src: &[u8], output: &mut dyn Write) -> Result<()> {
        loop {
            match number(&mut src, 4) {
                Ok(MAGIC) => self.decode_frame(&mut src, output)?,
                Ok(magic) if magic & !15 == SKIPPABLE_MAGIC => {
                    let len = number(&mut src, 4)?;
                    take(&mut src, len as usize)?;
                }
                _ => return Err("not Zstandard data: the magic number is missing".into()),
            }
            if src.is_empty() {
                return Ok(());
            }
        }
    }

    /// A frame need not name its dictionary.
    fn dictionary_for(&self, wanted: u32) -> Result<&'a Dictionary<'a>> {
        static NONE: Dictionary<'_> = Dictionary::raw(&[]);
        let given = match self.dictionary {
            _ if wanted == 0 => return Ok(self.dictionary.unwrap_or(&NONE)),
            Some(given) if given.id() == wanted => return Ok(given),
            Some(given) if given.is_raw() => "but the one given is raw content, with no ID".into(),
            Some(given) if given.id() == 0 => "but the one given has no ID".into(),
            Some(given) => format!("but the one given is {}", given.id()),
            None => "so pass it with `-D FILE`".into(),
        };
        Err(format!("the frame needs dictionary {wanted}, {given}").into())
    }

    fn decode_frame(&mut self, src: &mut &[u8], output: &mut dyn Write) -> Result<()> {
        let header = read_header(src)?;
        let dictionary = self.dictionary_for(header.dictionary)?;
        let Self { window, literals, sequences, literal_bytes, .. } = self;
        window.clear();
        literals.reset();
        sequences.reset();
        let mut checksum = XxHash64::with_seed(0);
        let mut total = 0;
        let room = header.window.min(MAX_BLOCK);
        loop {
            let block = number(src, 3)? as usize;
            let is_last = block & 1 == 1;
            let kind = block >> 1 & 3;
            let size = block >> 3;
            let bytes = window.append(header.window, room, |out| match kind {
                0 => Ok(out.push(take(src, size)?, size as u32)?),
                1 if size == 0 => take(src, 1).map(drop),
                1 => {
                    out.push_byte(take(src, 1)?[0]);
                    Ok(out.repeat(1, size as u32 - 1)?)
                }
                2 if size <= room => {
                    let block = take(src, size)?;
                    let section =
                        literals.decode_with(dictionary, block, &mut literal_bytes[..room])?;
                    let literals = &literal_bytes[..section.written + STRIDE];
                    execute(sequences, dictionary, &block[section.read..], literals, out)
                }
                2 => Err(NO_ROOM.into()),
                _ => Err("a block has the reserved type 3".into()),
            })?;
            if header.has_checksum {
                checksum.write(bytes);
            }
            total += bytes.len() as u64;
            if header.content_size.is_some_and(|size| total > size || (is_last && total < size)) {
                return Err("the frame's stored size does not match its data".into());
            }
            output.write_all(bytes)?;
            if is_last {
                break;
            }
        }
        if header.has_checksum && number(src, 4)? != checksum.finish() & 0xffff_ffff {
            return Err("the checksum does not match the data".into());
        }
        Ok(())
    }
}

fn read_header(src: &mut &[u8]) -> Result<Header> {
    let flags = number(src, 1)? as usize;
    let is_one_segment = flags & 0x20 != 0;
    if flags & 0x08 != 0 {
        return Err("the frame header sets a reserved bit".into());
    }
    let descriptor = number(src, usize::from(!is_one_segment))?;
    let dictionary = number(src, [0, 1, 2, 4][flags & 3])? as u32;
    let content_size = match [usize::from(is_one_segment), 2, 4, 8][flags >> 6] {
        0 => None,
        2 => Some(number(src, 2)? + 256),
        len => Some(number(src, len)?),
    };
    let window = content_size
        .filter(|_| is_one_segment)
        .unwrap_or((8 + (descriptor & 7)) << (7 + (descriptor >> 3)));
    if window > MAX_WINDOW {
        return Err(
            format!("the frame's window of {window} bytes is over the limit of 128 MiB").into()
        );
    }
    Ok(Header {
        dictionary,
        window: window as usize,
        content_size,
        has_checksum: flags & 0x04 != 0,
    })
}

/// Copies a block's literals and matches. A stride of anything follows the `literals`, so that short
/// copies can move a whole one.
#[inline(never)]
fn execute(
    sequences: &mut SequencesDecoder,
    dictionary: &Dictionary<'_>,
    section: &[u8],
    literals: &[u8],
    cursor: &mut Cursor<'_>,
) -> Result<()> {
    // Together, they cost the loop one pointer.
    let both = &mut (std::mem::take(cursor), literals);
    sequences
        .decode_with(
            dictionary,
            section,
            #[inline(always)]
            |Sequence { literal_len, offset, match_len, .. }| {
                let (out, literals) = &mut *both;
                let all = *literals;
                if literal_len as usize + STRIDE > all.len() {
                    return Err(Fault::Copy("a block's sequences use more literals than it has"));
                }
                *literals = &all[literal_len as usize..];
                out.push_and_repeat(all, literal_len, offset, match_len).map_err(Fault::Copy)
            },
        )
        .map_err(Fault::boxed)?;
    let literals;
    (*cursor, literals) = std::mem::take(both);
    Ok(cursor.push(literals, (literals.len() - STRIDE) as u32)?)
}

/// A plain value, so that the loop keeps nothing for making a box.
enum Fault {
    Section(zstd::Error),
    Copy(Damage),
}

impl From<zstd::Error> for Fault {
    fn from(error: zstd::Error) -> Self {
        Self::Section(error)
    }
}

impl Fault {
    fn boxed(self) -> Box<dyn std::error::Error> {
        match self {
            Self::Section(error) => error.into(),
            Self::Copy(damage) => damage.into(),
        }
    }
}

fn take<'a>(src: &mut &'a [u8], len: usize) -> Result<&'a [u8]> {
    let front;
    (front, *src) = src.split_at_checked(len).ok_or("the input ends inside a frame")?;
    Ok(front)
}

/// A little-endian number of `len` bytes.
fn number(src: &mut &[u8], len: usize) -> Result<u64> {
    Ok(take(src, len)?.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
}
