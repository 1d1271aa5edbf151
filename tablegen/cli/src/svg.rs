//! Drawing tables: the distribution, the code lengths under it, and the tree.

use crate::summary::{Row, Summary};
use hufftab_gen::__private::Code;

const WIDTH: f64 = 900.0;
const LEFT: f64 = 56.0;
const PLOT: f64 = WIDTH - LEFT - 24.0;

/// More bars or leaves than these could not be told apart.
const MAX_BARS: usize = 288;
const MAX_LEAVES: usize = 40;

const BLUE: &str = "#3d85c6";
const PALE: &str = "#b9d7ee";
const ORANGE: &str = "#d9690f";
const GREY: &str = "#66707a";

pub(crate) fn draw(summaries: &[Summary<'_>]) -> String {
    let mut canvas = Canvas { body: String::new(), y: 0.0 };
    for summary in summaries {
        let table = summary.table;
        canvas.y += 32.0;
        let name = table.spec.name();
        let layout = table.code.layout_name();
        let title = format!(
            "{name} ({layout}): {:.3} bits a symbol, entropy {:.3}",
            summary.cost(),
            summary.entropy()
        );
        canvas.text((LEFT, canvas.y), "start", 16, "#222", &title);
        if !summary.rows.is_empty() {
            canvas.bars(summary);
            canvas.tree(summary);
        }
    }
    let body = canvas.body;
    let height = canvas.y + 12.0;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

/// Panels are stacked from the top down.
struct Canvas {
    body: String,
    y: f64,
}

/// The symbols whose codes start with `path`.
struct Subtree<'a> {
    path: String,
    rows: Vec<&'a Row>,
}

impl Subtree<'_> {
    fn probability(&self) -> f64 {
        self.rows.iter().map(|row| row.probability).sum()
    }

    fn is_leaf(&self) -> bool {
        self.rows[0].bits as usize - self.rows[0].index_bits == self.path.len()
    }
}

fn label(row: &Row) -> String {
    match row.character() {
        Some(' ') => "sp".into(),
        Some(character) => character.into(),
        None => format!("{:02x}", row.symbol),
    }
}

