//! Timing several implementations of one job, in turns.

use std::hint::black_box;
use std::time::{Duration, Instant};

const RUNS: usize = 300;
const LEAST_RUNS: usize = 7;
const TIME_LIMIT: Duration = Duration::from_millis(400);

/// A run is repeated until it lasts this long, so that the clock's own cost vanishes.
const LEAST_RUN: Duration = Duration::from_micros(60);

type Work<'a> = dyn FnMut(&mut [u8]) + 'a;

/// One implementation of a job: it writes the job's result to a buffer of the exact size.
pub struct Runner<'a> {
    pub work: Box<Work<'a>>,
    /// What the buffer must hold afterwards.
    pub expected: Vec<u8>,
    /// Room that the buffer has beyond that, for encoders.
    pub spare: usize,
    /// The encoded size, where there is one.
    pub size: Option<usize>,
}

impl<'a> Runner<'a> {
    pub fn new(expected: &[u8], work: impl FnMut(&mut [u8]) + 'a) -> Self {
        Self { work: Box::new(work), expected: expected.into(), spare: 0, size: None }
    }

    pub fn sized(self, size: usize) -> Self {
        Self { size: Some(size), ..self }
    }

    pub fn with_room(self, room: usize) -> Self {
        Self { spare: room - self.expected.len(), ..self }
    }
}

/// Each runner's best time in seconds. All write to one buffer, and every output is checked.
pub fn race(runners: &mut [Runner<'_>]) -> Vec<f64> {
    let room = |runner: &Runner<'_>| runner.expected.len() + runner.spare;
    let mut buffer = vec![0; runners.iter().map(room).max().unwrap_or(0)];
    let mut best = vec![f64::INFINITY; runners.len()];
    let mut repeats = vec![1; runners.len()];
    let start = Instant::now();
    for run in (0..RUNS).take_while(|&run| run < LEAST_RUNS || start.elapsed() < TIME_LIMIT) {
        for (index, runner) in runners.iter_mut().enumerate() {
            let out = &mut buffer[..room(runner)];
            if run == 0 {
                out.fill(0xa5);
            }
            let start = Instant::now();
            for _ in 0..repeats[index] {
                (runner.work)(black_box(out));
            }
            let elapsed = start.elapsed();
            assert!(
                run != 0 || out.starts_with(&runner.expected),
                "runner {index} gave the wrong output"
            );
            best[index] = best[index].min(elapsed.as_secs_f64() / f64::from(repeats[index]));
            if elapsed < LEAST_RUN {
                repeats[index] *= 2;
            }
        }
    }
    best
}
