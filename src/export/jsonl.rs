//! A trace for programs: one JSON object for each state, with nothing left out.

use std::io::{self, Write};

use super::{Page, Printer};
use crate::machine::Datum;
use crate::memory::Int;
use crate::snapshot::Program;
use crate::source::text::quote;

/// Bindings and frames are fetched this many at a time, so that a huge state still streams.
const PART: usize = 1 << 16;

pub struct Jsonl;

impl Printer for Jsonl {
    fn begin(&self, _: &mut dyn Write, _: &Program) -> io::Result<()> {
        Ok(())
    }

    fn state(&self, out: &mut dyn Write, page: &Page) -> io::Result<()> {
        let machine = page.view.machine;
        let rule = machine.rule().map_or("null".to_owned(), quote);
        let line = page.view.program.listing(0).line_of(page.view.site()) + 1;
        let control = quote(&machine.control());
        write!(out, r#"{{"step":{},"rule":{rule},"control":{control},"line":{line}"#, page.step)?;

        let bindings = parts(machine.binding_count()).flat_map(|part| machine.bindings(part));
        array(out, "env", bindings, |binding| {
            let address = binding.address.map_or("null".to_owned(), |at| at.to_string());
            let (name, value) = (quote(&binding.name), datum(&binding.value));
            format!(r#"{{"name":{name},"address":{address},"value":{value}}}"#)
        })?;
        let cells = machine.store().into_iter().flat_map(|store| {
            (0..store.extent()).filter_map(|address| Some((address, store.cell(address)?)))
        });
        array(out, "store", cells, |(address, cell)| {
            format!(r#"{{"address":{address},"value":{}}}"#, datum(&cell.value))
        })?;
        let frames = parts(machine.depth()).flat_map(|part| machine.frames(part));
        array(out, "kont", frames, |frame| {
            format!(r#"{{"frame":{},"text":{}}}"#, quote(frame.kind), quote(&frame.text))
        })?;

        if let Some(did) = page.view.did() {
            write!(out, r#","why":{}"#, quote(&did.sentence))?;
        }
        let is_json =
            |answer| page.view.program.definition().answers_in_json || Int::is_literal(answer);
        match page.outcome {
            Some(Ok(answer)) if is_json(answer) => write!(out, r#","result":{answer}"#)?,
            Some(Ok(answer)) => write!(out, r#","result":{}"#, quote(answer))?,
            Some(Err(error)) => {
                write!(
                    out,
                    r#","error":{},"cause":{}"#,
                    quote(error.words()),
                    quote(error.cause())
                )?;
            }
            None => {}
        }
        writeln!(out, "}}")
    }

    fn end(&self, _: &mut dyn Write, _: &str) -> io::Result<()> {
        Ok(())
    }
}

fn parts(len: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    (0..len).step_by(PART).map(move |start| start..len.min(start + PART))
}

fn array<T>(
    out: &mut dyn Write,
    key: &str,
    items: impl Iterator<Item = T>,
    encode: impl Fn(T) -> String,
) -> io::Result<()> {
    write!(out, r#","{key}":["#)?;
    for (at, item) in items.enumerate() {
        write!(out, "{}{}", if at == 0 { "" } else { "," }, encode(item))?;
    }
    write!(out, "]")
}

fn datum(value: &Datum) -> String {
    match value {
        Datum::Int(n) => n.to_string(),
        Datum::Other(text) => quote(text),
    }
}
