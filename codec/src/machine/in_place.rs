//! Arithmetic that leaves its result in the register that it replaces.
//!
//! An unrolled round on x86-64 needs every register. Given plain arithmetic, LLVM hoists the
//! round's loads, puts off the updates that wait on them, treats each update as a new value, and
//! spills the critical path. As one instruction of assembly, an update happens where it is written
//! and keeps its register. That is a third of the speed of `streams6`.

use crate::machine::cpu::Bmi2;

macro_rules! in_place {
    ($(
        $(#[$doc:meta])*
        fn $name:ident$(<$generic:ident>)?($target:ident: $type:ty $(, $arg:ident: $arg_type:ty)*) = $plain:expr, $instruction:literal;
    )*) => {$(
        $(#[$doc])*
        #[inline(always)]
        #[allow(clippy::pointers_in_nomem_asm_block, reason = "a pointer is only added to")]
        pub(crate) fn $name$(<$generic>)?(bmi2: Bmi2, $target: &mut $type $(, $arg: $arg_type)*) {
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
            if bmi2.is_on() {
                // SAFETY: the CPU has BMI2, and the instruction touches only its operands and flags.
                unsafe { core::arch::asm!($instruction, inout(reg) *$target $(, in(reg) $arg)*, options(nomem, nostack)) };
                return;
            }
            _ = bmi2;
            *$target = $plain;
        }
    )*};
}

in_place! {
    /// `target << bits`, modulo the word's width.
    fn shl(target: usize, bits: usize) = target.wrapping_shl(bits as u32), "shlx {0}, {0}, {1}";
    /// `target >> bits`, modulo the word's width.
    fn shr(target: usize, bits: usize) = target.wrapping_shr(bits as u32), "shrx {0}, {0}, {1}";
    /// `target` with its top bit set, which as a constant would take a register.
    fn set_top_bit(target: usize) = *target | 1 << (usize::BITS - 1), "bts {}, 63";
    /// `a + b`, wrapping.
    fn set_sum(target: usize, a: usize, b: usize) = a.wrapping_add(b), "lea {}, [{} + {}]";
    /// `target + bytes`, wrapping.
    fn advance<T>(target: *mut T, bytes: usize) = target.wrapping_byte_add(bytes), "add {}, {}";
    /// `target + 8 * eights` bytes, wrapping.
    #[cfg(feature = "presets")]
    fn advance_eights<T>(target: *mut T, eights: usize) = target.wrapping_byte_add(eights.wrapping_mul(8)), "lea {0}, [{0} + 8 * {1}]";
    /// `target - bytes`, wrapping.
    fn retreat<T>(target: *mut T, bytes: usize) = target.wrapping_byte_sub(bytes), "sub {}, {}";
    /// `target - subtrahend`, wrapping.
    fn sub(target: usize, subtrahend: usize) = target.wrapping_sub(subtrahend), "sub {}, {}";
}

/// `word % SIZE`, for a power of two below 2^31. LLVM would narrow this to 32 bits, and then spend a
/// register and an instruction on widening it again.
#[inline(always)]
pub(crate) fn low_index<const SIZE: usize>(bmi2: Bmi2, word: usize) -> usize {
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
    if bmi2.is_on() {
        let mut index = word;
        // SAFETY: the instruction touches only its operand and flags, and masks it below `SIZE`.
        unsafe {
            core::arch::asm!("and {:e}, {}", inout(reg) index, const SIZE - 1, options(nomem, nostack));
            core::hint::assert_unchecked(index < SIZE);
        }
        return index;
    }
    _ = bmi2;
    word % SIZE
}

/// Lowers `held` by `bits`, which are fewer than 32, and returns that many bits of `word` from there up.
#[cfg(feature = "presets")]
#[inline(always)]
pub(crate) fn take_below(bmi2: Bmi2, word: u64, held: &mut i64, bits: u8) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
    if bmi2.is_on() {
        let field;
        // SAFETY: the CPU has BMI2, and the instructions touch only their operands and flags.
        unsafe {
            core::arch::asm!(
                "sub {held}, {bits}",
                "shrx {field}, {word}, {held}",
                "bzhi {field}, {field}, {bits}",
                held = inout(reg) *held,
                bits = in(reg) u64::from(bits),
                word = in(reg) word,
                field = out(reg) field,
                options(nomem, nostack),
            );
        }
        return field;
    }
    _ = bmi2;
    *held -= i64::from(bits);
    word.wrapping_shr(*held as u32) & !u64::MAX.wrapping_shl(bits.into())
}

/// A value that a round uses too seldom to deserve a register. On x86-64 it stays in memory, so
/// that nothing on a critical path is spilled in its place.
pub(crate) struct Seldom<T>(T);

impl<T: Copy> Seldom<T> {
    #[inline(always)]
    pub(crate) const fn new(value: T) -> Self {
        Self(value)
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> T {
        if !cfg!(target_arch = "x86_64") {
            return self.0;
        }
        // SAFETY: the pointer comes from a reference.
        unsafe { (&raw const self.0).read_volatile() }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, value: T) {
        if !cfg!(target_arch = "x86_64") {
            return self.0 = value;
        }
        // SAFETY: the pointer comes from a reference.
        unsafe { (&raw mut self.0).write_volatile(value) }
    }
}

/// Has `state` computed here, in an ordinary register, and hides where it came from.
#[inline(always)]
pub(crate) fn settle(state: &mut u64) {
    #[cfg(all(
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        not(miri)
    ))]
    // SAFETY: there is no instruction.
    unsafe {
        core::arch::asm!("/* {} */", inout(reg) * state, options(nomem, nostack, preserves_flags));
    }
    _ = state;
}
