//! A trace for programs: each snapshot serialised on a line, with nothing left out.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use serde_json::value::RawValue;

use super::{FinalOutcome, Printer};
use crate::error::{Error, clean};
use crate::machine::{Binding, Value};
use crate::snapshot::{Frame, Moment, Thread};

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
    /// While there are threads: the one whose C, E and K those are, and all of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    thread: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    threads: Vec<ThreadRecord>,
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
struct ThreadRecord {
    thread: String,
    can_move: bool,
    control: String,
    line: usize,
    env: Vec<BindingRecord>,
    kont: Vec<FrameRecord>,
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

impl BindingRecord {
    fn of(binding: Binding) -> Self {
        Self {
            value: ValueRecord::of(binding.value()),
            address: binding.address(),
            name: binding.name,
        }
    }
}

impl FrameRecord {
    fn of(frame: Frame) -> Self {
        Self { frame: frame.kind(), text: frame.info.text }
    }
}

impl ThreadRecord {
    fn of(thread: Thread) -> Self {
        let control = thread.control();
        Self {
            thread: thread.name().to_owned(),
            can_move: thread.can_move(),
            control: control.text().to_owned(),
            line: control.line(),
            env: thread.environment().map(BindingRecord::of).collect(),
            kont: thread.continuation().map(FrameRecord::of).collect(),
        }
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
    fn state(&self, out: &mut dyn Write, moment: &Moment, outcome: FinalOutcome) -> io::Result<()> {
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
            env: Lazy(|| now.environment().map(BindingRecord::of)),
            store: Lazy(|| {
                now.store().map(|it| CellRecord {
                    address: it.address(),
                    value: ValueRecord::of(it.value()),
                })
            }),
            kont: Lazy(|| now.continuation().map(FrameRecord::of)),
            thread: now.threads().find(Thread::is_next).map(|thread| thread.name().to_owned()),
            threads: now.threads().map(ThreadRecord::of).collect(),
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
