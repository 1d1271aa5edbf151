//! A streaming bit reader, such as any JPEG decoder has. It knows nothing of hufftab.

use std::io::{BufReader, Bytes, Error, ErrorKind, Read, Result};

pub(crate) fn invalid(cause: &str) -> Error {
    Error::new(ErrorKind::InvalidData, cause)
}

pub(crate) struct Reader<R> {
    bytes: Bytes<BufReader<R>>,
    /// `held` bits at the top, and then zeros.
    window: u64,
    held: u32,
    /// The marker that has ended the data.
    marker: Option<u8>,
}

impl<R: Read> Reader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { bytes: BufReader::new(input).bytes(), window: 0, held: 0, marker: None }
    }

    pub(crate) fn byte(&mut self) -> Result<u8> {
        self.bytes.next().unwrap_or_else(|| Err(invalid("the input ends before the image does")))
    }

    /// The next 32 bits or more, with zeros after a marker.
    #[inline(always)]
    pub(crate) fn window(&mut self) -> Result<u64> {
        if self.held < 32 {
            self.refill()?;
        }
        Ok(self.window)
    }

    #[inline(always)]
    pub(crate) fn consume(&mut self, bits: u32) -> Result<()> {
        self.held = self.held.checked_sub(bits).ok_or_else(|| invalid("a scan ends early"))?;
        self.window <<= bits;
        Ok(())
    }

    /// Drops any data before the next marker, and returns that.
    pub(crate) fn marker(&mut self) -> Result<u8> {
        loop {
            self.window = 0;
            self.held = 0;
            match self.marker.take() {
                Some(marker) => return Ok(marker),
                None => self.refill()?,
            }
        }
    }

    fn refill(&mut self) -> Result<()> {
        while self.held <= 56 && self.marker.is_none() {
            let byte = self.byte()?;
            let mut code = byte;
            while code == 0xff {
                code = self.byte()?;
            }
            if byte == 0xff && code != 0 {
                self.marker = Some(code);
            } else {
                self.window |= u64::from(byte) << (56 - self.held);
                self.held += 8;
            }
        }
        Ok(())
    }
}
