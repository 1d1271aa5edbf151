hufftab::huff_table! {
    struct Over { lengths: [1, 1, 2] }
    struct Under { lengths: [1, 3] }
    struct Clash { codes: { 'a': "10", 'b': "101", 'c': "0" } }
    struct Nothing { counts: [0, 0] }
    struct TooMany { counts: [1; 40], max_len: 5 }
    struct Run { counts: [0, 9], layout: huff0_4 }
    struct Unfinished { weights: [4, 3, 2, 0, 1], layout: huff0_1 }
    struct Changed { lengths: [1, 1], fingerprint: 0x1234 }
}

hufftab::fse_table! {
    struct Crowded { counts: [1; 40], accuracy_log: 5 }
    struct Uneven { weights: [20, 11] }
    struct Mismatched { weights: [16, 16], accuracy_log: 6 }
}

fn main() {}
