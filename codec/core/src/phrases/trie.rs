//! The encoder's table: a trie of the phrases, in one array.
//!
//! A node's child for a byte lies that far past the node's *base*, if the node there names it as its
//! parent. So a step is one load. This is Aoe's double array. The first 256 nodes are the first bytes.
//!
//! Every node also holds what to write if the walk ends there: the longest phrase on the way to it, or
//! else its first byte behind the escape. With the phrases "a" and "abc":
//!
//! ```text
//! node     97 ('a')    256 ("ab")    257 ("abc")
//! base     158         158           0              158 + 'b' = 256, and 158 + 'c' = 257
//! parent   none        97            256
//! writes   "a"         "a"           "abc"
//! ```

use super::{Book, Match};
use core::ops::Range;

/// A node's fields, little-endian, so that a compiled trie is one byte string.
///
/// ```text
///  63           42 41   37 36    32 31    16 15    0
/// | bits to write | count | bytes  | parent | base  |
/// ```
pub type Node = [u8; 8];

/// The width of the fields `count` and `bytes`.
const FIELD_BITS: u32 = 5;
const FIELD_MASK: u32 = (1 << FIELD_BITS) - 1;

/// The most nodes, so that an index fits its field.
pub const MAX_NODES: usize = NO_PARENT as usize;

const NO_PARENT: u16 = u16::MAX;

/// The nodes of the first bytes.
pub const ROOTS: usize = 256;

/// Nodes with several children look for room no further back than this.
const SEARCH_BACK: usize = 300;

/// The longest phrase that starts `src`, or else its first byte behind the escape. `src` is not empty.
#[inline(always)]
pub fn longest(nodes: &[Node], src: &[u8]) -> Match {
    let mut at = usize::from(src[0]);
    let mut node = &nodes[at];
    for &byte in &src[1..] {
        let next = base(node) + usize::from(byte);
        match nodes.get(next) {
            Some(child) if usize::from(parent(child)) == at => (at, node) = (next, child),
            _ => break,
        }
    }
    matched(node)
}

#[inline(always)]
fn base(node: &Node) -> usize {
    u16::from_le_bytes([node[0], node[1]]).into()
}

#[inline(always)]
fn parent(node: &Node) -> u16 {
    u16::from_le_bytes([node[2], node[3]])
}

#[inline(always)]
fn matched(node: &Node) -> Match {
    let fields = u32::from_le_bytes([node[4], node[5], node[6], node[7]]);
    Match {
        code: fields >> (2 * FIELD_BITS),
        bits: fields >> FIELD_BITS & FIELD_MASK,
        len: (fields & FIELD_MASK) as usize,
    }
}

/// A node that has no children yet.
#[inline]
fn node(parent: u16, Match { code, bits, len }: Match) -> Node {
    let fields = (code << FIELD_BITS | bits) << FIELD_BITS | len as u32;
    (u64::from(fields) << u32::BITS | u64::from(parent) << u16::BITS).to_le_bytes()
}

/// Fills the front of `nodes`, which has 256 to [`MAX_NODES`], and returns how many it took. `None` if they
/// are too few.
#[inline]
pub fn fill(book: Book<'_>, nodes: &mut [Node]) -> Option<usize> {
    nodes.fill(node(NO_PARENT, Match { code: 0, bits: 0, len: 0 }));
    for (byte, slot) in (0..=u8::MAX).zip(&mut *nodes) {
        *slot = node(NO_PARENT, Match::escaped(byte, book.escape_bits));
    }
    let mut builder =
        Builder { book, codewords: book.codewords(), nodes, first_free: ROOTS, end: ROOTS };
    builder.fill_children(0..book.phrases.len(), 0, 0)?;
    Some(builder.end)
}

struct Builder<'a, I> {
    book: Book<'a>,
    /// Phrases are met in their order.
    codewords: I,
    nodes: &'a mut [Node],
    first_free: usize,
    end: usize,
}

impl<'a, I: Iterator<Item = u32>> Builder<'a, I> {
    /// Splits `phrases`, which are all longer than `depth`, by their byte there.
    fn branches(
        &self,
        mut phrases: Range<usize>,
        depth: usize,
    ) -> impl Iterator<Item = (u8, Range<usize>)> + Clone + use<'a, I> {
        let book = self.book;
        core::iter::from_fn(move || {
            let rest = &book.phrases[phrases.clone()];
            let byte = book.bytes(*rest.first()?)[depth];
            let len = rest.partition_point(|&phrase| book.bytes(phrase)[depth] == byte);
            phrases.start += len;
            Some((byte, phrases.start - len..phrases.start))
        })
    }

    /// Fills the children that have been placed from `base` on, and all below them.
    fn fill_children(&mut self, phrases: Range<usize>, depth: usize, base: usize) -> Option<()> {
        for (byte, mut phrases) in self.branches(phrases, depth) {
            let at = base + usize::from(byte);
            let shortest = self.book.phrases[phrases.start];
            if usize::from(shortest.len) == depth + 1 {
                let code = self.codewords.next()?;
                let found = Match { code, bits: shortest.bits.into(), len: depth + 1 };
                self.nodes[at] = node(parent(&self.nodes[at]), found);
                phrases.start += 1;
            }
            if !phrases.is_empty() {
                let base = self.place_children(at, phrases.clone(), depth + 1)?;
                self.fill_children(phrases, depth + 1, base)?;
            }
        }
        Some(())
    }

    /// Takes free nodes for the children of `at`, and returns its base.
    fn place_children(&mut self, at: usize, phrases: Range<usize>, depth: usize) -> Option<usize> {
        let mut bytes = [0u8; 256];
        let mut count = 0;
        for (byte, _) in self.branches(phrases, depth) {
            bytes[count] = byte;
            count += 1;
        }
        let bytes = &bytes[..count];
        let base = self.find_base(bytes)?;
        let child = node(at as u16, matched(&self.nodes[at]));
        for &byte in bytes {
            self.nodes[base + usize::from(byte)] = child;
        }
        self.nodes[at][..2].copy_from_slice(&(base as u16).to_le_bytes());
        self.end = self.end.max(base + usize::from(bytes[count - 1]) + 1);
        Some(base)
    }

    /// A base from which all of `bytes` lead to free nodes.
    fn find_base(&mut self, bytes: &[u8]) -> Option<usize> {
        let is_free = |at: usize| self.nodes.get(at).is_some_and(|node| parent(node) == NO_PARENT);
        while self.first_free < self.end && !is_free(self.first_free) {
            self.first_free += 1;
        }
        let from = match bytes {
            [_] => self.first_free,
            _ => self.first_free.max(self.end.saturating_sub(SEARCH_BACK)),
        };
        let mut bases = (from..=self.end).map(|first| first - usize::from(bytes[0]));
        bases.find(|base| bytes.iter().all(|&byte| is_free(base + usize::from(byte))))
    }
}
