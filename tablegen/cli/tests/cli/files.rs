//! Specs, count files and samples, as people save them.

use crate::{Project, assert_has, encodings};
use std::fs::File;
#[cfg(unix)]
use std::process::Command;

const SPEC: &str = "[fse.Counted]\ncounts = 'counts.csv'\n";

fn counts(project: &Project) -> Vec<(u64, u64)> {
    let rows = project.tables("tables.toml")[0]["symbols"].take();
    let counted = rows
        .as_array()
        .unwrap()
        .iter()
        .map(|row| (row["symbol"].as_u64().unwrap(), row["count"].as_u64().unwrap()));
    counted.filter(|(_, count)| *count != 0).collect()
}

#[test]
fn every_spelling_gives_the_same_counts() {
    let project = Project::new(SPEC);
    let expected = [(32, 1250), (44, 75), (97, 3)];
    for text in [
        "32,1250\n44,75\n97,3",
        "# a comment\n3.2E+01,1250\n44.0,75\n97,3",
        "symbol,count\n97,3\n32,1250\n44,75\n",
        "Byte counts for May 2026\n\n SYMBOL ; Count \n\n0x20 ; 1 250\n;\n0X2c;75,0\n97;3\n\n",
        "sep=;\nCOUNT;Symbol\n1250;' '\n75;','\n3;'a'\n",
        "\"Symbol\"\t\"Frequency\"\n\" \"\t\"1250\"\n\",\"\t\"75\"\n\"a\"\t\"3\"\n",
        "Report,,\nname,symbol,count\nspace,' ',1.25e3\ncomma,',',75\nletter, \"97\", 3\n",
        "symbol,probability\n32,0.1250\n44,0.75%\n97,3e-4\n",
        "Zeichen;Anzahl\n32;0,125\n44;0,0075\n97;0,0003\n",
    ] {
        for bytes in encodings(text) {
            assert_eq!(counts(project.write("counts.csv", bytes)), expected, "{text}");
        }
    }
    for bytes in encodings(SPEC) {
        assert_eq!(counts(project.write("tables.toml", bytes)), expected);
    }
    assert_eq!(counts(project.write("counts.csv", "count\n5\n0\n7\n")), [(0, 5), (2, 7)]);
    assert_eq!(counts(project.write("counts.csv", b"Z\xe4hlung\n1,2\n")), [(1, 2)]);
}

#[test]
fn what_is_ambiguous_names_its_line_and_cause() {
    let project = Project::new(SPEC);
    for (text, place, cause) in [
        ("97;5\n98;1,234\n", "2:4", "ambiguous"),
        ("97;5\n98;1.234\n", "2:4", "ambiguous"),
        ("97,5\n\n98,\"1,234\"\n", "3:4", "ambiguous"),
        ("97,5\n98,1,234\n", "2:6", "a cell too many"),
        ("symbol,count\n97,5\n0x61,6\n", "3:1", "duplicate of line 2"),
        ("a,5\n7,6\n", "2:1", "ambiguous"),
        ("ab,5\n98,6\n", "1:1", "not a symbol"),
        ("symbol,count\n#REF!,5\n98,6\n", "2:1", "not a symbol"),
        ("1.000;5\n98;6\n", "1:1", "not a symbol"),
        ("symbol\n97\n98\n", "2:1", "no count"),
        ("97,five\n98,6\n", "1:4", "not a number"),
        ("97,5\n98\n", "2:1", "no count"),
        ("97,5\n98,-6\n", "2:4", "negative"),
        ("97,5\né,6\n", "2:1", "not ASCII"),
        ("65536,5\n", "1:1", "limit"),
        ("97,18446744073709551616\n", "1:4", "2^64"),
        ("symbol,count\n", "2:1", "no counts"),
    ] {
        assert_has(
            &project.write("counts.csv", text).run(1, "inspect tables.toml"),
            &[&format!("counts.csv:{place}:"), cause],
        );
    }
}

#[test]
fn samples_are_raw_and_skip_hidden_files() {
    let project = Project::new("[huff.Sampled]\nsample = ['data', '.asked-for']\n");
    project.write("data/b", b"\xff\xfe\r\n").write("data/deep/a", "\n").write(".asked-for", "y");
    project.write("data/.DS_Store", "x").write("data/.git/HEAD", "x");
    assert_eq!(counts(&project), [(10, 2), (13, 1), (121, 1), (254, 1), (255, 1)]);
}

#[test]
fn oversized_files_are_refused() {
    let project = Project::new(SPEC);
    for name in ["counts.csv", "tables.toml"] {
        File::create(project.path(name)).unwrap().set_len(1 << 30).unwrap();
        assert_has(&project.run(1, "inspect tables.toml"), &[name, "at most 8 MiB"]);
    }
    project.write("tables.toml", format!("[huff.Deep]\ngroups = {}", "[".repeat(100_000)));
    assert_has(&project.run(1, "gen"), &["tables.toml:2:"]);
}

