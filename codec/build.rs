//! Gives short names to the conditions that the runtime is compiled under.
//!
//! | `cfg` | Holds where |
//! |---|---|
//! | `x86` | The target is x86 or x86-64, and has vector registers. A kernel's target has none. |
//! | `avx512` | It is x86-64 too, and the compiler has the intrinsics of AVX-512. |
//! | `neon`, `simd128` | The target has those vectors, in the byte order that the kernels assume. |
//! | `unoptimized` | Nothing should be inlined by force, since each copy would get its own stack slots or take too long to compile. |
//! | `head_starts` | One stream is decoded in several lanes, or at every offset at once. |
//! | `prebuilt` | The pivot layouts are compiled here, and not in each crate that uses them. |

use std::env;
use std::process::Command;

/// Rust 1.89 made the intrinsics of AVX-512 stable.
const AVX512_RELEASE: u32 = 89;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let variable = |name| env::var(name).unwrap_or_default();
    let features = variable("CARGO_CFG_TARGET_FEATURE");
    let has = |feature| features.split(',').any(|enabled| enabled == feature);
    let arch = variable("CARGO_CFG_TARGET_ARCH");
    let is_little_endian = variable("CARGO_CFG_TARGET_ENDIAN") == "little";
    let is_optimized = variable("OPT_LEVEL") != "0";

    // The pivot kernels take seconds to compile, so those who never use them should not wait for that. But frames
    // always need them. And a debug build that optimises its dependencies gains only from code that is compiled here.
    let has_frames = env::var_os("CARGO_FEATURE_FRAME").is_some();
    let is_optimized_for_debug_build = is_optimized && variable("PROFILE") == "debug";

    // LLVM takes many minutes over one huge WebAssembly function that still has all its checks. Cargo tells of debug
    // assertions only since 1.93, so before that the profile has to do.
    let has_checks = env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some()
        || variable("PROFILE") == "debug"
        || variable("OPT_LEVEL") == "1";
    let is_checked_wasm = arch == "wasm32" && has_checks;

    // Smaller targets lack the registers, and often the flash. A debug build leaves the user's crate unoptimised, where
    // lanes would only take stack, unless all of it has the level that is usual for tests.
    let is_all_optimized =
        (is_optimized && !is_optimized_for_debug_build) || variable("OPT_LEVEL") == "1";
    let has_head_starts = is_all_optimized && variable("CARGO_CFG_TARGET_POINTER_WIDTH") == "64";

    for (name, holds) in [
        ("x86", (arch == "x86" || arch == "x86_64") && has("sse2")),
        ("avx512", arch == "x86_64" && has("sse2") && has_release(AVX512_RELEASE)),
        ("neon", arch == "aarch64" && has("neon") && is_little_endian),
        ("simd128", arch == "wasm32" && has("simd128")),
        ("unoptimized", !is_optimized || is_checked_wasm),
        ("head_starts", has_head_starts),
        ("prebuilt", has_frames || is_optimized_for_debug_build),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if holds {
            println!("cargo::rustc-cfg={name}");
        }
    }
}

/// Whether the compiler has all of Rust 1.`minor`. A nightly of that number may not.
///
/// `hufftab-core` finds this out too. It could pass the answer on only with a `links` key, which would keep two
/// versions of hufftab out of one program.
fn has_release(minor: u32) -> bool {
    let compiler = env::var_os("RUSTC").unwrap_or("rustc".into());
    let Ok(output) = Command::new(compiler).arg("--version").output() else { return false };
    let version = String::from_utf8_lossy(&output.stdout);
    let is_unfinished = version.contains("-nightly") || version.contains("-dev");
    let own = version.split('.').nth(1).and_then(|number| number.parse::<u32>().ok());
    own >= Some(minor + u32::from(is_unfinished))
}
