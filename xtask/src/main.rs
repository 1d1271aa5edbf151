//! This repository's tasks: `cargo xtask TASK`.

mod check;
mod generate;
mod model;

use std::env;
use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode};

const USAGE: &str = "\
usage: cargo xtask check
           check the format and the lints, and run the quick tests
       cargo xtask gen [--check]
           regenerate the checked-in tables and loops
       cargo xtask bench [FILTER] [--corpus DIR] [--charts DIR]
           compare with other implementations
       cargo xtask model PROGRAM CPU...
           model the pivot kernels of a program with llvm-mca; `.ci/model` builds one
       cargo xtask ci
           run everything that CI runs";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace");
    let result = match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["check"] => check::run_all(root),
        ["gen"] => generate::write(root),
        ["gen", "--check"] => generate::check(root),
        ["bench", ..] => {
            // Paths in the arguments are relative to where the user is.
            let mut cargo = cargo(Path::new("."));
            cargo
                .args(["run", "--quiet", "--release", "--manifest-path"])
                .arg(root.join("tests/bench/Cargo.toml"));
            run(with_corpus(&mut cargo, &args[1..], root))
        }
        ["model", program, _, ..] => model::print(program, &args[2..]),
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

/// The Cargo that is running us, in the workspace.
fn cargo(root: &Path) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root);
    cargo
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
        Err(format!("{} failed: {status}", command.get_program().to_string_lossy()).into())
    }
}
