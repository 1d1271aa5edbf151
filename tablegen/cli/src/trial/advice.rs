//! What the user is told to do, and why.

use super::candidates::{Method, Setting};
use super::choice::{LEAST_SAVING, TOLERANCE, TRIVIAL, choose};
use super::input::Specimen;
use super::remarks::{FRAMED_LEN, remarks};
use super::{Arguments, Trial, decoders, delivery};
use crate::Result;
use hufftab_gen::__private::shown;

/// The advice, as paragraphs with an empty line before each.
pub(super) fn advise(trials: &[Trial], input: &Specimen, arguments: &Arguments) -> Result<String> {
    let total = input.total() as f64;
    let size = if arguments.embedded { Trial::embedded_bytes } else { Trial::data_bytes };
    let best = choose(trials, total, input.excerpt.mean_len(), |trial| size(trial, input));

    let Some(string_bytes) = input.string_table else {
        return Ok(remarks(best, input, arguments)? + &recommend(best, input, arguments)?);
    };
    let code_bytes = decoders::bytes("Strings");
    // Plain lines need a byte each to end them.
    let plain_bytes = (total + input.messages as f64) * (1.0 - LEAST_SAVING);
    if arguments.embedded && (string_bytes + code_bytes) as f64 > plain_bytes {
        return recommend(None, input, arguments);
    }
    let size = format!(
        "It takes {string_bytes} bytes, which is {:.1}% of the text, and about {code_bytes} of code. It can print any one line",
        100.0 * string_bytes as f64 / total
    );
    // A file of lines that is too small for its tables is more likely a program's messages than a sample.
    if arguments.embedded || !best.is_some_and(|best| best.repays_its_tables(input)) {
        let source = delivery::strings(&arguments.sample[0], arguments.output.as_deref())?;
        let otherwise = match best.filter(|_| !arguments.embedded) {
            Some(best) => format!(
                "\nWith {}, the decoder's tables alone would take {} bytes, which so few lines do not repay.\n\
                 If they are only a sample of strings that arrive at run time, take phrases all the same, and learn\n\
                 them from more lines if you can:\n\n{}\n",
                best.candidate.name,
                best.candidate.table_bytes(),
                delivery::training(arguments)
            ),
            None => String::new(),
        };
        return Ok(format!(
            "\nRecommendation: a string table, for fixed messages that ship inside your program.\n{size}.\n{source}{otherwise}"
        ));
    }
    Ok(format!(
        "{}\nIf these lines are all that you need, and ship inside your program, use a string table instead.\n{size}:\n{}",
        recommend(best, input, arguments)?,
        delivery::strings(&arguments.sample[0], None)?
    ))
}

fn recommend(best: Option<&Trial>, input: &Specimen, arguments: &Arguments) -> Result<String> {
    let unsaved = arguments.output.as_ref().map_or(String::new(), |path| {
        format!("There is no table to save, so {} was not written.\n", shown(path))
    });
    let counted = if arguments.embedded { ", counting its code and tables" } else { "" };
    let Some(best) = best else {
        return Ok(format!(
            "\nRecommendation: store this data as it is. No layout saves even {}%{counted}.\n{unsaved}",
            100.0 * LEAST_SAVING
        ));
    };
    let table = match &best.candidate.method {
        Method::Table(table) => table,
        Method::PerBlock => {
            return Ok(format!(
                "\nRecommendation: a table for each block. One table for all the data would be larger or slower.\n{unsaved}{}",
                framing("hufftab::frame::PerBlock")
            ));
        }
        Method::Numbers => {
            return Ok(format!(
                "\nRecommendation: frame::Auto, which codes each byte of a number with a table of its own.\n\
                 For whole files, run `hufftab compress FILE`.\n{unsaved}{}",
                framing("hufftab::frame::Auto")
            ));
        }
    };

    let mut text = format!(
        "\nRecommendation: {}. It is usually the fastest decoder of those whose size is close to the smallest{counted}:\n\
         within {}% of that, or within {}% of the input.\n",
        best.candidate.name,
        100.0 * TOLERANCE,
        100.0 * TRIVIAL
    );
    text += &delivery::table(table, best.candidate.lookup(), arguments)?;
    if !arguments.embedded && best.candidate.options.contains(&Setting::RejectUnseen) {
        text += "\nIt refuses bytes that the sample lacks. A frame stores a block with such a byte as it is.\n";
    }
    if best.bytes_with_tables(input) > Some(input.total() as f64) {
        text += "\nIts tables take more space than it saves on this sample. If that is all your data, pass --embedded.\n";
    }
    if !arguments.embedded && input.excerpt.mean_len() >= FRAMED_LEN {
        text += &framing("&MyTable");
    }
    Ok(text)
}

fn framing(table: &str) -> String {
    format!(
        "\nTo store the data from a program, with lengths and checksums, turn on hufftab's feature `frame`:\n\n\
         let mut writer = hufftab::frame::Writer::new({table}, file);\n\
         writer.write_all(data)?;\n\
         writer.finish()?;\n"
    )
}
