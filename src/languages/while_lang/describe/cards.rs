//! The rules in formal notation, with statements written as the program writes them.

use std::collections::HashSet;

use crate::languages::while_lang::machine::Rule;
use crate::languages::while_lang::syntax::{Dialect, Expr, Keyword, Tree};
use crate::machine::{COLLECT, Definition, PASSINGS, RuleCard, SCOPINGS, choice_name};

/// The rules of each dialect, in the order of its menus, with the keywords that they go by.
fn rules_of(dialect: Dialect) -> Vec<(Rule, Option<Keyword>)> {
    use Keyword::{Def, Do0, If, If0, Int, Print, Var, While, While0};
    use Rule::{Assign, Block, Else, Enter, Exit, Let, Read, Result, Seq, Skip, Then, Write};
    let just = |rule| vec![(rule, None)];
    let named = |rule, keyword| vec![(rule, Some(keyword))];
    let branch = |keyword| vec![(Then, Some(keyword)), (Else, Some(keyword))];
    let repeat = |keyword| vec![(Enter, Some(keyword)), (Exit, Some(keyword))];
    let own = [named(Let, Keyword::Let), just(Rule::Vec)].concat();
    match dialect {
        Dialect::Course => {
            [just(Block), own, just(Assign), branch(If0), repeat(Do0), just(Result)].concat()
        }
        Dialect::Core => {
            [just(Block), named(Let, Def), just(Assign), branch(If0), repeat(While0), just(Result)]
                .concat()
        }
        Dialect::Textbook => [
            [just(Seq), just(Assign), branch(If), repeat(While), just(Skip), just(Read)].concat(),
            [named(Write, Keyword::Write), named(Write, Print), just(Block)].concat(),
            [named(Let, Int), named(Let, Var), own, branch(If0), repeat(Do0), just(Result)]
                .concat(),
            [
                named(Rule::Count, Keyword::For),
                repeat(Keyword::For),
                just(Rule::Repeat),
                repeat(Keyword::Until),
            ]
            .concat(),
            [named(Rule::Assert, Keyword::Assert), named(Rule::Assert, Keyword::Assume)].concat(),
            [Rule::Array, Rule::Call, Rule::Return, Rule::Name, Rule::Argument].map(just).concat(),
            [Rule::Break, Rule::Continue, Rule::Try, Rule::Throw].map(just).concat(),
            [Rule::Or, Rule::Par, Rule::Atomic, Rule::Await].map(just).concat(),
        ]
        .concat(),
    }
}

/// The form of C that a rule is for.
fn form(tree: &Tree, rule: Rule, keyword: Option<Keyword>) -> String {
    let becomes = tree.spelling.becomes.unwrap_or("=");
    let is_core = tree.dialect == Dialect::Core;
    match (rule, keyword) {
        (Rule::Assign, _) if !is_core => return format!("l {becomes} e"),
        (_, Some(Keyword::Var)) => return format!("var x {becomes} e"),
        (Rule::Assign, _) => "(x = e)",
        (Rule::Block, _) if is_core => "(block i₁ i₂ …)",
        (Rule::Block, _) if tree.dialect == Dialect::Course => "{ i₁ i₂ … }",
        (Rule::Block, _) => "{ s₁; s₂; … }",
        (Rule::Seq, _) => "s₁; s₂; …",
        (Rule::Vec, _) => "vec x = [e₁ … eₙ]",
        (Rule::Skip, _) => "skip",
        (Rule::Read, _) => "read l",
        (Rule::Result | Rule::Argument, _) => "e",
        (Rule::Count, _) => "for i := e₁ to e₂ do s",
        (Rule::Repeat, _) => "repeat s until e",
        (Rule::Array, _) => "C[[e₁ … eₙ]]",
        (Rule::Call, _) => "C[p(e …)]",
        (Rule::Name, _) => "C[x]",
        (Rule::Return, _) => "return e",
        (Rule::Break, _) => "break",
        (Rule::Continue, _) => "continue",
        (Rule::Try, _) => "try s₁ catch (x) s₂",
        (Rule::Throw, _) => "throw e",
        (Rule::Or, _) => "s₁ or s₂",
        (Rule::Par, _) => "s₁ par s₂",
        (Rule::Atomic, _) => "atomic s",
        (Rule::Await, _) => "await e",
        (_, Some(Keyword::For)) => "for (; e; s′) s",
        (_, Some(Keyword::Until)) => "until e",
        (_, Some(Keyword::Assert)) => "assert e",
        (_, Some(Keyword::Assume)) => "assume e",
        (_, Some(Keyword::Let)) => "let x = e",
        (_, Some(Keyword::Int)) => "int x = e",
        (_, Some(Keyword::Def)) => "(def x e)",
        (_, Some(Keyword::If0)) if is_core => "(if0 e s₁ s₂)",
        (_, Some(Keyword::If0)) => "if0 (e) s₁ else s₂",
        (_, Some(Keyword::If)) if tree.spelling.has_then => "if e then s₁ else s₂",
        (_, Some(Keyword::If)) => "if (e) s₁ else s₂",
        (_, Some(Keyword::Do0)) => "do0 (e) s",
        (_, Some(Keyword::While)) if tree.spelling.has_do => "while e do s",
        (_, Some(Keyword::While)) => "while (e) s",
        (_, Some(Keyword::While0)) => "(while0 e s)",
        (_, Some(Keyword::Write)) => "write e",
        (_, Some(Keyword::Print)) => "print e",
        _ => "C",
    }
    .to_owned()
}

