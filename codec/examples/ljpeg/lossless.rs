//! Lossless JPEG with Huffman codes: process 14 of ITU-T T.81, in its Annexes B and H.

use super::predictors::Predictor;
use hufftab::bits::{BitReader, Msb};
use hufftab::dynamic::{Incomplete, Sign, SingleTable, Value};
use hufftab::{TableRef, jpeg};
use std::io::{Error, ErrorKind, Result};

const LOSSLESS_FRAME: u8 = 0xc3;
const HUFFMAN_TABLES: u8 = 0xc4;
const FIRST_RESTART: u8 = 0xd0;
const START_OF_IMAGE: u8 = 0xd8;
const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;
const RESTART_INTERVAL: u8 = 0xdd;

const MAX_COMPONENTS: usize = 4;

/// A component's sampling factors, if it has one sample in each pixel.
const NOT_SUBSAMPLED: u8 = 0x11;

/// About this many differences are decoded before they are turned into samples, so that they are still in the cache.
const BAND: usize = 1 << 18;

/// A symbol is the size of a difference in bits. The largest stands for one difference, and has no extra bits.
static SIZES: [Value; 17] = {
    let mut sizes = [Value::signed(32768, 0); 17];
    let mut size = 0;
    while size < 16 {
        sizes[size] = Value::signed(0, size as u8);
        size += 1;
    }
    sizes
};

#[derive(Default)]
struct Image {
    precision: u8,
    width: usize,
    height: usize,
    /// Each one's name, and whether a scan has had it.
    components: Vec<(u8, bool)>,
    tables: [Option<Box<SingleTable<Msb>>>; 4],
    /// In pixels, or 0 for none.
    restart_interval: usize,
}

struct Scan<'a> {
    /// The places of its components in a pixel, and their tables.
    places: Vec<usize>,
    tables: Vec<TableRef<'a, Msb>>,
    predictor: u8,
    /// The low bits that each sample has lost.
    point_transform: u8,
}

/// Makes `samples` the image's.
pub(crate) fn decode(file: &[u8], samples: &mut Vec<u16>) -> Result<()> {
    let [0xff, START_OF_IMAGE, input @ ..] = file else {
        return Err(invalid("not a JPEG: the start marker is missing"));
    };
    let mut input = Input { rest: input, data: vec![0; file.len()] };
    let mut image = Image::default();
    let mut marker = input.marker()?;
    while marker != END_OF_IMAGE {
        match (marker, input.segment()?) {
            (LOSSLESS_FRAME, header) => {
                samples.resize(image.read_frame(header, input.rest.len())?, 0)
            }
            (HUFFMAN_TABLES, tables) => image.read_tables(tables)?,
            (0xc0..=0xcf, _) => {
                return Err(invalid("only lossless JPEGs with Huffman codes are supported"));
            }
            (RESTART_INTERVAL, &[high, low]) => image.restart_interval = number(high, low),
            (FIRST_RESTART..=START_OF_IMAGE | RESTART_INTERVAL, _) => {
                return Err(invalid("a marker is damaged or out of place"));
            }
            (START_OF_SCAN, header) => {
                marker = image.read_scan(header, &mut input, samples)?;
                continue;
            }
            _ => {}
        }
        marker = input.marker()?;
    }
    let is_whole = !image.components.is_empty()
        && image.components.iter().all(|&(_, was_scanned)| was_scanned);
    if is_whole {
        Ok(())
    } else {
        Err(invalid("the image ends before each component has had a scan"))
    }
}

impl Image {
    /// Returns the number of samples, which the `bytes` that follow must be able to hold.
    fn read_frame(&mut self, header: &[u8], bytes: usize) -> Result<usize> {
        let &[precision @ 2..=16, y0, y1, x0, x1, count, ref components @ ..] = header else {
            return Err(invalid("the frame's header is damaged"));
        };
        if !self.components.is_empty() || components.len() != 3 * usize::from(count) {
            return Err(invalid("the frame's header is damaged or repeated"));
        }
        if usize::from(count) > MAX_COMPONENTS
            || components.chunks(3).any(|component| component[1] != NOT_SUBSAMPLED)
        {
            return Err(invalid("only up to four components with no subsampling are supported"));
        }
        self.precision = precision;
        self.width = number(x0, x1);
        self.height = number(y0, y1);
        self.components = components.chunks(3).map(|component| (component[0], false)).collect();
        // A sample takes at least a bit.
        match (self.width * self.height).checked_mul(count.into()) {
            Some(0) => Err(invalid("the frame has no width, no height or no component")),
            Some(samples) if samples / 8 <= bytes => Ok(samples),
            _ => Err(invalid("the input ends before the image does")),
        }
    }

    fn read_tables(&mut self, mut segment: &[u8]) -> Result<()> {
        let damaged = || invalid("a DHT segment is damaged");
        while let Some((&name, rest)) = segment.split_first() {
            let (counts, rest) = rest.split_first_chunk().ok_or_else(damaged)?;
            let symbols;
            (symbols, segment) = rest
                .split_at_checked(counts.iter().map(|&count| usize::from(count)).sum())
                .ok_or_else(damaged)?;
            if symbols.iter().any(|&size| usize::from(size) >= SIZES.len()) {
                return Err(damaged());
            }
            let table = self.tables.get_mut(usize::from(name)).ok_or_else(damaged)?;
            let table = table.insert(Box::new(SingleTable::new(Incomplete::Allow)));
            table.set_signed_values(&SIZES, Sign::Jpeg)?;
            table.rebuild_from_dht(counts, symbols)?;
        }
        Ok(())
    }

