//! This repository's tasks: `cargo xtask TASK`.

use hufftab_gen::__private::{GeneratedFile, Limits, presets, render, runtime_loops};
use hufftab_gen::{Outcome, Spec};
use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

const USAGE: &str = "\
usage: cargo xtask gen [--check]
           regenerate the checked-in tables and loops
       cargo xtask bench [FILTER] [--corpus DIR] [--charts DIR]
           compare with other implementations
       cargo xtask ci
           run everything that CI runs";

const REFERENCE: &str = "docs/spec.md";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace");
    let result = match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["gen"] => generate(root),
        ["gen", "--check"] => check(root),
        ["bench", ..] => {
            let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
            cargo
                .args(["run", "--quiet", "--release", "--manifest-path"])
                .arg(root.join("tests/bench/Cargo.toml"));
            run(with_corpus(&mut cargo, &args[1..], root))
        }
        ["ci"] => run(Command::new("bash").arg(".ci/run").current_dir(root)),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn generated_files(root: &Path) -> Result<Vec<GeneratedFile>> {
    let presets = presets().into_iter().fold(Spec::new().runtime("crate"), Spec::table);
    let standards = [("standards/presets.rs".into(), presets.to_source()?)];
    let layouts = runtime_loops()
        .map(|(layout, loops)| (format!("layouts/{layout}/generated.rs"), render(loops)));
    let file = |(path, source): (String, _)| {
        GeneratedFile::new(root.join("codec/src").join(path), "cargo xtask gen", source)
    };
    Ok(standards.into_iter().chain(layouts).map(file).collect())
}

/// The spec reference with its table of limits brought up to date, if that changes it.
fn refreshed_reference(root: &Path) -> Result<Option<String>> {
    const MARK: &str = "<!-- `cargo xtask gen` writes this table. -->\n\n";

    let text = fs::read_to_string(root.join(REFERENCE))?;
    let (before, rest) = text.split_once(MARK).ok_or("the spec reference has lost its mark")?;
    let after = rest.split_once("\n\n").map_or("", |(_, after)| after);
    Ok(Some(format!("{before}{MARK}{}\n{after}", Limits::markdown())).filter(|new| *new != text))
}

fn generate(root: &Path) -> Result<()> {
    if let Some(text) = refreshed_reference(root)? {
        fs::write(root.join(REFERENCE), text)?;
        println!("wrote {REFERENCE}");
    }
    for file in generated_files(root)? {
        // These paths are never written by hand, so a file that has lost its header is ours too.
        if file.check().is_err() {
            fs::remove_file(&file.path)?;
        }
        if file.write()? == Outcome::Stale {
            println!("wrote {}", file.path.strip_prefix(root)?.display());
        }
    }
    Ok(())
}

fn check(root: &Path) -> Result<()> {
    let files = generated_files(root)?;
    let stale = files.iter().filter(|file| file.check() != Ok(Outcome::Fresh));
    let names: Vec<_> = stale
        .map(|file| file.path.strip_prefix(root).unwrap_or(&file.path).display().to_string())
        .chain(refreshed_reference(root)?.map(|_| REFERENCE.into()))
        .collect();
    if names.is_empty() {
        Ok(())
    } else {
        Err(format!("stale: {}; run `cargo xtask gen`", names.join(", ")).into())
    }
}

/// Passes the arguments on, but the corpus through the environment: the benchmark's build script
/// compiles its tables from it.
fn with_corpus<'a>(cargo: &'a mut Command, args: &[String], root: &Path) -> &'a mut Command {
    let mut corpus = env::var_os("HUFFTAB_SHARED")
        .map_or_else(|| root.join("../shared"), Into::into)
        .join("corpus");
    let mut args = args.iter();
    cargo.arg("--");
    while let Some(arg) = args.next() {
        match (arg.as_str(), args.as_slice()) {
            ("--corpus", [_, ..]) => corpus = args.next().into_iter().collect(),
            _ => _ = cargo.arg(arg),
        }
    }
    cargo.env("HUFFTAB_CORPUS", std::path::absolute(&corpus).unwrap_or(corpus))
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status()?;
    if status.success() {
        Ok(())
    } else {
        Err(format!("{} failed: {status}", command.get_program().display()).into())
    }
}
