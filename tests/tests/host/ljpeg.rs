//! The example `ljpeg`, on libjpeg-turbo's files and on those of an encoder that follows T.81 a bit at a time.

use fastrand::Rng;
use hufftab_peers::examples;
use hufftab_tests::data::{damage, hex};
use hufftab_tests::shared;
use sha2::{Digest, Sha256};

fn decode(file: &[u8]) -> Result<Vec<u16>, String> {
    let mut samples = Vec::new();
    examples::ljpeg(file, &mut samples).map(|()| samples)
}

#[derive(Clone, Copy, Debug)]
struct Settings {
    size: [usize; 2],
    components: usize,
    precision: u8,
    predictor: u8,
    point_transform: u8,
    /// In rows, or 0 for none.
    restart: usize,
    is_interleaved: bool,
}

/// A gradient with noise, and now and then a sample of any size.
fn picture(rng: &mut Rng, settings: Settings) -> Vec<u16> {
    let range = 1u32 << (settings.precision - settings.point_transform);
    let sample = |at: u32| {
        if rng.u8(..) == 0 {
            [range / 2, rng.u32(..)][rng.usize(..2)]
        } else {
            at / 9 + rng.u32(..2 + at % 4 * 9)
        }
    };
    let len = settings.size[0] * settings.size[1] * settings.components;
    (0..len as u32)
        .map(sample)
        .map(|sample| ((sample % range) << settings.point_transform) as u16)
        .collect()
}

/// Component n's table lists the sizes from n on, so that no two are alike.
const LENGTHS: [u8; 17] = [2, 3, 3, 3, 3, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14];

fn difference_bits(component: usize, difference: i16) -> String {
    let size = 16 - difference.unsigned_abs().leading_zeros() as usize;
    let place = (size + LENGTHS.len() - component) % LENGTHS.len();
    let len = usize::from(LENGTHS[place]);
    let code =
        LENGTHS[..place].iter().map(|&earlier| 1 << (len - usize::from(earlier))).sum::<u32>();
    let extra = format!("{:016b}", difference.wrapping_sub((difference < 0).into()));
    format!("{code:0len$b}{}", &extra[16 - size % 16..])
}

fn encode(samples: &[u16], settings: Settings) -> Vec<u8> {
    let Settings {
        size: [width, height],
        components,
        precision,
        predictor,
        point_transform,
        restart,
        ..
    } = settings;
    let two = |number: usize| (number as u16).to_be_bytes();
    let segment =
        |marker: u8, body: &[u8]| [&[0xff, marker][..], &two(body.len() + 2), body].concat();
    let all = Vec::from_iter(0..components);
    let names = Vec::from_iter(all.iter().flat_map(|&name| [name as u8, 0x11, 0]));
    let mut file = vec![0xff, 0xd8];
    file.extend(segment(
        0xc3,
        &[&[precision][..], &two(height), &two(width), &[components as u8], &names].concat(),
    ));
    file.extend(segment(0xdd, &two(restart * width)));
    for component in 0..components as u8 {
        let counts = (1..=16).map(|len| LENGTHS.iter().filter(|&&own| own == len).count() as u8);
        let sizes = (0..17).map(|place| (place + component) % 17);
        file.extend(segment(
            0xc4,
            &Vec::from_iter([component].into_iter().chain(counts).chain(sizes)),
        ));
    }
    for scan in all.chunks(if settings.is_interleaved { components } else { 1 }) {
        let choices = Vec::from_iter(scan.iter().flat_map(|&name| [name as u8, (name as u8) << 4]));
        file.extend(segment(
            0xda,
            &[&[scan.len() as u8][..], &choices, &[predictor, 0, point_transform]].concat(),
        ));
        let rows = Vec::from_iter(0..height);
        for (number, rows) in rows.chunks(if restart == 0 { height } else { restart }).enumerate() {
            file.extend(
                number
                    .checked_sub(1)
                    .into_iter()
                    .flat_map(|earlier| [0xff, 0xd0 + (earlier % 8) as u8]),
            );
            let mut bits = String::new();
            for (y, x) in rows.iter().flat_map(|&y| (0..width).map(move |x| (y, x))) {
                for &component in scan {
                    let at = |x: usize, y: usize| {
                        i32::from(
                            samples[(y * width + x) * components + component] >> point_transform,
                        )
                    };
                    let prediction = match (x, y == rows[0]) {
                        (0, true) => 1 << (precision - point_transform - 1),
                        (_, true) => at(x - 1, y),
                        (0, false) => at(x, y - 1),
                        _ => {
                            let [a, b, c] = [at(x - 1, y), at(x, y - 1), at(x - 1, y - 1)];
                            [
                                a,
                                b,
                                c,
                                a + b - c,
                                a + ((b - c) >> 1),
                                b + ((a - c) >> 1),
                                (a + b) / 2,
                            ][usize::from(predictor) - 1]
                        }
                    };
                    bits += &difference_bits(component, (at(x, y) - prediction) as i16);
                }
            }
            for byte in bits.as_bytes().chunks(8) {
                let byte = u8::from_str_radix(&format!("{:1<8}", String::from_utf8_lossy(byte)), 2)
                    .unwrap();
                file.extend(if byte == 0xff { vec![0xff, 0] } else { vec![byte] });
            }
        }
    }
    [file, vec![0xff, 0xd9]].concat()
}

