//! The one error type: what went wrong, why, and where.

use std::borrow::Cow;
use std::fmt::{self, Write};

const OUT_OF_SCOPE: &str = "var out of scope";

/// The stage at which a program failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a program.
    Syntax,
    /// A variable is used outside its scope.
    Scope,
    /// The machine took its `error` rule.
    Runtime,
    /// A size limit was reached.
    Limit,
    /// An option has a bad value, or no meaning for this machine.
    Usage,
}

/// Why a program has no answer. Displays as the words, the cause and the underlined source.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    words: &'static str,
    cause: String,
    site: Option<Site>,
    span: Option<Span>,
    /// How far into the text the reader had got, if that is past the span's start.
    reach: usize,
    place: Option<String>,
    /// The same as numbers: the line and the column, from 1, and the characters that are blamed there.
    position: Option<[usize; 3]>,
    excerpt: Option<String>,
}

impl Error {
    /// The stage that failed.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The error's fixed name, such as `"indexing error"`. While's are the course's answers.
    pub fn words(&self) -> &str {
        self.0.words
    }

    /// The precise cause, in a sentence for people.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    #[cold]
    fn new(kind: ErrorKind, words: &'static str, cause: &str) -> Self {
        let cause = clean(cause).into_owned();
        let (site, span, place, position, excerpt) = Default::default();
        Self(Box::new(Details {
            kind,
            words,
            cause,
            site,
            span,
            reach: 0,
            place,
            position,
            excerpt,
        }))
    }

    pub(crate) fn syntax(span: Span, cause: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Syntax, "parser error", cause.as_ref()).within(span)
    }

    pub(crate) fn scope(cause: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Scope, "var undeclared", cause.as_ref())
    }

    /// For an expression typed in the debugger: the program has this name, but not here.
    pub(crate) fn out_of_scope(name: &str) -> Self {
        Self::new(ErrorKind::Scope, OUT_OF_SCOPE, &format!("`{name}` is not in scope at this step"))
    }

    pub(crate) fn is_out_of_scope(&self) -> bool {
        self.0.words == OUT_OF_SCOPE
    }

    pub(crate) fn runtime(words: &'static str, cause: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Runtime, words, cause.as_ref())
    }

    pub(crate) fn limit(cause: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Limit, "limit reached", cause.as_ref())
    }

    pub(crate) fn usage(cause: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Usage, "usage error", cause.as_ref())
    }

    /// Not a failure, but it has a cause and a place as one does.
    pub(crate) fn warning(span: Span, cause: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Syntax, "warning", cause.as_ref()).within(span)
    }

    /// The same error in another dialect's words.
    pub(crate) fn called(mut self, words: &'static str) -> Self {
        self.0.words = words;
        self
    }

    /// The same error, found only when the program runs.
    pub(crate) fn in_the_run(mut self) -> Self {
        self.0.kind = ErrorKind::Runtime;
        self
    }

    pub(crate) fn having_read(mut self, bytes: usize) -> Self {
        self.0.reach = bytes;
        self
    }

    /// How much of the text was understood, to choose between failed readings.
    pub(crate) fn reach(&self) -> usize {
        match self.0.kind {
            ErrorKind::Syntax => self.0.reach.max(self.0.span.map_or(0, Span::start)),
            _ => usize::MAX,
        }
    }

    /// Blames a piece of the program, unless a smaller piece is blamed already.
    pub(crate) fn at(mut self, site: Site) -> Self {
        self.0.site.get_or_insert(site);
        self
    }

    /// Blames a piece of the source text, unless a smaller piece is blamed already.
    pub(crate) fn within(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.0.span
    }

    pub(crate) fn site(&self) -> Option<Site> {
        self.0.site
    }

    /// Spells out the place, for display. `suspicion` is what may have misled a reader.
    pub(crate) fn placed(
        mut self,
        place: String,
        excerpt: Option<String>,
        suspicion: Option<&str>,
    ) -> Self {
        let is_misread =
            matches!(self.0.kind, ErrorKind::Syntax | ErrorKind::Scope) && self.0.place.is_none();
        if let Some(suspicion) = suspicion.filter(|_| is_misread) {
            self.0.cause = format!("{} ({suspicion})", self.0.cause);
        }
        self.0.place = Some(place);
        self.0.excerpt = excerpt;
        self
    }

    pub(crate) fn positioned(mut self, position: Option<[usize; 3]>) -> Self {
        self.0.position = position;
        self
    }

    #[cfg(feature = "web")]
    pub(crate) fn position(&self) -> Option<[usize; 3]> {
        self.0.position
    }

    /// The words and the cause.
    pub(crate) fn headline(&self) -> String {
        format!("{}: {}", self.0.words, self.0.cause)
    }

    /// The headline and the place, on one line.
    pub(crate) fn one_line(&self) -> String {
        match &self.0.place {
            Some(place) => format!("{} ({place})", self.headline()),
            None => self.headline(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.0.place.iter().try_for_each(|place| write!(f, "\n --> {place}"))?;
        self.0.excerpt.iter().try_for_each(|excerpt| write!(f, "\n{excerpt}"))
    }
}

impl std::error::Error for Error {}

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

/// A piece of a program's syntax tree. It has a span in the source and one in each listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site(pub u32);

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn contains(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start()..self.end()]
    }
}

/// Spells out the characters that a terminal or a page would obey, so that a user's text stays text.
pub fn clean(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        c.is_control()
            || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
    };
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '\t' => out.push_str("    "),
            c if is_unsafe(c) => _ = write!(out, "\\u{:04x}", u32::from(c)),
            c => out.push(c),
        }
    }
    out.into()
}
