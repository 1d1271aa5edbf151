//! `hufftab compress` and `hufftab decompress`.
//!
//! With files they do what `gzip`, `xz` and `zstd` do, and where those differ, whatever is safest.

mod access;
mod arguments;
mod batch;
mod coding;
mod crew;
mod draft;
mod identity;
mod input;
mod output;
mod pipeline;
mod tasks;

pub(crate) use arguments::{Arguments, Direction};

use crate::repeats::{Shares, Stretches};
use crate::{Level, Progress, Reported, Result, report, signals};
use batch::{Batch, Finished};
use coding::Stream;
use crew::Crew;
use hufftab::frame::{self, Auto, Block};
use hufftab_gen::__private::shown;
use indicatif::HumanBytes;
use input::Input;
use output::{Destination, Output, Rules};
use pipeline::Failure;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};
use tasks::Task;

/// Goes on to the next file after one that fails.
pub(crate) fn run(
    direction: Direction,
    arguments: &Arguments,
    progress: &Progress,
) -> Result<String> {
    let direction = if arguments.decompress { Direction::Decompress } else { direction };
    let tasks = tasks::list(direction, arguments)?;
    let identity = |task: &Task| {
        if let Task::Convert { input, .. } = task { Input::identity(input) } else { None }
    };
    let mut session = Session {
        direction,
        arguments,
        progress,
        rules: Rules {
            may_replace: arguments.force,
            inputs: tasks.iter().filter_map(identity).collect(),
        },
        crew: Crew::new(arguments.threads()),
        batch: Batch::default(),
        stretches: Arc::default(),
        has_failed: false,
    };
    for task in tasks {
        let done = session.carry_out(task);
        progress.clear();
        done.unwrap_or_else(|error| session.fail(&error.to_string()));
    }
    session.finish()
}

/// What has gone through, in bytes.
#[derive(Clone, Copy)]
struct Totals {
    read: u64,
    written: u64,
}

/// What the files of one command share.
struct Session<'a> {
    direction: Direction,
    arguments: &'a Arguments,
    progress: &'a Progress,
    rules: Rules,
    crew: Crew,
    batch: Batch,
    /// Some of what has been compressed, for the note about Zstandard.
    stretches: Arc<Mutex<Stretches>>,
    has_failed: bool,
}

