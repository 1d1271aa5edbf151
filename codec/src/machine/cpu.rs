//! Which instructions may be used, and how a scalar loop gets to use them.

#[cfg(x86)]
use super::x86;
use core::fmt;

/// The set of loops that runs on this CPU. Every path reads and writes the same bytes.
///
/// With the `std` feature it is detected at run time. Without, it follows the target features
/// that the crate was compiled with.
///
/// ```
/// println!("decoding with {}", hufftab::CpuPath::current());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CpuPath {
    /// No instruction beyond the target's baseline.
    Baseline,
    /// x86 or x86-64 with SSSE3 and POPCNT.
    Ssse3,
    /// x86 or x86-64 with AVX2, BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// Little-endian aarch64 with NEON.
    Neon,
    /// 32-bit WebAssembly, compiled with `-C target-feature=+simd128`.
    Simd128,
    /// x86-64 with all of [`Avx2`](Self::Avx2), and with the F, BW, VL, VBMI, VBMI2 and VPOPCNTDQ parts of AVX-512, as
    /// in Ice Lake and Zen 4. The pivot layouts use those, and so do compiled `single` tables. It needs Rust 1.89.
    Avx512,
}

impl CpuPath {
    /// The path that decoders and encoders take.
    #[inline]
    #[must_use]
    pub fn current() -> Self {
        #[cfg(feature = "std")]
        return chosen::get();
        #[cfg(not(feature = "std"))]
        Self::best()
    }

    /// Whether the current path is this one or a better one, in one comparison where that is true. Each path of an
    /// architecture has all the features of those before it.
    #[inline(always)]
    #[allow(dead_code, reason = "a target with one path never asks")]
    pub(crate) fn is_allowed(self) -> bool {
        #[cfg(feature = "std")]
        return chosen::allows(self);
        #[cfg(not(feature = "std"))]
        (self as u8 <= Self::best() as u8)
    }

    /// Whether this CPU can run the path.
    #[inline]
    fn is_supported(self) -> bool {
        match self {
            Self::Baseline => true,
            #[cfg(x86)]
            Self::Ssse3 => x86::Ssse3::is_supported(),
            #[cfg(x86)]
            Self::Avx2 => x86::Avx2::is_supported(),
            #[cfg(avx512)]
            Self::Avx512 => x86::Avx512::is_supported(),
            #[cfg(neon)]
            Self::Neon => true,
            #[cfg(simd128)]
            Self::Simd128 => true,
            _ => false,
        }
    }

    /// From worst to best, in the order of the discriminants.
    const ALL: [Self; 6] =
        [Self::Baseline, Self::Ssse3, Self::Avx2, Self::Neon, Self::Simd128, Self::Avx512];

    #[inline]
    fn best() -> Self {
        Self::ALL.into_iter().rfind(|path| path.is_supported()).unwrap_or(Self::Baseline)
    }
}

impl fmt::Display for CpuPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Avx2 if cfg!(target_arch = "x86") => "x86 with AVX2",
            Self::Ssse3 if cfg!(target_arch = "x86") => "x86 with SSSE3",
            Self::Simd128 => "WebAssembly with SIMD128",
            Self::Avx512 => "x86-64 with AVX-512",
            Self::Avx2 => "x86-64 with AVX2 and BMI2",
            Self::Ssse3 => "x86-64 with SSSE3",
            Self::Neon => "aarch64 with NEON",
            Self::Baseline if cfg!(target_arch = "x86_64") => "plain x86-64",
            Self::Baseline if cfg!(target_pointer_width = "64") => "portable 64-bit",
            Self::Baseline => "portable 32-bit",
        })
    }
}

#[cfg(feature = "std")]
pub(crate) mod chosen {
    use super::CpuPath;
    use core::sync::atomic::{AtomicI8, Ordering::Relaxed};

    /// The discriminant of a supported path, once one is chosen.
    static CHOSEN: AtomicI8 = AtomicI8::new(NOT_YET);

    /// It is below every discriminant.
    const NOT_YET: i8 = -1;

    #[inline]
    pub(super) fn get() -> CpuPath {
        CpuPath::ALL.get(CHOSEN.load(Relaxed) as usize).copied().unwrap_or_else(choose)
    }

    #[inline(always)]
    pub(super) fn allows(path: CpuPath) -> bool {
        let chosen = CHOSEN.load(Relaxed);
        chosen >= path as i8 || (chosen == NOT_YET && choose() as i8 >= path as i8)
    }

