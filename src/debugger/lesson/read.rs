//! Reads a lesson's Markdown. Whatever is no fence, heading or comment is text to show.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Parser, Tag, TagEnd};

use super::prose::{EXTENSIONS, HIDDEN, Prose};
use super::{Block, Lesson, Piece, Run, Shape, Stop};
use crate::debugger::commands::{self, Verb};
use crate::error::Error;
use crate::machine::Definition;
use crate::machine::Options;
use crate::snapshot::Program;
use crate::source::text::suggestion;
use crate::source::{Source, Span};
use crate::{languages, limits};

const VERSION: u32 = 1;

struct Reader<'a> {
    source: &'a Source,
    line_starts: Vec<usize>,
    lesson: Lesson,
    /// The text before the first heading is a stop too, if there is any.
    stop: Stop,
    /// Where its heading is.
    start: usize,
    prose: Prose,
    /// A smaller heading since the stop began, which starts no stop.
    subheading: Option<Range<usize>>,
}

impl Lesson {
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let source =
            Source::new(name, if bytes.len() > limits::SOURCE_BYTES { &[] } else { bytes });
        if bytes.len() > limits::SOURCE_BYTES {
            return Err(source.locate(limits::source()));
        }
        let lesson = Self::outline(&source)?;
        if lesson.runs.is_empty() {
            let names = Vec::from_iter(languages::NOTATIONS.iter().map(|notation| notation.name))
                .join(", ");
            return Err(source.locate(mistake(
                0..0,
                format!("this lesson has no program; put one in a fence named one of {names}"),
            )));
        }
        Ok(lesson)
    }

    /// The lesson may have no program yet.
    pub(super) fn outline(source: &Source) -> Result<Self, Error> {
        let line_starts = source.text.match_indices('\n').map(|found| found.0 + 1).collect();
        let mut reader = Reader {
            source,
            line_starts,
            lesson: Self::default(),
            stop: Stop::default(),
            start: 0,
            prose: Prose::default(),
            subheading: None,
        };
        let text = visible(&source.text).map_err(|error| source.locate(error))?;
        reader.read(&text)?;
        Ok(reader.lesson)
    }
}

fn mistake(place: Range<usize>, cause: impl AsRef<str>) -> Error {
    Error::syntax(Span::new(place.start, place.end), cause).called("lesson error")
}

