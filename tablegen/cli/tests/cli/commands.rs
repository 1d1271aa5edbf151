//! `gen`, `inspect` and `freeze`, and the conventions that all commands share.

use crate::{Project, assert_has};
use std::fs;
use std::process::Stdio;

const SPEC: &str = "output = 'src/tables.rs'\n\n[huff.English]\n# From a novel.\nsample = 'sample.txt'\nlayout = 'pivot'\n";

#[test]
fn conventions() {
    let project = Project::new(SPEC);
    assert_eq!(project.run(0, "--version"), concat!("hufftab ", env!("CARGO_PKG_VERSION"), "\n"));
    for command in ["", "try", "gen", "inspect", "freeze"] {
        assert_has(&project.run(0, &format!("{command} --help")), &["Example"]);
    }
    for usage in ["", "frobnicate", "try", "try sample.txt --message-size 0"] {
        project.run(2, usage);
    }
    assert_has(&project.run(1, "gen missing.toml"), &["error: missing.toml: cannot read"]);

    let is_coloured = |no_color| {
        project
            .command("gen missing.toml")
            .env("CLICOLOR_FORCE", "1")
            .env("NO_COLOR", no_color)
            .output()
            .unwrap()
            .stderr
            .contains(&0x1b)
    };
    assert_eq!(["", "1"].map(is_coloured), [true, false]);

    // A pipe whose reader has gone: the input of a program that has ended.
    let mut ended =
        project.command("--version").stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    let writer = ended.stdin.take().unwrap();
    ended.wait().unwrap();
    project.write("tables.toml", "huff.A.lengths = [1, 1]");
    #[cfg(unix)]
    {
        let writer = std::os::fd::AsFd::as_fd(&writer).try_clone_to_owned().unwrap();
        assert!(!project.command("freeze tables.toml").stdout(writer).status().unwrap().success());
    }
    let output =
        project.command("inspect hpack").stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[test]
fn errors_give_file_line_and_column() {
    let project =
        Project::new("[huff.A]\nlengths = [1, 1]\n  layuot = 'pivot'\n\n[fse.B]\nstates = 3\n");
    assert_has(
        &project.run(1, "gen"),
        &["tables.toml:3:3: `A.layuot`", "did you mean `layout`", "tables.toml:5:6: `B`"],
    );
    project.write("tables.toml", "[huff.A]\nlengths = [1, 1, 1]\n[huff.B]\nsample = 'gone'\n");
    assert_has(
        &project.run(1, "inspect tables.toml"),
        &["tables.toml:2:1", "over-subscribed", "tables.toml:4:1", "gone"],
    );
    project.write("tables.toml", "[huff.A]\nlengths = [1, 1\nlayout = 3");
    assert_has(&project.run(1, "freeze tables.toml"), &["tables.toml:3:", "invalid TOML"]);
    project.write("tables.toml", "[huff.A]\nlengths = [1, 1]\n[fse.A]\ncounts = [1, 1]");
    assert_has(&project.run(1, "inspect tables.toml"), &["two tables have this name"]);
    assert_has(&project.run(1, "gen"), &["no `output`"]);
}

#[test]
fn gen_writes_only_what_it_must() {
    let project = Project::new(SPEC);
    assert_has(&project.run(1, "gen --check"), &["src/tables.rs is stale"]);
    assert!(!project.path("src").exists());
    assert_has(&project.run(0, "gen"), &["wrote src/tables.rs"]);
    let generated = project.read("src/tables.rs");
    assert_has(&generated, &["`hufftab gen tables.toml`", "pub struct English;"]);

    let modified = || fs::metadata(project.path("src/tables.rs")).unwrap().modified().unwrap();
    let before = modified();
    assert_has(&project.run(0, "gen ./tables.toml"), &["up to date"]);
    project.run(0, "gen --check");
    assert_eq!(modified(), before);

    project.write("sample.txt", "something else");
    project.run(1, "gen --check");
    assert_eq!(project.read("src/tables.rs"), generated);
    project.run(0, "gen");
    assert_ne!(project.read("src/tables.rs"), generated);
    assert_eq!(fs::read_dir(project.path("src")).unwrap().count(), 1);

    project.write("src/tables.rs", "// Mine.\n");
    assert_has(&project.run(1, "gen"), &["will not overwrite"]);
    assert_eq!(project.read("src/tables.rs"), "// Mine.\n");
}

#[test]
fn freezing_keeps_the_bytes_and_drops_the_sample() {
    let layouts = ["single", "huff0_1", "huff0_4", "streams3", "streams6", "rans", "alias"];
    let more: String = layouts
        .map(|layout| format!("[huff.T{layout}]\nsample = 'sample.txt'\nlayout = '{layout}'\n"))
        .concat();
    let project = Project::new(&format!(
        "{SPEC}{more}[huff.Ones]\ncounts = [5, 1, 1]\npadding = 'ones'\n[huff.Lone]\ncounts = [0, 1]\n\
         [huff.Hasty]\ncounts = {{ a = 9, b = 3, c = 1 }}\nlayout = 'pivot'\nsize_loss = 9\n\
         [fse]\nText = {{ sample = 'sample.txt', states = 8 }}\nRun.counts = [0, 4]\n"
    ));
    project.run(0, "gen");
    let frozen = project.run(0, "freeze tables.toml");
    assert_has(&frozen, &["# From a novel.\ngroups = [", "fingerprint = \"0x"]);
    assert!(!frozen.contains("sample") && !frozen.contains("counts"));

    fs::remove_file(project.path("sample.txt")).unwrap();
    project.write("tables.toml", &frozen).run(0, "gen --check");
    project
        .write("again.toml", project.run(0, "freeze tables.toml"))
        .run(0, "gen again.toml --check");
    project.write("tables.toml", frozen.replace("states = 8", "states = 4"));
    assert_has(&project.run(1, "gen"), &["`Text.fingerprint`", "would not decode"]);
}

#[test]
fn inspect_reports_the_code() {
    let project = Project::new(
        "[huff.Tiny]\ncounts = { '<' = 4, '&' = 2, c = 1, d = 1 }\n[fse.Coin]\ncounts = [3, 1]\n[huff.One]\ncounts = [1]\nlayout = 'pivot'",
    );
    let tables = project.tables("tables.toml");
    let codes: Vec<_> = tables[0]["symbols"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row["code"].as_str().unwrap())
        .collect();
    assert_eq!(codes, ["10", "0", "110", "111"]);
    assert_eq!(
        [&tables[0]["entropy"], &tables[0]["bits_per_symbol"], &tables[1]["symbols"][1]["bits"]],
        [1.75, 1.75, 2.0]
    );
    assert_has(
        &project.run(0, "inspect tables.toml --table Tiny"),
        &["1.750 bits", "plan", "because", "table bytes", "'c'"],
    );
    assert_has(&project.run(1, "inspect tables.toml --table Huge"), &["Tiny, Coin"]);

    assert_eq!(
        project.tables("hpack")[0]["fingerprint"],
        format!("{:#018x}", hufftab::presets::Hpack::FINGERPRINT)
    );
    assert_has(&project.run(1, "inspect qpack"), &["JpegLumaDc"]);

    project.run(0, "inspect tables.toml --svg out.svg");
    let svg = project.read("out.svg");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        ["<", "&"].iter().all(|symbol| svg.descendants().any(|node| node.text() == Some(symbol)))
    );
    for preset in hufftab_gen::__private::presets() {
        project.run(0, &format!("inspect {} --svg out.svg", preset.name()));
        assert!(
            roxmltree::Document::parse(&project.read("out.svg")).is_ok()
                && !project.read("out.svg").contains("NaN")
        );
    }
    assert_has(&project.run(1, "inspect hpack --svg sample.txt"), &["will not be overwritten"]);
}

