const HELLO: &str = "Hello";

hufftab::string_table! {
    struct Constant { strings: { GREETING: HELLO } }
    struct Quoted { strings: { "GREETING": "Hello" } }
    struct Twice { strings: { A: "a", A: "b" } }
    struct Reserved { strings: { LEN: "length" } }
    struct Path { strings: "errors.txt" }
    struct Both { strings: ["a"], lines: "errors.txt" }
    struct Misspelt { line: "errors.txt" }
}

hufftab::string_table! { struct Bytes { strings: { A: b"\xff" } } }

fn main() {}
