//! Whether the data would be better off with Zstandard. That is found by running both on a few stretches of it.

use crate::Result;
use crate::sample::{Files, unreadable};
use hufftab::Encode;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

/// A stretch is long enough to show most of the repeats that Zstandard would find.
const STRETCH: u64 = 1 << 20;
const MOST_STRETCHES: usize = 4;

/// Zstandard does far better if it leaves at most this share of our size, and saves this share of the input more.
const FAR_BETTER: f64 = 0.8;
const LEAST_GAIN: f64 = 0.02;

/// Evenly spread stretches of all the files, end to end. How much there will be need not be known.
pub(crate) struct Stretches {
    /// Each is cut where a file ends.
    kept: Vec<Vec<Vec<u8>>>,
    /// A stretch starts at each multiple of this.
    stride: u64,
    position: u64,
    is_new_file: bool,
}

impl Default for Stretches {
    fn default() -> Self {
        Self { kept: Vec::new(), stride: STRETCH, position: 0, is_new_file: true }
    }
}

/// The shares of the input that each of the two leaves.
#[derive(Clone, Copy)]
pub(crate) struct Shares {
    pub(crate) ours: f64,
    pub(crate) zstandard: f64,
}

impl Shares {
    pub(crate) fn favour_zstandard(self) -> bool {
        self.zstandard <= self.ours * FAR_BETTER && self.ours - self.zstandard >= LEAST_GAIN
    }
}

impl Stretches {
    /// Reads only what [`add`](Self::add) would have kept at some time.
    pub(crate) fn of(files: &Files) -> Result<Self> {
        let mut stretches = Self::default();
        for (path, len) in files {
            stretches.add_file(path, *len).map_err(|error| unreadable(path, &error))?;
        }
        Ok(stretches)
    }

    fn add_file(&mut self, path: &std::path::Path, len: u64) -> std::io::Result<()> {
        self.start_file();
        let start = self.position;
        let mut bytes = Vec::new();
        while self.position < start + len {
            let (is_kept, span) = self.next_span();
            let span = span.min(start + len - self.position);
            bytes.clear();
            if is_kept {
                let mut file = File::open(path)?;
                file.seek(SeekFrom::Start(self.position - start))?;
                file.take(span).read_to_end(&mut bytes)?;
                self.keep(&bytes);
            }
            self.position += span;
        }
        Ok(())
    }

    pub(crate) fn start_file(&mut self) {
        self.is_new_file = true;
    }

    /// Takes the next bytes of the current file.
    pub(crate) fn add(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (is_kept, span) = self.next_span();
            let (now, later) = bytes.split_at(span.min(bytes.len() as u64) as usize);
            if is_kept {
                self.keep(now);
            }
            self.position += now.len() as u64;
            bytes = later;
        }
    }

    /// Whether the next bytes are in a stretch, and how many of them that holds for.
    fn next_span(&self) -> (bool, u64) {
        match self.position % self.stride {
            within @ ..STRETCH => (true, STRETCH - within),
            within => (false, self.stride - within),
        }
    }

    fn keep(&mut self, bytes: &[u8]) {
        if self.position % self.stride == 0 {
            if self.kept.len() == MOST_STRETCHES {
                self.kept = std::mem::take(&mut self.kept).into_iter().step_by(2).collect();
                self.stride *= 2;
            }
            self.kept.push(Vec::new());
        }
        let pieces = self.kept.last_mut().expect("the first byte starts a stretch");
        match (pieces.last_mut(), std::mem::take(&mut self.is_new_file)) {
            (Some(piece), false) => piece.extend_from_slice(bytes),
            _ => pieces.push(bytes.into()),
        }
    }

    /// What was kept, in parts of up to `len` bytes.
    pub(crate) fn parts(&self, len: usize) -> impl Iterator<Item = &[u8]> {
        self.kept.iter().flatten().flat_map(move |piece| piece.chunks(len))
    }

    /// The share that `coder` leaves of messages of this length. What it would not make smaller is stored as it is.
    pub(crate) fn share(&self, coder: &dyn Encode<Symbol = u8>, message_len: usize) -> f64 {
        self.share_by(message_len, |message| coder.encoded_len(message).ok())
    }

    /// The same for Zstandard, at its default level.
    pub(crate) fn zstandard_share(&self, message_len: usize) -> f64 {
        let mut compressor = zstd::bulk::Compressor::default();
        self.share_by(message_len, |message| {
            compressor.compress(message).ok().map(|frame| frame.len())
        })
    }

    fn share_by(&self, message_len: usize, mut size: impl FnMut(&[u8]) -> Option<usize>) -> f64 {
        let stored = |message: &[u8]| size(message).unwrap_or(usize::MAX).min(message.len());
        let before: usize = self.parts(message_len).map(<[u8]>::len).sum();
        self.parts(message_len).map(stored).sum::<usize>() as f64 / before.max(1) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_and_its_files_give_the_same_stretches() {
        let folder = tempfile::tempdir().unwrap();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut streamed = Stretches::default();
        let mut files = Files::new();
        for (name, len) in [("a", 300), ("b", 9 << 20), ("c", 0), ("d", 5 << 20)] {
            let mut bytes = vec![0; len];
            rng.fill(&mut bytes);
            streamed.start_file();
            bytes.chunks(100_000).for_each(|piece| streamed.add(piece));
            files.push((folder.path().join(name), len as u64));
            std::fs::write(folder.path().join(name), bytes).unwrap();
        }
        assert_eq!((streamed.kept.len(), streamed.stride), (4, 4 * STRETCH));
        assert!(streamed.kept == Stretches::of(&files).unwrap().kept);
    }
}
