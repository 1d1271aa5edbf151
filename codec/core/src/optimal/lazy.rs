//! Package-merge that makes each item when it is needed, and keeps no list. It takes any counts, in
//! 5 KiB. The idea is Katajainen, Moffat and Turpin's.

use super::Reach;
use crate::MAX_CODE_LEN;

const LISTS: usize = MAX_CODE_LEN as usize;

/// The weight of what follows a list's last item.
const NOTHING: u128 = u128::MAX;

struct Lists<F> {
    leaf: F,
    /// Each list's next package, once it is made.
    packages: [Option<u128>; LISTS],
    /// The leaves that each list has given out, and that its packages have taken from earlier lists.
    leaves: [Reach; LISTS],
}

/// Sorts `order`, the used symbols, into leaves.
pub(super) fn solve(counts: &[u64], order: &mut [u16], phantoms: usize, max_len: usize) -> Reach {
    order.sort_unstable_by_key(|&symbol| (counts[usize::from(symbol)], !symbol));
    let leaf = |place: usize| match place.checked_sub(phantoms) {
        Some(place) => order.get(place).map_or(NOTHING, |&at| counts[usize::from(at)].into()),
        None => 0,
    };
    let mut lists = Lists { leaf, packages: [None; LISTS], leaves: [[0; LISTS]; LISTS] };
    lists.packages[0] = Some(NOTHING);
    for _ in 0..2 * (phantoms + order.len() - 1) {
        lists.take(max_len - 1);
    }
    let mut reach = lists.leaves[max_len - 1];
    reach[..max_len].reverse();
    reach
}

impl<F: Fn(usize) -> u128> Lists<F> {
    /// The weight of a list's next item.
    fn take(&mut self, list: usize) -> u128 {
        let package = match self.packages[list] {
            Some(package) => package,
            None => self.take(list - 1).saturating_add(self.take(list - 1)),
        };
        let given = self.leaves[list][list];
        let leaf = (self.leaf)(given as usize);
        if leaf <= package {
            self.packages[list] = Some(package);
            self.leaves[list][list] = given + 1;
            return leaf;
        }
        // The list before has stood still since it gave this package its pair.
        self.packages[list] = None;
        self.leaves[list] = self.leaves[list - 1];
        self.leaves[list][list] = given;
        package
    }
}
