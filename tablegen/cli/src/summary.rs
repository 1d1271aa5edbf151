//! A compiled table as a list of symbols, whatever its kind.

use hufftab_gen::__private::{Code, Table, quote};
use hufftab_gen::Layout;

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
        let row = |symbol, bits: f64, code, index_bits| Row {
            symbol,
            probability: (-bits).exp2(),
            bits,
            code,
            index_bits,
            phrase: None,
        };
        let binary = |bits: u64, len: usize| format!("{:b}", bits | 1 << len)[1..].to_owned();
        let mut rows = Vec::new();
        match &table.code {
            Code::Prefix(code) => rows.extend(code.words.iter().map(|word| {
                let bits = (code.layout != Layout::Alias)
                    .then(|| binary(word.bits.into(), word.len.into()));
                row(word.symbol.into(), word.len.into(), bits, 0)
            })),
            Code::Phrases(code) => {
                let escape = ((&[][..], code.book().escape_bits), 0);
                let entries = [escape].into_iter().chain(code.iter().zip(code.book().codewords()));
                rows.extend(entries.enumerate().map(|(number, ((phrase, len), word))| {
                    let bits = binary(word.into(), len.into()).chars().rev().collect();
                    Row { phrase: Some(phrase.into()), ..row(number, len.into(), Some(bits), 0) }
                }));
            }
            Code::Fse(code) => {
                let used = code.weights.iter().enumerate().filter(|(_, weight)| **weight != 0);
                rows.extend(used.map(|(symbol, weight)| {
                    row(
                        symbol,
                        f64::from(code.accuracy_log) - f64::from(weight.abs()).log2(),
                        None,
                        0,
                    )
                }));
            }
            Code::Pivot(code) => {
                let mut space = 0u64;
                for (group, path_bits) in code.tree.groups().zip(code.path_bits()) {
                    let depth = usize::from(group.depth);
                    let index_bits = group.index_bits() as usize;
                    let path = binary(space >> (32 - depth), depth);
                    space += 1 << (32 - depth);
                    for (index, &symbol) in (0..).zip(group.symbols) {
                        let index =
                            binary(if index_bits == 8 { symbol.into() } else { index }, index_bits);
                        rows.push(row(
                            symbol.into(),
                            path_bits + index_bits as f64,
                            Some(path.clone() + &index),
                            index_bits,
                        ));
                    }
                }
            }
        }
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

/// In bits a symbol.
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
