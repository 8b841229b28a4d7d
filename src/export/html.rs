//! A trace as one HTML file. The page's script shows the data as text, never as markup.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{ANSWER_ROOM, Page, Printer};
use crate::snapshot::Program;
use crate::source::text::{clean, fit};

pub struct Html;

const PAGE: &str = include_str!("page.html");
const DATA_MARK: &str = "/*DATA*/";

impl Printer for Html {
    fn begin(&self, out: &mut dyn Write, program: &Program) -> io::Result<()> {
        let listing = program.listing(0);
        let code: Vec<_> = (0..listing.len())
            .map(|at| clean(&fit(listing.line(at).1, 600)).into_owned())
            .collect();
        let head = json!({ "title": program.title(), "code": code });
        write!(out, "{}[{}", PAGE.split(DATA_MARK).next().unwrap_or_default(), embed(&head))
    }

    fn state(&self, out: &mut dyn Write, page: &Page) -> io::Result<()> {
        let view = &page.view;
        let line = view.program.listing(0).line_of(view.site());
        let panes = page.tables().map(|pane| {
            let lines = page.lines(pane, 60, 100);
            let rows = lines.iter().map(|line| json!([line.text, line.changed, line.dim]));
            json!({ "name": pane.name(), "size": view.size(pane), "rows": Value::from_iter(rows) })
        });
        let next = match (view.machine.explain(), view.outcome(ANSWER_ROOM)) {
            (Some(next), _) => ("next", next.rule, next.sentence),
            (_, Some(Ok(answer))) => ("answer", "", answer),
            (_, outcome) => ("error", "", outcome.and_then(Result::err).unwrap_or_default()),
        };
        let did = page.did();
        let state = json!({
            "step": page.step,
            "line": line,
            "parts": view.code(0, line).parts,
            "value": view.machine.computed().map(|value| clean(&value).into_owned()),
            "panes": Value::from_iter(panes),
            "did": ["did", did.0, clean(&did.1)],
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
