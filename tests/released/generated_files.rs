//! A file that a released compiler wrote builds on today's runtime, and does what it did on its own.

macro_rules! on_runtime {
    ($module:ident, $file:literal, $runtime:ident $(, $more_calls:literal)?) => {
        mod $module {
            use $runtime as hufftab;
            include!("calls.rs");
            $(include!($more_calls);)?
            include!(concat!(env!("OUT_DIR"), $file));
        }
    };
}
on_runtime!(second_then, "/second.rs", second);
on_runtime!(second_now, "/second.rs", today);
on_runtime!(third_then, "/third.rs", third, "string_calls.rs");
on_runtime!(third_now, "/third.rs", today, "string_calls.rs");

#[test]
fn every_call_gives_the_same_result() {
    let second = (second_then::results(), second_now::results as fn() -> _);
    for (expected, results) in [second, (third_then::results(), third_now::results)] {
        assert!(expected.len() > 300, "{}", expected.len());
        today::__private::on_every_path(|path| {
            for ((call, found), (_, expected)) in results().iter().zip(&expected) {
                assert!(found == expected, "{call}, on {path}");
            }
        });
    }
}

#[test]
fn string_tables_give_the_same_text() {
    let found = third_now::strings();
    assert_eq!(found, third_then::strings());
    assert!(
        include_str!("../../codec/examples/quickstart.txt")
            .lines()
            .all(|line| found[0].contains(line))
    );
}
