const LENGTHS: [u8; 2] = [1, 1];

hufftab::huff_table! {
    struct Named { lengths: LENGTHS }
    struct Counts { counts: COUNTS }
    struct Inside { lengths: [1, SHORT] }
    struct Key { lengths: { EOB: 1, 1: 1 } }
    struct NoLengths { codes: [0, 1] }
    struct Uneven { codes: [0, 1], lengths: [1] }
    struct TooWide { codes: [0, 2], lengths: [1, 1] }
    struct Reversed { codes: [0, 1, 3], lengths: [1, 2, 2], bit_order: lsb }
    struct Assigned { codes: ["0", "1"], assign: in_order }
    struct Repeated { dht: [2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7, 7] }
    struct Gap { lengths: [1, 2, 2], items: u8 = { 0: 1, 2: 3 } }
}

hufftab::huff_table! { struct Sum { lengths: [1, 2 - 1] } }
hufftab::huff_table! { struct Path { lengths: tables::LENGTHS } }
hufftab::huff_table! { struct Count { lengths: [1; TWO] } }
hufftab::huff_table! { struct NoType { lengths: [1, 1], items: [0, 1] } }

fn main() {}
