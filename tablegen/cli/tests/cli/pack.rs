//! `compress`, `decompress`, and `inspect` on their files.

use crate::{Project, assert_has};
use hufftab::dynamic::{PivotTable, Unseen};
use hufftab::frame::{Auto, PerBlock, Writer};
use std::fs::{self, File};
use std::io::Write;
use std::process::{Child, Output, Stdio};

/// Eleven blocks of floats, the last of them short.
pub(crate) fn weights() -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..333_333).flat_map(|_| (rng.f32() - 0.5).to_le_bytes()).collect()
}

fn frame(table: impl hufftab::Encode<Symbol = u8>, content: &[u8]) -> Vec<u8> {
    let mut writer = Writer::new(table, Vec::new());
    writer.write_all(content).unwrap();
    writer.finish().unwrap()
}

impl Project {
    pub(crate) fn with_weights() -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        project.write("w", weights());
        project
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names of all files, hidden ones too.
    pub(crate) fn listing(&self) -> String {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names.join(" ")
    }

    /// What a command that must exit with `code` writes to standard output, and to standard error.
    #[track_caller]
    pub(crate) fn pack(&self, code: i32, arguments: &str) -> (Vec<u8>, String) {
        outcome(code, self.command(arguments).output().unwrap())
    }

    pub(crate) fn piped(&self, arguments: &str) -> Child {
        self.command(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }
}

#[track_caller]
pub(crate) fn outcome(code: i32, output: Output) -> (Vec<u8>, String) {
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(code), "{message}");
    (output.stdout, message)
}

#[test]
fn a_file_goes_there_and_back_under_its_usual_names() {
    let project = Project::with_weights();
    let time = fs::metadata(project.path("w")).unwrap().modified().unwrap();
    let (_, line) = project.pack(0, "compress w");
    assert_has(&line, &["w: 1.27 MiB => ", "% when compressed), in w.hft"]);
    assert_eq!((line.lines().count(), project.listing()), (1, "w w.hft".into()));

    fs::remove_file(project.path("w")).unwrap();
    assert_has(&project.pack(0, "decompress --test w.hft").1, &["intact"]);
    assert_eq!(project.listing(), "w.hft");
    assert_eq!(project.pack(0, "decompress -q w.hft").1, "");
    assert!(project.bytes("w") == weights() && project.listing() == "w w.hft");
    assert_eq!(fs::metadata(project.path("w")).unwrap().modified().unwrap(), time);

    project.write("empty", "").pack(0, "compress empty -o packed");
    assert_has(&project.pack(1, "decompress packed").1, &["does not end in .hft", "-o"]);
    assert_eq!(project.pack(0, "decompress -c packed"), (Vec::new(), String::new()));
}

#[test]
fn the_bytes_are_the_library_s_with_any_threads_and_through_a_pipe() {
    let project = Project::with_weights();
    let expected = frame(Auto, &weights());
    project.write("w.hft", &expected);
    for threads in [1, 2, 3, 40] {
        assert!(project.pack(0, &format!("compress -c w -T {threads}")).0 == expected);
        assert!(
            project.pack(0, &format!("decompress -c w.hft --threads {threads}")).0 == weights()
        );
    }
    for (command, input, output) in
        [("compress", weights(), expected.clone()), ("decompress -", expected, weights())]
    {
        let mut child = project.piped(command);
        let mut stdin = child.stdin.take().unwrap();
        std::thread::spawn(move || input.chunks(9999).try_for_each(|piece| stdin.write_all(piece)));
        assert!(outcome(0, child.wait_with_output().unwrap()) == (output, String::new()));
    }
}

#[test]
fn nothing_is_replaced_unasked_and_no_input_ever() {
    let project = Project::with_weights();
    project.write("w.hft", "precious").write("other", "text, ".repeat(99));
    let (_, message) = project.pack(1, "compress w missing other");
    assert_has(
        &message,
        &["w.hft: it exists", "--force", "missing: cannot read it", "in other.hft", "Zstandard"],
    );
    for arguments in ["compress -f w -o w", "compress -f w -o ./w", "compress -qf w.hft -o w.hft"] {
        assert_has(&project.pack(1, arguments).1, &["it is an input too"]);
    }
    let from_itself =
        project.command("compress -f -o w").stdin(File::open(project.path("w")).unwrap()).output();
    assert_has(&outcome(1, from_itself.unwrap()).1, &["it is an input too"]);
    assert!(project.read("w.hft") == "precious" && project.bytes("w") == weights());

    project.pack(0, "compress --force w");
    assert!(project.bytes("w.hft") == frame(Auto, &weights()));
    assert_has(&project.pack(2, "compress w other -o both").1, &["one input"]);
    assert_has(&project.pack(1, "compress .").1, &["folder"]);
    assert_has(
        &project.pack(1, "compress w -o nowhere/w").1,
        &["nowhere/w: cannot write it: the folder nowhere does not exist"],
    );
}

