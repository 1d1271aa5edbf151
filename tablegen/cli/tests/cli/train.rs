use crate::{Project, assert_has, encodings};

fn urls(count: usize, line_end: &str) -> String {
    let pages = ["index.html", "search?q=<tables>", "日本語", "a\"b\\c"];
    (0..count)
        .map(|at| format!("https://example.org/{}/{}{line_end}", at * at % 97, pages[at % 4]))
        .collect()
}

#[test]
fn from_lines_to_a_table() {
    let project = Project::new("output = 'out.rs'\n[huff.Urls]\nphrases = 'urls.phrases'\n");
    project.write("urls.txt", urls(400, "\n"));
    let report = project.run(0, "train urls.txt --lines -o urls.phrases");
    assert_has(
        &report,
        &["375 messages; 25 others", "quote the sample", "phrases: \"urls.phrases\""],
    );
    let file = project.read("urls.phrases");
    assert_has(&file, &[" escape\n", "\"https://example.", "日本語", r#"a\"b\\c"#]);

    project.write("windows.txt", format!("\u{feff}{}", urls(400, "\r\n")));
    assert!(!project.run(0, "train windows.txt --lines -o urls.phrases").contains("changed"));
    assert_eq!(project.read("urls.phrases"), file);

    project.run(0, "gen");
    project.write("frozen.toml", project.run(0, "freeze tables.toml"));
    project.write("urls.phrases", file.replace('\n', "\r\n"));
    let [by_spec, alone] = ["frozen.toml", "urls.phrases"].map(|target| project.tables(target));
    assert_eq!(by_spec[0]["fingerprint"], alone[0]["fingerprint"]);
    assert_eq!(
        (&alone[0]["layout"], &alone[0]["symbols"][0]["phrase"]),
        (&"phrases".into(), &"escape".into())
    );
    assert_has(
        &project.run(0, "inspect urls.phrases --svg urls.svg"),
        &["bytes a symbol", "日本語"],
    );
    roxmltree::Document::parse(&project.read("urls.svg")).unwrap();

    project.write("urls.phrases", file.replace("https", "httpx"));
    assert_has(&project.run(1, "inspect frozen.toml"), &["fingerprint"]);
}

#[test]
fn budgets_and_folders() {
    let project = Project::new("");
    for (number, line) in urls(60, "\n").lines().enumerate() {
        project.write(&format!("messages/{number}"), format!("{line}\0\n{number}\r"));
    }
    for budget in [512, 3000, 131_072] {
        project.run(0, &format!("train messages --max-table-bytes {budget} -o {budget}.phrases"));
        let table = &project.tables(&format!("{budget}.phrases"))[0];
        assert!(table["table_bytes"].as_u64().unwrap() <= budget);
    }
    let [first, second] = [(); 2].map(|()| project.run(0, "train messages -o messages/own"));
    assert_eq!(first, second);
    assert_has(&project.run(2, "train messages --max-table-bytes 511 -o x"), &["512 to 131072"]);
    assert_has(
        &project.run(0, "train sample.txt -o one.phrases"),
        &["pass --lines", "none was left"],
    );
}

#[test]
fn no_file_is_lost() {
    let project = Project::new("");
    project.write("urls.txt", urls(99, "\n")).write("empty.txt", "\n\n");
    assert_has(&project.run(1, "train urls.txt --lines -o urls.txt"), &["will not be overwritten"]);
    assert_eq!(project.read("urls.txt"), urls(99, "\n"));
    assert_has(&project.run(1, "train empty.txt --lines -o code"), &["empty"]);
    assert_has(&project.run(1, "train missing.txt -o code"), &["missing.txt"]);
    assert!(!project.path("code").exists());

    project.run(0, "train urls.txt --lines -o code");
    let old = project.read("code");
    assert_has(&project.run(0, "train sample.txt --lines -o code"), &["code.old"]);
    let second = project.read("code");
    assert_has(&project.run(0, "train urls.txt -o code"), &["code.old.2"]);
    assert_eq!([project.read("code.old"), project.read("code.old.2")], [old, second]);
}

#[test]
fn lines_give_the_same_code_however_they_were_saved() {
    let project = Project::new("");
    let text = format!("日本語\n{}", urls(200, "\n"));
    let results = encodings(&text).map(|bytes| {
        project.write("urls.txt", bytes).run(0, "train urls.txt --lines -o code");
        let summary = project.run(0, "try urls.txt --lines").lines().next().map(String::from);
        (project.read("code"), summary)
    });
    assert!(results[0].0.contains("https://"));
    assert!(results.iter().all(|result| *result == results[0]));
}

#[test]
#[cfg(unix)]
fn an_output_that_is_a_dangling_link_stays_a_link() {
    let project = Project::new("output = 'tables.rs'\n[huff.A]\nlengths = [1, 1]");
    for (link, command) in [
        ("tables.rs", "gen"),
        ("code", "train sample.txt --lines -o code"),
        ("a.svg", "inspect tables.toml --svg a.svg"),
    ] {
        std::os::unix::fs::symlink(format!("real-{link}"), project.path(link)).unwrap();
        project.run(0, command);
        assert!(project.path(link).is_symlink() && !project.read(link).is_empty(), "{command}");
    }
}
