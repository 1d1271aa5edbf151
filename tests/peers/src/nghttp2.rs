//! nghttp2's HPACK string decoder.

use libnghttp2_sys as _;

#[repr(C)]
struct Buffer {
    begin: *mut u8,
    end: *mut u8,
    pos: *mut u8,
    last: *mut u8,
    mark: *mut u8,
}

unsafe extern "C" {
    fn nghttp2_hd_huff_decode_context_init(state: *mut u16);
    fn nghttp2_hd_huff_decode(
        state: *mut u16,
        buffer: *mut Buffer,
        src: *const u8,
        len: usize,
        is_last: i32,
    ) -> isize;
}

/// Decodes a string into `dst`, which must hold 8/5 of its length.
#[inline]
pub fn decode(src: &[u8], dst: &mut [u8]) -> Option<usize> {
    assert!(dst.len() >= src.len() * 8 / 5);
    let std::ops::Range { start, end } = dst.as_mut_ptr_range();
    let mut state = 0;
    let mut buffer = Buffer { begin: start, end, pos: start, last: start, mark: start };
    // SAFETY: the shortest code has five bits, so the output fits.
    let read = unsafe {
        nghttp2_hd_huff_decode_context_init(&raw mut state);
        nghttp2_hd_huff_decode(&raw mut state, &raw mut buffer, src.as_ptr(), src.len(), 1)
    };
    (read >= 0).then(|| buffer.last.addr() - start.addr())
}
