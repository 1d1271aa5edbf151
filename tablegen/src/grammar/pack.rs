//! From a grammar to the bytes that `hufftab_core::strings` reads. `docs/formats/strings.md` describes them.

use super::repeats::Id;
use super::{Grammar, Symbol};
use hufftab_core::optimal::{self, AllOnes};
use hufftab_core::strings::{Class, END, GROUP, MAX_CODE_LEN, RUN_COUNT_BITS};

/// A larger class would take long to search.
const MAX_CLASS: usize = 1024;

const MAX_RUN: usize = (1 << RUN_COUNT_BITS) - 1;
const MAX_RUN_STEP: usize = u8::MAX as usize >> RUN_COUNT_BITS;

/// The bytes that must follow that of the last codeword, for a window to be loaded there.
const PADDING: usize = size_of::<u32>() - 1;

/// The parts of a coded table.
#[derive(Clone, Debug)]
pub(crate) struct Packed {
    pub(crate) classes: Vec<Class>,
    pub(crate) data: Vec<u8>,
    pub(crate) index_bits: u32,
    pub(crate) phrases: usize,
    /// The bytes of `data` that are its index.
    pub(crate) index_bytes: usize,
    /// The bytes of `data` that spell the strings.
    pub(crate) text_bytes: usize,
}

impl Packed {
    pub(crate) fn len(&self) -> usize {
        size_of_val(&self.classes[..]) + self.data.len()
    }

    /// `None` if the spellings of the phrases outgrow the reach of a class.
    pub(super) fn new(grammar: &Grammar) -> Option<Self> {
        let code = Code::new(grammar)?;
        let (text, starts) = code.spell_strings(&grammar.strings);
        let mut classes = Vec::new();
        let mut dictionary = Bits::default();
        for members in self::classes(&code.members) {
            runs(members).into_iter().rev().for_each(|run| dictionary.push(run.into(), u8::BITS));
            classes.push((members, dictionary.bytes.len()));
            for member in members {
                match &member.symbol.spelling[..] {
                    [] => dictionary.push(member.symbol.id, u8::BITS),
                    spelling => spelling.iter().for_each(|&id| code.push(id, &mut dictionary)),
                }
            }
            dictionary.len = 8 * dictionary.bytes.len();
        }

        // The index comes first, so its width and the places in it depend on each other.
        let text_start = |index_bits: u32| {
            8 * ((starts.len() * index_bits as usize).div_ceil(8) + dictionary.bytes.len())
        };
        let index_bits =
            (1..).find(|&bits| (text_start(bits) + starts.last().unwrap_or(&0)) >> bits == 0)?;
        let mut index = Bits::default();
        starts
            .iter()
            .for_each(|start| index.push((text_start(index_bits) + start) as u32, index_bits));

        let class = |(members, start): (&[Member<'_>], usize)| {
            let Codeword { bits, len, ends } = code.codewords[members[0].symbol.id as usize];
            let start = u16::try_from(index.bytes.len() + start).ok()?;
            Some(Class {
                floor: (bits << (MAX_CODE_LEN - len)) as u16,
                len: len as u8,
                ends,
                start,
            })
        };
        Some(Self {
            classes: classes.into_iter().map(class).collect::<Option<_>>()?,
            data: [&index.bytes[..], &dictionary.bytes, &text.bytes, &[0; PADDING]].concat(),
            index_bits,
            phrases: grammar.symbols.iter().filter(|symbol| !symbol.spelling.is_empty()).count(),
            index_bytes: index.bytes.len(),
            text_bytes: text.bytes.len() + PADDING,
        })
    }
}

/// A symbol, and what sorts it among the codewords.
struct Member<'a> {
    len: u32,
    ends: bool,
    spelling_bits: usize,
    symbol: &'a Symbol,
}

#[derive(Clone, Copy, Default)]
struct Codeword {
    bits: u32,
    len: u32,
    /// Whether its symbol ends a string.
    ends: bool,
}

