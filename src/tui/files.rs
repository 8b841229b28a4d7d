//! The screen's dealings with files: reloading the program, and exporting a trace.

use std::fs;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::time::Instant;

use tempfile::NamedTempFile;

use super::app::App;
use super::popups::Popup;
use super::{IDLE, SLICE};
use crate::debugger::commands::ExportRequest;
use crate::error::Error;
use crate::export::{Ending, Format, Trace};
use crate::machine::Notation;
use crate::snapshot::Program;
use crate::tui::input::{Input, Stamp};

/// Where the program came from. Its path is polled, which also sees a file that was replaced.
pub struct Origin {
    input: Input,
    notation: Option<&'static Notation>,
    loaded: Option<Stamp>,
    seen: (Option<Stamp>, Instant),
    /// Why the file as last saved is not the one that is running.
    pub broken: Option<String>,
}

impl Origin {
    pub fn new(input: Input, notation: Option<&'static Notation>) -> Self {
        let loaded = input.stamp();
        Self { input, notation, loaded, seen: (loaded, Instant::now()), broken: None }
    }

    pub fn load(&self) -> Result<Program, Error> {
        self.input.load(self.notation)
    }

    /// True once the file has changed and then held still, so that half a save is not read.
    pub fn was_saved(&mut self) -> bool {
        if self.seen.1.elapsed() < IDLE / 2 {
            return false;
        }
        let stamp = self.input.stamp();
        let (earlier, _) = std::mem::replace(&mut self.seen, (stamp, Instant::now()));
        stamp.is_some() && stamp == earlier && stamp != self.loaded
    }
}

/// A trace being written beside its file, which it replaces only when it is whole.
pub struct Export {
    pub trace: Trace,
    out: BufWriter<NamedTempFile>,
    file: PathBuf,
}

impl Export {
    fn begin(trace: Trace, file: &Path) -> io::Result<Self> {
        // Through a link, it is the file that is replaced, not the link.
        let file = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let folder =
            file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let temporary =
            builder.prefix(".cesk-").tempfile_in(folder).map_err(|error| error.kind())?;
        if let Ok(old) = fs::metadata(&file) {
            if !old.is_file() || old.permissions().readonly() {
                return Err(io::Error::other("it is not a file that may be written"));
            }
            temporary.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self { trace, out: BufWriter::new(temporary), file })
    }

    fn work(&mut self) -> io::Result<Option<Ending>> {
        let started = Instant::now();
        while started.elapsed() < SLICE {
            if let Some(ending) = self.trace.advance(&mut self.out)? {
                return Ok(Some(ending));
            }
        }
        Ok(None)
    }

    fn finish(self) -> io::Result<()> {
        let temporary = self.out.into_inner()?;
        temporary.as_file().sync_all()?;
        temporary.persist(&self.file)?;
        Ok(())
    }
}

impl App {
    pub(super) fn reload(&mut self) {
        let stamp = self.origin.input.stamp();
        if stamp.or(self.origin.loaded).is_none() {
            return self.warn("this program has no file to read again");
        }
        self.origin.loaded = stamp.or(self.origin.loaded);
        let points = self.debugger.breakpoints.list.len();
        let loaded = self.origin.load().and_then(|program| self.debugger.reload(program).map(drop));
        self.origin.broken =
            loaded.err().map(|error| format!("not reloaded: {}", error.one_line()));
        self.notice = None;
        if self.origin.broken.is_none() {
            (self.shown, self.film) = (None, None);
            self.navigation.forget_program(&self.debugger.program);
            self.work();
            self.say(match points - self.debugger.breakpoints.list.len() {
                0 => "reloaded".to_owned(),
                n => format!("reloaded; dropped {n} of the breakpoints and watchpoints, which no longer apply"),
            });
        }
    }

    pub(super) fn request_export(&mut self, request: ExportRequest) {
        match Format::of_file(&request.file) {
            None => self.warn(
                "the file's name picks the format: end it in .md, .tex, .html, .jsonl or .txt",
            ),
            Some(format) if request.file.exists() => {
                self.popup = Some(Popup::Overwrite(request, format))
            }
            Some(format) => self.begin_export(&request, format),
        }
    }

    pub(super) fn begin_export(&mut self, request: &ExportRequest, format: Format) {
        let runner = self.debugger.runner_before(request.from);
        match Export::begin(
            Trace::new(runner, format, request.from, request.to, true),
            &request.file,
        ) {
            Ok(export) => self.export = Some(export),
            Err(error) => self.warn(format!("cannot write {}: {error}", request.file.display())),
        }
        self.continue_export();
    }

    pub(super) fn continue_export(&mut self) {
        let Some(ending) = self.export.as_mut().and_then(|export| export.work().transpose()) else {
            return;
        };
        let Some(export) = self.export.take() else { return };
        let name = export.file.file_name().unwrap_or_default().display().to_string();
        let last = export.trace.step();
        match ending.and_then(|ending| export.finish().map(|()| ending.note)) {
            Ok(Some(note)) => self.say(format!("wrote {name}. {note}")),
            Ok(None) => self.say(format!("wrote {name}, up to step {last}")),
            Err(error) => self.warn(format!("cannot write {name}, which is unchanged: {error}")),
        }
    }
}

/// A file being written beside the one that it will replace when it is whole.
pub struct Replacement {
    out: BufWriter<fs::File>,
    file: PathBuf,
}

impl Replacement {
    pub fn begin(file: &Path) -> io::Result<Self> {
        // Through a link, it is the file that is replaced, not the link.
        let file = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        let folder = folder_of(&file);
        if !folder.is_dir() {
            return Err(io::Error::other(format!("there is no folder {}", folder.display())));
        }
        if fs::metadata(&file).is_ok_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(io::Error::other("it is not a file that may be written"));
        }
        // It has no name, so nothing is left however the program ends.
        Ok(Self { out: BufWriter::new(tempfile::tempfile_in(folder)?), file })
    }

    pub fn finish(self) -> io::Result<()> {
        let (mut whole, mut builder) = (self.out.into_inner()?, tempfile::Builder::new());
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        // A signal's handler takes this lock before it ends the program.
        let _no_exit = io::stdout().lock();
        let mut named = builder.prefix(".cesk-").tempfile_in(folder_of(&self.file))?;
        if let Ok(old) = fs::metadata(&self.file) {
            named.as_file().set_permissions(old.permissions())?;
        }
        io::Seek::rewind(&mut whole)?;
        io::copy(&mut whole, named.as_file_mut())?;
        named.as_file().sync_all()?;
        named.persist(&self.file)?;
        Ok(())
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

pub fn replace(file: &Path, contents: &[u8]) -> io::Result<()> {
    let mut replacement = Replacement::begin(file)?;
    io::Write::write_all(&mut replacement.out, contents)?;
    replacement.finish()
}
