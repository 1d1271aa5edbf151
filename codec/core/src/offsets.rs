//! Tables that fit vector registers, for finding the codeword at every bit offset at once.
//!
//! A level is indexed by seven bits. The first takes a codeword's first seven. Each further level serves the longer
//! codewords that share one prefix, and takes the seven bits after that. HPACK's are:
//!
//! ```text
//! level 0    xxxxxxx                 codewords of up to 7 bits
//! level 1    11111 xxxxxxx           up to 12
//! level 2    1111111111 xxxxxxx      up to 17
//! ```
//!
//! An entry is a byte of `lens` and a byte of `symbols`. A length of 0 stands for a codeword that no level has. With
//! `padding: ones`, so is the codeword of all ones, which padding would look like.
//!
//! Each offset sees a 64-bit word of the stream that starts with its own byte. A level's `shifts` say, by offset, at which
//! bit of that word the index lies.

/// The bits of a window.
pub const OFFSETS: usize = 64;

/// The bits of an index.
pub const INDEX_BITS: u32 = 7;

/// The entries of a level, whose lengths fill two vectors.
pub const ENTRIES: usize = 1 << INDEX_BITS;

/// In place of a length, this says that the next level has the entry.
pub const GOES_ON: u8 = 0x80;
