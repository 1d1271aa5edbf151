//! `hufftab inspect`.

use crate::sample::Warnings;
use crate::summary::{Row, Summary};
use crate::train::is_phrase_file;
use crate::{Progress, Result, spec, svg};
use hufftab_gen::__private::{Code, Footprint, gather, presets, read_text, replace_text, shown};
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
    let spec = find_spec(target)?;
    let warnings = Warnings::default();
    let mut names = Vec::new();
    let mut texts = Vec::new();
    let mut drawn = Vec::new();
    gather(spec.tables(&|done, total| progress.counted(done, total)).map(|table| {
        let table = table?;
        warnings.check(&table.inputs);
        names.push(table.spec.name().to_owned());
        if only.is_none_or(|only| only == table.spec.name()) {
            let summary = Summary::new(&table);
            texts.push(if as_json {
                Ok(format!("    {:#}", to_json(&summary)).replace('\n', "\n    "))
            } else {
                to_text(&summary)
            });
            drawn.extend(svg.map(|_| table));
        }
        Ok(())
    }))?;
    if let (Some(only), []) = (only, &texts[..]) {
        return Err(shown(format!(
            "there is no table {only:?}: the tables are {}",
            names.join(", ")
        ))
        .into());
    }
    if let Some(path) = svg {
        write_svg(path, &svg::draw(&drawn.iter().map(Summary::new).collect::<Vec<_>>()))?;
    }
    let texts = texts.into_iter().collect::<std::result::Result<Vec<_>, _>>()?;
    Ok(if as_json {
        format!("{{\n  \"tables\": [\n{}\n  ]\n}}\n", texts.join(",\n"))
    } else {
        texts.join("\n")
    })
}

/// A preset's name may be in any case, with any dashes or underscores.
fn find_spec(target: &Path) -> Result<Spec> {
    let text = target.to_string_lossy();
    let has_phrases = target.extension().is_some_and(|extension| extension == "phrases")
        || (target.is_file() && read_text(target).is_ok_and(|text| is_phrase_file(&text.lines())));
    if has_phrases {
        return Ok(
            Spec::new().table(TableSpec::huff("Phrases", Source::PhrasesFile(target.into())))
        );
    }
    if target.is_file() || text.contains(['.', '/', '\\']) {
        return Ok(spec::open(target)?.0);
    }
    let presets = presets();
    let wanted = text.replace(['-', '_'], "");
    match presets.iter().find(|preset| preset.name().eq_ignore_ascii_case(&wanted)) {
        Some(preset) => Ok(Spec::new().table(preset.clone())),
        None if target.is_dir() => Ok(spec::open(target)?.0),
        None => {
            let names = presets.iter().map(TableSpec::name).collect::<Vec<_>>().join(", ");
            Err(format!("{text:?} is neither a file nor a preset: the presets are {names}").into())
        }
    }
}

fn write_svg(path: &Path, svg: &str) -> Result<()> {
    let failed = |error| format!("{}: cannot write it: {error}", shown(path));
    if !path.is_file() {
        return Ok(fs::write(path, svg).map_err(failed)?);
    }
    let mut start = Vec::new();
    fs::File::open(path)
        .and_then(|file| file.take(1 << 16).read_to_end(&mut start))
        .map_err(failed)?;
    if !start.is_empty() && !is_svg(&String::from_utf8_lossy(&start)) {
        return Err(format!(
            "{}: this is not an SVG file, and will not be overwritten",
            shown(path)
        )
        .into());
    }
    Ok(replace_text(path, svg)?)
}

/// Whether the first element of an XML text is `svg`.
fn is_svg(text: &str) -> bool {
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    let skipped = |rest: &str, (open, close): (&str, &str)| {
        Some(rest.strip_prefix(open)?.split_once(close)?.1.trim_start().len())
    };
    while let Some(left) = [("<?", "?>"), ("<!--", "-->"), ("<!", ">"), ("]", ">")]
        .into_iter()
        .find_map(|marks| skipped(rest, marks))
    {
        rest = &rest[rest.len() - left..];
    }
    rest.strip_prefix("<svg").is_some_and(|rest| {
        rest.starts_with(|next: char| next.is_whitespace() || "/>".contains(next))
    })
}

fn to_text(summary: &Summary<'_>) -> std::result::Result<String, fmt::Error> {
    let table = summary.table;
    let mut text = String::new();
    let cost = summary.cost();
    let entropy = summary.entropy();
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
