//! A progress bar on standard error, if that is a terminal.

use indicatif::{ProgressBar, ProgressStyle};

/// Fewer bytes than this are counted before a bar could be read.
const LEAST_SHOWN: u64 = 32 << 20;

pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:24} [{bar:30}] {percent:>3}%")
            .expect("the template is valid");
        Self(ProgressBar::no_length().with_style(style.progress_chars("=> ")))
    }

    pub(crate) fn counted(&self, done: u64, total: u64) {
        if total > LEAST_SHOWN {
            self.step("counting the sample", done, total);
        }
    }

    pub(crate) fn step(&self, what: &str, done: u64, total: u64) {
        self.0.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
        self.0.set_message(what.to_owned());
    }

    pub(crate) fn clear(&self) {
        self.0.finish_and_clear();
    }
}
