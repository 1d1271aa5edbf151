//! The two orders in which bits fill bytes.

use hufftab_core::BitOrder;

/// Most significant bit first, as in JPEG and HPACK.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Msb {}

/// Least significant bit first, as in DEFLATE. Codes are packed from their first bit, and raw
/// fields from their lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lsb {}

/// [`Msb`] or [`Lsb`].
pub trait Order: Window + Copy + core::fmt::Debug + Send + Sync + 'static {}

impl Order for Msb {}
impl Order for Lsb {}

/// A window is 64 bits of a stream. Its *front* is the top for [`Msb`] and the bottom for [`Lsb`].
/// Shift counts are taken modulo 64.
pub trait Window {
    const ORDER: BitOrder;
    fn load(bytes: [u8; 8]) -> u64;
    fn store(window: u64) -> [u8; 8];
    /// The first `n` bits as a number.
    fn front(window: u64, n: u32) -> u64;
    /// The window that starts with the `n` bits of `value`.
    fn to_front(value: u64, n: u32) -> u64;
    /// Drops the first `n` bits.
    fn advance(window: u64, n: u32) -> u64;
    /// Makes room for `n` bits at the front.
    fn delay(window: u64, n: u32) -> u64;
    /// The number of zeros at the back.
    fn unused(window: u64) -> u32;
    /// The number of ones at the front.
    fn ones(window: u64) -> u32;
    /// The first 32 bits with the first of them on top, which is how codewords compare.
    fn code_space(window: u64) -> u32;

    /// The bits from `start` up to `end` as a number.
    #[inline(always)]
    fn between(window: u64, start: u32, end: u32) -> u64 {
        match Self::ORDER {
            BitOrder::Msb => Self::front(Self::advance(window, start), end - start),
            BitOrder::Lsb => Self::advance(Self::front(window, end), start),
        }
    }

    /// The first bits as an index into a table of `size` entries, a power of two above 1.
    #[inline(always)]
    fn index(window: u64, size: usize) -> usize {
        match Self::ORDER {
            BitOrder::Msb => (window >> (64 - size.ilog2())) as usize,
            BitOrder::Lsb => window as usize & (size - 1),
        }
    }
}

impl Window for Msb {
    const ORDER: BitOrder = BitOrder::Msb;

    #[inline(always)]
    fn load(bytes: [u8; 8]) -> u64 {
        u64::from_be_bytes(bytes)
    }
    #[inline(always)]
    fn store(window: u64) -> [u8; 8] {
        window.to_be_bytes()
    }
    #[inline(always)]
    fn front(window: u64, n: u32) -> u64 {
        // In two steps, since `n` may be 0.
        (window >> 1).wrapping_shr(!n)
    }
    #[inline(always)]
    fn to_front(value: u64, n: u32) -> u64 {
        value.wrapping_shl(n.wrapping_neg())
    }
    #[inline(always)]
    fn advance(window: u64, n: u32) -> u64 {
        window.wrapping_shl(n)
    }
    #[inline(always)]
    fn delay(window: u64, n: u32) -> u64 {
        window.wrapping_shr(n)
    }
    #[inline(always)]
    fn unused(window: u64) -> u32 {
        window.trailing_zeros()
    }
    #[inline(always)]
    fn ones(window: u64) -> u32 {
        window.leading_ones()
    }
    #[inline(always)]
    fn code_space(window: u64) -> u32 {
        (window >> 32) as u32
    }
}

impl Window for Lsb {
    const ORDER: BitOrder = BitOrder::Lsb;

    #[inline(always)]
    fn load(bytes: [u8; 8]) -> u64 {
        u64::from_le_bytes(bytes)
    }
    #[inline(always)]
    fn store(window: u64) -> [u8; 8] {
        window.to_le_bytes()
    }
    #[inline(always)]
    fn front(window: u64, n: u32) -> u64 {
        window & super::low_bits(n)
    }
    #[inline(always)]
    fn to_front(value: u64, _: u32) -> u64 {
        value
    }
    #[inline(always)]
    fn advance(window: u64, n: u32) -> u64 {
        window.wrapping_shr(n)
    }
    #[inline(always)]
    fn delay(window: u64, n: u32) -> u64 {
        window.wrapping_shl(n)
    }
    #[inline(always)]
    fn unused(window: u64) -> u32 {
        window.leading_zeros()
    }
    #[inline(always)]
    fn ones(window: u64) -> u32 {
        window.trailing_ones()
    }
    #[inline(always)]
    fn code_space(window: u64) -> u32 {
        (window as u32).reverse_bits()
    }
}
