//! Characters, strings, symbols, output and `error`.

use dashu_int::IBig;

use super::PrimitiveCode::{Alloc, Effect, Pure, Test};
use super::data::is;
use super::{Args, Change, MANY, Outcome, PrimitiveRow};
use crate::error::Error;
use crate::languages::scheme::machine::value::Value;
use crate::languages::scheme::machine::write::Style;
use crate::limits;
use crate::memory::{Number, Text, meter};
use crate::source::Writer;
use crate::source::text::fit;

#[rustfmt::skip]
pub const ROWS: &[PrimitiveRow] = &[
    ("char?", 1..=1, is!(Value::Char(_))),
    ("char=? char<? char>? char<=? char>=?", 1..=MANY, Test(|a| a.in_order(|at| a.char(at), char::partial_cmp))),
    ("char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?", 1..=MANY, Test(|a| a.in_order(|at| a.char(at).map(lower), char::partial_cmp))),
    ("char-alphabetic?", 1..=1, Test(|a| Ok(a.char(0)?.is_alphabetic()))),
    ("char-numeric?", 1..=1, Test(|a| Ok(a.char(0)?.is_numeric()))),
    ("char-whitespace?", 1..=1, Test(|a| Ok(a.char(0)?.is_whitespace()))),
    ("char-upper-case?", 1..=1, Test(|a| Ok(a.char(0)?.is_uppercase()))),
    ("char-lower-case?", 1..=1, Test(|a| Ok(a.char(0)?.is_lowercase()))),
    ("char-upcase", 1..=1, Pure(|a| a.char(0).map(|c| Value::Char(single(c.to_uppercase(), c))))),
    ("char-downcase", 1..=1, Pure(|a| Ok(Value::Char(lower(a.char(0)?))))),
    ("char->integer", 1..=1, Pure(|a| Ok(Value::count(a.char(0)? as usize)))),
    ("integer->char", 1..=1, Pure(|a| {
        char::from_u32(a.natural(0)? as u32)
            .map(Value::Char)
            .ok_or_else(|| a.wrong(0, "index out of range", "a character's code"))
    })),
    ("symbol?", 1..=1, is!(Value::Symbol(_))),
    ("symbol=? symbol<?", 2..=MANY, Test(|a| a.in_order(|at| symbol(a, at), |x, y| x.partial_cmp(y)))),
    ("symbol->string", 1..=1, Pure(|a| string(symbol(a, 0)?))),
    ("string->symbol", 1..=1, Pure(|a| Ok(Value::Symbol(Text::new(&*a.string(0)?.text)?)))),
    ("string?", 1..=1, is!(Value::String(_))),
    ("string=? string<? string>? string<=? string>=?", 1..=MANY, Test(|a| a.in_order(|at| read(a, at), |x, y| x.partial_cmp(y)))),
    ("string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?", 1..=MANY, Test(|a| a.in_order(|at| Ok(read(a, at)?.to_lowercase()), String::partial_cmp))),
    ("string-length", 1..=1, Pure(|a| Ok(Value::count(a.string(0)?.length)))),
    ("string-ref", 2..=2, Pure(|a| {
        let text = a.string(0)?;
        Ok(text.text[offset(text, a.index(1, 0..text.length)?)..]
            .chars()
            .next()
            .map_or(Value::Void, Value::Char))
    })),
    ("substring", 2..=3, Pure(|a| {
        let text = a.string(0)?;
        let start = a.index(1, 0..text.length + 1)?;
        let end =
            if a.values.len() == 3 { a.index(2, start..text.length + 1)? } else { text.length };
        string(&text.text[offset(text, start)..offset(text, end)])
    })),
    ("string-append", 0..=MANY, Pure(|a| {
        let parts = a.all().map(|at| read(a, at)).collect::<Outcome<Vec<_>>>()?;
        if parts.iter().map(|part| part.len()).sum::<usize>() > limits::ANSWER_BYTES {
            Err(limits::string())
        } else {
            string(parts.concat())
        }
    })),
    ("string", 0..=MANY, Pure(|a| string(a.all().map(|at| a.char(at)).collect::<Outcome<String>>()?))),
    ("make-string", 1..=2, Pure(|a| {
        let length = a.natural(0)?;
        let c = if a.values.len() == 2 { a.char(1)? } else { '\0' };
        if length > limits::ANSWER_BYTES {
            Err(limits::string())
        } else {
            string(c.to_string().repeat(length))
        }
    })),
    ("string-copy", 1..=1, Pure(|a| string(read(a, 0)?))),
    ("string-upcase", 1..=1, Pure(|a| string(read(a, 0)?.to_uppercase()))),
    ("string-downcase", 1..=1, Pure(|a| string(read(a, 0)?.to_lowercase()))),
    ("string-prefix?", 2..=2, Test(|a| Ok(read(a, 0)?.starts_with(read(a, 1)?)))),
    ("string-suffix?", 2..=2, Test(|a| Ok(read(a, 0)?.ends_with(read(a, 1)?)))),
    ("string-contains?", 2..=2, Test(|a| Ok(read(a, 0)?.contains(read(a, 1)?)))),
    ("string->list", 1..=1, Alloc(|a| {
        Ok(Change::List(
            read(a, 0)?.chars().take(limits::CELLS).map(Value::Char).collect(),
            Value::Nil,
        ))
    })),
    ("list->string", 1..=1, Pure(|a| {
        let char = |item| {
            if let Value::Char(c) = item {
                Ok(c)
            } else {
                Err(a.wrong(0, "character expected", "a list of characters"))
            }
        };
        string(a.list(0)?.into_iter().map(char).collect::<Outcome<String>>()?)
    })),
    ("number->string", 1..=2, Pure(|a| match (a.number(0)?, radix(a)?) {
        (n, 10) => string(n.to_string()),
        (Number::Int(n), radix) => string(n.to_big().in_radix(radix as _).to_string()),
        _ => Err(a.wrong(0, "number expected", "an exact integer, as this radix needs")),
    })),
    ("string->number", 1..=2, Pure(|a| {
        let number = match (read(a, 0)?, radix(a)?) {
            (text, 10) => crate::source::sexp::number(text),
            (text, _) if text.contains(['/', '.', '#']) => {
                return Err(a.wrong(
                    0,
                    "number expected",
                    "an integer, as it must be in this base",
                ));
            }
            (text, radix) => IBig::from_str_radix(text, radix)
                .ok()
                .filter(|_| !text.contains('_'))
                .map(Number::from_big),
        };
        number.map_or(Ok(false.into()), |number| number.map(Value::from))
    })),
    ("format", 1..=MANY, Pure(|a| string(formatted(a, 0)?))),
    ("display", 1..=1, Effect(|a| print(a, Style::Display, ""))),
    ("displayln", 1..=1, Effect(|a| print(a, Style::Display, "\n"))),
    ("write", 1..=1, Effect(|a| print(a, Style::Write, ""))),
    ("writeln", 1..=1, Effect(|a| print(a, Style::Write, "\n"))),
    ("print", 1..=1, Effect(|a| print(a, Style::Print, ""))),
    ("println", 1..=1, Effect(|a| print(a, Style::Print, "\n"))),
    ("write-char", 1..=1, Effect(|a| Ok(Change::Print(a.char(0)?.into())))),
    ("newline", 0..=0, Effect(|_| Ok(Change::Print("\n".into())))),
    ("printf", 1..=MANY, Effect(|a| formatted(a, 0).map(Change::Print))),
    // What SMoL does with each top-level expression.
    ("%show", 1..=1, Effect(|a| {
        if let Value::Void = a.values[0] {
            Ok(Change::Print(String::new()))
        } else {
            print(a, Style::Write, "\n")
        }
    })),
    ("error", 1..=MANY, Pure(|a| Err(Error::runtime("error", fit(&complaint(a), 1000))))),
];

