//! `hufftab inspect`.

use crate::summary::{Row, Summary};
use crate::train::is_phrase_file;
use crate::{Progress, Result, svg};
use hufftab_gen::__private::{Code, Footprint, presets, read_text};
use hufftab_gen::{Source, Spec, TableSpec};
use serde_json::{Value, json};
use std::fmt::{self, Write};
use std::fs;
use std::io::Read;
use std::path::Path;

pub(crate) fn run(
    target: &Path,
    only: Option<&str>,
    as_json: bool,
    svg: Option<&Path>,
    progress: &Progress,
) -> Result<String> {
    let mut tables = find_spec(target)?.compile(&|done, total| progress.counted(done, total))?;
    if let Some(only) = only {
        let names = tables.iter().map(|table| table.spec.name()).collect::<Vec<_>>().join(", ");
        tables.retain(|table| table.spec.name() == only);
        if tables.is_empty() {
            return Err(format!("there is no table {only:?}: the tables are {names}").into());
        }
    }
    let summaries: Vec<_> = tables.iter().map(Summary::new).collect();
    if let Some(path) = svg {
        write_svg(path, &svg::draw(&summaries))?;
    }
    if as_json {
        return Ok(format!(
            "{:#}\n",
            json!({ "tables": summaries.iter().map(to_json).collect::<Vec<_>>() })
        ));
    }
    Ok(summaries.iter().map(to_text).collect::<std::result::Result<Vec<_>, _>>()?.join("\n"))
}

/// A preset's name may be in any case, with any dashes or underscores.
fn find_spec(target: &Path) -> Result<Spec> {
    let text = target.to_string_lossy();
    let has_phrases = target.extension().is_some_and(|extension| extension == "phrases")
        || (target.is_file() && is_phrase_file(&read_text(target)?));
    if has_phrases {
        return Ok(
            Spec::new().table(TableSpec::huff("Phrases", Source::PhrasesFile(target.into())))
        );
    }
    if target.is_file() || text.contains(['.', '/', '\\']) {
        return Ok(Spec::from_file(target)?);
    }
    let (presets, wanted) = (presets(), text.replace(['-', '_'], ""));
    match presets.iter().find(|preset| preset.name().eq_ignore_ascii_case(&wanted)) {
        Some(preset) => Ok(Spec::new().table(preset.clone())),
        None => {
            let names = presets.iter().map(TableSpec::name).collect::<Vec<_>>().join(", ");
            Err(format!("{text:?} is neither a file nor a preset: the presets are {names}").into())
        }
    }
}

fn write_svg(path: &Path, svg: &str) -> Result<()> {
    let mut start = Vec::new();
    if path.is_file() {
        fs::File::open(path)?.take(5).read_to_end(&mut start)?;
    }
    if !matches!(&start[..], [] | b"<svg " | b"<?xml") {
        return Err(format!(
            "{}: this is not an SVG file, and will not be overwritten",
            path.display()
        )
        .into());
    }
    fs::write(path, svg)
        .map_err(|error| format!("{}: cannot write it: {error}", path.display()).into())
}

