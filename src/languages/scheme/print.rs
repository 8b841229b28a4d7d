//! Prints A-normal form. A chain of `let`s stays in one column, like a list of statements.

use super::ast::{Atom, AtomId, Exp, ExpId, Program, UNASSIGNED};
use crate::source::Writer;

/// A λ's body stays on its line if it fits in this many columns.
const SHORT: usize = 20;

pub fn phrase(program: &Program, id: ExpId, room: usize) -> String {
    Writer::phrase(room, |out| exp(program, id, out))
}

/// These forms give their parts lines of their own.
fn is_tall(program: &Program, id: ExpId) -> bool {
    matches!(program[id], Exp::Let { .. } | Exp::Letrec { .. } | Exp::If { .. })
}

pub fn exp(program: &Program, id: ExpId, out: &mut Writer) {
    let below = |indent, part, out: &mut Writer| {
        out.indented(indent, |out| {
            out.line();
            exp(program, part, out);
        });
    };
    let body = |body, out: &mut Writer| {
        below(
            if matches!(program[body], Exp::Let { .. } | Exp::Letrec { .. }) { 0 } else { 2 },
            body,
            out,
        );
        out.put(")");
    };
    out.node(id.site(), |out| match program[id] {
        Exp::Return(value) => atom(program, value, out),
        Exp::Let { var, value, body: rest } => {
            out.put(&format!("(let (({}", program.name(var)));
            if is_tall(program, value) {
                below(4, value, out);
            } else {
                out.put(" ");
                out.indented(2, |out| exp(program, value, out));
            }
            out.put("))");
            body(rest, out);
        }
        Exp::Letrec { vars, values, body: rest } => {
            out.put("(letrec (");
            for (at, (&var, &value)) in program[vars].iter().zip(&program[values]).enumerate() {
                out.indented(2, |out| {
                    if at > 0 {
                        out.line();
                    }
                    out.put(&format!("({} ", program.name(var)));
                    atom(program, value, out);
                    out.put(")");
                });
            }
            out.put(")");
            body(rest, out);
        }
        Exp::If { test, then, otherwise } => {
            out.put("(if ");
            atom(program, test, out);
            below(2, then, out);
            below(2, otherwise, out);
            out.put(")");
        }
        Exp::Set { .. } => list(program, "set! ", program.atoms_of(id), out),
        Exp::CallCc(_) => list(program, "call/cc ", program.atoms_of(id), out),
        Exp::Call { .. } => list(program, "", program.atoms_of(id), out),
    });
}

pub fn atom(program: &Program, id: AtomId, out: &mut Writer) {
    out.node(id.site(), |out| match program[id] {
        Atom::Int(ref n) => out.int(n),
        Atom::Bool(b) => out.put(if b { "#t" } else { "#f" }),
        Atom::Var { var, .. } => out.put(program.name(var)),
        Atom::Prim(prim) => out.put(prim.name()),
        Atom::Unassigned => out.put(UNASSIGNED),
        Atom::Apply(prim, operands) => {
            let space = if program[operands].is_empty() { "" } else { " " };
            list(
                program,
                &format!("{}{space}", prim.name()),
                program[operands].iter().copied(),
                out,
            );
        }
        Atom::Lambda(lambda) => {
            out.put("(λ (");
            out.list(&program[lambda.params], " ", |out, &param| out.put(program.name(param)));
            out.put(")");
            let is_short = out.is_phrase()
                || !(is_tall(program, lambda.body)
                    || phrase(program, lambda.body, SHORT).ends_with('…'));
            out.indented(2, |out| {
                if is_short {
                    out.put(" ")
                } else {
                    out.line()
                }
                exp(program, lambda.body, out);
            });
            out.put(")");
        }
    });
}

/// `(head atom …)`. An atom that follows one of several lines starts a new line.
fn list(program: &Program, head: &str, atoms: impl Iterator<Item = AtomId>, out: &mut Writer) {
    out.put("(");
    out.put(head);
    let mut began = None;
    for id in atoms {
        match began {
            _ if out.is_full() => break,
            Some(line) if line == out.line_start() => out.put(" "),
            Some(_) => out.indented(1, Writer::line),
            None => {}
        }
        began = Some(out.line_start());
        atom(program, id, out);
    }
    out.put(")");
}
