//! The screen's host in a terminal: its keys, clock, signals and files.

mod events;
pub mod files;
pub mod input;
mod session;

use std::io;
use std::time::{Duration, Instant};

use self::files::Files;
use self::input::WatchedFile;
use self::session::Session;
use crate::screen::{Event, Look, Request, Screen};

/// The longest that the screen waits for a run, or a run for the screen.
const SLICE: Duration = Duration::from_millis(30);
/// How often an idle screen looks for a saved file or a signal.
const IDLE: Duration = Duration::from_millis(100);
/// With no time at all, crossterm would not look at the terminal.
const GLANCE: Duration = Duration::from_millis(1);

pub struct Preferences {
    pub ascii: bool,
    pub mouse: bool,
}

/// Colour unless `NO_COLOR` is set, and only ASCII if the locale names another encoding than UTF-8.
fn look(ascii: bool) -> Look {
    let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
    let is_other = locale.is_some_and(|locale| {
        cfg!(unix) && !locale.to_lowercase().replace('-', "").contains("utf8")
    });
    Look { colour: variable("NO_COLOR").is_none(), ascii: ascii || is_other }
}

/// Shows the screen until the user quits. `watched` is the file to watch, if there is one.
pub fn run(
    mut screen: Screen,
    watched: Option<WatchedFile>,
    preferences: &Preferences,
) -> io::Result<()> {
    let mut session = Session::begin(look(preferences.ascii), preferences.mouse)?;
    let mut host = Host { watched, files: Files::default(), has_quit: false };
    let mut last_beat = Instant::now();
    host.work(&mut screen);
    while !host.has_quit {
        session.draw(&mut screen)?;
        let until_beat =
            screen.beat().map_or(IDLE, |beat| beat.saturating_sub(last_beat.elapsed()));
        let mut wait = if screen.is_busy() { GLANCE } else { until_beat.clamp(GLANCE, IDLE) };
        let mut first = None;
        // Keys that are waiting go before the next frame, or a held key would run ahead.
        while !host.has_quit
            && first.is_none_or(|first: Instant| first.elapsed() < SLICE)
            && crossterm::event::poll(wait)?
        {
            first.get_or_insert_with(Instant::now);
            for event in events::translate(crossterm::event::read()?, screen.is_typing()) {
                screen.handle(event);
                host.work(&mut screen);
            }
            wait = GLANCE;
        }
        match screen.beat() {
            Some(beat) if last_beat.elapsed() < beat => {}
            Some(_) => {
                last_beat = Instant::now();
                screen.handle(Event::Beat);
            }
            None => last_beat = Instant::now(),
        }
        if let Some(watched) =
            host.watched.as_mut().and_then(|watched| watched.was_saved().then_some(watched))
        {
            screen.handle(Event::Saved(watched.load()));
        } else if first.is_none() && screen.awaits_idle() {
            screen.handle(Event::Idle);
        }
        host.work(&mut screen);
    }
    Ok(())
}

struct Host {
    watched: Option<WatchedFile>,
    files: Files,
    has_quit: bool,
}

impl Host {
    /// Gives the screen a slice of time, and answers what it asks for meanwhile.
    fn work(&mut self, screen: &mut Screen) {
        let started = Instant::now();
        loop {
            screen.work(&mut || started.elapsed() < SLICE);
            let requests = screen.take_requests();
            if requests.is_empty() {
                return;
            }
            requests.into_iter().for_each(|request| self.serve(request, screen));
            if self.has_quit || started.elapsed() >= SLICE {
                return;
            }
        }
    }

    fn serve(&mut self, request: Request, screen: &mut Screen) {
        match (request, &mut self.watched) {
            (Request::Quit, _) => self.has_quit = true,
            (Request::Reload, Some(watched)) => screen.handle(Event::Saved(watched.load())),
            (Request::Reload, None) => screen.warn("this program has no file to read again"),
            (Request::Read(file), _) => {
                let found = files::read(&file)
                    .map_err(|error| format!("cannot read {}: {error}", file.display()));
                screen.handle(Event::Loaded(file, found));
            }
            (Request::Look { file, reads }, _) => screen.handle(Event::Looked(
                files::look(&file, reads).map_err(|error| error.to_string()),
            )),
            (Request::Write { file, bytes, is_last }, _) => match self
                .files
                .write(&file, &bytes, is_last)
            {
                Ok(()) if !is_last => {}
                result => screen.handle(Event::Written(result.map_err(|error| error.to_string()))),
            },
            (Request::Abandon, _) => self.files = Files::default(),
        }
    }
}
