//! Draws the whole debugger screen.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout};

use super::app::App;
use super::{footer, header, layout, panes, popups};
use crate::view::Pane;

pub fn draw(frame: &mut Frame, app: &mut App) {
    let area = frame.area();
    let story = footer::story(app, area.width);
    // Room for a sentence that wraps is kept in any case, so that the panes hold still.
    let usual = match (area.width, area.height) {
        (_, ..20) => 2,
        (..110, _) => 4,
        _ => 3,
    };
    let story_height =
        (story.len() as u16).max(usual).min((area.height / 5 * 2).max(area.height.min(4) / 2));
    let shows_card = app.rule_card && app.film.is_none() && area.height >= 20;
    let [top, body, card, below, bar] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(if shows_card { panes::card::HEIGHT } else { 0 }),
        Constraint::Length(story_height),
        Constraint::Length(u16::from(area.height > 2)),
    ])
    .areas(area);

    header::draw(frame, top, app);
    if let Some(viewing) = &mut app.film {
        app.drawn.areas = Default::default();
        panes::film::draw(frame, body, viewing);
    } else {
        layout::arrange(app, body);
        Pane::all(&app.debugger.program).for_each(|pane| panes::draw(frame, app, pane));
    }
    panes::card::draw(frame, card, app);
    panes::lines(frame, below, story);
    footer::bar(frame, bar, app);
    popups::draw(frame, app);
}
