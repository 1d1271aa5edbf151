//! `hufftab try`.

use crate::{Project, TEXT, assert_has};
use fastrand::Rng;
use std::fs::File;

fn random(len: usize, mut byte: impl FnMut(&mut Rng, usize) -> u8) -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    (0..len).map(|place| byte(&mut rng, place)).collect()
}

fn sparse() -> Vec<u8> {
    random(200_000, |rng, _| if rng.u8(..40) == 0 { rng.u8(1..4) } else { 0 })
}

/// The first number on the line that starts with `label`.
fn figure(report: &str, label: &str) -> f64 {
    let line = report
        .lines()
        .find_map(|line| line.strip_prefix(label))
        .unwrap_or_else(|| panic!("{label} in {report}"));
    line.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn it_shows_the_usual_layouts_and_on_request_all() {
    let project = Project::new("");
    let report = project.run(0, "try sample.txt");
    assert_has(
        &report,
        &["entropy bound", "dynamic tables", "\npivot ", "\nfse, 8 states", "Recommendation"],
    );
    assert!(
        !report.contains("\nalias")
            && !report.contains("byte position")
            && !report.contains("sample:"),
        "{report}"
    );

    project.write("packets/a", TEXT).write("packets/b", "abc");
    assert_has(
        &project.run(0, "try packets --message-size 39 --all"),
        &["81 bytes in 3 message", "huff0_4         cannot hold", "\nalias"],
    );
    project.write("noise", random(9999, |rng, _| rng.u8(..))).write("empty", "");
    assert_has(
        &project.run(0, "try noise -o table.rs"),
        &["store this data as it is", "table.rs was not written"],
    );
    for arguments in ["try empty", "try empty --lines"] {
        assert_has(&project.run(1, arguments), &["empty"]);
    }
}

#[test]
fn it_takes_standard_input_several_files_and_units() {
    let project = Project::new("");
    let input = File::open(project.path("sample.txt")).unwrap();
    let output =
        project.command("try - sample.txt --message-size 2KiB").stdin(input).output().unwrap();
    assert_has(&String::from_utf8_lossy(&output.stdout), &["6240 bytes in 4 message"]);
    assert_has(&project.run(0, "try sample.txt --message-size 1k"), &["in 4 message"]);
    assert_has(&project.run(2, "try sample.txt --message-size 1x"), &["such as 1200, 4k or 2KiB"]);
}

#[test]
fn what_it_saves_needs_no_sample() {
    let project = Project::new("");
    let report = project.write("flags", sparse()).run(0, "try flags -o codes/flags.toml");
    assert_has(&report, &["`hufftab gen codes/flags.toml`", "frame::Writer"]);
    for row in ["pivot_fse", "fse, 8 states"] {
        assert!(figure(&report, row) < 1.04 * figure(&report, "entropy bound"), "{report}");
    }
    assert_has(&project.run(1, "try flags -o codes/flags.toml"), &["it exists"]);
    assert_has(
        &project.run(0, "try flags"),
        &["_table! {\n    pub struct MyTable {", "fingerprint: 0x"],
    );
    std::fs::remove_file(project.path("flags")).unwrap();
    assert_has(&project.run(0, "gen codes/flags.toml"), &["wrote codes/flags.rs"]);
}

#[test]
fn lines_get_phrases_and_a_command_that_gives_the_same() {
    let project = Project::new("");
    project.write(
        "keys",
        (0..600)
            .map(|number| format!("users/{}/profile/settings\n", number * 37))
            .collect::<String>(),
    );
    assert_has(&project.run(0, "try keys"), &["pass --lines"]);
    let report = project.run(0, "try keys --lines");
    assert_has(&report, &["Recommendation: phrases"]);
    project.run(0, report.lines().find_map(|line| line.strip_prefix("hufftab ")).unwrap());
    assert_has(&report, &[project.tables("my_table.phrases")[0]["fingerprint"].as_str().unwrap()]);

    project.run(0, "try keys --lines -o codes/keys.toml");
    project.run(0, "gen codes/keys.toml");
}

#[test]
fn it_notices_arrays_and_mixtures() {
    let project = Project::new("");
    for width in [2, 4, 8] {
        project.write(
            "numbers",
            random(
                40_000,
                |rng, place| if place % width == 0 { rng.u8(..) } else { rng.u8(60..64) },
            ),
        );
        assert_has(
            &project.run(0, "try numbers --message-size 999"),
            &[&format!("array of {width}-byte numbers")],
        );
    }
    project.write("mixed", random(1 << 18, |rng, place| rng.u8(..16) << (place >> 17 << 2)));
    assert_has(
        &project.run(0, "try mixed"),
        &["Recommendation: a table for each block", "PerBlock"],
    );
}
