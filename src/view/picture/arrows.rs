//! Draws the wires. A wire has at most one bend and meets no other, so it can always be followed.

use std::ops::Range;

use super::{Ink, Picture};

pub struct Arrow {
    pub number: usize,
    /// Where its dot is.
    pub row: usize,
    pub column: usize,
    /// The column by which it may leave to the right.
    pub exit: Option<usize>,
    /// The target's box, if that is drawn.
    pub target: Option<usize>,
}

pub struct Area {
    pub row: usize,
    pub columns: Range<usize>,
}

/// A row, a column and what is drawn there, for each square of a wire.
type Wire = Vec<(usize, usize, char)>;

/// Draws the arrows, and returns the numbers of those that found no way.
pub fn route(picture: &mut Picture, room: usize, arrows: &[Arrow], areas: &[Area]) -> Vec<usize> {
    let mut taken = vec![vec![false; room]; picture.rows.len()];
    for Area { row, columns } in areas {
        taken[*row]
            .iter_mut()
            .take(columns.end)
            .skip(columns.start)
            .for_each(|square| *square = true);
    }
    // The shortest go first, so that neighbours keep their straight arrows.
    let mut arrows = Vec::from_iter(arrows);
    arrows.sort_by_key(|arrow| arrow.target.map(|at| areas[at].row.abs_diff(arrow.row)));
    let mut lost = Vec::new();
    for arrow in arrows {
        let is_free = |wire: &Wire| {
            wire.iter().all(|&(row, column, _)| taken[row].get(column) == Some(&false))
        };
        let found = arrow
            .target
            .and_then(|target| Some((target, wires(arrow, &areas[target]).find(is_free)?)));
        let Some((target, wire)) = found else {
            lost.push(arrow.number);
            continue;
        };
        for (row, column, sign) in wire {
            taken[row][column] = true;
            picture.put(row, column, &sign.to_string(), Ink::Arrow(target));
        }
    }
    lost
}

/// The ways to a box: into its left end, or along the dot's row and then into its top or foot.
fn wires(arrow: &Arrow, to: &Area) -> impl Iterator<Item = Wire> {
    let &Arrow { row, column, exit, .. } = arrow;
    let is_down = to.row > row;
    let between = row.min(to.row) + 1..row.max(to.row);
    let across = |row: usize, columns: Range<usize>| columns.map(move |column| (row, column, '─'));
    let head = to.columns.start.saturating_sub(1);
    let from_left = match exit {
        Some(exit) if to.row == row && exit <= head => {
            Some(Vec::from_iter(across(row, exit..head)))
        }
        _ if to.row != row && column < head => {
            let upright = between.clone().map(|row| (row, column, '│'));
            let bend = (to.row, column, if is_down { '╰' } else { '╭' });
            Some(upright.chain([bend]).chain(across(to.row, column + 1..head)).collect())
        }
        _ => None,
    };
    let from_left = from_left.map(|wire| [wire, vec![(to.row, head, '▶')]].concat());
    let exit = exit.filter(|_| !between.is_empty()).unwrap_or(usize::MAX);
    let upright = to.columns.clone().filter(move |&bend| bend > exit).map(move |bend| {
        let (corner, tip) = if is_down {
            ('╮', (between.end - 1, '▼'))
        } else {
            ('╯', (between.start, '▲'))
        };
        let shaft = between.clone().map(|row| (row, bend, if row == tip.0 { tip.1 } else { '│' }));
        across(row, exit..bend).chain([(row, bend, corner)]).chain(shaft).collect()
    });
    from_left.into_iter().chain(upright)
}
