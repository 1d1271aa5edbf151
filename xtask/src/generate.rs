//! `cargo xtask gen`: the files that are checked in, but not written by hand.

use crate::Result;
use hufftab_gen::__private::{GeneratedFile, Limits, presets, render, runtime_loops};
use hufftab_gen::{Outcome, Spec};
use std::fs;
use std::iter::once;
use std::path::Path;

const REFERENCE: &str = "codec/guide/spec.md";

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

/// What the spec reference should hold, if it is out of date.
fn stale_reference(root: &Path) -> Result<Option<String>> {
    let text = reference(root)?;
    Ok((fs::read_to_string(root.join(REFERENCE))? != text).then_some(text))
}

pub(crate) fn write(root: &Path) -> Result<()> {
    if let Some(text) = stale_reference(root)? {
        fs::write(root.join(REFERENCE), text)?;
        println!("wrote {REFERENCE}");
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
        .chain(stale_reference(root)?.map(|_| REFERENCE.into()))
        .collect();
    if names.is_empty() {
        Ok(())
    } else {
        Err(format!("stale: {}; run `cargo xtask gen`", names.join(", ")).into())
    }
}
