//! x86 and x86-64: proofs that the CPU has a path's features, and the only ways into code that uses them.

mod avx2;
mod ssse3;

pub(crate) use avx2::Avx2;
pub(crate) use ssse3::Ssse3;

#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;

/// Defines the proof of a path, from the features that the path needs.
///
/// Each has a module of its own, so that the compiler can work on the code of several paths at once.
macro_rules! proof {
    ($name:ident: $($feature:tt),*) => {
        #[doc = concat!("Proof that the CPU has the features of [`CpuPath::", stringify!($name), "`].")]
        #[derive(Clone, Copy)]
        pub(crate) struct $name(pub(super) ());

        impl $name {
            /// Without `std`, only what the crate was compiled for is known.
            #[inline]
            pub(crate) fn is_supported() -> bool {
                #[cfg(feature = "std")]
                return $(std::is_x86_feature_detected!($feature))&&*;
                #[cfg(not(feature = "std"))]
                cfg!(all($(target_feature = $feature),*))
            }

            #[inline(always)]
            pub(crate) fn chosen() -> Option<Self> {
                CpuPath::$name.is_current().then_some(Self(()))
            }

            /// Compiles whatever `work` inlines with these features on.
            #[inline(always)]
            pub(crate) fn run<R>(self, work: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])*
                unsafe fn run<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: `self` proves that the CPU has these features.
                unsafe { run(work) }
            }

            /// Does as [`run`](Self::run), and passes two slices in registers.
            #[allow(dead_code, reason = "only scalar loops on x86-64 need it")]
            #[inline(always)]
            pub(crate) fn run_io<A, B, R>(self, src: &[A], dst: &mut [B], work: impl FnOnce(&[A], &mut [B]) -> R) -> R {
                $(#[target_feature(enable = $feature)])*
                unsafe fn run<A, B, R>(src: &[A], dst: &mut [B], work: impl FnOnce(&[A], &mut [B]) -> R) -> R {
                    work(src, dst)
                }
                // SAFETY: `self` proves that the CPU has these features.
                unsafe { run(src, dst, work) }
            }
        }
    };
}

use proof;