const PLAIN: Settings = Settings {
    size: [40, 30],
    components: 2,
    precision: 12,
    predictor: 1,
    point_transform: 0,
    restart: 3,
    is_interleaved: true,
};

#[test]
fn every_precision_predictor_and_arrangement() {
    let rng = &mut Rng::with_seed(1);
    for (precision, predictor) in
        (2..=16).flat_map(|precision| (1..=7).map(move |predictor| (precision, predictor)))
    {
        let settings = Settings {
            size: [rng.usize(1..200), rng.usize(1..40)],
            components: rng.usize(1..=4),
            precision,
            predictor,
            point_transform: u8::from(rng.u8(..4) == 0),
            restart: rng.usize(..4) * rng.usize(..3),
            is_interleaved: rng.u8(..4) != 0,
        };
        let samples = picture(rng, settings);
        assert!(decode(&encode(&samples, settings)) == Ok(samples), "{settings:?}");
    }
    let several_bands =
        Settings { size: [301, 400], components: 3, predictor: 4, restart: 0, ..PLAIN };
    let samples = picture(rng, several_bands);
    assert!(decode(&encode(&samples, several_bands)) == Ok(samples));
}

#[test]
fn damage_is_named() {
    let rng = &mut Rng::with_seed(2);
    let file = encode(&picture(rng, PLAIN), PLAIN);
    assert!((0..file.len()).all(|len| decode(&file[..len]).is_err()));
    assert!((0..2000).filter(|_| decode(&damage(rng, &file)).is_err()).count() > 1400);

    let after = |marker: u8| file.windows(2).position(|pair| pair == [0xff, marker]).unwrap() + 1;
    for (at, byte, cause) in [
        (after(0xc3), 0xc0, "only lossless"),
        (after(0xc3) + 3, 17, "frame's header"),
        (after(0xc3) + 3, 4, "out of range"),
        (after(0xc3) + 4, 0xfe, "ends before"),
        (after(0xc3) + 10, 0x21, "no subsampling"),
        (after(0xdd) + 4, 7, "whole number of rows"),
        (after(0xc4) + 20, 17, "DHT"),
        (after(0xda) + 5, 0x30, "table is missing"),
        (after(0xda) + 8, 0, "scan's header"),
        (after(0xd1), 0xd2, "out of order"),
    ] {
        let mut file = file.clone();
        file[at] = byte;
        let error = decode(&file).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn the_files_of_libjpeg_turbo() {
    let rows = shared::rows("vectors/lossless/expected.tsv");
    assert!(!rows.is_empty());
    for row in rows {
        let samples = decode(&shared::read(&format!("vectors/lossless/{}", row[0]))).unwrap();
        let bytes = Vec::from_iter(samples.iter().flat_map(|sample| sample.to_le_bytes()));
        assert_eq!(
            [samples.len().to_string(), hex(&Sha256::digest(bytes))],
            row[1..],
            "{}",
            row[0]
        );
    }
}
