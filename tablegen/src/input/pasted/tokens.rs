//! Cutting a program's source into words and marks, without its comments.

use std::path::Path;

/// What the name of a file says of its language. Text that is pasted into a spec has none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Rust,
    Python,
    /// C and its relatives, or whatever was pasted.
    Other,
}

impl Dialect {
    pub(super) fn of(path: &Path) -> Self {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("rs") => Self::Rust,
            Some("py") => Self::Python,
            _ => Self::Other,
        }
    }
}

/// A word, a number, a mark, a string or a line of the preprocessor.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    pub(super) offset: usize,
    pub(super) starts_line: bool,
}

impl Token<'_> {
    pub(super) fn is_word(self) -> bool {
        self.text.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !self.is_string()
    }

    pub(super) fn is_string(self) -> bool {
        self.text.len() > 1 && self.text.ends_with(['"', '\'']) && !self.is_directive()
    }

    pub(super) fn is_directive(self) -> bool {
        self.text.len() > 1 && self.text.starts_with('#')
    }

    /// By how much it changes the depth of brackets.
    pub(super) fn nesting(self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

/// The number of tokens from the opening bracket that `tokens` start with through its partner.
pub(super) fn group_len(tokens: &[Token<'_>]) -> Option<usize> {
    let mut depth = 0;
    let is_end = |token: &Token<'_>| {
        depth += token.nesting();
        depth == 0
    };
    tokens.iter().position(is_end).map(|last| last + 1)
}

pub(super) fn tokens(source: &str, dialect: Dialect) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token<'_>> = Vec::new();
    let mut rest = source.trim_start();
    while !rest.is_empty() {
        let offset = source.len() - rest.len();
        if let Some(len) = comment_len(rest, dialect) {
            rest = rest[len..].trim_start();
            continue;
        }
        let last = tokens.last();
        let may_be_lifetime =
            dialect == Dialect::Rust || last.is_some_and(|last| matches!(last.text, "&" | "<"));
        let starts_line =
            last.is_none_or(|last| source[last.offset + last.text.len()..offset].contains('\n'));
        let (text, after) = rest.split_at(token_len(rest, dialect, may_be_lifetime));
        tokens.push(Token { text, offset, starts_line });
        rest = after.trim_start();
    }
    tokens
}

fn comment_len(rest: &str, dialect: Dialect) -> Option<usize> {
    match (rest.as_bytes(), dialect) {
        ([b'#', ..], Dialect::Python) | ([b'/', b'/', ..], Dialect::Rust) => {
            Some(through(rest, 0, "\n"))
        }
        (_, Dialect::Python) => None,
        ([b'#', b'[' | b'!', ..], _) => None,
        ([b'#', ..], _) => (!is_directive(rest)).then(|| through(rest, 0, "\n")),
        ([b'/', b'/', ..], _) => Some(continued_line_len(rest)),
        ([b'/', b'*', ..], Dialect::Rust) => Some(nested_comment_len(rest)),
        ([b'/', b'*', ..], _) => Some(through(rest, "/*".len(), "*/")),
        _ => None,
    }
}

/// Whether the `#` that `rest` starts with is C's. If not, it starts a comment.
fn is_directive(rest: &str) -> bool {
    const DIRECTIVES: [&str; 11] = [
        "if", "ifdef", "ifndef", "elif", "else", "endif", "include", "embed", "define", "undef",
        "pragma",
    ];

    let name = rest[1..].trim_start_matches([' ', '\t']);
    DIRECTIVES.contains(&&name[..word_len(name)])
}

fn token_len(rest: &str, dialect: Dialect, may_be_lifetime: bool) -> usize {
    const OPERATORS: [&str; 13] =
        ["==", "!=", "<=", "=>", "::", "+=", "-=", "*=", "|=", "&=", "^=", "<<", "//"];

    let mut characters = rest.chars();
    let first = characters.next().unwrap_or_default();
    let is_character =
        matches!((characters.next(), characters.next()), (Some('\\'), _) | (_, Some('\'')));
    let quoted = match first {
        '"' | '\''
            if dialect == Dialect::Python
                && rest.get(..3).is_some_and(|three| three.matches(first).count() == 3) =>
        {
            Some(through(rest, 3, &rest[..3]))
        }
        '"' => Some(quoted_len(rest, first, true).unwrap_or(rest.len())),
        '\'' if is_character || !may_be_lifetime => quoted_len(rest, first, false),
        'r' | 'R' if dialect != Dialect::Python => raw_string_len(rest),
        '#' if is_directive(rest) => Some(directive_len(rest)),
        _ => None,
    };
    let operator = || {
        OPERATORS
            .iter()
            .find(|operator| rest.starts_with(**operator))
            .map(|operator| operator.len())
    };
    quoted.or_else(operator).unwrap_or(word_len(rest).max(first.len_utf8()))
}

fn word_len(rest: &str) -> usize {
    let is_number = rest.starts_with(|first: char| first.is_ascii_digit());
    let is_part = |c: char| c.is_alphanumeric() || c == '_' || (is_number && "'.".contains(c));
    rest.find(|c| !is_part(c)).unwrap_or(rest.len())
}

/// The length through the first `end` that starts at `from` or later, or else all of it.
fn through(rest: &str, from: usize, end: &str) -> usize {
    rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len())
}

/// In C, a backslash at the end of a line joins the next one to it.
fn continued_line_len(rest: &str) -> usize {
    let mut line_ends = rest.match_indices('\n').map(|(at, _)| at);
    line_ends.find(|&at| !rest[..at].ends_with('\\')).unwrap_or(rest.len())
}

/// A comment may start in a directive and go on below it, so the directive stops there.
fn directive_len(rest: &str) -> usize {
    let line = &rest[..continued_line_len(rest)];
    let is_open_comment =
        |&at: &usize| !line[at..].contains("*/") && line[..at].matches('"').count() % 2 == 0;
    line.rfind("/*").filter(is_open_comment).unwrap_or(line.len())
}

fn nested_comment_len(rest: &str) -> usize {
    let mut depth = 0;
    let mut len = 0;
    while let Some(pair) = rest.as_bytes().get(len..len + 2) {
        depth += i32::from(pair == b"/*") - i32::from(pair == b"*/");
        len += if matches!(pair, b"/*" | b"*/") { pair.len() } else { 1 };
        if depth == 0 {
            return len;
        }
    }
    rest.len()
}

/// The length through the `quote` that closes the one in front.
fn quoted_len(rest: &str, quote: char, spans_lines: bool) -> Option<usize> {
    let mut characters = rest.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (_, '\n') if !spans_lines => return None,
            (at, character) if character == quote => return Some(at + 1),
            _ => {}
        }
    }
}

/// The length of Rust's `r#".."#` or C++'s `R"x(..)x"`, if `rest` starts with one.
fn raw_string_len(rest: &str) -> Option<usize> {
    /// C++ allows this many characters before the parenthesis.
    const MAX_DELIMITER: usize = 16;

    if let Some(inside) = rest.strip_prefix("R\"") {
        let open = inside.bytes().take(MAX_DELIMITER + 1).position(|byte| byte == b'(')?;
        return Some(through(rest, "R\"".len() + open, &format!("){}\"", &inside[..open])));
    }
    let inside = rest.strip_prefix('r')?.trim_start_matches('#').strip_prefix('"')?;
    let start = rest.len() - inside.len();
    Some(through(rest, start, &format!("\"{}", &rest[1..start - 1])))
}
