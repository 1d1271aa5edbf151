//! `docs/formats/fse.md`.

use super::backward;

/// Each cell's symbol, bit count and base.
pub fn cells(weights: &[i32]) -> Vec<(u16, u32, usize)> {
    let size: usize = weights.iter().map(|weight| weight.unsigned_abs() as usize).sum();
    let mut symbols = vec![0; size];
    let mut top = size;
    for symbol in (0..weights.len()).filter(|&symbol| weights[symbol] == -1) {
        top -= 1;
        symbols[top] = symbol;
    }
    let mut free =
        (0..size).map(|turn| turn * (size / 2 + size / 8 + 3) % size).filter(|&cell| cell < top);
    for (symbol, &weight) in weights.iter().enumerate() {
        free.by_ref().take(weight.max(0) as usize).for_each(|cell| symbols[cell] = symbol);
    }
    let mut numbers: Vec<usize> =
        weights.iter().map(|weight| weight.unsigned_abs() as usize).collect();
    let cell = |symbol: usize| {
        let number = numbers[symbol];
        numbers[symbol] += 1;
        let bits = size.ilog2() - number.ilog2();
        (symbol as u16, bits, (number << bits) - size)
    };
    symbols.into_iter().map(cell).collect()
}

pub(super) fn decode(weights: &[i32], states: usize, src: &[u8], len: usize) -> Option<Vec<u16>> {
    if len == 0 {
        return src.is_empty().then(Vec::new);
    }
    let cells = cells(weights);
    let mut bits = backward(src)?;
    let mut read =
        |n: u32| (0..n).try_fold(0, |number, _| Some(number << 1 | bits.next()? as usize));
    let mut current =
        (0..states.min(len)).map(|_| read(cells.len().ilog2())).collect::<Option<Vec<_>>>()?;
    let mut symbols = Vec::new();
    for index in 0..len {
        let (symbol, n, base) = cells[current[index % states]];
        symbols.push(symbol);
        if index + states < len {
            current[index % states] = base + read(n)?;
        }
    }
    read(1).is_none().then_some(symbols)
}
