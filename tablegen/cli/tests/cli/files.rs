//! Specs, count files and samples, as people save them.

use crate::{Project, assert_has};
use std::fs::File;

const SPEC: &str = "[fse.Counted]\ncounts = 'counts.csv'\n";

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

#[test]
#[cfg(target_os = "linux")]
fn a_gibibyte_is_counted_in_64_mib() {
    let project = Project::new("[huff.Large]\nsample = 'large'\n");
    File::create(project.path("large")).unwrap().set_len(1 << 30).unwrap();
    let limited = [
        "-c",
        "ulimit -v 65536 && exec \"$0\" inspect tables.toml --json",
        env!("CARGO_BIN_EXE_hufftab"),
    ];
    let output = std::process::Command::new("sh")
        .args(limited)
        .current_dir(project.path(""))
        .output()
        .unwrap();
    assert_has(&String::from_utf8_lossy(&output.stdout), &["\"count\": 1073741824"]);
    assert_has(&project.run(1, "try /dev/zero"), &["regular file"]);
}
