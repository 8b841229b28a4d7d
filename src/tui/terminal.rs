//! Takes the terminal over, and gives it back on every way out.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{
    self, DisableMouseCapture, EnableMouseCapture, Event, KeyCode, KeyModifiers, MouseEventKind,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

use super::theme::Look;

static TAKEN: AtomicBool = AtomicBool::new(false);
/// The screen's contents are gone, as after a suspension.
static WIPED: AtomicBool = AtomicBool::new(false);

type Screen = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

pub struct Session {
    screen: Screen,
    look: Look,
}

impl Session {
    pub fn begin(look: Look) -> io::Result<Self> {
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report_panic(panic);
        }));
        #[cfg(unix)]
        signals::watch()?;
        // Made first, so that its drop undoes a half-finished `take`.
        let session = Self { screen: new_screen()?, look };
        take()?;
        Ok(session)
    }

    /// Draws if what is on the screen is `stale`, or has been wiped.
    pub fn draw(&mut self, stale: bool, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        // The lock keeps a signal from restoring the terminal in the middle of a frame.
        let _whole_frame = io::stdout().lock();
        let wiped = WIPED.swap(false, Ordering::SeqCst);
        if wiped {
            self.screen = new_screen()?;
        }
        if stale || wiped {
            self.screen.draw(|frame| {
                draw(frame);
                self.look.apply(frame.buffer_mut());
            })?;
        }
        Ok(())
    }

    /// The next event as the screens want it, which may be none or two.
    pub fn read(&self) -> io::Result<Vec<Event>> {
        Ok(match event::read()? {
            Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved => vec![],
            #[cfg(unix)]
            Event::Key(key)
                if (key.code, key.modifiers) == (KeyCode::Char('z'), KeyModifiers::CONTROL) =>
            {
                signals::suspend();
                vec![]
            }
            // A key that follows Esc closely arrives as that key with Alt.
            Event::Key(mut key) if key.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT => {
                key.modifiers -= KeyModifiers::ALT;
                vec![Event::Key(KeyCode::Esc.into()), Event::Key(key)]
            }
            event => vec![event],
        })
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        give_back();
    }
}

fn new_screen() -> io::Result<Screen> {
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))
}

fn take() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    TAKEN.store(true, Ordering::SeqCst);
    WIPED.store(true, Ordering::SeqCst);
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), EnableMouseCapture)
}

/// Goes on through failures: the terminal may be gone, and there is nobody to tell.
fn give_back() {
    if TAKEN.swap(false, Ordering::SeqCst) {
        _ = execute!(io::stdout(), DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        _ = io::stdout().flush();
        _ = terminal::disable_raw_mode();
    }
}

#[cfg(unix)]
mod signals {
    use std::io;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    /// On a thread of its own, as the main one may be stuck reading a terminal that has hung up.
    pub fn watch() -> io::Result<()> {
        let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
        std::thread::Builder::new().spawn(move || signals.forever().for_each(obey))?;
        Ok(())
    }

    /// Stops the whole job, as Ctrl-Z would outside raw mode: the shell waits for all of it.
    pub fn suspend() {
        _ = rustix::process::kill_current_process_group(rustix::process::Signal::TSTP);
    }

    fn obey(signal: i32) {
        let _no_drawing = io::stdout().lock();
        super::give_back();
        _ = emulate_default_handler(signal);
        // Only a stop comes back, once the job is in the foreground again.
        _ = super::take();
    }
}
