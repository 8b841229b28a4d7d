//! A trace as one HTML file. The page's script shows the data as text, never as markup.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{ANSWER_ROOM, FinalOutcome, Printer, TracePage, page};
use crate::snapshot::{Moment, Program};
use crate::source::text::{clean, clean_lines};
use crate::view::{Shade, reads_of};

pub struct Html;

const PAGE: &str = include_str!("page.html");
const DATA_MARK: &str = "/*DATA*/";
/// The most lines of C that are highlighted.
const MARKED_LINES: usize = 60;
/// What fits in half of the page, whose font grows with its width.
const PANE_COLUMNS: usize = 54;

impl Printer for Html {
    fn begin(&self, out: &mut dyn Write, program: &Program) -> io::Result<()> {
        let head = json!({ "title": program.title(), "code": page::code(program) });
        write!(out, "{}[{}", PAGE.split(DATA_MARK).next().unwrap_or_default(), embed(&head))
    }

    fn state(&self, out: &mut dyn Write, moment: &Moment, _: FinalOutcome) -> io::Result<()> {
        let page = TracePage::new(moment);
        let view = &page.view;
        let panes = page.tables().map(|pane| {
            let lines = page.lines(pane, PANE_COLUMNS);
            let rows = lines.iter().map(|line| json!([line.text, line.changed, line.read, line.dim]));
            json!({ "name": pane.name(), "size": clean(&view.title(pane).join(", ")), "rows": Value::from_iter(rows) })
        });
        let next = match (&view.next, view.outcome(ANSWER_ROOM)) {
            (Some(next), _) => (
                "next",
                next.rule,
                reads_of(next)
                    .into_iter()
                    .fold(next.sentence.clone(), |sentence, reads| format!("{sentence}; {reads}")),
            ),
            (_, Some(Ok(answer))) => ("answer", "", answer),
            (_, outcome) => ("error", "", outcome.and_then(Result::err).unwrap_or_default()),
        };
        let lines = (view.line()..view.len(crate::view::Pane::Control))
            .take(MARKED_LINES)
            .map(|line| view.code(line));
        let marked = lines.take_while(|line| line.is_current || line.is_continued).map(|line| {
            Value::from_iter(
                line.parts.into_iter().map(|(text, shade)| json!([text, shade == Shade::Control])),
            )
        });
        let did = page.did();
        let state = json!({
            "step": page.step(),
            "line": view.line(),
            "marked": Value::from_iter(marked),
            "value": view.now.computed().map(|value| clean(&value).into_owned()),
            "panes": Value::from_iter(panes),
            "output": view.program().definition().prints.then(|| clean_lines(&view.output(2000))),
            "did": ["did", did.0, did.1],
            "next": [next.0, next.1, clean(&next.2)],
        });
        write!(out, ",\n{}", embed(&state))
    }

    fn end(&self, out: &mut dyn Write, closing: &str) -> io::Result<()> {
        let rest = PAGE.split(DATA_MARK).nth(1).unwrap_or_default();
        write!(out, ",\n{}]{rest}", embed(&json!(closing)))
    }
}

/// JSON that cannot end its script element, or open a comment in it.
fn embed(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c").replace('>', "\\u003e").replace('&', "\\u0026")
}

/// The start of a document, up to its heading.
pub fn opening(title: &str, style: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
        <title>{0}</title>\n<style>{style}</style>\n<h1>{0}</h1>\n",
        escape(title)
    )
}

/// For the text of an HTML or XML element.
pub fn escape(text: &str) -> String {
    clean(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
