//! Decode speed against the length of a message, on logarithmic axes.

use crate::report::Row;

/// A label, a colour, the work that it comes from, and ours (0) or the peer (1).
type Series = (&'static str, &'static str, &'static str, usize);

const PANELS: [(&str, &[Series]); 2] = [
    (
        "A table from the text",
        &[
            ("pivot", "#e07b28", "pivot / Huff0", 0),
            ("streams6", "#3d85c6", "streams6 / Huff0", 0),
            ("huff0_4", "#8fc1e3", "huff0_4 / Huff0", 0),
            ("single", "#3a9d5d", "single, multi / Huff0", 0),
            ("libzstd Huff0", "#555", "pivot / Huff0", 1),
        ],
    ),
    (
        "HPACK, each with the buffer of its peer",
        &[
            ("hufftab, slice", "#3a9d5d", "HPACK / nghttp2", 0),
            ("nghttp2, slice", "#3a9d5d", "HPACK / nghttp2", 1),
            ("hufftab, BytesMut", "#8e5bb5", "HPACK / h2", 0),
            ("h2, BytesMut", "#8e5bb5", "HPACK / h2", 1),
        ],
    ),
];

const PANEL_WIDTH: f64 = 330.0;

pub fn draw(rows: &[Row]) -> Option<String> {
    let mut svg = String::from(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 800 380\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         <text x=\"20\" y=\"24\" font-size=\"15\" font-weight=\"bold\">Decoding English, MB/s by the length of a message</text>\n",
    );
    for (left, (title, series)) in [55.0, 445.0].into_iter().zip(PANELS) {
        let x = |len: f64| left + PANEL_WIDTH * (len.log2() - 3.0) / 14.0;
        let y = |speed: f64| 345.0 - 120.0 * (speed / 40.0).log10().max(0.0);
        svg += &format!("<text x=\"{left}\" y=\"50\" font-weight=\"bold\">{title}</text>\n");
        for speed in [50, 100, 200, 500, 1000, 2000, 5000] {
            let y = y(speed.into());
            let label = left - 6.0;
            svg += &format!("<path d=\"M{left} {y:.1}h{PANEL_WIDTH}\" stroke=\"#e3e3e3\"/><text x=\"{label}\" y=\"{y:.1}\" dy=\"4\" text-anchor=\"end\">{speed}</text>\n");
        }
        for (len, label) in [
            (8, "8 B"),
            (32, "32"),
            (128, "128"),
            (512, "512"),
            (2048, "2 KiB"),
            (8192, "8"),
            (32768, "32"),
            (131072, "128"),
        ] {
            svg += &format!(
                "<text x=\"{:.1}\" y=\"365\" text-anchor=\"middle\">{label}</text>\n",
                x(len.into())
            );
        }
        for (place, &(label, colour, work, side)) in (0..).zip(series) {
            let point = |row: &Row| {
                let speed = row.outcome.bytes? as f64 / row.outcome.seconds[side] / 1e6;
                Some(format!("{:.1},{:.1}", x(row.input.parse().ok()?), y(speed)))
            };
            let rows = rows.iter().filter(|row| row.work.strip_prefix("by length: ") == Some(work));
            let points =
                rows.map(point).collect::<Option<Vec<_>>>().filter(|points| !points.is_empty())?;
            let dashes = ["none", "5 3"][side];
            let stroke = format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\" stroke-dasharray=\"{dashes}\"");
            let legend = 72 + 16 * place;
            svg += &format!("<polyline points=\"{}\" {stroke}/>\n", points.join(" "));
            svg += &format!("<path d=\"M{} {legend}h22\" {stroke}/><text x=\"{}\" y=\"{legend}\" dy=\"4\">{label}</text>\n", left + 6.0, left + 34.0);
        }
    }
    Some(svg + "</svg>\n")
}
