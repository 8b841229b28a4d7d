//! The state as a buffer. Drawing changes nothing: it returns what it put where.

mod bar;
mod card;
mod collection;
mod control;
mod header;
mod help;
mod layout;
mod lesson;
mod messages;
mod output;
mod pane;
mod parts;
mod picker;
mod picture;
mod popups;
mod rows;
mod sheet;
#[cfg(any(feature = "web", test))]
pub mod spoken;

use ratatui::buffer::Buffer;

use self::layout::Regions;
pub use self::picker::draw as picker;
use super::state::App;
use super::state::drawn::Drawn;
use crate::view::Pane;

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Screen,
    /// A handout has no keys to hint at, and prints a stop's text itself.
    Paper,
    /// On paper after a question, whose answer the sentences would give away.
    Exercise,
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
    drawn.text = (regions.text, lesson::draw(buffer, regions.text, &app.progress));
    for pane in
        Pane::all(&app.debugger.program).filter(|&pane| !regions.panes[pane as usize].is_empty())
    {
        drawn.panes[pane as usize] =
            pane::draw(buffer, regions.panes[pane as usize], app, pane, medium);
    }
    for (versus, pane) in app
        .versus
        .iter()
        .flat_map(|versus| Pane::all(&versus.debugger.program).map(move |pane| (versus, pane)))
    {
        drawn.second[pane as usize] =
            pane::draw_second(buffer, regions.second[pane as usize], versus, pane);
    }
    app.versus.iter().for_each(|versus| output::strip(buffer, regions.second_output, &versus.view));
    if let Some(inside) = app.modes.inside.as_ref() {
        collection::draw(buffer, regions.player, inside);
    }
    if let Some(sheet) = app.modes.sheet.as_ref() {
        drawn.sheet = (regions.sheet, sheet::draw(buffer, regions.sheet, app, sheet, medium));
    }
    output::strip(buffer, regions.output, app.view_of(Pane::Store));
    drawn.printed = output::whole(buffer, regions.printed, app);
    card::draw(
        buffer,
        regions.card,
        app.modes
            .inside
            .as_ref()
            .filter(|_| app.question().is_none())
            .map_or(&app.view, |inside| &inside.view),
    );
    messages::draw(buffer, regions.messages, app, medium);
    (drawn.bar, drawn.cursor) = bar::draw(buffer, regions.bar, app);
    drawn.popup = popups::draw(buffer, app);
    drawn
}
