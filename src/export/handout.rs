//! A lesson on paper: each program, then each stop's text with the screen that the class saw.

use ratatui::buffer::Buffer;

use super::{Format, drawing, html, latex, markdown, page, prose, svg};
use crate::debugger::Question;
use crate::debugger::lesson::{Block, Lesson, Piece};

/// What one stop shows.
pub struct Slide {
    pub step: u64,
    pub screen: Buffer,
    pub question: Option<Question>,
}

const STYLE: &str = "body { font: 17px/1.45 system-ui, sans-serif; max-width: 46rem; margin: 2rem auto; padding: 0 1rem; color: #111827; background: white } \
    section { break-inside: avoid } svg { width: 100%; height: auto } \
    pre { background: #f3f4f6; padding: .6rem; white-space: pre-wrap } li p { margin: .2rem 0 } \
    table { border-collapse: collapse } td, th { border: 1px solid #9ca3af; padding: .2rem .6rem } img { max-width: 100% }";

/// One slide for each stop. Answers and replies stay out without `with_key`.
pub fn handout(lesson: &Lesson, slides: &[Slide], format: Format, with_key: bool) -> String {
    let paper = Paper(format);
    let mut out = paper.opening(&lesson.title);
    for (number, run) in lesson.runs.iter().enumerate() {
        out += &paper.code(&page::numbered(&run.program));
        for (stop, slide) in lesson.stops.iter().zip(slides).filter(|(stop, _)| stop.run == number)
        {
            let mut blocks = stop.text.clone();
            if let Some(question) = slide.question.as_ref().filter(|_| with_key) {
                let lead = Piece { is_strong: true, ..Piece::plain("Answer:") };
                blocks.push(Block::of(vec![lead, Piece::plain(format!(" {}", question.answer))]));
                blocks.extend(stop.replies.iter().flat_map(|reply| reply.1.clone()));
            }
            let text = prose::blocks(format, &blocks);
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
            Format::Html => html::opening(title, STYLE),
            Format::Latex => format!(
                "{}\n\\parskip=4pt\\raggedright\n{{\\LARGE\\bfseries\\mbox{{}}{}}}\\par\n",
                latex::preamble(false),
                latex::escape(title)
            ),
            _ => format!("# {}\n\n", markdown::escape(title)),
        }
    }

    fn code(&self, text: &str) -> String {
        prose::code(self.0, text)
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
