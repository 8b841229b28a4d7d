//! Small tools for text that people read.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub use crate::error::clean;

/// [`clean`], but for line ends and tabs.
pub fn clean_lines(text: &str) -> String {
    let piece = |piece: &str| match piece.strip_suffix(['\n', '\t']) {
        Some(start) => format!("{}{}", clean(start), &piece[start.len()..]),
        None => clean(piece).into_owned(),
    };
    text.split_inclusive(['\n', '\t']).map(piece).collect()
}

/// A JSON string literal that is safe to show.
pub fn quote(text: &str) -> String {
    clean(&serde_json::Value::from(text).to_string()).into_owned()
}

/// For a CSV field: what a spreadsheet would take for a formula gets a `'` in front.
pub fn spreadsheet_text(text: &str) -> String {
    let is_number =
        text.parse::<f64>().is_ok_and(f64::is_finite) || crate::memory::Int::is_literal(text);
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number;
    format!("{}{}", if is_formula { "'" } else { "" }, clean(text))
}

/// A Markdown fence that is longer than any run of backquotes inside it.
pub fn fence(info: &str, code: &str) -> String {
    let marks = "`".repeat(code.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{marks}{info}\n{}\n{marks}", code.strip_suffix('\n').unwrap_or(code))
}

/// The columns that the text takes in a terminal.
pub fn width(text: &str) -> usize {
    text.width()
}

/// The longest prefix that fits in `columns`, and the rest.
pub fn split_at_width(text: &str, columns: usize) -> (&str, &str) {
    let mut used = 0;
    for (count, (at, c)) in text.char_indices().enumerate() {
        used += c.width().unwrap_or(1);
        // Zero-width characters must not make the prefix endless.
        if used > columns || count / 8 > columns {
            return text.split_at(at);
        }
    }
    (text, "")
}

/// The text, cut with `…` if it is wider than `columns`: between words, unless that loses much.
pub fn fit(text: &str, columns: usize) -> String {
    match split_at_width(text, columns) {
        (all, "") => all.to_owned(),
        _ if columns == 0 => String::new(),
        _ => {
            let kept = split_at_width(text, columns - 1).0;
            let words = kept.trim_end_matches(|c| !" ([{".contains(c));
            let is_cheap = !words.trim().is_empty() && kept.len() - words.len() <= 14;
            format!("{}…", if is_cheap { words } else { kept })
        }
    }
}

/// The text, cut or filled with spaces to exactly `columns`.
pub fn pad(text: &str, columns: usize) -> String {
    let text = fit(text, columns);
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(&text))))
}

/// Breaks text into lines of at most `columns`, at spaces where it can.
pub fn wrap(text: &str, columns: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    let mut rest = text;
    loop {
        let (line, over) = split_at_width(rest, columns.max(2));
        if over.is_empty() {
            lines.push(line);
            return lines;
        }
        let space = line.rfind(' ').filter(|&at| at > line.len() / 3 && !over.starts_with(' '));
        let (line, over) = rest.split_at(space.unwrap_or(line.len()));
        lines.push(line);
        rest = over.trim_start_matches(' ');
    }
}

/// The greatest character boundary that is not past `at`.
pub fn boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The places in a text that are in no bracket or string.
pub fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    let mut skip_to = 0;
    text.char_indices().filter_map(move |(at, c)| {
        match c {
            _ if at < skip_to => return None,
            '"' => skip_to = at + super::json::string_length(&text[at..]),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        (depth == 0).then_some(at)
    })
}

/// `1 cell`, `2 cells`.
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// `"; did you mean x?"` if one of `known` is close to `word`, and else nothing.
pub fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let word = word.to_lowercase();
    let length = word.chars().count();
    let has_loose_accent = |text: &str| text.contains(|c| ('\u{300}'..='\u{36f}').contains(&c));
    known
        .into_iter()
        .filter(|name| length <= 64 && name.len() <= 256 && name.len().abs_diff(word.len()) <= 8)
        .map(|name| (strsim::osa_distance(word.trim(), name.to_lowercase().trim()), name))
        .filter(|&(distance, _)| distance < length && distance <= (length + 1) / 3)
        .min()
        .map_or_else(String::new, |(_, name)| {
            let note = if has_loose_accent(name) == has_loose_accent(&word) {
                ""
            } else {
                " (its accents are encoded differently)"
            };
            format!("; did you mean `{name}`{note}?")
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelt_out() {
        assert_eq!(clean("a\u{1b}[2J\u{9b}\u{202e}"), r"a\u001b[2J\u009b\u202e");
        assert_eq!(quote("a\u{7f}\t\""), r#""a\u007f\t\"""#);
    }

    #[test]
    fn wide_characters_take_two_columns() {
        assert_eq!(fit("変数変数", 5), "変数…");
        assert_eq!(pad("変", 3), "変 ");
        assert_eq!(wrap("変数 変数 ab", 7), ["変数", "変数 ab"]);
    }

    #[test]
    fn a_cut_falls_between_words() {
        assert_eq!(fit("count := count + 1", 13), "count := …");
        assert_eq!(fit("unbreakable", 5), "unbr…");
    }

    #[test]
    fn only_close_names_are_suggested() {
        assert_eq!(suggestion("cuont", ["sum", "count"]), "; did you mean `count`?");
        assert_eq!(suggestion("x", ["y"]), "");
    }
}
