//! Prints terms in the program's own syntax: as a listing, and with their free variables filled in.

use super::ast::{Op, Program, Term, TermId};
use super::env::{Env, Value};
use crate::memory::Int;
use crate::source::Writer;
use crate::source::text::clean;

/// A term that fits in this many columns stays on one line.
const SHORT: usize = 28;

/// How tightly a term holds together in the usual syntax. One in a place that asks for more is
/// put in brackets.
pub type Tightness = u8;
const APPLICATION: Tightness = 3;
pub const ARGUMENT: Tightness = 4;

pub enum Piece<'a> {
    Text(&'a str),
    Int(&'a Int),
    /// A space, or in a listing perhaps a new line.
    Gap,
    /// With the tightness that its place asks for, and whether it is under the term's own binder.
    Part(TermId, Tightness, bool),
}

/// What a term is written as, in a place that asks for `least`.
pub fn pieces(program: &Program, id: TermId, least: Tightness) -> Vec<Piece<'_>> {
    use Piece::{Gap, Part, Text};
    let name = |name| Text(&program.names[name]);
    let part = |term| Part(term, 0, false);
    let (own, mut pieces) = match (&program[id], program.is_usual) {
        (Term::Int(n), _) => (if n.is_negative() { 0 } else { ARGUMENT }, vec![Piece::Int(n)]),
        (&Term::Var { name: x, .. }, _) => (ARGUMENT, vec![name(x)]),
        (&Term::Lambda(it), false) => (
            0,
            vec![Text("(λ ("), name(it.param), Text(")"), Gap, Part(it.body, 0, true), Text(")")],
        ),
        (&Term::App(a, b), false) => (0, vec![Text("("), part(a), Gap, part(b), Text(")")]),
        (&Term::Op(op, a, b), false) => {
            (0, vec![Text("("), Text(op.symbol()), Gap, part(a), Gap, part(b), Text(")")])
        }
        (&Term::Let(value, it), false) => (
            0,
            vec![
                Text("(let (("),
                name(it.param),
                Text(" "),
                part(value),
                Text("))"),
                Gap,
                Part(it.body, 0, true),
                Text(")"),
            ],
        ),
        (&Term::If0(test, a, b), false) => {
            (0, vec![Text("(if0 "), part(test), Gap, part(a), Gap, part(b), Text(")")])
        }
        (&Term::Lambda(it), true) => {
            (0, vec![Text("λ"), name(it.param), Text("."), Gap, Part(it.body, 0, true)])
        }
        (&Term::App(a, b), true) => {
            (APPLICATION, vec![Part(a, APPLICATION, false), Gap, Part(b, ARGUMENT, false)])
        }
        (&Term::Op(op, a, b), true) => {
            let own = if let Op::Mul = op { 2 } else { 1 };
            (
                own,
                vec![
                    Part(a, own, false),
                    Text(" "),
                    Text(op.symbol()),
                    Gap,
                    Part(b, own + 1, false),
                ],
            )
        }
        (&Term::Let(value, it), true) => (
            0,
            vec![
                Text("let "),
                name(it.param),
                Text(" = "),
                part(value),
                Text(" in"),
                Gap,
                Part(it.body, 0, true),
            ],
        ),
        (&Term::If0(test, a, b), true) => (
            0,
            vec![
                Text("if0 "),
                part(test),
                Gap,
                Text("then "),
                part(a),
                Gap,
                Text("else "),
                part(b),
            ],
        ),
    };
    if program.is_usual && own < least {
        pieces.insert(0, Text("("));
        pieces.push(Text(")"));
    }
    pieces
}

pub fn phrase(program: &Program, term: TermId, room: usize) -> String {
    Writer::phrase(room, |out| listing(program, term, out))
}

pub fn listing(program: &Program, id: TermId, out: &mut Writer) {
    placed(program, id, 0, out);
}

pub fn placed(program: &Program, id: TermId, least: Tightness, out: &mut Writer) {
    let is_short = out.is_phrase() || !phrase(program, id, SHORT).ends_with('…');
    let mut indent = 1;
    out.node(id.site(), |out| {
        for piece in pieces(program, id, least) {
            match piece {
                Piece::Text(text) => out.put(text),
                Piece::Int(n) => out.int(n),
                Piece::Gap if is_short => out.put(" "),
                Piece::Gap => {
                    // A chain of definitions stays in one column.
                    indent = if let Term::Let(..) = program[id] { 0 } else { 2 };
                    out.indented(indent, Writer::line);
                }
                Piece::Part(term, least, _) => {
                    out.indented(indent, |out| placed(program, term, least, out))
                }
            }
        }
    });
}

/// A term with the variables that it closes over substituted. Closures can nest without bound,
/// so the work left is kept in a list. The values are closed, so none can be captured.
pub fn closed(program: &Program, term: TermId, env: &Env, out: &mut Writer) {
    // Each piece with its environment, and the number of binders between it and that.
    let mut left = vec![(Piece::Part(term, 0, false), env, 0)];
    while let Some((piece, env, inner)) = left.pop().filter(|_| !out.is_full()) {
        match piece {
            Piece::Text(text) => out.put(&clean(text)),
            Piece::Int(n) => out.int(n),
            Piece::Gap => out.put(" "),
            Piece::Part(term, least, is_bound) => {
                match (&program[term], inner + u32::from(is_bound)) {
                    (&Term::Var { hops, .. }, inner) if hops >= inner => {
                        match env.get(hops - inner) {
                            Value::Int(n) if program.is_usual && n.is_negative() && least > 0 => {
                                left.extend(
                                    [Piece::Text(")"), Piece::Int(n), Piece::Text("(")]
                                        .map(|piece| (piece, env, 0)),
                                );
                            }
                            Value::Int(n) => out.int(n),
                            Value::Closure(lambda, env) => {
                                left.push((Piece::Part(*lambda, least, false), env, 0))
                            }
                        }
                    }
                    (_, inner) => left.extend(
                        pieces(program, term, least)
                            .into_iter()
                            .rev()
                            .map(|piece| (piece, env, inner)),
                    ),
                }
            }
        }
    }
}
