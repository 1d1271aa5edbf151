hufftab::huff_table! {
    struct Order { lengths: [1, 1], layout: streams6, bit_order: msb }
    struct Deep { counts: [1, 1], layout: huff0_4, max_len: 12 }
    struct Wide { counts: [1; 300], layout: pivot }
    struct Fixed { lengths: [1, 1], unseen: keep }
    struct States { counts: [1, 1], states: 4 }
    struct Machine { counts: [1, 1], layout: rans, lookup: state_machine }
    struct Huge { lengths: [1, 30], incomplete: allow, lookup: flat }
    struct NotCanonical { codes: ["1", "00", "01"], lookup: compare }
    struct Budget { lengths: [8; 256], max_table_bytes: 100 }
}

hufftab::fse_table! {
    struct Three { counts: [1, 1], states: 3, layout: pivot }
}

fn main() {}
