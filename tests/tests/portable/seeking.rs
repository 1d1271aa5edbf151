//! `Reader` as `Seek`, against a `Cursor` over the content.

use crate::frames::write;
use fastrand::Rng;
use hufftab::frame::{Auto, Block, Error, PerBlock, Reader};
use hufftab_tests::data::{numbers, prose, unhex};
use hufftab_tests::golden;
use std::io::{self, BufRead, Cursor, ErrorKind, Read, Seek, SeekFrom};

const BLOCK_HEADER: usize = 26;

/// A file that counts what is read from it, and fails when it is told to.
#[derive(Default)]
struct Watched {
    file: Cursor<Vec<u8>>,
    bytes_read: usize,
    /// How many more calls succeed, if not all.
    calls_left: Option<usize>,
}

impl Watched {
    fn new(bytes: Vec<u8>) -> Self {
        Self { file: Cursor::new(bytes), ..Self::default() }
    }

    fn call(&mut self) -> io::Result<()> {
        let Some(left) = &mut self.calls_left else { return Ok(()) };
        *left = left.checked_sub(1).ok_or(ErrorKind::TimedOut)?;
        Ok(())
    }
}

impl Read for Watched {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        self.call()?;
        self.file.read(dst).inspect(|len| self.bytes_read += len)
    }
}

impl Seek for Watched {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.call()?;
        self.file.seek(to)
    }
}

fn read_up_to(reader: impl Read, len: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(len as u64).read_to_end(&mut bytes).map(|_| bytes)
}

#[test]
fn any_series_of_calls_does_as_a_cursor_does() {
    let mut rng = Rng::with_seed(1);
    let text = prose(&mut rng, 3000);
    let array = numbers(&mut rng, 2, true, 5000);
    let frames =
        [write(PerBlock, &[&text, b"x"]), write(Auto, &[]), write(Auto, &[&array, &text[..700]])];
    let content = [&text[..], b"x", &array, &text[..700]].concat();
    for _ in 0..40 {
        // The frames start in the middle of their file.
        let mut file = Cursor::new([&b"before"[..], &frames.concat()].concat());
        file.set_position(6);
        let mut reader = Reader::new(Auto, file);
        let mut model = Cursor::new(&content);
        for _ in 0..30 {
            let len = rng.usize(..6000) >> rng.u32(..9);
            let distance = rng.i64(-9000..9000) >> rng.u32(..9);
            match rng.u8(..7) {
                0 => assert_eq!(reader.content_len().unwrap(), content.len() as u64),
                1 | 2 => assert!(
                    read_up_to(&mut reader, len).unwrap() == read_up_to(&mut model, len).unwrap()
                ),
                3 => {
                    let mut block = Block::new();
                    assert_eq!(
                        reader.read_block(&mut block).unwrap(),
                        !model.fill_buf().unwrap().is_empty()
                    );
                    let mut found = vec![0; block.content_len()];
                    block.decode(Auto, &mut found).unwrap();
                    assert!(found == read_up_to(&mut model, found.len()).unwrap());
                }
                _ => {
                    let edge = rng.choice([0, 3000, 3001, 8001, 8701]).unwrap();
                    let to = rng
                        .choice([
                            SeekFrom::Start(edge),
                            SeekFrom::Current(distance),
                            SeekFrom::End(distance),
                        ])
                        .unwrap();
                    assert_eq!(
                        reader.seek(to).map_err(|error| error.kind()),
                        model.seek(to).map_err(|error| error.kind())
                    );
                }
            }
            assert_eq!(reader.stream_position().unwrap(), model.position());
        }
    }
}

#[test]
fn only_what_is_needed_is_read_and_no_header_is_passed_twice() {
    let piece = prose(&mut Rng::with_seed(2), 1000);
    let file = write(Auto, &[&piece[..]; 100]);
    let block_len = file.len() / 100;
    let mut reader = Reader::new(Auto, Watched::new(file));
    let mut cost_of_reading_at = |position: u64| {
        reader.seek(SeekFrom::Start(position)).unwrap();
        assert_eq!(read_up_to(&mut reader, 9).unwrap(), piece[position as usize % 1000..][..9]);
        std::mem::take(&mut reader.get_mut().bytes_read)
    };
    assert!(cost_of_reading_at(50_500) <= 52 * BLOCK_HEADER + block_len);
    assert_eq!(cost_of_reading_at(50_100), 0);
    assert!(cost_of_reading_at(20_000) <= block_len);
    assert!(cost_of_reading_at(60_000) <= 10 * BLOCK_HEADER + block_len);
}

