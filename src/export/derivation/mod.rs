//! A derivation sequence or tree, in each format.

mod names;
mod tree;

use super::{Format, html, latex, markdown};
use crate::debugger::Derivation;
use crate::machine::{Line, Statement, Style, Variables};
use crate::source::text::{clean, fence, pad, quote, width};
use crate::view::derivation::{configuration, joined, state};

/// Without `--to`, a derivation stops after so many lines; with it, after so many.
pub const USUAL_LINES: usize = 1000;
pub const MOST_LINES: usize = 100_000;
/// The text of all its statements and states.
const MOST_BYTES: usize = 16 << 20;
/// What stands for a state or a rule's name in an exam.
const BLANK: &str = "____";

const STYLE: &str = "body { font: 16px/1.4 system-ui, sans-serif; margin: 2rem; color: #111827; background: white } \
    table, .tree { font: min(15px, 1.4vw)/1.5 ui-monospace, 'DejaVu Sans Mono', monospace } table { font-size: 15px } \
    td { padding: .1rem .6rem; vertical-align: top; overflow-wrap: anywhere } td:first-child, .name { white-space: nowrap } \
    .tree { margin: 1.5em 0; white-space: pre; break-inside: avoid } .premises { display: flex; gap: 2ch; align-items: end; justify-content: center } \
    .node { display: inline-grid; grid-template-columns: auto auto; text-align: center } .node > .conclusion { border-top: 1px solid } \
    .node > small { grid-area: 2 / 2; margin: -.8em 0 0 .5ch } small, .name { color: #1d4ed8 }";

/// A line with its text made.
struct WrittenLine<'a> {
    line: &'a Line,
    rule: &'a str,
    statements: Vec<Statement>,
    /// A state is missing where it is left blank, or not known.
    before: Option<Variables>,
    after: Option<Variables>,
    exit: Option<&'a str>,
}

/// The document, and whether all the lines are in it. `closing` says how the run ended.
pub fn document(
    derivation: &Derivation,
    format: Format,
    is_blank: bool,
    closing: &str,
) -> (String, bool) {
    let [statement_room, value_room] =
        if format == Format::Jsonl { [1 << 20, usize::MAX] } else { [4000, 200] };
    let mut entries = Vec::new();
    let mut bytes = 0;
    for line in derivation.lines() {
        if bytes > MOST_BYTES {
            break;
        }
        let entry = WrittenLine {
            line,
            rule: line.rule.map_or("", |rule| if is_blank { BLANK } else { rule }),
            statements: (line.statements)(statement_room),
            before: (!is_blank || entries.is_empty()).then(|| (line.before)(value_room)),
            after: line.after.as_ref().filter(|_| !is_blank).map(|after| after(value_room)),
            exit: line.exit.as_deref().filter(|_| !is_blank),
        };
        let states = entry.before.iter().chain(&entry.after).flatten();
        bytes += states
            .map(|it| it.name.len() + it.value.len())
            .chain(entry.statements.iter().map(|it| it.text.len()))
            .sum::<usize>();
        entries.push(entry);
    }
    let is_whole = entries.len() == derivation.lines().len();
    let closing = if is_whole { closing } else { TOO_LARGE };
    let body = match (format, derivation.style) {
        (Format::Jsonl, style) => {
            return (entries.iter().map(|entry| json(entry, style)).collect(), is_whole);
        }
        (_, Style::Sequence) => sequence(&entries, format),
        (_, Style::Tree) => tree::write(&entries, format),
    };
    let title = derivation.runner.program().title();
    let gap = if closing.is_empty() { "" } else { "\n" };
    let text = match format {
        Format::Markdown => format!(
            "# {}\n\n{}\n{gap}{}{gap}",
            markdown::escape(&title),
            fence("text", &body),
            markdown::escape(closing)
        ),
        Format::Latex => format!(
            "{}\n{}\\ttfamily\\footnotesize\\raggedright\n{body}\n\\normalfont\\normalsize {}\n\\end{{document}}\n",
            latex::preamble(false),
            tree::MACRO,
            latex::escape(closing)
        ),
        Format::Html => format!(
            "{}{body}<p>{}</p>\n</html>\n",
            html::opening(&title, STYLE),
            html::escape(closing)
        ),
        _ => body,
    };
    (text, is_whole)
}

pub const TOO_LARGE: &str = "The derivation stops here, as its text is longer than 16 MiB.";

fn sequence(entries: &[WrittenLine], format: Format) -> String {
    let shown = |entry: &WrittenLine| {
        let state = entry.before.as_deref().map_or(BLANK.to_owned(), state);
        clean(&configuration(&joined(&entry.statements), &state, entry.exit)).into_owned()
    };
    let texts = Vec::from_iter(entries.iter().map(shown));
    let widest =
        texts.iter().map(|text| width(text)).filter(|&width| width <= 120).max().unwrap_or(0);
    let row = |(at, (text, entry)): (usize, (&String, &WrittenLine))| {
        let arrow = if at == 0 { " " } else { "⇒" };
        match format {
            Format::Latex => format!(
                "{} & {} & {} \\\\\n",
                latex::escape(arrow),
                latex::escape(text),
                latex::escape(entry.rule)
            ),
            Format::Html => format!(
                "<tr><td>{arrow}<td>{}<td class=\"name\">{}\n",
                html::escape(text),
                entry.rule
            ),
            _ => {
                format!("{arrow}  {}   {}", pad(text, widest.max(width(text))), entry.rule)
                    .trim_end()
                    .to_owned()
                    + "\n"
            }
        }
    };
    let rows = String::from_iter(texts.iter().zip(entries).enumerate().map(row));
    match format {
        Format::Latex => {
            let share = (widest as f32 * 0.0088 + 0.02).clamp(0.3, 0.82);
            format!(
                "\\renewcommand{{\\arraystretch}}{{1.3}}\n\\begin{{longtable}}[l]{{lP{{{share:.2}}}l}}\n{rows}\\end{{longtable}}\n"
            )
        }
        Format::Html => format!("<table>\n{rows}</table>\n"),
        _ => rows,
    }
}

fn json(entry: &WrittenLine, style: Style) -> String {
    let null = || "null".to_owned();
    let state = |state: &Option<Variables>| {
        let pair = |it: &crate::machine::NamedValue| {
            let is_json = serde_json::from_str::<serde::de::IgnoredAny>(&it.value).is_ok();
            format!(
                "{}:{}",
                quote(&it.name),
                if is_json { it.value.clone() } else { quote(&it.value) }
            )
        };
        state.as_ref().map_or_else(null, |state| {
            format!("{{{}}}", Vec::from_iter(state.iter().map(pair)).join(","))
        })
    };
    let text = |text: &str| if text.is_empty() || text == BLANK { null() } else { quote(text) };
    let start =
        format!("\"rule\":{},\"statement\":{}", text(entry.rule), text(&joined(&entry.statements)));
    let exit = entry.exit.map(|exit| format!(",\"exit\":{}", quote(exit))).unwrap_or_default();
    match style {
        Style::Sequence => format!("{{{start},\"state\":{}{exit}}}\n", state(&entry.before)),
        Style::Tree => format!(
            "{{\"depth\":{},{start},\"before\":{},\"after\":{}{exit}}}\n",
            entry.line.depth,
            state(&entry.before),
            state(&entry.after)
        ),
    }
}
