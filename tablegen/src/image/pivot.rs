//! `pivot` and `pivot_fse`.

pub(crate) use hufftab_core::pivot::CodedFork;

use super::array::Array;
use super::fse::{self, Cell, FseEncoder};
use crate::code::PivotCode;
use crate::spec::Layout;
use hufftab_core::pivot::{Kernels, Node, PLANE_ACCURACY_LOG};

#[derive(Clone, Debug)]
pub(crate) struct Pivot {
    /// The set of the kernels that the tree needs.
    pub(crate) kernels: u64,
    pub(crate) nodes: Array<Node>,
    /// The symbols of each group, padded for a shuffle.
    pub(crate) groups: Array<u8>,
    /// By byte, its place in `symbols`.
    pub(crate) ranks: Vec<u8>,
    pub(crate) symbols: Vec<u8>,
    /// Whether the tree has every byte.
    pub(crate) is_full: bool,
    pub(crate) lists_rare: bool,
    /// For the header, each group's depth and symbols.
    pub(crate) leaves: Vec<(u8, Vec<u8>)>,
    /// For the header of `pivot_fse`, each fork's odds.
    pub(crate) odds: Option<Vec<u16>>,
    pub(crate) coded_forks: Vec<CodedFork>,
    pub(crate) planes: Vec<Plane>,
}

/// The FSE table that all coded forks with the same odds share.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    pub(crate) odds: u16,
    pub(crate) cells: Array<Cell>,
    pub(crate) encoder: FseEncoder,
}

impl Pivot {
    pub(super) fn new(code: &PivotCode) -> Self {
        let PivotCode { layout, tree, odds, lists_rare } = code;
        let coded_forks = code.coded_forks();
        let mut planes: Vec<Plane> = Vec::new();
        for fork @ &CodedFork { odds, .. } in &coded_forks {
            if planes.iter().all(|plane| plane.odds != odds) {
                let (cells, encoder) = fse::fill(
                    &format!("CELLS_{odds}"),
                    &fork.weights(),
                    PLANE_ACCURACY_LOG,
                    size_of::<u8>(),
                );
                planes.push(Plane { odds, cells, encoder });
            }
        }
        Self {
            kernels: Kernels::of(tree.nodes()).into(),
            nodes: Array::new("NODES", tree.nodes().iter().copied()),
            groups: Array::new("GROUPS", tree.padded_symbols().iter().copied()),
            ranks: tree.ranks().to_vec(),
            symbols: tree.symbols().to_vec(),
            is_full: tree.used() == tree.ranks().len(),
            lists_rare: *lists_rare,
            leaves: tree.groups().map(|group| (group.depth, group.symbols.into())).collect(),
            odds: (*layout == Layout::PivotFse).then(|| odds.list().into()),
            coded_forks,
            planes,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.groups.bytes() + self.planes.iter().map(|plane| plane.cells.bytes()).sum::<usize>()
    }
}
