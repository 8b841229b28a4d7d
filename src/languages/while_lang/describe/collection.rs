//! The collector's moves, told to someone who watches.

use std::rc::Rc;

use crate::languages::while_lang::machine::{Address, Cell, Cells, Cheney, Move, Value};
use crate::languages::while_lang::syntax::Tree;
use crate::machine::{BRIEF, Collection, Column, Entry, Solution};
use crate::source::text::count;

#[derive(Clone)]
pub struct CheneyMoves {
    cheney: Cheney,
    tree: Rc<Tree>,
    last: Option<Move>,
    finished: bool,
}

impl CheneyMoves {
    pub fn new(cheney: Cheney, tree: Rc<Tree>) -> Self {
        Self { cheney, tree, last: None, finished: false }
    }

    fn root_name(&self, root: usize) -> String {
        let named =
            (root < self.cheney.roots.len()).then(|| self.tree[self.cheney.roots[root].var].name);
        named.map_or("an operand".to_owned(), |name| self.tree.spelt(name))
    }

    /// The from-space and the to-space cells that the last move touched.
    fn touched(&self) -> (std::ops::Range<Address>, std::ops::Range<Address>) {
        match self.last {
            Some(Move::Root { from, to, start, size }) => {
                (start..start + size.max(1), to + start - from..to + start - from + size)
            }
            Some(Move::Copy { from, to, size }) => (from..from + size, to..to + size),
            Some(Move::Redirect { from, .. }) => (from..from + 1, 0..0),
            Some(Move::Pass) | None => (0..0, 0..0),
        }
    }

    fn root(&self, root: usize) -> Entry {
        let copied = root < self.cheney.roots_copied;
        let space = if copied { "new" } else { "old" };
        Entry {
            label: self.root_name(root),
            text: self
                .cheney
                .root(root)
                .map_or("no cell".to_owned(), |address| format!("→ {space} @{address}")),
            changed: matches!(self.last, Some(Move::Root { .. }))
                && root + 1 == self.cheney.roots_copied,
            ..Entry::default()
        }
    }

    fn old_cell(&self, address: Address) -> Entry {
        let header = self.cheney.old_array(address).map(|cells| cells.start);
        let copied = matches!(self.cheney.from[header.unwrap_or(address)], Cell::Forward(_));
        Entry {
            label: format!("@{address}"),
            text: cell_text(&self.cheney.from, address, header, "old"),
            note: if self.finished && !copied { "freed" } else { "" },
            changed: self.touched().0.contains(&address),
            unreached: !copied,
        }
    }

    fn new_cell(&self, address: Address) -> Entry {
        let Cheney { to, scan, .. } = &self.cheney;
        let is_free = address == to.len();
        // A location is old until the scan has passed it.
        let space = if address < *scan { "new" } else { "old" };
        let rewritten = matches!(self.last, Some(Move::Copy { .. } | Move::Redirect { .. }));
        Entry {
            label: format!("@{address}"),
            text: if is_free {
                String::new()
            } else {
                cell_text(to, address, to.array_at(address), space)
            },
            note: match (address == *scan, is_free) {
                (true, true) => "◀ scan, free",
                (true, false) => "◀ scan",
                (false, true) => "◀ free",
                (false, false) => "",
            },
            changed: self.touched().1.contains(&address) || (rewritten && address + 1 == *scan),
            unreached: false,
        }
    }
}

fn cell_text(cells: &Cells, address: Address, header: Option<Address>, space: &str) -> String {
    let index = header.and_then(|header| address.checked_sub(header + 1));
    index.map(|index| format!("│[{index}] ")).unwrap_or_default()
        + &match &cells[address] {
            Cell::Value(Value::Array(header)) => format!("→ {space} @{header}"),
            Cell::Value(plain) => cells.brief(plain, BRIEF),
            Cell::Header(length) => format!("array of {length}"),
            Cell::Forward(to) => format!("moved to new @{to}"),
        }
}

impl Collection for CheneyMoves {
    fn advance(&mut self) -> bool {
        if self.finished {
            return false;
        }
        self.last = self.cheney.advance();
        self.finished = self.last.is_none();
        true
    }

    fn fork(&self) -> Box<dyn Collection> {
        Box::new(self.clone())
    }

    fn sentence(&self) -> String {
        let Cheney { from, to, roots, roots_copied, scan, .. } = &self.cheney;
        let at = scan.saturating_sub(1);
        match self.last {
            None if self.finished => format!(
                "scan has caught up with free: {} kept, {} freed; the spaces swap",
                count(to.len(), "cell"),
                from.len() - to.len()
            ),
            None => format!(
                "to-space is empty; first the {} will be copied, oldest first, then scanned",
                count(roots.len(), "root")
            ),
            Some(Move::Root { from, to, size: 0, .. }) => format!(
                "root {}: old @{from} has moved already, so it follows the forwarding address to new @{to}",
                self.root_name(roots_copied - 1)
            ),
            Some(Move::Root { from, to, size: size @ 2.., .. }) => format!(
                "root {}: old @{from} is in an array, so all its {size} cells move, and it becomes new @{to}",
                self.root_name(roots_copied - 1)
            ),
            Some(Move::Root { from, to, .. }) => format!(
                "root {}: old @{from} is copied to new @{to} and leaves a forwarding address",
                self.root_name(roots_copied - 1)
            ),
            Some(Move::Copy { from, to, size }) => format!(
                "scan: @{at} points to the array at old @{from}, met for the first time, so its \
                 {} moved to new @{to}, leaving a forwarding address",
                count(size, "cell")
            ),
            Some(Move::Redirect { from, to }) => format!(
                "scan: @{at} points to old @{from}, which has moved already, so it follows the \
                 forwarding address to new @{to}"
            ),
            Some(Move::Pass) => {
                let what = if let Cell::Header(_) = to[at] { "a header" } else { "a plain value" };
                format!("scan: @{at} holds {what}, so there is nothing to follow")
            }
        }
    }

    fn question(&self) -> Option<(String, Solution)> {
        let Cheney { from, to, roots_copied, scan, .. } = &self.cheney;
        Some(match self.last {
            Some(Move::Root { to, .. }) => (
                format!(
                    "To which new address is the cell of {} copied?",
                    self.root_name(roots_copied - 1)
                ),
                Solution::Address(to),
            ),
            Some(Move::Copy { to, .. } | Move::Redirect { to, .. }) => (
                format!("Scan is at @{}. To which new address will that cell point?", scan - 1),
                Solution::Address(to),
            ),
            Some(Move::Pass) => return None,
            None => {
                ("How many cells are freed?".to_owned(), Solution::Count(from.len() - to.len()))
            }
        })
    }

    fn columns(&self) -> Vec<Column> {
        let Cheney { from, to, roots_copied, scan, .. } = &self.cheney;
        let new_focus = if *scan == 0 { to.len() } else { *scan };
        let column = |title, len, focus| Column { title, len, focus };
        vec![
            column("Roots", self.cheney.root_count(), roots_copied.saturating_sub(1)),
            column("From-space (old)", from.len(), self.touched().0.start),
            column("To-space (new)", to.len() + 1, new_focus),
        ]
    }

    fn entry(&self, column: usize, row: usize) -> Entry {
        match column {
            0 => self.root(row),
            1 => self.old_cell(row),
            _ => self.new_cell(row),
        }
    }
}
