//! Compares two JSON texts as values. It goes token by token, so depth is no concern.

use std::borrow::Cow;

use crate::source::json;
use crate::source::text::{fit, quote};

/// How two valid JSON texts differ, if they do.
pub fn difference(expected: &str, got: &str) -> Option<String> {
    let mut path: Vec<usize> = Vec::new();
    let (left, right) = tokens(expected).zip(tokens(got)).find(|(left, right)| {
        match &**left {
            _ if value(left) != value(right) => return true,
            "[" | "{" => path.push(0),
            "]" | "}" => _ = path.pop(),
            "," => path.last_mut().into_iter().for_each(|index| *index += 1),
            _ => {}
        }
        false
    })?;
    let line = |text| fit(&tokens(text).take(400).collect::<String>(), 200);
    let mut report = format!("expected {}\ngot      {}", line(expected), line(got));
    if !path.is_empty() {
        let length = match (&*left, &*right) {
            ("]", _) => Some("has too many elements"),
            (_, "]") => Some("has too few elements"),
            _ => None,
        };
        path.truncate(path.len() - usize::from(length.is_some()));
        let place = fit(&path.iter().map(|index| format!("[{index}]")).collect::<String>(), 100);
        let describe =
            |token: &str| if token == "[" { "an array".to_owned() } else { fit(token, 60) };
        report += &match length {
            Some(length) if path.is_empty() => format!("\nthe array {length}"),
            Some(length) => format!("\nthe array at {place} {length}"),
            None => format!("\nat {place}: expected {}, got {}", describe(&left), describe(&right)),
        };
    }
    Some(report)
}

/// The tokens, with each string in one spelling.
fn tokens(text: &str) -> impl Iterator<Item = Cow<'_, str>> {
    json::tokens(text).map(|span| match span.of(text) {
        token if token.starts_with('"') => {
            json::string(text, span).map_or(token.into(), |string| quote(&string).into())
        }
        token => token.into(),
    })
}

/// A number as its digits and exponent, so that 100, 100.0 and 1e2 are equal; else the token.
fn value(token: &str) -> (Cow<'_, str>, i64) {
    if !token.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
        return (token.into(), 0);
    }
    let (mantissa, exponent) = token.split_once(['e', 'E']).unwrap_or((token, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    let digits = digits.trim_start_matches(['-', '0']);
    let significant = digits.trim_end_matches('0');
    let shift = (digits.len() - significant.len()) as i64 - fraction.len() as i64;
    match (significant, exponent.parse::<i64>()) {
        ("", _) => ("0".into(), 0),
        (_, Ok(exponent)) => {
            let sign = if token.starts_with('-') { "-" } else { "" };
            (format!("{sign}{significant}").into(), exponent.saturating_add(shift))
        }
        _ => (token.into(), 0),
    }
}

#[cfg(test)]
mod tests {
    use super::difference;

    #[test]
    fn spelling_does_not_matter() {
        assert_eq!(difference("[ 100, -0,\n\"\\u0063ycle\" ]", r#"[1.0e2,0,"cycle"]"#), None);
    }

    #[test]
    fn the_first_difference_is_named() {
        let last_line = |a, b| difference(a, b).unwrap().lines().last().unwrap().to_owned();
        assert_eq!(last_line("[1,[2,3]]", "[1,[2,[]]]"), "at [1][1]: expected 3, got an array");
        assert_eq!(last_line("[1,[2,3]]", "[1,[2]]"), "the array at [1] has too few elements");
        assert_eq!(
            last_line("18446744073709551616", "18446744073709551617"),
            "got      18446744073709551617"
        );
        assert_eq!(last_line("1", "\"1\""), "got      \"1\"");
    }
}
