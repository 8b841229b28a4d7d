//! Programs and calls against Racket. `tests/racket/regenerate.rkt` has it write the `.out` files.

use std::fs;

use cesk::Options;

use crate::support::*;

fn read(name: &str) -> String {
    fs::read_to_string(project("tests/racket").join(name)).unwrap()
}

#[test]
fn programs_in_the_styles_of_three_books_print_what_racket_prints() {
    let mut count = 0;
    for (file, language) in
        [("sicp.scm", "scheme"), ("schemer.scm", "scheme"), ("smol.smol", "smol")]
    {
        let (programs, outputs) =
            (read(file), read(&format!("{}.out", file.split('.').next().unwrap())));
        for (program, expected) in programs.split(";;; ").zip(outputs.split(";;; ")).skip(1) {
            let (title, text) = program.split_once('\n').unwrap();
            // The second run collects often.
            for space in ["", "--space 1500"] {
                let ran = cesk(&format!("run - --lang {language} {space}"), text);
                let got = format!(
                    "{title}\n{}\n{}",
                    ran.out.trim_end_matches('\n'),
                    if ran.status == 1 { "error" } else { "" }
                );
                assert_eq!(got.trim_end(), expected.trim_end(), "{}", ran.err);
            }
            count += 1;
        }
    }
    assert!(count >= 60);
}

/// The output, and then the answer or `error`, as `regenerate.rkt` writes them.
fn transcript(call: &str) -> String {
    let Ok(states) = states("a.scm", call, &Options::default()) else {
        return "refused".to_owned();
    };
    let last = states.last().unwrap();
    let (output, answer) = (last.output(), last.outcome().unwrap().unwrap_or("error".to_owned()));
    let lines = output.strip_suffix('\n').unwrap_or(&output).replace('\n', "↵");
    match &*answer {
        _ if output.is_empty() => answer,
        "#<void>" | "" => lines,
        _ => format!("{lines}↵{answer}"),
    }
}

/// The differences that docs/scheme.md lists.
fn is_documented(name: &str, operands: &str, got: &str, expected: &str) -> bool {
    let is_refused = match name {
        "gcd" | "lcm" => operands.contains('/') || operands.contains(".5"),
        "number->string" | "string->number" => {
            operands.contains(['/', '.', '#'])
                && (operands.ends_with(" 2") || operands.ends_with(" 16"))
        }
        "memf" | "findf" => operands.contains(" . "),
        "symbol<?" => operands.matches("quote").count() == 1,
        _ => false,
    };
    let is_unused = ["5 (quote ())", "0 (quote x)"].contains(&operands)
        || ["first", "second", "rest"].contains(&name) && operands.contains(" . ");
    is_refused && got == "error" || is_unused && expected == "error"
}

#[test]
fn every_built_in_procedure_agrees_with_racket() {
    let (table, mut operands, mut wrong) = (read("builtins.out"), Vec::new(), Vec::new());
    for (name, fields) in table.lines().map(|line| line.split_once('\t').unwrap()) {
        if name.is_empty() {
            operands = Vec::from_iter(fields.split('\t'));
            continue;
        }
        for (operands, expected) in operands.iter().zip(fields.split('\t')) {
            let call = format!("({name} {operands})");
            let got = transcript(&call);
            wrong.extend(
                (got != expected && !is_documented(name, operands, &got, expected))
                    .then(|| format!("{call} is {got}, not {expected}")),
            );
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
