//! `cargo xtask model`: what `llvm-mca` makes of the pivot kernels in a compiled program.
//!
//! The kernels are inlined, so their loops are found in the disassembly and named from the program's line tables.
//! The model knows nothing of caches or of mispredicted branches.

use crate::Result;
use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

/// The figures in `docs/performance.md` are from this version of LLVM.
const LLVM: u32 = 19;

/// The passes through a loop that are simulated.
const PASSES: usize = 200;

/// A figure is for this many symbols.
const UNIT: f64 = 16.0;

const KERNELS: [&str; 5] = ["merge<", "unpack<", "mark", "partition<", "pack<"];

/// The symbols in one pass of a kernel's loop.
fn symbols_of(kernel: &str) -> f64 {
    let takes_half_a_chunk = kernel.contains("partition") && !kernel.starts_with("avx512");
    if takes_half_a_chunk { 128.0 } else { 256.0 }
}

struct Instruction<'a> {
    address: u64,
    text: &'a str,
}

impl<'a> Instruction<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (address, text) = line.split_once(':')?;
        Some(Self { address: u64::from_str_radix(address.trim(), 16).ok()?, text: text.trim() })
    }

    /// The text before the address that it branches to, and that address.
    fn branch(&self) -> Option<(&'a str, u64)> {
        let (front, target) = self.text.split_once(" <")?.0.rsplit_once("0x")?;
        let is_branch = ["j", "b", "cb", "tb"].iter().any(|start| front.starts_with(start));
        Some((front, u64::from_str_radix(target, 16).ok()?)).filter(|_| is_branch)
    }

    fn leaves_for_good(&self) -> bool {
        let mnemonic = self.text.split_whitespace().next().unwrap_or_default();
        ["b", "bl", "br", "ret", "jmp", "jmpq", "callq", "retq"].contains(&mnemonic)
    }
}

/// Prints a table of cycles, with a row for each kernel in `program` and a column for each of `cpus`.
pub(crate) fn print(program: &str, cpus: &[String]) -> Result<()> {
    let listing = llvm("objdump", &["--disassemble", "--no-show-raw-insn", program], "")?;
    let triple = if listing.contains("elf64-littleaarch64") { "aarch64" } else { "x86_64" };
    let code: Vec<_> = listing.lines().filter_map(Instruction::parse).collect();
    let loops: Vec<_> = (0..code.len()).filter_map(|end| straight_loop(&code[..=end])).collect();

    // The middle of a loop is surely the kernel's own code.
    let middles: String =
        loops.iter().map(|body| format!("{:#x}\n", body[body.len() / 2].address)).collect();
    let stacks = llvm("symbolizer", &["--functions=short", "--obj", program], &middles)?;
    let mut kernels = BTreeMap::new();
    for (body, stack) in loops.into_iter().zip(stacks.split("\n\n")) {
        // A kernel's other loops finish what its longest leaves over.
        if let Some(name) = kernel_in(stack) {
            let longest = kernels.entry(name).or_insert(body);
            *longest = std::cmp::max_by_key(*longest, body, |body| body.len());
        }
    }
    if kernels.is_empty() {
        return Err(format!("{program} has no pivot kernels, or no line tables").into());
    }

    println!("| Modelled, for {UNIT} symbols | Instructions | {} |", cpus.join(" | "));
    println!("|---|---:|{}", "---:|".repeat(cpus.len()));
    for (name, body) in kernels {
        let units = symbols_of(&name) / UNIT;
        print!("| {name} | {:.1} |", body.len() as f64 / units);
        for cpu in cpus {
            print!(" {:.2} |", cycles(body, triple, cpu)? / units);
        }
        println!();
    }
    Ok(())
}

/// The loop that the last of `code` closes, if it has no other inside it and calls nothing.
fn straight_loop<'a>(code: &'a [Instruction<'a>]) -> Option<&'a [Instruction<'a>]> {
    let (last, before) = code.split_last()?;
    let start = before.binary_search_by_key(&last.branch()?.1, |earlier| earlier.address).ok()?;
    let repeats = |inner: &Instruction<'_>| {
        inner
            .branch()
            .is_some_and(|(_, target)| (code[start].address..inner.address).contains(&target))
    };
    let is_straight = !code[start..].iter().any(Instruction::leaves_for_good)
        && !before[start..].iter().any(repeats);
    is_straight.then_some(&code[start..])
}

/// The innermost kernel in a stack of inlined calls, each of which is a name and a place.
fn kernel_in(stack: &str) -> Option<String> {
    let lines: Vec<_> = stack.lines().collect();
    lines.chunks_exact(2).find_map(|call| {
        let (set, _) = call[1].split_once("/pivot/kernels/")?.1.split_once('/')?;
        let name: String = call[0]
            .split_inclusive(['<', ' '])
            .map(|path| path.rsplit("::").next().unwrap_or(path))
            .collect();
        KERNELS.iter().any(|kernel| name.starts_with(kernel)).then(|| format!("{set} `{name}`"))
    })
}

/// The cycles of one pass.
fn cycles(body: &[Instruction<'_>], triple: &str, cpu: &str) -> Result<f64> {
    let line = |instruction: &Instruction<'_>| match instruction.branch() {
        Some((front, _)) => format!("{front}start\n"),
        None => format!("{}\n", instruction.text.split(" <").next().unwrap_or_default()),
    };
    let source = format!("start:\n{}", body.iter().map(line).collect::<String>());
    let options =
        [format!("--mtriple={triple}"), format!("--mcpu={cpu}"), format!("--iterations={PASSES}")];
    let report = llvm("mca", &options.each_ref().map(String::as_str), &source)?;
    let total = report.lines().find_map(|line| line.strip_prefix("Total Cycles:"));
    Ok(total.ok_or("llvm-mca gave no cycles")?.trim().parse::<f64>()? / PASSES as f64)
}

/// What one of LLVM's tools prints.
fn llvm(tool: &str, arguments: &[&str], input: &str) -> Result<String> {
    let name = format!("llvm-{tool}-{LLVM}");
    let mut child = Command::new(&name)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot run {name}: {error}"))?;
    let mut stdin = child.stdin.take().expect("it is piped");
    // The tool answers as it reads, so both pipes must keep moving.
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    })?;
    if !output.status.success() {
        return Err(format!("{name} failed: {}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
