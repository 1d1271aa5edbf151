use super::*;

/// Reads what `reference` names, where its file holds `source`.
fn read(source: &str, reference: &str) -> std::result::Result<Vec<i128>, String> {
    let Reference { path, name, picks } = Reference::parse(reference).unwrap();
    let pasted = parse(source, Dialect::of(path.as_ref()), name, &picks, Rows::Even);
    pasted.map(|pasted| pasted.numbers).map_err(|fault| fault.cause)
}

#[test]
fn literals_comments_and_declarations_of_several_languages() {
    for source in [
        "1, 0x0F, 0b1_0u8, /* 7, */ 0o10, // 9,\n -1,",
        "1, 15\n2, 8, -1\n",
        "&[1, 015, 2usize, 08, -1];",
        "#[rustfmt::skip] pub const A: [i32; 5] = [1, 15, 2, 8, -1,];",
        "static A: [&[i8]; 2] = [&[1], &[15, 2, 8, -1]];",
        "static const int16_t a[2][3] = { { 1U, 0XfUL, 0b1'0 }, { 010, -1 } };",
        "# was L = [0]\nL = [1, 15, # short\n 2, 8, -1]\nprint(L)",
        "export const L = [1, 15, 2, 8, -1] as const;",
    ] {
        assert_eq!(read(source, "t"), Ok(vec![1, 15, 2, 8, -1]), "{source}");
    }
    assert_eq!(read("[[5; 2], [6; 1]]", "t"), Ok(vec![5, 5, 6]));
    for spaced in ["1 2 2", "[[1 2]\n [2]]"] {
        assert_eq!(read_pasted(spaced, Rows::Even, "".as_ref()).unwrap().0.numbers, [1, 2, 2]);
    }
}

#[test]
fn one_array_of_a_file_is_picked_by_its_name() {
    let file = "const N: usize = 2; const A: [u8; N] = [1, 2];\nstatic AB: &'static [u8] = &[3]; fn f() { let x = A[0]; }";
    assert_eq!([read(file, "t#A"), read(file, "t#AB")], [Ok(vec![1, 2]), Ok(vec![3])]);
    assert!(read(file, "t").unwrap_err().contains("a second array"));
    assert!(read(file, "t#B").unwrap_err().contains("no array `B`"));
    assert!(read(file, "t#N").unwrap_err().contains("an expression"));

    for (source, file) in [
        ("const B: [u8; C.len()] = [9]; const C: [u8; 2] = [1, 2];", "t.rs"),
        (
            "const S: &str = r#\"\" /* \"#; /* /* */ const C: [u8; 1] = [9]; */ const C: [u8; 2] = [1, 2];",
            "t.rs",
        ),
        ("char *s = \"/*\", q = '\"'; int C[] = {1, 2}; /* */", "t.c"),
        (
            "#define C_LEN 2 /* is\n it's */\nint b[C] = {9}; const int C[C_LEN] PROGMEM = {1, 2};",
            "t.c",
        ),
        ("DECLARE_ALIGNED(16, const uint8_t, C)[2] = {1, 2};", "t.c"),
        ("class T { public: static constexpr std::array<int, 2> C = {{1, 2}}; };", "t.cpp"),
        ("static final int[] C = {1, 2};", "T.java"),
        ("class T:\n  '''C = [9]'''\n  C: list[int] = [1, 2]", "t.py"),
    ] {
        assert_eq!(read(source, &format!("{file}#C")), Ok(vec![1, 2]), "{source}");
    }
}

#[test]
fn short_rows_get_the_zeros_that_c_gives_them() {
    assert_eq!(read("int l[2][2] = {{1}, {2, 2}};", "t"), Ok(vec![1, 0, 2, 2]));
    assert_eq!(read("#define N (1 + 1)\nint l[][N + 1] = {{1}, {2}};", "t"), Ok(vec![1, 0, 0, 2]));
    assert_eq!(read("int l[2][2][2] = {{{1}}, {{2}, {3}}};", "t"), Ok(vec![1, 0, 0, 0, 2, 0, 3]));
}

