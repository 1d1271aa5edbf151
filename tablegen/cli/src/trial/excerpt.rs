//! The part of a sample that is timed.

use crate::Result;
use crate::sample::unreadable;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::PathBuf;

/// Enough to be typical, and few enough to time quickly, unless one message is longer.
const MAX_BYTES: u64 = 2 << 20;
const MAX_MESSAGES: u64 = 20_000;

/// A sample counts as short lines if it has this many, of at most this mean length.
const MANY_LINES: usize = 100;
const SHORT_LINE: usize = 200;

/// Messages from all over the sample.
#[derive(Default)]
pub(super) struct Excerpt {
    pub(super) bytes: Vec<u8>,
    pub(super) messages: Vec<Range<usize>>,
}

impl Excerpt {
    pub(super) fn of(messages: &[Vec<u8>]) -> Self {
        let range = |end: &mut usize, message: &Vec<u8>| {
            Some(std::mem::replace(end, *end + message.len())..*end)
        };
        Self { bytes: messages.concat(), messages: messages.iter().scan(0, range).collect() }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.messages.iter().map(|message| &self.bytes[message.clone()])
    }

    pub(super) fn mean_len(&self) -> usize {
        self.bytes.len() / self.messages.len()
    }

    pub(super) fn has_short_lines(&self) -> bool {
        let lines = self.bytes.iter().filter(|&&byte| byte == b'\n').count();
        lines >= MANY_LINES && self.bytes.len() / lines <= SHORT_LINE && !self.bytes.contains(&0)
    }

    pub(super) fn read(files: &[(PathBuf, u64)], message_size: usize) -> Result<Self> {
        let size = message_size as u64;
        let (total, messages) = files.iter().fold((0, 0), |(total, messages), (_, len)| {
            (total + len, messages + len.div_ceil(size))
        });
        let stride = total.div_ceil(MAX_BYTES).max(messages.div_ceil(MAX_MESSAGES)).max(1);

        let mut excerpt = Self::default();
        let mut next = 0;
        for (path, len) in files {
            let in_file = len.div_ceil(size);
            // Files of uneven sizes could put a long message at every stride.
            while next < in_file && (excerpt.bytes.len() as u64) < 2 * MAX_BYTES {
                let start = excerpt.bytes.len();
                let mut read = || {
                    let mut file = File::open(path)?;
                    file.seek(SeekFrom::Start(next * size))?;
                    file.take(size).read_to_end(&mut excerpt.bytes)
                };
                read().map_err(|error| unreadable(path, &error))?;
                excerpt.messages.push(start..excerpt.bytes.len());
                next += stride;
            }
            next = next.saturating_sub(in_file);
        }
        if excerpt.bytes.is_empty() {
            return Err(
                "the sample's size is unknown or has changed: copy it to a regular file".into()
            );
        }
        Ok(excerpt)
    }
}
