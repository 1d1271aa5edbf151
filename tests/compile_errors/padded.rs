hufftab::huff_table! { struct Urls { phrases: { "www.": 1 } } }

fn decode(_: impl hufftab::DecodePadded) {}

fn main() {
    decode(Urls);
}
