//! The HPACK presets, with the examples of RFC 7541 and its rules on padding and EOS.

use crate::single::{check_padded, resume};
use fastrand::Rng;
use hufftab::DecodeError;
use hufftab::bits::{BitWriter, Msb, Padding};
use hufftab::prelude::*;
use hufftab::presets::{Hpack, HpackCompare, HpackStateMachine};
use hufftab_tests::data::{convert, unhex};
use hufftab_tests::reference::{Single, canonical};

/// The one result that every look-up kind gives, whole or in pieces.
fn decode(src: &[u8]) -> Result<Vec<u8>, DecodeError> {
    fn both(table: &impl DecodePadded<Symbol = u8>, src: &[u8]) -> Result<Vec<u8>, DecodeError> {
        let mut out = vec![0; table.max_decoded_len(src.len())];
        let whole = table.decode_padded(src, &mut out).map(|len| out[..len].to_vec());
        assert_eq!(
            resume(table.resumable_padded(), src, &mut Rng::with_seed(1), 2)
                .map(|text| convert(&text)),
            whole
        );
        whole
    }
    let result = both(&Hpack, src);
    assert_eq!(both(&HpackCompare, src), result);
    assert_eq!(both(&HpackStateMachine, src), result);
    result
}

/// `text`, some raw bits, and `more`, padded with ones.
fn splice(text: &[u8], (value, bits): (u32, u32), more: &[u8]) -> Vec<u8> {
    let mut bytes = vec![0; 4 * (text.len() + more.len()) + 5];
    let mut writer = BitWriter::<Msb>::new(&mut bytes);
    text.iter().for_each(|&byte| Hpack.encode_symbol(byte, &mut writer).unwrap());
    writer.write_bits(value, bits).unwrap();
    more.iter().for_each(|&byte| Hpack.encode_symbol(byte, &mut writer).unwrap());
    let len = writer.finish(Padding::Ones).unwrap();
    bytes[..len].to_vec()
}

#[test]
fn known_answers() {
    for (text, hex) in [
        ("www.example.com", "f1e3c2e5f23a6ba0ab90f4ff"),
        ("custom-value", "25a849e95bb8e8b4bf"),
        ("302", "6402"),
        ("Mon, 21 Oct 2013 20:13:21 GMT", "d07abe941054d444a8200595040b8166e082a62d1bff"),
        ("", ""),
    ] {
        assert_eq!(Hpack.encode_to_vec(text.as_bytes()), Ok(unhex(hex)));
        assert_eq!(decode(&unhex(hex)), Ok(text.into()));
    }
    const {
        assert!(Hpack::TABLE_BYTES <= 36 << 10 && HpackCompare::TABLE_BYTES < 1 << 10);
        assert!(
            Hpack::FINGERPRINT == HpackCompare::FINGERPRINT
                && Hpack::FINGERPRINT == HpackStateMachine::FINGERPRINT
        );
    }
}

/// Long padding, padding with a zero and EOS are errors. Five-bit zeros put the end at every bit offset and every length.
#[test]
fn bad_padding_and_eos() {
    for len in 0..80 {
        let text = vec![b'0'; len];
        let bytes = Hpack.encode_to_vec(&text).unwrap();
        assert_eq!(decode(&[&bytes[..], &[0xff]].concat()), Err(DecodeError::BadPadding));
        if (1..5).contains(&(8 * bytes.len() - 5 * len)) {
            assert_eq!(decode(&splice(&text, (0, 1), b"")), Err(DecodeError::BadPadding));
        }
        for more in [&b""[..], b"a", b"and a good deal more"] {
            assert_eq!(decode(&splice(&text, (u32::MAX, 30), more)), Err(DecodeError::InvalidCode));
        }
    }
}

/// Runs of the longest codes are valid at every bit offset, in chunks that finish no symbol too.
#[test]
fn longest_codes_at_every_offset() {
    for (offset, run) in (0..8).flat_map(|offset| (1..12).map(move |run| (offset, run))) {
        let text = [vec![b'0'; offset], b"\n\r\x16".repeat(4)[..run].to_vec()].concat();
        assert_eq!(decode(&Hpack.encode_to_vec(&text).unwrap()), Ok(text));
    }
    let bytes = Hpack.encode_to_vec(b"\n").unwrap();
    let mut decoder = HpackStateMachine.resumable_padded();
    let mut out = [0];
    let written = bytes.chunks(1).map(|byte| decoder.feed(byte, &mut out).unwrap().written);
    assert_eq!(written.collect::<Vec<_>>(), [0, 0, 0, 1]);
    assert_eq!((decoder.finish(), out), (Ok(()), *b"\n"));
}

#[test]
fn damaged_strings_get_the_reference_result() {
    let lengths: Vec<u8> =
        (0..=u8::MAX).map(|byte| Hpack.encode_to_vec(&[byte; 8]).unwrap().len() as u8).collect();
    let format = Single { words: canonical(&lengths), lsb: false, ones: true };
    check_padded(&Hpack, &format, "multi");
    check_padded(&HpackCompare, &format, "compare");
    check_padded(&HpackStateMachine, &format, "state machine");
}
