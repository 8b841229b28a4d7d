//! Prints terms in the program's own syntax.

use super::{Op, Term, TermId, Tree};
use crate::memory::Int;
use crate::source::Writer;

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
pub fn pieces(tree: &Tree, id: TermId, least: Tightness, is_phrase: bool) -> Vec<Piece<'_>> {
    use Piece::{Gap, Part, Text};
    let name = |name| Text(&tree.names[name]);
    let part = |term| Part(term, 0, false);
    let own = match &tree[id] {
        Term::Int(n) if !n.is_negative() => ARGUMENT,
        Term::Var { .. } => ARGUMENT,
        Term::App(..) => APPLICATION,
        Term::Op(Op::Mul, ..) => 2,
        Term::Op(..) => 1,
        _ => 0,
    };
    let inside = |lambda: super::Lambda| Part(lambda.body, 0, true);
    let mut pieces = match (&tree[id], tree.is_usual) {
        (Term::Int(n), _) => vec![Piece::Int(n)],
        (&Term::Var { name: x, .. }, _) => vec![name(x)],
        (&Term::Lambda(f), false) => {
            vec![Text("(λ ("), name(f.param), Text(")"), Gap, inside(f), Text(")")]
        }
        (&Term::Lambda(f), true) => vec![Text("λ"), name(f.param), Text("."), Gap, inside(f)],
        (&Term::App(a, b), false) => vec![Text("("), part(a), Gap, part(b), Text(")")],
        (&Term::App(a, b), true) => vec![Part(a, own, false), Gap, Part(b, ARGUMENT, false)],
        (&Term::Op(op, a, b), false) => {
            vec![Text("("), Text(op.symbol()), Gap, part(a), Gap, part(b), Text(")")]
        }
        (&Term::Op(op, a, b), true) => {
            vec![Part(a, own, false), Text(" "), Text(op.symbol()), Gap, Part(b, own + 1, false)]
        }
        (&Term::Let(value, f), false) => {
            let binding = [Text("(let (("), name(f.param), Text(" "), part(value), Text("))")];
            binding.into_iter().chain([Gap, inside(f), Text(")")]).collect()
        }
        (&Term::Let(value, f), true) if is_phrase && tree.definitions.contains(&id) => {
            vec![name(f.param), Text(" = "), part(value), Text("; …")]
        }
        (&Term::Let(value, f), true) => {
            vec![Text("let "), name(f.param), Text(" = "), part(value), Text(" in"), Gap, inside(f)]
        }
        (&Term::If0(test, a, b), false) => {
            vec![Text("(if0 "), part(test), Gap, part(a), Gap, part(b), Text(")")]
        }
        (&Term::If0(test, a, b), true) => {
            vec![Text("if0 "), part(test), Gap, Text("then "), part(a), Gap, Text("else "), part(b)]
        }
    };
    if tree.is_usual && own < least {
        pieces.insert(0, Text("("));
        pieces.push(Text(")"));
    }
    pieces
}

pub fn phrase(tree: &Tree, term: TermId, room: usize) -> String {
    Writer::phrase(room, |out| placed(tree, term, 0, out))
}

pub fn placed(tree: &Tree, id: TermId, least: Tightness, out: &mut Writer) {
    let is_short = out.is_phrase() || !Writer::label(SHORT, |out| placed(tree, id, 0, out)).is_cut;
    let mut indent = 1;
    out.node(id.site(), |out| {
        for piece in pieces(tree, id, least, out.is_phrase()) {
            match piece {
                Piece::Text(text) => out.put(text),
                Piece::Int(n) => out.int(n),
                Piece::Gap if is_short => out.put(" "),
                Piece::Gap => {
                    // A chain of definitions stays in one column.
                    indent = if let Term::Let(..) = tree[id] { 0 } else { 2 };
                    out.indented(indent, Writer::line);
                }
                Piece::Part(term, least, _) => {
                    out.indented(indent, |out| placed(tree, term, least, out))
                }
            }
        }
    });
}
