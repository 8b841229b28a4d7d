//! `--random`: looks for a program on which a harness is wrong, and shrinks it.

use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::pairs::TestLanguage;
use super::sketch::Sketch;
use super::{Failure, Transcript, Verdict, generate, harness, probes};
use crate::cli::args::Test;
use crate::cli::course_answer;
use crate::machine::Options;
use crate::snapshot::Program;

const MOST_STEPS: usize = 2000;
/// An expression has at most eight operands, so even its parts stay under 1,000 digits.
const STORED_DIGITS: usize = 120;
const SHRINKING_TIME: Duration = Duration::from_secs(120);

struct Trial<'a> {
    command: &'a str,
    language: TestLanguage,
    space: Option<usize>,
    timeout: Duration,
}

/// A program, and our answer to it.
struct Case {
    sketch: Sketch,
    text: String,
    answer: String,
}

pub fn hunt(
    count: u64,
    command: &str,
    args: &Test,
    transcript: &mut Transcript,
) -> Result<Option<Verdict>> {
    let mut trial = Trial {
        command,
        language: args.lang.unwrap_or(TestLanguage::Json),
        space: args.machine.space,
        timeout: args.timeout,
    };
    anyhow::ensure!(
        trial.space.is_none() || trial.language == TestLanguage::Json,
        "a Core program cannot state a space; drop --space"
    );
    let seed = args.seed.unwrap_or(0);
    let mut slowest = Duration::ZERO;
    let mut random = fastrand::Rng::with_seed(seed);
    for number in 1..=count {
        let case = trial.next_case(number, &mut random);
        let started = Instant::now();
        let Some(failure) = trial.failure(&case)? else {
            slowest = slowest.max(started.elapsed());
            continue;
        };
        if failure.verdict == Verdict::Missing {
            transcript.say(0, &format!("FAIL  {}", failure.details))?;
            return Ok(Some(Verdict::Missing));
        }
        // Each candidate that hangs costs a whole time-out.
        trial.timeout = trial.timeout.min(if number == 1 {
            Duration::MAX
        } else {
            (5 * slowest).max(Duration::from_millis(500))
        });
        let (case, failure) = trial.shrink(case, failure)?;
        transcript.say(0, &format!("FAIL  random program {number} of seed {seed}, shrunk to:"))?;
        transcript.say(6, &case.text)?;
        transcript.say(6, &failure.details)?;
        let folder = args.save.as_deref().unwrap_or(Path::new("cesk-failures"));
        let saved = trial
            .save(&case, folder)
            .with_context(|| format!("cannot save the test in {}", folder.display()))?;
        transcript.say(
            0,
            &format!(
                "saved; step it with: cesk {}{saved}",
                if trial.language == TestLanguage::Core { "--lang core " } else { "" }
            ),
        )?;
        return Ok(Some(failure.verdict));
    }
    transcript.say(0, &format!("{count} random programs of seed {seed}: no difference"))?;
    Ok(None)
}

