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
    #[doc(hidden)]
    fn by_width(symbols: &[Self]) -> ByWidth<'_>;
}

/// Symbols of either type, for code that is not generic.
#[derive(Clone, Copy, Debug)]
pub enum ByWidth<'a> {
    /// `u8`.
    Narrow(&'a [u8]),
    /// `u16`.
    Wide(&'a [u16]),
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! symbol {
    ($($int:ty: $width:ident),*) => {$(
        impl sealed::Sealed for $int {}
        impl Symbol for $int {
            const ZERO: Self = 0;
            const BITS: u32 = <$int>::BITS;
            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as $int
            }
            #[inline(always)]
            fn by_width(symbols: &[Self]) -> ByWidth<'_> {
                ByWidth::$width(symbols)
            }
        }
    )*};
}
symbol!(u8: Narrow, u16: Wide);
