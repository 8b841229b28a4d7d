//! The rules in formal notation.

use crate::languages::scheme::machine::Rule;
use crate::languages::scheme::syntax::{Atom, Exp, Literal, Prim, Tree};
use crate::machine::{COLLECT, Definition, RuleCard};

/// Each rule has the kind of C that it is for, and its card.
const CARDS: &[(Rule, &str, &str)] = &[
    (Rule::Return, "return", "⟨a, E, S, K⟩\n→ give(v, S, K)\nwhere a ⇓ v"),
    (Rule::Let, "let", "⟨(let ((x e)) b), E, S, K⟩\n→ ⟨e, E, S, letk(x, E, b, K)⟩"),
    (Rule::IfTrue, "if", "⟨(if a e₁ e₂), E, S, K⟩\n→ ⟨e₁, E, S, K⟩\nwhere a ⇓ v and v ≠ #f"),
    (Rule::IfFalse, "if", "⟨(if a e₁ e₂), E, S, K⟩\n→ ⟨e₂, E, S, K⟩\nwhere a ⇓ v and v = #f"),
    (Rule::Set, "set!", "⟨(set! x a), E, S, K⟩\n→ give(void, S[E(x) ↦ v], K)\nwhere a ⇓ v"),
    (
        Rule::Letrec,
        "letrec",
        "⟨(letrec ((x a) …) b), E, S, K⟩\n→ ⟨b, E′, S[l ↦ v, …], K⟩\nwhere E′ = E[x ↦ l, …], a ⇓ v in E′",
    ),
    (Rule::CallCc, "call/cc", "⟨(call/cc a), E, S, K⟩\n→ apply(f, cont(K), S, K)\nwhere a ⇓ f"),
    (
        Rule::Call,
        "call",
        "⟨(a₁ a₂ …), E, S, K⟩\n→ apply(f, v …, S, K)\nwhere a₁ ⇓ f and a₂ … ⇓ v …",
    ),
    (Rule::Collect, "", "⟨C, E, S, K⟩\n→ ⟨C, E, S′, K⟩\nwhere S′ holds just what E and K reach"),
    (Rule::Error, "", "⟨C, E, S, K⟩\n→ error\nE, S and K stay as they are"),
    (
        Rule::Alloc,
        "alloc",
        "⟨(p a …), E, S, K⟩\n→ give(l, S[l ↦ v, …], K)\nwhere a … ⇓ v … and l is fresh",
    ),
    (
        Rule::Effect,
        "effect",
        "⟨(p a …), E, S, K⟩\n→ give(void, S′, K)\nwhere p writes a cell or the output",
    ),
];

pub fn definition(tree: &Tree) -> Definition {
    let applies = |kind: &str| {
        !["alloc", "effect"].contains(&kind) || tree.exps().any(|id| tree[id].kind() == kind)
    };
    let cards = Vec::from_iter(CARDS.iter().filter(|card| applies(card.1)));
    let mut kinds = Vec::from_iter(cards.iter().map(|card| card.1).filter(|kind| !kind.is_empty()));
    kinds.dedup();
    kinds.push(COLLECT);
    let applied = tree
        .exps()
        .filter_map(|id| if let Exp::Change(prim, _) = tree[id] { Some(prim) } else { None });
    let passed = tree.atoms().filter_map(|id| {
        if let Atom::Literal(Literal::Prim(prim)) = tree[id] { Some(prim) } else { None }
    });
    Definition {
        title: if tree.is_smol { "SMoL" } else { "Scheme" },
        kinds,
        rules: cards.iter().map(|card| RuleCard::new(card.0, card.1, card.2)).collect(),
        halt: "halt",
        first_view: 1,
        has_symbols: true,
        prints: applied.chain(passed).any(Prim::prints) || tree.prints_values,
        ..Definition::default()
    }
}
