//! A lesson on paper: each program, then each stop's text with the screen that the class saw.

use ratatui::buffer::Buffer;

use super::{Format, drawing, html, latex, markdown, page, svg};
use crate::debugger::Question;
use crate::debugger::lesson::{Block, Emphasis, Lesson};
use crate::snapshot::Program;
use crate::source::text::{clean_lines, fence};

/// What one stop shows.
pub struct Slide {
    pub step: u64,
    pub screen: Buffer,
    pub question: Option<Question>,
}

const STYLE: &str = "body { font: 17px/1.45 system-ui, sans-serif; max-width: 46rem; margin: 2rem auto; padding: 0 1rem; color: #111827; background: white } \
    section { break-inside: avoid } svg { width: 100%; height: auto } \
    pre { background: #f3f4f6; padding: .6rem; white-space: pre-wrap } .item { margin: .2rem 0 .2rem 2rem; text-indent: -1rem }";

/// One slide for each stop. Answers and replies stay out without `with_key`.
pub fn handout(lesson: &Lesson, slides: &[Slide], format: Format, with_key: bool) -> String {
    let paper = Paper(format);
    let mut out = paper.opening(&lesson.title);
    for (number, run) in lesson.runs.iter().enumerate() {
        out += &paper.listing(&run.program);
        for (stop, slide) in lesson.stops.iter().zip(slides).filter(|(stop, _)| stop.run == number)
        {
            let mut blocks = stop.text.clone();
            if let Some(question) = slide.question.as_ref().filter(|_| with_key) {
                let block = |bullet: &str, lead: String, text: &str| Block {
                    bullet: bullet.to_owned(),
                    is_code: false,
                    pieces: vec![(lead, Emphasis::Strong), (format!(" {text}"), Emphasis::None)],
                };
                blocks.push(block("", "Answer:".to_owned(), &question.answer));
                blocks.extend(
                    stop.replies
                        .iter()
                        .map(|(wrong, reply)| block("-", format!("{wrong}:"), reply)),
                );
            }
            let text = String::from_iter(blocks.iter().map(|block| paper.block(block)));
            out += &paper.section(
                if stop.title == lesson.title { "" } else { &stop.title },
                &text,
                &slide.screen,
            );
        }
    }
    out + paper.closing()
}

/// Plain text is written as Markdown, which reads well as it is.
struct Paper(Format);

impl Paper {
    fn opening(&self, title: &str) -> String {
        match self.0 {
            Format::Html => format!(
                "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
                 <title>{0}</title>\n<style>{STYLE}</style>\n<h1>{0}</h1>\n",
                html::escape(title)
            ),
            Format::Latex => format!(
                "{}\n\\parskip=4pt\\raggedright\n{{\\LARGE\\bfseries\\mbox{{}}{}}}\\par\n",
                latex::preamble(false),
                latex::escape(title)
            ),
            _ => format!("# {}\n\n", markdown::escape(title)),
        }
    }

    fn listing(&self, program: &Program) -> String {
        self.code(&page::numbered(program))
    }

    fn code(&self, text: &str) -> String {
        match self.0 {
            Format::Html => format!(
                "<pre>\n{}</pre>\n",
                Vec::from_iter(text.lines().map(html::escape)).join("\n")
            ),
            Format::Latex => format!("\\medskip{}\\medskip\n", latex::verbatim(text)),
            _ => fence("text", &clean_lines(text)) + "\n\n",
        }
    }

    fn block(&self, block: &Block) -> String {
        if block.is_code {
            return self.code(&block.plain());
        }
        let piece = |(text, emphasis): &(String, Emphasis)| match (self.0, emphasis) {
            (Format::Html, Emphasis::None) => html::escape(text),
            (Format::Html, Emphasis::Strong) => format!("<b>{}</b>", html::escape(text)),
            (Format::Html, Emphasis::Code) => format!("<code>{}</code>", html::escape(text)),
            (Format::Latex, Emphasis::None) => latex::escape(text),
            (Format::Latex, Emphasis::Strong) => format!("\\textbf{{{}}}", latex::escape(text)),
            (Format::Latex, Emphasis::Code) => format!("\\texttt{{{}}}", latex::escape(text)),
            (_, Emphasis::Strong) if text.trim() == text => {
                format!("**{}**", markdown::escape(text))
            }
            (_, Emphasis::Code) if !text.contains('`') => format!("`{}`", clean_lines(text)),
            _ => markdown::escape(text),
        };
        let text = String::from_iter(block.pieces.iter().map(piece));
        let bullet = &block.bullet;
        match (self.0, bullet.is_empty()) {
            (Format::Html, true) => format!("<p>{text}</p>\n"),
            (Format::Html, false) => format!("<p class=\"item\">{bullet} {text}</p>\n"),
            (Format::Latex, true) => format!("{text}\\par\n"),
            (Format::Latex, false) => format!("\\row\\quad {bullet} {text}\\par\n"),
            (_, true) => format!("{text}\n\n"),
            (_, false) => format!("{bullet} {text}\n\n"),
        }
    }

    fn section(&self, title: &str, text: &str, screen: &Buffer) -> String {
        match self.0 {
            Format::Html => format!(
                "<section>\n<h2>{}</h2>\n{text}{}</section>\n",
                html::escape(title),
                svg::picture(screen)
            ),
            Format::Latex => format!(
                "\\subsection*{{{}}}\n{text}\\nopagebreak{}\\par\\filbreak\n",
                latex::escape(title),
                latex::screen(screen)
            ),
            _ if title.is_empty() => format!("{text}{}", self.code(&drawing::text(screen))),
            _ => format!(
                "## {}\n\n{text}{}",
                markdown::escape(title),
                self.code(&drawing::text(screen))
            ),
        }
    }

    fn closing(&self) -> &'static str {
        match self.0 {
            Format::Html => "</html>\n",
            Format::Latex => "\\end{document}\n",
            _ => "",
        }
    }
}
