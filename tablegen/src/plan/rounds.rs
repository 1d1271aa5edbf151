//! How far each architecture's loop is unrolled. The compiler runs on the host, so it plans for
//! all of them.

use super::{Finder, Tables};
use crate::code::{Code, Framing};
use std::fmt;

/// Longer rounds gain little, and leave more to the careful loop at a stream's end.
const MAX_PER_REFILL: usize = 14;

/// A kind of target with its own rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arch {
    /// x86-64 with BMI2.
    X86_64Bmi2,
    /// Any x86-64.
    X86_64,
    /// aarch64.
    Aarch64,
    /// Other 64-bit targets.
    Portable64,
    /// 32-bit targets.
    Portable32,
}

impl Arch {
    const ALL: [Self; 5] =
        [Self::X86_64Bmi2, Self::X86_64, Self::Aarch64, Self::Portable64, Self::Portable32];

    /// The look-ups of `bits` bits that fit a refill, which loses a byte of the word to alignment
    /// and the sentinel.
    pub(super) fn per_refill(self, bits: u32) -> usize {
        let word_bits = if self == Self::Portable32 { u32::BITS } else { u64::BITS };
        let usable = (word_bits - u8::BITS) as usize;
        (usable / bits.max(1) as usize).min(MAX_PER_REFILL)
    }

    /// How many of `streams` there are registers to decode at once. Without BMI2, x86-64 gives one
    /// up to shift counts.
    fn lanes(self, streams: usize) -> usize {
        let most = match self {
            Self::X86_64Bmi2 | Self::Aarch64 => 6,
            Self::X86_64 | Self::Portable64 => 4,
            Self::Portable32 => 3,
        };
        if streams <= most { streams } else { streams / 2 }
    }
}

impl fmt::Display for Arch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::X86_64Bmi2 => "x86-64 with BMI2",
            Self::X86_64 => "plain x86-64",
            Self::Aarch64 => "aarch64",
            Self::Portable64 => "portable 64-bit",
            Self::Portable32 => "portable 32-bit",
        })
    }
}

/// One unrolled loop body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The streams that it interleaves.
    pub lanes: usize,
    /// Its look-ups in each.
    pub lookups: usize,
    /// The look-ups between refills.
    pub per_refill: usize,
}

impl Shape {
    pub(crate) fn one_refill(lanes: usize, lookups: usize) -> Self {
        Self { lanes, lookups, per_refill: lookups }
    }
}

/// A round for each architecture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArchRounds([Shape; Arch::ALL.len()]);

impl ArchRounds {
    pub(crate) fn get(&self, arch: Arch) -> Shape {
        self.0[arch as usize]
    }

    pub(crate) fn streams(streams: usize, index_bits: u32) -> Self {
        Self(
            Arch::ALL
                .map(|arch| Shape::one_refill(arch.lanes(streams), arch.per_refill(index_bits))),
        )
    }
}

/// A table's loops.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Loops {
    /// Rounds of several lanes, which depend on the registers.
    ByArch(ArchRounds),
    /// One round for 64-bit words and one for 32.
    ByWord([Shape; 2]),
    /// A loop over 64 bits on any target.
    Same(Shape),
    None,
}

impl Loops {
    pub(super) fn new(code: &Code, tables: Tables) -> Self {
        let framing = match code {
            Code::Pivot(_) | Code::Phrases(_) => return Self::None,
            Code::Fse(code) => return Self::fse(code.states, code.accuracy_log),
            Code::Prefix(code) => code.framing,
        };
        let index_bits = match tables {
            Tables::Multi { multi, .. } | Tables::Single { multi: Some(multi), .. } => {
                multi.index_bits
            }
            Tables::Flat { index_bits } | Tables::Phrases { index_bits } => index_bits,
            Tables::Single {
                finder: Finder::Levels { root_bits, .. } | Finder::Ones { root_bits },
                by_machine: false,
                ..
            } => root_bits,
            Tables::Single { .. } | Tables::Pivot | Tables::Fse => return Self::None,
            Tables::Alias => return Self::ALIAS,
        };
        match framing {
            Framing::Single => Self::single(index_bits),
            Framing::Streams { count, .. } => Self::ByArch(ArchRounds::streams(count, index_bits)),
            Framing::Rans => Self::RANS,
            Framing::Alias => Self::ALIAS,
        }
    }

    pub(crate) const RANS: Self = Self::Same(Shape { lanes: 4, lookups: 2, per_refill: 2 });
    pub(crate) const ALIAS: Self = Self::Same(Shape { lanes: 4, lookups: 1, per_refill: 1 });

    pub(crate) fn fse(states: usize, accuracy_log: u32) -> Self {
        Self::ByWord([Arch::Portable64, Arch::Portable32].map(|arch| {
            // With few states and a wide word, the runtime refills one look-up early.
            let early = usize::from(states <= 2 && arch == Arch::Portable64);
            // A round must give every state the same number of turns.
            match (arch.per_refill(accuracy_log) - early).min(8) {
                per_refill if per_refill < states => Shape {
                    lanes: 1,
                    lookups: states,
                    per_refill: states.div_ceil(states.div_ceil(per_refill)),
                },
                per_refill if states == 2 && per_refill % 2 == 1 => {
                    Shape { lanes: 1, lookups: 2 * per_refill, per_refill }
                }
                per_refill => Shape::one_refill(1, per_refill - per_refill % states),
            }
        }))
    }

    pub(crate) fn single(index_bits: u32) -> Self {
        Self::Same(Shape::one_refill(1, Arch::Portable64.per_refill(index_bits).min(8)))
    }

    pub(super) fn by_arch(self) -> Vec<(Arch, Shape)> {
        match self {
            Self::ByArch(rounds) => Arch::ALL.into_iter().zip(rounds.0).collect(),
            Self::ByWord(shapes) => {
                Arch::ALL.map(|arch| (arch, shapes[usize::from(arch == Arch::Portable32)])).to_vec()
            }
            Self::Same(shape) => Arch::ALL.map(|arch| (arch, shape)).to_vec(),
            Self::None => Vec::new(),
        }
    }
}
