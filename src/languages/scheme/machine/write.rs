//! Writes a value as Racket does, with `#0=` labels if it has a cycle. Nothing here recurses.

use std::collections::HashMap;
use std::ops::Range;

use super::eval::Eval;
use super::value::Value;
use crate::memory::meter;
use crate::source::Writer;
use crate::source::sexp::{CHARACTER_NAMES, is_plain_symbol};

/// A phrase shows only the start of a value, so only this many of its parts are searched for a cycle.
const PHRASE_SEARCH: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Display,
    Write,
    /// `Write`, with a `'` before what needs one.
    Print,
    /// `Write`, with the procedures inside it named as the panes name them.
    Describe,
}

enum Task<'a> {
    Value(&'a Value),
    /// What follows an item of a list.
    Tail(&'a Value),
    Fields(Range<usize>),
    Close,
}

/// The cells that are written as a value's insides.
fn insides(value: &Value) -> Range<usize> {
    if let Value::Promise(_) = value { 0..0 } else { value.cells() }
}

impl Eval<'_> {
    pub fn write(self, value: &Value, style: Style, out: &mut Writer) {
        if style == Style::Print
            && matches!(
                value,
                Value::Symbol(_) | Value::Nil | Value::Pair(_) | Value::Vector(..) | Value::Box(_)
            )
        {
            out.put("'");
        }
        let mut labels =
            self.labels(value, if out.is_phrase() { PHRASE_SEARCH } else { usize::MAX });
        let mut tasks = vec![Task::Value(value)];
        let at = |address: usize| &self.store[address].value;
        while let Some(task) = tasks.pop().filter(|_| !out.is_full()) {
            match task {
                Task::Close | Task::Tail(Value::Nil) => out.put(")"),
                Task::Tail(&Value::Pair(pair)) if !labels.contains_key(&(pair as usize)) => {
                    out.put(" ");
                    tasks.extend([
                        Task::Tail(at(pair as usize + 1)),
                        Task::Value(at(pair as usize)),
                    ]);
                }
                Task::Tail(last) => {
                    out.put(" . ");
                    tasks.extend([Task::Close, Task::Value(last)]);
                }
                Task::Fields(mut left) => {
                    out.put(if left.is_empty() { ")" } else { " " });
                    tasks.extend(
                        left.next()
                            .into_iter()
                            .flat_map(|field| [Task::Fields(left.clone()), Task::Value(at(field))]),
                    );
                }
                Task::Value(
                    value @ (Value::Closure(..) | Value::Prim(_) | Value::Continuation(_)),
                ) if style == Style::Describe => out.put(&self.brief(value)),
                Task::Value(value) => {
                    let Range { start, end } = insides(value);
                    if let Some((label, is_defined)) =
                        labels.get_mut(&start).filter(|_| start < end)
                    {
                        out.put(&format!("#{label}{}", if *is_defined { '#' } else { '=' }));
                        if std::mem::replace(is_defined, true) {
                            continue;
                        }
                    }
                    write_plain(value, style, out);
                    match value {
                        Value::Pair(_) => tasks.push(Task::Tail(at(start + 1))),
                        Value::Vector(_, 1..) => tasks.push(Task::Fields(start + 1..end)),
                        _ => {}
                    }
                    tasks.extend((start < end).then(|| Task::Value(at(start))));
                }
            }
        }
    }

    /// If there is a cycle, a number for each shared part, by its address, and room to note its first use.
    fn labels(self, value: &Value, most: usize) -> HashMap<usize, (usize, bool)> {
        let mut labels = HashMap::new();
        let mut has_cycle = false;
        // For each part that has been met, whether the search is still inside it.
        let mut is_open = HashMap::new();
        let mut path = Vec::<(usize, Range<usize>)>::new();
        let mut next = Some(insides(value));
        for _ in 0..most {
            if let Some(cells) = next.filter(|cells| !cells.is_empty()) {
                if let Some(&is_open) = is_open.get(&cells.start) {
                    let number = labels.len();
                    labels.entry(cells.start).or_insert((number, false));
                    has_cycle |= is_open;
                } else {
                    is_open.insert(cells.start, true);
                    path.push((cells.start, cells));
                }
            }
            let Some((start, left)) = path.last_mut() else { break };
            next = left.next().map(|field| insides(&self.store[field].value));
            if next.is_none() {
                is_open.insert(*start, false);
                path.pop();
            }
        }
        meter::work(64 * is_open.len());
        if has_cycle { labels } else { HashMap::new() }
    }
}

/// All of a value that has no insides, and the opening of one that has.
pub fn write_plain(value: &Value, style: Style, out: &mut Writer) {
    let is_bare = style == Style::Display;
    out.put(match value {
        Value::Int(n) => return out.int(n),
        Value::Float(_) | Value::Ratio(_) => {
            let text = value
                .as_number()
                .map(|n| if out.is_phrase() { n.brief(40) } else { n.to_string() });
            return out.put(&text.unwrap_or_default());
        }
        Value::String(text) | Value::Symbol(text) if is_bare => &text.text,
        Value::Symbol(name) if name.length > 4096 || is_plain_symbol(&name.text) => &name.text,
        Value::Symbol(name) => return out.put(&format!("|{}|", name.text)),
        Value::String(text) => return write_string(&text.text, out),
        Value::Char(c) => {
            return out.put(&match CHARACTER_NAMES.iter().find(|named| named.1 == *c) {
                _ if is_bare => c.to_string(),
                Some((name, _)) => format!("#\\{name}"),
                None if c.is_control() || c.is_whitespace() => format!("#\\u{:04X}", u32::from(*c)),
                None => format!("#\\{c}"),
            });
        }
        Value::Bool(true) => "#t",
        Value::Bool(false) => "#f",
        Value::Void => "#<void>",
        Value::Nil => "()",
        Value::Closure(..) | Value::Prim(_) => "#<procedure>",
        Value::Continuation(_) => "#<continuation>",
        Value::Promise(_) => "#<promise>",
        Value::Unassigned => crate::languages::scheme::syntax::UNASSIGNED,
        Value::Pair(_) => "(",
        Value::Vector(_, 0) => "#()",
        Value::Vector(..) => "#(",
        Value::Box(_) => "#&",
    });
}

fn write_string(text: &str, out: &mut Writer) {
    out.put("\"");
    for c in text.chars() {
        match "\"\\\u{7}\u{8}\t\n\u{b}\u{c}\r\u{1b}".find(c) {
            _ if out.is_full() => return,
            Some(at) => out.put(&format!("\\{}", &"\"\\abtnvfre"[at..=at])),
            None if c.is_control() => out.put(&format!("\\u{:04X}", u32::from(c))),
            None => out.put(c.encode_utf8(&mut [0; 4])),
        }
    }
    out.put("\"");
}
