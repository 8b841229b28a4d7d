//! The course's tests: an input file and its expected output, in JSON or in Core.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::compare;
use crate::error::Error;
use crate::languages::while_lang;
use crate::limits;
use crate::machine::Notation;
use crate::memory::Number;
use crate::source::text::{clean, fit};
use crate::source::{Source, decode, json, read_bounded, refuse_fence};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum TestLanguage {
    #[value(alias = "while")]
    Json,
    Core,
}

pub struct Pair {
    /// Either file may be missing.
    pub input: PathBuf,
    output: PathBuf,
    pub language: TestLanguage,
}

impl TestLanguage {
    pub fn notation(self) -> &'static Notation {
        if self == Self::Core { &while_lang::CORE } else { &while_lang::JSON }
    }

    pub fn suffixes(self) -> [&'static str; 2] {
        if self == Self::Core { ["-in.ss", "-out.ss"] } else { ["-in.json", "-out.json"] }
    }

    /// Fails unless the text has the form of an answer.
    pub fn validate(self, text: &str) -> Result<(), Error> {
        if self == Self::Core && number(text).is_some() { Ok(()) } else { json::validate(text) }
    }

    /// How two valid answers differ, if they do.
    pub fn difference(self, expected: &str, got: &str) -> Option<String> {
        let agree = match (self, number(expected), number(got)) {
            (Self::Core, Some(a), Some(b)) => {
                a == b || a.is_nan() && b.is_nan() || (a - b).abs() / a.abs().max(b.abs()) <= 1e-9
            }
            (Self::Core, Some(_), _) | (Self::Core, _, Some(_)) => false,
            _ => return compare::difference(expected, got),
        };
        (!agree).then(|| {
            format!("expected {}\ngot      {}", fit(expected.trim(), 200), fit(got.trim(), 200))
        })
    }
}

fn number(text: &str) -> Option<f64> {
    Some(Number::parse(text.trim())?.ok()?.to_f64())
}

impl Pair {
    pub fn expected(&self) -> Result<String, String> {
        if let Some(missing) = [&self.input, &self.output].into_iter().find(|half| !half.is_file())
        {
            return Err(format!("{} is missing", missing.display()));
        }
        let name = self.output.to_string_lossy().into_owned();
        let bytes =
            File::open(&self.output).and_then(|file| read_bounded(file, limits::OUTPUT_BYTES));
        let text = decode(&bytes.map_err(|error| format!("cannot read {name}: {error}"))?);
        if text.trim().is_empty() {
            return Err(format!("{name} is empty; write the expected answer in it"));
        }
        match refuse_fence(&text).and_then(|()| self.language.validate(&text)) {
            Ok(()) => Ok(text),
            Err(error) => Err(format!(
                "the expected output is broken: {}",
                Source::new(&name, text.as_bytes()).locate(error).one_line()
            )),
        }
    }
}

/// A directory's pairs, with 2 before 10.
pub fn find(directory: &Path) -> Result<Vec<Pair>, Error> {
    let shown = directory.display();
    let entries = fs::read_dir(directory)
        .map_err(|error| Error::usage(format!("cannot read the directory {shown}: {error}")))?;
    let names: Vec<String> =
        entries.flatten().map(|entry| entry.file_name().to_string_lossy().into()).collect();
    let stem = |name: &str, suffix: &str| {
        let cut = name.len().checked_sub(suffix.len())?;
        name.get(cut..)?.eq_ignore_ascii_case(suffix).then(|| name[..cut].to_owned())
    };
    let mut stems = BTreeSet::new();
    // Hidden files are not tests: macOS leaves a `._` twin of each file in archives.
    for name in names.iter().filter(|name| !name.starts_with('.')) {
        for language in [TestLanguage::Json, TestLanguage::Core] {
            let found = language.suffixes().into_iter().find_map(|suffix| stem(name, suffix));
            stems.extend(found.map(|stem| (language, stem.len(), stem)));
        }
    }
    let is_half = |name: &&String| {
        [TestLanguage::Json, TestLanguage::Core]
            .iter()
            .flat_map(|it| it.suffixes())
            .any(|suffix| stem(name, suffix).is_some())
    };
    let seems_half = |name: &&String| {
        let name = name.to_lowercase();
        let rest = name.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_numbered = rest.len() < name.len()
            && ["in", "out"]
                .iter()
                .any(|half| rest.trim_start_matches(['-', '_', '.', ' ']).starts_with(half));
        !name.starts_with('.')
            && (is_numbered
                || ["-in.", "-out.", "-in ", "-out "].iter().any(|part| name.contains(part)))
    };
    for name in BTreeSet::from_iter(names.iter().filter(seems_half).filter(|name| !is_half(name))) {
        let name = directory.join(name);
        crate::cli::complain(&format_args!(
            "warning: {} is skipped: a test's files are named N-in.json and N-out.json",
            clean(&name.to_string_lossy())
        ));
    }
    if stems.is_empty() {
        return Err(Error::usage(format!(
            "{shown} has no tests: no N-in.json, N-out.json, N-in.ss or N-out.ss"
        )));
    }
    let half = |wanted: &String, suffix: &str| {
        let usual = directory.join(format!("{wanted}{suffix}"));
        let other_case = || names.iter().find(|name| stem(name, suffix).as_ref() == Some(wanted));
        (!usual.exists()).then(other_case).flatten().map_or(usual, |name| directory.join(name))
    };
    let pair = |(language, _, stem): (TestLanguage, _, String)| {
        let [input, output] = language.suffixes().map(|suffix| half(&stem, suffix));
        Pair { input, output, language }
    };
    Ok(stems.into_iter().map(pair).collect())
}
