hufftab::huff_table! {
    struct Misspelled { lenghts: [1, 1], layout: pivit }
    struct TwoSources { lengths: [1, 1], counts: [1, 1] }
    struct NoSource { layout: pivot }
    struct Twice { lengths: [1, 1], max_len: 4, max_len: 5 }
    struct WrongType { lengths: [1, 99], max_len: "many" }
    struct SymbolTwice { lengths: { 0..=3: 2, 2: 2 } }
    struct NoFile { sample: "no/such/file.txt" }
}

hufftab::huff_table! { struct Syntax { lengths: [1, 1] layout: pivot } }

fn main() {}