#[test]
fn rows_and_columns_are_picked_by_their_indices() {
    let source = "const entry t[2][N] = { { {1, 2, EOL}, {3, 4, F(5, 6)} }, { {7, 8, 9} } };";
    assert_eq!(read(source, "t#t[0][][1]"), Ok(vec![2, 4]));
    assert_eq!(read(source, "t#[1]"), Ok(vec![7, 8, 9]));
    assert_eq!(
        read("const T: [(usize, u64); 2] = [(1, 0x2), (3, 4)];", "t#T[][0]"),
        Ok(vec![1, 3])
    );
    for (reference, cause) in
        [("t#t[2]", "no index 2"), ("t#t[0]", "`EOL`"), ("t#t[1][0][0][0]", "fewer levels")]
    {
        assert!(read(source, reference).unwrap_err().contains(cause), "{reference}");
    }
    assert!(read("int t[][1] = { ROWS, {1} };", "t#t[1]").unwrap_err().contains("`ROWS`"));
}

#[test]
fn what_is_not_fully_understood_is_refused_by_its_shape() {
    for (source, reference, cause) in [
        ("1, 017", "t", "15 in C and 17 in Rust"),
        ("1, 8 - 1", "t", "an expression with `-`"),
        ("8 -1", "t", "an expression with `-`"),
        ("1, 1 << 2", "t", "an expression with `<<`"),
        ("1, MAX", "t", "found `MAX`"),
        ("1, F(2)", "t", "a call"),
        ("1, 2.5", "t", "found `2.5`"),
        ("1, 4k", "t", "found `4k`"),
        ("1,,2,2", "t", "no number stands before this comma"),
        ("{1, 2\n 2}", "t", "a comma is missing"),
        ("1;2;2", "t", "`;`"),
        ("[1 2; 3 4]", "t", "`;`"),
        ("[0; 99999999999]", "t", "at most 65536"),
        ("[[[0; 9999]; 9999]; 9999]", "t", "at most 65536"),
        ("int l[2][9999999999] = {{1}, {1}};", "t", "at most 65536"),
        ("a = [1, 2", "t", "never closed"),
        ("[1, 2}", "t", "does not match"),
        (&("[".repeat(99) + &"]".repeat(99)), "t", "too deeply"),
        ("{{1}, {2, 2}}", "t", "shorter than another"),
        ("int l[2][N] = {{1}, {2, 2}};", "t", "shorter than another"),
        ("int l[] = {[2] = 1, 1};", "t", "designated"),
        ("int l[] = {1,\n#if A\n2,\n#endif\n};", "t", "preprocessor"),
        ("#if A\nint l[] = {1};\n#else\nint l[] = {2};\n#endif", "t#l", "a second array `l`"),
        ("[0, 1].map(f)", "t", "an expression"),
        ("const L: [u8; 2] = [0, 1]\n.map(f);", "t", "`.` makes the list part of an expression"),
        ("L = [2] * 4", "t", "`*` makes the list part of an expression"),
        ("L = [1, 8 // 2,\n 2]", "t.py", "an expression with `//`"),
        ("L = [1]\nL += [1]", "t.py#L", "changes `L`"),
        ("var l = [2]int{5, 6}", "t", "`int` makes the list part of an expression"),
        ("[2]int{5, 6}", "t", "an expression"),
        ("char l[] = \"\\1\\1\";", "t", "a string"),
        ("#define LENS 3\nint other[LENS] = {1, 2, 2};", "t#LENS", "is a macro"),
    ] {
        let refusal = read(source, reference).unwrap_err();
        assert!(refusal.contains(cause), "{source}: {refusal}");
    }
    assert!(
        read_pasted("", Rows::Even, ".".as_ref()).unwrap_err().to_string().contains("is empty")
    );
}
