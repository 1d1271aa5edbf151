//! Drives the real binary.

mod commands;
mod files;
mod pack;
mod refusals;
mod train;
mod trial;
#[cfg(unix)]
mod unix;

use serde_json::Value;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

const TEXT: &str =
    "it was the best of times, it was the worst of times, it was the age of wisdom\n";

/// A folder to run in.
struct Project(tempfile::TempDir);

impl Project {
    fn new(spec: &str) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        project.write("tables.toml", spec).write("sample.txt", TEXT.repeat(40));
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hufftab"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// The output of a command that must exit with `code`, and write to only the fitting stream.
    fn run(&self, code: i32, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let [out, error] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(code), "{arguments}: {out}{error}");
        let (used, unused) = if code == 0 { (out, error) } else { (error, out) };
        assert_eq!(unused, "");
        used
    }

    fn tables(&self, target: &str) -> Value {
        serde_json::from_str::<Value>(&self.run(0, &format!("inspect {target} --json"))).unwrap()["tables"].take()
    }
}

/// `text` in each way that editors save it.
fn encodings(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    [
        text.into(),
        text.replace('\n', "\r").into(),
        little(text),
        little(&marked),
        big,
        marked.into(),
    ]
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{parts:?} in:\n{text}");
}
