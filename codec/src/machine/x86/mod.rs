//! x86 and x86-64: proofs that the CPU has a path's features, and the only ways into code that uses them.

mod avx2;
#[cfg(avx512)]
#[clippy::msrv = "1.89"]
pub(crate) mod avx512;
mod ssse3;

pub(crate) use avx2::Avx2;
#[cfg(avx512)]
pub(crate) use avx512::Avx512;
pub(crate) use ssse3::Ssse3;

#[cfg(target_arch = "x86")]
pub(super) use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
pub(super) use core::arch::x86_64 as arch;

/// Defines the proof of a path, from the features that the path needs.
///
/// Each has a module of its own, so that the compiler can work on the code of several paths at once.
macro_rules! proof {
    ($name:ident: $($feature:tt),*) => {
        #[doc = concat!("Proof that the CPU has the features of [`CpuPath::", stringify!($name), "`].")]
        #[derive(Clone, Copy)]
        pub(crate) struct $name(pub(super) ());

        impl Proof for $name {
            #[inline(always)]
            fn apart<R>(self, work: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])*
                unsafe fn run<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: `self` proves that the CPU has these features.
                unsafe { run(work) }
            }
        }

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
                CpuPath::$name.is_allowed().then_some(Self(()))
            }

            /// Does as [`apart`](Proof::apart), and passes two slices in registers.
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