    #[cold]
    fn choose() -> CpuPath {
        let best = CpuPath::best();
        CHOSEN.store(best as i8, Relaxed);
        best
    }

    /// Runs `test` with the whole process held to each path that this CPU supports, the best last.
    pub fn on_every_path(mut test: impl FnMut(CpuPath)) {
        for path in CpuPath::ALL.into_iter().filter(|path| path.is_supported()) {
            CHOSEN.store(path as i8, Relaxed);
            test(path);
        }
    }
}

/// A type whose values prove that the CPU has the features of a path.
pub(crate) trait Proof: Copy {
    /// Runs `work` in a function of its own. Whatever that inlines is compiled with those features on.
    #[inline(always)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        outline(work)
    }

    /// Runs a kernel in line, or apart where that would be too large: in unoptimised builds, whose frames
    /// have room for all that is inlined.
    #[inline(always)]
    fn kernel<R>(self, work: impl FnOnce() -> R) -> R {
        if const { !cfg!(unoptimized) } { work() } else { self.apart(work) }
    }
}

/// Evaluates `$body` for the first of the `$chosen` that is `Some`, with `$proof` bound to its [`Proof`], or
/// `$otherwise` if none is.
macro_rules! on_first_chosen {
    ([$($(#[$cfg:meta])* ($chosen:expr)),* $(,)?], |$proof:ident| $body:expr, $otherwise:expr) => {{
        #[allow(unused_labels, reason = "a target with no vectors goes straight on")]
        'chosen: {
            $($(#[$cfg])* if let Some($proof) = $chosen {
                break 'chosen $crate::machine::cpu::Proof::apart($proof, #[inline(always)] move || $body);
            })*
            $crate::machine::cpu::outline(#[inline(always)] move || $otherwise)
        }
    }};
}
pub(crate) use on_first_chosen;

/// Whether the CPU has BMI2. Within each copy of a loop it is a constant.
#[derive(Clone, Copy)]
pub struct Bmi2(bool);

impl Bmi2 {
    #[inline(always)]
    pub(crate) fn is_on(self) -> bool {
        self.0
    }
}

/// Runs a scalar loop, compiled once for the baseline and once, where it exists, for BMI2.
/// `work` must be `#[inline(always)]`.
#[inline(always)]
pub(crate) fn dispatch<R>(work: impl FnOnce(Bmi2) -> R) -> R {
    #[cfg(all(x86, target_arch = "x86_64"))]
    if let Some(avx2) = x86::Avx2::chosen() {
        return avx2.apart(
            #[inline(always)]
            move || work(Bmi2(true)),
        );
    }
    outline(
        #[inline(always)]
        move || work(Bmi2(false)),
    )
}

/// [`dispatch`] for short messages. Captured, the two slices would travel through memory.
#[inline(always)]
pub(crate) fn dispatch_io<A, B, R>(
    src: &[A],
    dst: &mut [B],
    work: impl FnOnce(&[A], &mut [B]) -> R,
) -> R {
    #[inline(never)]
    fn baseline<A, B, R>(src: &[A], dst: &mut [B], work: impl FnOnce(&[A], &mut [B]) -> R) -> R {
        work(src, dst)
    }
    #[cfg(all(x86, target_arch = "x86_64"))]
    if let Some(avx2) = x86::Avx2::chosen() {
        return avx2.run_io(src, dst, work);
    }
    baseline(src, dst, work)
}

/// Runs your own loop on the best [`CpuPath`]. On x86-64 it is compiled twice, and BMI2's shifts
/// make the second copy's bit reads faster.
///
/// Only what is inlined gains, so mark the closure, and the functions that it calls, as below.
///
/// ```
/// use hufftab::bits::{BitReader, Lsb};
///
/// let sum = hufftab::on_best_path(
///     #[inline(always)]
///     || {
///         let mut reader = BitReader::<Lsb>::new(&[0x21, 0x43]);
///         (0..4).map(|_| reader.read_bits(4)).sum::<Result<u32, _>>()
///     },
/// );
/// assert_eq!(sum, Ok(10));
/// ```
#[inline(always)]
pub fn on_best_path<R>(work: impl FnOnce() -> R) -> R {
    dispatch(
        #[inline(always)]
        move |_| work(),
    )
}

/// Keeps the baseline copy of a loop, and its registers to save, out of the dispatcher.
#[inline(never)]
pub(crate) fn outline<R>(work: impl FnOnce() -> R) -> R {
    work()
}