fn to_text(summary: &Summary<'_>) -> std::result::Result<String, fmt::Error> {
    let (table, mut text) = (summary.table, String::new());
    let (cost, entropy) = (summary.cost(), summary.entropy());
    writeln!(
        text,
        "{}: {}, {} symbols",
        table.spec.name(),
        table.code.layout_name(),
        summary.rows.len()
    )?;
    writeln!(text, "  fingerprint  {:#018x}", table.code.fingerprint())?;
    let excess = if entropy > 0.0 {
        format!(" ({:+.2}%)", 100.0 * (cost / entropy - 1.0))
    } else {
        String::new()
    };
    writeln!(
        text,
        "  cost         {cost:.3} bits a symbol, against an entropy of {entropy:.3}{excess}"
    )?;
    if table.counts.is_none() {
        writeln!(
            text,
            "               with no counts, for the distribution that the code implies"
        )?;
    }
    writeln!(text, "  plan         {}\n  because      {}", table.plan.tables, table.plan.reason)?;
    if let Code::Pivot(code) = &table.code {
        let merges: f64 = summary
            .rows
            .iter()
            .map(|row| {
                row.probability
                    * row.code.as_ref().map_or(0, |code| code.len() - row.index_bits) as f64
            })
            .sum();
        let rare = if code.lists_rare { "; other bytes are listed apart" } else { "" };
        writeln!(
            text,
            "  tree         {} groups, {merges:.2} merges a symbol{rare}",
            code.tree.groups().len()
        )?;
        for (number, &odds) in code.odds.list().iter().enumerate().filter(|(_, odds)| **odds != 0) {
            writeln!(
                text,
                "               fork {number} is coded, and goes right {odds} times in 4096"
            )?;
        }
    }
    if let Code::Phrases(code) = &table.code {
        let len = |row: &Row| row.phrase.as_ref().map_or(1, |phrase| phrase.len().max(1)) as f64;
        writeln!(
            text,
            "  phrases      {:.2} bytes a symbol; at worst, a byte takes {} bits",
            summary.rows.iter().map(|row| row.probability * len(row)).sum::<f64>(),
            code.book().measures().worst_bits
        )?;
    }
    writeln!(text, "  table bytes  {}", table.plan.table_bytes)?;
    if let Some(Footprint { symbols, codewords, handle, .. }) = table.plan.footprint {
        writeln!(
            text,
            "  linked       {symbols} to read single symbols, {codewords} to write them, {handle} for the handle"
        )?;
    }
    for (index, (arch, shape)) in table.plan.rounds().into_iter().enumerate() {
        let title = if index == 0 { "rounds" } else { "" };
        writeln!(
            text,
            "  {title:12} {arch:17} {} x {} look-ups, {} for each refill",
            shape.lanes, shape.lookups, shape.per_refill
        )?;
    }

    writeln!(text, "\n  symbol      probability   bits  code")?;
    for row in &summary.rows {
        let character = row.character().map_or(String::new(), |character| format!("'{character}'"));
        let code = row.code.as_deref().map_or(String::new(), |code| {
            let (path, index) = code.split_at(code.len() - row.index_bits);
            format!("{path} {index}")
        });
        let value = table.values.get(row.symbol).map_or(String::new(), |value| {
            format!("  base {}, {} extra bits", value.base, value.extra_bits)
        });
        let item = table.items.get(row.symbol).map(|item| item.replace(char::is_control, " "));
        let item = item.or(row.quoted()).unwrap_or_default();
        let line = format!(
            "  {:6} {character:4} {:10.4}% {:6.2}  {code:10}{value}  {item}",
            row.symbol,
            100.0 * row.probability,
            row.bits
        );
        writeln!(text, "{}", line.trim_end())?;
    }
    Ok(text)
}

fn to_json(summary: &Summary<'_>) -> Value {
    let table = summary.table;
    let rounds = table.plan.rounds().into_iter().map(|(arch, shape)| {
        json!({ "arch": arch.to_string(), "lanes": shape.lanes, "lookups": shape.lookups, "per_refill": shape.per_refill })
    });
    let symbols = summary.rows.iter().map(|row| {
        let value = table.values.get(row.symbol);
        json!({
            "symbol": row.symbol,
            "count": table.counts.as_ref().map(|counts| counts.get(row.symbol).unwrap_or(&0)),
            "probability": row.probability,
            "bits": row.bits,
            "code": row.code,
            "base": value.map(|value| value.base),
            "extra_bits": value.map(|value| value.extra_bits),
            "phrase": row.quoted(),
            "item": table.items.get(row.symbol),
        })
    });
    json!({
        "name": table.spec.name(),
        "layout": table.code.layout_name(),
        "fingerprint": format!("{:#018x}", table.code.fingerprint()),
        "bits_per_symbol": summary.cost(),
        "entropy": summary.entropy(),
        "table_bytes": table.plan.table_bytes,
        "linked_bytes": table.plan.footprint.map(|linked| {
            json!({ "symbols": linked.symbols, "codewords": linked.codewords, "handle": linked.handle })
        }),
        "odds": if let Code::Pivot(code) = &table.code { Some(code.odds.list()) } else { None },
        "plan": { "tables": table.plan.tables.to_string(), "reason": table.plan.reason, "rounds": rounds.collect::<Vec<_>>() },
        "symbols": symbols.collect::<Vec<_>>(),
    })
}
