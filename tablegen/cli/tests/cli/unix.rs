//! `compress` and `decompress` among links, pipes, owners and signals.

use crate::pack::{outcome, weights};
use crate::{Project, assert_has};
use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};

/// A user and a group that own nothing else.
const STRANGER: u32 = 54321;
const OTHER_GROUP: u32 = 54322;

impl Project {
    /// A shell that has the command as `hufftab`.
    fn shell(&self, script: &str) -> Command {
        let folder = std::path::Path::new(env!("CARGO_BIN_EXE_hufftab")).parent().unwrap();
        let mut shell = Command::new("sh");
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        shell.args(["-ec", script]).env("PATH", path).current_dir(self.0.path());
        shell
    }

    #[track_caller]
    fn script(&self, code: i32, script: &str) -> String {
        outcome(code, self.shell(script).output().unwrap()).1
    }

    fn set_mode(&self, name: &str, mode: u32) {
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    /// The owner, the group and the mode.
    fn access(&self, name: &str) -> (u32, u32, u32) {
        let metadata = fs::metadata(self.path(name)).unwrap();
        (metadata.uid(), metadata.gid(), metadata.mode() & 0o7777)
    }
}

#[test]
fn force_replaces_a_link_and_leaves_its_target() {
    let project = Project::with_weights();
    project.write("blob", "precious").pack(0, "compress w -o plain");
    for target in ["blob", "missing"] {
        symlink(target, project.path("w.hft")).unwrap();
        assert_has(&project.pack(1, "compress w").1, &["it exists"]);
        project.pack(0, "compress -f w");
        assert!(
            !project.path("w.hft").is_symlink() && project.bytes("w.hft") == project.bytes("plain")
        );
        fs::remove_file(project.path("w.hft")).unwrap();
    }
    assert_eq!([project.read("blob"), project.listing()], ["precious", "blob plain w"]);
}

#[test]
fn a_pipe_is_written_to_and_its_reader_may_not_quit_unnoticed() {
    let project = Project::with_weights();
    project.script(
        0,
        "mkfifo pipe; ln -s pipe link; cat pipe >got & hufftab compress -f --rm w -o link; wait",
    );
    assert!(project.pack(0, "decompress -c got").0 == project.bytes("w"));
    assert!(
        project.path("link").is_symlink()
            && project.path("pipe").metadata().unwrap().file_type().is_fifo()
    );

    let message = project.script(1, "head -c 9 pipe >got & hufftab compress w -o pipe");
    assert_has(&message, &["pipe: cannot write it: its reader quit"]);

    let mut child = project.piped("compress -c w");
    child.stdout.take().unwrap().read_exact(&mut [0; 9]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.signal(), output.stderr),
        (Some(signal_hook::consts::SIGPIPE), Vec::new())
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_for_a_descriptor_is_written_to() {
    let project = Project::with_weights();
    project.write("text", "middle ").write("log", "old ").pack(0, "compress text");
    project.script(
        0,
        "ln -s /proc/self/fd/1 out; ln -s /proc/self/fd/3 third
         { printf 'head '; hufftab decompress -f text.hft -o out; printf tail; } >all
         hufftab decompress -f text.hft -o third 3>>log",
    );
    assert_eq!([project.read("all"), project.read("log")], ["head middle tail", "old middle "]);
    assert_has(
        &project.script(1, "hufftab decompress -f text.hft -o third 3<log"),
        &["only for reading"],
    );
    assert!(project.path("out").is_symlink() && project.path("third").is_symlink());
}

#[test]
fn a_result_is_never_more_open_than_its_source() {
    let project = Project::with_weights();
    let (owner, group, usual) = project.access("w");
    project.script(0, "cat w | hufftab compress -o usual");
    assert_eq!(project.access("usual").2, usual);
    for (mode, expected) in [(0o640, 0o640), (0o6755, 0o755), (0o400, 0o400)] {
        project.set_mode("w", mode);
        project.script(0, "hufftab compress -f w; hufftab compress -f -o redirected <w");
        assert_eq!(
            [project.access("w.hft"), project.access("redirected")],
            [(owner, group, expected); 2]
        );
    }

    project.write("private/a", "a").write("out/old", "").set_mode("private", 0o700);
    project.pack(0, "compress -r private --output-dir out");
    assert_eq!(project.access("out/private").2, 0o700);
}

#[test]
#[ignore = "needs root"]
fn the_owner_and_the_group_are_kept_where_that_is_allowed() {
    let project = Project::with_weights();
    chown(project.path("w"), Some(STRANGER), Some(OTHER_GROUP)).unwrap();
    project.set_mode("w", 0o6750);
    project.pack(0, "compress w");
    assert_eq!(project.access("w.hft"), (STRANGER, OTHER_GROUP, 0o750));

    // The stranger is not in the file's group, so their own group must not gain its rights.
    fs::copy(env!("CARGO_BIN_EXE_hufftab"), project.path("hufftab")).unwrap();
    project.set_mode(".", 0o777);
    let output =
        project.shell("./hufftab compress w -o theirs").uid(STRANGER).gid(STRANGER).output();
    outcome(0, output.unwrap());
    assert_eq!(project.access("theirs"), (STRANGER, STRANGER, 0o700));
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs a file system with ACLs"]
fn an_access_control_list_is_passed_on_and_none_is_inherited() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    // The kernel's form of `user::rw, user:STRANGER:r, group::-, mask::r, other::-`.
    let entries = [
        (1u16, 6u16, u32::MAX),
        (2, 4, STRANGER),
        (4, 0, u32::MAX),
        (16, 4, u32::MAX),
        (32, 0, u32::MAX),
    ];
    let mut list = 2u32.to_le_bytes().to_vec();
    for (tag, rights, id) in entries {
        list.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
    }
    let project = Project::with_weights();
    let list_of = |name| {
        let mut found = [0; 99];
        getxattr(project.path(name), "system.posix_acl_access", &mut found)
            .map(|len| found[..len].to_vec())
            .ok()
    };
    project.write("plain", "text").write("open/old", "").set_mode("plain", 0o640);
    setxattr(project.path("w"), "system.posix_acl_access", &list, XattrFlags::empty()).unwrap();
    setxattr(project.path("open"), "system.posix_acl_default", &list, XattrFlags::empty()).unwrap();
    project.pack(0, "compress w plain --output-dir open");
    assert_eq!([list_of("open/w.hft"), list_of("open/plain.hft")], [Some(list), None]);
}

#[test]
fn no_signal_leaves_a_hidden_file_and_an_ignored_one_stays_ignored() {
    let project = Project::with_weights();
    let interrupted = |setup: &str, signal: &str| {
        let script = format!("ulimit -c 0; {setup} exec hufftab compress -qo unfinished");
        let mut child = project.shell(&script).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(&weights()).unwrap();
        assert!(project.listing().starts_with(".hufftab.") && !project.path("unfinished").exists());
        project.script(0, &format!("kill -s {signal} {}", child.id()));
        child
    };
    // A signal that these tests were told to ignore is ignored by their children too.
    let is_fatal = |signal: &&str| {
        !project.shell(&format!("ulimit -c 0; kill -s {signal} $$")).status().unwrap().success()
    };
    for signal in ["TERM", "HUP", "INT", "QUIT", "XCPU"].into_iter().filter(is_fatal) {
        let mut child = interrupted("", signal);
        let _open = child.stdin.take();
        assert!(child.wait().unwrap().signal().is_some());
        assert_eq!(project.listing(), "w", "{signal}");
    }
    for command in ["compress w", "gen"] {
        project.write("tables.toml", "output = 'out.rs'\nhuff.A.preset = 'Hpack'");
        assert_has(
            &project.script(1, &format!("ulimit -f 9; hufftab {command}")),
            &["File too large"],
        );
        assert_eq!(project.listing(), "tables.toml w");
    }
    if cfg!(target_os = "linux") {
        let mut child = interrupted("trap '' INT;", "INT");
        child.stdin.as_mut().unwrap().write_all(&weights()).unwrap();
        assert!(child.wait().unwrap().success() && project.path("unfinished").exists());
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs strace"]
fn results_reach_the_disk_first_and_work_is_in_proportion_to_the_files() {
    let project = Project::with_weights();
    let calls = |arguments: &str| {
        project.script(0, &format!("strace -f -o trace hufftab {arguments}"));
        let name = |line: &str| Some(line.split_once('(')?.0.rsplit(' ').next()?.to_owned());
        project.read("trace").lines().filter_map(name).collect::<Vec<_>>()
    };
    let order = |arguments: &str| {
        let kind = |call: &String| {
            ["sync", "rename", "unlink"].into_iter().find(|kind| call.contains(kind))
        };
        let mut kinds: Vec<_> = calls(arguments).iter().filter_map(kind).collect();
        kinds.dedup();
        kinds.join(" ")
    };
    assert_eq!([order("compress w"), order("compress -f w")], ["rename", "sync rename"]);
    assert_eq!(order("compress -f --rm w"), "sync rename sync unlink");

    let mut counts = Vec::new();
    for files in [100, 400] {
        (0..files).for_each(|number| _ = project.write(&format!("many/{number}"), "text"));
        project.pack(0, "compress -rf many");
        counts.push(calls("compress -rfq -T32 many").len());
    }
    assert!(counts[1] < 4 * counts[0], "{counts:?}");
    assert_eq!(order("compress -rf --rm many"), "sync rename sync unlink");

    project.write("large/a", weights()).write("large/b", weights()).write("large/c", weights());
    let threads =
        calls("compress -r -T3 large").iter().filter(|call| call.starts_with("clone")).count();
    assert_eq!(threads, 3 + 1, "one of them watches for signals");
}

#[test]
fn only_a_plain_input_is_removed_and_links_in_a_folder_are_not_followed() {
    let project = Project::with_weights();
    project
        .write("tree/a", "a")
        .script(0, "ln -s w soft; ln tree/a hard; ln -s ../w tree/link; mkfifo tree/pipe");
    assert_has(
        &project.pack(0, "compress --rm soft hard").1,
        &["soft: not removed", "hard: not removed"],
    );
    assert_has(
        &project.pack(0, "compress -r tree").1,
        &["tree/link: skipped", "tree/pipe: skipped", "tree/a.hft"],
    );
    project.pack(0, "compress --rm -f soft hard");
    assert!(project.listing() == "hard.hft soft.hft tree w" && project.bytes("w") == weights());
}

#[test]
#[cfg(target_os = "linux")]
fn tar_can_use_it_both_ways() {
    let project = Project::with_weights();
    project.script(
        0,
        "tar -I 'hufftab compress' -cf all w; mkdir out; tar -I 'hufftab compress' -xf all -C out",
    );
    assert!(project.bytes("out/w") == weights() && project.bytes("all").len() < weights().len());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_and_a_terminal_are_refused_with_their_causes() {
    let project = Project::with_weights();
    project.pack(0, "compress w");
    for command in ["compress w", "decompress w.hft"] {
        // Opening the second makes a new terminal.
        for (device, cause) in [("/dev/full", "No space"), ("/dev/ptmx", "it is a terminal")] {
            let device = File::options().write(true).open(device).unwrap();
            let output = project.command(&format!("{command} -c")).stdout(device).output().unwrap();
            assert_has(&outcome(1, output).1, &["standard output: cannot write it", cause]);
        }
    }
}
