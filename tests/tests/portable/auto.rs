//! `frame::Auto`: what it finds, and that nothing is lost whatever it finds.

use crate::frames::{read, write};
use crate::guard_pages::guarded;
use fastrand::Rng;
use hufftab::frame::{Auto, Block, Error, PerBlock};
use hufftab::prelude::*;
use hufftab_tests::data::{damage, hex, numbers, prose, unhex};
use hufftab_tests::on_every_path;
use hufftab_tests::reference::{decode_auto, read_frames};

const BLOCK: usize = Block::MAX_LEN;

/// Each width, and whether the numbers are floats.
const KINDS: [(usize, bool); 6] =
    [(2, true), (4, true), (8, true), (2, false), (4, false), (8, false)];

/// Checks every path against the reference decoder, and returns the message.
fn round_trip(data: &[u8]) -> Vec<u8> {
    let message = Auto.encode_to_vec(data).unwrap();
    assert!(decode_auto(&message, data.len()).as_deref() == Some(data));
    on_every_path(|| {
        assert!(Auto.encode_to_vec(data).unwrap() == message);
        assert!(Auto.decode_to_vec(&message, data.len()).unwrap() == data);
    });
    message
}

#[test]
fn numbers_are_found_at_any_alignment() {
    let mut rng = Rng::with_seed(1);
    for (width, is_float) in KINDS {
        let array = numbers(&mut rng, width, is_float, 24_000);
        for shift in 0..width {
            let message = round_trip(&array[shift..]);
            let mut block = Block::new();
            block.encode(Auto, &array[shift..]).unwrap();
            assert_eq!(block.element_size(), Some(width), "{width} {is_float} {shift}");

            // The exponent takes two bits, and so does an integer's second byte beside its sign.
            let bits = if is_float { 8 * (width - 1) + 2 } else { 11 + (width - 2) };
            let ideal = array.len() / width * bits / 8;
            assert!(
                message.len() < ideal * 103 / 100 + 100 * width,
                "{width} {is_float} {shift}: {}",
                message.len()
            );
            if is_float {
                let lead = (width - shift) % width;
                assert_eq!(
                    message[1] >> 2,
                    (lead as u8) << 1 | 1,
                    "it is rotated from the right byte on"
                );
            }
        }
    }
}

#[test]
fn other_data_is_coded_as_per_block_codes_it() {
    let mut rng = Rng::with_seed(2);
    let sparse = (0..40_000).map(|_| if rng.u8(..20) == 0 { rng.u8(..) } else { 0 }).collect();
    for data in [prose(&mut rng, 40_000), prose(&mut rng, 900), sparse, vec![7; 999]] {
        assert!(round_trip(&data) == PerBlock.encode_to_vec(&data).unwrap());
        assert!(read(Auto, &write(PerBlock, &[&data])) == (data, None));
    }
    let error = read(PerBlock, &write(Auto, &[])).1.unwrap();
    assert_eq!(
        error,
        Error::WrongTable { written: Auto::FINGERPRINT, given: PerBlock::FINGERPRINT }
    );
    assert!(error.to_string().contains("frame::Auto"));
}

#[test]
fn a_long_slice_is_taken_a_block_at_a_time() {
    let mut rng = Rng::with_seed(3);
    let noise = (0..BLOCK).map(|_| rng.u8(..)).collect();
    let pieces = [numbers(&mut rng, 2, true, BLOCK), noise, prose(&mut rng, 5000)];
    let apart: usize =
        pieces.iter().map(|piece| Auto.encoded_len(piece).unwrap().min(piece.len())).sum();
    assert_eq!(round_trip(&pieces.concat()).len(), 1 + 3 * pieces.len() + apart);
    assert_eq!(round_trip(&pieces[1][..999]).len(), Auto.max_encoded_len(999));
    assert_eq!(round_trip(&[]), []);
}

#[test]
fn values_that_the_sample_misses_are_kept() {
    let mut rng = Rng::with_seed(4);
    let special = [
        f32::NAN,
        -f32::NAN,
        f32::from_bits(0x7f80_0001),
        f32::INFINITY,
        -0.0,
        f32::from_bits(1),
        f32::MAX,
    ];
    let mut data = numbers(&mut rng, 4, true, BLOCK);
    for value in special {
        data[4 * rng.usize(..BLOCK / 4)..][..4].copy_from_slice(&value.to_le_bytes());
    }
    assert!(round_trip(&data).len() < BLOCK * 83 / 100);

    // One number in 400 has another top byte, so that a sample often has none.
    let mut data: Vec<u8> = (0..BLOCK / 8).flat_map(|_| rng.u64(..1 << 48).to_le_bytes()).collect();
    (0..BLOCK / 8 / 400).for_each(|_| data[8 * rng.usize(..BLOCK / 8) + 7] = rng.u8(..));
    assert!(round_trip(&data).len() < BLOCK * 76 / 100);
}

