//! The output of an LZ77 decoder, with the history that its matches reach into.

#![allow(dead_code, reason = "each example uses a part")]

/// Copies move this many bytes at a time.
pub(crate) const STRIDE: usize = 16;

/// How far past the room a copy may write.
const SLACK: usize = 4 * STRIDE;

#[derive(Default)]
pub(crate) struct Window {
    bytes: Vec<u8>,
    /// The length of the dictionary, which stays at the front.
    preset: usize,
    /// Where the history starts: after the dictionary, once that is out of reach.
    start: usize,
    len: usize,
}

impl Window {
    pub(crate) fn new(dictionary: &[u8]) -> Self {
        Self { bytes: dictionary.into(), preset: dictionary.len(), start: 0, len: dictionary.len() }
    }

    pub(crate) fn clear(&mut self) {
        self.start = 0;
        self.len = self.preset;
    }

    /// Makes room for `room` more bytes while keeping at least `history`, lets `fill` append to it,
    /// and returns what was appended. All that must be under 4 GiB.
    #[inline(always)]
    pub(crate) fn append<E>(
        &mut self,
        history: usize,
        room: usize,
        fill: impl FnOnce(&mut Cursor<'_>) -> Result<(), E>,
    ) -> Result<&[u8], E> {
        if self.len - self.preset > 2 * history + room {
            self.bytes.copy_within(self.len - history..self.len, self.preset);
            self.start = self.preset;
            self.len = self.preset + history;
        }
        let old_len = self.len;
        let end = self.len + room + SLACK;
        if self.bytes.len() < end {
            self.bytes.resize(end, 0);
        }
        let at = (old_len - self.start) as u32;
        let mut cursor = Cursor { bytes: &mut self.bytes[self.start..end], at };
        fill(&mut cursor)?;
        self.len = self.start + cursor.at as usize;
        Ok(&self.bytes[old_len..self.len])
    }
}

/// The end of a window.
#[derive(Default)]
pub(crate) struct Cursor<'a> {
    bytes: &'a mut [u8],
    /// Narrow, so that the compiler can see that sums do not overflow, and drop bounds checks.
    at: u32,
}

/// What is wrong with the input.
pub(crate) type Damage = &'static str;

pub(crate) const NO_ROOM: Damage = "a block is larger than its frame allows";

impl Cursor<'_> {
    #[inline(always)]
    pub(crate) fn has_room(&self, len: u32) -> bool {
        self.at as usize + len as usize + SLACK <= self.bytes.len()
    }

    #[inline(always)]
    pub(crate) fn push_byte(&mut self, byte: u8) {
        self.bytes[self.at as usize] = byte;
        self.at += 1;
    }

    /// Appends the first `len` of `bytes`.
    #[inline(always)]
    pub(crate) fn push(&mut self, bytes: &[u8], len: u32) -> Result<(), Damage> {
        let at = self.take(len as usize)?;
        copy_literals(bytes, &mut self.bytes[at..], len as usize);
        Ok(())
    }

    /// Appends `len` bytes, each a copy of the one `distance` before it. That is not zero.
    #[inline(always)]
    pub(crate) fn repeat(&mut self, distance: u32, len: u32) -> Result<(), Damage> {
        let at = self.take(len as usize)?;
        copy_match(self.bytes, at, distance as usize, len as usize)
    }

    /// Both, with one test for room.
    #[inline(always)]
    pub(crate) fn push_and_repeat(
        &mut self,
        bytes: &[u8],
        pushed: u32,
        distance: u32,
        len: u32,
    ) -> Result<(), Damage> {
        let pushed = pushed as usize;
        let len = len as usize;
        let at = self.take(pushed + len)?;
        copy_literals(bytes, &mut self.bytes[at..], pushed);
        copy_match(self.bytes, at + pushed, distance as usize, len)
    }

    /// Moves on by `len` bytes, and returns where they start.
    #[inline(always)]
    fn take(&mut self, len: usize) -> Result<usize, Damage> {
        let at = self.at as usize;
        if at + len + SLACK > self.bytes.len() {
            return Err(NO_ROOM);
        }
        self.at = (at + len) as u32;
        Ok(at)
    }
}

#[inline(always)]
fn copy_literals(from: &[u8], to: &mut [u8], len: usize) {
    match from.first_chunk::<STRIDE>() {
        Some(&stride) if len <= STRIDE => *to.first_chunk_mut().expect("there is slack") = stride,
        _ => copy_exactly(&from[..len], to),
    }
}

#[inline(always)]
fn copy_match(bytes: &mut [u8], to: usize, distance: usize, len: usize) -> Result<(), Damage> {
    let from = to.checked_sub(distance).ok_or("a match starts before the data does")?;
    if distance >= STRIDE {
        // Two strides cover most matches, with no loop to mispredict.
        copy_strides::<2>(bytes, from, to);
        let mut done = 2 * STRIDE;
        while done < len {
            copy_strides::<4>(bytes, from + done, to + done);
            done += 4 * STRIDE;
        }
    } else {
        repeat_near(&mut bytes[from..to + len + SLACK], distance);
    }
    Ok(())
}

#[cold]
#[inline(never)]
fn copy_exactly(from: &[u8], to: &mut [u8]) {
    to[..from.len()].copy_from_slice(from);
}

/// `from` is a stride or more before `to`.
#[inline(always)]
fn copy_strides<const N: usize>(bytes: &mut [u8], from: usize, to: usize) {
    let bytes = &mut bytes[..to + N * STRIDE];
    assert!(from < to);
    for at in 0..N {
        let stride: [u8; STRIDE] =
            *bytes[from + at * STRIDE..].first_chunk().expect("it is before `to`");
        *bytes[to + at * STRIDE..].first_chunk_mut().expect("it is within `bytes`") = stride;
    }
}

/// Fills all but the slack of `bytes` from `distance` on, which is less than a stride. The match is a
/// pattern, which is spread over a stride in registers.
#[inline(always)]
fn repeat_near(bytes: &mut [u8], distance: usize) {
    /// By distance: the mask of one pattern, the factor that repeats it, and the bytes of the whole ones.
    const SPREADS: [(u128, u128, usize); STRIDE] = {
        let mut spreads = [(0, 0, STRIDE); STRIDE];
        let mut distance = 1;
        while distance < STRIDE {
            let mask = (1 << (8 * distance)) - 1;
            let whole = STRIDE - STRIDE % distance;
            let ones = (u128::MAX >> (8 * (STRIDE - whole))) / mask;
            spreads[distance] = (mask, ones << (8 * distance) | 1, whole);
            distance += 1;
        }
        spreads
    };

    let (mask, factor, step) = SPREADS[distance];
    let start = u128::from_le_bytes(*bytes.first_chunk().expect("the slack is longer"));
    let pattern = (start & mask).wrapping_mul(factor);
    let mut rest = &mut bytes[distance..];
    while rest.len() > SLACK {
        for _ in 0..4 {
            rest[..STRIDE].copy_from_slice(&pattern.to_le_bytes());
            rest = &mut rest[step..];
        }
    }
}
