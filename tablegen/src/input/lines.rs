//! The one reader of text. It gives the lines of a file as UTF-8, and refuses what it would have to repair or guess.

use super::encoding::{ByteOrder, Encoding, WideLine, is_line_end};
use std::fmt;
use std::io::{self, Read};

/// A longer line comes in pieces, so that memory does not follow the input.
const MAX_PIECE: usize = 64 << 10;

/// What must be known beyond a piece: a CR and an LF, in UTF-16.
const LOOKAHEAD: usize = 2 * size_of::<u16>();

/// The bytes from which the encoding is told.
const HEAD: usize = 4 << 10;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// DOS tools end a file with this Ctrl-Z.
const END_OF_FILE: u8 = 0x1a;

/// A line, or a piece of a long one.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// It counts from 1.
    pub number: usize,
    /// The line without its end. Unless the file is UTF-16 these are its own bytes, which may be in a legacy code page.
    pub bytes: &'a [u8],
    /// `"\n"`, `"\r\n"`, `"\r"`, or empty.
    pub end: &'static str,
}

impl Line<'_> {
    /// For files in which every character counts.
    ///
    /// # Errors
    ///
    /// If it has a byte-order mark, which at the start of a file is already gone.
    pub fn refuse_mark(&self) -> Result<(), TextError> {
        if self.bytes.windows(BYTE_ORDER_MARK.len()).any(|bytes| bytes == BYTE_ORDER_MARK) {
            return Err(TextError::Line(self.number, Flaw::InnerMark));
        }
        Ok(())
    }
}

/// Why a file was not read as text.
#[derive(Debug)]
pub enum TextError {
    /// It could not be read at all.
    Io(io::Error),
    /// The line of this number has a flaw.
    Line(usize, Flaw),
}

/// What keeps a line from having one clear meaning. It prints with its remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The file is UTF-32.
    Utf32,
    /// UTF-16 ends within a character.
    Cut,
    /// UTF-16 has half of a surrogate pair.
    LoneSurrogate,
    /// UTF-16 goes on in another encoding.
    Mixed,
    /// Zero bytes stand where UTF-16 would have them.
    Zeros,
    /// A byte-order mark stands after the start.
    InnerMark,
    /// It may end once or twice.
    DoubledEnd,
    /// It is neither UTF-8 nor UTF-16.
    CodePage,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf32 => "this is UTF-32, or not text at all: save the file with the encoding UTF-8",
            Self::Cut => "the UTF-16 ends in the middle of a character, so the file is cut short or mixes encodings: restore it, or save all of it as UTF-8",
            Self::LoneSurrogate => "this UTF-16 has half of a surrogate pair, which is no character: remove it",
            Self::Mixed => "the file starts as UTF-16, but this line seems to be in another encoding: save all of it as UTF-8",
            Self::Zeros => "this line has a NUL byte, so the file may mix encodings, or be UTF-16 with no byte-order mark: remove the NULs, or save all of it as UTF-8",
            Self::InnerMark => "this line has a byte-order mark, as where two files were joined: remove it",
            Self::DoubledEnd => "a stray carriage return stands beside this line's end, and may or may not be a line: end each line with LF or CRLF",
            Self::CodePage => "this is not UTF-8, but perhaps a legacy code page such as Windows-1252: save the file with the encoding UTF-8",
        })
    }
}

