//! Which of the trials to recommend. That depends on sizes alone, so it is the same on every run and every machine.

use super::Trial;
use super::candidates::{Candidate, Method};
use hufftab_gen::__private::Code;
use hufftab_gen::{Layout, Lookup};

/// A faster method may be larger than the smallest by this share of it.
pub(super) const TOLERANCE: f64 = 0.05;

/// It may also be larger by this share of the input, which no one would give up speed for.
pub(super) const TRIVIAL: f64 = 0.001;

/// Data is better left as it is than made smaller by less than this share.
pub(super) const LEAST_SAVING: f64 = 0.02;

/// Below this length, setting up a message takes longer than its symbols do, and the simplest decoders are the fastest.
const SHORT_MESSAGE: usize = 256;

/// The methods that can be recommended. The others are for standards and special needs.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Numbers,
    Pivot,
    PivotFse,
    PerBlock,
    Streams,
    Fse,
    Phrases,
    Single,
    StateMachine,
    Compare,
}

impl Kind {
    /// The fastest decoder comes first, as measured in `docs/choosing.md` and `docs/performance.md`.
    fn by_speed(message_len: usize) -> [Self; 10] {
        use Kind::*;
        if message_len < SHORT_MESSAGE {
            [
                Phrases,
                Single,
                Streams,
                Fse,
                StateMachine,
                Compare,
                Pivot,
                PivotFse,
                Numbers,
                PerBlock,
            ]
        } else {
            [
                Numbers,
                Pivot,
                PivotFse,
                PerBlock,
                Streams,
                Fse,
                Phrases,
                Single,
                StateMachine,
                Compare,
            ]
        }
    }

    fn of(candidate: &Candidate) -> Option<Self> {
        let code = match &candidate.method {
            Method::Table(table) => &table.code,
            Method::PerBlock => return Some(Self::PerBlock),
            Method::Numbers => return Some(Self::Numbers),
        };
        match code {
            Code::Pivot(code) if code.layout == Layout::Pivot => Some(Self::Pivot),
            Code::Pivot(_) => Some(Self::PivotFse),
            Code::Prefix(code) if code.layout == Layout::Streams6 => Some(Self::Streams),
            Code::Prefix(code) => {
                (code.layout == Layout::Single).then(|| match candidate.lookup() {
                    Some(Lookup::StateMachine) => Self::StateMachine,
                    Some(Lookup::Compare) => Self::Compare,
                    _ => Self::Single,
                })
            }
            Code::Fse(code) => {
                (code.states == super::candidates::USUAL_STATES).then_some(Self::Fse)
            }
            Code::Phrases(_) => Some(Self::Phrases),
        }
    }
}

/// The fastest trial that is about as small as any, unless none is worth the trouble. `size` gives a trial's bytes, if it
/// can hold the messages.
pub(super) fn choose(
    trials: &[Trial],
    input_bytes: f64,
    message_len: usize,
    size: impl Fn(&Trial) -> Option<f64>,
) -> Option<&Trial> {
    let of_kind = |kind| trials.iter().find(|trial| Kind::of(&trial.candidate) == Some(kind));
    let ranked = || {
        let trials = Kind::by_speed(message_len).into_iter().filter_map(of_kind);
        trials.filter_map(|trial| Some((trial, size(trial)?)))
    };
    let smallest = ranked().map(|(_, size)| size).fold(f64::INFINITY, f64::min);
    let slack = (smallest * TOLERANCE).max(input_bytes * TRIVIAL);
    let limit = (smallest + slack).min(input_bytes * (1.0 - LEAST_SAVING));
    ranked().find(|&(_, size)| size <= limit).map(|(trial, _)| trial)
}