#[test]
fn other_files_get_the_command_that_takes_them() {
    let project = Project::new("");
    project
        .write("lib.rs", "hufftab::huff_table! { struct A { sample: \"sample.txt\" } }")
        .write("data/a", [0xff; 99]);
    project
        .write("counts.csv", "97,5")
        .write("words.phrases", "1 escape\n1 \"the\"")
        .write("large", vec![b'a'; 9 << 20]);
    for command in ["inspect", "freeze", "gen"] {
        for sample in ["sample.txt", "data", "data/a", "large", "counts.csv"] {
            assert_has(
                &project.run(1, &format!("{command} {sample}")),
                &[&format!("`hufftab try {sample}`")],
            );
        }
        assert_has(&project.run(1, &format!("{command} lib.rs")), &["Rust source", "[huff.Name]"]);
    }
    assert_has(&project.run(1, "freeze words.phrases"), &["already frozen"]);
    assert_has(
        &project.write("spec", "[huff.A]\nlengths = [").run(1, "freeze spec"),
        &["invalid TOML"],
    );
}

#[test]
fn sparse_codes_freeze_as_maps_and_coded_forks_as_odds() {
    let project = Project::new(
        "[huff.Sparse]\ncounts = { 3 = 9, 200 = 4, 201 = 4, 299 = 0 }\n[fse.Kept]\ncounts = [9, 1]\nunseen = 'keep'\n\
         [huff.Flags]\ncounts = [31, 1]\nlayout = 'pivot_fse'\n",
    );
    let frozen = project.run(0, "freeze tables.toml");
    assert_has(
        &frozen,
        &["lengths = { 3 = 1, \"200..=201\" = 2, 299 = 0 }", "\"2..=255\" = -1 }", "odds = [128]"],
    );
    assert_has(
        &project
            .write("frozen.toml", &frozen)
            .run(0, "inspect frozen.toml --table Flags --svg out.svg"),
        &["0.201 bits", "fork 0 is coded"],
    );
    assert_eq!(project.run(0, "freeze frozen.toml").len(), frozen.len());
}