/// Passes each line of `input` to `take`. A line ends with LF, CRLF or CR.
///
/// # Errors
///
/// If `input` or `take` fails, or the encoding is cut, mixed, doubtful or not one that is read.
pub fn read_lines(
    mut input: impl Read,
    mut take: impl FnMut(Line<'_>) -> Result<(), TextError>,
) -> Result<(), TextError> {
    let mut buffer = Vec::new();
    let mut refill = |buffer: &mut Vec<u8>| {
        let wanted = 2 * MAX_PIECE;
        let read = input.by_ref().take(wanted as u64).read_to_end(buffer);
        read.map(|len| len == wanted).map_err(TextError::Io)
    };
    let mut has_more = refill(&mut buffer)?;
    let mut decoder = Decoder::new(&buffer[..buffer.len().min(HEAD)])?;
    let mut start = decoder.marks_len(&buffer);
    loop {
        if has_more && buffer.len() - start < MAX_PIECE + LOOKAHEAD {
            buffer.drain(..std::mem::take(&mut start));
            has_more = refill(&mut buffer)?;
        }
        if start == buffer.len() {
            return Ok(());
        }
        let (line, len) = decoder.next_line(&buffer[start..])?;
        take(line)?;
        start += len;
    }
}

struct Decoder {
    /// `None` for UTF-8.
    order: Option<ByteOrder>,
    number: usize,
    converted: String,
    has_lookalikes: bool,
    /// The first line with a zero where UTF-16 would have one. There may be one, since a count file has one as a symbol.
    zero_line: Option<usize>,
}

impl Decoder {
    fn new(head: &[u8]) -> Result<Self, TextError> {
        let order = match Encoding::of(head) {
            Encoding::Utf8 => None,
            Encoding::Utf16(order) => Some(order),
            Encoding::Utf32 => return Err(TextError::Line(1, Flaw::Utf32)),
        };
        Ok(Self {
            order,
            number: 1,
            converted: String::new(),
            has_lookalikes: false,
            zero_line: None,
        })
    }

    /// The length of the byte-order marks that `bytes` start with. Some tools add one to a file that has one.
    fn marks_len(&self, bytes: &[u8]) -> usize {
        let mark: &[u8] = match self.order {
            None => BYTE_ORDER_MARK,
            Some(ByteOrder::Little) => &[0xff, 0xfe],
            Some(ByteOrder::Big) => &[0xfe, 0xff],
        };
        mark.len() * bytes.chunks(mark.len()).take_while(|chunk| *chunk == mark).count()
    }

    /// The line at the front of `rest`, and the bytes that it takes there.
    fn next_line<'a>(&'a mut self, rest: &'a [u8]) -> Result<(Line<'a>, usize), TextError> {
        let number = self.number;
        let (len, end, end_len) = match self.order {
            None => split(rest.iter().map(|&byte| byte.into()), size_of::<u8>()),
            Some(order) => split(order.units(rest), size_of::<u16>()),
        };
        let is_open = end.is_empty() && rest.len() <= MAX_PIECE;
        let raw = if is_open { rest } else { &rest[..len] };
        let mut bytes = match self.order {
            None => raw,
            Some(order) => {
                let line = WideLine {
                    bytes: raw,
                    order,
                    is_open,
                    follows_lookalikes: self.has_lookalikes,
                };
                convert(&line, &mut self.converted)
                    .map_err(|flaw| TextError::Line(number, flaw))?;
                self.has_lookalikes |=
                    order.units(raw).any(|unit| unit >= WideLine::FIRST_LOOKALIKE);
                self.converted.as_bytes()
            }
        };
        for _ in 0..wide_zeros(bytes) {
            if let Some(first) = self.zero_line.replace(number) {
                return Err(TextError::Line(first, Flaw::Zeros));
            }
        }
        while let (true, [before @ .., END_OF_FILE]) = (is_open, bytes) {
            bytes = before;
        }
        self.number += usize::from(!end.is_empty());
        Ok((Line { number, bytes, end }, raw.len() + end_len))
    }
}

/// The bytes of the first line or piece of `units`, its end, and the bytes of that. Each unit has `width` bytes.
fn split(mut units: impl Iterator<Item = u16>, width: usize) -> (usize, &'static str, usize) {
    const HIGH_SURROGATES: std::ops::Range<u16> = 0xd800..0xdc00;

    let mut len = 0;
    while let Some(unit) = units.next() {
        if is_line_end(unit) {
            let end = match (unit as u8, units.next().map(u8::try_from)) {
                (b'\r', Some(Ok(b'\n'))) => "\r\n",
                (b'\r', _) => "\r",
                _ => "\n",
            };
            return (len, end, width * end.len());
        }
        let character_len = if HIGH_SURROGATES.contains(&unit) { 2 * width } else { width };
        if len + character_len > MAX_PIECE {
            break;
        }
        len += width;
    }
    (len, "", 0)
}

fn convert(line: &WideLine<'_>, text: &mut String) -> Result<(), Flaw> {
    if line.is_foreign() {
        return Err(Flaw::Mixed);
    } else if line.bytes.len() % size_of::<u16>() != 0 {
        return Err(Flaw::Cut);
    }
    text.clear();
    let mut characters = char::decode_utf16(line.order.units(line.bytes));
    while let Some(character) = characters.next() {
        match character {
            Ok(character) => text.push(character),
            Err(_) if line.is_open && characters.next().is_none() => return Err(Flaw::Cut),
            Err(_) => return Err(Flaw::LoneSurrogate),
        }
    }
    Ok(())
}

