//! Stored data: any number of bytes, in blocks with lengths and checksums. It needs the feature `frame`.
//!
//! ```
//! use hufftab::frame::{Reader, Writer};
//! use std::io::{Read, Write};
//!
//! hufftab::huff_table! { struct Flags { counts: [97, 3], layout: pivot_fse } }
//!
//! let mut writer = Writer::new(&Flags, Vec::new());
//! writer.write_all(&[0; 100_000])?;
//! let file = writer.finish()?;
//!
//! let mut flags = Vec::new();
//! Reader::new(&Flags, &file[..]).read_to_end(&mut flags)?;
//! assert_eq!(flags, [0; 100_000]);
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! - Any table of bytes will do, compiled or dynamic. A frame names it by its fingerprint. For arrays of
//!   numbers, and for mixed or unknown data, pass [`Auto`] in its place.
//! - A block that the table cannot shrink, or cannot encode, is stored as it is.
//! - Frames that are joined read as one.
//! - A [`Reader`] can [seek](Reader#seeking), and decodes only the blocks that are then read.
//! - To use several threads, give each its own [`Block`]s.
//! - Each side has two buffers of up to 128 KiB, so the file needs no further buffering.
//!
//! # Input that you do not trust
//!
//! The checksums are against accidents, not attacks. Forged input cannot do harm, but it can cost you memory and
//! time. A block of 26 bytes can hold 128 KiB, so the content is up to 5,042 times as long as the input, or with
//! [`Auto`] and [`PerBlock`] 4,229 times. Blocks that each bring tables for those two to build take up to about 5 µs for each byte of input. So limit both:
//!
//! ```
//! use hufftab::frame::{PerBlock, Reader};
//! use std::io::{self, Read};
//!
//! fn read_upload(upload: impl Read) -> io::Result<Vec<u8>> {
//!     const MAX_INPUT: u64 = 1 << 20;
//!     const MAX_CONTENT: u64 = 16 << 20;
//!
//!     let mut content = Vec::new();
//!     Reader::new(PerBlock, upload.take(MAX_INPUT)).take(MAX_CONTENT + 1).read_to_end(&mut content)?;
//!     if content.len() as u64 > MAX_CONTENT {
//!         return Err(io::Error::other("the upload is too large"));
//!     }
//!     Ok(content)
//! }
//! # use std::io::Write;
//! # let mut writer = hufftab::frame::Writer::new(PerBlock, Vec::new());
//! # writer.write_all(&vec![0; 17 << 20])?;
//! # assert_eq!(read_upload(&writer.finish()?[..]).unwrap_err().to_string(), "the upload is too large");
//! # Ok::<(), io::Error>(())
//! ```
//!
//! If you implement the traits of a table yourself, it has no
//! fingerprint, and a frame of another such table reads as damaged.

mod auto;
mod block;
mod error;
mod headers;
mod index;
mod input;
mod per_block;
mod reader;
mod writer;

pub use auto::Auto;
pub use block::Block;
pub use error::Error;
pub use per_block::PerBlock;
pub use reader::Reader;
pub use writer::Writer;

/// The first `len` bytes of `buffer`, which grows no further than it must.
#[inline]
fn front(buffer: &mut alloc::vec::Vec<u8>, len: usize) -> &mut [u8] {
    if buffer.len() < len {
        buffer.reserve_exact(len - buffer.len());
        buffer.resize(len, 0);
    }
    &mut buffer[..len]
}