/// The output of a command that has only so much memory.
#[cfg(target_os = "linux")]
fn within_mib(project: &Project, mib: u32, arguments: &str) -> String {
    let script = format!("ulimit -v {} && exec \"$0\" {arguments}", mib << 10);
    let output = Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_hufftab")])
        .current_dir(project.path(""))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_gibibyte_is_counted_in_64_mib() {
    let project = Project::new("[huff.Large]\nsample = 'large'\n");
    File::create(project.path("large")).unwrap().set_len(1 << 30).unwrap();
    assert_has(&within_mib(&project, 64, "inspect tables.toml --json"), &["\"count\": 1073741824"]);
    assert_has(&project.run(1, "try /dev/zero"), &["regular file"]);
}

/// `count` tables with the same keys.
fn many(count: usize, family: &str, keys: &str) -> String {
    (0..count).fold("output = 'tables.rs'\n".to_owned(), |spec, number| {
        spec + &format!("[{family}.T{number}]\n{keys}\n")
    })
}

#[test]
fn a_changed_fingerprint_names_line_ends() {
    let spec = "[huff.A]\nsample = 'sample.txt'\n";
    let project = Project::new(spec);
    let fingerprint = project.tables("tables.toml")[0]["fingerprint"].take();
    project
        .write("tables.toml", format!("{spec}fingerprint = {fingerprint}"))
        .run(0, "inspect tables.toml");
    project.write("sample.txt", project.read("sample.txt").replace('\n', "\r\n"));
    assert_has(&project.run(1, "inspect tables.toml"), &["line ends", "hufftab freeze"]);
}

#[test]
fn odd_symbols_and_comments_in_count_files() {
    let project = Project::new(SPEC);
    for (text, symbol) in [
        ("a,5\n\"\r\",7\n", 13),
        ("a,5\r\n\"\r\",7\r\n", 13),
        ("count,symbol\n5,a\n7,\"\r\"\n", 13),
        ("a,5\n\"\n\",7\n", 10),
        ("\"\0\",7\na,5\n", 0),
        ("\"\t\"\t7\na\t5\n", 9),
        ("\"\t7\na\t5\n", 34),
        ("\",7\n\"a\",5\n", 34),
        ("count\tsymbol\n7\t\"\n5\ta\n", 34),
        ("a,5\n\"\"\"\",7\n", 34),
        ("# made on May 3, 2024\n#,7\na,5\n", 35),
        ("a,5\n# left out: 98, \"99\n#,7\n# 2 rows, 12 in all\n", 35),
        ("name,symbol,count\n# sign,35,7\nletter,97,5\n", 35),
        ("# count, symbol\n7,35\n5,97\n", 35),
    ] {
        assert_eq!(counts(project.write("counts.csv", text)), [(symbol, 7), (97, 5)], "{text:?}");
    }
    assert_has(
        &project.write("counts.csv", "a,5\r\"\r\",7\r").run(1, "inspect tables.toml"),
        &["counts.csv:2:1", "13 or 10"],
    );
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn a_quoted_carriage_return() {
    let shared = std::env::var("HUFFTAB_SHARED")
        .expect("set HUFFTAB_SHARED to the folder that holds `cases`");
    let file = std::fs::read(format!("{shared}/cases/quoted-cr.csv")).unwrap();
    assert_eq!(counts(Project::new(SPEC).write("counts.csv", file)), [(13, 7), (97, 5), (98, 3)]);
}

#[test]
fn a_desktop_s_files_are_counted_with_a_warning() {
    let project = Project::new("output = 'tables.rs'\n[huff.A]\nsample = 'data'\n");
    project.write("data/a", "a").write("data/Thumbs.db", "b").write("data/deep/Desktop.ini", "c");
    for command in
        ["gen", "inspect tables.toml", "freeze tables.toml", "try data", "train data -o a.phrases"]
    {
        let output = project.command(command).output().unwrap();
        let warnings = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && warnings.lines().count() == 2, "{command}: {warnings}");
        assert_has(&warnings, &["warning: data/Thumbs.db", "Desktop.ini"]);
    }
    assert_has(
        &String::from_utf8_lossy(&project.command("try data").output().unwrap().stdout),
        &["3 distinct"],
    );
}

#[test]
fn a_legacy_code_page_is_named_unless_it_is_in_a_comment() {
    let project = Project::new("");
    for line in [&b"doc = 'Z\xe4hler'"[..], b"sample = ['z\xe4hler.txt']", b"[huff.Z\xe4hler]"] {
        project.write("tables.toml", [b"[huff.A]\nlengths = [1, 1]\n", line].concat());
        assert_has(
            &project.run(1, "inspect tables.toml"),
            &["tables.toml:3:", "encoding UTF-8", "code page"],
        );
    }
    project
        .write("tables.toml", b"# Z\xe4hler\n[huff.A]\nlengths = [1, 1]")
        .run(0, "inspect tables.toml");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_follows_the_largest_table() {
    for (spec, mib) in [
        (many(4, "fse", "counts = [9, 1]\naccuracy_log = 15"), 160),
        (many(2, "huff", "counts = { '0..=65535' = 1 }\nlayout = 'alias'"), 999),
        (many(64, "huff", "sample = 'sample.txt'\nlayout = 'streams6'"), 64),
    ] {
        assert_has(&within_mib(&Project::new(&spec), mib, "gen"), &["wrote"]);
    }
    let wide = many(400, "fse", "weights = { 0 = 1, 65535 = 0 }")
        + &many(400, "huff", "counts = { 65535 = 1 }").replace(".T", ".U")[21..];
    assert_has(&within_mib(&Project::new(&wide), 64, "freeze tables.toml"), &["65535 = 1"]);
}

#[test]
fn excess_gets_a_short_refusal() {
    let keys: String = (0..200_000).map(|number| format!("key{number} = 1\n")).collect();
    let long = "a".repeat(100_000);
    let lines = "\n".repeat(3_000_000);
    for (spec, cause) in [
        (keys.clone(), "unknown key"),
        (format!("[huff.A]\nlengths = [1, 1]\n{keys}"), "unknown key"),
        (format!("[huff.{long}]\n{keys}"), "at most 1000 bytes"),
        (format!("[huff.A]\nlengths = [1, 1]\n{long} = 1"), "unknown key"),
        (format!("[huff.A]\nsample = '{long}'"), "aaa…"),
        (format!("[huff.A]\nlengths = [1, 1]\ndoc = '''{lines}'''"), "at most 256 KiB"),
    ] {
        let refusal = Project::new(&spec).run(1, "inspect tables.toml");
        assert!(refusal.len() < 10_000 && refusal.contains(cause), "{cause}: {refusal}");
    }
}

#[test]
#[cfg(unix)]
fn a_spec_cannot_name_a_pipe() {
    for key in ["counts", "phrases", "sample"] {
        let project = Project::new(&format!("[huff.A]\n{key} = 'pipe'"));
        assert!(Command::new("mkfifo").arg(project.path("pipe")).status().unwrap().success());
        assert_has(&project.run(1, "inspect tables.toml"), &["regular file"]);
    }
}

#[test]
fn outputs_spare_other_files_and_the_terminal() {
    let project = Project::new("output = \"a\\u001b[2J\\nb.rs\"\n[huff.A]\nlengths = [1, 1]");
    for xml in ["<?xml version='1.0'?>\n<project><svg/></project>", "<?xml?><!-- <svg> --><svgs/>"]
    {
        assert_has(
            &project.write("pom.xml", xml).run(1, "inspect hpack --svg pom.xml"),
            &["not an SVG file"],
        );
        assert_eq!(project.read("pom.xml"), xml);
    }
    project
        .write("old.svg", "<?xml?>\n<!-- old -->\n<!DOCTYPE svg>\n<svg\n/>")
        .run(0, "inspect hpack --svg old.svg");
    if cfg!(unix) {
        for (code, command) in [(1, "gen --check"), (0, "gen"), (0, "gen")] {
            let report = project.run(code, command);
            assert!(
                report.contains(r"a\u{1b}[2J\nb.rs") && report.lines().count() == 1,
                "{report}"
            );
        }
    }

    // Each of these freezes to a quarter of a mebibyte.
    let counts: String =
        (0..1 << 16).map(|symbol| if symbol % 2 == 0 { "1\n" } else { "4\n" }).collect();
    project
        .write("counts.csv", counts)
        .write("tables.toml", many(33, "huff", "counts = 'counts.csv'\nlayout = 'alias'"));
    assert_has(&project.run(1, "freeze tables.toml"), &["over the limit of 8 MiB"]);
}

#[test]
fn pasted_arrays_are_read_from_a_file_however_it_is_saved() {
    const ARRAYS: &str = "/* Table 1 */\nconst int CODES[4] = { 0x1, 0x1, 0x1, 0x0, };\nconst char BITS[] = {\n1, 3, // so far\n2, 3 };\n";

    let table = |codes, lengths| format!("[huff.Pairs]\ncodes = {codes}\nlengths = {lengths}\n");
    let expected = Project::new(&table("[1, 1, 1, 0]", "[1, 3, 2, 3]")).tables("tables.toml");
    let project = Project::new(&table("'mp3.c#CODES'", "'mp3.c#BITS'"));
    for bytes in encodings(ARRAYS) {
        assert_eq!(project.write("mp3.c", bytes).tables("tables.toml"), expected);
    }
    project.write("mp3.c", ARRAYS.replace("2, 3", "2, LONG"));
    assert_has(&project.run(1, "inspect tables.toml"), &["mp3.c:5:4", "`LONG`"]);
}
