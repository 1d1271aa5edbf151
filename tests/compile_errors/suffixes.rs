hufftab::huff_table! {
    struct Counts { counts: [1k, 500, 2M] }
    struct Budget { lengths: [1, 1], max_table_bytes: 4k }
    struct Text { codes: ["0"b, "1"] }
    struct Unset { sample: env!("NO_SUCH_VARIABLE") }
}

fn main() {}
