//! The Markdown table.

use crate::timing::{race, Runner};

/// One comparison.
pub struct Outcome {
    /// The bytes of the job, or `None` if it is quoted as a time.
    pub bytes: Option<usize>,
    /// Our seconds and the peer's.
    pub seconds: [f64; 2],
    /// Our encoded size over the peer's.
    pub size: Option<f64>,
}

impl Outcome {
    /// Races `ours` against the `peers`, of which the fastest counts.
    pub fn of<'a>(
        bytes: Option<usize>,
        ours: Runner<'a>,
        peers: impl IntoIterator<Item = Runner<'a>>,
    ) -> Self {
        let mut runners: Vec<_> = [ours].into_iter().chain(peers).collect();
        let seconds = race(&mut runners);
        let size =
            runners[0].size.zip(runners[1].size).map(|(ours, peer)| ours as f64 / peer as f64);
        Self {
            bytes,
            seconds: [seconds[0], seconds[1..].iter().copied().fold(f64::INFINITY, f64::min)],
            size,
        }
    }

    pub fn ratio(&self) -> f64 {
        self.seconds[1] / self.seconds[0]
    }
}

pub struct Row {
    pub work: String,
    pub input: String,
    pub outcome: Outcome,
}

pub struct Report {
    filter: String,
    /// The path of every row that names no other.
    path: hufftab::CpuPath,
    pub rows: Vec<Row>,
}

impl Report {
    pub fn new(filter: String) -> Self {
        Self { filter, path: hufftab::CpuPath::current(), rows: Vec::new() }
    }

    /// Prints a row for each named input, and then their geometric mean.
    pub fn compare<'n, T>(
        &mut self,
        work: &str,
        inputs: impl IntoIterator<Item = (&'n str, T)>,
        mut measure: impl FnMut(T) -> Outcome,
    ) {
        if !work.contains(&self.filter) {
            return;
        }
        let first = self.rows.len();
        for (name, input) in inputs {
            let outcome = measure(input);
            if self.rows.is_empty() {
                println!("CPU path: {}\n", self.path);
                println!(
                    "| Work | Input | Ours | Peer | Ratio | Size |\n|---|---|---:|---:|---:|---:|"
                );
            }
            let [ours, peer] = outcome.seconds.map(|seconds| match outcome.bytes {
                Some(bytes) => format!("{:.0} MB/s", bytes as f64 / seconds / 1e6),
                None => format!("{:.2} µs", seconds * 1e6),
            });
            println!(
                "| {work} | {name} | {ours} | {peer} | {:.2} | {} |",
                outcome.ratio(),
                percent(outcome.size)
            );
            self.rows.push(Row { work: work.into(), input: name.into(), outcome });
        }
        if let rows @ [_, _, ..] = &self.rows[first..] {
            let ratios = || rows.iter().map(|row| row.outcome.ratio());
            let mean = (ratios().map(f64::ln).sum::<f64>() / rows.len() as f64).exp();
            let size = percent(rows.iter().filter_map(|row| row.outcome.size).reduce(f64::max));
            let least = ratios().fold(f64::INFINITY, f64::min);
            println!("| **{work}** | **mean (least), largest size** | | | **{mean:.2}** ({least:.2}) | {size} |");
        }
    }
}

fn percent(ratio: Option<f64>) -> String {
    ratio.map_or(String::new(), |ratio| format!("{:+.2}%", 100.0 * (ratio - 1.0)))
}
