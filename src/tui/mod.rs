//! The terminal front end. Nothing outside this folder knows ratatui or crossterm.

mod actions;
mod app;
mod events;
pub mod files;
mod footer;
mod header;
pub mod input;
mod keys;
mod layout;
mod navigation;
mod panes;
mod picker;
mod popups;
mod prompt;
mod screen;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

use std::io;
use std::time::{Duration, Instant};

use crossterm::event;

pub use self::app::App;
use self::app::Exit;
use self::picker::{Choice, Picker};
use self::terminal::Session;
use self::theme::Look;
use crate::debugger::Settings;

/// The longest that the screen waits for a run, or a run for the screen.
const SLICE: Duration = Duration::from_millis(30);
/// How often an idle screen looks for a saved file or a signal.
const IDLE: Duration = Duration::from_millis(100);

/// Runs the debugger, or first the picker if there is no program yet.
pub fn run(mut app: Option<App>, settings: &Settings, ascii: bool) -> io::Result<()> {
    let mut session = Session::begin(Look::from_environment(ascii))?;
    let mut picker = Picker::new(settings.clone());
    loop {
        if let Some(app) = &mut app
            && debug(&mut session, app)? == Exit::Quit
        {
            return Ok(());
        }
        match pick(&mut session, &mut picker)? {
            Choice::Open(opened) => app = Some(*opened),
            Choice::Back if app.is_some() => {}
            Choice::Back | Choice::Quit => return Ok(()),
        }
    }
}

fn debug(session: &mut Session, app: &mut App) -> io::Result<Exit> {
    let mut stale = true;
    loop {
        session.draw(stale, |frame| screen::draw(frame, app))?;
        let (mut wait, mut batch) = (app.patience(), None);
        stale = false;
        // Keys that are waiting go before the next frame, or a held key would run ahead.
        while batch.is_none_or(|started: Instant| started.elapsed() < SLICE) && event::poll(wait)? {
            batch.get_or_insert_with(Instant::now);
            for event in session.read()? {
                app.handle(&event);
                stale = true;
            }
            if let Some(exit) = app.exit.take() {
                return Ok(exit);
            }
            wait = Duration::ZERO;
        }
        stale |= app.tick(!stale);
    }
}

fn pick(session: &mut Session, picker: &mut Picker) -> io::Result<Choice> {
    let mut stale = true;
    loop {
        session.draw(stale, |frame| picker.draw(frame))?;
        stale = event::poll(IDLE)?;
        for event in if stale { session.read()? } else { Vec::new() } {
            if let Some(choice) = picker.handle(&event) {
                return Ok(choice);
            }
        }
    }
}