impl Canvas {
    fn text(&mut self, (x, y): (f64, f64), anchor: &str, size: u32, colour: &str, text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.body += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\" font-size=\"{size}\" fill=\"{colour}\">{text}</text>\n"
        );
    }

    fn line(&mut self, (x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str, width: f64) {
        self.body += &format!(
            "<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"{colour}\" stroke-width=\"{width:.1}\"/>\n"
        );
    }

    fn caption(&mut self, text: &str) {
        self.y += 26.0;
        self.text((LEFT, self.y), "start", 12, GREY, text);
        self.y += 12.0;
    }

    /// Moves down past a plot of `height` with four grid lines, and returns where values fall.
    fn axes(&mut self, height: f64, most: f64, unit: &str) -> impl Fn(f64) -> f64 + use<> {
        let step = [0.05, 0.25, 0.5]
            .into_iter()
            .chain((1..).map(f64::from))
            .find(|step| 4.0 * step >= most)
            .unwrap_or(most);
        self.y += height;
        let floor = self.y;
        let place = move |value: f64| floor - height * (value / (4.0 * step)).min(1.0);
        for value in (0..=4).map(|line| f64::from(line) * step) {
            self.line((LEFT, place(value)), (LEFT + PLOT, place(value)), "#e3e6ea", 1.0);
            self.text(
                (LEFT - 6.0, place(value) + 4.0),
                "end",
                10,
                GREY,
                &format!("{}{unit}", (value * 100.0).round() / 100.0),
            );
        }
        place
    }

    fn bars(&mut self, summary: &Summary<'_>) {
        let mut rows: Vec<&Row> = summary.rows.iter().filter(|row| row.probability > 0.0).collect();
        rows.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        let cut = if rows.len() > MAX_BARS {
            format!(" (the first {MAX_BARS} of {})", rows.len())
        } else {
            String::new()
        };
        rows.truncate(MAX_BARS);
        let pitch = (PLOT / rows.len() as f64).min(48.0);
        let centres = || {
            rows.iter().enumerate().map(|(place, row)| (LEFT + pitch * (place as f64 + 0.5), *row))
        };
        let ideal = |row: &Row| row.probability.recip().log2();

        let implied = if summary.table.counts.is_some() { "" } else { " that the code implies" };
        self.caption(&format!("Probability{implied}, commonest symbol first{cut}"));
        let place = self.axes(90.0, 100.0 * rows[0].probability, "%");
        centres().for_each(|(x, row)| {
            self.line((x, place(0.0)), (x, place(100.0 * row.probability)), BLUE, 0.8 * pitch)
        });

        self.caption(
            "Bits: the code's length (bars) against the ideal for that probability (marks)",
        );
        let place = self.axes(
            140.0,
            rows.iter().map(|row| row.bits.max(ideal(row))).fold(1.0, f64::max),
            "",
        );
        for (x, row) in centres() {
            self.line((x, place(0.0)), (x, place(row.bits)), PALE, 0.8 * pitch);
            self.line(
                (x - 0.4 * pitch, place(ideal(row))),
                (x + 0.4 * pitch, place(ideal(row))),
                ORANGE,
                2.5,
            );
            if pitch >= 9.0 && row.phrase.is_none() {
                self.text(
                    (x, self.y + 13.0),
                    "middle",
                    if label(row).len() > 1 && pitch < 14.0 { 7 } else { 10 },
                    "#222",
                    &label(row),
                );
            }
        }
        self.y += 16.0;
    }

    fn tree(&mut self, summary: &Summary<'_>) {
        if let Code::Phrases(_) = summary.table.code {
            let mut rows: Vec<_> = summary.rows.iter().collect();
            rows.sort_by_key(|row| row.bits as u32);
            let phrases: Vec<_> = rows.iter().take(24).flat_map(|row| row.quoted()).collect();
            self.caption("The phrases with the shortest codes");
            return phrases.chunks(6).for_each(|line| self.caption(&line.join(", ")));
        }
        if summary.rows.iter().any(|row| row.code.is_none()) {
            return self
                .caption("Symbols have no fixed bit strings in this layout, so there is no tree.");
        }
        // Open the likeliest fork until there is no room for more leaves.
        let mut leaves = vec![Subtree { path: String::new(), rows: summary.rows.iter().collect() }];
        while leaves.len() < MAX_LEAVES {
            let forks = leaves.iter().enumerate().filter(|(_, subtree)| !subtree.is_leaf());
            let Some((index, fork)) =
                forks.max_by(|(_, a), (_, b)| a.probability().total_cmp(&b.probability()))
            else {
                break;
            };
            let children = ["0", "1"].map(|bit| {
                let path = fork.path.clone() + bit;
                let rows = fork
                    .rows
                    .iter()
                    .copied()
                    .filter(|row| row.code.as_ref().is_some_and(|code| code.starts_with(&path)))
                    .collect();
                Subtree { path, rows }
            });
            leaves
                .splice(index..=index, children.into_iter().filter(|child| !child.rows.is_empty()));
        }
        let is_pivot = matches!(summary.table.code, Code::Pivot(_));
        self.caption(if is_pivot {
            "Pivot tree: each fork is a merge, and line width follows traffic"
        } else {
            "Code tree: 0 goes left, line width follows traffic, and +n is n rarer symbols"
        });
        let depth = leaves.iter().map(|leaf| leaf.path.len()).max().unwrap_or(0) as f64;
        let step = (260.0 / depth).min(34.0);
        self.subtree(&leaves, 0, (LEFT, PLOT / leaves.len() as f64, step), is_pivot);
        self.y += depth * step + if is_pivot { 44.0 } else { 18.0 };
    }

    /// Draws `leaves`, which share `depth` bits, from `left` on. Returns where their root is.
    fn subtree(
        &mut self,
        leaves: &[Subtree<'_>],
        depth: usize,
        (left, pitch, step): (f64, f64, f64),
        is_pivot: bool,
    ) -> (f64, f64) {
        let y = self.y + depth as f64 * step;
        if let Some(leaf) =
            leaves.first().filter(|leaf| leaves.len() == 1 && leaf.path.len() == depth)
        {
            let x = left + pitch / 2.0;
            self.leaf(leaf, (x, y), pitch, is_pivot);
            return (x, y);
        }
        let (zeros, ones) =
            leaves.split_at(leaves.partition_point(|leaf| leaf.path.as_bytes()[depth] == b'0'));
        let sides = [(zeros, left), (ones, left + pitch * zeros.len() as f64)]
            .into_iter()
            .filter(|(side, _)| !side.is_empty());
        let children: Vec<_> = sides
            .map(|(side, left)| {
                (self.subtree(side, depth + 1, (left, pitch, step), is_pivot), side)
            })
            .collect();
        let x = children.iter().map(|(child, _)| child.0).sum::<f64>() / children.len() as f64;
        for (child, side) in children {
            self.line(
                (x, y),
                child,
                BLUE,
                0.8 + 7.0 * side.iter().map(Subtree::probability).sum::<f64>(),
            );
        }
        (x, y)
    }

    fn leaf(&mut self, leaf: &Subtree<'_>, (x, y): (f64, f64), pitch: f64, is_pivot: bool) {
        if !leaf.is_leaf() {
            return self.text((x, y + 13.0), "middle", 9, GREY, &format!("+{}", leaf.rows.len()));
        }
        let mut rows = leaf.rows.clone();
        rows.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        let shown = ((pitch / 16.0) as usize).max(1);
        let labels: Vec<_> = rows
            .iter()
            .take(shown)
            .map(|row| label(row))
            .chain((rows.len() > shown).then(|| "…".into()))
            .collect();
        self.text((x, y + 14.0), "middle", 11, "#222", &labels.join(" "));
        if is_pivot {
            self.text(
                (x, y + 27.0),
                "middle",
                10,
                GREY,
                &format!("{} in {} bits", rows.len(), rows[0].index_bits),
            );
            self.text(
                (x, y + 39.0),
                "middle",
                10,
                GREY,
                &format!("{:.1}%", 100.0 * leaf.probability()),
            );
        }
    }
}
