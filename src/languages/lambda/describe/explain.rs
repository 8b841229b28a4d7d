//! What each rule does, in a sentence with this state's terms.

use crate::languages::lambda::machine::{Cek, Frame, Rule};
use crate::languages::lambda::syntax::print::phrase;
use crate::languages::lambda::syntax::{Term, TermId};
use crate::machine::{BRIEF, Explain, Move, Narration, Observed};

/// The columns for each of two pieces of code in one sentence.
const PIECE: usize = 28;

impl Explain for Cek {
    fn tell(&self, rule: Rule, after: &Self, step: &mut Narration) {
        let tree = &self.tree;
        let code = |term: TermId| phrase(tree, term, PIECE);
        let (c, next) = (self.control_text(PIECE), after.control_text(PIECE));
        match (rule, &tree[self.control], self.kont.top()) {
            (Rule::App, &Term::App(_, argument), _) => {
                let e2 = code(argument);
                let sentence = format!("{next} goes first; its argument {e2} waits in Ar");
                step.say(sentence, [("e₁", next), ("e₂", e2)]);
            }
            (Rule::OpLeft, &Term::Op(op, _, right), _) => {
                let e2 = code(right);
                let sentence = format!("{next} goes first; the other operand {e2} waits in Op");
                step.say(sentence, [("op", op.symbol().to_owned()), ("e₁", next), ("e₂", e2)]);
            }
            (Rule::Arg, ..) => {
                let sentence = format!("{c} waits in Fn while the argument {next} is evaluated");
                step.say(sentence, [("λ", c), ("e", next)]);
            }
            (Rule::Let, &Term::Let(_, binder), _) => {
                let x = tree.names[binder.param].to_owned();
                let sentence = format!("{next} goes first; a frame waits to bind {x}");
                step.say(sentence, [("x", x), ("e", next)]);
            }
            (Rule::If0, ..) => {
                let sentence = format!("the test {next} goes first; the branches wait in If");
                step.say(sentence, [("e", next)]);
            }
            (Rule::Then, ..) => step.say(format!("the test is 0, so {next} runs"), [("a", next)]),
            (Rule::Else, ..) => {
                step.say(format!("the test is {c}, not 0, so {next} runs"), [("n", c), ("b", next)])
            }
            (Rule::Call | Rule::Bind, _, Some(frame)) => {
                let x = tree.names[tree.binder(self.contents(frame).0).param].to_owned();
                step.written = self.value().map(|value| (x.clone(), self.describe(&value)));
                let sentence = format!("{x} is bound to {c}, and the body {next} runs");
                step.say(sentence, [("x", x), ("v", c), ("b", next)]);
            }
            (Rule::OpRight, ..) => {
                let sentence = format!("{c} waits in Op while the operand {next} is evaluated");
                step.say(sentence, [("n", c), ("e", next)]);
            }
            (Rule::OpApply, _, Some(Frame::OpApply { whole, left })) => {
                let op = tree.operation(*whole).0.symbol();
                let n = left.brief(PIECE);
                step.written = after.value().map(|value| ("C".to_owned(), self.describe(&value)));
                let sentence = format!("{n} {op} {c} is {next}");
                step.say(sentence, [("n", n), ("op", op.to_owned()), ("m", c)]);
            }
            _ => {
                let (case, closure) = match after.computed {
                    Some(_) => ("E(x) is an integer", ""),
                    None => ("E(x) is a closure", ", a closure, whose E is restored"),
                };
                step.case = Some(case);
                step.say(format!("{c} is {next}{closure}"), [("x", c), ("E(x)", next)]);
            }
        }
    }

    /// Only a variable has an inside: the search for its binding.
    fn observe(&self) -> Observed {
        let mut observed = Observed::default();
        let (None, &Term::Var { name, hops }) = (&self.computed, &self.tree[self.control]) else {
            return observed;
        };
        observed.reads.extend(self.uses(self.control, &self.env).into_iter().map(Into::into));
        let code = &self.tree.names[name];
        let hops = hops as usize;
        for (passed, node) in
            self.env.iter().enumerate().take(hops + 1).skip(hops.saturating_sub(8))
        {
            let sentence = if passed < hops {
                let other = &self.tree.names[self.name_of(node)];
                format!("E is searched from its newest binding: {other} is not {code}")
            } else {
                format!(
                    "{code} is found in E, bound to {}",
                    self.describe(&node.value).brief(BRIEF)
                )
            };
            observed.moves.push(Move { code: code.to_owned(), sentence, address: None });
        }
        observed
    }
}
