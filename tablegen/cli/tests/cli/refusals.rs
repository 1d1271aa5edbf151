//! Input that would be misread, or would give a file that does not compile.

use crate::{Project, assert_has};
use std::process::Command;

#[test]
fn every_reader_of_lines_refuses_a_doubtful_encoding_at_its_line() {
    let project = Project::new("strings.Text.lines = 'text'");
    for (bytes, place, cause) in [
        (&b"A\r\nB\0\r\0\n\0"[..], "text:2", "NUL"),
        (b"ok\0\nno\0\n", "text:1", "NUL"),
        (b"\xff\xfeA\0\n\0more\n", "text:2", "another encoding"),
        (b"\xff\xfe\0\0A\0\0\0", "text:1", "UTF-32"),
        (b"\xff\xfeA\0\n\0B\0\xe9", "text:2", "cut short"),
        (b"\xff\xfeA\0\n\0\x00\xdc\n\0", "text:2", "surrogate"),
        (b"A\n\xef\xbb\xbfB\n", "text:2", "byte-order mark"),
    ] {
        project.write("text", bytes);
        for command in ["inspect tables.toml", "train text --lines -o out", "try text --lines"] {
            assert_has(&project.run(1, command), &[place, cause]);
        }
    }
    for doubled in ["A\nB\r\r\nC\r\r\n", "A\r\nB\n\rC"] {
        assert_has(
            &project.write("text", doubled).run(1, "inspect tables.toml"),
            &["text:2", "stray carriage return"],
        );
    }
}

#[test]
fn flaws_that_change_nothing_are_no_reason_to_refuse() {
    let project = Project::new("huff.A.counts = 'counts.csv'");
    let expected = project.write("counts.csv", "0,5\n97,3\n").tables("tables.toml");
    assert_eq!(
        project
            .write("counts.csv", b"# Gr\xf6\xdfe\r\r\n\0,5\r\r\na,3\r\r\n")
            .tables("tables.toml"),
        expected
    );
}

#[test]
fn a_file_of_another_kind_is_refused_with_what_to_do() {
    let project = Project::new("strings.Text.lines = 'de.po'");
    project.write("de.po", "msgid \"Yes\"\nmsgstr \"Ja\"\n");
    assert_has(&project.run(1, "inspect tables.toml"), &["gettext catalogue"]);

    project.write("tables.toml", "output = 'x.c'\nhuff.A.lengths = [1, 1]");
    for command in ["gen", "try sample.txt -o x.c"] {
        assert_has(&project.run(1, command), &["x.c", "end the name in `.rs`"]);
    }
    assert!(!project.path("x.c").exists());

    project.write(
        "tables.toml",
        "standalone = true\nhuff.A = { lengths = [1, 1], calls = ['decode_symbol'] }",
    );
    assert_has(&project.run(1, "inspect tables.toml"), &["remove `standalone`, or use `lookup`"]);
}

#[test]
fn the_names_that_gen_takes_compile_without_a_warning() {
    let project = Project::new("");
    let spec = |tables: &str| {
        project.write("tables.toml", format!("output = 'out.rs'\nstandalone = true\n{tables}"))
    };
    let named = |names: &[&str]| {
        spec(
            &names
                .iter()
                .map(|name| format!("strings.Text.strings.'{name}' = 'text'\n"))
                .collect::<String>(),
        )
    };
    for (names, cause) in [
        (&["CAF\u{c9}", "CAFE\u{301}"][..], "looks the same as"),
        (&["HET", "НЕТ", "ДА"], "looks the same as"),
        (&["L\u{415}N", "ДА"], "looks the same as `LEN`"),
        (&["\u{b5}"], "U+00B5"),
        (&["НЕТ"], "in a script"),
    ] {
        assert_has(&named(names).run(1, "gen"), &[cause]);
    }
    let item = "huff.A = { lengths = [1, 1], item_type = \"&'static str\", items = ['\"\u{202e}\"', '\"\"'] }";
    assert_has(&spec(item).run(1, "gen"), &["`\\u{202e}`"]);

    named(&["GRÖSSE", "НЕТ", "ДА", "是", "klein"]).run(0, "gen");
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2021", "--crate-type=lib", "--emit=metadata", "-Dwarnings", "out.rs"]);
    assert!(rustc.current_dir(project.path("")).status().unwrap().success());

    project.write("tables.toml", "output = 'out.rs'\nhuff.my_code.lengths = [1, 1]").run(0, "gen");
    assert_has(&project.read("out.rs"), &["#[allow(non_camel_case_types)]"]);
}

