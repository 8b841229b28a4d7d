//! Finds the document that a command line names: a file, standard input or an example.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crate::debugger::document::{self, Document};
use crate::error::Error;
use crate::limits;
use crate::source::read_bounded;

/// How long a file must hold still after a change, so that half a save is not read.
const SETTLING: Duration = Duration::from_millis(50);

/// `how` has the `--lang` and `--eval` to read it with.
pub fn load(argument: &Path, how: Document) -> Result<Document, Error> {
    let name = argument.to_string_lossy();
    let example = document::find(&argument.to_string_lossy());
    let Document { name, bytes, .. } = match example {
        _ if name == "-" => {
            let unread = |error| Error::usage(format!("cannot read standard input: {error}"));
            Document::new(
                "<stdin>",
                &read_bounded(io::stdin(), limits::SOURCE_BYTES).map_err(unread)?,
            )
        }
        Ok(example) if !argument.exists() || argument.is_dir() => Document::of(example),
        _ => {
            let bytes = File::open(argument).and_then(|file| read_bounded(file, limits::SOURCE_BYTES)).map_err(|error| {
                let cause = match error.kind() {
                    _ if argument.is_dir() => "it is a directory; name a file in it, or run its tests with `cesk test`".to_owned(),
                    io::ErrorKind::NotFound => format!("no such file or example{}", example.err().unwrap_or_default()),
                    _ => error.to_string(),
                };
                Error::usage(format!("cannot read {name}: {cause}"))
            })?;
            Document::new(&name, &bytes)
        }
    };
    Ok(Document { name, bytes, ..how })
}

/// Differs once a file has been saved, in place or by replacing it.
type Stamp = (u64, Option<SystemTime>, Option<SystemTime>);

fn stamp(path: &Path) -> Option<Stamp> {
    let data = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((data.len(), data.modified().ok(), data.created().ok()))
}

/// The user's own file. Its path is polled, which also sees a file that was replaced.
pub struct WatchedFile {
    path: PathBuf,
    how: Document,
    loaded: Option<Stamp>,
    seen: (Option<Stamp>, Instant),
}

impl WatchedFile {
    /// `None` unless this is a regular file, which alone can be read twice.
    pub fn new(path: &Path, how: Document) -> Option<Self> {
        let loaded = Some(stamp(path).filter(|_| path != Path::new("-"))?);
        Some(Self { path: path.to_owned(), how, loaded, seen: (loaded, Instant::now()) })
    }

    pub fn load(&mut self) -> Result<Document, Error> {
        self.loaded = stamp(&self.path);
        load(&self.path, self.how.clone())
    }

    /// True once the file has changed and then held still.
    pub fn was_saved(&mut self) -> bool {
        if self.seen.1.elapsed() < SETTLING {
            return false;
        }
        let stamp = stamp(&self.path);
        let (earlier, _) = std::mem::replace(&mut self.seen, (stamp, Instant::now()));
        stamp.is_some() && stamp == earlier && stamp != self.loaded
    }
}
