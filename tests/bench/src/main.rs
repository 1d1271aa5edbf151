//! Compares hufftab with other implementations. `docs/performance.md` has the method.

mod build_times;
mod bulk;
mod charts;
mod codecs;
mod formats;
mod frames;
mod hpack;
mod http;
mod inputs;
mod lanes;
mod memory;
mod messages;
mod numbers;
mod phrases;
mod rans;
mod report;
mod standalone {
    include!(concat!(env!("OUT_DIR"), "/standalone.rs"));
}
mod strings;
mod timing;
mod zipnn_method;
mod zxc;

use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "usage: cargo xtask bench [FILTER] [--corpus DIR] [--charts DIR]";

fn main() -> ExitCode {
    let mut filter = String::new();
    let mut chart = None;
    let mut args = std::env::args().skip(1);
    while let Some(arg) = args.next() {
        match arg.as_str() {
            "--charts" => chart = args.next(),
            _ if arg.starts_with('-') || !filter.is_empty() => return fail(USAGE),
            _ => filter = arg,
        }
    }
    let corpus = PathBuf::from(std::env::var_os("HUFFTAB_CORPUS").unwrap_or_default());
    if inputs::of(inputs::Kind::Bulk).is_empty() {
        return fail(&format!(
            "{} has no files: pass `--corpus DIR`",
            corpus.join("bulk").display()
        ));
    }

    let mut report = report::Report::new(filter);
    bulk::run(&mut report);
    lanes::run(&mut report, &corpus);
    zxc::run(&mut report);
    memory::run(&mut report);
    messages::run(&mut report);
    frames::run(&mut report);
    numbers::run(&mut report, &corpus);
    build_times::run(&mut report);
    http::run(&mut report, &corpus);
    phrases::run(&mut report);
    strings::run(&mut report);
    codecs::run(&mut report);
    formats::run(&mut report, &corpus);
    if report.rows.is_empty() {
        return fail("the filter matches no benchmark");
    }
    match chart.map(|folder| charts::write(folder.as_ref(), &report.rows)) {
        Some(Err(error)) => fail(&format!("cannot write the charts: {error}")),
        _ => ExitCode::SUCCESS,
    }
}

fn fail(message: &str) -> ExitCode {
    eprintln!("error: {message}");
    ExitCode::FAILURE
}
