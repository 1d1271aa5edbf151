//! A progress bar on standard error, if that is a terminal.

use hufftab_gen::__private::Work;
use indicatif::{ProgressBar, ProgressStyle};

/// Fewer bytes than this are counted before a bar could be read.
const LEAST_SHOWN: u64 = 32 << 20;

pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub(crate) fn new() -> Self {
        Self(ProgressBar::no_length().with_style(style("{msg:24} [{bar:30}] {percent:>3}%")))
    }

    pub(crate) fn counted(&self, done: u64, total: u64) {
        if total > LEAST_SHOWN {
            self.step("counting the sample", done, total);
        }
    }

    pub(crate) fn compiling(&self, work: Work, done: u64, total: u64) {
        match work {
            Work::Counting => self.counted(done, total),
            Work::Searching => self.step("compressing strings", done, total),
        }
    }

    pub(crate) fn step(&self, what: &str, done: u64, total: u64) {
        self.0.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
        self.0.set_message(what.to_owned());
    }

    /// A bar that counts the bytes of the file `name` from zero.
    pub(crate) fn transfer(&self, name: &str, total: Option<u64>, is_quiet: bool) -> ProgressBar {
        if is_quiet {
            return ProgressBar::hidden();
        }
        self.0.set_style(style(match total {
            Some(_) => "{msg:24!} [{bar:30}] {percent:>3}% {bytes_per_sec}",
            None => "{msg:24!} {bytes} {bytes_per_sec}",
        }));
        self.0.reset();
        self.0.set_length(total.unwrap_or(0));
        self.0.set_message(name.to_owned());
        self.0.clone()
    }

    pub(crate) fn clear(&self) {
        self.0.finish_and_clear();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}
