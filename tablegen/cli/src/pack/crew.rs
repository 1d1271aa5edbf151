//! Threads that start once, and then serve every file.

use super::coding::Unit;
use std::io;
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread;

/// Work for one thread, which lends it buffers that it keeps from file to file.
pub(super) type Job = Arc<dyn Fn(&mut Vec<Unit>) + Send + Sync>;

pub(super) struct Crew {
    wanted: usize,
    /// The way to the threads and their number, once they have been needed.
    started: Option<(mpsc::Sender<Job>, usize)>,
    /// The buffers of the thread that owns the crew.
    own_units: Vec<Unit>,
    /// Why there are fewer threads than were wanted.
    pub(super) shortfall: Option<io::Error>,
}

impl Crew {
    pub(super) fn new(wanted: usize) -> Self {
        Self { wanted, started: None, own_units: Vec::new(), shortfall: None }
    }

    pub(super) fn wanted(&self) -> usize {
        self.wanted
    }

    /// Has up to `most` threads do `job`, and does not wait for them. If that is just one, the caller does it.
    pub(super) fn run(&mut self, job: &Job, most: usize) {
        if most.min(self.wanted) > 1 && self.started.is_none() {
            self.start();
        }
        match &self.started {
            Some((sender, threads @ 1..)) if most > 1 => {
                (0..most.min(*threads)).for_each(|_| _ = sender.send(Arc::clone(job)))
            }
            _ => job(&mut self.own_units),
        }
    }

    /// The threads are never joined, since after an error one of them may wait for input for ever.
    fn start(&mut self) {
        let (sender, receiver) = mpsc::channel::<Job>();
        let receiver = Arc::new(Mutex::new(receiver));
        let spawn = |_: &usize| {
            let receiver = Arc::clone(&receiver);
            let next = move || receiver.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
            let mut units = Vec::new();
            let serve = move || std::iter::from_fn(next).for_each(|job| job(&mut units));
            thread::Builder::new()
                .spawn(serve)
                .map_err(|error| self.shortfall = Some(error))
                .is_ok()
        };
        let threads = (0..self.wanted).take_while(spawn).count();
        self.started = Some((sender, threads));
    }
}
