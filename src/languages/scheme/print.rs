//! Prints A-normal form. A chain of `let`s stays in one column, like a list of statements.

use super::ast::{Atom, AtomId, Exp, ExpId, Ingredient, Program};
use super::value::Value;
use super::write::{Style, write_plain};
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
        Exp::Change(prim, operands) => primitive(program, prim.name(), &program[operands], out),
        Exp::Quote(number) => constant(&program.constants[number as usize].recipe, out),
        Exp::CallCc(_) => list(program, "call/cc ", program.atoms_of(id), out),
        Exp::Call { .. } => list(program, "", program.atoms_of(id), out),
    });
}

pub fn atom(program: &Program, id: AtomId, out: &mut Writer) {
    out.node(id.site(), |out| match program[id] {
        Atom::Literal(Value::Prim(prim)) => out.put(prim.name()),
        Atom::Literal(ref value) => {
            out.put(if matches!(value, Value::Symbol(_) | Value::Nil) { "'" } else { "" });
            write_plain(value, Style::Write, out);
        }
        Atom::Var { var, .. } => out.put(program.name(var)),
        Atom::Library(number) => out.put(&program.names[program.procedures[number as usize].name]),
        Atom::Apply(prim, operands, _) => primitive(program, prim.name(), &program[operands], out),
        Atom::Lambda(lambda) => {
            let params = &program[lambda.params];
            let is_bare = lambda.has_rest && params.len() == 1;
            out.put(if is_bare { "(λ " } else { "(λ (" });
            out.list(params.iter().enumerate(), " ", |out, (at, &param)| {
                out.put(if lambda.has_rest && at > 0 && at + 1 == params.len() {
                    ". "
                } else {
                    ""
                });
                out.put(program.name(param));
            });
            out.put(if is_bare { "" } else { ")" });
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

fn primitive(program: &Program, name: &str, operands: &[AtomId], out: &mut Writer) {
    list(
        program,
        &format!("{name}{}", if operands.is_empty() { "" } else { " " }),
        operands.iter().copied(),
        out,
    );
}

/// A recipe gives a list's items before the list, so the brackets are placed first.
fn constant(recipe: &[Ingredient], out: &mut Writer) {
    if out.is_phrase() && recipe.len() > 1000 {
        return out.put("'(…)");
    }
    let (mut openers, mut starts) = (vec![Vec::<&str>::new(); recipe.len()], Vec::<usize>::new());
    for (at, ingredient) in recipe.iter().enumerate() {
        let (count, opener) = match *ingredient {
            Ingredient::Plain(_) => (0, ""),
            Ingredient::List(count) => (count + 1, "("),
            Ingredient::Vector(count) => (count, "#("),
        };
        let parts = starts.split_off(starts.len() - count);
        if let (Ingredient::List(_), Some(&tail)) = (ingredient, parts.last())
            && !is_end(recipe, at - 1)
        {
            openers[tail].push(". ");
        }
        starts.push(parts.first().copied().unwrap_or(at));
        openers[starts[starts.len() - 1]].push(opener);
    }
    out.put("'");
    for (at, ingredient) in recipe.iter().enumerate().filter(|&(at, _)| !is_end(recipe, at)) {
        out.put(if at > 0 && !openers[at].is_empty() { " " } else { "" });
        openers[at].iter().rev().for_each(|opener| out.put(opener));
        if let Ingredient::Plain(value) = ingredient {
            write_plain(value, Style::Write, out)
        } else {
            out.put(")")
        }
    }
}

/// Whether this is the `'()` that ends a list.
fn is_end(recipe: &[Ingredient], at: usize) -> bool {
    matches!(recipe[at..], [Ingredient::Plain(Value::Nil), Ingredient::List(_), ..])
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
