//! The gzip container: RFC 1952.

use super::inflate::{Inflater, Result};
use std::io::Write;

const TRUNCATED: &str = "the input ends inside a gzip member";

/// Decodes every member of `src`.
pub(crate) fn decode(mut src: &[u8], output: &mut dyn Write) -> Result<()> {
    let mut inflater = Inflater::new()?;
    loop {
        let mut crc = crc32fast::Hasher::new();
        let mut len = 0u32;
        let rest = inflater.inflate(skip_header(src)?, &mut |bytes| {
            crc.update(bytes);
            len = len.wrapping_add(bytes.len() as u32);
            output.write_all(bytes)
        })?;
        let (trailer, rest) = rest.split_at_checked(8).ok_or(TRUNCATED)?;
        if trailer[..4] != crc.finalize().to_le_bytes() {
            return Err("the CRC-32 checksum does not match the data".into());
        }
        if trailer[4..] != len.to_le_bytes() {
            return Err("the stored length does not match the data".into());
        }
        // Archivers pad their last block with zeros.
        if rest.iter().all(|&byte| byte == 0) {
            return Ok(());
        }
        if !rest.starts_with(&[0x1f, 0x8b]) {
            return Err(format!(
                "{} trailing bytes after the last member are not gzip data",
                rest.len()
            )
            .into());
        }
        src = rest;
    }
}

fn skip_header(src: &[u8]) -> Result<&[u8]> {
    const HAS_CRC: u8 = 2;
    const HAS_EXTRA: u8 = 4;
    const HAS_NAME: u8 = 8;
    const HAS_COMMENT: u8 = 16;

    let (flags, mut rest) = match *src {
        [0x1f, 0x8b, 8, flags @ ..32, _, _, _, _, _, _, ref rest @ ..] => (flags, rest),
        [0x1f, 0x8b, 8, 32..=255, ..] => return Err("the gzip header sets reserved flags".into()),
        [0x1f, 0x8b, ..=7 | 9.., ..] => return Err("the compression method is not DEFLATE".into()),
        [0x1f, 0x8b, ..] => return Err(TRUNCATED.into()),
        [0x78, flags, ..] if flags & 0x20 != 0 => {
            return Err("this is zlib data that needs a preset dictionary, not gzip".into());
        }
        _ => return Err("not gzip data: the magic number is missing".into()),
    };
    if flags & HAS_EXTRA != 0 {
        let (&len, extra) = rest.split_first_chunk().ok_or(TRUNCATED)?;
        rest = extra.get(u16::from_le_bytes(len).into()..).ok_or(TRUNCATED)?;
    }
    for _ in 0..(flags & (HAS_NAME | HAS_COMMENT)).count_ones() {
        rest = rest.splitn(2, |&byte| byte == 0).nth(1).ok_or(TRUNCATED)?;
    }
    if flags & HAS_CRC != 0 {
        let crc = crc32fast::hash(&src[..src.len() - rest.len()]) as u16;
        rest = rest
            .strip_prefix(&crc.to_le_bytes())
            .ok_or("the gzip header's checksum does not match")?;
    }
    Ok(rest)
}
