//! Where a reader's blocks are. Frames store no index, so this hops from header to header, once, and no further than it
//! is asked to.

use super::input::{Bookmark, FrameSource, Next};
use alloc::vec::Vec;
use std::io::{self, Read, Seek};

#[derive(Default)]
pub(super) struct Index {
    /// For each block so far, a place from which it is the next one.
    blocks: Vec<Bookmark>,
    /// The place after those.
    frontier: Bookmark,
}

impl Index {
    /// How to read on from the block that has the content's byte at `target`, or else from the end. This leaves
    /// `input` anywhere.
    pub(super) fn find(
        &mut self,
        input: &mut FrameSource<impl Read + Seek>,
        target: u64,
    ) -> io::Result<(Bookmark, Next)> {
        while self.frontier.content <= target {
            input.go_to(self.frontier, Next::Header)?;
            // The end is not remembered, since another frame may yet be appended.
            if input.next_header()?.is_none() {
                return Ok((input.place, input.next));
            }
            self.blocks.push(self.frontier);
            self.frontier = input.place;
        }
        let blocks_so_far = self.blocks.partition_point(|block| block.content <= target);
        Ok((self.blocks[blocks_so_far - 1], Next::Header))
    }
}