impl Trial<'_> {
    fn next_case(&self, number: u64, random: &mut fastrand::Rng) -> Case {
        let language = self.language;
        let space = self.space;
        if number.is_multiple_of(3)
            && let Some(case) =
                self.case(probes::probe(number as usize / 3 - 1, random, language, space))
        {
            return case;
        }
        let cases =
            std::iter::repeat_with(|| self.case(generate::program(random, language, space)));
        // In a small space most programs just run out of it, which tests little.
        let is_telling = |(tries, case): &(usize, Case)| {
            *tries >= 30 || number.is_multiple_of(8) || !case.answer.contains("out of space")
        };
        cases.flatten().enumerate().find(is_telling).expect("there are always more").1
    }
    /// `None` if the program runs long or its numbers grow huge.
    fn case(&self, sketch: Sketch) -> Option<Case> {
        let mut text = sketch.text(self.language);
        if let Some(space) = self.space {
            text = format!("{{\"space\": {space}, \"program\":\n{text}}}");
        }
        let start = Program::read("", text.as_bytes(), Some(self.language.notation()))
            .and_then(|program| program.start(&Options::default()));
        let outcome = match start {
            Err(error) => Err(error),
            Ok(start) => {
                let is_modest = |state: &crate::Snapshot| {
                    let mut values = state.memory().into_iter().flat_map(|store| {
                        store.written().into_iter().flatten().filter_map(|at| store.cell(at))
                    });
                    values.all(|cell| {
                        cell.value
                            .as_int()
                            .is_none_or(|n| n.brief(usize::MAX).len() <= STORED_DIGITS)
                    })
                };
                std::iter::successors(Some(start), |state| state.step().filter(is_modest))
                    .take(MOST_STEPS)
                    .last()?
                    .outcome()?
            }
        };
        let answer = course_answer(outcome).ok().filter(|answer| {
            answer.len() < 4000 && !answer.contains("inf.0") && !answer.contains("nan.0")
        })?;
        Some(Case { sketch, text: text + "\n", answer })
    }

    fn failure(&self, case: &Case) -> Result<Option<Failure>> {
        let mut input = tempfile::NamedTempFile::new()?;
        input.write_all(case.text.as_bytes())?;
        Ok(match harness::run(self.command, input.path(), self.language, self.timeout) {
            Ok(got) => self
                .language
                .difference(&case.answer, &got)
                .map(|difference| Verdict::Wrong.because(difference)),
            Err(failure) if failure.verdict == Verdict::Missing => Some(failure),
            Err(Failure { verdict, details }) => {
                Some(verdict.because(format!("expected {}\n{details}", case.answer)))
            }
        })
    }

    /// Takes any smaller program that fails in the same way, until there is none.
    fn shrink(&self, mut case: Case, mut failure: Failure) -> Result<(Case, Failure)> {
        let started = Instant::now();
        let mut tried = std::collections::HashSet::new();
        let mut next = 0;
        let mut idle = 0;
        let stage = |case: &Case| ["parser", "undeclared"].map(|word| case.answer.contains(word));
        while let paths = case.sketch.paths()
            && idle < paths.len()
            && started.elapsed() < SHRINKING_TIME
        {
            let mut candidates = self.edits(&case.sketch, &paths[next % paths.len()]);
            candidates.sort_by_key(Sketch::size);
            next = next % paths.len() + 1;
            idle += 1;
            for sketch in candidates
                .into_iter()
                .filter(|sketch| sketch.size() < case.sketch.size())
                .collect::<Vec<_>>()
            {
                if let Some(smaller) = self
                    .case(sketch)
                    .filter(|it| stage(it) == stage(&case) && tried.insert(it.text.clone()))
                    && let Some(same) =
                        self.failure(&smaller)?.filter(|it| it.verdict == failure.verdict)
                {
                    case = smaller;
                    failure = same;
                    next -= 1;
                    idle = 0;
                    break;
                }
            }
        }
        Ok((case, failure))
    }

    /// The ways to simplify one node. Our own reader sorts out those that make no sense.
    fn edits(&self, sketch: &Sketch, path: &[usize]) -> Vec<Sketch> {
        let node = sketch.at(path);
        let point = if self.language == TestLanguage::Core { ".0" } else { "" };
        let constants = ["0", "1", "-1"].map(|n| Sketch::Literal(format!("{n}{point}")));
        let inner =
            node.parts().iter().flat_map(|part| std::iter::once(part).chain(part.parts())).cloned();
        let names = sketch
            .parts()
            .iter()
            .filter_map(|part| part.parts().get(1))
            .filter(|_| path.len() == 1 || node.parts().len() == 2)
            .cloned();
        let singles =
            constants.iter().cloned().chain(inner).chain(names).map(|single| vec![single]);
        let mut edits =
            Vec::from_iter(singles.chain([vec![]]).map(|nodes| sketch.spliced(path, nodes)));
        edits.extend(matches!(node, Sketch::List(_)).then(|| node.clone()));
        // A declaration goes, and its value or a constant takes the place of its name.
        if let [Sketch::Word(_), name @ Sketch::Word(_), .., value] = node.parts() {
            edits.extend(
                [value, &constants[0], &constants[1]]
                    .map(|value| sketch.spliced(path, vec![]).substituted(name, value)),
            );
        }
        // A block dissolves into the program: its declarations go first, and its statements stay.
        if let (&[at], Some(split)) =
            (path, node.parts().iter().position(|part| *part == "in".into()))
        {
            let statements =
                node.parts().get(split + 1..node.parts().len() - 1).unwrap_or_default();
            let flat = sketch.spliced(&[at], statements.to_vec());
            let word = flat.parts().iter().position(|part| *part == "in".into());
            edits.extend(word.map(|word| flat.spliced(&[word], node.parts()[..=split].to_vec())));
        }
        // The answer becomes a value that is being assigned.
        if let (&[_], [_, _, value]) = (path, node.parts()) {
            edits.push(
                sketch
                    .spliced(&[sketch.parts().len() - 1], vec![value.clone()])
                    .spliced(path, vec![]),
            );
        }
        edits
    }

    /// Under the first number that is free, so that nothing is overwritten.
    fn save(&self, case: &Case, folder: &Path) -> Result<String> {
        std::fs::create_dir_all(folder)?;
        let mut pairs = (0u64..).map(|number| {
            self.language.suffixes().map(|suffix| folder.join(format!("{number}{suffix}")))
        });
        let [input, output] = pairs
            .find(|pair| pair.iter().all(|file| file.symlink_metadata().is_err()))
            .expect("there are always more");
        std::fs::write(&input, &case.text)?;
        std::fs::write(output, format!("{}\n", case.answer))?;
        Ok(input.display().to_string())
    }
}
