//! A compiled table as a list of symbols, whatever its kind.

use hufftab_gen::__private::{Code, FseCode, PivotCode, PrefixCode, Table, quote};
use hufftab_gen::{Layout, Phrases};

/// One symbol that has a code.
pub(crate) struct Row {
    pub(crate) symbol: usize,
    /// From the counts; without any, the probability that the code is ideal for.
    pub(crate) probability: f64,
    /// What it costs.
    pub(crate) bits: f64,
    /// Its bits, where it has fixed ones.
    pub(crate) code: Option<String>,
    /// How many of those are an index into a pivot group.
    pub(crate) index_bits: usize,
    /// In a table of phrases, its bytes: none for the escape.
    pub(crate) phrase: Option<Vec<u8>>,
}

pub(crate) struct Summary<'a> {
    pub(crate) table: &'a Table,
    /// In the order of the symbols.
    pub(crate) rows: Vec<Row>,
}

impl<'a> Summary<'a> {
    pub(crate) fn new(table: &'a Table) -> Self {
        let mut rows = match &table.code {
            Code::Prefix(code) => prefix_rows(code),
            Code::Phrases(code) => phrase_rows(code),
            Code::Fse(code) => fse_rows(code),
            Code::Pivot(code) => pivot_rows(code),
        };
        rows.sort_by_key(|row| row.symbol);
        if let Some(counts) = &table.counts {
            rows.iter_mut().for_each(|row| {
                row.probability = counts.get(row.symbol).map_or(0.0, |&count| count as f64)
            });
        }
        let total: f64 = rows.iter().map(|row| row.probability).sum();
        rows.iter_mut().for_each(|row| row.probability /= total);
        Self { table, rows }
    }

    /// Mean bits a symbol, without framing.
    pub(crate) fn cost(&self) -> f64 {
        self.rows.iter().map(|row| row.probability * row.bits).sum()
    }

    pub(crate) fn entropy(&self) -> f64 {
        entropy(self.rows.iter().map(|row| row.probability))
    }
}

/// The entropy of these probabilities, in bits a symbol.
pub(crate) fn entropy(probabilities: impl Iterator<Item = f64>) -> f64 {
    probabilities.filter(|&chance| chance > 0.0).map(|chance| chance * chance.recip().log2()).sum()
}

impl Row {
    /// The phrase as its file has it.
    pub(crate) fn quoted(&self) -> Option<String> {
        self.phrase
            .as_ref()
            .map(|phrase| if phrase.is_empty() { "escape".into() } else { quote(phrase) })
    }

    /// The symbol as a character, if it is a visible one.
    pub(crate) fn character(&self) -> Option<char> {
        u8::try_from(self.symbol)
            .ok()
            .filter(|_| self.phrase.is_none())
            .filter(|byte| byte.is_ascii_graphic() || *byte == b' ')
            .map(char::from)
    }
}

/// A symbol that costs the given bits, with the probability for which that is ideal.
fn row(symbol: usize, bits: f64, code: Option<String>) -> Row {
    Row { symbol, probability: (-bits).exp2(), bits, code, index_bits: 0, phrase: None }
}

/// The low `len` of `bits`, as digits.
fn binary(bits: u64, len: usize) -> String {
    format!("{:b}", bits | 1 << len)[1..].to_owned()
}

fn prefix_rows(code: &PrefixCode) -> Vec<Row> {
    let rows = code.words.iter().map(|word| {
        let digits =
            (code.layout != Layout::Alias).then(|| binary(word.bits.into(), word.len.into()));
        row(word.symbol.into(), word.len.into(), digits)
    });
    rows.collect()
}

fn phrase_rows(code: &Phrases) -> Vec<Row> {
    let escape = ((&[][..], code.book().escape_bits), 0);
    let entries = [escape].into_iter().chain(code.iter().zip(code.book().codewords()));
    let rows = entries.enumerate().map(|(number, ((phrase, len), word))| {
        let digits = binary(word.into(), len.into()).chars().rev().collect();
        Row { phrase: Some(phrase.into()), ..row(number, len.into(), Some(digits)) }
    });
    rows.collect()
}

fn fse_rows(code: &FseCode) -> Vec<Row> {
    let bits = |weight: i32| f64::from(code.accuracy_log) - f64::from(weight.abs()).log2();
    let used = code.weights.iter().enumerate().filter(|(_, weight)| **weight != 0);
    used.map(|(symbol, &weight)| row(symbol, bits(weight), None)).collect()
}

fn pivot_rows(code: &PivotCode) -> Vec<Row> {
    /// No group lies deeper.
    const SPACE_BITS: usize = 32;

    let mut rows = Vec::new();
    let mut space = 0u64;
    for (group, path_bits) in code.tree.groups().zip(code.path_bits()) {
        let depth = usize::from(group.depth);
        let index_bits = group.index_bits() as usize;
        let path = binary(space >> (SPACE_BITS - depth), depth);
        space += 1 << (SPACE_BITS - depth);
        for (index, &symbol) in (0..).zip(group.symbols) {
            // A group of eight bits stores the bytes themselves.
            let index = binary(if index_bits == 8 { symbol.into() } else { index }, index_bits);
            let bits = path_bits + index_bits as f64;
            rows.push(Row { index_bits, ..row(symbol.into(), bits, Some(path.clone() + &index)) });
        }
    }
    rows
}
