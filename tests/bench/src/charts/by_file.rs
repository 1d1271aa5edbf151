//! The README's chart: decode speed on each file of the corpus.

use crate::report::Row;

/// Each series: its label, its colour, the work that it comes from, and ours (0) or the peer (1).
const SERIES: [(&str, &str, &str, usize); 4] = [
    ("libzstd Huff0", "#9aa3ad", "huff0_4 decode / Huff0", 1),
    ("huff0_4 (same format)", "#8fc1e3", "huff0_4 decode / Huff0", 0),
    ("streams6", "#3d85c6", "streams6 decode / Huff0", 0),
    ("pivot", "#e07b28", "pivot decode / Huff0", 0),
];

const WIDTH: f64 = 760.0;
const FLOOR: f64 = 270.0;
const HEIGHT: f64 = 195.0;

pub fn draw(rows: &[Row]) -> Option<String> {
    let speeds = SERIES.map(|(_, _, work, side)| {
        let gigabytes =
            |row: &Row| row.outcome.bytes.unwrap_or(0) as f64 / row.outcome.seconds[side] / 1e9;
        rows.iter()
            .filter(|row| row.work == work)
            .map(|row| (row.input.clone(), gigabytes(row)))
            .collect::<Vec<_>>()
    });
    speeds.iter().all(|speeds| !speeds.is_empty()).then_some(())?;
    let fastest = speeds.iter().flatten().map(|(_, speed)| *speed).fold(0.0, f64::max);
    let group = (WIDTH - 30.0) / speeds[0].len() as f64;
    let bar = group / (SERIES.len() as f64 + 0.8);

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} 300\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         <text x=\"20\" y=\"24\" font-size=\"15\" font-weight=\"bold\">Huffman decoding, GB/s on one core</text>\n"
    );
    let mut legend = 20.0;
    for (series, ((label, colour, ..), speeds)) in SERIES.iter().zip(&speeds).enumerate() {
        svg += &format!("<rect x=\"{legend}\" y=\"37\" width=\"11\" height=\"11\" fill=\"{colour}\"/><text x=\"{}\" y=\"47\">{label}</text>\n", legend + 16.0);
        legend += 40.0 + 6.5 * label.len() as f64;
        for (file, (name, speed)) in speeds.iter().enumerate() {
            let x = 20.0 + group * file as f64 + bar * series as f64;
            let height = HEIGHT * speed / fastest;
            let top = FLOOR - height;
            svg += &format!("<rect x=\"{x:.1}\" y=\"{top:.1}\" width=\"{:.1}\" height=\"{height:.1}\" fill=\"{colour}\"/>", bar - 2.0);
            svg += &format!("<text x=\"{:.1}\" y=\"{:.1}\" font-size=\"10\" text-anchor=\"middle\">{speed:.1}</text>\n", x + bar / 2.0 - 1.0, top - 4.0);
            if series == 0 {
                let name = name.replace('&', "&amp;").replace('<', "&lt;");
                svg += &format!(
                    "<text x=\"{:.1}\" y=\"{}\" text-anchor=\"middle\">{name}</text>\n",
                    x + 2.0 * bar,
                    FLOOR + 18.0
                );
            }
        }
    }
    Some(svg + "</svg>\n")
}
