//! A lesson's text in each format of a handout. Markup that the author wrote as HTML stays text.

use super::{Format, html, latex, markdown};
use crate::debugger::lesson::{Block, Bullet, Piece, Shape};
use crate::source::text::{clean, clean_lines, fence};

pub fn code(format: Format, text: &str) -> String {
    match format {
        Format::Html => {
            format!("<pre>\n{}</pre>\n", Vec::from_iter(text.lines().map(html::escape)).join("\n"))
        }
        Format::Latex => format!("\\medskip{}\\medskip\n", latex::verbatim(text)),
        _ => fence("text", &clean_lines(text)) + "\n\n",
    }
}

pub fn blocks(format: Format, blocks: &[Block]) -> String {
    let mut out = String::new();
    // For each list that is open in HTML, its tag.
    let mut lists = Vec::new();
    for block in blocks.iter().chain([&Block::default()]) {
        let is_dash = block.bullet == Some(Bullet::Dash);
        let tag = if is_dash { "ul" } else { "ol" };
        let is_item = block.bullet.is_some();
        let bullet = block.bullet.map(Bullet::text).unwrap_or_default();
        let is_other = is_item && lists.get(block.depth - 1).is_some_and(|&open| open != tag);
        let body = body(format, block);
        match format {
            Format::Html => {
                while lists.len() > block.depth - usize::from(is_other) {
                    out += &format!("</{}>\n", lists.pop().unwrap_or_default());
                }
                while lists.len() < block.depth {
                    out += &format!("<{tag}>\n");
                    lists.push(tag);
                }
                out += &match block.bullet {
                    Some(Bullet::Number(number)) => format!("<li value=\"{number}\">"),
                    Some(Bullet::Dash) => "<li>".to_owned(),
                    None => String::new(),
                };
                out += &if block.is_quoted {
                    format!("<blockquote>{body}</blockquote>\n")
                } else {
                    body
                };
            }
            _ if body.is_empty() => {}
            Format::Latex => {
                let margin = 2 * (block.depth + usize::from(block.is_quoted));
                let bullet = if is_dash { "$\\bullet$" } else { &bullet };
                out +=
                    &format!("{{\\leftskip={margin}em\\leavevmode\\llap{{{bullet}\\ }}{body}}}\n");
            }
            _ => {
                let quote = if block.is_quoted { "> " } else { "" };
                let margin = "    ".repeat(block.depth);
                let first = format!("{}{bullet:4}", "    ".repeat(block.depth.saturating_sub(1)));
                for (at, line) in body.trim_end().lines().enumerate() {
                    out += &format!(
                        "{quote}{}{line}\n",
                        if at == 0 && is_item { &first } else { &margin }
                    );
                }
                out.push('\n');
            }
        }
    }
    out
}

fn body(format: Format, block: &Block) -> String {
    let line = |pieces: &[Piece]| String::from_iter(pieces.iter().map(|it| piece(format, it)));
    let text = line(&block.pieces);
    match (&block.shape, format) {
        (Shape::Code, _) => code(format, &block.plain()),
        (Shape::Table(rows), _) => table(
            format,
            &Vec::from_iter(rows.iter().map(|row| row.iter().map(|cell| line(cell)).collect())),
        ),
        (Shape::Rule, Format::Html) => "<hr>\n".to_owned(),
        (Shape::Rule, Format::Latex) => "\\hrulefill\\par".to_owned(),
        (Shape::Rule, _) => "* * *".to_owned(),
        _ if text.is_empty() => text,
        (Shape::Heading, Format::Html) => format!("<h3>{text}</h3>\n"),
        (Shape::Heading, Format::Latex) => format!("\\textbf{{{text}}}\\par"),
        (Shape::Heading, _) => format!("### {text}"),
        (_, Format::Html) => format!("<p>{text}</p>\n"),
        (_, Format::Latex) => format!("{text}\\par"),
        _ => text,
    }
}

fn table(format: Format, rows: &[Vec<String>]) -> String {
    let columns = rows.first().map_or(1, Vec::len);
    let row = |(at, cells): (usize, &Vec<String>)| match (format, at) {
        (Format::Html, 0) => format!("<tr><th>{}\n", cells.join("<th>")),
        (Format::Html, _) => format!("<tr><td>{}\n", cells.join("<td>")),
        (Format::Latex, _) => {
            format!("{{}}{} \\\\{}\n", cells.join(" & "), if at == 0 { " \\hline" } else { "" })
        }
        (_, 0) => format!("| {} |\n|{}\n", cells.join(" | "), "---|".repeat(columns)),
        _ => format!("| {} |\n", cells.join(" | ")),
    };
    let rows = String::from_iter(rows.iter().enumerate().map(row));
    match format {
        Format::Html => format!("<table>\n{rows}</table>\n"),
        Format::Latex => {
            let column = format!("P{{{:.3}}}", (0.9 / columns as f32 - 0.025).clamp(0.01, 0.3));
            format!("\\begin{{tabular}}{{{}}}\n{rows}\\end{{tabular}}\\par", column.repeat(columns))
        }
        _ => rows,
    }
}

fn piece(format: Format, piece: &Piece) -> String {
    let (escape, line_end): (fn(&str) -> String, _) = match format {
        Format::Html => (html::escape, "<br>"),
        Format::Latex => (latex::escape, "\\mbox{}\\newline "),
        _ => (markdown::escape, "\\\n"),
    };
    let mut text = Vec::from_iter(piece.text.split('\n').map(escape)).join(line_end);
    let is_markdown = !matches!(format, Format::Html | Format::Latex);
    match &piece.tex {
        Some(tex) if is_markdown && !tex.contains(['$', '<', '`', '[']) => {
            text = format!("${}$", clean(tex))
        }
        _ if is_markdown && piece.is_code && !piece.text.contains(['`', '|']) => {
            text = format!("`{}`", clean(&piece.text))
        }
        _ => {}
    }
    let is_italic = piece.is_emphasised || piece.tex.is_some() && format == Format::Html;
    let styles = [
        (piece.is_code, "code", "texttt", ""),
        (is_italic, "em", "emph", "*"),
        (piece.is_strong, "b", "textbf", "**"),
        (piece.is_struck, "s", "textsl", "~~"),
    ];
    for (_, tag, command, stars) in styles.into_iter().filter(|style| style.0) {
        text = match format {
            Format::Html => format!("<{tag}>{text}</{tag}>"),
            Format::Latex => format!("\\{command}{{{text}}}"),
            _ if text.trim().is_empty() => text,
            _ => text.replacen(text.trim(), &format!("{stars}{}{stars}", text.trim()), 1),
        };
    }
    // An address with another scheme could run something.
    let is_safe = |link: &&String| {
        let scheme = link.split(['/', '?', '#']).next().and_then(|start| start.split_once(':'));
        scheme.is_none_or(|(scheme, _)| ["http", "https", "mailto"].contains(&scheme))
            && !link.contains(|c: char| c.is_control() || "\"<>&\\ ".contains(c) && c != '&')
    };
    match (piece.link.as_ref().filter(is_safe), format) {
        (Some(link), Format::Html) if piece.is_image => format!(
            "<img src=\"{}\" alt=\"{}\">",
            escape(link),
            escape(&piece.text).replace('"', "&quot;")
        ),
        (Some(link), Format::Html) => format!("<a href=\"{}\">{text}</a>", escape(link)),
        (Some(link), _) if is_markdown => format!(
            "{}[{text}](<{}>)",
            if piece.is_image { "!" } else { "" },
            link.replace('&', "&amp;")
        ),
        _ => text + &escape(&piece.address()),
    }
}
