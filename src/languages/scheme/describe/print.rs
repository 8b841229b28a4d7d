//! Prints A-normal form. A chain of `let`s stays in one column, like a list of statements.

use crate::languages::scheme::machine::{Style, write_plain};
use crate::languages::scheme::syntax::{Atom, AtomId, Exp, ExpId, Ingredient, Literal, Tree};
use crate::source::Writer;

/// A λ's body stays on its line if it fits in this many columns.
const SHORT: usize = 20;

pub fn phrase(tree: &Tree, id: ExpId, room: usize) -> String {
    Writer::phrase(room, |out| exp(tree, id, out))
}

/// These forms give their parts lines of their own.
fn is_tall(tree: &Tree, id: ExpId) -> bool {
    matches!(tree[id], Exp::Let { .. } | Exp::Letrec { .. } | Exp::If { .. })
}

pub fn exp(tree: &Tree, id: ExpId, out: &mut Writer) {
    let below = |indent, part, out: &mut Writer| {
        out.indented(indent, |out| {
            out.line();
            exp(tree, part, out);
        });
    };
    let body = |body, out: &mut Writer| {
        below(
            if matches!(tree[body], Exp::Let { .. } | Exp::Letrec { .. }) { 0 } else { 2 },
            body,
            out,
        );
        out.put(")");
    };
    out.node(id.site(), |out| match tree[id] {
        Exp::Return(value) => atom(tree, value, out),
        Exp::Let { var, value, body: rest } => {
            out.put(&format!("(let (({}", tree.name(var)));
            if is_tall(tree, value) {
                below(4, value, out);
            } else {
                out.put(" ");
                out.indented(2, |out| exp(tree, value, out));
            }
            out.put("))");
            body(rest, out);
        }
        Exp::Letrec { vars, values, body: rest } => {
            out.put("(letrec (");
            for (at, (&var, &value)) in tree[vars].iter().zip(&tree[values]).enumerate() {
                out.indented(2, |out| {
                    if at > 0 {
                        out.line();
                    }
                    out.put(&format!("({} ", tree.name(var)));
                    atom(tree, value, out);
                    out.put(")");
                });
            }
            out.put(")");
            body(rest, out);
        }
        Exp::If { test, then, otherwise, .. } => {
            out.put("(if ");
            atom(tree, test, out);
            below(2, then, out);
            below(2, otherwise, out);
            out.put(")");
        }
        Exp::Set { .. } => list(tree, "set! ", tree.atoms_of(id), out),
        Exp::Change(prim, operands) => primitive(tree, prim.name(), &tree[operands], out),
        Exp::Quote(number) => constant(&tree.constants[number as usize].recipe, out),
        Exp::CallCc(_) => list(tree, "call/cc ", tree.atoms_of(id), out),
        Exp::Call { .. } => list(tree, "", tree.atoms_of(id), out),
    });
}

pub fn atom(tree: &Tree, id: AtomId, out: &mut Writer) {
    out.node(id.site(), |out| match tree[id] {
        Atom::Literal(Literal::Prim(prim)) => out.put(prim.name()),
        Atom::Literal(ref value) => {
            out.put(if matches!(value, Literal::Symbol(_) | Literal::Nil) { "'" } else { "" });
            write_plain(&value.into(), Style::Write, out);
        }
        Atom::Var { var, .. } => out.put(tree.name(var)),
        Atom::Library(number) => out.put(&tree.names[tree.procedures[number as usize].name]),
        Atom::Apply(prim, operands, _) => primitive(tree, prim.name(), &tree[operands], out),
        Atom::Lambda(lambda) => {
            let params = &tree[lambda.params];
            let is_bare = lambda.has_rest && params.len() == 1;
            out.put(if is_bare { "(λ " } else { "(λ (" });
            out.list(params.iter().enumerate(), " ", |out, (at, &param)| {
                out.put(if lambda.has_rest && at > 0 && at + 1 == params.len() {
                    ". "
                } else {
                    ""
                });
                out.put(tree.name(param));
            });
            out.put(if is_bare { "" } else { ")" });
            let is_short = out.is_phrase()
                || !(is_tall(tree, lambda.body)
                    || Writer::label(SHORT, |out| exp(tree, lambda.body, out)).is_cut);
            out.indented(2, |out| {
                if is_short {
                    out.put(" ")
                } else {
                    out.line()
                }
                exp(tree, lambda.body, out);
            });
            out.put(")");
        }
    });
}

fn primitive(tree: &Tree, name: &str, operands: &[AtomId], out: &mut Writer) {
    list(
        tree,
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
    let mut openers = vec![Vec::<&str>::new(); recipe.len()];
    let mut starts = Vec::<usize>::new();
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
            write_plain(&value.into(), Style::Write, out)
        } else {
            out.put(")")
        }
    }
}

/// Whether this is the `'()` that ends a list.
fn is_end(recipe: &[Ingredient], at: usize) -> bool {
    matches!(recipe[at..], [Ingredient::Plain(Literal::Nil), Ingredient::List(_), ..])
}

/// `(head atom …)`. An atom that follows one of several lines starts a new line.
fn list(tree: &Tree, head: &str, atoms: impl Iterator<Item = AtomId>, out: &mut Writer) {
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
        atom(tree, id, out);
    }
    out.put(")");
}