/// The text without its front matter and its comments.
fn visible(text: &str) -> Result<String, Error> {
    let mut bytes = text.as_bytes().to_vec();
    let mut hide = |range: Range<usize>, filler| {
        bytes[range].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = filler)
    };
    let mut lines = text
        .split_inclusive('\n')
        .scan(0, |at, line| Some((std::mem::replace(at, *at + line.len()), line.trim_end())));
    if lines.next().is_some_and(|first| first.1 == "---")
        && let Some((end, _)) = lines.clone().find(|line| ["---", "..."].contains(&line.1))
    {
        for (at, line) in lines.take_while(|line| line.0 < end) {
            let Some(("cesk", value)) = line
                .split_once(':')
                .map(|(key, value)| (key.trim_end(), value.split(" #").next().unwrap_or(value)))
            else {
                continue;
            };
            let cause = match value.trim().trim_matches(['"', '\'']).parse::<f64>() {
                Ok(version) if version == f64::from(VERSION) => continue,
                Ok(version) if version > f64::from(VERSION) => format!(
                    "this lesson is in format version {version}, and this cesk reads version {VERSION}; get a newer cesk"
                ),
                _ => format!("the format's version is a number: write `cesk: {VERSION}`"),
            };
            return Err(mistake(at..at + line.len(), cause));
        }
        hide(0..end + 3, b' ');
    }
    let is_code = |event: &Event| {
        matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))))
    };
    let code = Vec::from_iter(
        Parser::new(text).into_offset_iter().filter(|found| is_code(&found.0)).map(|found| found.1),
    );
    let is_in_code = |at: usize| {
        code.get(code.partition_point(|range| range.end <= at))
            .is_some_and(|range| range.contains(&at))
    };
    // Text copied from a web page may have a no-break space after the `##` or the `-`.
    for (at, space) in text.match_indices('\u{a0}').filter(|found| !is_in_code(found.0)) {
        if text[..at].ends_with(['#', '-', '*']) {
            hide(at..at + space.len(), b' ');
        }
    }
    let mut done = 0;
    for (at, _) in text.match_indices("<!--") {
        if at >= done && !is_in_code(at) && !text[..at].ends_with('\\') {
            done = at
                + 5
                + text[at + 2..]
                    .find("-->")
                    .ok_or_else(|| mistake(at..at + 4, "this comment is never closed"))?;
            hide(at..done, HIDDEN as u8);
        }
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

impl Reader<'_> {
    fn line_of(&self, at: usize) -> usize {
        1 + self.line_starts.partition_point(|&start| start <= at)
    }

    fn read(&mut self, text: &str) -> Result<(), Error> {
        let mut events = Parser::new_ext(text, EXTENSIONS).into_offset_iter();
        while let Some((event, range)) = events.next() {
            let mut lines = text[range.clone()].lines().rev();
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let inside = events.by_ref().map_while(|(event, _)| {
                        if let Event::Text(text) = event { Some(text.into_string()) } else { None }
                    });
                    let code = String::from_iter(inside);
                    if let CodeBlockKind::Fenced(info) = &kind {
                        let is_closed = lines.next().is_some_and(|last| {
                            last.trim_end().ends_with(&text[range.clone()].trim_start()[..3])
                        }) && lines.next().is_some();
                        let has_fence = code.lines().any(|line| line.starts_with("```cesk"));
                        if !is_closed || has_fence && !text[range.start..].starts_with("````") {
                            self.warn(
                                range.start..range.start + 3,
                                "this fence is not closed, so it takes in what follows",
                            );
                        }
                        self.fence(info, &code, range)?;
                    } else {
                        self.fence("", &code, range)?;
                    }
                }
                // A comment ends a paragraph, so the `---` under it is a rule, and makes no heading.
                Event::End(TagEnd::Heading(_))
                    if lines
                        .nth(1)
                        .is_some_and(|last| last.trim().chars().all(|c| c == HIDDEN)) =>
                {
                    self.prose.add(Shape::Rule, Vec::new())
                }
                Event::End(TagEnd::Heading(HeadingLevel::H1)) if self.lesson.title.is_empty() => {
                    self.lesson.title = self.title()
                }
                Event::End(TagEnd::Heading(HeadingLevel::H2)) => {
                    let title = self.title();
                    self.end_stop();
                    self.stop = Stop {
                        title,
                        line: self.line_of(range.start),
                        run: usize::MAX,
                        ..Stop::default()
                    };
                    self.start = range.start;
                    self.subheading = None;
                }
                Event::End(TagEnd::Heading(_)) => {
                    self.subheading = Some(range.clone());
                    self.prose.take(event, range.start);
                }
                event => self.prose.take(event, range.start),
            }
        }
        self.end_stop();
        self.lesson.runs.last_mut().into_iter().for_each(|run| run.end = text.len());
        Ok(())
    }

    fn title(&mut self) -> String {
        std::mem::take(&mut self.prose.open).plain().trim().to_owned()
    }

    fn warn(&mut self, place: Range<usize>, cause: &str) {
        if self.lesson.warnings.len() < 100 {
            self.lesson
                .warnings
                .push(self.source.locate(Error::warning(Span::new(place.start, place.end), cause)));
        }
    }

    /// A stop is in the run that its commands or its text start in.
    fn settle_run(&mut self) {
        if self.stop.run == usize::MAX && !self.lesson.runs.is_empty() {
            self.stop.run = self.lesson.runs.len() - 1;
        }
    }

    fn end_stop(&mut self) {
        self.settle_run();
        let mut stop = std::mem::take(&mut self.stop);
        let is_ask = |(_, line): &&(usize, String)| {
            commands::parse(line).is_ok_and(|(command, _)| command.verb == Verb::Ask)
        };
        let asks = Vec::from_iter(stop.commands.iter().filter(is_ask).map(|command| command.0));
        if let Some(line) = asks.get(1) {
            let start = self.line_starts[line - 2];
            self.warn(start..start + 3, "a stop has one question, so this one replaces the one before; give it a `##` heading");
        }
        let definition = self
            .lesson
            .runs
            .get(stop.run)
            .filter(|_| !asks.is_empty())
            .map(|run| run.program.definition());
        self.prose.end_block();
        let blocks = std::mem::take(&mut self.prose.blocks);
        // An item goes on over the blocks that are in it.
        for item in blocks
            .chunk_by(|a, b| a.depth > 0 && (b.depth > 1 || b.depth == 1 && b.bullet.is_none()))
        {
            match definition.and_then(|definition| wrong_answer(&item[0], definition)) {
                Some(wrong) => stop.replies.push((wrong, item.to_vec())),
                None => stop.text.extend_from_slice(item),
            }
        }
        if stop.line == 0 {
            stop.title = self.lesson.title.clone();
            stop.line = 1;
            if stop.text.is_empty() && stop.commands.is_empty() {
                return;
            }
        }
        // Before the first program, a stop shows the start of that one.
        self.lesson
            .stops
            .push(Stop { run: if stop.run == usize::MAX { 0 } else { stop.run }, ..stop });
    }

    fn fence(&mut self, info: &str, code: &str, range: Range<usize>) -> Result<(), Error> {
        let mut words = info.split_whitespace();
        let name = words.next().unwrap_or_default().trim_matches(['{', '}', '.']).to_lowercase();
        let first_line = self.line_of(range.start) + 1;
        let source = self.source;
        let here =
            |cause: &str| source.locate(mistake(range.start..range.start + 3 + info.len(), cause));
        // Under another tool's name for a language, code that is no program is only shown.
        let nicknamed = languages::by_nickname(&name).filter(|_| languages::named(&name).is_none());
        let is_program = nicknamed.is_some_and(|notation| {
            Program::read("", code.as_bytes(), Some(notation))
                .and_then(|program| program.start(&Options::default()))
                .is_ok()
        });
        if let Some(notation) = languages::named(&name).or(nicknamed.filter(|_| is_program)) {
            let options = options(words).map_err(|error| here(error.cause()))?;
            // Blank lines in front make an error name its line in the lesson.
            let read = |blank: usize| {
                Program::read(&source.name, ("\n".repeat(blank) + code).as_bytes(), Some(notation))
            };
            let program = read(0).and_then(|program| program.start(&options).map(|_| program));
            let program =
                program.or_else(|error| read(first_line - 1)?.start(&options).and(Err(error)));
            let program = program.map_err(|error| {
                if error.span().is_none() { here(error.cause()) } else { error }
            })?;
            let is_stops_own = self.stop.run == usize::MAX && self.prose.blocks.is_empty();
            let opens_stop = self.stop.run == usize::MAX
                && self.source.text[range.end..].split("\n## ").next().is_some_and(|rest| {
                    rest.to_lowercase()
                        .lines()
                        .any(|line| line.trim().trim_start_matches(['`', '~', ' ']) == "cesk")
                });
            if !is_stops_own && !opens_stop {
                self.settle_run();
            }
            let start = if self.stop.run == usize::MAX { self.start } else { range.start };
            self.lesson.runs.last_mut().into_iter().for_each(|run| run.end = start);
            self.lesson.runs.push(Run {
                options,
                setup_fence: range.end..range.end,
                ..Run::new(program)
            });
        } else if name == "cesk" {
            let commands = self.commands(code, first_line)?;
            if let Some(heading) = self.subheading.take() {
                self.warn(heading, "only a `##` heading starts a stop, so the commands under this one belong to the stop above");
            }
            let run = self
                .lesson
                .runs
                .last_mut()
                .ok_or_else(|| here("these commands come before any program"))?;
            if words.next() == Some("setup") {
                run.setup.extend(commands);
                run.setup_fence = range;
            } else {
                self.settle_run();
                self.stop.commands.extend(commands);
            }
        } else {
            let place = range.start..range.start + 3 + info.len();
            let known = languages::NOTATIONS.iter().map(|notation| notation.name).chain(["cesk"]);
            match suggestion(&name, known) {
                _ if nicknamed.is_some() => {
                    self.warn(place, "this is no program that runs, so it is only shown")
                }
                close if close.is_empty() => {}
                close => self.warn(place, &format!("a `{name}` fence is only shown{close}")),
            }
            self.prose.add(
                Shape::Code,
                vec![Piece { is_code: true, ..Piece::plain(code.replace(HIDDEN, "").trim_end()) }],
            );
        }
        Ok(())
    }

    fn commands(&self, code: &str, first_line: usize) -> Result<Vec<(usize, String)>, Error> {
        let lines = (first_line..)
            .zip(code.lines().map(str::trim))
            .filter(|(_, text)| !text.is_empty() && !text.starts_with('#'));
        let checked = |(line, text): (usize, &str)| {
            let cause = match commands::parse(text) {
                Ok((command, _)) if command.verb.suits_a_lesson() => {
                    return Ok((line, text.to_owned()));
                }
                Ok((command, _)) => format!(
                    "a lesson may not use `{}`: it only moves, shows and asks",
                    command.name
                ),
                Err(error) => error.cause().to_owned(),
            };
            let start = self.line_starts[line - 2];
            Err(self.source.locate(mistake(start..start + text.len(), cause)))
        };
        lines.map(checked).collect()
    }
}

/// What a list item replies to. Prose, such as `Hint`, can be no answer.
fn wrong_answer(item: &Block, definition: &Definition) -> Option<String> {
    let text = item.plain();
    let answer = text
        .split_once(": ")
        .filter(|_| item.bullet == Some(super::Bullet::Dash) && item.depth == 1)?
        .0
        .trim();
    let word = answer.to_lowercase();
    let is_prose = answer.starts_with(char::is_alphabetic) && !answer.contains(['(', '.', '[']);
    let is_symbol = definition.has_symbols
        && word == answer
        && !answer.contains(' ')
        && !["hint", "note"].contains(&answer);
    let is_known = ["true", "false", "void"].contains(&&*word)
        || definition.rules.iter().any(|rule| rule.name == word);
    (!is_prose || is_symbol || is_known).then(|| answer.to_owned())
}

/// What follows a program fence's name: `space=12`, `store=plain`, `set=x=5,y=7`. Other words are other tools'.
fn options<'a>(words: impl Iterator<Item = &'a str>) -> Result<Options, Error> {
    let mut options = Options::default();
    for word in words {
        options.take_word(word)?;
    }
    Ok(options)
}
