//! Phrase files, their headers and their messages, against the reference decoder.

#![no_main]

use hufftab::dynamic::PhraseTable;
use hufftab::prelude::*;
use hufftab_tests::reference::Phrases;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut table = Box::<PhraseTable<16384, 1024>>::default();
    let split = data.iter().position(|&byte| byte == 0xfe).unwrap_or(data.len());
    let file = String::from_utf8_lossy(&data[..split]).parse::<hufftab_gen::Phrases>();
    let (code, rest) = match (file, table.rebuild_from_header(data)) {
        (Ok(code), _) if table.rebuild_from_header(&code.to_header()).is_ok() => {
            assert_eq!(code.to_string().parse().as_ref(), Ok(&code));
            let list = code.iter().map(|(phrase, bits)| (phrase.into(), bits)).collect();
            (
                Some(Phrases { escape_bits: code.book().escape_bits, list }),
                data.get(split + 1..).unwrap_or_default(),
            )
        }
        (_, Ok(len)) => (None, &data[len..]),
        _ => return,
    };

    let decoded = table.decode_padded_to_vec(rest).ok();
    if let Some(code) = code {
        assert_eq!(decoded, code.decode(rest));
    }
    for text in [Some(rest), decoded.as_deref()].into_iter().flatten() {
        let packed = table.encode_to_vec(text).unwrap();
        let mut exact = vec![0; text.len()];
        assert_eq!((table.decode_padded(&packed, &mut exact), &exact[..]), (Ok(text.len()), text));
    }
});