#[test]
fn against_guard_pages() {
    let mut rng = Rng::with_seed(5);
    for (width, is_float) in KINDS {
        for len in [0, 1, 63, 64, 65].into_iter().chain((0..12).map(|step| 400 * width + 11 * step))
        {
            let data = numbers(&mut rng, width, is_float, len + 1).split_off(1);
            let message = round_trip(&data);
            on_every_path(|| {
                guarded(&data, message.len(), |src, dst| {
                    assert!(Auto.encode(src, dst).is_ok() && *dst == message)
                });
                guarded(&message, len, |src, dst| {
                    assert!(Auto.decode(src, dst).is_ok() && *dst == data)
                });
                if let Some(room) = message.len().checked_sub(1) {
                    guarded(&data, rng.usize(..=room), |src, dst| {
                        assert!(Auto.encode(src, dst).is_err())
                    });
                }
                let cut = message[..rng.usize(..=message.len())].to_vec();
                let mut reformed = message.clone();
                reformed.iter_mut().skip(1).take(1).for_each(|form| *form = rng.u8(..64));
                for (bytes, len) in [
                    (cut, len),
                    (reformed, len),
                    (damage(&mut rng, &message), len),
                    (message.clone(), rng.usize(..=2 * len)),
                ] {
                    guarded::<u8, u8>(&bytes, len, |src, dst| _ = Auto.decode(src, dst));
                }
            });
        }
    }
}

#[test]
fn what_the_format_rules_out_is_refused() {
    let two_numbers = [2, 0b1101, 9, 2, 0, 0, 0x03, 0x00, 2, 0, 0, 0x00, 0x80];
    assert_eq!(Auto.decode_to_vec(&two_numbers, 5), Ok(vec![9, 0x01, 0x80, 0x00, 0x40]));
    let changed =
        |place: usize, byte| [&two_numbers[..place], &[byte], &two_numbers[place + 1..]].concat();
    let nested = [3, 4, 0, 0, 3, 0, 0, 0];
    for message in [
        changed(1, 0b1100),
        changed(1, 0b1_0101),
        changed(3, 3),
        changed(0, 4),
        [&two_numbers[..], &[0]].concat(),
        nested.into(),
    ] {
        assert!(
            Auto.decode_to_vec(&message, 5).is_err() && decode_auto(&message, 5).is_none(),
            "{message:?}"
        );
    }
    let zeros = [&[2, 1][..], &[5, 0, 0, 0, 1, 0, 0, 1].repeat(2)].concat();
    assert_eq!(Auto.decode_to_vec(&zeros, BLOCK), Ok(vec![0; BLOCK]));
    assert!(Auto.decode_to_vec(&zeros, BLOCK + 2).is_err());
}

/// If this fails on reading, stored data no longer decodes. The writer may come to choose otherwise, and then gets
/// lines of its own.
#[test]
fn golden_messages() {
    // The content comes from a formula, so that no other crate can change it.
    let noise = |index: u64| {
        index
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(32)
            .wrapping_mul(0xbf58_476d_1ce4_e5b9)
            >> 32
    };
    let array = |width: usize, number: &dyn Fn(u64) -> u64| -> Vec<u8> {
        (1..=300)
            .flat_map(|index| number(noise(index)).to_le_bytes().into_iter().take(width))
            .skip(1)
            .collect()
    };
    let pieces = [
        array(2, &|noise| noise & 0x807f | (124 - u64::from((noise as u32).leading_zeros())) << 7),
        array(4, &|noise| noise % 700),
        array(8, &|noise| ((noise as i32 >> 12) as f64).to_bits()),
    ];
    let series = [&[7; BLOCK][..], &pieces[0]].concat();
    let file = write(Auto, &pieces.each_ref().map(Vec::as_slice));
    let golden = include_str!("../../golden/auto.hex");
    let [stored_file, stored_series] =
        [0, 1].map(|line| unhex(golden.lines().nth(line).unwrap_or_default()));
    assert_eq!(format!("{}\n{}\n", hex(&file), hex(&round_trip(&series))), golden);
    assert_eq!(read_frames(Auto::FINGERPRINT, None, &stored_file), Some(pieces.concat()));
    assert_eq!(read(Auto, &stored_file), (pieces.concat(), None));
    assert!(Auto.decode_to_vec(&stored_series, series.len()) == Ok(series));
}
