//! What the program has printed: its end in a strip, or more of it when zoomed.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::parts;
use crate::screen::Key;
use crate::screen::keys::{Action, hint};
use crate::screen::state::App;
use crate::screen::state::drawn::Shown;
use crate::screen::state::navigation::Zoom;
use crate::screen::theme::{BOLD, CHANGED, DIM, PLAIN};
use crate::source::text::{clean, width, wrap};
use crate::view::View;

const LABEL: &str = " Output ";
/// The zoomed output has this many of the last bytes.
const ZOOMED: usize = 1 << 16;

pub fn strip(buffer: &mut Buffer, area: Rect, view: &View) {
    let room = usize::from(area.width).saturating_sub(LABEL.len() + 2);
    let height = usize::from(area.height);
    let text = view.output(4 * (room + 1) * height);
    let lines = Vec::from_iter(text.lines().map(clean));
    // Lines that would scroll away share rows instead.
    let is_roomy = lines.len() <= height && lines.iter().all(|line| width(line) <= room);
    let flowing = lines.join(" ↵ ");
    let rows =
        if is_roomy { lines.iter().map(|line| &**line).collect() } else { wrap(&flowing, room) };
    let first = rows.len().saturating_sub(height);
    let is_new = view.printed().is_some();
    let line = |at: usize| {
        let is_fresh = is_new && at + 1 == rows.len();
        let sign = if is_fresh {
            "*"
        } else if at == first && first > 0 {
            "…"
        } else {
            " "
        };
        let text = match rows.get(at) {
            Some(row) => Span::styled(row.to_string(), if is_fresh { CHANGED } else { PLAIN }),
            None => Span::styled(if at == 0 { "none yet" } else { "" }, DIM),
        };
        let label = if at == first { LABEL.to_owned() } else { " ".repeat(LABEL.len()) };
        Line::from(vec![Span::styled(label, BOLD), Span::styled(sign, CHANGED), text])
    };
    parts::lines(buffer, area, (first..first + height).map(line));
}

pub fn whole(buffer: &mut Buffer, area: Rect, app: &App) -> Shown {
    let Zoom::Output(top) = app.navigation.zoom else { return Shown::default() };
    let is_cut = app.view.now.machine().output().is_some_and(|output| output.len() > ZOOMED);
    let note = if is_cut { "the last 64 KiB" } else { "" };
    let inner = parts::frame(buffer, area, "Output", &[note.to_owned()], true);
    let mut shown = parts::paragraph(buffer, inner, &app.view.output(ZOOMED), top);
    shown.hints = parts::border_hints(
        buffer,
        area,
        vec![(Key::Down, "scroll"), hint(Action::Escape, "close")],
    );
    parts::more(buffer, area, &shown);
    shown
}
