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
//! - Any table of bytes will do, compiled or dynamic. A frame names it by its fingerprint. For mixed or
//!   unknown data, pass [`PerBlock`] in its place.
//! - A block that the table cannot shrink, or cannot encode, is stored as it is.
//! - Frames that are joined read as one.
//! - Each side has two buffers of up to 128 KiB, so the file needs no further buffering.
//!
//! The checksums are against accidents, not attacks. If you implement the traits of a table yourself, it has no
//! fingerprint, and a frame of another such table reads as damaged.

mod error;
mod headers;
mod per_block;
mod reader;
mod writer;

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