fn formal(tree: &Tree, rule: Rule, keyword: Option<Keyword>) -> String {
    let c = form(tree, rule, keyword);
    let test = |passes: bool| match keyword
        .map(|word| (word.wants_boolean(), word.passes_on() == passes))
    {
        Some((true, holds)) => format!("where e ⇓ {holds}"),
        Some((_, true)) => "where e ⇓ v and v = 0".to_owned(),
        _ => "where e ⇓ v and v ≠ 0".to_owned(),
    };
    let i = if tree.dialect == Dialect::Textbook { "s" } else { "i" };
    let l = if tree.dialect == Dialect::Core { "x" } else { "l" };
    let only = |word, text| if keyword == Some(word) { text } else { "" };
    let effect = match rule {
        Rule::Block => &format!("⟨{i}₁, E, S, block({i}₂ …, E) : K⟩"),
        Rule::Seq => "⟨s₁, E, S, seq(s₂; …) : K⟩",
        Rule::Let => &format!(
            "next(E[x ↦ a], S[a ↦ v], K)\nwhere e ⇓ v{} and a is fresh",
            only(Keyword::Int, " (0 if absent)")
        ),
        Rule::Vec => "next(E[x ↦ a], S′[a ↦ h], K)\nwhere S′ = S[h ↦ n, h+i ↦ vᵢ], eᵢ ⇓ vᵢ",
        Rule::Assign => &format!("next(E, S[a ↦ v], K)\nwhere {l} is at a and e ⇓ v"),
        Rule::Then => &format!("⟨s₁, E, S, K⟩\n{}", test(true)),
        Rule::Else => {
            &format!("⟨s₂, E, S, K⟩\n{}{}", test(false), only(Keyword::If, "; with no s₂, next"))
        }
        Rule::Enter if keyword == Some(Keyword::For) => {
            "⟨s, E, S, step(s′) : loop(C) : K⟩\nwhere e ⇓ true"
        }
        Rule::Count => "next(E, S[E(i) ↦ v₁], loop : limit(v₂) : K)\nwhere e₁ ⇓ v₁ and e₂ ⇓ v₂",
        Rule::Repeat => "⟨s, E, S, loop(until e) : K⟩",
        Rule::Assert => "next(E, S, K)\nwhere e ⇓ true",
        Rule::Array => "⟨C[h], E, S[h ↦ n, h+i ↦ vᵢ], K⟩\nwhere eᵢ ⇓ vᵢ and h is fresh",
        Rule::Call => {
            "⟨body, E′[x ↦ a, …], S′, call(C[□], E) : K⟩\nwhere E′ is what the scope rule gives p"
        }
        Rule::Name => "⟨e, E′, S, name(C[□], E) : K⟩\nwhere E(x) is e, passed from E′",
        Rule::Argument => "⟨C[v], E′, S, K⟩\nwhere e ⇓ v",
        Rule::Return => "⟨C[v], E′, S′, K⟩\nwhere e ⇓ v; S′ has the results",
        Rule::Break => "next(E′, S, K)\nwhere E′ is the loop's E",
        Rule::Continue => "next(E′, S, loop(d) : K)\nwhere E′ is the loop's E",
        Rule::Try => "⟨s₁, E, S, try(x, s₂) : K⟩",
        Rule::Throw => "⟨s, E′[x ↦ a], S[a ↦ v], K⟩\nwhere e ⇓ v and E′ is the try's E",
        Rule::Enter => &format!("⟨s, E, S, loop({c}) : K⟩\n{}", test(true)),
        Rule::Exit => &format!("next(E, S, K)\n{}", test(false)),
        Rule::Skip => "next(E, S, K)",
        Rule::Or => "⟨sᵢ, E, S, K⟩\nwhere i is chosen",
        Rule::Par => "⟨s₁, E, S, join : K⟩ and\n  ⟨s₂, E, S, join : K⟩, which share S",
        Rule::Atomic => "⟨s, E, S, atomic : K⟩\nand only this thread moves",
        Rule::Await => "next(E, S, K)\nwhere e ⇓ true",
        Rule::Edit => "⟨C, E, S[a ↦ v], K⟩",
        Rule::Read => "next(E, S[a ↦ v], K)\nwhere l is at a; v leaves the input",
        Rule::Write => &format!(
            "next(E, S, K)\nwhere e ⇓ v; v joins the output{}",
            only(Keyword::Print, ", and the line ends")
        ),
        Rule::Result => "next(E′, S, K), or v if K is empty\nwhere e ⇓ v",
        Rule::Collect => "⟨C, E′, S′, K′⟩\nwhere S′ holds just what E and K reach",
        Rule::Error => "error\nE, S and K stay as they are",
    };
    let k = match rule {
        Rule::Result => "block(·, E′) : K",
        Rule::Argument => "name(C[□], E′) : K",
        Rule::Return => "… : call(C[□], E′) : K",
        Rule::Break | Rule::Continue => "… : loop(d) : K",
        Rule::Throw => "… : try(x, s) : K",
        _ => "K",
    };
    format!("⟨{c}, E, S, {k}⟩\n→ {effect}")
}

