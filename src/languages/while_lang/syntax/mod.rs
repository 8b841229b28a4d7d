//! The readers: the course's JSON and readable syntaxes, textbook While, and Core.

pub mod core;
pub mod json;
pub mod readable;
pub mod textbook;

pub fn starts_name(c: char) -> bool {
    (c.is_alphabetic() && !c.is_numeric()) || c == '_'
}

pub fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether the readable syntax can write a name without quotes.
pub fn is_plain_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && text != "else"
}
