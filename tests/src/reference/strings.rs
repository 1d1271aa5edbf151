//! `docs/formats/strings.md`.

use hufftab::__private::strings::Class;

/// The string with this number, in a coded table.
pub fn decode_string(
    classes: &[Class],
    data: &[u8],
    index_bits: usize,
    number: usize,
) -> Option<Vec<u8>> {
    let table = Table { classes, data };
    let mut at = table.number(number / 16 * index_bits, index_bits)?;
    let mut text = Vec::new();
    while text.iter().filter(|&&byte| byte == 0xff).count() <= number % 16 {
        table.expand(&mut at, &mut text)?;
    }
    text.split(|&byte| byte == 0xff).nth(number % 16).map(Vec::from)
}

struct Table<'a> {
    classes: &'a [Class],
    data: &'a [u8],
}

impl Table<'_> {
    fn number(&self, at: usize, bits: usize) -> Option<usize> {
        (at..at + bits).try_fold(0, |number, at| {
            Some(number << 1 | usize::from(self.data.get(at / 8)? >> (7 - at % 8) & 1))
        })
    }

    /// Reads one codeword, and adds its bytes to `text`.
    fn expand(&self, at: &mut usize, text: &mut Vec<u8>) -> Option<()> {
        let window = self.number(*at, 16)?;
        let class = self.classes.iter().find(|class| usize::from(class.floor) <= window)?;
        let place =
            self.number(*at, class.len.into())? - usize::from(class.floor >> (16 - class.len));
        *at += usize::from(class.len);
        self.spell(class.start.into(), place, text)
    }

    fn spell(&self, start: usize, place: usize, text: &mut Vec<u8>) -> Option<()> {
        let mut lens = Vec::new();
        let mut len = 0;
        let mut runs = self.data[..start].iter().rev();
        while lens.len() <= place {
            let run = usize::from(*runs.next()?);
            len += run / 32;
            lens.extend(vec![len; run % 32]);
        }
        let mut at = 8 * start
            + lens[..place].iter().map(|&len| if len == 0 { 8 } else { len }).sum::<usize>();
        if lens[place] == 0 {
            text.push(self.number(at, 8)? as u8);
        }
        let end = at + lens[place];
        while at < end {
            self.expand(&mut at, text)?;
        }
        Some(())
    }
}
