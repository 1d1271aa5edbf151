//! Decodes a file a given number of times, so that `.ci/model` can count the instructions of that.

use hufftab::dynamic::{PivotTable, Unseen, count_bytes};
use hufftab::prelude::*;
use hufftab_zxc::{SLACK, Zxc, counts};
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let [coder, times, path] = &args[..] else {
        return Err("usage: repeat pivot|zxc TIMES FILE".into());
    };
    let times: usize = times.parse()?;
    let data = std::fs::read(path)?;
    let mut decoded = vec![0; data.len() + SLACK];
    if coder == "pivot" {
        let mut table = PivotTable::new();
        table.rebuild_quickly(&count_bytes(&data), Unseen::Reject)?;
        let packed = table.encode_to_vec(&data)?;
        for _ in 0..times {
            table.decode(&packed, &mut decoded[..data.len()])?;
        }
    } else {
        let mut zxc = Zxc::new(&counts(&data));
        let packed = zxc.encode_to_vec(&data);
        for _ in 0..times {
            zxc.decode(&packed, data.len(), &mut decoded);
        }
    }
    assert!(decoded.starts_with(&data));
    Ok(())
}
