//! A table, for people to read.

use crate::summary::{Row, Summary};
use hufftab_gen::__private::{Code, Footprint, PivotCode, Table};
use hufftab_gen::Phrases;
use std::fmt::{self, Formatter};

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let table = self.table;
        writeln!(
            f,
            "{}: {}, {} symbols",
            table.spec.name(),
            table.code.layout_name(),
            self.rows.len()
        )?;
        writeln!(f, "  fingerprint  {:#018x}", table.code.fingerprint())?;
        self.write_cost(f)?;
        writeln!(f, "  plan         {}\n  because      {}", table.plan.tables, table.plan.reason)?;
        match &table.code {
            Code::Pivot(code) => self.write_tree(code, f)?,
            Code::Phrases(code) => self.write_phrases(code, f)?,
            Code::Prefix(_) | Code::Fse(_) => {}
        }
        self.write_plan(f)?;
        writeln!(f, "\n  symbol      probability   bits  code")?;
        self.rows.iter().try_for_each(|row| writeln!(f, "{}", self.line(row).trim_end()))
    }
}

impl Summary<'_> {
    fn write_cost(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let cost = self.cost();
        let entropy = self.entropy();
        write!(f, "  cost         {cost:.3} bits a symbol, against an entropy of {entropy:.3}")?;
        if entropy > 0.0 {
            write!(f, " ({:+.2}%)", 100.0 * (cost / entropy - 1.0))?;
        }
        if self.table.counts.is_none() {
            write!(
                f,
                "\n               with no counts, for the distribution that the code implies"
            )?;
        }
        writeln!(f)
    }

    fn write_tree(&self, code: &PivotCode, f: &mut Formatter<'_>) -> fmt::Result {
        let depth = |row: &Row| row.code.as_ref().map_or(0, |code| code.len() - row.index_bits);
        let merges = self.mean(depth);
        let rare = if code.lists_rare { "; other bytes are listed apart" } else { "" };
        writeln!(
            f,
            "  tree         {} groups, {merges:.2} merges a symbol{rare}",
            code.tree.groups().len()
        )?;
        for (number, &odds) in code.odds.list().iter().enumerate().filter(|(_, odds)| **odds != 0) {
            writeln!(
                f,
                "               fork {number} is coded, and goes right {odds} times in 4096"
            )?;
        }
        Ok(())
    }

    fn write_phrases(&self, code: &Phrases, f: &mut Formatter<'_>) -> fmt::Result {
        let len = self.mean(|row| row.phrase.as_ref().map_or(1, |phrase| phrase.len().max(1)));
        let worst_bits = code.book().measures().worst_bits;
        writeln!(
            f,
            "  phrases      {len:.2} bytes a symbol; at worst, a byte takes {worst_bits} bits"
        )
    }

    fn mean(&self, of: impl Fn(&Row) -> usize) -> f64 {
        self.rows.iter().map(|row| row.probability * of(row) as f64).sum()
    }

    fn write_plan(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Table { plan, image, .. } = self.table;
        writeln!(f, "  table bytes  {}", image.table_bytes())?;
        if let Some(Footprint { symbols, codewords, handle, offsets }) = image.footprint() {
            writeln!(
                f,
                "  linked       {symbols} to read single symbols, {codewords} to write them, {handle} for the handle"
            )?;
            if offsets != 0 {
                writeln!(
                    f,
                    "  AVX-512      decodes every bit offset at once, with {offsets} more bytes on x86-64"
                )?;
            }
        }
        for (title, meeting) in [("lanes", plan.meeting), ("value lanes", plan.value_meeting)] {
            meeting.map_or(Ok(()), |meeting| writeln!(f, "  {title:12} {meeting}"))?;
        }
        for (index, (arch, shape)) in plan.rounds().into_iter().enumerate() {
            let title = if index == 0 { "rounds" } else { "" };
            writeln!(
                f,
                "  {title:12} {arch:17} {} x {} look-ups, {} for each refill",
                shape.lanes, shape.lookups, shape.per_refill
            )?;
        }
        Ok(())
    }

    fn line(&self, row: &Row) -> String {
        let table = self.table;
        let character = row.character().map_or(String::new(), |character| format!("'{character}'"));
        let code = row.code.as_deref().map_or(String::new(), |code| {
            let (path, index) = code.split_at(code.len() - row.index_bits);
            format!("{path} {index}")
        });
        let value = table.image.values.list.get(row.symbol).map_or(String::new(), |value| {
            format!("  base {}, {} extra bits", table.image.values.base_of(value), value.extra_bits)
        });
        let item =
            table.image.items.get(row.symbol).map(|item| item.replace(char::is_control, " "));
        let item = item.or(row.quoted()).unwrap_or_default();
        format!(
            "  {:6} {character:4} {:10.4}% {:6.2}  {code:10}{value}  {item}",
            row.symbol,
            100.0 * row.probability,
            row.bits
        )
    }
}
