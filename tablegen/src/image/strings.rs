//! String tables. None of this is part of the format.

pub(crate) use hufftab_core::strings::Duplicate;

use super::array::Array;
use crate::grammar::{self, Packed};
use crate::spec::StringCalls;
use hufftab_core::strings::{Class, END, GROUP};
use std::collections::HashMap;

/// All that is printed for a string table.
#[derive(Clone, Debug)]
pub struct Strings {
    /// By place.
    pub strings: Vec<String>,
    pub(crate) doc: Option<String>,
    pub(crate) calls: StringCalls,
    pub(crate) form: Form,
    pub(crate) duplicates: Array<Duplicate>,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Plain { data: Vec<u8>, index: Vec<u32> },
    Coded(Packed),
}

/// What a string table's bytes are spent on.
#[derive(Clone, Copy, Debug)]
pub struct StringBytes {
    /// The strings themselves.
    pub text: usize,
    /// The code: its bytes and its phrases, and what leads to them.
    pub code: usize,
    /// What leads to a string.
    pub index: usize,
    /// The number of phrases, or `None` if the strings are plain.
    pub phrases: Option<usize>,
}

impl StringBytes {
    /// `TABLE_BYTES`.
    #[must_use]
    pub fn total(self) -> usize {
        self.text + self.code + self.index
    }
}

impl Strings {
    /// The runtime's decoder, as a template.
    pub(crate) const DECODER: &str = hufftab_core::strings::TEMPLATE;

    /// The constants that such a decoder needs.
    pub(crate) const END: u8 = END;
    pub(crate) const GROUP: usize = GROUP;

    /// Finds the smallest form. `progress` is told the steps done, and their number.
    pub(crate) fn new(
        strings: Vec<String>,
        calls: StringCalls,
        doc: Option<String>,
        progress: &dyn Fn(u64, u64),
    ) -> Self {
        let (text, duplicates) = without_duplicates(&strings);
        let forms = [Form::plain(&text), Form::Coded(grammar::search(&text, progress))];
        let form =
            forms.into_iter().min_by_key(|form| form.bytes().total()).expect("there are two");
        Self { strings, doc, calls, form, duplicates: Array::new("DUPLICATES", duplicates) }
    }

    /// What its bytes are spent on.
    #[must_use]
    pub fn bytes(&self) -> StringBytes {
        let bytes = self.form.bytes();
        StringBytes { index: bytes.index + self.duplicates.bytes(), ..bytes }
    }

    /// For tests: the classes, the data and the width of the index, if it is coded.
    #[must_use]
    pub fn coded(&self) -> Option<(&[Class], &[u8], u32)> {
        let Form::Coded(Packed { classes, data, index_bits, .. }) = &self.form else { return None };
        Some((classes, data, *index_bits))
    }

    /// The length of the longest string.
    #[must_use]
    pub fn max_bytes(&self) -> usize {
        self.strings.iter().map(String::len).max().unwrap_or(0)
    }

    /// The FNV-1a hash of the strings, each with an [`END`] after it. A standalone file's test compares it.
    pub(crate) fn hash(&self) -> u64 {
        const PRIME: u64 = 0x100_0000_01b3;
        let bytes = self.strings.iter().flat_map(|string| string.bytes().chain([END]));
        bytes.fold(0, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
    }
}

impl Form {
    fn plain(text: &[u8]) -> Self {
        let data = &text[..text.len() - size_of_val(&END)];
        let starts = (1..).zip(data).filter(|&(_, &byte)| byte == END).map(|(next, _)| next);
        Self::Plain { data: data.into(), index: starts.skip(GROUP - 1).step_by(GROUP).collect() }
    }

    fn bytes(&self) -> StringBytes {
        match self {
            Self::Plain { data, index } => StringBytes {
                text: data.len(),
                code: 0,
                index: size_of_val(&index[..]),
                phrases: None,
            },
            Self::Coded(packed) => StringBytes {
                text: packed.text_bytes,
                code: packed.len() - packed.text_bytes - packed.index_bytes,
                index: packed.index_bytes,
                phrases: Some(packed.phrases),
            },
        }
    }
}

/// The strings to store, each with an [`END`] after it, and those that need not be. A string that is shorter than a
/// reference to it is stored again.
fn without_duplicates(strings: &[String]) -> (Vec<u8>, Vec<Duplicate>) {
    let mut text = Vec::new();
    let mut duplicates = Vec::new();
    let mut numbers = HashMap::new();
    for (place, string) in (0..=u16::MAX).zip(strings) {
        let number = place - duplicates.len() as u16;
        let first = *numbers.entry(string).or_insert(number);
        if first != number && string.len() >= size_of::<Duplicate>() {
            duplicates.push(Duplicate(place, first));
        } else {
            text.extend(string.bytes().chain([END]));
        }
    }
    (text, duplicates)
}
