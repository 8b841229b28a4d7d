//! The state as a buffer. Drawing changes nothing: it returns what it put where.

mod bar;
mod card;
mod control;
mod film;
mod header;
mod help;
mod layout;
mod lesson;
mod output;
mod pane;
mod parts;
mod picker;
mod picture;
mod popups;
mod rows;
mod sheet;
mod story;

use ratatui::buffer::Buffer;

use self::layout::Regions;
pub use self::picker::draw as picker;
use super::state::App;
use super::state::drawn::Drawn;
use super::state::inside::Inside;
use super::state::sheet::Sheet;
use crate::view::Pane;

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Screen,
    /// A handout has no keys to hint at, and prints a stop's text itself.
    Paper,
}

pub fn debugger(buffer: &mut Buffer, app: &App, medium: Medium) -> Drawn {
    let regions = Regions::new(app, buffer.area, medium);
    let mut drawn = Drawn {
        screen: buffer.area,
        areas: regions.panes,
        output: regions.output,
        ..Drawn::default()
    };
    drawn.timeline = header::draw(buffer, regions.header, app);
    drawn.text = (regions.text, lesson::draw(buffer, regions.text, &app.course));
    for pane in
        Pane::all(&app.debugger.program).filter(|&pane| !regions.panes[pane as usize].is_empty())
    {
        drawn.panes[pane as usize] =
            pane::draw(buffer, regions.panes[pane as usize], app, pane, medium);
    }
    if let Some(inside) = app.modes.get::<Inside>() {
        film::draw(buffer, regions.film, inside);
    }
    if let Some(sheet) = app.modes.get::<Sheet>() {
        drawn.sheet = (regions.sheet, sheet::draw(buffer, regions.sheet, app, sheet, medium));
    }
    output::strip(buffer, regions.output, app.view_of(Pane::Store));
    drawn.printed = output::whole(buffer, regions.printed, app);
    card::draw(
        buffer,
        regions.card,
        app.modes
            .get::<Inside>()
            .filter(|_| app.question().is_none())
            .map_or(&app.view, |inside| &inside.view),
    );
    story::draw(buffer, regions.story, app, medium);
    drawn.cursor = bar::draw(buffer, regions.bar, app);
    drawn.popup = popups::draw(buffer, app);
    drawn
}
