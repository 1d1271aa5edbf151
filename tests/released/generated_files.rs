//! A file that the released compiler wrote builds on today's runtime, and does what it did on its own.

macro_rules! on_runtime {
    ($module:ident, $runtime:ident) => {
        mod $module {
            use $runtime as hufftab;
            include!("calls.rs");
            include!(concat!(env!("OUT_DIR"), "/tables.rs"));
        }
    };
}
on_runtime!(then, second);
on_runtime!(now, today);

#[test]
fn every_call_gives_the_same_result() {
    let expected = then::results();
    assert!(expected.len() > 300, "{}", expected.len());
    today::__private::on_every_path(|path| {
        for ((call, found), (_, expected)) in now::results().iter().zip(&expected) {
            assert!(found == expected, "{call}, on {path}");
        }
    });
}
