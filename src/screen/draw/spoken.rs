//! The state in words, for a screen reader. The host says the passages that are new.

use super::picker::kind;
use super::{help, messages, popups, sheet};
use crate::debugger::lesson::{Block, Shape};
use crate::screen::state::App;
use crate::screen::state::mode::{Content, Popup};
use crate::screen::state::picker::Picker;
use crate::view::Pane;

pub fn picker(picker: &Picker) -> Vec<String> {
    let entry = &picker.entries[picker.selected];
    let entry = format!("{}, {}: {}", entry.name, kind(&entry.document), entry.about);
    ["Pick a lesson or an example".to_owned(), entry]
        .into_iter()
        .chain(picker.refusal.clone())
        .collect()
}

pub fn debugger(app: &App) -> Vec<String> {
    let mut passages = Vec::from_iter(stop(app));
    passages.push(format!("step {}", app.debugger.step()));
    passages.extend(messages::spoken(app));
    passages.extend(selection(app));
    passages.extend(app.modes.popup.as_ref().and_then(|it| popup(app, it)));
    passages
}

fn stop(app: &App) -> Option<String> {
    let stop = app.progress.current()?;
    let blocks: Vec<&Block> = match app.progress.shows_replies {
        true => stop.replies.iter().flat_map(|reply| &reply.1).collect(),
        false => stop.text.iter().collect(),
    };
    let plain = |block: &Block| match &block.shape {
        Shape::Table(rows) => String::from_iter(
            rows.iter().flatten().map(|cell| Block::of(cell.clone()).plain() + ", "),
        ),
        _ => block.plain(),
    };
    Some(format!("{}. {}", stop.title, Vec::from_iter(blocks.into_iter().map(plain)).join(" ")))
}

fn selection(app: &App) -> Option<String> {
    if let Some(list) = &app.modes.sheet {
        let step = app.debugger.step();
        let at = Some(list.row(step))
            .filter(|&at| at < list.rows_on_show(step, app.question().is_some()))?;
        return Some(sheet::fields(app, list, at, 200).join(", "));
    }
    let pane = app.navigation.place.focus;
    let view = app.view_of(pane);
    let row = app.selected(pane).filter(|&item| item < view.len(pane)).and_then(|item| {
        if pane == Pane::Control {
            let code = String::from_iter(view.code(item).parts.into_iter().map(|part| part.0));
            return Some(format!("line {}, {code}", item + 1));
        }
        let row = view.rows(pane, item..item + 1).pop()?;
        Some([vec![row.key, row.text, row.aside], row.notes].concat().join(" "))
    });
    Some(format!("{}: {}", pane.name(), row.as_deref().unwrap_or("empty")))
}

fn popup(app: &App, popup: &Popup) -> Option<String> {
    match &popup.content {
        Content::Help => {
            Some(String::from_iter(help::lines().iter().map(|line| format!("{line}\n"))))
        }
        Content::Breakpoints => {
            let (is_on, text) = popups::menu_rows(&app.debugger).nth(popup.row)?;
            Some(format!("Stop before {text}: {}", if is_on { "on" } else { "off" }))
        }
        Content::Value { title, text, .. } => Some(format!("{title}: {text}")),
        // A download replaces no file.
        Content::Overwrite(_) => None,
    }
}
