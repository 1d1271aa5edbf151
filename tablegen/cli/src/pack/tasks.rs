//! Which files are converted, and where each result goes. All are listed first, so that no output is taken for an input.

use super::draft::is_draft;
use super::output::Destination;
use super::{Arguments, Direction};
use crate::Result;
use hufftab_gen::__private::shown;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

const SUFFIX: &str = "hft";

/// What is to be done about one name.
pub(super) enum Task {
    Convert {
        input: PathBuf,
        destination: Destination,
    },
    /// Make a folder of the output like one of the input.
    Mirror {
        original: PathBuf,
        copy: PathBuf,
    },
    /// Leave it alone, with this note.
    Skip(String),
    Fail(String),
}

pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn list(direction: Direction, arguments: &Arguments) -> Result<Vec<Task>> {
    if let Some(folder) = arguments.output_dir.as_ref().filter(|folder| !folder.is_dir()) {
        return Err(format!("{}: there is no such folder: make it first", shown(folder)).into());
    }
    let mut lister = Lister { direction, arguments, tasks: Vec::new(), seen: HashSet::new() };
    for path in &arguments.files {
        if arguments.recursive && !is_standard(path) && path.is_dir() {
            lister.add_folder(path);
        } else {
            lister.add_file(path, Path::new(path.file_name().unwrap_or_default()));
        }
    }
    if arguments.files.is_empty() {
        lister.add_file(Path::new("-"), Path::new(""));
    }
    Ok(lister.tasks)
}

struct Lister<'a> {
    direction: Direction,
    arguments: &'a Arguments,
    tasks: Vec<Task>,
    /// The inputs so far that have an output file.
    seen: HashSet<PathBuf>,
}

impl Lister<'_> {
    fn add_folder(&mut self, folder: &Path) {
        // As with `cp -r`, a folder keeps its name, unless it is `.` or the like.
        let top = Path::new(folder.file_name().unwrap_or_default());
        let output_dir = self.arguments.output_dir.as_deref();
        let is_output_dir = |path: &Path| {
            output_dir.is_some_and(|dir| same_file::is_same_file(dir, path).unwrap_or(false))
        };
        let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| {
            entry.depth() == 0 || !entry.file_type().is_dir() || !is_output_dir(entry.path())
        }) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let cause =
                        error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
                    self.tasks.push(Task::Fail(format!(
                        "{}: cannot read it: {cause}",
                        shown(error.path().unwrap_or(folder))
                    )));
                    continue;
                }
            };
            let path = entry.path();
            let relative = top.join(path.strip_prefix(folder).unwrap_or(path));
            if entry.depth() == 0 || entry.file_type().is_dir() {
                self.tasks.extend(
                    output_dir.map(|dir| Task::Mirror {
                        original: path.into(),
                        copy: dir.join(relative),
                    }),
                );
            } else if is_draft(path)
                || has_suffix(path) != (self.direction == Direction::Decompress)
            {
                // A folder is expected to hold other files too.
            } else if entry.file_type().is_file() {
                self.add_file(path, &relative);
            } else {
                self.tasks.push(Task::Skip(format!(
                    "{}: skipped, since it is a link, a pipe or a device",
                    shown(path)
                )));
            }
        }
    }

    /// `relative` is its path below an output folder.
    fn add_file(&mut self, input: &Path, relative: &Path) {
        let arguments = self.arguments;
        let named_after =
            arguments.output_dir.as_ref().map_or(input.into(), |folder| folder.join(relative));
        let refusal = |cause: String| format!("{}: {cause}", shown(input));
        let destination = match (&arguments.output, self.direction, has_suffix(input)) {
            _ if !is_standard(input) && input.is_dir() => {
                return self.tasks.push(Task::Fail(refusal(
                    "this is a folder: pass -r, or pipe it through tar".into(),
                )));
            }
            (Some(path), ..) if is_standard(path) => Destination::Stdout,
            (Some(path), ..) => Destination::File(path.clone()),
            _ if arguments.test => Destination::Nowhere,
            _ if arguments.stdout || is_standard(input) => Destination::Stdout,
            _ if !self.seen.insert(input.into()) => return,
            (None, Direction::Compress, false) => {
                let mut name = named_after.into_os_string();
                name.push(format!(".{SUFFIX}"));
                Destination::File(name.into())
            }
            (None, Direction::Decompress, true) => {
                Destination::File(named_after.with_extension(""))
            }
            (None, Direction::Compress, true) => {
                let cause = format!(
                    "skipped, since its name ends in .{SUFFIX} already. To compress it again, name the output with -o"
                );
                return self.tasks.push(match input.metadata() {
                    Ok(_) => Task::Skip(refusal(cause)),
                    Err(error) => Task::Fail(refusal(format!("cannot read it: {error}"))),
                });
            }
            (None, Direction::Decompress, false) => {
                let cause = format!(
                    "its name does not end in .{SUFFIX}: name the output with -o, or pass --stdout"
                );
                return self.tasks.push(Task::Fail(refusal(cause)));
            }
        };
        self.tasks.push(Task::Convert { input: input.into(), destination });
    }
}

fn has_suffix(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == SUFFIX)
}
