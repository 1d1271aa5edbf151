//! A hash of all that the bytes depend on, as `docs/formats/README.md` specifies it.

use super::Code;
use crate::spec::{Layout, Word};

impl Code {
    /// The 64-bit FNV-1a hash of the code's description. It guards against accidents, not attacks.
    #[must_use]
    pub fn fingerprint(&self) -> u64 {
        let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        self.description().join(" ").bytes().fold(0xcbf2_9ce4_8422_2325, step)
    }

    fn description(&self) -> Vec<String> {
        let mut words = Vec::new();
        match self {
            Self::Prefix(code) => {
                words.push(code.layout.word().into());
                if code.layout == Layout::Single {
                    words.extend([code.order.word().into(), code.padding.word().into()]);
                }
                words.extend(code.words.iter().map(|word| {
                    let marked = format!("{:b}", u64::from(word.bits) | 1 << word.len);
                    format!("{}:{}", word.symbol, &marked[1..])
                }));
            }
            Self::Pivot(code) => {
                words.extend(
                    [code.layout.word(), if code.lists_rare { "keep" } else { "reject" }]
                        .map(String::from),
                );
                for group in code.tree.groups() {
                    let symbols: Vec<_> = group.symbols.iter().map(u8::to_string).collect();
                    words.push(format!("{}:{}", group.depth, symbols.join(",")));
                }
                words.extend(code.odds.list().iter().map(u16::to_string));
            }
            Self::Phrases(code) => {
                words.extend(["phrases".into(), code.book().escape_bits.to_string()]);
                let hex = |phrase: &[u8]| {
                    phrase.iter().map(|byte| format!("{byte:02x}")).collect::<String>()
                };
                words.extend(code.iter().map(|(phrase, bits)| format!("{}:{bits}", hex(phrase))));
            }
            Self::Fse(code) => {
                words.extend(["fse".into(), code.states.to_string()]);
                let used = code.weights.iter().enumerate().filter(|(_, weight)| **weight != 0);
                words.extend(used.map(|(symbol, weight)| format!("{symbol}:{weight}")));
            }
        }
        words
    }
}
