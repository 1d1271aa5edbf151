//! The grammar of a string table: its strings, spelled in bytes and in phrases that are spelled likewise.

mod pack;
mod repeats;
mod search;
mod speller;

pub(crate) use pack::Packed;
pub(crate) use search::search;

use repeats::{FIRST_REPEAT, Id};

struct Grammar {
    /// All of them, one after another.
    strings: Vec<Id>,
    /// Those in use, each after all that it is spelled with.
    symbols: Vec<Symbol>,
}

/// A byte or a phrase.
struct Symbol {
    id: Id,
    uses: u32,
    /// Empty for a byte.
    spelling: Vec<Id>,
}

impl Grammar {
    /// Leaves out the `phrases` that no string leads to. They are by rising number, and all numbers are below `ids`.
    fn new(strings: Vec<Id>, phrases: Vec<(Id, Vec<Id>)>, ids: usize) -> Self {
        let mut uses = vec![0; ids];
        strings.iter().for_each(|&id| uses[id as usize] += 1);
        let bytes = (0..FIRST_REPEAT).map(|id| (id, Vec::new()));
        let mut symbols = Vec::new();
        for (id, spelling) in bytes.chain(phrases).rev() {
            if uses[id as usize] != 0 {
                spelling.iter().for_each(|&id| uses[id as usize] += 1);
                symbols.push(Symbol { id, uses: uses[id as usize], spelling });
            }
        }
        symbols.reverse();
        Self { strings, symbols }
    }
}
