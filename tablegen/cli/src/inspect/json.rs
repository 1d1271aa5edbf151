//! A table, for other programs to read.

use crate::summary::Summary;
use hufftab_gen::__private::Code;
use serde_json::{Value, json};

pub(super) fn to_json(summary: &Summary<'_>) -> Value {
    let table = summary.table;
    let rounds = table.plan.rounds().into_iter().map(|(arch, shape)| {
        json!({ "arch": arch.to_string(), "lanes": shape.lanes, "lookups": shape.lookups, "per_refill": shape.per_refill })
    });
    let symbols = summary.rows.iter().map(|row| {
        let value = table.image.values.list.get(row.symbol);
        json!({
            "symbol": row.symbol,
            "count": table.counts.as_ref().map(|counts| counts.get(row.symbol).unwrap_or(&0)),
            "probability": row.probability,
            "bits": row.bits,
            "code": row.code,
            "base": value.map(|value| table.image.values.base_of(value)),
            "extra_bits": value.map(|value| value.extra_bits),
            "phrase": row.quoted(),
            "item": table.image.items.get(row.symbol),
        })
    });
    json!({
        "name": table.spec.name(),
        "layout": table.code.layout_name(),
        "fingerprint": format!("{:#018x}", table.code.fingerprint()),
        "bits_per_symbol": summary.cost(),
        "entropy": summary.entropy(),
        "table_bytes": table.image.table_bytes(),
        "linked_bytes": table.image.footprint().map(|linked| {
            json!({ "symbols": linked.symbols, "codewords": linked.codewords, "handle": linked.handle, "offsets": linked.offsets })
        }),
        "meeting_bits": table.plan.meeting.map(|meeting| meeting.0),
        "value_meeting_bits": table.plan.value_meeting.map(|meeting| meeting.0),
        "odds": if let Code::Pivot(code) = &table.code { Some(code.odds.list()) } else { None },
        "plan": { "tables": table.plan.tables.to_string(), "reason": table.plan.reason, "rounds": rounds.collect::<Vec<_>>() },
        "symbols": symbols.collect::<Vec<_>>(),
    })
}
