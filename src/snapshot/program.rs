//! A program in any of the languages, ready to run.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::error::Error;
use crate::machine::{Code, Definition, Notation, Options, Query, State, Status};
use crate::snapshot::Snapshot;
use crate::source::{Listing, Source, Spans, Writer};
use crate::{languages, limits};

/// A parsed program. Clones share it.
#[derive(Clone)]
pub struct Program(Rc<Parts>);

struct Parts {
    source: Source,
    code: Rc<dyn Code>,
    definition: Definition,
    written: OnceCell<Listing>,
    /// One for each of the code's views, made when it is first shown.
    listings: Vec<OnceCell<Listing>>,
}

impl Program {
    /// Reads the contents of a file, in any common encoding.
    ///
    /// The extension of `file_name` picks the language: `.json`, `.while`, `.imp`, `.tip` or
    /// `.core` for While, `.scm`, `.ss`, `.rkt` or `.smol` for Scheme, `.lam`, `.lambda` or `.lc`
    /// for the λ-calculus. Without one the contents do.
    pub fn parse(file_name: &str, contents: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::read(file_name, contents.as_ref(), None)
    }

    /// Checks the program and returns step 0.
    pub fn start(&self, options: &Options) -> Result<Snapshot, Error> {
        let code = self.0.code.under(options).map_err(|error| self.locate(error))?;
        let program =
            code.map_or_else(|| self.clone(), |code| Self::new(self.0.source.clone(), code));
        let machine =
            program.0.code.clone().start(options).map_err(|error| program.locate(error))?;
        Ok(Snapshot::new(program, State { step: 0, machine }))
    }

    pub(crate) fn read(
        name: &str,
        bytes: &[u8],
        notation: Option<&Notation>,
    ) -> Result<Self, Error> {
        if bytes.len() > limits::SOURCE_BYTES {
            return Err(Source::new(name, &[]).locate(limits::source()));
        }
        let mut source = Source::new(name, bytes);
        source.text = crate::source::pasted::plain_letters(&source.text);
        let code = languages::read(&source, notation).map_err(|error| source.locate(error))?;
        Ok(Self::new(source, code))
    }

    fn new(source: Source, code: Rc<dyn Code>) -> Self {
        let listings = code.views().iter().map(|_| OnceCell::new()).collect();
        let definition = code.definition();
        Self(Rc::new(Parts { source, definition, written: OnceCell::new(), code, listings }))
    }

    pub(crate) fn definition(&self) -> &Definition {
        &self.0.definition
    }

    pub(crate) fn source(&self) -> &Source {
        &self.0.source
    }

    pub(crate) fn code(&self) -> &dyn Code {
        &*self.0.code
    }

    /// Reads an expression that is to be evaluated in this program's states.
    pub(crate) fn query(&self, text: &str) -> Result<Box<dyn Query>, Error> {
        self.0.code.clone().query(text)
    }

    pub(crate) fn warnings(&self, options: &Options) -> Vec<Error> {
        self.0.code.warnings(options).into_iter().map(|warning| self.locate(warning)).collect()
    }

    /// The file's name without its folders, and the language.
    pub(crate) fn title(&self) -> String {
        format!("{} · {}", crate::source::text::clean(self.file_name()), self.definition().title)
    }

    pub(crate) fn file_name(&self) -> &str {
        self.0.source.name.rsplit(std::path::is_separator).next().unwrap_or_default()
    }

    pub(crate) fn print(&self, notation: &str) -> Result<(String, Spans), Error> {
        self.0
            .code
            .print(notation)
            .map_err(|error| if error.site().is_some() { self.locate(error) } else { error })
    }

    /// Whether a listing is the file itself.
    pub(crate) fn shows_file(&self, view: usize) -> bool {
        self.0.code.views().get(view).is_none_or(|view| view.1.is_none())
    }

    /// The listing that is the file itself. For JSON it comes after those of the Control pane.
    pub(crate) fn file_view(&self) -> usize {
        (0..).find(|&view| self.shows_file(view)).unwrap_or(0)
    }

    /// What `:view control` calls a listing.
    pub(crate) fn view_name(&self, view: usize) -> &'static str {
        self.0.code.views().get(view).and_then(|view| view.1).unwrap_or("source")
    }

    /// The file's own lines, even if no view shows them.
    pub(crate) fn as_written(&self) -> &Listing {
        let Parts { source, code, written, .. } = &*self.0;
        written.get_or_init(|| {
            Listing::new("", (source.text.clone(), code.spans().clone()), &code.steps())
        })
    }

    /// The source of a site.
    pub(crate) fn written(&self, site: crate::source::Site) -> &str {
        let span = self.0.code.spans().get(site);
        self.0.source.text.get(span.start()..span.end()).unwrap_or_default()
    }

    pub(crate) fn view_count(&self) -> usize {
        self.0.listings.len()
    }

    pub(crate) fn listing(&self, view: usize) -> &Listing {
        let Parts { source, code, listings, .. } = &*self.0;
        let Some(listing) = listings.get(view) else { return self.as_written() };
        listing.get_or_init(|| {
            let (title, notation) = code.views()[view];
            let text = notation.and_then(|notation| code.print(notation).ok());
            let text = text.unwrap_or_else(|| (source.text.clone(), code.spans().clone()));
            Listing::new(title, text, &code.steps())
        })
    }

    /// How many steps may run between two looks at the clock. A step's cost is bounded by the
    /// size of the program, apart from the work that the meter counts.
    pub(crate) fn batch(&self) -> u64 {
        ((1 << 25) / (self.0.source.text.len() as u64 + 1)).clamp(1, 1 << 15)
    }

    /// The printed answer or the located error; `None` while the machine runs.
    pub(crate) fn outcome(&self, state: &State) -> Option<Result<String, Error>> {
        match state.machine.status() {
            Status::Running | Status::Waiting => None,
            Status::Answered => Some(Writer::answer(|out| state.machine.describe().answer(out))),
            Status::Failed(error) => Some(Err(self.locate(error.clone()))),
        }
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        self.0.source.locate(match error.site() {
            Some(site) => error.within(self.0.code.spans().get(site)),
            None => error,
        })
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Program").field(&self.0.source.name).finish()
    }
}