    /// Decodes a scan into its components' places, and returns the marker that follows it.
    fn read_scan(
        &mut self,
        header: &[u8],
        input: &mut Input<'_>,
        samples: &mut [u16],
    ) -> Result<u8> {
        let damaged = || invalid("a scan's header is damaged");
        let &[count @ 1..=4, ref choices @ .., predictor @ 1..=7, _, point_transform] = header
        else {
            return Err(damaged());
        };
        if choices.len() != 2 * usize::from(count) || point_transform >= self.precision {
            return Err(damaged());
        }
        let mut scan = Scan { places: Vec::new(), tables: Vec::new(), predictor, point_transform };
        for choice in choices.chunks(2) {
            let place =
                self.components.iter().position(|&component| component == (choice[0], false));
            let place =
                place.ok_or_else(|| invalid("a scan's component is unknown, or has had a scan"))?;
            let table = self.tables.get(usize::from(choice[1] >> 4)).and_then(Option::as_ref);
            self.components[place].1 = true;
            scan.places.push(place);
            scan.tables.push(table.ok_or_else(|| invalid("a scan's table is missing"))?.table());
        }

        let components = self.components.len();
        if scan.places.iter().copied().eq(0..components) {
            return self.decode_intervals(&scan, input, samples);
        }
        let mut own = vec![0; self.width * self.height * scan.places.len()];
        let marker = self.decode_intervals(&scan, input, &mut own)?;
        for (pixel, own) in samples.chunks_mut(components).zip(own.chunks(scan.places.len())) {
            scan.places.iter().zip(own).for_each(|(&place, &sample)| pixel[place] = sample);
        }
        Ok(marker)
    }

    fn decode_intervals(
        &self,
        scan: &Scan<'_>,
        input: &mut Input<'_>,
        samples: &mut [u16],
    ) -> Result<u8> {
        if self.restart_interval.next_multiple_of(self.width) != self.restart_interval {
            return Err(invalid("the restart interval is not a whole number of rows"));
        }
        let len = if self.restart_interval == 0 {
            samples.len()
        } else {
            self.restart_interval * scan.places.len()
        };
        let mut marker = START_OF_SCAN;
        for (number, interval) in samples.chunks_mut(len).enumerate() {
            if number > 0 && marker != FIRST_RESTART + (number - 1) as u8 % 8 {
                return Err(invalid("a restart marker is missing or out of order"));
            }
            let data;
            (data, marker) = input.until_marker()?;
            self.decode_rows(scan, data, interval)?;
        }
        Ok(marker)
    }

    fn decode_rows(&self, scan: &Scan<'_>, data: &[u8], samples: &mut [u16]) -> Result<()> {
        let row_len = self.width * scan.places.len();
        let bits = self.precision - scan.point_transform;
        let mut predictor = Predictor {
            kind: scan.predictor,
            components: scan.places.len(),
            middle: 1 << (bits - 1),
            sums: Vec::new(),
        };
        let mut reader = BitReader::new(data);
        let mut decoded = 0;
        let mut all_bits = 0;
        for start in (0..samples.len()).step_by(row_len) {
            if start == decoded {
                decoded = samples.len().min(start + BAND.next_multiple_of(row_len));
                TableRef::decode_in_turns(&scan.tables, &mut reader, &mut samples[start..decoded])?;
            }
            let (earlier, row) = samples[..start + row_len].split_at_mut(start);
            predictor.undo(earlier.rchunks(row_len).next(), row);
            all_bits = row.iter().fold(all_bits, |all, sample| all | sample);
        }
        if reader.bits_left() >= 8 || u32::from(all_bits) >> bits != 0 {
            return Err(invalid(
                "a scan is damaged: it has data left over, or a sample out of range",
            ));
        }
        if scan.point_transform != 0 {
            samples.iter_mut().for_each(|sample| *sample <<= scan.point_transform);
        }
        Ok(())
    }
}

struct Input<'a> {
    rest: &'a [u8],
    /// Room for any part of it, without its stuffed zeros.
    data: Vec<u8>,
}

impl<'a> Input<'a> {
    /// The data up to the next marker, and that marker.
    fn until_marker(&mut self) -> Result<(&[u8], u8)> {
        let segment = jpeg::unstuff(self.rest, &mut self.data)?;
        self.rest = &self.rest[segment.read..];
        let marker =
            segment.marker.ok_or_else(|| invalid("the input ends before the image does"))?;
        Ok((&self.data[..segment.written], marker))
    }

    fn marker(&mut self) -> Result<u8> {
        let ([], marker) = self.until_marker()? else { return Err(invalid("a marker is missing")) };
        Ok(marker)
    }

    /// The body of the segment whose marker was just read. Its length counts its own two bytes.
    fn segment(&mut self) -> Result<&'a [u8]> {
        let len = self.rest.first_chunk().map_or(0, |&[high, low]| number(high, low));
        let body = self.rest.get(2..len).ok_or_else(|| invalid("a segment is cut short"))?;
        self.rest = &self.rest[len..];
        Ok(body)
    }
}

fn number(high: u8, low: u8) -> usize {
    u16::from_be_bytes([high, low]).into()
}

fn invalid(cause: &str) -> Error {
    Error::new(ErrorKind::InvalidData, cause)
}
