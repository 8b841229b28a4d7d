//! Finds a way for each arrow, around the boxes. Arrows to one box join up, and others only cross.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use super::{Ink, Picture};

/// The squares that the search for one arrow may look at.
const MOST_SEARCHED: usize = 6000;
const TURN_COST: usize = 3;
const CROSSING_COST: usize = 4;

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;
/// The line character for each set of directions.
const LINES: [char; 16] =
    [' ', '│', '│', '│', '─', '╯', '╮', '┤', '─', '╰', '╭', '├', '─', '┴', '┬', '┼'];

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

#[derive(Clone, Copy, PartialEq)]
enum Square {
    Free,
    /// A box, an arrow's head or a crossing.
    Taken,
    /// The directions in which a line leaves it, and the line's target.
    Line(u8, usize),
}

/// A row, a column, and the direction in which a line arrives there.
type Stride = (usize, usize, u8);

fn opposite(direction: u8) -> u8 {
    if direction & (UP | LEFT) != 0 { direction << 1 } else { direction >> 1 }
}

fn ahead((row, column, direction): Stride) -> Stride {
    let by = |more, less| isize::from(direction == more) - isize::from(direction == less);
    (row.wrapping_add_signed(by(DOWN, UP)), column.wrapping_add_signed(by(RIGHT, LEFT)), direction)
}

/// Draws the arrows, and returns the numbers of those that found no way.
pub fn route(picture: &mut Picture, room: usize, arrows: &[Arrow], areas: &[Area]) -> Vec<usize> {
    let mut grid = vec![vec![Square::Free; room]; picture.rows.len()];
    for Area { row, columns } in areas {
        grid[*row]
            .iter_mut()
            .take(columns.end)
            .skip(columns.start)
            .for_each(|square| *square = Square::Taken);
    }
    // The shortest go first, so that neighbours keep their straight arrows.
    let mut arrows = Vec::from_iter(arrows);
    arrows.sort_by_key(|arrow| {
        arrow
            .target
            .map(|at| (areas[at].row.abs_diff(arrow.row), areas[at].columns.start < arrow.column))
    });
    let mut lost = Vec::new();
    for arrow in arrows {
        match arrow
            .target
            .and_then(|target| Some((target, search(&grid, arrow, target, &areas[target])?)))
        {
            Some((target, path)) => draw(picture, &mut grid, target, &path),
            None => lost.push(arrow.number),
        }
    }
    lost
}

/// The cheapest path, by A*, to a head at the box or to a line that leads there already.
fn search(grid: &[Vec<Square>], arrow: &Arrow, target: usize, area: &Area) -> Option<Vec<Stride>> {
    let estimate = |(row, column, _): Stride| {
        row.abs_diff(area.row)
            .saturating_add(area.columns.start.saturating_sub(column))
            .min(grid.len())
    };
    let starts =
        [DOWN, UP].map(|direction| (TURN_COST, ahead((arrow.row, arrow.column, direction))));
    let starts = starts.into_iter().chain(arrow.exit.map(|column| (0, (arrow.row, column, RIGHT))));
    let mut open = BinaryHeap::from_iter(
        starts.map(|(cost, stride)| Reverse((cost + estimate(stride), cost, stride, None))),
    );
    let mut came_from: HashMap<Stride, Option<Stride>> = HashMap::new();
    while let Some(Reverse((_, cost, stride @ (row, column, direction), from))) =
        open.pop().filter(|_| came_from.len() < MOST_SEARCHED)
    {
        let Some(&square) = grid
            .get(row)
            .and_then(|squares| squares.get(column))
            .filter(|_| !came_from.contains_key(&stride))
        else {
            continue;
        };
        came_from.insert(stride, from);
        let facing = ahead(stride);
        let is_head =
            square == Square::Free && facing.0 == area.row && area.columns.contains(&facing.1);
        let across = if direction & (UP | DOWN) != 0 { LEFT | RIGHT } else { UP | DOWN };
        let (ways, toll) = match square {
            Square::Line(_, own) if own == target => (0, 0),
            Square::Free if is_head => (0, 0),
            Square::Free => (direction | across, 0),
            Square::Line(directions, _) if directions == across => (direction, CROSSING_COST),
            _ => continue,
        };
        if ways == 0 {
            let mut path =
                Vec::from_iter(std::iter::successors(Some(stride), |stride| came_from[stride]));
            path.reverse();
            return Some(path);
        }
        for way in [UP, DOWN, LEFT, RIGHT].into_iter().filter(|way| ways & way != 0) {
            let next = ahead((row, column, way));
            let cost = cost + 1 + toll + if way == direction { 0 } else { TURN_COST };
            open.push(Reverse((cost + estimate(next), cost, next, Some(stride))));
        }
    }
    None
}

fn draw(picture: &mut Picture, grid: &mut [Vec<Square>], target: usize, path: &[Stride]) {
    for (at, &(row, column, direction)) in path.iter().enumerate() {
        let line =
            |directions: u8| (Square::Line(directions, target), LINES[usize::from(directions)]);
        let (square, sign) = match (grid[row][column], path.get(at + 1)) {
            (Square::Line(directions, _), None) => line(directions | opposite(direction)),
            // At a crossing the upright line plainly passes over the other.
            (Square::Line(..), Some(_)) if direction & (LEFT | RIGHT) != 0 => {
                grid[row][column] = Square::Taken;
                continue;
            }
            (Square::Line(..), Some(_)) => (Square::Taken, '│'),
            (_, Some(next)) => line(opposite(direction) | next.2),
            (_, None) => (Square::Taken, ['▲', '▼', '◀', '▶'][direction.trailing_zeros() as usize]),
        };
        grid[row][column] = square;
        picture.put(row, column, &sign.to_string(), Ink::Arrow(target));
    }
}
