//! Each rebuild stays within the stack that the docs of `dynamic` give it.

use hufftab::bits::Lsb;
use hufftab::dynamic::*;

/// Builds the table where there is room, and rebuilds it where there is only `kib`.
fn within<T: Send>(kib: usize, new: fn() -> T, rebuild: impl FnOnce(&mut T) + Send) {
    let thread = |kib: usize| std::thread::Builder::new().stack_size(kib << 10);
    std::thread::scope(|scope| {
        let made = thread(32 << 10).spawn_scoped(scope, move || Box::new(new()));
        let mut table = made.unwrap().join().unwrap();
        thread(kib).spawn_scoped(scope, move || rebuild(&mut table)).unwrap().join().unwrap();
    });
}

/// They need a limit on the length.
fn steep(symbols: u64) -> Vec<u64> {
    (0..symbols).map(|symbol| 1 + (1 << 40 >> symbol.min(63)) + symbol % 3).collect()
}

#[test]
fn byte_alphabets() {
    let counts = &steep(256);
    let mut header = [0; 600];
    within(
        48,
        || HuffTable::new(HuffLayout::Streams6),
        |table| {
            table.rebuild_from_counts(counts, 11).unwrap();
            table.write_header(&mut header).unwrap();
            table.rebuild_from_header(&header).unwrap();
            table.set_layout(HuffLayout::Huff0x4).unwrap();
        },
    );
    let chain: Vec<u8> = [1, 16, 0]
        .into_iter()
        .chain([0x55; 8])
        .chain((0..16).flat_map(|at| [at << 4, b'a']))
        .collect();
    within(48, <PhraseTable>::new, |table| _ = table.rebuild_from_header(&chain).unwrap());
    within(64, PivotTable::new, |table| {
        table.rebuild_from_counts(counts, Unseen::Keep).unwrap();
        table.write_header(&mut header).unwrap();
        table.rebuild_from_header(&header).unwrap();
        table.rebuild_quickly(counts, Unseen::Keep).unwrap();
    });
    within(64, PivotFseTable::new, |table| {
        table.rebuild_from_counts(&[9000, 900, 90, 9], Unseen::Keep).unwrap();
        table.write_header(&mut header).unwrap();
        table.rebuild_from_header(&header).unwrap();
    });
    within(
        51,
        || SingleTable::<Lsb, u8, 256, Multi>::new(Incomplete::Allow),
        |table| {
            table.rebuild_from_counts(counts, 15).unwrap();
            table.rebuild_from_counts(counts, 32).unwrap();
            table.rebuild_from_dht(&[1; 16], &[7; 16]).unwrap();
        },
    );
}

#[test]
fn the_largest_alphabet() {
    const ALL: usize = 1 << 16;
    const KIB: usize = 48 + 12 * 64;
    type Levels = TwoLevel<1024, { TwoLevel::<1024>::entries_for(ALL, 20) }>;

    let counts = &steep(ALL as u64);
    let codes: Vec<_> = (0..=u16::MAX).map(|at| Codeword::new(at, (!at).into(), 16)).collect();
    within(
        KIB,
        || SingleTable::<Lsb, u16, ALL, Levels>::new(Incomplete::Reject),
        |table| {
            table.rebuild_from_counts(counts, 20).unwrap();
            table.rebuild_from_codes(&codes).unwrap();
        },
    );
    within(KIB, AliasTable::<u16, ALL>::new, |table| {
        table.rebuild_from_counts(counts, 20).unwrap()
    });
    within(
        KIB,
        || FseTable::<u16, ALL, { ALL / 2 }>::new(FseStates::Two),
        |table| {
            table.rebuild_from_counts(&counts[..20_000], 15).unwrap();
        },
    );
}

#[test]
fn auto() {
    use hufftab::prelude::*;

    // The second byte of each needs coded forks, whose table is the largest.
    let mut data: Vec<u8> =
        (0..9000u32).flat_map(|index| [(index * 77) as u8, (index % 31 / 28) as u8]).collect();
    within(
        400,
        || hufftab::frame::Auto,
        |auto| auto.decode(&auto.encode_to_vec(&data).unwrap(), &mut data).unwrap(),
    );
}
