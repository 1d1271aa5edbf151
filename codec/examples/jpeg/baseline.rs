//! The entropy stage of baseline JPEG: ITU-T T.81, Annexes B and F.

use super::reader::{Reader, invalid};
use hufftab::bits::Msb;
use hufftab::dynamic::{Incomplete, SingleTable};
use hufftab::presets::{JpegChromaAc, JpegChromaDc, JpegLumaAc, JpegLumaDc};
use hufftab::{TableRef, prelude::*};
use std::io::{Read, Result};

const END_OF_IMAGE: u8 = 0xd9;

/// By class and number. Motion JPEG leaves its tables out, and means these.
static STANDARD: [[TableRef<Msb>; 2]; 2] =
    [[JpegLumaDc::TABLE, JpegChromaDc::TABLE], [JpegLumaAc::TABLE, JpegChromaAc::TABLE]];

#[derive(Default)]
struct Image {
    /// Pairs are across, then down.
    size: [usize; 2],
    /// Each one's name, and its blocks in a unit.
    components: Vec<(u8, [usize; 2])>,
    tables: [[Option<Box<SingleTable<Msb>>>; 4]; 2],
    restart_interval: usize,
}

/// Passes each block to `sink`, with its component's number and its column and row.
pub(crate) fn decode(
    input: impl Read,
    mut sink: impl FnMut(usize, [usize; 2], &[i16; 64]) -> Result<()>,
) -> Result<()> {
    let mut reader = Reader::new(input);
    let mut image = Image::default();
    if [reader.byte()?, reader.byte()?] != [0xff, 0xd8] {
        return Err(invalid("not a JPEG: the start marker is missing"));
    }
    loop {
        let marker = reader.marker()?;
        if marker == END_OF_IMAGE {
            return Ok(());
        }
        let len = number(reader.byte()?, reader.byte()?);
        let body = (2..len).map(|_| reader.byte()).collect::<Result<Vec<u8>>>()?;
        match (marker, &body[..]) {
            (0xc0 | 0xc1, &[8, y0, y1, x0, x1, _, ref components @ ..]) => {
                image.size = [number(x0, x1), number(y0, y1)];
                let component =
                    |at: &[u8]| (at[0], nibbles(at[1]).map(|blocks| blocks.clamp(1, 4)));
                image.components = components.chunks_exact(3).map(component).collect();
            }
            (0xc4, tables) => image.read_tables(tables)?,
            (0xc0..=0xcf, _) => return Err(invalid("only baseline JPEGs of 8 bits are supported")),
            (0xdd, &[high, low]) => image.restart_interval = number(high, low),
            (0xda, [1..=4, choices @ .., 0, 63, 0]) => {
                image.scan(choices, &mut reader, &mut sink)?
            }
            (0xda, _) => return Err(invalid("a scan's header is not a baseline one")),
            _ => {}
        }
    }
}

impl Image {
    fn read_tables(&mut self, mut segment: &[u8]) -> Result<()> {
        let damaged = || invalid("a DHT segment is damaged");
        while let Some((&name, rest)) = segment.split_first() {
            let [class @ ..2, index @ ..4] = nibbles(name) else { return Err(damaged()) };
            let (counts, rest) = rest.split_first_chunk().ok_or_else(damaged)?;
            let used = counts.iter().map(|&count| usize::from(count)).sum();
            let symbols = rest;
            segment = symbols.get(used..).ok_or_else(damaged)?;
            self.tables[class][index]
                .insert(Box::new(SingleTable::new(Incomplete::Allow)))
                .rebuild_from_dht(counts, &symbols[..used])?;
        }
        Ok(())
    }

    /// The file's own table or the standard one: their handles have one type.
    fn table(&self, class: usize, index: usize) -> Result<TableRef<'_, Msb>> {
        let own = self.tables[class].get(index).and_then(Option::as_ref).map(|own| own.table());
        own.or(STANDARD[class].get(index).copied()).ok_or_else(|| invalid("a table is missing"))
    }

    fn scan(
        &self,
        choices: &[u8],
        reader: &mut Reader<impl Read>,
        sink: &mut impl FnMut(usize, [usize; 2], &[i16; 64]) -> Result<()>,
    ) -> Result<()> {
        let mut parts = Vec::new();
        for choice in choices.chunks_exact(2) {
            let component = self.components.iter().position(|&(name, _)| name == choice[0]);
            let component = component.ok_or_else(|| invalid("a scan's component is unknown"))?;
            let [dc, ac] = nibbles(choice[1]);
            let tables = [self.table(0, dc)?, self.table(1, ac)?];
            parts.push((component, self.components[component].1, tables, 0));
        }
        // A component that is alone in its scan has units of one block.
        let scale = match &mut parts[..] {
            [] => return Err(invalid("a scan has no component")),
            [(_, blocks, ..)] => std::mem::replace(blocks, [1, 1]),
            _ => [1, 1],
        };
        let [columns, rows] = [0, 1].map(|axis| {
            let most = self.components.iter().map(|(_, blocks)| blocks[axis]).fold(1, usize::max);
            (self.size[axis] * scale[axis]).div_ceil(8 * most)
        });
        for unit in 0..columns * rows {
            if unit > 0 && unit.checked_rem(self.restart_interval) == Some(0) {
                let 0xd0..=0xd7 = reader.marker()? else {
                    return Err(invalid("a restart is missing"));
                };
                parts.iter_mut().for_each(|(.., last_dc)| *last_dc = 0);
            }
            for &mut (component, [across, down], ref tables, ref mut last_dc) in &mut parts {
                for at in 0..across * down {
                    let x = unit % columns * across;
                    let y = unit / columns * down;
                    let block = read_block(reader, tables, last_dc)?;
                    sink(component, [x + at % across, y + at / across], &block)?;
                }
            }
        }
        Ok(())
    }
}

fn read_block(
    reader: &mut Reader<impl Read>,
    [dc, ac]: &[TableRef<'_, Msb>; 2],
    last_dc: &mut i16,
) -> Result<[i16; 64]> {
    let mut block = [0; 64];
    let mut place = 1;
    *last_dc = last_dc.wrapping_add(read_coefficient(reader, dc)?.1);
    block[0] = *last_dc;
    while place < 64 {
        let (zeros, value) = read_coefficient(reader, ac)?;
        if value == 0 && zeros < 15 {
            break;
        }
        *block.get_mut(place + zeros).ok_or_else(|| invalid("a run leaves its block"))? = value;
        place += zeros + 1;
    }
    Ok(block)
}

/// The zeros before a coefficient, and its value.
#[inline(always)]
fn read_coefficient(
    reader: &mut Reader<impl Read>,
    table: &TableRef<'_, Msb>,
) -> Result<(usize, i16)> {
    let window = reader.window()?;
    let (symbol, len) =
        table.lookup(window).ok_or_else(|| invalid("a scan has an invalid code"))?;
    let [zeros, size] = nibbles(symbol as u8);
    reader.consume(len + size as u32)?;
    // The lower half of a size's numbers stands for the negative values.
    let bits = (window << len >> 1 >> (63 - size)) as i32;
    let all = (1 << size) - 1;
    Ok((zeros, (if 2 * bits < all { bits - all } else { bits }) as i16))
}

fn number(high: u8, low: u8) -> usize {
    u16::from_be_bytes([high, low]).into()
}

fn nibbles(byte: u8) -> [usize; 2] {
    [byte >> 4, byte & 15].map(usize::from)
}
