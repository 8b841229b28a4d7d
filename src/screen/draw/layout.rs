//! Shares the window out. It goes by what the whole run needs, not by this step, so panes stay put.

use ratatui::layout::Rect;

use super::{Medium, card, control, lesson};
use crate::screen::state::App;
use crate::screen::state::navigation::Zoom;
use crate::screen::state::sizes::PaneSizes;
use crate::view::Pane;

/// From these widths on, a lesson's text has a column to itself, and then the store has.
const TEXT_BESIDE: u16 = 120;
const THREE_COLUMNS: u16 = 150;
/// A pane's border and one row.
const LEAST: u16 = 3;

/// What is not on show has an empty area.
#[derive(Default)]
pub struct Regions {
    pub header: Rect,
    pub text: Rect,
    pub panes: [Rect; 4],
    pub second: [Rect; 4],
    pub second_output: Rect,
    pub player: Rect,
    pub sheet: Rect,
    pub card: Rect,
    /// The output's strip, and all of it when it is zoomed.
    pub output: Rect,
    pub printed: Rect,
    pub messages: Rect,
    pub bar: Rect,
}

fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let top = Rect { height: rows.min(area.height), ..*area };
    area.y = top.bottom();
    area.height -= top.height;
    top
}

fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let rest = take_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, rest)
}

fn take_left(area: &mut Rect, columns: u16) -> Rect {
    let left = Rect { width: columns.min(area.width), ..*area };
    area.x = left.right();
    area.width -= left.width;
    left
}

/// The first of two's share of `total`. If both cannot have what they need, it gets `percent`.
fn share(total: u16, [first, second]: [usize; 2], percent: usize, least: u16) -> u16 {
    let whole = usize::from(total);
    let first = match whole.checked_sub(first + second) {
        Some(spare) => first + spare * first / (first + second).max(1),
        None => first.min(whole.saturating_sub(second).max(whole * percent / 100)),
    };
    (first as u16).min(total.saturating_sub(least)).max(least.min(total))
}

impl Regions {
    pub fn new(app: &App, screen: Rect, medium: Medium) -> Self {
        let mut body = screen;
        let mut it = Self::default();
        let has_text = app.progress.stop.is_some() && medium == Medium::Screen;
        it.header = take_top(&mut body, 1);
        it.bar = take_bottom(&mut body, u16::from(screen.height > 2 && medium == Medium::Screen));
        let messages = match (screen.width, screen.height) {
            (_, ..20) => 2,
            _ if app.modes.quiz.as_ref().is_some_and(|quiz| quiz.score.is_some()) => 5,
            (..110, 30..) => 5,
            // Each run has a sentence, and the difference takes two rows.
            _ if app.versus.is_some() => 4,
            (110.., ..30) => 3,
            _ if has_text && screen.height < 30 => 3,
            _ => 4,
        };
        it.messages = take_bottom(&mut body, messages.min(screen.height / 3));
        if has_text && screen.width >= TEXT_BESIDE {
            it.text = take_left(&mut body, (screen.width / 3).min(60));
        } else if has_text {
            it.text = take_top(
                &mut body,
                lesson::height(&app.progress, screen.width).min(screen.height / 3),
            );
        }
        if let Zoom::Output(_) = app.navigation.zoom {
            return Self { printed: body, ..it };
        }
        let second = app.versus.iter().map(|versus| &versus.debugger);
        if second.chain([&app.debugger]).any(|run| run.program.definition().prints)
            && screen.height >= 12
        {
            it.output = take_bottom(
                &mut body,
                (screen.height / 12).min(4) - u16::from(has_text && screen.height / 12 == 2),
            );
        }
        if app.modes.inside.as_ref().is_some_and(|inside| inside.player().is_some()) {
            return Self { player: body, ..it };
        }
        let whole = body;
        if app.navigation.shows_card && body.height >= card::HEIGHT + LEAST {
            it.card = take_bottom(&mut body, card::HEIGHT);
        }
        let is_single =
            app.navigation.zoom == Zoom::Pane || body.width < 44 || body.height < 2 * LEAST;
        if app.modes.sheet.is_some() {
            let rows = if is_single { body.height } else { body.height / 2 };
            it.sheet = take_bottom(&mut body, rows);
        }
        if is_single {
            it.panes[app.navigation.place.focus as usize] = body;
        } else if app.versus.is_some() {
            let lower = Some(app.navigation.place.focus)
                .filter(|&pane| pane != Pane::Control)
                .unwrap_or(Pane::Environment);
            let half = body.width / 2;
            let upper = share(
                body.height,
                [Pane::Control, lower].map(|pane| rows(&app.sizes, pane, half)),
                60,
                LEAST,
            );
            for (panes, mut column) in
                [(&mut it.panes, take_left(&mut body, half)), (&mut it.second, body)]
            {
                panes[Pane::Control as usize] = take_top(&mut column, upper);
                panes[lower as usize] = column;
            }
            it.second_output = it.output;
            it.output = take_left(&mut it.second_output, half);
        } else if app.view_of(Pane::Continuation).derivation.is_some() && it.sheet.is_empty() {
            // A derivation has the state in it, and needs the whole width.
            let upper = share(
                body.height,
                [rows(&app.sizes, Pane::Control, body.width / 2), 100],
                40,
                LEAST,
            );
            let mut top = take_top(&mut body, upper);
            let width = share(
                top.width,
                [app.sizes.columns[0] + 8, app.sizes.columns[1] + 5],
                60,
                top.width / 3,
            );
            it.panes = [take_left(&mut top, width), top, Rect::default(), body];
        } else {
            it.panes = arrange(app, whole, body.height, it.sheet.is_empty());
        }
        it
    }
}

