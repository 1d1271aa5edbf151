//! Stand-ins for library functions that are newer than Rust 1.85. A compiler that has the real one
//! gets the real one.

#![allow(clippy::incompatible_msrv, reason = "`build.rs` has asked the compiler")]

/// Marks a branch as rare.
#[cold]
#[cfg_attr(rust_1_95, inline(always))]
#[cfg_attr(not(rust_1_95), inline)]
pub const fn cold_path() {
    #[cfg(rust_1_95)]
    core::hint::cold_path();
}

/// `select_unpredictable`: an `if` that is not worth predicting.
#[inline(always)]
pub fn select<T>(condition: bool, if_true: T, if_false: T) -> T {
    #[cfg(rust_1_88)]
    return core::hint::select_unpredictable(condition, if_true, if_false);
    #[cfg(not(rust_1_88))]
    if condition { if_true } else { if_false }
}

/// `split_off(..len)`: takes the front of `items`, if it is that long.
#[inline(always)]
pub fn take<'a, T>(items: &mut &'a [T], len: usize) -> Option<&'a [T]> {
    let front;
    (front, *items) = items.split_at_checked(len)?;
    Some(front)
}

/// `as_chunks` and `as_chunks_mut`.
pub trait Arrays<T> {
    /// As many whole arrays as there are, and the rest.
    fn arrays<const N: usize>(&self) -> (&[[T; N]], &[T]);
    /// As many whole arrays as there are, and the rest, to write to.
    fn arrays_mut<const N: usize>(&mut self) -> (&mut [[T; N]], &mut [T]);
}

#[cfg(rust_1_88)]
impl<T> Arrays<T> for [T] {
    #[inline(always)]
    fn arrays<const N: usize>(&self) -> (&[[T; N]], &[T]) {
        self.as_chunks()
    }

    #[inline(always)]
    fn arrays_mut<const N: usize>(&mut self) -> (&mut [[T; N]], &mut [T]) {
        self.as_chunks_mut()
    }
}

#[cfg(not(rust_1_88))]
#[allow(unsafe_code, reason = "no safe function gives a slice of arrays")]
impl<T> Arrays<T> for [T] {
    #[inline(always)]
    fn arrays<const N: usize>(&self) -> (&[[T; N]], &[T]) {
        let (whole, rest) = self.split_at(self.len() / N * N);
        // SAFETY: `whole` is exactly that many arrays, which are laid out as their elements are.
        (unsafe { core::slice::from_raw_parts(whole.as_ptr().cast(), whole.len() / N) }, rest)
    }

    #[inline(always)]
    fn arrays_mut<const N: usize>(&mut self) -> (&mut [[T; N]], &mut [T]) {
        let (whole, rest) = self.split_at_mut(self.len() / N * N);
        // SAFETY: as above.
        (
            unsafe { core::slice::from_raw_parts_mut(whole.as_mut_ptr().cast(), whole.len() / N) },
            rest,
        )
    }
}
