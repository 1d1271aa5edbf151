//! The two symbol types.

use core::fmt::Debug;

/// A symbol: `u8` for alphabets of up to 256, `u16` above. No other type can implement it.
pub trait Symbol:
    sealed::Sealed + Copy + Debug + Ord + Into<usize> + From<u8> + Send + Sync + 'static
{
    #[doc(hidden)]
    const ZERO: Self;
    #[doc(hidden)]
    const BITS: u32;
    /// The low bits of `value`.
    #[doc(hidden)]
    fn truncate(value: u64) -> Self;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! symbol {
    ($($int:ty),*) => {$(
        impl sealed::Sealed for $int {}
        impl Symbol for $int {
            const ZERO: Self = 0;
            const BITS: u32 = <$int>::BITS;
            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as $int
            }
        }
    )*};
}
symbol!(u8, u16);
