//! Work on a stream by several threads, with the results in order.
//!
//! Each thread reads a batch, codes it, waits for its turn and writes it. So data stays in one core's cache from start
//! to end, and memory follows the number of threads alone.

use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;

/// Threads hand over less often with batches of so many units, while there are at most so many threads to hold them.
const BATCH: usize = 4;
const MOST_BATCHING_THREADS: usize = 8;

/// Which side failed.
#[derive(Debug)]
pub(super) enum Fault {
    Input(io::Error),
    Output(io::Error),
}

#[derive(Clone, Copy)]
pub(super) struct Pace {
    pub(super) threads: usize,
    /// Whether the input may pause, so that no unit should wait for the next.
    pub(super) is_live: bool,
}

/// The three steps that each unit of a stream goes through.
pub(super) trait Stages: 'static {
    type Source: Send;
    type Sink: Send;
    type Unit: Default;

    /// Returns whether there was another unit.
    fn read(source: &mut Self::Source, unit: &mut Self::Unit) -> io::Result<bool>;
    fn code(unit: &mut Self::Unit) -> io::Result<()>;
    fn write(sink: &mut Self::Sink, unit: &Self::Unit) -> io::Result<()>;
}

/// Returns the sink once all is written. Before an error, all the units that come before it are written.
pub(super) fn run<S: Stages>(
    source: S::Source,
    sink: S::Sink,
    pace: Pace,
) -> Result<S::Sink, Fault> {
    let shared = Arc::new(Shared::<S> {
        input: Mutex::new(Queue { end: Some(source), turn: 0 }),
        output: Mutex::new(Queue { end: Some(sink), turn: 0 }),
        turn_has_passed: Condvar::new(),
    });
    let batch = if pace.is_live || pace.threads > MOST_BATCHING_THREADS { 1 } else { BATCH };
    let (sender, outcome) = mpsc::channel();
    // The threads are not joined, since after an error one of them may wait for input for ever.
    for number in 0..pace.threads {
        let shared = Arc::clone(&shared);
        let sender = sender.clone();
        match thread::Builder::new()
            .spawn(move || shared.work(batch).map(|outcome| sender.send(outcome)))
        {
            Err(error) if number == 0 => return Err(Fault::Input(error)),
            Err(_) => break,
            Ok(_) => {}
        }
    }
    drop(sender);
    outcome.recv().expect("the thread with the last batch reports")
}

struct Shared<S: Stages> {
    input: Mutex<Queue<S::Source>>,
    output: Mutex<Queue<S::Sink>>,
    turn_has_passed: Condvar,
}

/// One end of the stream.
struct Queue<T> {
    /// `None` once there is no more to do here.
    end: Option<T>,
    /// The number of the batch that comes next.
    turn: u64,
}

impl<S: Stages> Shared<S> {
    /// Returns the outcome of the whole stream, if this thread had its last batch.
    fn work(&self, batch: usize) -> Option<Result<S::Sink, Fault>> {
        let mut units: Vec<S::Unit> = (0..batch).map(|_| S::Unit::default()).collect();
        loop {
            let mut input = lock(&self.input);
            let turn = input.turn;
            let source = input.end.as_mut()?;
            let (len, mut end) = until_end(&mut units, |unit| S::read(source, unit));
            input.turn += 1;
            input.end.take_if(|_| end.is_some());
            drop(input);

            let (len, failure) = until_end(&mut units[..len], |unit| S::code(unit).map(|()| true));
            end = failure.or(end);

            let is_waiting =
                |output: &mut Queue<S::Sink>| output.end.is_some() && output.turn != turn;
            let waited = self.turn_has_passed.wait_while(lock(&self.output), is_waiting);
            let mut output = waited.unwrap_or_else(PoisonError::into_inner);
            let sink = output.end.as_mut()?;
            let written = units[..len].iter().try_for_each(|unit| S::write(sink, unit));
            let outcome = match written {
                Ok(()) => end.map(|end| end.map_err(Fault::Input)),
                Err(error) => Some(Err(Fault::Output(error))),
            };
            output.turn += 1;
            let sink = output.end.take_if(|_| outcome.is_some());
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
            end => return (done, Some(end.map(drop))),
        }
    }
    (units.len(), None)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
