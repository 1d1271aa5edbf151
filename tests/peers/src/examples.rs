//! The decoders of the `gunzip`, `jpeg`, `ljpeg` and `unzstd` examples, built from the same files.

#[path = "../../../codec/examples/jpeg/baseline.rs"]
mod baseline;
#[path = "../../../codec/examples/unzstd/frame.rs"]
mod frame;
#[path = "../../../codec/examples/gunzip/gzip.rs"]
mod gzip;
#[path = "../../../codec/examples/gunzip/inflate.rs"]
mod inflate;
#[path = "../../../codec/examples/ljpeg/lossless.rs"]
mod lossless;
#[path = "../../../codec/examples/ljpeg/predictors.rs"]
mod predictors;
#[path = "../../../codec/examples/jpeg/reader.rs"]
mod reader;
#[path = "../../../codec/examples/common/window.rs"]
mod window;

use hufftab::zstd::Dictionary;
use std::collections::BTreeMap;
use std::io::{Read, Write};

/// Decodes gzip.
pub fn gunzip(src: &[u8], output: &mut dyn Write) -> Result<(), String> {
    gzip::decode(src, output).map_err(|error| error.to_string())
}

/// A decoder of raw DEFLATE, which returns the number of bytes after the stream.
pub fn inflater() -> impl FnMut(&[u8], &mut dyn Write) -> Result<usize, String> {
    let mut inflater = inflate::Inflater::new().expect("DEFLATE's values are valid");
    move |src, output| {
        let rest = inflater.inflate(src, &mut |bytes| output.write_all(bytes));
        rest.map(<[u8]>::len).map_err(|error| error.to_string())
    }
}

/// A decoder of Zstandard frames.
pub fn unzstd() -> impl FnMut(&[u8], &mut dyn Write) -> Result<(), String> {
    unzstd_with(None)
}

/// The same, for frames that may have a dictionary.
pub fn unzstd_with<'a>(
    dictionary: Option<&'a Dictionary<'a>>,
) -> impl FnMut(&[u8], &mut dyn Write) -> Result<(), String> + use<'a> {
    let mut decoder = frame::Decoder::new(dictionary);
    move |src, output| decoder.decode(src, output).map_err(|error| error.to_string())
}

/// A JPEG's blocks of coefficients, by component and then in the order of the scan.
pub fn jpeg(input: impl Read) -> Result<Vec<[i16; 64]>, String> {
    let mut components = BTreeMap::<_, Vec<_>>::new();
    let decoded = baseline::decode(input, |component, _, block| {
        components.entry(component).or_default().push(*block);
        Ok(())
    });
    decoded
        .map(|()| components.into_values().flatten().collect())
        .map_err(|error| error.to_string())
}

/// Makes `samples` those of a lossless JPEG.
pub fn ljpeg(file: &[u8], samples: &mut Vec<u16>) -> Result<(), String> {
    lossless::decode(file, samples).map_err(|error| error.to_string())
}
