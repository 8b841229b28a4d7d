//! Code and frames in words: those of A-normal form, or those of the source. There a made-up
//! variable shows as its value, in the place of the operand that it stands for.

use std::borrow::Cow;

use super::print;
use crate::languages::scheme::machine::{Cesk, Env, Frame, Value};
use crate::languages::scheme::syntax::{Atom, AtomId, Exp, ExpId, LIBRARY, LIBRARY_START, VarId};
use crate::machine::{BRIEF, ROOMY};
use crate::source::text::{fit, width};
use crate::source::{Span, Writer};

/// Pieces of text, each to stand in the place of a span.
pub type Fillers = Vec<(Span, String)>;

impl Cesk {
    pub fn name(&self, var: VarId) -> String {
        if self.is_as_written {
            self.eval().source_name(var).to_owned()
        } else {
            self.tree.name(var).to_owned()
        }
    }

    pub fn is_hidden(&self, var: VarId) -> bool {
        self.is_as_written && self.tree[var].written.is_none()
    }

    fn text(&self, from: usize, to: usize) -> &str {
        let text =
            from.checked_sub(LIBRARY_START).map(|from| LIBRARY.get(from..to - LIBRARY_START));
        text.unwrap_or_else(|| self.tree.source.get(from..to)).unwrap_or_default()
    }