#[test]
fn released_frames_can_be_sought_in() {
    let file = unhex(include_str!("../../golden/frames.hex").lines().next().unwrap());
    let mut reader = Reader::new(golden::Pivot, Cursor::new(file));
    reader.seek(SeekFrom::End(-4 * 99 - 2)).unwrap();
    assert_eq!(read_up_to(reader, 3).unwrap(), b"\xff\xfe\0");
}

#[test]
fn damage_shows_where_it_is_met() {
    let file = write(Auto, &[b"one", b"two", b"six"]);
    let open = |bytes: &[u8]| Reader::new(Auto, Cursor::new(bytes.to_vec()));
    let flipped =
        |place: usize| open(&[&file[..place], &[!file[place]], &file[place + 1..]].concat());
    let cause = |error: io::Error| Error::of(&error).unwrap();
    let second_block = 17 + BLOCK_HEADER + 3;
    let damaged = Error::Damaged { position: second_block as u64 };

    let mut reader = flipped(second_block + BLOCK_HEADER);
    reader.seek(SeekFrom::Start(5)).unwrap();
    assert_eq!(read_up_to(&mut reader, 1).map_err(cause), Err(damaged));
    reader.seek(SeekFrom::Start(6)).unwrap();
    assert_eq!(read_up_to(&mut reader, 9).unwrap(), b"six");

    let mut reader = flipped(second_block);
    assert_eq!(reader.seek(SeekFrom::Start(6)).map_err(cause), Err(damaged));
    assert_eq!(read_up_to(&mut reader, 3).unwrap(), b"one");

    let mut reader = open(&file[..file.len() - 1]);
    assert_eq!(reader.content_len().map_err(cause), Err(Error::MissingEnd));
    reader.seek(SeekFrom::Start(7)).unwrap();
    assert_eq!(read_up_to(&mut reader, 2).unwrap(), b"ix");
}

#[test]
fn a_single_frame_ends_where_it_does_when_it_is_read() {
    let file = [write(Auto, &[b"one"]), write(Auto, &[b"two"])];
    let mut reader = Reader::new(Auto, Cursor::new(file.concat())).single_frame();
    assert_eq!(reader.seek(SeekFrom::End(0)).unwrap(), 3);
    assert_eq!(reader.seek(SeekFrom::Start(u64::MAX)).unwrap(), u64::MAX);
    assert_eq!(reader.seek(SeekFrom::Current(1)).unwrap_err().kind(), ErrorKind::InvalidInput);
    assert_eq!(reader.finish().unwrap().position(), file[0].len() as u64);
}

#[test]
fn a_failing_input_never_leads_to_wrong_bytes() {
    let file = write(Auto, &[b"one", b"two", b"six"]);
    for calls in 0..12 {
        let mut reader = Reader::new(Auto, Watched::new(file.clone()));
        reader.read_exact(&mut [0]).unwrap();
        reader.get_mut().calls_left = Some(calls);
        let start = reader.seek(SeekFrom::Start(7)).unwrap_or(1) as usize;
        reader.get_mut().calls_left = None;
        let mut found = Vec::new();
        let is_whole = reader.read_to_end(&mut found).is_ok();
        let expected = &b"onetwosix"[start..];
        assert!(if is_whole { found == expected } else { expected.starts_with(&found) }, "{calls}");
        reader.seek(SeekFrom::Start(4)).unwrap();
        assert_eq!(read_up_to(&mut reader, 9).unwrap(), b"wosix");
    }
}

#[test]
fn a_second_try_at_the_length_mends_a_failed_one() {
    for calls in 0..12 {
        let mut reader = Reader::new(Auto, Watched::new(write(Auto, &[b"one", b"two"])));
        reader.read_exact(&mut [0]).unwrap();
        reader.get_mut().calls_left = Some(calls);
        _ = reader.content_len();
        reader.get_mut().calls_left = None;
        assert_eq!(reader.content_len().unwrap(), 6);
        assert_eq!(read_up_to(&mut reader, 9).unwrap(), b"netwo", "{calls}");
    }
}

#[test]
fn a_frame_that_is_appended_later_is_found() {
    let append = |reader: &mut Reader<Auto, Cursor<Vec<u8>>>| {
        reader.get_mut().get_mut().extend(write(Auto, &[b"two", b"six"]));
    };
    let mut reader = Reader::new(Auto, Cursor::new(write(Auto, &[b"one"])));
    assert_eq!(reader.content_len().unwrap(), 3);
    append(&mut reader);
    assert_eq!(reader.seek(SeekFrom::End(4)).unwrap(), 13);
    append(&mut reader);
    assert_eq!(read_up_to(&mut reader, 9).unwrap(), b"ix");
    reader.rewind().unwrap();
    assert_eq!(read_up_to(&mut reader, 99).unwrap(), b"onetwosixtwosix");
}
