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
    assert!(!report.contains("\nalias") && !report.contains("sample:"), "{report}");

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

/// All that follows the table of measurements.
fn advice(project: &Project, arguments: &str) -> String {
    project.run(0, arguments).split_once("usually faster.").unwrap().1.into()
}

#[test]
fn the_advice_follows_from_sizes_and_is_the_same_on_every_run() {
    let project = Project::new("");
    // As in the high bytes of weights, the likely values drift from one tensor to the next.
    let drifting = |rng: &mut Rng, place: usize| {
        (place >> 17) as u8 % 2
            + (rng.u16(..) | 1 << 7).trailing_zeros() as u8
            + (rng.u8(..) & 0x80)
    };
    project.write("high", random(1 << 19, drifting));
    let first = advice(&project, "try high");
    assert_has(&first, &["Recommendation: a table for each block"]);
    assert_eq!(advice(&project, "try high --all"), first);

    project.write("flags", random(2 << 20, |rng, _| u8::from(rng.u16(..1000) == 0)));
    let report = project.run(0, "try flags");
    assert!(figure(&report, "fse, 8 states") < figure(&report, "pivot_fse"), "{report}");
    assert_has(&report, &["Recommendation: pivot_fse"]);
    assert!(!report.contains("Zstandard"), "{report}");
}

#[test]
fn tables_count_where_the_data_ships_with_the_program() {
    let mut rng = Rng::with_seed(2);
    let words: Vec<String> = (0..300).map(|_| (0..6).map(|_| rng.lowercase()).collect()).collect();
    let mut line =
        || (0..4).map(|_| words[rng.usize(..300)].clone() + " ").collect::<String>() + "\n";
    let project = Project::new("");
    project.write("few.txt", (0..200).map(|_| line()).collect::<String>());
    let report = project.run(0, "try few.txt --lines -o codes/few.toml");
    assert_has(&report, &["Recommendation: a string table", "hufftab train"]);
    let table_bytes = figure(&report, "It takes");
    project.run(0, "gen codes/few.toml");
    assert_has(&project.read("codes/few.rs"), &[&format!("TABLE_BYTES: usize = {table_bytes};")]);
    assert_has(
        &project.run(0, "train few.txt --lines -o few.phrases"),
        &["of messages plus", "string_table!"],
    );

    project.write("many.txt", (0..3000).map(|_| line()).collect::<String>());
    let string_table = "string_table! {\n    pub struct Messages {\n        lines: \"many.txt\"";
    assert_has(&project.run(0, "try many.txt --lines"), &["Recommendation: phrases", string_table]);
    assert_has(
        &project.run(0, "try many.txt --lines --embedded"),
        &["Recommendation: a string table"],
    );

    assert_has(
        &project.run(0, "try sample.txt --message-size 40"),
        &["Recommendation: single", "pass --embedded"],
    );
    assert_has(
        &project.run(0, "try sample.txt --message-size 40 --embedded"),
        &["lookup: compare,"],
    );
}

#[test]
fn numbers_get_auto_and_repeats_get_zstandard() {
    let project = Project::new("");
    let mut rng = Rng::with_seed(3);
    project.write(
        "floats",
        (0..50_000).flat_map(|_| (rng.f32() - 0.5).to_le_bytes()).collect::<Vec<_>>(),
    );
    let report = project.run(0, "try floats");
    assert_has(&report, &["Recommendation: frame::Auto", "hufftab compress", "4-byte numbers"]);
    assert!(!report.contains("Zstandard"), "{report}");

    project.write("copies", random(70_000, |rng, _| rng.u8(..)).repeat(4));
    assert_has(&project.run(0, "try copies"), &["Zstandard would do far better"]);
    assert!(!project.run(0, "try copies --message-size 4k").contains("Zstandard"));
}

#[test]
fn both_commands_name_zstandard_where_it_does_far_better_and_only_there() {
    let mut rng = Rng::with_seed(4);
    let floats: Vec<u8> = (0..70_000).flat_map(|_| (rng.f32() - 0.5).to_le_bytes()).collect();
    let int8 = random(1 << 20, |rng, _| (0..4).map(|_| rng.u8(..32)).sum::<u8>().wrapping_sub(62));
    let project = Project::new("");
    for (data, is_named) in [(floats.repeat(3), true), (int8, false)] {
        project.write("data", data);
        assert_eq!(project.run(0, "try data").contains("Zstandard"), is_named);
        assert_eq!(project.pack(0, "compress -t data").1.contains("Zstandard"), is_named);
    }
}

#[test]
fn it_finds_the_numbers_that_compress_finds() {
    let mut rng = Rng::with_seed(5);
    let mut tensor = || {
        let bf16 = |_| <[u8; 2]>::try_from(&(rng.f32() - 0.5).to_le_bytes()[2..]).unwrap();
        (0..1 << 17).flat_map(bf16).collect::<Vec<_>>()
    };
    let project = Project::new("");
    project.write("model", [tensor(), tensor(), tensor(), tensor()].join(&0));
    assert_has(
        &project.run(0, "try model --message-size 2k"),
        &["2-byte numbers", "Recommendation: frame::Auto"],
    );
}

#[test]
fn a_small_font_pays_for_its_decoder() {
    let project = Project::new("");
    let rows = |bits: u32| {
        random(4800, move |rng, _| rng.u8(..1 << bits).saturating_sub(rng.u8(..1 << bits)))
    };
    project.write("font", rows(5)).write("small", &rows(5)[..1000]);
    for (arguments, output) in [("", "whole"), ("--message-size 25", "glyphs")] {
        let report = project.run(0, &format!("try font --embedded {arguments} -o {output}.toml"));
        let row = report.lines().find(|row| row.contains("lookup: compare")).unwrap();
        let cells: Vec<f64> = row.split_whitespace().filter_map(|cell| cell.parse().ok()).collect();
        let [size, _, _, tables, code, in_all, ..] = cells[..] else { panic!("{row}") };
        assert!(code > 500.0 && size + tables + code <= in_all && in_all < 4800.0, "{row}");
        assert_has(&project.read(&format!("{output}.toml")), &["lookup = \"compare\""]);
        project.run(0, &format!("gen {output}.toml"));
    }
    assert_has(&project.run(0, "try small --embedded --all"), &["store this data as it is"]);
}
