//! Finds the program that a command line names: a file, standard input or an example.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::error::Error;
use crate::languages::examples::{self, Example};
use crate::limits;
use crate::machine::Notation;
use crate::snapshot::Program;
use crate::source::read_bounded;

pub enum Input {
    File(PathBuf),
    Stdin,
    Example(&'static Example),
}

/// Differs once a file has been saved, in place or by replacing it.
pub type Stamp = (u64, Option<SystemTime>, Option<SystemTime>);

impl Input {
    pub fn new(argument: &Path) -> Self {
        match argument.to_str().and_then(examples::find) {
            _ if argument == Path::new("-") => Self::Stdin,
            Some(example) if !argument.exists() || argument.is_dir() => Self::Example(example),
            _ => Self::File(argument.to_owned()),
        }
    }

    pub fn load(&self, notation: Option<&Notation>) -> Result<Program, Error> {
        match self {
            Self::File(path) => Program::read(&path.to_string_lossy(), &read_file(path)?, notation),
            Self::Example(example) => {
                Program::read(example.file, example.text.as_bytes(), notation)
            }
            Self::Stdin => {
                let bytes = read_bounded(io::stdin(), limits::SOURCE_BYTES).map_err(|error| {
                    Error::usage(format!("cannot read standard input: {error}"))
                })?;
                Program::read("<stdin>", &bytes, notation)
            }
        }
    }

    /// `None` unless this is a regular file, which alone can be read twice.
    pub fn stamp(&self) -> Option<Stamp> {
        let Self::File(path) = self else { return None };
        let data = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some((data.len(), data.modified().ok(), data.created().ok()))
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    File::open(path).and_then(|file| read_bounded(file, limits::SOURCE_BYTES)).map_err(|error| {
        let cause = match error.kind() {
            _ if path.is_dir() => {
                "it is a directory; name a file in it, or run its tests with `cesk test`".to_owned()
            }
            io::ErrorKind::NotFound => {
                format!("no such file or example{}", examples::hint(&path.to_string_lossy()))
            }
            _ => error.to_string(),
        };
        Error::usage(format!("cannot read {}: {cause}", path.display()))
    })
}
