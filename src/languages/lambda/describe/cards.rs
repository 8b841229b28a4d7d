//! The rules in formal notation, with terms written as the program writes them.

use crate::languages::lambda::machine::Rule;
use crate::languages::lambda::syntax::Tree;
use crate::machine::{Definition, RuleCard};

pub fn definition(tree: &Tree) -> Definition {
    let [app, lambda, op, let_, if0] = if tree.is_usual {
        ["e₁ e₂", "λx. b", "e₁ op e₂", "let x = e in b", "if0 e then a else b"]
    } else {
        ["(e₁ e₂)", "(λ (x) b)", "(op e₁ e₂)", "(let ((x e)) b)", "(if0 e a b)"]
    };
    let binds = "→ ⟨b, E′[x ↦ v], K⟩\nwhere a λ is closed over E";
    let card = |rule, kind, formal: &str| RuleCard::new(rule, kind, formal);
    let mut kinds = vec!["var", "app", "lambda", "op", "integer"];
    let mut rules = vec![
        card(
            Rule::Var,
            "var",
            "⟨x, E, K⟩\n→ ⟨n, E, K⟩ if E(x) = n\n→ ⟨λ, E′, K⟩ if E(x) = clo(λ, E′)",
        ),
        card(Rule::App, "app", &format!("⟨{app}, E, K⟩\n→ ⟨e₁, E, Ar(e₂, E, K)⟩")),
        card(Rule::Arg, "", "⟨λ, E, Ar(e, E′, K)⟩\n→ ⟨e, E′, Fn(λ, E, K)⟩"),
        card(Rule::Call, "", &format!("⟨v, E, Fn({lambda}, E′, K)⟩\n{binds}")),
        card(Rule::OpLeft, "op", &format!("⟨{op}, E, K⟩\n→ ⟨e₁, E, Op(op, e₂, E, K)⟩")),
        card(Rule::OpRight, "", "⟨n, E, Op(op, e, E′, K)⟩\n→ ⟨e, E′, Op(op, n, K)⟩"),
        card(Rule::OpApply, "", "⟨m, E, Op(op, n, K)⟩\n→ ⟨n op m, empty, K⟩"),
    ];
    let has = |kind| tree.terms().any(|id| tree[id].kind() == kind);
    if has("let") {
        kinds.push("let");
        rules.extend([
            card(Rule::Let, "let", &format!("⟨{let_}, E, K⟩\n→ ⟨e, E, Let(x, b, E, K)⟩")),
            card(Rule::Bind, "", &format!("⟨v, E, Let(x, b, E′, K)⟩\n{binds}")),
        ]);
    }
    if has("if0") {
        kinds.push("if0");
        rules.extend([
            card(Rule::If0, "if0", &format!("⟨{if0}, E, K⟩\n→ ⟨e, E, If(a, b, E, K)⟩")),
            card(Rule::Then, "", "⟨0, E, If(a, b, E′, K)⟩\n→ ⟨a, E′, K⟩"),
            card(Rule::Else, "", "⟨n, E, If(a, b, E′, K)⟩\n→ ⟨b, E′, K⟩\nwhere n ≠ 0"),
        ]);
    }
    rules.push(card(Rule::Error, "", "⟨n, E, Ar(…)⟩ or ⟨λ, E, Op(…)⟩\n→ error"));
    let title = "λ-calculus";
    Definition { title, kinds, rules, halt: "Mt", ..Definition::default() }
}
