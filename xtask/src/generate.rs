//! `cargo xtask gen`: the files that are checked in, but not written by hand.

use crate::Result;
use hufftab_gen::__private::{GeneratedFile, Limits, presets, render, runtime_loops};
use hufftab_gen::{Outcome, Spec};
use std::fs;
use std::iter::once;
use std::path::Path;

const REFERENCE: &str = "docs/spec.md";

fn generated_files(root: &Path) -> Result<Vec<(GeneratedFile, String)>> {
    let presets = presets().into_iter().fold(Spec::new().runtime("crate"), Spec::table);
    let standards = [("standards/presets.rs".into(), presets.to_source()?)];
    let layouts = runtime_loops()
        .map(|(layout, loops)| (format!("layouts/{layout}/generated.rs"), render(loops)));
    let file = |(path, source): (String, _)| {
        (GeneratedFile::new(root.join("codec/src").join(path), "cargo xtask gen"), source)
    };
    Ok(standards.into_iter().chain(layouts).map(file).collect())
}

/// The spec reference, with its table of limits brought up to date.
fn reference(root: &Path) -> Result<String> {
    const MARK: &str = "<!-- `cargo xtask gen` writes this table. -->\n\n";

    let text = fs::read_to_string(root.join(REFERENCE))?;
    let (before, rest) = text.split_once(MARK).ok_or("the spec reference has lost its mark")?;
    let after = rest.split_once("\n\n").map_or("", |(_, after)| after);
    Ok(format!("{before}{MARK}{}\n{after}", Limits::markdown()))
}

/// The guide for rustdoc, which must be inside the package, and cannot link to the pages beside it.
fn packaged_guide(root: &Path) -> Result<String> {
    let guide = fs::read_to_string(root.join("docs/guide.md"))?;
    let mut text = String::from(
        "From a distribution or a code to working tables, by case.\n\n<!-- `cargo xtask gen` copies this from docs/guide.md. -->\n",
    );
    for mut line in guide.lines().skip(1) {
        while let Some((label, (target, rest))) =
            line.split_once("](").and_then(|(label, rest)| Some((label, rest.split_once(')')?)))
        {
            let (before, words) =
                label.rsplit_once('[').ok_or("a link in the guide spans two lines")?;
            text += &match target.split('#').next().unwrap_or_default() {
                "" => format!("{label}]({target})"),
                page => format!(
                    "{}{words} (`docs/{page}` in the repository)",
                    before.trim_end_matches('!')
                ),
            };
            line = rest;
        }
        text += &format!("{line}\n");
    }
    Ok(text)
}

/// The pages that are out of date, and what they should hold.
fn stale_pages(root: &Path) -> Result<Vec<(&'static str, String)>> {
    let mut pages =
        vec![(REFERENCE, reference(root)?), ("codec/src/guide.md", packaged_guide(root)?)];
    pages.retain(|(path, text)| fs::read_to_string(root.join(path)).ok().as_ref() != Some(text));
    Ok(pages)
}

pub(crate) fn write(root: &Path) -> Result<()> {
    for (path, text) in stale_pages(root)? {
        fs::write(root.join(path), text)?;
        println!("wrote {path}");
    }
    for (file, source) in generated_files(root)? {
        // These paths are never written by hand, so a file that has lost its header is ours too.
        if file.check(once(Ok(&source))).is_err() {
            fs::remove_file(&file.path)?;
        }
        if file.write(|| once(Ok(&source)))? == Outcome::Stale {
            println!("wrote {}", file.path.strip_prefix(root)?.display());
        }
    }
    Ok(())
}

pub(crate) fn check(root: &Path) -> Result<()> {
    let files = generated_files(root)?;
    let stale =
        files.iter().filter(|(file, source)| file.check(once(Ok(source))) != Ok(Outcome::Fresh));
    let names: Vec<_> = stale
        .map(|(file, _)| file.path.strip_prefix(root).unwrap_or(&file.path).display().to_string())
        .chain(stale_pages(root)?.into_iter().map(|(path, _)| path.into()))
        .collect();
    if names.is_empty() {
        Ok(())
    } else {
        Err(format!("stale: {}; run `cargo xtask gen`", names.join(", ")).into())
    }
}