#[test]
fn bad_input_is_named_and_leaves_no_file() {
    let project = Project::with_weights();
    let whole = frame(Auto, &weights());
    let mut damaged = whole.clone();
    damaged[whole.len() / 2] ^= 1;
    let mut table = PivotTable::new();
    table.rebuild_from_counts(&[3, 2, 1], Unseen::Keep).unwrap();
    for (bytes, cause) in [
        (damaged.clone(), "is damaged"),
        (whole[..whole.len() - 1].to_vec(), "cut short"),
        ([&whole[..], b"more"].concat(), "other data follows"),
        (weights(), "not a hufftab frame"),
        (frame(table, b"text"), "needs a table that is compiled into a program"),
    ] {
        project.write("bad.hft", bytes);
        for arguments in
            ["decompress bad.hft", "decompress -t bad.hft", "decompress -f bad.hft -o w"]
        {
            assert_has(&project.pack(1, arguments).1, &["bad.hft: ", cause]);
        }
        assert!(project.listing() == "bad.hft w" && project.bytes("w") == weights());
    }

    // All blocks before the damage come out, and the command does not wait for a pipe that stays open.
    let mut child = project.piped("decompress -T 3");
    let mut stdin = child.stdin.take().unwrap();
    let feeder = std::thread::spawn(move || (stdin.write_all(&damaged), stdin));
    assert!(outcome(1, child.wait_with_output().unwrap()).0 == weights()[..5 << 17]);
    drop(feeder.join());
}

#[test]
fn folders_go_there_and_back_and_inputs_go_only_when_their_outputs_are_whole() {
    let project = Project::with_weights();
    project.write("tree/a", "a").write("tree/deep/b", weights()).write("out/old", "");
    project.pack(0, "compress -r --rm tree --output-dir out");
    assert!(!project.path("tree/a").exists() && project.path("out/tree/deep/b.hft").exists());

    project.write("out/tree/cut.hft", &project.bytes("out/tree/a.hft")[..20]);
    assert_has(&project.pack(1, "compress -dr --rm out").1, &["cut.hft: ", "cut short"]);
    assert!(project.read("out/tree/a") == "a" && project.bytes("out/tree/deep/b") == weights());
    assert!(project.path("out/tree/cut.hft").exists() && !project.path("out/tree/a.hft").exists());

    for arguments in ["compress --rm -c w", "compress --rm -t w", "compress --rm -k w"] {
        project.pack(0, arguments);
        assert!(project.path("w").exists(), "{arguments}");
    }
}

#[test]
fn two_inputs_never_share_an_output() {
    let project = Project::with_weights();
    project.write("a/x", "first").write("b/x", "second");
    let (_, message) = project.pack(1, "compress -f --rm a/x a/x b/x --output-dir .");
    assert_has(&message, &["x.hft: cannot write it: it is the output of an earlier file too"]);
    assert_eq!(project.pack(0, "decompress -c x.hft").0, b"first");
    assert!(project.read("b/x") == "second" && !project.path("a/x").exists());
}

#[test]
fn the_habits_of_other_compressors_work() {
    let project = Project::with_weights();
    assert_eq!(project.pack(0, "compress -qq -T2 -T1 -f -f w").1, "");
    assert_has(&project.pack(0, "compress -f w w.hft").1, &["w.hft: skipped", "in w.hft"]);
    assert_eq!(project.listing(), "w w.hft");
    assert!(project.pack(0, "compress -dc w.hft").0 == weights());
    assert_has(
        &project.pack(1, "compress w --output-dir nowhere").1,
        &["nowhere: there is no such folder"],
    );

    // No thread can have so much stack.
    let output = project
        .command("decompress -T3 -c w.hft")
        .env("RUST_MIN_STACK", (usize::MAX / 4).to_string())
        .output();
    let (bytes, message) = outcome(0, output.unwrap());
    assert!(bytes == weights());
    assert_has(&message, &["cannot start a thread", "os error"]);
}

#[test]
#[ignore = "writes 3 GiB"]
fn many_small_files_and_a_large_one_are_restored() {
    const FILES: usize = 2000;
    const LARGE: usize = 1 << 30;

    let project = Project::with_weights();
    let weights = weights();
    let piece = |number: usize| &weights[number % 999..][..number % 4001];
    (0..FILES).for_each(|number| _ = project.write(&format!("all/{number}"), piece(number)));
    let parts = || weights.windows(1 << 20).step_by(7).take(LARGE >> 20);
    let mut large = File::create(project.path("all/large")).unwrap();
    parts().for_each(|part| large.write_all(part).unwrap());
    drop(large);

    project.pack(0, "compress -r --rm all");
    assert!(!project.path("all/large").exists() && !project.path("all/0").exists());
    project.pack(0, "decompress -r --rm all");
    assert_eq!(fs::read_dir(project.path("all")).unwrap().count(), FILES + 1);
    assert!((0..FILES).all(|number| project.bytes(&format!("all/{number}")) == piece(number)));
    let restored = project.bytes("all/large");
    assert!(restored.len() == LARGE && restored.chunks(1 << 20).eq(parts()));
}

#[test]
fn inspect_describes_frames_of_any_table() {
    let project = Project::with_weights();
    let mut table = PivotTable::new();
    table.rebuild_from_counts(&[3, 2, 1], Unseen::Keep).unwrap();
    let frames =
        [frame(Auto, &weights()), frame(PerBlock, &[1; 999]), frame(table, b"text")].concat();
    project.write("all", &frames).write("cut.hft", &frames[..999]);
    let text = project.run(0, "inspect all");
    assert_has(
        &text,
        &[
            "content  1334335 bytes",
            "frame::Auto",
            "frame::PerBlock",
            "a compiled table",
            "numbers of 4 bytes",
        ],
    );
    let json: serde_json::Value =
        serde_json::from_str(&project.run(0, "inspect all --json")).unwrap();
    assert_eq!([&json["blocks"][0]["count"], &json["blocks"][2]["content_bytes"]], [11, 4]);
    assert_eq!(json["frames"][2]["needs_table"], true);
    assert_has(&project.run(1, "inspect cut.hft"), &["cut short"]);
}
