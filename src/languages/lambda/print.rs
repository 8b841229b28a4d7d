//! Prints terms: as a listing, and with the values of their free variables filled in.

use super::ast::{Program, Term, TermId};
use super::env::{Env, Value};
use crate::source::Writer;
use crate::source::text::clean;

/// A term that fits in this many columns stays on one line.
const SHORT: usize = 28;

pub fn phrase(program: &Program, term: TermId, room: usize) -> String {
    Writer::phrase(room, |out| listing(program, term, out))
}

pub fn listing(program: &Program, id: TermId, out: &mut Writer) {
    let is_short = out.is_phrase() || !phrase(program, id, SHORT).ends_with('…');
    let part = |term, out: &mut Writer| {
        out.indented(2, |out| {
            if is_short {
                out.put(" ")
            } else {
                out.line()
            }
            listing(program, term, out);
        });
    };
    out.node(id.site(), |out| {
        let last = match program[id] {
            Term::Int(ref n) => return out.int(n),
            Term::Var { name, .. } => return out.put(&program.names[name]),
            Term::Lambda(lambda) => {
                out.put(&format!("(λ ({})", &program.names[lambda.param]));
                lambda.body
            }
            Term::App(function, argument) => {
                out.put("(");
                out.indented(1, |out| listing(program, function, out));
                argument
            }
            Term::Op(op, left, right) => {
                out.put(&format!("({}", op.symbol()));
                part(left, out);
                right
            }
        };
        part(last, out);
        out.put(")");
    });
}

/// A term with the variables that it closes over substituted. Closures can nest without bound,
/// so the work left is kept in a list. The values are closed, so none can be captured.
pub fn closed(program: &Program, term: TermId, env: &Env, out: &mut Writer) {
    enum Piece<'a> {
        Text(&'static str),
        /// With its environment, and the number of λs between it and that.
        Term(TermId, &'a Env, u32),
    }
    let mut left = vec![Piece::Term(term, env, 0)];
    while let Some(piece) = left.pop().filter(|_| !out.is_full()) {
        let (term, env, inner) = match piece {
            Piece::Text(text) => {
                out.put(text);
                continue;
            }
            Piece::Term(term, env, inner) => (term, env, inner),
        };
        let pair = |a, b| {
            [
                Piece::Text(")"),
                Piece::Term(b, env, inner),
                Piece::Text(" "),
                Piece::Term(a, env, inner),
            ]
        };
        match program[term] {
            Term::Int(ref n) => out.int(n),
            Term::Var { name, hops } if hops < inner => out.put(&clean(&program.names[name])),
            Term::Var { hops, .. } => match env.get(hops - inner) {
                Value::Int(n) => out.int(n),
                Value::Closure(lambda, env) => left.push(Piece::Term(*lambda, env, 0)),
            },
            Term::Lambda(lambda) => {
                ["(λ (", &clean(&program.names[lambda.param]), ") "]
                    .iter()
                    .for_each(|text| out.put(text));
                left.extend([Piece::Text(")"), Piece::Term(lambda.body, env, inner + 1)]);
            }
            Term::App(function, argument) => {
                out.put("(");
                left.extend(pair(function, argument));
            }
            Term::Op(op, a, b) => {
                ["(", op.symbol(), " "].iter().for_each(|text| out.put(text));
                left.extend(pair(a, b));
            }
        }
    }
}
