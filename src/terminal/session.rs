//! Takes the terminal over, and gives it back on every way out.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use crate::screen::{Look, Screen};

static TAKEN: AtomicBool = AtomicBool::new(false);
static MOUSE: AtomicBool = AtomicBool::new(false);
/// What the terminal shows cannot be relied on, as after a suspension.
static WIPED: AtomicBool = AtomicBool::new(false);

type TerminalOutput = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

pub struct Session {
    output: TerminalOutput,
    look: Look,
}

impl Session {
    pub fn begin(look: Look, mouse: bool) -> io::Result<Self> {
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report_panic(panic);
        }));
        MOUSE.store(mouse, SeqCst);
        #[cfg(unix)]
        signals::watch()?;
        // Made first, so that its drop undoes a half-finished `take`.
        let session = Self { output: new_output()?, look };
        take()?;
        Ok(session)
    }

    /// Draws if the screen has changed, or has been wiped.
    pub fn draw(&mut self, screen: &mut Screen) -> io::Result<()> {
        // The lock keeps a signal from restoring the terminal in the middle of a frame.
        let _whole_frame = io::stdout().lock();
        let is_wiped = TAKEN.load(SeqCst) && WIPED.swap(false, SeqCst);
        if is_wiped {
            self.output = new_output()?;
            execute!(io::stdout(), Clear(ClearType::All))?;
        }
        if is_wiped || screen.is_stale() && TAKEN.load(SeqCst) {
            self.output.draw(|frame| {
                screen
                    .draw(frame.buffer_mut())
                    .into_iter()
                    .for_each(|cursor| frame.set_cursor_position(cursor));
                self.look.apply(frame.buffer_mut());
            })?;
        }
        Ok(())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        give_back();
    }
}

pub fn repaint() {
    WIPED.store(true, SeqCst);
}

/// Stops the whole job, as Ctrl-Z would outside raw mode: the shell waits for all of it.
pub fn suspend() {
    #[cfg(unix)]
    if signals::has_job_control() {
        _ = rustix::process::kill_current_process_group(rustix::process::Signal::TSTP);
    }
}

fn new_output() -> io::Result<TerminalOutput> {
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))
}

fn take() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    TAKEN.store(true, SeqCst);
    repaint();
    execute!(io::stdout(), EnterAlternateScreen)?;
    // An old Windows console has no such mode.
    _ = execute!(io::stdout(), EnableBracketedPaste);
    if MOUSE.load(SeqCst) { execute!(io::stdout(), EnableMouseCapture) } else { Ok(()) }
}

/// Goes on through failures: the terminal may be gone, and there is nobody to tell.
fn give_back() {
    if TAKEN.swap(false, SeqCst) {
        if MOUSE.load(SeqCst) {
            _ = execute!(io::stdout(), DisableMouseCapture);
        }
        _ = execute!(io::stdout(), DisableBracketedPaste);
        _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
        _ = io::stdout().flush();
        _ = terminal::disable_raw_mode();
    }
}

#[cfg(unix)]
mod signals {
    use std::io::{self, IsTerminal};
    use std::time::Duration;

    use rustix::process::{getpgrp, getsid};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    /// On threads of their own, as the main one may be stuck reading a terminal that has hung up.
    pub fn watch() -> io::Result<()> {
        let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT])?;
        std::thread::Builder::new().spawn(move || signals.forever().for_each(handle_signal))?;
        // A launcher that ignores SIGHUP passes none on.
        std::thread::Builder::new().spawn(|| {
            while io::stdout().is_terminal() {
                std::thread::sleep(Duration::from_millis(200));
            }
            handle_signal(SIGHUP);
        })?;
        Ok(())
    }

    /// With no shell above it, as under `ssh -t host cesk`, nobody would bring a stopped job back.
    pub fn has_job_control() -> bool {
        getsid(None).is_ok_and(|session| session != getpgrp())
    }

    fn handle_signal(signal: i32) {
        let _no_drawing = io::stdout().lock();
        let is_in_front =
            || rustix::termios::tcgetpgrp(io::stdout()).is_ok_and(|group| group == getpgrp());
        match signal {
            // In the background, as after `kill %1`, taking the terminal would stop the job again.
            SIGCONT if is_in_front() && !super::TAKEN.load(super::SeqCst) => _ = super::take(),
            SIGCONT => super::repaint(),
            SIGTSTP if !has_job_control() => {}
            _ => {
                super::give_back();
                _ = emulate_default_handler(signal);
            }
        }
    }
}
