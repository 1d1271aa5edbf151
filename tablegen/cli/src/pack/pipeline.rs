//! Work on a stream by several threads, with the results in order.
//!
//! Each thread reads a batch, codes it, waits for its turn and writes it. So data stays in one core's cache from start
//! to end, and memory follows the number of threads alone.

use super::coding::Unit;
use super::crew::{Crew, Job};
use hufftab::frame::Block;
use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};

/// Threads hand over less often if each takes several units at once.
const BATCH: usize = 4;

/// With more threads than this, batches would take too much memory.
const MOST_BATCHING_THREADS: usize = 8;

/// Which side failed.
#[derive(Debug)]
pub(super) enum Failure {
    Input(io::Error),
    Output(io::Error),
}

/// The three steps that each unit of a stream goes through.
pub(super) trait Stages: 'static {
    type Source: Send;
    type Sink: Send;

    /// Returns whether there was another unit.
    fn read(source: &mut Self::Source, unit: &mut Unit) -> io::Result<bool>;
    fn code(unit: &mut Unit) -> io::Result<()>;
    fn write(sink: &mut Self::Sink, unit: &Unit) -> io::Result<()>;
}

/// Returns the sink once all is written. Before an error, all the units that come before it are written. `len` is the
/// size of the input, unless that may pause.
pub(super) fn run<S: Stages>(
    source: S::Source,
    sink: S::Sink,
    len: Option<u64>,
    crew: &mut Crew,
) -> Result<S::Sink, Failure> {
    let shared = Shared::<S> {
        input: Mutex::new(Gate { stream: Some(source), turn: 0 }),
        output: Mutex::new(Gate { stream: Some(sink), turn: 0 }),
        turn_has_passed: Condvar::new(),
    };
    // Where the input may pause, no unit should wait for the next.
    let batch = if len.is_none() || crew.wanted() > MOST_BATCHING_THREADS { 1 } else { BATCH };
    let batches = len.map_or(u64::MAX, |len| len.div_ceil((batch * Block::MAX_LEN) as u64));
    let (sender, outcome) = mpsc::channel();
    let job: Job = Arc::new(move |units| {
        units.resize_with(units.len().max(batch), Unit::default);
        _ = shared.work(&mut units[..batch]).map(|outcome| sender.send(outcome));
    });
    crew.run(&job, batches.try_into().unwrap_or(usize::MAX));
    drop(job);
    outcome.recv().expect("the thread with the last batch reports")
}

struct Shared<S: Stages> {
    input: Mutex<Gate<S::Source>>,
    output: Mutex<Gate<S::Sink>>,
    turn_has_passed: Condvar,
}

/// The source or the sink, at which the threads take turns.
struct Gate<T> {
    /// `None` once there is no more to do here.
    stream: Option<T>,
    /// The number of the batch that comes next.
    turn: u64,
}

impl<S: Stages> Shared<S> {
    /// Returns the outcome of the whole stream, if this thread had its last batch.
    fn work(&self, units: &mut [Unit]) -> Option<Result<S::Sink, Failure>> {
        loop {
            let mut input = lock(&self.input);
            let turn = input.turn;
            let source = input.stream.as_mut()?;
            let (len, mut stop) = until_end(units, |unit| S::read(source, unit));
            input.turn += 1;
            input.stream.take_if(|_| stop.is_some());
            drop(input);

            let (len, failure) = until_end(&mut units[..len], |unit| S::code(unit).map(|()| true));
            stop = failure.or(stop);

            let is_waiting =
                |output: &mut Gate<S::Sink>| output.stream.is_some() && output.turn != turn;
            let waited = self.turn_has_passed.wait_while(lock(&self.output), is_waiting);
            let mut output = waited.unwrap_or_else(PoisonError::into_inner);
            let sink = output.stream.as_mut()?;
            let written = units[..len].iter().try_for_each(|unit| S::write(sink, unit));
            let outcome = match written {
                Ok(()) => stop.map(|stop| stop.map_err(Failure::Input)),
                Err(error) => Some(Err(Failure::Output(error))),
            };
            output.turn += 1;
            let sink = output.stream.take_if(|_| outcome.is_some());
            drop(output);
            self.turn_has_passed.notify_all();
            if let Some((outcome, sink)) = outcome.zip(sink) {
                return Some(outcome.map(|()| sink));
            }
        }
    }
}

/// Takes `step` on each unit until it returns `false` or fails. Returns how many it got through, and which of those two
/// stopped it.
fn until_end<U>(
    units: &mut [U],
    mut step: impl FnMut(&mut U) -> io::Result<bool>,
) -> (usize, Option<io::Result<()>>) {
    for (done, unit) in units.iter_mut().enumerate() {
        match step(unit) {
            Ok(true) => {}
            stop => return (done, Some(stop.map(drop))),
        }
    }
    (units.len(), None)
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
