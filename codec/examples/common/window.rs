//! The output of an LZ77 decoder, with the history that its matches reach into.

/// Copies move this many bytes at a time, and may overshoot by as many.
pub(crate) const STRIDE: usize = 16;

#[derive(Default)]
pub(crate) struct Window {
    bytes: Vec<u8>,
    len: usize,
}

impl Window {
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    /// Makes room for `room` more bytes while keeping at least `history`, lets `fill` append to it,
    /// and returns what was appended.
    #[inline(always)]
    pub(crate) fn append<E>(
        &mut self,
        history: usize,
        room: usize,
        fill: impl FnOnce(&mut Cursor<'_>) -> Result<(), E>,
    ) -> Result<&[u8], E> {
        if self.len > 2 * history + room {
            self.bytes.copy_within(self.len - history..self.len, 0);
            self.len = history;
        }
        let (start, end) = (self.len, self.len + room + STRIDE);
        if self.bytes.len() < end {
            self.bytes.resize(end, 0);
        }
        let mut cursor = Cursor { bytes: &mut self.bytes[..end], at: start };
        fill(&mut cursor)?;
        self.len = cursor.at;
        Ok(&self.bytes[start..self.len])
    }
}

/// The end of a window. Callers stay within [`room`](Self::room).
#[derive(Default)]
pub(crate) struct Cursor<'a> {
    bytes: &'a mut [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    pub(crate) fn room(&self) -> usize {
        self.bytes.len() - STRIDE - self.at
    }

    /// Appends the first `len` of `bytes`.
    #[inline(always)]
    pub(crate) fn push(&mut self, bytes: &[u8], len: usize) {
        match bytes.get(..STRIDE) {
            Some(stride) if len <= STRIDE => {
                self.bytes[self.at..][..STRIDE].copy_from_slice(stride)
            }
            _ => self.bytes[self.at..][..len].copy_from_slice(&bytes[..len]),
        }
        self.at += len;
    }

    /// Appends `len` bytes, each a copy of the one `distance` before it. That is not zero.
    #[inline(always)]
    pub(crate) fn repeat(&mut self, distance: usize, len: usize) -> Result<(), &'static str> {
        let start = self.at.checked_sub(distance).ok_or("a match starts before the data does")?;
        let bytes = &mut self.bytes[start..self.at + len + STRIDE];
        let (mut from, mut to) = (0, distance);
        while to < distance + len {
            bytes.copy_within(from..from + STRIDE, to);
            // A match that overlaps itself is a pattern, and each copy doubles what there is of it.
            (from, to) =
                if to - from < STRIDE { (from, 2 * to) } else { (from + STRIDE, to + STRIDE) };
        }
        self.at += len;
        Ok(())
    }
}
