/// The results of every call of the string tables in `third.toml`.
pub fn strings() -> [String; 4] {
    macro_rules! calls {
        ($table:ident) => {{
            let calls = |string: $table| {
                let short = string.decode(&mut [0; 9]).map(String::from);
                format!("{string:>9} {string:?} {short:?} {} {}", string.index(), string == "Yes")
            };
            (0..).map_while($table::get).map(calls).collect::<String>()
        }};
    }
    let bare: Vec<u8> = (0..).map_while(Bare::get).flat_map(Bare::bytes).collect();
    [calls!(Coded), calls!(Plain), calls!(Repeated), format!("{bare:?} {}", Plain::WIDE)]
}
