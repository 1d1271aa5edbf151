//! Reading text a line at a time, however it was saved and however long it is.

use encoding_rs_io::DecodeReaderBytesBuilder;
use hufftab_gen::__private::{Encoding, MAX_PIECE};
use std::io::{self, BufRead, BufReader, Read};

/// The bytes from which the encoding is told.
const HEAD: u64 = 4096;

/// Passes on each line that is not empty, as UTF-8 and without its end. A long line comes in pieces.
pub(crate) fn read_lines(input: impl Read, add: &mut impl FnMut(&[u8])) -> io::Result<()> {
    let mut text = BufReader::new(as_utf8(input)?);
    let mut piece = Vec::with_capacity(MAX_PIECE);
    loop {
        let buffered = text.fill_buf()?;
        let offered = &buffered[..buffered.len().min(MAX_PIECE - piece.len())];
        let line_end = offered.iter().position(|byte| b"\n\r".contains(byte));
        piece.extend_from_slice(&offered[..line_end.unwrap_or(offered.len())]);
        let taken = line_end.map_or(offered.len(), |end| end + 1);
        text.consume(taken);
        let is_complete = line_end.is_some() || taken == 0 || piece.len() == MAX_PIECE;
        if is_complete && !piece.is_empty() {
            add(&piece);
            piece.clear();
        }
        if taken == 0 {
            return Ok(());
        }
    }
}

/// Converts UTF-16 and drops a byte-order mark. Other bytes pass as they are, even if they are not UTF-8.
fn as_utf8(mut input: impl Read) -> io::Result<impl Read> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD).read_to_end(&mut head)?;
    let encoding = match Encoding::of(&head) {
        Encoding::Utf8 => None,
        Encoding::Utf16Le => Some(encoding_rs::UTF_16LE),
        Encoding::Utf16Be => Some(encoding_rs::UTF_16BE),
    };
    let whole = io::Cursor::new(head).chain(input);
    Ok(DecodeReaderBytesBuilder::new()
        .encoding(encoding)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(whole))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut lines = Vec::new();
        read_lines(bytes, &mut |line| lines.push(line.into())).unwrap();
        lines
    }

    #[test]
    fn every_line_end_and_any_bytes() {
        assert_eq!(lines(b"\xef\xbb\xbfa\r\n\n\xff\rc"), [b"a", b"\xff", b"c"]);
    }

    #[test]
    fn a_long_line_comes_in_pieces() {
        let text = "a".repeat(3 * MAX_PIECE + 1) + "\nb";
        let lens: Vec<_> = lines(text.as_bytes()).iter().map(Vec::len).collect();
        assert_eq!(lens, [MAX_PIECE, MAX_PIECE, MAX_PIECE, 1, 1]);
    }
}
