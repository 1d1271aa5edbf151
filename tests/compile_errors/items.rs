hufftab::huff_table! {
    struct Mistyped { lengths: [1, 1], items: u8 = [1, "two"] }
    struct Short { lengths: [1, 2, 2], items: u8 = [1, 2] }
}

fn main() {}
