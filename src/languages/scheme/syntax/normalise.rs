//! From the core forms to A-normal form: each operand that takes steps is named by a `let` first.
//! What is in A-normal form already stays as it is.

use super::core::{Core, Form};
use super::shortcut::Shortcut;
use super::{Atom, AtomId, Exp, ExpId, Lambda, Tree, VarId};
use crate::source::Span;
use crate::source::deep::deep;

pub fn normalise(mut core: &Core, tree: &mut Tree) -> ExpId {
    let mut normaliser = Normaliser { tree, lets: Vec::new(), statement: core.span };
    while let (Form::Let(vars), [values @ .., body]) = (&core.form, &core.parts[..]) {
        deep(|| normaliser.bind_all(vars, values, core.span));
        core = body;
    }
    normaliser.statement = core.span;
    let mut exp = deep(|| normaliser.tail(core));
    for (var, value, span) in normaliser.lets.into_iter().rev() {
        exp = tree.add_exp(Exp::Let { var, value, body: exp }, span);
    }
    exp
}

struct Normaliser<'p> {
    tree: &'p mut Tree,
    /// The `let`s to go around the expression, in the order in which they run.
    lets: Vec<(VarId, ExpId, Span)>,
    /// The expression that is being taken apart.
    statement: Span,
}

impl Normaliser<'_> {
    /// The expression that is left inside the `lets`.
    fn tail(&mut self, core: &Core) -> ExpId {
        let parts = &core.parts[..];
        let exp = match &core.form {
            &Form::If(form) => {
                let test = self.atom(&parts[0]);
                let then = self.exp(&parts[1]);
                Exp::If { form, test, then, otherwise: self.exp(&parts[2]) }
            }
            &Form::Set { initialises } => {
                Exp::Set { initialises, target: self.atom(&parts[0]), value: self.atom(&parts[1]) }
            }
            &Form::Quote(constant) => Exp::Quote(constant),
            &Form::Apply(prim) if !prim.is_atomic() => {
                let operands = self.atoms(parts);
                Exp::Change(prim, self.tree.add_atoms(&operands))
            }
            Form::CallCc => Exp::CallCc(self.atom(&parts[0])),
            Form::Call => {
                let atoms = self.atoms(parts);
                Exp::Call { function: atoms[0], arguments: self.tree.add_atoms(&atoms[1..]) }
            }
            Form::Letrec(vars) => {
                let values = self.atoms(&parts[..vars.len()]);
                let body = self.exp(&parts[vars.len()]);
                Exp::Letrec {
                    vars: self.tree.add_vars(vars),
                    values: self.tree.add_atoms(&values),
                    body,
                }
            }
            _ => Exp::Return(self.atom(core)),
        };
        self.tree.add_exp(exp, core.span)
    }

    fn exp(&mut self, core: &Core) -> ExpId {
        normalise(core, self.tree)
    }

    /// An expression that is about to be named. Its temporaries join the `lets`, so that nested
    /// calls become one chain; the user's own variables keep their scope.
    fn flattened(&mut self, core: &Core) -> ExpId {
        if let Form::Let(_) = core.form { self.exp(core) } else { deep(|| self.tail(core)) }
    }

    /// A `let` of several variables binds one after another. But if a later value might be
    /// re-entered through a continuation, an assignable variable must get a fresh cell each time,
    /// so it is bound last.
    fn bind_all(&mut self, vars: &[VarId], values: &[Core], span: Span) {
        let mut last = Vec::new();
        let last_complex = values.iter().rposition(|value| !value.is_atomic).unwrap_or(0);
        for (at, (&var, value)) in vars.iter().zip(values).enumerate() {
            self.statement = value.span;
            let exp = self.flattened(value);
            if at < last_complex && self.tree[var].is_assigned {
                let named = self.name(exp, value.span);
                last.push((var, self.tree.add_exp(Exp::Return(named), value.span), span));
            } else {
                self.lets.push((var, exp, span));
            }
        }
        self.lets.extend(last);
    }

    fn atom(&mut self, core: &Core) -> AtomId {
        let atom = match &core.form {
            Form::Leaf(atom) => atom.clone(),
            &Form::Lambda { ref params, has_rest, name } => Atom::Lambda(Lambda {
                has_rest,
                name,
                params: self.tree.add_vars(params),
                body: self.exp(&core.parts[0]),
            }),
            &Form::Apply(prim) if prim.is_atomic() => {
                let operands = deep(|| self.atoms(&core.parts));
                Atom::Apply(prim, self.tree.add_atoms(&operands), Shortcut::NONE)
            }
            _ => {
                let exp = self.flattened(core);
                return self.name(exp, core.span);
            }
        };
        self.tree.add_atom(atom, core.span)
    }

    /// Operands go left to right. So one that a later operand's effects could change, or that
    /// could fail, is named too, to be evaluated in its turn.
    fn atoms(&mut self, operands: &[Core]) -> Vec<AtomId> {
        let last_complex = operands.iter().rposition(|operand| !operand.is_atomic).unwrap_or(0);
        let in_turn = |(at, operand): (usize, &Core)| {
            let atom = self.atom(operand);
            let can_wait = match self.tree[atom] {
                Atom::Var { var, .. } => !self.tree[var].is_assigned,
                Atom::Apply(..) => false,
                _ => true,
            };
            if can_wait || at >= last_complex {
                return atom;
            }
            let exp = self.tree.add_exp(Exp::Return(atom), operand.span);
            self.name(exp, operand.span)
        };
        operands.iter().enumerate().map(in_turn).collect()
    }

    fn name(&mut self, exp: ExpId, span: Span) -> AtomId {
        let var = self.tree.add_var(None);
        self.tree[var].scope = span;
        self.tree[var].context = self.statement;
        self.lets.push((var, exp, span));
        self.tree.add_atom(Atom::Var { var, hops: 0 }, span)
    }
}