    /// Nobody wrote the `%` of the library's helpers.
    fn shown_text(&self, from: usize, to: usize) -> Cow<'_, str> {
        let text = self.text(from, to);
        if from >= LIBRARY_START { text.replace('%', "").into() } else { text.into() }
    }

    /// The source of a span on one line, with the outermost of the fillers that lie in it.
    pub fn filled(&self, span: Span, mut fillers: Fillers, room: usize) -> String {
        fillers.sort_by_key(|(place, _)| (place.start(), std::cmp::Reverse(place.end())));
        Writer::phrase(room, |out| {
            let mut at = span.start();
            for (place, text) in fillers {
                if span.contains(place) && place.start() >= at {
                    out.squeezed(&self.shown_text(at, place.start()));
                    out.put(&text);
                    at = place.end();
                }
            }
            out.squeezed(&self.shown_text(at, span.end()));
        })
    }

    /// The values of the made-up variables that the code mentions, or of all whose values are data.
    pub fn fillers(&self, atoms: Vec<AtomId>, exps: Vec<ExpId>, env: Env, of_all: bool) -> Fillers {
        let eval = self.eval();
        let filler = |(atom, var): (AtomId, VarId)| {
            let span = self.tree.written_at.get(atom.site());
            let is_made_up = self.tree[var].written.is_none();
            let value =
                (is_made_up || of_all).then(|| &self.store[eval.address_of(var, env)].value)?;
            let is_data = !matches!(
                value,
                Value::Closure(..) | Value::Continuation(_) | Value::Prim(_) | Value::Unassigned
            );
            let is_named_here = self.text(span.start(), span.end()) == eval.source_name(var);
            // The procedure of a `do` loop is made up too, and stands for no operand.
            (if is_made_up { span != self.tree[var].context } else { is_data && is_named_here })
                .then(|| (span, self.as_code(value)))
        };
        eval.mentions(atoms, exps, env).into_iter().filter_map(filler).take(40).collect()
    }

    /// A value among code, where a list must not look like a call.
    pub fn as_code(&self, value: &Value) -> String {
        let is_quoted = matches!(value, Value::Pair(_) | Value::Nil | Value::Symbol(_));
        format!("{}{}", if is_quoted { "'" } else { "" }, self.eval().brief(value))
    }

    pub fn atom_text(&self, id: AtomId) -> String {
        match self.tree[id] {
            _ if !self.is_as_written => {
                Writer::phrase(BRIEF, |out| print::atom(&self.tree, id, out))
            }
            Atom::Var { var, .. } if !self.is_hidden(var) => self.name(var),
            Atom::Library(number) => {
                self.tree.names[self.tree.procedures[number as usize].name].replace('%', "")
            }
            Atom::Lambda(_) => self.eval().brief(&Value::Closure(id, self.env)),
            Atom::Apply(prim, operands, _)
                if prim.name() == "void" && self.tree[operands].is_empty() =>
            {
                "void".to_owned()
            }
            _ => self.filled(
                self.tree.written_at.get(id.site()),
                self.fillers(vec![id], vec![], self.env, false),
                BRIEF,
            ),
        }
    }

    pub fn exp_text(&self, id: ExpId, env: Env, room: usize) -> String {
        if !self.is_as_written {
            return print::phrase(&self.tree, id, room);
        }
        self.filled(
            self.tree.written_at.get(id.site()),
            self.fillers(vec![], vec![id], env, false),
            room,
        )
    }

    /// The whole source expression that an `exp` begins.
    fn statement(&self, id: ExpId) -> Span {
        match self.tree[id] {
            Exp::Let { var, .. } if self.tree[var].context != Span::default() => {
                self.tree[var].context
            }
            _ => self.tree.written_at.get(id.site()),
        }
    }

    pub fn frame_text(&self, frame: &Frame) -> String {
        if self.is_as_written {
            return self.around(frame, "□", false);
        }
        let body = print::phrase(&self.tree, frame.body, BRIEF);
        format!("{} ← □ in {body}", self.tree.name(frame.var))
    }

    /// What a frame waits to do, with `inner` in its hole.
    pub fn around(&self, frame: &Frame, inner: &str, with_values: bool) -> String {
        let var = self.tree[frame.var];
        let mut fillers = self.fillers(vec![], vec![frame.body], frame.env, with_values);
        let Some(hole) = self.hole(frame) else {
            let rest = shortened(&self.filled(self.statement(frame.body), fillers, ROOMY), 20);
            return match (var.written, with_values) {
                (Some(_), false) => {
                    format!("{} ← {inner}, then {rest}", self.eval().source_name(frame.var))
                }
                (None, false) => format!("{inner}, then {rest}"),
                (Some(_), true) => {
                    format!("({} ← {inner}, then {rest})", self.eval().source_name(frame.var))
                }
                (None, true) => format!("(begin {inner} {rest})"),
            };
        };
        // A sign that no source has, to find the hole by.
        fillers.push((hole, "\0".to_owned()));
        let text = self.filled(var.context, fillers, 4 * ROOMY);
        let Some((before, after)) = text.split_once('\0') else {
            return format!("(… {inner} …)");
        };
        let after =
            if width(after) > 24 { format!(" …{}", closers(before)) } else { after.to_owned() };
        // Of a long start, the operator and the brackets that are still open say the most.
        let before = if width(before) > 28 {
            format!(
                "{} … {}",
                fit(before.split(' ').next().unwrap_or_default(), 16),
                "(".repeat(closers(before).len().saturating_sub(1))
            )
        } else {
            before.to_owned()
        };
        format!("{before}{inner}{after}")
    }

    /// Where a frame's made-up variable is used in its context.
    fn hole(&self, frame: &Frame) -> Option<Span> {
        let hole = self.tree[frame.var].scope;
        (self.tree[frame.var].written.is_none() && hole != Span::default()).then_some(hole)
    }
}

/// The brackets that would close what a text leaves open.
fn closers(text: &str) -> String {
    let mut open = Vec::new();
    for c in text.chars() {
        match c {
            '(' => open.push(')'),
            '[' => open.push(']'),
            '{' => open.push('}'),
            ')' | ']' | '}' => _ = open.pop(),
            _ => {}
        }
    }
    open.into_iter().rev().collect()
}

/// Code of about `room` columns that still has its brackets.
pub fn shortened(code: &str, room: usize) -> String {
    let cut = fit(code, room);
    if cut == code { cut } else { cut.clone() + &closers(&cut) }
}