/// Lays the panes out in `whole`, and then takes from their feet to fit them in `height`.
fn arrange(app: &App, whole: Rect, height: u16, has_lower_row: bool) -> [Rect; 4] {
    let sizes = &app.sizes;
    let has_store = app.debugger.program.definition().has_store();
    let [c, e, s, k] = std::array::from_fn(|pane| {
        sizes.columns[pane] + if pane == 0 { control::margin(sizes.rows[0]) + 3 } else { 5 }
    });
    let has_picture = has_store && app.navigation.shows_picture();
    let mut rest = Rect { height, ..whole };
    let width = |area: Rect, wanted: [usize; 2], percent: usize| {
        share(area.width, wanted, percent, area.width * 2 / 5)
    };
    let stack = |mut column: Rect, panes: [Pane; 2], percent: usize| {
        let upper = share(
            whole.height,
            panes.map(|pane| rows(sizes, pane, column.width)),
            percent,
            LEAST + 1,
        );
        // The two newest calls, the two oldest, the fold between them and the end of K.
        let lower = if panes[1] == Pane::Continuation {
            sizes.rows[3].min(if app.debugger.program.definition().has_threads { 7 } else { 6 })
                as u16
                + 2
        } else {
            0
        };
        let upper = if has_lower_row {
            upper.min(height.saturating_sub(lower.max(LEAST + 1)).max(height / 2))
        } else {
            height
        };
        (take_top(&mut column, upper), column)
    };
    use Pane::{Continuation, Control, Environment, Store};
    if !has_store {
        let left = width(whole, [c, e], 50);
        let upper = rows(sizes, Control, left).max(rows(sizes, Environment, whole.width - left));
        let upper =
            share(whole.height, [upper, rows(sizes, Continuation, whole.width)], 60, LEAST + 1);
        let mut top = take_top(
            &mut rest,
            if has_lower_row {
                upper.min(height.saturating_sub(LEAST).max(height / 2))
            } else {
                height
            },
        );
        return [take_left(&mut top, left), top, Rect::default(), rest];
    }
    if whole.width >= THREE_COLUMNS {
        let code = take_left(&mut rest, share(whole.width, [c, e.max(k) + s], 36, whole.width / 4));
        let middle = if has_picture { rest.width * 2 / 5 } else { width(rest, [e.max(k), s], 55) };
        let (environment, continuation) =
            stack(take_left(&mut rest, middle), [Environment, Continuation], 50);
        return [code, environment, rest, continuation];
    }
    let left = width(whole, [c.max(k), e.max(s)], 54);
    let (code, continuation) = stack(take_left(&mut rest, left), [Control, Continuation], 70);
    if has_picture {
        // The picture has E in it, and it needs the width more than the code does.
        let left = left.min(whole.width * 9 / 20);
        let picture = Rect { x: whole.x + left, width: whole.width - left, ..rest };
        return [
            Rect { width: left, ..code },
            Rect::default(),
            picture,
            Rect { width: left, ..continuation },
        ];
    }
    let (environment, store) = stack(rest, [Environment, Store], 45);
    [code, environment, store, continuation]
}

/// The rows that a pane of this width would like, with its border.
fn rows(sizes: &PaneSizes, pane: Pane, width: u16) -> usize {
    let items = sizes.rows[pane as usize].clamp(1, 1000);
    let width = usize::from(width);
    2 + match pane {
        Pane::Control => {
            let room = width.saturating_sub(control::margin(items) + 3).max(8);
            items + sizes.lines.iter().map(|line| line.0.saturating_sub(2) / room).sum::<usize>()
        }
        _ if sizes.columns[pane as usize] + 4 > width => items + items.div_ceil(2),
        _ => items,
    }
}