struct Code<'a> {
    /// By class, and within each in the order of their codewords.
    members: Vec<Member<'a>>,
    /// By the number of a symbol.
    codewords: Vec<Codeword>,
}

impl<'a> Code<'a> {
    fn new(grammar: &'a Grammar) -> Option<Self> {
        let symbols = &grammar.symbols;
        let counts: Vec<u64> = symbols.iter().map(|symbol| symbol.uses.into()).collect();
        let mut lens = vec![0; counts.len()];
        optimal::lengths(
            &counts,
            MAX_CODE_LEN,
            AllOnes::Assigned,
            &mut lens,
            &mut vec![0; counts.len()],
        )
        .ok()?;

        let mut codewords = vec![Codeword::default(); symbols.last()?.id as usize + 1];
        let mut members = Vec::new();
        for (symbol, len) in symbols.iter().zip(lens.into_iter().map(u32::from)) {
            let ends = symbol
                .spelling
                .last()
                .map_or(symbol.id == END.into(), |&id| codewords[id as usize].ends);
            let spelling_bits =
                symbol.spelling.iter().map(|&id| codewords[id as usize].len as usize).sum();
            codewords[symbol.id as usize] = Codeword { bits: 0, len, ends };
            members.push(Member { len, ends, spelling_bits, symbol });
        }
        members.sort_by_key(|member| (member.len, member.ends, member.spelling_bits));
        let mut floor = 1 << MAX_CODE_LEN;
        for member in classes(&members).flat_map(|class| class.iter().rev()) {
            floor -= 1 << (MAX_CODE_LEN - member.len);
            codewords[member.symbol.id as usize].bits = floor >> (MAX_CODE_LEN - member.len);
        }
        Some(Self { members, codewords })
    }

    fn push(&self, id: Id, out: &mut Bits) {
        out.push(self.codewords[id as usize].bits, self.codewords[id as usize].len);
    }

    /// The strings, and the bit at which each group of them starts.
    fn spell_strings(&self, strings: &[Id]) -> (Bits, Vec<usize>) {
        let mut text = Bits::default();
        let mut starts = Vec::new();
        for (number, string) in
            strings.split_inclusive(|&id| self.codewords[id as usize].ends).enumerate()
        {
            starts.extend((number % GROUP == 0).then_some(text.len));
            string.iter().for_each(|&id| self.push(id, &mut text));
        }
        (text, starts)
    }
}

fn classes<'a, 'b>(members: &'a [Member<'b>]) -> impl Iterator<Item = &'a [Member<'b>]> {
    let alike = members.chunk_by(|a, b| (a.len, a.ends) == (b.len, b.ends));
    alike.flat_map(|members| members.chunks(MAX_CLASS))
}

/// The runs of a class. A long run or a long step takes several bytes.
fn runs(members: &[Member<'_>]) -> Vec<u8> {
    let mut runs = Vec::new();
    let mut bits = 0;
    for run in members
        .chunk_by(|a, b| a.spelling_bits == b.spelling_bits)
        .flat_map(|alike| alike.chunks(MAX_RUN))
    {
        while run[0].spelling_bits - bits > MAX_RUN_STEP {
            runs.push((MAX_RUN_STEP << RUN_COUNT_BITS) as u8);
            bits += MAX_RUN_STEP;
        }
        runs.push(((run[0].spelling_bits - bits) << RUN_COUNT_BITS | run.len()) as u8);
        bits = run[0].spelling_bits;
    }
    runs
}

/// Bits, from the top of each byte.
#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    len: usize,
}

impl Bits {
    fn push(&mut self, bits: u32, len: u32) {
        let start = self.len / 8;
        let word = u64::from(bits) << (u64::BITS - len) >> (self.len % 8);
        self.len += len as usize;
        self.bytes.resize(self.len.div_ceil(8), 0);
        self.bytes[start..].iter_mut().zip(word.to_be_bytes()).for_each(|(byte, new)| *byte |= new);
    }
}
