//! Standalone files: tables with all the code that they need, for a project that wants no dependency.
//!
//! The tables come from the same builders as the runtime's, and the code is in `templates`. That code is safe, and keeps
//! to Rust 1.63 and to what all editions share.

mod fse;
mod shared;
mod single;
mod strings;
mod template;

use crate::code::Code;
use crate::emit::{Declaration, doc_lines};
use crate::error::{Error, Result, is_control, quoted};
use crate::strings::StringTable;
use crate::table::Table;
use proc_macro2::{Ident, TokenStream};
use shared::Needs;
use template::{Values, array};

/// What the file declares beside its tables, and what it takes from Rust's prelude.
const RESERVED_NAMES: [&str; 24] = [
    "Cell",
    "Clone",
    "Codeword",
    "Copy",
    "DecodeError",
    "EncodeError",
    "Err",
    "Fn",
    "From",
    "Into",
    "Iterator",
    "Lsb",
    "Msb",
    "None",
    "Ok",
    "Option",
    "PartialEq",
    "Result",
    "Some",
    "TableRef",
    "Value",
    "WithItems",
    "TABLE",
    "DUPLICATES",
];

/// All of a file's tables are in memory at once, and no one would review more than this.
const MAX_TABLE_BYTES: usize = 4 << 20;

#[derive(Default)]
pub(crate) struct StandaloneFile {
    tables: Vec<Pending>,
    table_bytes: usize,
    needs: Needs,
}

/// A table that waits for what the whole file needs to be known.
enum Pending {
    Code(Box<Table>, Values),
    Strings(Written),
}

/// A table's source, and that of its test.
struct Written {
    source: String,
    test: String,
}

impl StandaloneFile {
    pub(crate) fn add_code(&mut self, table: Table, declaration: &Declaration) -> Result<()> {
        let values = self.admit(
            declaration,
            table.plan.table_bytes + size_of::<u64>() * table.code.alphabet(),
        )?;
        self.needs.add_code(&table);
        let summary = match table.code {
            Code::Fse(_) => "A table of finite-state entropy (FSE).",
            _ => "A prefix code, or Huffman code.",
        };
        let doc = doc_lines(
            table.spec.options.doc.as_deref().filter(|doc| !doc.is_empty()).unwrap_or(summary),
        );
        let values = values
            .with("DOC", doc.map(|line| format!("///{line}")).collect::<Vec<_>>().join("\n"))
            .with("SYMBOL", format_args!("u{}", 8 * table.code.symbol_bytes()))
            .with("FINGERPRINT", format_args!("{:#018x}", table.code.fingerprint()))
            .with("TABLEBYTES", table.plan.table_bytes)
            .with(
                "VALUES",
                array(
                    table
                        .values
                        .iter()
                        .map(|value| format!("Value::new({}, {})", value.base, value.extra_bits)),
                    1,
                ),
            )
            .with(
                "ITEMTYPE",
                as_written(table.spec.options.item_type.as_deref().unwrap_or_default()),
            )
            .with("ITEMS", array(table.items.iter().map(|item| as_written(item)), 1));
        self.tables.push(Pending::Code(table.into(), values));
        Ok(())
    }

    pub(crate) fn add_strings(
        &mut self,
        table: &StringTable,
        names: &[Ident],
        declaration: &Declaration,
    ) -> Result<()> {
        let values = self.admit(declaration, table.parts().total())?;
        self.needs.add_strings(table);
        self.tables.push(Pending::Strings(strings::write(table, names, declaration, values)));
        Ok(())
    }

    /// Checks a table's name and size, and returns the values that every kind of table has.
    fn admit(&mut self, declaration: &Declaration, table_bytes: usize) -> Result<Values> {
        let name = declaration.name.to_string();
        self.table_bytes += table_bytes;
        let refusal = if !name.starts_with(|first: char| first.is_ascii_uppercase())
            || !name.chars().all(|c| c.is_ascii_alphanumeric())
        {
            "in a standalone file a table is named as a struct usually is, as in `LiteralLength`: rename it".into()
        } else if RESERVED_NAMES.contains(&name.as_str()) {
            format!("a standalone file has its own use for {}: rename the table", quoted(&name))
        } else if self.table_bytes > MAX_TABLE_BYTES {
            format!(
                "a standalone file may have at most {} MiB of tables: split the spec",
                MAX_TABLE_BYTES >> 20
            )
        } else {
            let visibility =
                declaration.visibility.to_string().replace(" (", "(").replace(" :: ", "::");
            self.needs.is_public |= visibility == "pub";
            let is_acronym = name.len() > 2 && !name.contains(char::is_lowercase);
            return Ok(Values::default()
                .with(
                    "TEST",
                    format_args!("table_{}_{}", self.tables.len() + 1, name.to_lowercase()),
                )
                .with("NAME", name)
                .with(
                    "ACRONYM",
                    if is_acronym { "#[allow(clippy::upper_case_acronyms)]" } else { "" },
                )
                .with("PUB", if visibility.is_empty() { visibility } else { visibility + " " }));
        };
        Err(Error::new(refusal).in_table(&name))
    }

    pub(crate) fn finish(self) -> String {
        let needs = &self.needs;
        let write = |table| match table {
            Pending::Code(table, values) => match &table.code {
                Code::Prefix(code) => single::write(&table, code, values, needs),
                Code::Fse(code) => fse::write(&table, code, values),
                Code::Pivot(_) | Code::Phrases(_) => unreachable!("the plan refuses them"),
            },
            Pending::Strings(written) => written,
        };
        let (sources, tests): (Vec<_>, Vec<_>) = self
            .tables
            .into_iter()
            .map(write)
            .map(|Written { source, test }| (source, test))
            .unzip();
        let tests = Values::default().with("TESTS", needs.test_helpers() + &tests.join("\n"));
        let mut parts =
            [vec![tests.fill("preamble")], sources, vec![needs.write(), tests.fill("tests")]]
                .concat();
        parts.retain(|part| !part.is_empty());
        parts.join("\n")
    }
}

/// The struct of a code, and its implementation with these `members`.
fn unit_struct(values: Values, members: impl IntoIterator<Item = (&'static str, bool)>) -> String {
    let members = values.fill_all([("identity", true)].into_iter().chain(members));
    values.with("MEMBERS", members).fill("table")
}

/// A user's item or type, which has been checked. It keeps its spacing unless it could hold a comment.
fn as_written(source: &str) -> String {
    if source.contains(|c: char| c == '/' || is_control(c)) {
        source.parse::<TokenStream>().map(|tokens| tokens.to_string()).unwrap_or_default()
    } else {
        source.trim().into()
    }
}
