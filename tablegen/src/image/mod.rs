//! From a plan to an image: every array that a table needs, as data. Printers see nothing else, and sizes are measured here.

#![warn(clippy::wildcard_enum_match_arm)]
#![cfg_attr(not(feature = "files"), expect(dead_code, reason = "macros print no standalone file"))]

mod array;
mod fse;
mod offsets;
mod phrases;
mod pivot;
mod prefix;
mod single;
mod strings;
mod tagged;

pub(crate) use crate::plan::{Arch, ArchRounds, Loops, Meeting, Shape};
pub(crate) use crate::spec::{Part, Parts};
pub(crate) use array::Array;
pub(crate) use fse::{Cell, Fse, FseEncoder, Transform, ValueCell};
#[cfg(feature = "files")]
pub(crate) use hufftab_core::Padding;
pub(crate) use hufftab_core::{BitOrder, levels::Sign, levels::Value};
pub(crate) use offsets::Offsets;
pub(crate) use phrases::{Measures, Phrases};
pub(crate) use pivot::{CodedFork, Pivot, Plane};
pub(crate) use prefix::{Alias, Bucket, Codebook, FlatEntry, MultiEntry, Pieces, Streams};
pub(crate) use single::{Class, Driver, Finder, Levels, Single, Summary};
pub(crate) use strings::{Duplicate, Form};
pub use strings::{StringBytes, Strings};
pub(crate) use tagged::Tagged;

use crate::code::{Code, Framing, Values};
use crate::plan::Plan;
use crate::spec::{Options, Target};
use std::ops::RangeInclusive;

/// All that is printed for a Huffman or FSE table.
#[derive(Clone, Debug)]
pub struct Image {
    /// What the symbols stand for.
    pub values: Values,
    /// As Rust source, by symbol; empty without `items`.
    pub items: Vec<String>,
    pub(crate) item_type: Option<String>,
    /// How many items there may be.
    pub(crate) item_counts: RangeInclusive<usize>,
    pub(crate) doc: Option<String>,
    pub(crate) layout_name: String,
    pub(crate) fingerprint: u64,
    pub(crate) symbol_bytes: usize,
    pub(crate) parts: Parts,
    pub(crate) loops: Loops,
    pub(crate) meeting: Option<Meeting>,
    pub(crate) value_meeting: Option<Meeting>,
    pub(crate) decoder: Decoder,
}

/// Each way to decode, with its arrays and those of its encoder.
#[derive(Clone, Debug)]
pub(crate) enum Decoder {
    Single(Single),
    /// `single`, without the runtime.
    Tagged(Tagged),
    Streams {
        count: usize,
        is_huff0: bool,
        arrays: Streams,
    },
    Rans(Streams),
    Alias(Alias),
    Pivot(Pivot),
    Phrases(Phrases),
    Fse(Fse),
}

/// The bytes that the uses of a `single` table bring into a program.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    /// Reading symbols one at a time.
    pub symbols: usize,
    /// Writing them one at a time, or asking for their codes.
    pub codewords: usize,
    /// Both, through its handle.
    pub handle: usize,
    /// On x86-64, what blocks and strings add for AVX-512.
    pub offsets: usize,
}

/// What a table offers beside its code.
pub(crate) struct Offer {
    pub(crate) values: Values,
    pub(crate) items: Vec<String>,
    pub(crate) parts: Parts,
}

impl Image {
    pub(crate) fn new(
        code: &Code,
        plan: &Plan,
        offer: Offer,
        options: &Options,
        target: Target,
    ) -> Self {
        Self {
            decoder: Decoder::new(code, plan, &offer, target),
            values: offer.values,
            items: offer.items,
            item_type: options.item_type.clone(),
            item_counts: code.used_end()..=code.alphabet(),
            doc: options.doc.clone(),
            layout_name: code.layout_name(),
            fingerprint: code.fingerprint(),
            symbol_bytes: code.symbol_bytes(),
            parts: offer.parts,
            loops: plan.loops,
            meeting: plan.meeting,
            value_meeting: plan.value_meeting,
        }
    }

    /// The size of the arrays that decoding reads: `TABLE_BYTES`.
    #[must_use]
    pub fn table_bytes(&self) -> usize {
        let values = size_of_val(&self.values.list[..]);
        match &self.decoder {
            Decoder::Single(single) => single.bytes(values),
            Decoder::Tagged(tagged) => tagged.bytes() + values,
            Decoder::Streams { arrays, .. } | Decoder::Rans(arrays) => arrays.bytes(),
            Decoder::Alias(alias) => alias.buckets.bytes(),
            Decoder::Pivot(pivot) => pivot.bytes(),
            Decoder::Phrases(phrases) => phrases.entries.bytes() + phrases.text.len(),
            Decoder::Fse(fse) => fse.bytes(values),
        }
    }

    /// There is one for a `single` table that uses the runtime.
    #[must_use]
    pub fn footprint(&self) -> Option<Footprint> {
        let Decoder::Single(single) = &self.decoder else { return None };
        Some(single.footprint(size_of_val(&self.values.list[..])))
    }
}

impl Decoder {
    fn new(code: &Code, plan: &Plan, offer: &Offer, target: Target) -> Self {
        let tables = plan.tables;
        let symbol_bytes = code.symbol_bytes();
        let code = match code {
            Code::Pivot(code) => return Self::Pivot(Pivot::new(code)),
            Code::Phrases(code) => return Self::Phrases(Phrases::new(code)),
            Code::Fse(code) => return Self::Fse(Fse::new(code, symbol_bytes, offer, target)),
            Code::Prefix(code) => code,
        };
        let streams = || Streams::new(code, tables, symbol_bytes);
        match (code.framing, target) {
            (Framing::Single, Target::Runtime) => {
                Self::Single(Single::new(code, plan, symbol_bytes, &offer.values))
            }
            (Framing::Single, Target::Standalone) => Self::Tagged(Tagged::new(code, tables, offer)),
            (Framing::Streams { count, is_huff0 }, _) => {
                Self::Streams { count, is_huff0, arrays: streams() }
            }
            (Framing::Rans, _) => Self::Rans(streams()),
            (Framing::Alias, _) => Self::Alias(Alias::new(code)),
        }
    }
}