#[test]
fn freezing_keeps_other_formats_rules() {
    let project = Project::new(
        "[huff.Brotli]\ncounts = [0, 5]\nincomplete = 'brotli'\n\
         [huff.Empty]\ncounts = [0, 0]\nincomplete = 'deflate'\n\
         [huff.Vorbis]\ncounts = [0, 5]\nassign = 'in_order'\n\
         [huff.Signed]\ncounts = [9, 1, 3]\nassign = 'longest_first'\nitem_type = 'i8'\nitems = [0, 1, -1]\n",
    );
    project.write("frozen.toml", project.run(0, "freeze tables.toml"));
    let [before, after] = ["tables.toml", "frozen.toml"].map(|spec| project.tables(spec));
    for table in 0..4 {
        assert_eq!(before[table]["fingerprint"], after[table]["fingerprint"]);
    }
    assert_eq!(after[3]["symbols"][2]["item"], "-1");
    assert_eq!(after[3]["linked_bytes"]["symbols"], 8);
    let text = project.run(0, "inspect frozen.toml --svg codes.svg") + &project.read("codes.svg");
    assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
}

#[test]
fn a_string_table_is_generated_inspected_and_left_alone_by_freeze() {
    let spec = "output = 'out.rs'\n[strings.Text]\nstrings = { HELLO = 'Hello' }\n[strings.Errors]\nlines = 'errors.txt'\n";
    let project = Project::new(spec);
    project.write(
        "errors.txt",
        (0..99).map(|number| format!("sensor {number} is not connected\n")).collect::<String>(),
    );
    project.run(0, "gen");
    assert_has(
        &project.read("out.rs"),
        &["pub const HELLO: Self", "pub const LEN: usize = 99;", "newer_hufftab_4"],
    );
    assert_has(
        &project.run(0, "inspect tables.toml"),
        &["Errors: 99 strings", "plain text", "stored as they are", "phrases", "index"],
    );
    let errors = &project.tables("tables.toml")[1];
    assert!(4 * errors["table_bytes"].as_u64().unwrap() < errors["plain_bytes"].as_u64().unwrap());
    assert_has(
        &project.read("out.rs"),
        &[&format!("TABLE_BYTES: usize = {};", errors["table_bytes"])],
    );
    assert_eq!(project.run(0, "freeze tables.toml"), spec);
    assert_has(&project.write("errors.txt", "changed").run(1, "gen --check"), &["stale"]);
}

#[test]
fn a_standalone_spec_is_generated_checked_and_frozen_like_any_other() {
    let project = Project::new(
        "output = 'tables.rs'\nstandalone = true\n[huff.Text]\nsample = 'sample.txt'\ncalls = ['lookup']\n",
    );
    project.run(0, "gen");
    project.run(0, "gen --check");
    let source = project.read("tables.rs");
    assert_has(&source, &["run `hufftab gen", "under any licence", "pub fn lookup(", "#[test]"]);
    assert!(!source.contains("hufftab::") && !source.contains("fn encode("));

    let frozen = project.run(0, "freeze tables.toml");
    assert_has(&frozen, &["standalone = true", "calls = ["]);
    project.write("tables.toml", frozen).run(0, "gen");
    assert!(!project.read("tables.rs").contains("hufftab::"));
}