/// How many zeros in `line` stand as in UTF-16: at an end of the line, or two bytes after another.
fn wide_zeros(line: &[u8]) -> usize {
    if !line.contains(&0) {
        return 0;
    }
    let is_wide = |&place: &usize| {
        line[place] == 0
            && (place == 0 || place == line.len() - 1 || (place >= 2 && line[place - 2] == 0))
    };
    (0..line.len()).filter(is_wide).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Result<Vec<Vec<u8>>, (usize, Flaw)> {
        let mut lines = Vec::new();
        let read =
            read_lines(bytes, |line| line.refuse_mark().map(|()| lines.push(line.bytes.into())));
        match read {
            Ok(()) => Ok(lines),
            Err(TextError::Line(number, flaw)) => Err((number, flaw)),
            Err(TextError::Io(error)) => panic!("{error}"),
        }
    }

    fn little(text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }

    fn big(text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    }

    #[test]
    fn every_line_end_and_any_bytes() {
        let expected = [&b"a"[..], b"", b"\xff", b"c\0d"].map(Vec::from);
        assert_eq!(read(b"\xef\xbb\xbfa\r\n\n\xff\rc\0d\x1a"), Ok(expected.into()));
    }

    #[test]
    fn scripts_whose_utf16_looks_like_ascii_are_read() {
        let text = "上海\r\n不是\r\nਸਰ ਹੈ\r\nગુજરાતી\r\nസ്വാഗതം\r\nWait… 😀\r\nいいえいいえ";
        let expected = Ok(text.lines().map(Vec::from).collect());
        let marked = format!("\u{feff}{text}");
        assert_eq!([read(&little(&marked)), read(&big(&marked))], [expected.clone(), expected]);
    }

    #[test]
    fn a_long_line_comes_in_pieces_of_whole_characters() {
        let line = "a".to_owned() + &"😀".repeat(MAX_PIECE);
        let text = format!("\u{feff}{line}\r\nb");
        for bytes in [little(&text), text.into()] {
            let pieces = read(&bytes).unwrap();
            assert!(pieces.len() > 4 && pieces.concat() == [line.as_bytes(), b"b"].concat());
        }
    }

    #[test]
    fn what_would_be_garbled_is_refused_at_its_line() {
        let start = little("\u{feff}one\r\ntwo\r\n");
        let after = |more: &[u8]| [&start, more].concat();
        let utf32 = |text: &str| text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        for (bytes, line, flaw) in [
            (b"A\r\nB\0\r\0\n\0".to_vec(), 2, Flaw::Zeros),
            (b"ok\0\nno\0\n".to_vec(), 1, Flaw::Zeros),
            ("\u{feff}[\0'\0\n\0\n\0]".into(), 1, Flaw::Zeros),
            ([b"one\n", &start[..]].concat(), 2, Flaw::Zeros),
            (after(b"three\n"), 3, Flaw::Mixed),
            (after(b"four\n"), 3, Flaw::Mixed),
            (after("drei, grüß".as_bytes()), 3, Flaw::Mixed),
            (after(&[b"three\n", &start[2..]].concat()), 3, Flaw::Mixed),
            (after(&big("three\n")), 3, Flaw::Mixed),
            (after(&big("\u{feff}three")), 3, Flaw::Mixed),
            (after(b"t\0h"), 3, Flaw::Cut),
            (after(&little("a😀")[..4]), 3, Flaw::Cut),
            (after(b"\x00\xdcx\0"), 3, Flaw::LoneSurrogate),
            (after(b"\x00\xd8\n\0"), 3, Flaw::LoneSurrogate),
            (after(&start), 3, Flaw::InnerMark),
            ("a\nb\u{feff}c\n".into(), 2, Flaw::InnerMark),
            (utf32("\u{feff}one\n"), 1, Flaw::Utf32),
            (utf32("один\n"), 1, Flaw::Utf32),
        ] {
            assert_eq!(read(&bytes), Err((line, flaw)), "{}", bytes.escape_ascii());
        }
    }
}
