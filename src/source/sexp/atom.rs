//! What one word of an s-expression means, as Racket reads it.

use dashu_int::IBig;

use super::Shape;
use super::token::is_delimiter;
use crate::error::Error;
use crate::memory::Number;
use crate::source::{Span, stray_character};

/// The first name for a character is the one that is written.
pub const CHARACTER_NAMES: [(&str, char); 12] = [
    ("space", ' '),
    ("newline", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("nul", '\0'),
    ("backspace", '\u{8}'),
    ("vtab", '\u{b}'),
    ("page", '\u{c}'),
    ("rubout", '\u{7f}'),
    ("linefeed", '\n'),
    ("null", '\0'),
    ("delete", '\u{7f}'),
];

pub fn read(word: &str, span: Span) -> Result<Shape<'_>, Error> {
    if let Some(number) = number(word) {
        return number.map(Shape::Number).map_err(|error| error.within(span));
    }
    if word.starts_with('"') {
        return string(&word[1..word.len() - 1], span).map(Shape::String);
    }
    if let Some(name) = word.strip_prefix("#\\") {
        let unknown =
            || Error::syntax(span, "this is no character; write one, or a name such as #\\space");
        return character(name).map(Shape::Char).ok_or_else(unknown);
    }
    if let Some((at, cause)) = word.char_indices().find_map(|(at, c)| Some((at, stray(c)?))) {
        return Err(Error::syntax(Span::new(span.start() + at, span.end()), cause));
    }
    Ok(match word {
        "#t" | "#T" | "#true" => Shape::Bool(true),
        "#f" | "#F" | "#false" => Shape::Bool(false),
        _ if word.starts_with("#:") => Shape::Foreign("keywords"),
        _ if word.starts_with('#') => {
            Shape::Foreign("hash tables, boxes, labels and other `#` forms")
        }
        _ if is_complex(word) => Shape::Foreign("complex numbers"),
        _ if word.contains('|') && word.matches('|').count().is_multiple_of(2) => {
            Shape::Symbol(word.replace('|', "").into())
        }
        _ => Shape::Symbol(word.into()),
    })
}

fn stray(c: char) -> Option<String> {
    let quote = || {
        matches!(c, '‘' | '’').then(|| format!("{c} is a curly quote; use the straight quote '"))
    };
    quote().or_else(|| stray_character(c))
}

pub fn number(word: &str) -> Option<Result<Number, Error>> {
    Number::parse(word).or_else(|| with_radix(word))
}

/// Whether a symbol reads back as itself when it is written without bars.
pub fn is_plain_symbol(name: &str) -> bool {
    let reads_back =
        || matches!(read(name, Span::default()), Ok(Shape::Symbol(same)) if same == name);
    !name.is_empty() && name != "." && !name.contains(is_delimiter) && reads_back()
}

fn is_complex(word: &str) -> bool {
    let is_number = |part: &str| Number::parse(part).is_some();
    let parts =
        word.strip_suffix('i').and_then(|rest| Some(rest.split_at(rest.rfind(['+', '-'])?)));
    parts.is_some_and(|(real, imaginary)| {
        (is_number(imaginary) && (real.is_empty() || is_number(real)))
            || (imaginary.len() == 1 && is_number(real))
    })
}

fn with_radix(word: &str) -> Option<Result<Number, Error>> {
    let (prefix, digits) = word.split_at_checked(2).filter(|_| word.len() < 4096)?;
    let radix = match prefix {
        "#b" => 2,
        "#o" => 8,
        "#d" => return Number::parse(digits),
        "#x" => 16,
        "#i" => return Some(Number::parse(digits)?.map(|exact| Number::Float(exact.to_f64()))),
        _ => return None,
    };
    IBig::from_str_radix(digits, radix).ok().map(Number::from_big)
}

fn character(name: &str) -> Option<char> {
    let mut letters = name.chars();
    match (letters.next()?, letters.as_str()) {
        (only, "") => Some(only),
        ('u' | 'U' | 'x', digits) => char::from_u32(u32::from_str_radix(digits, 16).ok()?),
        _ => CHARACTER_NAMES
            .iter()
            .find(|known| known.0.eq_ignore_ascii_case(name))
            .map(|known| known.1),
    }
}

fn string(inside: &str, span: Span) -> Result<String, Error> {
    let mut text = String::new();
    let mut rest = inside;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text.push_str(plain);
        let mut letters = escaped.chars();
        let letter = letters.next().unwrap_or(' ');
        rest = letters.as_str();
        let mut code = |most: usize| {
            let digits = rest.bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
            let code = u32::from_str_radix(&rest[..digits], 16).ok();
            rest = &rest[digits..];
            code.and_then(char::from_u32)
        };
        let meant = match letter {
            '\n' => continue,
            '"' | '\\' | '\'' => Some(letter),
            'x' => code(2),
            'u' => code(4),
            'U' => code(8),
            _ => "abtnvfre0"
                .find(letter)
                .and_then(|at| "\u{7}\u{8}\t\n\u{b}\u{c}\r\u{1b}\0".chars().nth(at)),
        };
        let unknown =
            || Error::syntax(span, format!("this string has the unknown escape `\\{letter}`"));
        text.push(meant.ok_or_else(unknown)?);
    }
    Ok(text + rest)
}
