//! `docs/formats/frame.md`.

use super::{Format, little_endian};
use hufftab_core::compat::take;
use twox_hash::XxHash3_64;

/// Reads frames of the table with this fingerprint and format, or with `None`, of `PerBlock` or `Auto`.
pub fn read_frames(fingerprint: u64, format: Option<&Format>, mut src: &[u8]) -> Option<Vec<u8>> {
    let mut content = Vec::new();
    loop {
        let expected = [&b"\x89HFT\x01"[..], &fingerprint.to_le_bytes()].concat();
        (header(&mut src, 13, 0)? == expected).then_some(())?;
        let start = content.len();
        let mut chain = 0;
        loop {
            let fields = header(&mut src, 22, fingerprint)?;
            let [len, stored_len, offset, checksum] =
                [0..3, 3..6, 6..14, 14..22].map(|field| little_endian(&fields[field]));
            (stored_len <= len && len <= 131_072 && offset == (content.len() - start) as u64)
                .then_some(())?;
            if len == 0 {
                (checksum == chain).then_some(())?;
                break;
            }
            let stored = take(&mut src, stored_len as usize)?;
            (XxHash3_64::oneshot(stored) == checksum).then_some(())?;
            chain = XxHash3_64::oneshot_with_seed(chain, &checksum.to_le_bytes());
            match format {
                _ if stored_len == len => content.extend(stored),
                Some(format) => content
                    .extend(format.decode(stored, len as usize)?.iter().map(|&byte| byte as u8)),
                None if fingerprint == 1 => content.extend(with_own_table(stored, len as usize)?),
                None => content.extend(super::decode_auto(stored, len as usize)?),
            }
        }
        if src.is_empty() {
            return Some(content);
        }
    }
}

fn header<'a>(src: &mut &'a [u8], len: usize, seed: u64) -> Option<&'a [u8]> {
    let fields = take(src, len)?;
    (little_endian(take(src, 4)?) == XxHash3_64::oneshot_with_seed(seed, fields) & 0xffff_ffff)
        .then_some(fields)
}

/// A kind, the header of `pivot` or `pivot_fse`, and a message.
pub(super) fn with_own_table(mut src: &[u8], len: usize) -> Option<Vec<u8>> {
    let &[kind @ (0 | 1), first, highest] = take(&mut src, 3)? else { return None };
    let mut groups: Vec<_> = take(&mut src, usize::from(first & 127))?
        .iter()
        .map(|&depth| (depth, Vec::new()))
        .collect();
    let width = (groups.len() + 1).next_power_of_two().ilog2() as usize;
    let mut bits =
        super::lsb_first(take(&mut src, (width * (usize::from(highest) + 1)).div_ceil(8))?);
    for byte in 0..=highest {
        let group: usize =
            (0..width).zip(&mut bits).map(|(place, bit)| (bit as usize) << place).sum();
        if group != 0 {
            groups.get_mut(group - 1)?.1.push(byte);
        }
    }
    let mut odds = vec![0; 31];
    for _ in 0..if kind == 1 { take(&mut src, 1)?[0] } else { 0 } {
        let entry = take(&mut src, 3)?;
        *odds.get_mut(usize::from(entry[0]))? = little_endian(&entry[1..]) as u16;
    }
    let symbols = Format::PivotFse { groups, odds, keep: first >= 128 }.decode(src, len)?;
    Some(symbols.into_iter().map(|symbol| symbol as u8).collect())
}