pub fn definition(tree: &Tree) -> Definition {
    let mut used: HashSet<_> = tree.items().map(|(_, item)| item.kind()).collect();
    used.extend(tree.items().flat_map(|(id, _)| tree.parts(id)).filter_map(|part| {
        match tree[part.expr] {
            Expr::Call(_) => Some("call"),
            Expr::Input => Some("read"),
            Expr::Array(_) | Expr::Zeros(_) => Some("array"),
            _ => None,
        }
    }));
    for (cause, kind) in [("argument", "name"), ("try", "throw")] {
        used.extend(used.contains(cause).then_some(kind));
    }
    let card = |rule: Rule, keyword, kind| RuleCard {
        name: rule.name_with(keyword),
        ..RuleCard::new(rule, kind, &formal(tree, rule, keyword))
    };
    let mut rules = Vec::new();
    let mut kinds = Vec::new();
    for (rule, keyword) in rules_of(tree.dialect) {
        let kind = keyword.map_or(rule.name_with(None), Keyword::word);
        // A textbook program's menus and quiz do not name what it does not contain.
        if tree.dialect != Dialect::Textbook
            || used.contains(kind)
            || ["assign", "if", "while", "skip"].contains(&kind)
        {
            let mut card = card(rule, keyword, kind);
            // These rules fire within other statements too, or only after a statement's calls.
            card.is_kind =
                matches!(rule, Rule::Call | Rule::Name | Rule::Array | Rule::Return | Rule::Throw);
            kinds.push(kind);
            card.kind = card.kind.filter(|_| !card.is_kind || rule == Rule::Return);
            rules.push(card);
        }
    }
    kinds.extend(used.contains("abort").then_some("abort").into_iter().chain([COLLECT]));
    let scope = choice_name(&SCOPINGS, Some(tree.scoping).filter(|&it| it != Default::default()));
    let pass = choice_name(&PASSINGS, Some(tree.passing).filter(|&it| it != Default::default()));
    let variant = [scope.map(|rule| format!("{rule} scope")), pass.map(|way| format!("by {way}"))];
    kinds.dedup();
    rules.extend([Rule::Collect, Rule::Error].map(|rule| card(rule, None, "")));
    Definition {
        title: if tree.dialect == Dialect::Core { "Core" } else { "While" },
        kinds,
        rules,
        groups: &["seq", "block", "par", "or"],
        has_threads: tree.has_threads,
        chooses: tree.has_threads || used.contains("or"),
        derives: true,
        halt: "halt",
        variant: variant.into_iter().flatten().collect(),
        procedures: tree
            .procedures
            .iter()
            .map(|it| (tree.names[it.name].to_owned(), tree.entry(it).0.site()))
            .collect(),
        compares: tree.dialect != Dialect::Core,
        prints: used.contains("write") || used.contains("print"),
        ..Definition::default()
    }
}
