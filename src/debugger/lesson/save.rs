//! Writes a lesson. It only adds to what is there, but for the setup fence, which is its own.

use super::{Lesson, Stop};
use crate::debugger::Debugger;
use crate::error::Error;
use crate::source::Source;
use crate::source::text::fence;

fn escaped(text: &str) -> String {
    text.chars()
        .flat_map(|c| "\\`*_[]<>&#!~|".contains(c).then_some('\\').into_iter().chain([c]))
        .collect()
}

fn note_markdown(stop: &Stop) -> String {
    let commands = Vec::from_iter(stop.commands.iter().map(|command| &*command.1));
    format!("## {}\n\n{}\n\n", escaped(&stop.title), fence("cesk", &commands.join("\n")))
}

/// The text of a lesson, with this run in it and these notes after that run's stops.
pub fn saved(
    name: &str,
    old: &[u8],
    debugger: &Debugger,
    notes: &[&Stop],
) -> Result<String, Error> {
    let program = &debugger.program;
    let options = &debugger.settings.options;
    let mut source = Source::new(name, old);
    if source.text.trim().is_empty() {
        source.text = format!("---\ncesk: 1\n---\n\n# {}\n", escaped(program.file_name()));
    }
    let find = |lesson: &Lesson| {
        lesson.runs.iter().position(|run| {
            let same_options = run.options.words() == options.words();
            same_options && run.program.source().text.trim_end() == program.source().text.trim_end()
        })
    };
    if find(&Lesson::outline(&source)?).is_none() {
        let mut info = program.definition().notation.to_owned();
        info.extend(options.words().iter().map(|word| format!(" {word}")));
        source.text =
            format!("{}\n{}\n", with_line_end(&source.text), fence(&info, &program.source().text));
    }
    let lesson = Lesson::outline(&source)?;
    let number = find(&lesson)
        .ok_or_else(|| Error::usage("its last fence is never closed, so nothing can be added"))?;
    let run = &lesson.runs[number];
    let mut text = source.text;
    let is_there =
        |note: &Stop| lesson.stops.iter().any(|stop| stop.run == number && stop.is_like(note));
    let notes = Vec::from_iter(notes.iter().copied().filter(|note| !is_there(note)));
    if !notes.is_empty() {
        let gap = &"\n\n"
            [(text[..run.end].len() - text[..run.end].trim_end_matches('\n').len()).min(2)..];
        let added = String::from_iter(notes.iter().copied().map(note_markdown));
        text.insert_str(
            run.end,
            &format!(
                "{gap}{}",
                if run.end == text.len() { &added[..added.len() - 1] } else { &added }
            ),
        );
    }
    let own = Vec::from_iter(
        lesson
            .stops
            .iter()
            .filter(|stop| stop.run == number)
            .flat_map(|stop| &stop.commands)
            .map(|command| &*command.1),
    );
    let input =
        debugger.input_command().filter(|_| !own.iter().any(|line| line.starts_with("input")));
    let mut lines = Vec::from_iter(input);
    lines.extend(debugger.mark_commands(&own, &|step| debugger.route_to(step)));
    // The remarks that an author has put there stay.
    let remarks = text[run.setup_fence.clone()]
        .lines()
        .filter(|line| line.trim().starts_with('#') && !lines.iter().any(|new| new == line));
    lines.splice(..0, Vec::from_iter(remarks.map(str::to_owned)));
    let gap = if run.setup_fence.is_empty() { "\n\n" } else { "" };
    text.replace_range(
        run.setup_fence.clone(),
        &if lines.is_empty() {
            String::new()
        } else {
            format!("{gap}{}", fence("cesk setup", &lines.join("\n")))
        },
    );
    Ok(if old.windows(2).any(|pair| pair == b"\r\n") { text.replace('\n', "\r\n") } else { text })
}

fn with_line_end(text: &str) -> String {
    format!("{text}{}", if text.ends_with('\n') { "" } else { "\n" })
}