fn string(text: impl Into<Box<str>>) -> Outcome<Value> {
    Text::new(text).map(Value::String)
}

/// A string that is about to be read through.
fn read<'a>(a: &'a Args, at: usize) -> Outcome<&'a str> {
    a.string(at).map(|text| &*text.text).inspect(|text| meter::work(text.len()))
}

fn symbol<'a>(a: &'a Args, at: usize) -> Outcome<&'a str> {
    if let Value::Symbol(name) = &a.values[at] {
        Ok(&name.text)
    } else {
        Err(a.wrong(at, "symbol expected", "a symbol"))
    }
}

/// The byte at which a character starts.
fn offset(text: &Text, index: usize) -> usize {
    if text.length == text.text.len() {
        return index;
    }
    meter::work(index);
    text.text.char_indices().nth(index).map_or(text.text.len(), |found| found.0)
}

fn single(mut changed: impl ExactSizeIterator<Item = char>, original: char) -> char {
    changed.next().filter(|_| changed.len() == 0).unwrap_or(original)
}

fn lower(c: char) -> char {
    single(c.to_lowercase(), c)
}

fn radix(a: &Args) -> Outcome<u32> {
    let radix = if a.values.len() == 2 { a.natural(1)? as u32 } else { 10 };
    Some(radix)
        .filter(|radix| [2, 8, 10, 16].contains(radix))
        .ok_or_else(|| a.wrong(1, "index out of range", "2, 8, 10 or 16"))
}

fn print(a: &Args, style: Style, end: &str) -> Outcome<Change> {
    let text = Writer::answer(|out| a.eval.write(&a.values[0], style, out))
        .map_err(|_| limits::output())?;
    Ok(Change::Print(text + end))
}

/// Racket's `format`, with the pattern as operand `at`.
fn formatted(a: &Args, at: usize) -> Outcome<String> {
    let mut pattern = read(a, at)?;
    let mut values = a.values[at + 1..].iter();
    let mut fits = true;
    let text = Writer::answer(|out| {
        while let Some((plain, rest)) = pattern.split_once('~') {
            out.put(plain);
            let mut letters = rest.chars();
            let mut insert =
                |style| values.next().map(|value| a.eval.write(value, style, out)).is_some();
            fits &= match letters.next().map(lower) {
                Some('a') => insert(Style::Display),
                Some('s') => insert(Style::Write),
                Some('v' | 'e') => insert(Style::Print),
                Some(sign @ ('n' | '%' | '~')) => {
                    out.put(if sign == '~' { "~" } else { "\n" });
                    true
                }
                _ => false,
            };
            pattern = letters.as_str();
        }
        out.put(pattern);
    });
    if !fits || values.next().is_some() {
        return Err(a.wrong(
            at,
            "bad format",
            "a pattern with one ~a, ~s or ~v for each operand after it",
        ));
    }
    text.map_err(|_| limits::string())
}

fn complaint(a: &Args) -> String {
    match &a.values[..] {
        [Value::Symbol(who), Value::String(_), ..] if formatted(a, 1).is_ok() => {
            format!("{}: {}", who.text, formatted(a, 1).unwrap_or_default())
        }
        values => Writer::phrase(1000, |out| {
            out.list(values.iter().enumerate(), " ", |out, (at, value)| {
                a.eval.write(value, if at == 0 { Style::Display } else { Style::Print }, out)
            });
        }),
    }
}
