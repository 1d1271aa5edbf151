// Each function makes the calls of one trait, and prints all their results.

use fastrand::Rng;
use hufftab::Symbol;
use hufftab::bits::{BackwardReader, BitReader, BitWriter, Padding};
use hufftab::prelude::*;
use std::fmt::Debug;

fn noise(len: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(len as u64);
    (0..len).map(|_| rng.u8(1..)).collect()
}

fn alphabet<S: Symbol>() -> impl Iterator<Item = S> {
    (0..1000.min(1 << (8 * size_of::<S>()))).map(S::truncate)
}

/// Messages of the symbols that `table` has, the first of which are the commonest.
fn messages<S: Symbol>(table: &dyn Encode<Symbol = S>) -> Vec<Vec<S>> {
    let used: Vec<S> =
        alphabet().filter(|&symbol| table.encoded_len(&[symbol; 8]).is_ok()).collect();
    let mut rng = Rng::with_seed(1);
    let mut draw =
        || used.get(rng.usize(..=used.len()).min(rng.usize(..used.len().max(1)))).copied();
    [0, 1, 7, 300, 17_000].map(|len| (0..len).filter_map(|_| draw()).collect()).into()
}

fn blocks<S: Symbol>(table: &dyn Encode<Symbol = S>) -> String {
    let results = messages(table).into_iter().map(|message| {
        let packed = table.encode_to_vec(&message);
        let decoded = packed.as_ref().map(|packed| table.decode_to_vec(packed, message.len()));
        assert!(decoded.iter().all(|decoded| decoded.as_ref() == Ok(&message)));
        let lens = (table.encoded_len(&message), table.max_encoded_len(message.len()));
        (packed, lens, table.decode_to_vec(&noise(40), message.len()))
    });
    format!("{:?} {:?}", results.collect::<Vec<_>>(), table.__fingerprint())
}

fn header(table: &dyn WriteHeader) -> String {
    let mut bytes = vec![0; 1 << 16];
    format!("{:?}", table.write_header(&mut bytes).map(|len| &bytes[..len]))
}

fn with_scratch(table: &impl WithScratch) -> String {
    let mut scratch = Box::new(hufftab::PivotScratch::new());
    let mut message = messages(table).remove(3);
    let mut packed = [0; 2000];
    let len = table.encode_with(&message, &mut packed, &mut scratch).unwrap();
    let decoded = table.decode_with(&packed[..len], &mut message, &mut scratch);
    format!("{:?} {decoded:?} {message:?}", &packed[..len])
}

fn symbols<T: StaticTable + EncodeSymbol>(table: &T) -> String {
    let mut rng = Rng::with_seed(2);
    let windows =
        (0..500).map(|_| rng.u64(..) | u64::MAX.rotate_left(rng.u32(..64)) << rng.u32(..64));
    let found: Vec<_> =
        windows.map(|window| (table.lookup(window), T::TABLE.lookup(window))).collect();
    let mut bytes = vec![0; 4000];
    let mut writer = BitWriter::new(&mut bytes);
    let written: Vec<_> =
        alphabet().map(|symbol| table.encode_symbol(symbol, &mut writer)).collect();
    let len = writer.finish(Padding::Ones).unwrap();
    let mut reader = BitReader::new(&bytes[..len]);
    let read: Vec<_> = written.iter().map(|_| table.decode_symbol(&mut reader)).collect();
    format!("{found:?} {written:?} {:?} {read:?}", &bytes[..len])
}

fn codewords<T: Codewords>(table: &T) -> String {
    format!("{:?}", alphabet().map(|symbol| table.codeword(symbol)).collect::<Vec<_>>())
}

fn values(table: &impl DecodeValue) -> String {
    let bytes = noise(300);
    let mut reader = BitReader::new(&bytes);
    let values: Vec<_> = (0..100).map(|_| table.decode_value(&mut reader)).collect();
    format!("{values:?} {}", table.max_value_len())
}

fn padded(table: &(impl DecodePadded + Encode)) -> String {
    let strings = messages(table).into_iter().flat_map(|message| table.encode_to_vec(&message));
    let decode =
        |bytes: Vec<u8>| (table.decode_padded_to_vec(&bytes), table.max_decoded_len(bytes.len()));
    format!("{:?}", strings.chain((0..40).map(noise)).map(decode).collect::<Vec<_>>())
}

fn phrases(table: &(impl DecodePhrases + Encode)) -> String {
    // Noise decodes to the table's own phrases.
    let texts = (0..200).map(|len| table.decode_padded_to_vec(&noise(len)));
    let encoded = texts.map(|text| text.map(|text| (table.encode_to_vec(&text), text)));
    format!("{:?} {}", encoded.collect::<Vec<_>>(), table.max_decoded_len(9))
}

fn items(table: &impl Items<Item: Debug>) -> String {
    format!("{:?}", table.items())
}

fn states(table: &impl FseWeights) -> String {
    let bytes = noise(300);
    let mut reader = BackwardReader::new(&bytes).unwrap();
    let mut state = hufftab::fse::DecoderState::new(table, &mut reader).unwrap();
    let steps: Vec<_> = (0..100).map(|_| (state.symbol(), state.advance(&mut reader))).collect();
    format!("{steps:?} {:?}", table.weights())
}

fn value_states(table: &impl FseValues) -> String {
    let bytes = noise(900);
    let mut reader = BackwardReader::new(&bytes).unwrap();
    let mut state = hufftab::fse::ValueState::new(table, &mut reader).unwrap();
    let steps: Vec<_> =
        (0..100).map(|_| (state.read_value(&mut reader), state.advance(&mut reader))).collect();
    format!("{steps:?}")
}
