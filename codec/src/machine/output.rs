//! Memory that is only written to, and so need not be initialised.

use core::fmt;
use core::mem::MaybeUninit;
use core::ops::Range;

/// A place for one symbol or byte. Safe code cannot read it or make it uninitialised, so a `T` can stand in.
#[repr(transparent)]
pub struct Slot<T>(MaybeUninit<T>);

impl<T: Copy> Slot<T> {
    /// Initialised memory, as places to write.
    #[inline(always)]
    pub(crate) const fn over(values: &mut [T]) -> &mut [Self] {
        // SAFETY: the layouts agree, and slots only ever receive values: this crate moves them only
        // within one buffer.
        unsafe { &mut *(&raw mut *values as *mut [Self]) }
    }

    /// Slots as the values that they hold.
    ///
    /// # Safety
    ///
    /// Every slot must have been set.
    #[inline(always)]
    pub(crate) unsafe fn values(slots: &[Self]) -> &[T] {
        // SAFETY: the caller's promise.
        unsafe { &*(&raw const *slots as *const [T]) }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, value: T) {
        self.0.write(value);
    }
}

impl<T> fmt::Debug for Slot<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("_")
    }
}

/// Writing many slots at once.
pub(crate) trait Slots<T> {
    /// `values` must be as many as the slots.
    fn set_from(&mut self, values: &[T]);
    /// Returns the slots as values.
    fn set_all(&mut self, value: T) -> &mut [T];
    /// Copies the first `len` slots to the end.
    fn copy_to_end(&mut self, len: usize);
    /// Copies the last `len` slots to the front.
    fn copy_to_front(&mut self, len: usize);
    /// Copies the slots of `range` to those from `to` on.
    fn copy_down(&mut self, range: Range<usize>, to: usize);
}

impl<T: Copy> Slots<T> for [Slot<T>] {
    #[inline(always)]
    fn set_from(&mut self, values: &[T]) {
        assert!(self.len() == values.len());
        // SAFETY: the lengths and layouts agree, and `self` is borrowed exclusively.
        unsafe { values.as_ptr().copy_to_nonoverlapping(self.as_mut_ptr().cast(), values.len()) }
    }

    #[inline(always)]
    fn set_all(&mut self, value: T) -> &mut [T] {
        self.iter_mut().for_each(|slot| slot.set(value));
        // SAFETY: all were just written.
        unsafe { Output(self).written() }
    }

    #[inline(always)]
    fn copy_to_end(&mut self, len: usize) {
        let to = self.len() - len;
        places(self).copy_within(..len, to);
    }

    #[inline(always)]
    fn copy_to_front(&mut self, len: usize) {
        let from = self.len() - len;
        places(self).copy_within(from.., 0);
    }

    #[inline(always)]
    fn copy_down(&mut self, range: Range<usize>, to: usize) {
        places(self).copy_within(range, to);
    }
}

/// The slots as plain memory, which must only be moved within itself.
#[inline(always)]
fn places<T>(slots: &mut [Slot<T>]) -> &mut [MaybeUninit<T>] {
    // SAFETY: a slot is a `MaybeUninit`. Where all hold values, they still do after such a move.
    unsafe { &mut *(&raw mut *slots as *mut [MaybeUninit<T>]) }
}

/// The caller's buffer, initialised or not.
#[derive(Debug)]
pub struct Output<'a, T>(pub(crate) &'a mut [Slot<T>]);

impl<'a, T: Copy> Output<'a, T> {
    /// Initialised memory, which stays so.
    #[inline(always)]
    pub fn new(values: &'a mut [T]) -> Self {
        Self(Slot::over(values))
    }

    #[inline(always)]
    pub(crate) fn uninit(places: &'a mut [MaybeUninit<T>]) -> Self {
        // SAFETY: a slot is a `MaybeUninit`.
        Self(unsafe { &mut *(&raw mut *places as *mut [Slot<T>]) })
    }

    /// As many slots as fit in these words.
    #[inline(always)]
    pub(crate) fn within(words: &'a mut [MaybeUninit<u64>]) -> Self {
        const { assert!(align_of::<T>() <= align_of::<u64>()) };
        let len = size_of_val(words) / size_of::<T>();
        // SAFETY: the size and the alignment suffice, and neither type needs to hold anything.
        Self(unsafe { core::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), len) })
    }

    /// # Safety
    ///
    /// Every slot must have been set.
    #[inline(always)]
    pub(crate) unsafe fn written(self) -> &'a mut [T] {
        // SAFETY: the caller's promise.
        unsafe { &mut *(&raw mut *self.0 as *mut [T]) }
    }

    /// # Safety
    ///
    /// The first `len` slots must have been set.
    #[inline(always)]
    pub(crate) unsafe fn written_to(self, len: usize) -> &'a mut [T] {
        // SAFETY: the caller's promise.
        unsafe { Output(&mut self.0[..len]).written() }
    }

    /// Sets every slot, for code that also reads its output.
    #[inline(always)]
    pub(crate) fn filled(self, value: T) -> &'a mut [T] {
        self.0.set_all(value)
    }
}

/// Has `write` fill the front of `room` spare places, and makes what it returns part of `vec`. `None`
/// if there is no memory for them.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn append<T, E>(
    vec: &mut alloc::vec::Vec<T>,
    room: usize,
    write: impl FnOnce(&mut [MaybeUninit<T>]) -> Result<&mut [T], E>,
) -> Option<Result<usize, E>> {
    vec.try_reserve(room).ok()?;
    let spare = &mut vec.spare_capacity_mut()[..room];
    let start = spare.as_ptr().addr();
    let written = write(spare).map(|written| (written.as_ptr().addr(), written.len()));
    Some(written.map(|(at, len)| {
        // Anyone may implement the traits that `write` calls.
        assert!((at == start && len <= room) || len == 0, "a table returned another buffer");
        // SAFETY: a slice of values began at the spare room, so they are initialised.
        unsafe { vec.set_len(vec.len() + len) };
        len
    }))
}