impl Session<'_> {
    fn carry_out(&mut self, task: Task) -> Result<()> {
        match task {
            Task::Convert { input, destination } => self.convert(&input, &destination),
            Task::Mirror { original, copy } => {
                Ok(output::mirror(&original, &copy)
                    .map_err(|error| output::failure(&copy, &error))?)
            }
            Task::Skip(note) => {
                self.note(Level::Note, &note);
                Ok(())
            }
            Task::Fail(message) => Err(message.into()),
        }
    }

    fn convert(&mut self, path: &Path, destination: &Destination) -> Result<()> {
        let input = Input::open(path)?;
        let unwritten = |error| destination.failure(&error);
        let Output { file, draft } =
            self.rules.open(destination, input.metadata.is_some()).map_err(unwritten)?;
        let file = file.map(Arc::new);
        let totals = self.code(&input, file.clone(), destination)?;
        let summary = self.summary(&input.name, totals, destination);
        self.progress.clear();

        let removal = (self.arguments.remove && input.path.is_some()).then(|| match draft {
            Some(_) => input.for_removal(self.arguments.force),
            None => Err("its result is not a file of its own"),
        });
        let keep = |cause| {
            self.note(Level::Warning, &format!("{}: not removed, since {cause}", input.name))
        };
        let removal = removal.and_then(|removal| removal.map_err(keep).ok());
        let (Some(draft), Some(file)) = (draft, file) else {
            if !matches!(destination, Destination::Stdout) {
                self.tell(&summary);
            }
            return Ok(());
        };
        if let Some(metadata) = &input.metadata {
            // Some file systems keep neither, which is no reason to lose the work.
            _ = input.path.as_ref().map(|_| file.set_modified(metadata.modified()?));
            _ = access::pass_on(&input.file, &file);
        }
        if self
            .batch
            .add(Finished { draft, removal, summary }, &file, totals.written)
            .map_err(unwritten)?
        {
            self.publish();
        }
        Ok(())
    }

    fn code(
        &mut self,
        input: &Input,
        sink: Option<Arc<File>>,
        destination: &Destination,
    ) -> Result<Totals> {
        let quiet = self.arguments.quiet;
        let is_piped = matches!(destination, Destination::Stdout);
        let unread = |error| format!("{}: {}", input.name, explain(&error));
        let len = input.metadata.as_ref().map(|metadata| metadata.len());
        let bar = self.progress.transfer(&input.name, len, quiet);
        let stream =
            Stream { source: bar.wrap_read(input.file.try_clone().map_err(unread)?), len, sink };
        let coded = match self.direction {
            Direction::Compress => {
                let stretches = (!quiet && !is_piped).then(|| Arc::clone(&self.stretches));
                coding::compress(stream, stretches, &mut self.crew)
            }
            Direction::Decompress => coding::decompress(stream, &mut self.crew),
        };
        match coded {
            Ok(written) => Ok(Totals { read: bar.position(), written }),
            Err(Failure::Output(error)) if is_piped && error.kind() == ErrorKind::BrokenPipe => {
                self.publish();
                signals::end_by_broken_pipe()
            }
            Err(Failure::Output(error)) => Err(destination.failure(&error).into()),
            Err(Failure::Input(error)) => Err(unread(error).into()),
        }
    }

    fn summary(
        &self,
        name: &str,
        Totals { read, written }: Totals,
        destination: &Destination,
    ) -> String {
        let (stored, content) = match self.direction {
            Direction::Compress => (written, read),
            Direction::Decompress => (read, written),
        };
        let share = match content {
            0 => String::new(),
            _ => format!(" ({:.1}% when compressed)", 100.0 * stored as f64 / content as f64),
        };
        let place = match (destination, self.direction) {
            (Destination::File(path), _) => format!("in {}", shown(path)),
            (_, Direction::Compress) => "not written".into(),
            (_, Direction::Decompress) => "and all of it is intact".into(),
        };
        format!("{name}: {} => {}{share}, {place}", HumanBytes(read), HumanBytes(written))
    }

    fn publish(&mut self) {
        for outcome in self.batch.publish(self.arguments.force) {
            match outcome {
                Ok(summary) => self.tell(&summary),
                Err(message) => self.fail(&message),
            }
        }
    }

    fn finish(mut self) -> Result<String> {
        self.publish();
        if let Some(error) = &self.crew.shortfall {
            self.note(
                Level::Warning,
                &format!("cannot start a thread, so fewer did the work: {error}"),
            );
        }
        let stretches = pipeline::lock(&self.stretches);
        let shares = Shares {
            ours: stretches.share(&Auto, Block::MAX_LEN),
            zstandard: stretches.zstandard_share(usize::MAX),
        };
        if shares.favour_zstandard() {
            let Shares { ours, zstandard } = shares;
            self.note(Level::Note, &format!(
                "this data repeats itself, and hufftab does not look for repeats. Of a sample, Zstandard leaves {:.0}%, \
                 against {:.0}%.",
                (100.0 * zstandard).ceil(),
                100.0 * ours
            ));
        }
        if self.has_failed { Err(Reported.into()) } else { Ok(String::new()) }
    }

    fn tell(&self, line: &str) {
        if !self.arguments.quiet {
            _ = io::stderr().write_all(format!("{line}\n").as_bytes());
        }
    }

    fn note(&self, level: Level, message: &str) {
        if !self.arguments.quiet {
            report(level, message);
        }
    }

    fn fail(&mut self, message: &str) {
        report(Level::Error, message);
        self.has_failed = true;
    }
}

/// Says why frames could not be read, to someone who has only the command.
pub(crate) fn explain(error: &io::Error) -> String {
    match frame::Error::of(error) {
        Some(frame::Error::WrongTable { written, .. }) => format!(
            "this frame needs a table that is compiled into a program, so only that program can decompress it. The \
             table's fingerprint is {written:#018x}"
        ),
        Some(error) => error.to_string(),
        None => format!("cannot read it: {error}"),
    }
}
