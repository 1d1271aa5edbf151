//! Counts as spreadsheets print them: with a decimal comma, thousands separators or a percent sign.

use super::Decimal;
use crate::error::quoted;

/// What may stand between groups of three digits.
const SEPARATORS: [char; 6] = [',', '.', ' ', '\u{a0}', '\u{202f}', '\''];

/// Reads a count in any common notation that has only one meaning, in a file with this `delimiter`.
pub(super) fn parse_count(text: &str, delimiter: u8) -> Result<Decimal, String> {
    if let Some(number) = text.strip_suffix('%') {
        return parse_count(number.trim_end_matches(['%', ' ']), delimiter).map(Decimal::percent);
    }
    match SEPARATORS.into_iter().find(|&separator| is_grouped_by(text, separator)) {
        // Where commas separate cells, or tabs do, a point is a decimal point.
        Some('.') if delimiter != b';' && text.matches('.').count() == 1 => text.parse(),
        Some(mark @ (',' | '.')) if text.matches(mark).count() == 1 => {
            let whole = text.replace(mark, "");
            let fraction = text.replace(mark, ".");
            Err(format!(
                "{} is ambiguous: write {whole} for thousands or {fraction}0 for a fraction",
                quoted(text)
            ))
        }
        Some(separator) => text.replace(separator, "").parse(),
        None if text.matches([',', '.']).count() == 1 => text.replace(',', ".").parse(),
        None => text.parse(),
    }
}

/// Whether `text` could be a whole number with `separator` between its thousands.
fn is_grouped_by(text: &str, separator: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|digit| digit.is_ascii_digit());
    text.split_once(separator).is_some_and(|(lead, rest)| {
        (1..=3).contains(&lead.len())
            && !lead.starts_with('0')
            && is_digits(lead)
            && rest.split(separator).all(|group| group.len() == 3 && is_digits(group))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notations_with_one_meaning_are_read() {
        for (text, plain) in
            [("1 234", "1234"), ("1.234.567", "1234567"), ("0,125", "0.125"), ("12,5 %", "0.125")]
        {
            assert_eq!(parse_count(text, b';'), plain.parse(), "{text}");
        }
    }

    #[test]
    fn a_point_is_ambiguous_only_among_semicolons() {
        assert_eq!(parse_count("1.234", b','), "1.234".parse());
        assert!(parse_count("1.234", b';').is_err());
        assert!(parse_count("1,234", b'\t').is_err());
    }
}
