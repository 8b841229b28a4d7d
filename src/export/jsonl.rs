//! A trace for programs: each snapshot serialised on a line, with nothing left out.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use serde_json::value::RawValue;

use super::{Outcome, Printer};
use crate::error::{Error, clean};
use crate::machine::Value;
use crate::snapshot::Moment;

pub struct Jsonl;

#[derive(Serialize)]
struct Record<'a, E, S, K> {
    step: u64,
    rule: Option<&'a str>,
    control: &'a str,
    line: usize,
    env: E,
    store: S,
    kont: K,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<String>,
    /// All that has been printed so far, for a program that prints.
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    result: Option<Datum>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<&'a str>,
}

#[derive(Serialize)]
struct BindingRecord {
    name: String,
    address: Option<usize>,
    #[serde(flatten)]
    value: ValueRecord,
}

#[derive(Serialize)]
struct CellRecord {
    address: usize,
    #[serde(flatten)]
    value: ValueRecord,
}

#[derive(Serialize)]
struct ValueRecord {
    value: Datum,
    kind: &'static str,
    points_to: Vec<usize>,
}

#[derive(Serialize)]
struct FrameRecord {
    frame: &'static str,
    text: String,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Datum {
    /// Integers keep all their digits this way.
    Json(Box<RawValue>),
    Text(String),
}

impl Datum {
    fn new(text: String, is_json: bool) -> Self {
        is_json
            .then(|| RawValue::from_string(text.clone()).ok())
            .flatten()
            .map_or(Self::Text(text), Self::Json)
    }
}

impl ValueRecord {
    fn of(value: &Value) -> Self {
        let datum = Datum::new(value.to_string(), value.as_int().is_some());
        Self { value: datum, kind: value.kind().name(), points_to: value.points_to().collect() }
    }
}

/// A sequence that is made as it is written, so that a huge state still streams.
struct Lazy<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// Also escapes the characters that JSON allows and a terminal would obey.
struct Harmless;

impl Formatter for Harmless {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        out.write_all(clean(text).as_bytes())
    }
}

impl Printer for Jsonl {
    fn state(&self, out: &mut dyn Write, moment: &Moment, outcome: Outcome) -> io::Result<()> {
        let now = &moment.now;
        let definition = moment.now.program().definition();
        let control = now.control();
        let error = outcome.and_then(|outcome| outcome.as_ref().err());
        let answer = outcome.and_then(|outcome| outcome.as_ref().ok());
        let record = Record {
            step: now.step_number(),
            rule: now.rule(),
            control: control.text(),
            line: control.line(),
            env: Lazy(|| {
                now.environment().map(|it| BindingRecord {
                    value: ValueRecord::of(it.value()),
                    address: it.address(),
                    name: it.name,
                })
            }),
            store: Lazy(|| {
                now.store().map(|it| CellRecord {
                    address: it.address(),
                    value: ValueRecord::of(it.value()),
                })
            }),
            kont: Lazy(|| {
                now.continuation().map(|it| FrameRecord { frame: it.kind(), text: it.info.text })
            }),
            why: moment.last_step().map(|step| step.sentence),
            output: definition.prints.then(|| now.output()),
            result: answer.map(|answer| Datum::new(answer.clone(), now.is_answer_json())),
            error: error.map(Error::words),
            cause: error.map(Error::cause),
        };
        record.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Harmless))?;
        writeln!(out)
    }
}