#[test]
fn codes_are_read_in_the_shapes_that_codecs_keep_them_in() {
    const SOURCE: &str = "
        const char code_first[4][2] = { {1, 1}, {1, 3}, {1, 2}, {0, 3} };
        const struct sym at_the_top[] = { {1, 0x80000000u}, {3, 0x20000000u}, {2, 0x40000000u}, {3, 0} };
        const char codes[2][4] = { {0, 1}, {1, 1, 1, 0} }, lens[2][4] = { {1, 1}, {1, 3, 2, 3} };
        const char either[][2] = { {1, 2}, {2, 3}, {3, 3} }, neither[][2] = { {1, 1}, {1, 1} };
        const char bits[17] = { 0, 1, 1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 }, values[] = { 3, 1, 0, 2 };";

    let project = Project::new("");
    let table =
        |keys: &str| project.write("t.c", SOURCE).write("tables.toml", format!("[huff.A]\n{keys}"));
    let expected = table("codes = [1, 1, 1, 0]\nlengths = [1, 3, 2, 3]").tables("tables.toml");
    for keys in [
        "codes = 't.c#code_first'",
        "codes = 't.c#at_the_top'",
        "codes = [[1, 1], [3, 1], [2, 1], [3, 0]]",
        "codes = 't.c#codes[1]'\nlengths = 't.c#lens[1]'",
        "codes = 't.c#code_first[][0]'\nlengths = '1 3 2 3'",
    ] {
        assert_eq!(table(keys).tables("tables.toml"), expected, "{keys}");
    }
    assert_has(&table("codes = 't.c#neither'").run(1, "inspect tables.toml"), &["in either order"]);
    assert_has(
        &table("codes = [[2, 3], [3, 3]]").run(1, "inspect tables.toml"),
        &["could be the length"],
    );

    let expected = table("codes = ['110', '10', '111', '0']").tables("tables.toml");
    assert_eq!(
        table("dht = { counts = 't.c#bits', symbols = 't.c#values' }").tables("tables.toml"),
        expected
    );
}

#[test]
fn a_short_list_of_values_is_doubted_until_it_says_where_it_starts() {
    let project = Project::new("");
    let generate = |keys: &str| {
        project.write("tables.toml", format!("output = 'out.rs'\n[huff.A]\n{keys}"));
        let output = project.command("gen").output().unwrap();
        (output.status.success(), String::from_utf8(output.stderr).unwrap())
    };
    let (is_written, message) = generate("preset = 'DeflateLiteralLength'\nbase = '3, 4, 5'");
    assert!(
        !is_written && message.contains("symbols 3 to 285 would lose the preset's values"),
        "{message}"
    );
    let (is_written, message) = generate("lengths = [2, 2, 2, 2]\nextra_bits = [1, 2]");
    assert!(is_written && message.lines().count() == 1);
    assert_has(&message, &["warning", "`A.extra_bits`", "symbols 2 to 3 get 0"]);

    let quiet = (true, String::new());
    assert_eq!(generate(&format!("preset = 'DeflateDistance'\nbase = {:?}", [7; 30])), quiet);
    assert_eq!(generate("lengths = [2, 2, 2, 2]\nbase = [0, 7, 8, 0]"), quiet);
    let expected = project.read("out.rs");
    for start in ["1 = [7, 8]", "1 = '7, 8'", "'1..=2' = [7, 8]"] {
        assert_eq!(generate(&format!("lengths = [2, 2, 2, 2]\nbase = {{ {start} }}")), quiet);
        assert!(project.read("out.rs") == expected, "{start}");
    }
    assert_has(
        &generate("lengths = [2, 2, 2, 2]\nbase = { '1..=3' = [7, 8] }").1,
        &["make them agree"],
    );
}
