//! Imports flow one way, as `docs/architecture.md` lays out.

use std::fs;
use std::path::{Path, PathBuf};

/// The runtime's modules, from the bottom up. The root's names stand for `error` and `traits`.
const RUNTIME: &[&str] = &[
    "BuildError",
    "Symbol",
    "DecodeError",
    "EncodeError",
    "error",
    "machine",
    "Decode",
    "Encode",
    "WriteHeader",
    "traits",
    "bits",
    "prefix",
    "guess",
    "layouts::single",
    "layouts::fse",
    "layouts::rans",
    "layouts::streams",
    "layouts::pivot",
    "layouts::pivot_fse",
    "layouts::phrases",
    "items",
    "pointers",
    "standards",
    "frame",
    "dynamic",
];

const COMPILER: &[&str] = &[
    "error",
    "input",
    "phrases",
    "phrase_trainer",
    "spec",
    "code",
    "format",
    "plan",
    "grammar",
    "image",
    "string_table",
    "table",
    "emit",
    "runtime_loops",
    "standalone",
    "files",
];

/// The modules that only print, and all that they may import.
const PRINTERS: &[&str] = &["emit", "standalone"];
const SEEN_BY_PRINTERS: &[&str] = &["error", "format", "image", "emit"];

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// The paths that follow `crate::` outside comments, with their braces multiplied out.
fn imports(source: &str) -> Vec<String> {
    let code: String = source.lines().filter(|line| !line.trim().starts_with("//")).collect();
    code.split("crate::").skip(1).flat_map(|mut rest| take_paths(&mut rest)).collect()
}

/// Takes one path, or one tree of them, from the front of `rest`.
fn take_paths(rest: &mut &str) -> Vec<String> {
    let end = rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap();
    let (stem, after) = rest.split_at(end);
    *rest = after;
    if !stem.is_empty() && !stem.ends_with("::") || !rest.starts_with('{') {
        return vec![stem.into()];
    }
    let mut paths = Vec::new();
    while !rest.starts_with('}') {
        *rest = rest[1..].trim_start();
        let leaves = take_paths(rest).into_iter().filter(|leaf| !leaf.is_empty());
        paths.extend(leaves.map(|leaf| format!("{stem}{leaf}")));
        *rest = &rest[rest.find([',', '}']).unwrap()..];
    }
    *rest = &rest[1..];
    paths
}

/// Each import of a module that is not below the importer.
fn upward_imports(root: &str, order: &[&str], exempt: &[&str]) -> Vec<String> {
    let rank = |path: &str| {
        order.iter().position(|module| format!("{path}::").starts_with(&format!("{module}::")))
    };
    let mut found = Vec::new();
    for file in files(root.as_ref()) {
        let module = file.strip_prefix(root).unwrap().with_extension("");
        let module = module.to_str().unwrap().replace(['/', '\\'], "::");
        if file.extension().is_some_and(|extension| extension == "rs")
            && !exempt.contains(&&*module)
        {
            let own = rank(&module).unwrap_or_else(|| panic!("{module} has no place in the order"));
            let mut imports = imports(&fs::read_to_string(&file).unwrap());
            imports.retain(|import| rank(import).is_none_or(|rank| rank > own));
            found.extend(imports.iter().map(|import| format!("{module} imports {import}")));
        }
    }
    found
}

#[test]
fn the_runtime_imports_downward() {
    // These gather the public paths, or are written as a user's tables are.
    let exempt = ["lib", "pages", "private", "macros", "layouts::mod", "standards::presets"];
    assert_eq!(upward_imports("../codec/src", RUNTIME, &exempt), [""; 0]);
}

#[test]
fn the_compiler_imports_downward() {
    // In the last two, `crate` is the runtime that they write for.
    let exempt = ["lib", "spec::presets", "runtime_loops"];
    assert_eq!(upward_imports("../tablegen/src", COMPILER, &exempt), [""; 0]);

    let upside_down: Vec<_> = COMPILER.iter().copied().rev().collect();
    let found = upward_imports("../tablegen/src", &upside_down, &exempt);
    assert!(found.contains(&"emit::mod imports image::Image".into()), "{found:?}");
}

/// What the files of the compiler's `module` use, beyond that which a printer may.
fn builders_used_by(module: &str) -> Vec<String> {
    let mut used = Vec::new();
    for file in files(&Path::new("../tablegen/src").join(module)) {
        let source = fs::read_to_string(file).unwrap();
        used.extend(imports(&source));
        used.extend(source.contains("hufftab_core").then(|| "hufftab_core".into()));
    }
    used.retain(|import| !SEEN_BY_PRINTERS.contains(&import.split("::").next().unwrap()));
    used
}

#[test]
fn printers_see_only_the_image() {
    for printer in PRINTERS {
        assert_eq!(builders_used_by(printer), [""; 0], "{printer}");
    }
    let used = builders_used_by("image");
    assert!(used.contains(&"hufftab_core".into()) && used.contains(&"code::Code".into()));
}
