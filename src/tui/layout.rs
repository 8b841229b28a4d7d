//! Shares the window out among the panes.

use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::app::App;
use crate::source::text::width;
use crate::view::Pane;

/// From this width on, the store has a column to itself.
const THREE_COLUMNS: u16 = 150;
/// A pane's border and one row.
const LEAST: u16 = 3;

/// What the last frame put where: for the mouse, and to keep the next frame steady.
#[derive(Default)]
pub struct Drawn {
    pub areas: [Rect; 4],
    /// For each pane, where each item in view starts.
    pub items: [Vec<(Position, usize)>; 4],
    /// The addresses in the heap picture, in reading order.
    pub boxes: Vec<usize>,
    pub timeline: Rect,
    pub dragging: bool,
    /// The most rows that each pane has had. It never falls, so panes do not jump to and fro.
    wanted: [u16; 4],
}

impl Drawn {
    pub fn area(&self, pane: Pane) -> Rect {
        self.areas[pane as usize]
    }
}

/// Places the panes. One that does not show gets an empty area.
pub fn arrange(app: &mut App, body: Rect) {
    let panes: Vec<Pane> = Pane::all(&app.debugger.program).collect();
    let mut areas = [Rect::default(); 4];
    if app.navigation.zoomed || body.width < 44 || body.height < 3 * LEAST {
        areas[app.navigation.place.focus as usize] = body;
        app.drawn.areas = areas;
        return;
    }
    for &pane in &panes {
        let rows = app.navigation.rows(pane, &app.view(pane)).clamp(3, 500) as u16 + 2;
        let wanted = &mut app.drawn.wanted[pane as usize];
        *wanted = if pane == Pane::Control { rows } else { rows.max(*wanted) };
    }
    let mut wanted = app.drawn.wanted;
    let has_store = panes.contains(&Pane::Store);
    let has_picture = has_store && app.navigation.has_second_view(Pane::Store);

    let listing = app.debugger.program.listing(app.navigation.listing());
    let widths = (0..listing.len().min(200))
        .map(|at| listing.line(at).1)
        .map(|line| width(&crate::source::text::fit(line, 200)) as u16);
    let is_wide = has_store && body.width >= THREE_COLUMNS;
    let (least, most) = match () {
        _ if is_wide => (30, 40),
        _ if has_picture => (42, 48),
        _ => (52, 54),
    };
    let share = |percent: u32| (u32::from(body.width) * percent / 100) as u16;
    let left = (widths.clone().max().unwrap_or(0) + 9).clamp(share(least), share(most));
    wanted[0] +=
        widths.map(|width| width.saturating_sub(1) / left.saturating_sub(9).max(1)).sum::<u16>();

    use Pane::{Continuation, Control, Environment, Store};
    let is_short = wanted[0] + 6 <= body.height;
    let columns: &[&[Pane]] = match () {
        _ if is_wide => &[&[Control], &[Environment, Continuation], &[Store]],
        _ if has_picture => &[&[Control, Environment, Continuation], &[Store]],
        _ if !has_store && is_short => &[&[Control, Environment], &[Continuation]],
        _ if !has_store => &[&[Control], &[Environment, Continuation]],
        _ if is_short => &[&[Control, Continuation], &[Environment, Store]],
        _ => &[&[Control], &[Environment, Store, Continuation]],
    };
    let sizes = [Constraint::Length(left), Constraint::Fill(1), Constraint::Fill(1)];
    for (column, &area) in
        columns.iter().zip(Layout::horizontal(&sizes[..columns.len()]).split(body).iter())
    {
        let mut y = area.y;
        for (&pane, height) in column.iter().zip(heights(column, &wanted, area.height)) {
            areas[pane as usize] = Rect { y, height, ..area };
            y += height;
        }
    }
    app.drawn.areas = areas;
}

/// Deals a column's rows out one at a time: first to the panes that want more, then to any.
fn heights(column: &[Pane], wanted: &[u16; 4], total: u16) -> Vec<u16> {
    let weight = |pane| [12, 2, 3, 2][pane as usize];
    let mut heights = vec![LEAST; column.len()];
    for _ in LEAST * column.len() as u16..total {
        let claim = |&at: &usize| {
            let is_content = heights[at] >= wanted[column[at] as usize];
            // The code never grows, so room to spare goes to the panes that may.
            (
                is_content,
                is_content && column[at] == Pane::Control,
                u32::from(heights[at] - 2) * 12 / weight(column[at]),
            )
        };
        let at = (0..column.len()).min_by_key(claim).unwrap_or(0);
        heights[at] += 1;
    }
    heights
}
