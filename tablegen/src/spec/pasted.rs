//! The keys whose numbers come from another program, and the shapes in which programs keep a code.

use super::{Key, Source, Value, Word};
use crate::error::{Error, Result};
use crate::input::{PastedRows, read_pasted};
use hufftab_core::canonical::{Census, Codeword};
use hufftab_core::{MAX_CODE_LEN, MAX_SYMBOLS};
use std::path::{Path, PathBuf};

/// Puts numbers in the place of the strings that hold or name them.
pub(super) struct Unpaster<'a> {
    pub(super) root: &'a Path,
    /// The files that were read.
    pub(super) files: Vec<PathBuf>,
}

impl Unpaster<'_> {
    pub(super) fn keys(&mut self, keys: &[(String, Value)]) -> Result<Vec<(String, Value)>> {
        let has_lengths = keys.iter().any(|(key, _)| key == Key::Lengths.word());
        let unpaste = |(word, value): &(String, Value)| {
            let value = match Key::from_word(word) {
                Some(Key::Codes) => self.codes(value, has_lengths),
                Some(Key::Dht) => self.numbers(value, PastedRows::Any),
                Some(Key::Lengths | Key::Weights | Key::Base | Key::ExtraBits) => {
                    self.numbers(value, PastedRows::Even)
                }
                _ => Ok(value.clone()),
            };
            Ok((word.clone(), value.map_err(|error| error.or_key(word))?))
        };
        Error::gather(keys.iter().map(unpaste))
    }

    /// Reads a list of numbers, or a map whose values may be such lists.
    fn numbers(&mut self, value: &Value, rows: PastedRows) -> Result<Value> {
        match value {
            Value::Text(text) => Ok(list(&self.read(text, rows)?.0)),
            Value::Map(entries) => {
                let entry =
                    |(key, value): &(Value, Value)| Ok((key.clone(), self.numbers(value, rows)?));
                entries.iter().map(entry).collect::<Result<_>>().map(Value::Map)
            }
            _ => Ok(value.clone()),
        }
    }

    /// Reads the key `codes`. With no `lengths` beside it, rows of two numbers stay rows.
    fn codes(&mut self, value: &Value, has_lengths: bool) -> Result<Value> {
        match value {
            Value::Text(text) if !has_lengths => Ok(match self.read(text, PastedRows::Even)? {
                (numbers, true) => Value::List(numbers.chunks(2).map(list).collect()),
                (numbers, false) => list(&numbers),
            }),
            // Without lengths, the strings in a map are bits.
            _ if !has_lengths => Ok(value.clone()),
            _ => self.numbers(value, PastedRows::Even),
        }
    }

    /// The numbers, and whether they came in pairs.
    fn read(&mut self, text: &str, rows: PastedRows) -> Result<(Vec<i128>, bool)> {
        let (pasted, file) = read_pasted(text, rows, self.root)?;
        self.files.extend(file);
        Ok((pasted.numbers, pasted.is_pairs))
    }
}

fn list(numbers: &[i128]) -> Value {
    Value::List(numbers.iter().copied().map(Value::Int).collect())
}

/// Reads rows of a codeword and its length, in whichever order makes a prefix code of them.
pub(super) fn read_pairs(value: &Value) -> Result<Source> {
    let pair = |row: &Value| {
        let numbers = row.list(|number| number.int(0..=u32::MAX))?;
        <[u32; 2]>::try_from(numbers).map_err(|_| row.unexpected("a codeword and its length"))
    };
    let pairs = value.list(pair)?;
    if pairs.len() > MAX_SYMBOLS {
        return Err(Error::new(format!(
            "{} symbols exceed the limit of {MAX_SYMBOLS}",
            pairs.len()
        )));
    }
    let [firsts, seconds] =
        [0, 1].map(|column| Vec::from_iter(pairs.iter().map(|pair| pair[column])));
    let pick = "give `codes` and `lengths` a column each, as in `tables.c#PAIRS[][0]`";
    match (as_code(&firsts, &seconds), as_code(&seconds, &firsts)) {
        (Some(one), Some(other)) if one != other => {
            Err(Error::new(format!("either number of these pairs could be the length: {pick}")))
        }
        (Some(code), _) | (None, Some(code)) => Ok(code),
        (None, None) => Err(Error::new(format!(
            "these pairs are not the codewords and lengths of a prefix code, in either order. To see why, {pick}"
        ))),
    }
}

/// The prefix code that these are, if any. Some programs keep each codeword at the top of 32 bits.
fn as_code(codes: &[u32], lengths: &[u32]) -> Option<Source> {
    let is_length = |&len: &u32| u8::try_from(len).ok().filter(|_| len <= MAX_CODE_LEN);
    let lengths: Vec<u8> = lengths.iter().map(is_length).collect::<Option<_>>()?;
    let from_top = |(&code, &len): (&u32, &u8)| {
        let below = u32::BITS - u32::from(len);
        (code.trailing_zeros() >= below).then(|| code.checked_shr(below).unwrap_or(0))
    };
    let is_prefix_code = |codes: &Vec<u32>| {
        let words = (0..=u16::MAX)
            .zip(codes)
            .zip(&lengths)
            .map(|((symbol, &bits), &len)| Codeword::new(symbol, bits, len));
        // A symbol with a codeword and no length shows that the columns are the other way round.
        let mut words: Vec<_> = words.filter(|word| word.len != 0 || word.bits != 0).collect();
        Census::sort_explicit(&mut words).is_ok()
    };
    let readings = [Some(codes.to_vec()), codes.iter().zip(&lengths).map(from_top).collect()];
    let codes = readings.into_iter().flatten().find(is_prefix_code)?;
    Some(Source::Codewords { codes, lengths })
}

/// Reads a JPEG table: its two lists by name, or end to end as a JPEG file has them.
pub(super) fn read_dht(value: &Value) -> Result<Source> {
    const LENGTHS: usize = 16;

    let bytes = |value: &Value| value.list(|byte| byte.int(0..=u8::MAX));
    let (mut counts, symbols) = match value {
        Value::Map(entries) => {
            let field = |name: &str| {
                entries.iter().find(|(key, _)| key.text().is_ok_and(|key| key == name))
            };
            let (2, Some((_, counts)), Some((_, symbols))) =
                (entries.len(), field("counts"), field("symbols"))
            else {
                return Err(Error::new("expected just the two lists `counts` and `symbols`"));
            };
            (bytes(counts)?, bytes(symbols)?)
        }
        Value::List(_) => {
            let mut counts = bytes(value)?;
            let symbols = counts.split_off(counts.len().min(LENGTHS));
            (counts, symbols)
        }
        _ => return Err(value.unexpected("a map of `counts` and `symbols`")),
    };
    // libjpeg and its heirs index the counts by length, and so start with a zero.
    if counts.len() == LENGTHS + 1 && counts[0] == 0 {
        counts.remove(0);
    }
    let wrong = |counts: Vec<u8>| {
        Error::new(format!(
            "expected {LENGTHS} counts, one for each length, found {}",
            counts.len()
        ))
    };
    Ok(Source::Dht { counts: counts.try_into().map_err(wrong)?, symbols })
}
