//! The encoder's table: a trie of the phrases, in one array.
//!
//! A node's child for a byte lies that far past the node's *base*, if the node there names it as its
//! parent. So a step is one load. This is Aoe's double array. The first 256 nodes are the first bytes.
//!
//! Every node also holds what to write if the walk ends there: the longest phrase on the way to it, or
//! else its first byte behind the escape.

use super::Book;

/// A node's fields, little-endian, so that a compiled trie is one byte string.
///
/// ```text
///  63           42 41   37 36    32 31    16 15    0
/// | bits to write | count | bytes  | parent | base  |
/// ```
pub type Node = [u8; 8];

/// The most nodes, so that an index fits its field.
pub const MAX_NODES: usize = NO_PARENT as usize;

const NO_PARENT: u16 = u16::MAX;

/// Nodes with several children look for room no further back than this.
const SEARCH_BACK: usize = 300;

/// For each longest match in turn, the bits to write and their number.
#[inline(always)]
pub fn matches(nodes: &[Node], mut src: &[u8]) -> impl Iterator<Item = (u32, u32)> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let (&first, rest) = src.split_first()?;
            let mut at = usize::from(first);
            let mut node = &nodes[at];
            for &byte in rest {
                let next = base(node) + usize::from(byte);
                match nodes.get(next) {
                    Some(child) if parent(child) == at => (at, node) = (next, child),
                    _ => break,
                }
            }
            let (code, bits, len) = matched(node);
            src = &src[len..];
            Some((code, bits))
        },
    )
}

#[inline(always)]
fn base(node: &Node) -> usize {
    u16::from_le_bytes([node[0], node[1]]).into()
}

#[inline(always)]
fn parent(node: &Node) -> usize {
    u16::from_le_bytes([node[2], node[3]]).into()
}

/// The bits to write for a node's match, their number, and the bytes that they stand for.
#[inline(always)]
fn matched(node: &Node) -> (u32, u32, usize) {
    let fields = u32::from_le_bytes([node[4], node[5], node[6], node[7]]);
    (fields >> 10, fields >> 5 & 31, (fields & 31) as usize)
}

#[inline]
fn node(parent: u16, (code, bits, len): (u32, u32, usize)) -> Node {
    (u64::from(code << 10 | bits << 5 | len as u32) << 32 | u64::from(parent) << 16).to_le_bytes()
}

/// Fills the front of `nodes`, which has 256 to [`MAX_NODES`], and returns how many it took. Phrases that
/// find no room are left out, which only makes messages longer.
#[inline]
pub fn fill(book: Book<'_>, nodes: &mut [Node]) -> usize {
    nodes.fill(node(NO_PARENT, (0, 0, 0)));
    let escape_bits = u32::from(book.escape_bits);
    for (byte, slot) in (0..=255).zip(&mut *nodes) {
        *slot = node(NO_PARENT, (byte << escape_bits, escape_bits + 8, 1));
    }
    let mut builder =
        Builder { book, codewords: book.codewords(), nodes, first_free: 256, end: 256 };
    builder.fill_children(0..book.phrases.len(), 0, Some(0));
    builder.end
}

struct Builder<'a, I> {
    book: Book<'a>,
    /// Phrases are met in their order.
    codewords: I,
    nodes: &'a mut [Node],
    first_free: usize,
    end: usize,
}

type Range = core::ops::Range<usize>;

impl<'a, I: Iterator<Item = u32>> Builder<'a, I> {
    /// Splits `phrases`, which are all longer than `depth`, by their byte there.
    fn branches(
        &self,
        mut phrases: Range,
        depth: usize,
    ) -> impl Iterator<Item = (usize, Range)> + Clone + use<'a, I> {
        let book = self.book;
        core::iter::from_fn(move || {
            let rest = &book.phrases[phrases.clone()];
            let byte = book.bytes(*rest.first()?)[depth];
            let len = rest.partition_point(|&phrase| book.bytes(phrase)[depth] == byte);
            phrases.start += len;
            Some((byte.into(), phrases.start - len..phrases.start))
        })
    }

    /// `base` is `None` if there was no room for them.
    fn fill_children(&mut self, phrases: Range, depth: usize, base: Option<usize>) {
        let Some(base) = base else { return phrases.for_each(|_| _ = self.codewords.next()) };
        for (byte, mut phrases) in self.branches(phrases, depth) {
            let (at, first) = (base + byte, self.book.phrases[phrases.start]);
            if usize::from(first.len) == depth + 1 {
                let found = (self.codewords.next().unwrap_or(0), first.bits.into(), depth + 1);
                self.nodes[at] = node(parent(&self.nodes[at]) as u16, found);
                phrases.start += 1;
            }
            if !phrases.is_empty() {
                let base = self.place_children(at, phrases.clone(), depth + 1);
                self.fill_children(phrases, depth + 1, base);
            }
        }
    }

    /// Takes free nodes for the children of `at`, and returns its base.
    fn place_children(&mut self, at: usize, phrases: Range, depth: usize) -> Option<usize> {
        let (mut bytes, mut count) = ([0u8; 256], 0);
        for (byte, _) in self.branches(phrases, depth) {
            (bytes[count], count) = (byte as u8, count + 1);
        }
        let is_free =
            |at: usize| self.nodes.get(at).is_some_and(|node| parent(node) == NO_PARENT.into());
        while self.first_free < self.end && !is_free(self.first_free) {
            self.first_free += 1;
        }
        let from = if count == 1 {
            self.first_free
        } else {
            self.first_free.max(self.end.saturating_sub(SEARCH_BACK))
        };
        let mut bases = (from..=self.end).map(|first| first - usize::from(bytes[0]));
        let base = bases
            .find(|base| bytes[..count].iter().all(|&byte| is_free(base + usize::from(byte))))?;

        let child = node(at as u16, matched(&self.nodes[at]));
        for &byte in &bytes[..count] {
            self.nodes[base + usize::from(byte)] = child;
        }
        self.nodes[at][..2].copy_from_slice(&(base as u16).to_le_bytes());
        self.end = self.end.max(base + usize::from(bytes[count - 1]) + 1);
        Some(base)
    }
}
