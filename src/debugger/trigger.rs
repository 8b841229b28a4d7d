//! What a breakpoint or a watchpoint stops at, and how that is written.

use std::rc::Rc;

use crate::error::Error;
use crate::machine::{CellId, Query, RuleCard};
use crate::snapshot::Program;
use crate::source::text::{quote, suggestion};
use crate::source::{Site, Span, json};

#[derive(Clone)]
#[rustfmt::skip]
pub(super) enum Trigger {
    Kind(&'static str),
    Rule(RuleCard),
/// The start of a procedure's body, by the procedure's name.
Procedure(String),
    /// A line, counted from 0, of one of the listings.
    Line { view: usize, line: usize },
    /// The statements that are written as this text, or else start with it.
    Text(String),
    /// Any step, if the condition holds.
    Anywhere,
    /// A write to one cell, wherever it has moved. `place` is a left-hand side that named it.
    Cell { cell: CellId, address: usize, place: Option<String> },
    /// A write to whichever cell a left-hand side names at the time.
    Place(String, Rc<dyn Query>),
}

/// The sites whose source is this text or, failing those, starts with it. Spaces do not count.
pub fn written_as(text: &str, program: &Program) -> Vec<Site> {
    let letters = |text: &str, most| {
        String::from_iter(text.chars().filter(|c| !c.is_whitespace()).take(most))
    };
    let wanted = letters(text.trim_end_matches(';'), usize::MAX);
    let steps = program
        .code()
        .steps()
        .into_iter()
        .filter(|step| !program.definition().groups.contains(&step.1));
    let starts = steps.map(|(site, _)| (site, letters(program.written(site), wanted.len() + 1)));
    let (whole, longer): (Vec<_>, Vec<_>) = starts
        .filter(|start| !wanted.is_empty() && start.1.starts_with(&wanted))
        .partition(|start| start.1 == wanted);
    if whole.is_empty() { longer } else { whole }.into_iter().map(|start| start.0).collect()
}

impl Trigger {
    pub fn parse(word: &str, program: &Program, view: usize) -> Result<Self, Error> {
        if word.starts_with('"') {
            let text = json::string(word, Span::new(0, word.len()))
                .map_err(|error| Error::usage(error.cause()))?;
            return match written_as(&text, program)[..] {
                [] => Err(Error::usage(format!(
                    "no statement of the program starts with {}",
                    quote(&text)
                ))),
                _ => Ok(Self::Text(text)),
            };
        }
        let definition = program.definition();
        let rule = definition.rules.iter().find(|rule| rule.name == word);
        match (definition.kinds.iter().find(|&&kind| kind == word), rule) {
            (Some(kind), _) if rule.is_none_or(|rule| !rule.is_kind) => {
                return Ok(Self::Kind(kind));
            }
            (_, Some(rule)) => return Ok(Self::Rule(rule.clone())),
            _ => {}
        }
        if definition.procedures.iter().any(|procedure| procedure.0 == word) {
            return Ok(Self::Procedure(word.to_owned()));
        }
        if let Some((name, line)) =
            word.rsplit_once(':').filter(|(_, line)| line.parse::<usize>().is_ok())
        {
            let file = name.rsplit(std::path::is_separator).next().unwrap_or(name);
            let own = program.file_name();
            let is_own =
                [own, own.split('.').next().unwrap_or(""), "FILE", "source", "-"].contains(&file);
            let view = (0..program.view_count())
                .find(|&view| program.view_name(view) == name)
                .or(is_own.then(|| program.file_view()));
            let foreign = || Error::usage(format!("`{name}` is not this program's file, {own}"));
            return Self::parse(line, program, view.ok_or_else(foreign)?);
        }
        let Ok(number) = word.parse::<usize>() else {
            let rules = definition.places().filter(|rule| !definition.kinds.contains(rule));
            let close = suggestion(word, definition.places());
            let (kinds, rules) = (definition.kinds.join(", "), Vec::from_iter(rules).join(", "));
            return Err(Error::usage(format!(
                "cannot break on `{word}`{close}{} Give a line number, a kind ({kinds}) or a rule or procedure ({rules})",
                if close.is_empty() { "." } else { "" }
            )));
        };
        let listing = program.listing(view);
        let whose = if program.shows_file(view) { "the program" } else { "the Control pane" };
        if !(1..=listing.len()).contains(&number) {
            return Err(Error::usage(format!(
                "no line {number}: {whose} has 1 to {}",
                listing.len()
            )));
        }
        if listing.steps_on(number - 1).next().is_none() {
            return Err(Error::usage(format!("no step starts on line {number} of {whose}")));
        }
        Ok(Self::Line { view, line: number - 1 })
    }
}
