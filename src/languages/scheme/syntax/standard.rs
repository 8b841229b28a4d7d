//! The standard names that are no primitives: constants, the library, and what is refused.

use std::collections::HashMap;
use std::rc::Rc;

use super::core::{Core, Form};
use super::expand::{Expanded, Expander};
use super::{Atom, AtomId, LIBRARY_START, Literal, Prim, Procedure};
use crate::error::Error;
use crate::memory::Number;
use crate::source::Span;
use crate::source::sexp::{self, Sexp, Shape};

pub const LIBRARY: &str = include_str!("library.scm");

/// Only SMoL has these.
const SMOL: &str = "mvec ivec vec-ref vec-set! vec-len mpair pair left right set-left! set-right!";

/// Names that people reach for, by what they belong to.
const REFUSED: &[(&str, &str)] = &[
    (
        "macros",
        "define-syntax define-syntax-rule let-syntax letrec-syntax syntax-rules syntax-case define-macro",
    ),
    (
        "`eval` and its environments",
        "eval scheme-report-environment null-environment interaction-environment",
    ),
    (
        "ports, input and files",
        "read read-line read-char peek-char char-ready? eof eof-object? load open-input-file open-output-file \
      open-input-string open-output-string get-output-string close-input-port close-output-port call-with-input-file \
      call-with-output-file call-with-output-string with-input-from-file with-output-to-file with-output-to-string current-input-port \
      current-output-port current-error-port input-port? output-port? port? flush-output transcript-on transcript-off exit",
    ),
    (
        "multiple values",
        "values define-values let-values let*-values call-with-values receive partition",
    ),
    ("complex numbers", "make-rectangular make-polar real-part imag-part angle"),
    ("mutable strings", "string-set! string-fill! string-copy!"),
    (
        "structs and types",
        "struct define-struct define-record-type define-type type-case define-datatype cases make-posn class",
    ),
    ("modules", "require provide module module+ import #%require"),
    (
        "hash tables",
        "hash make-hash make-hasheq make-hash-table hash-ref hash-set hash-set! hash-has-key?",
    ),
    (
        "winding, parameters and handlers",
        "dynamic-wind parameterize make-parameter fluid-let with-handlers raise guard call/ec let/ec",
    ),
    ("the blanks of a template, which are to be filled in,", ".. ... .... ..... ......"),
    ("tests", "check-expect check-within check-error check-equal? test test/exn"),
    (
        "clocks and random numbers, which a replay could not repeat,",
        "random runtime current-seconds current-milliseconds time gensym",
    ),
    (
        "Racket's other forms",
        "for for* for/list for/fold for/sum for/vector match match-define match-let case-lambda begin0 shared stream-cons \
      for/and for/or for*/list in-range in-list match-lambda thunk nand nor",
    ),
    (
        "Racket's larger libraries",
        "string-split string-join string-trim string-replace remove-duplicates remove* index-of argmin argmax curry vector-append \
      remq remv filter-map take-right drop-right split-at list-set list-update add-between vector-copy! negate xor sgn \
      integer-sqrt exact-floor exact-round exact-positive-integer? nan? infinite? bitwise-and arithmetic-shift ~a ~s \
      write-string pretty-print fprintf eprintf raise-argument-error empty-stream stream-empty? stream-first stream-rest",
    ),
    (
        "the extras of MIT Scheme and the SRFIs",
        "1+ -1+ fold-left fold-right iota list-copy list-head list-index list-tabulate sublist append! reverse! sort! \
      stream-pair? stream-head make-promise named-lambda symbol-append write-line",
    ),
];

/// A `#lang` under which a program would mean something else.
pub fn differs(language: &str) -> bool {
    ["lazy", "dyn-scope", "typed", "plait", "datalog", "algol", "scribble", "frtime", "rhombus"]
        .iter()
        .any(|word| language.contains(word))
}

pub type Definitions = Rc<HashMap<String, Sexp<'static>>>;

fn definitions() -> Definitions {
    fn shift(sexp: &mut Sexp) {
        sexp.span = Span::new(sexp.span.start() + LIBRARY_START, sexp.span.end() + LIBRARY_START);
        if let Shape::List(items) | Shape::Dotted(items) = &mut sexp.shape {
            items.0.iter_mut().for_each(shift);
        }
    }
    let named = |mut form: Sexp<'static>| {
        shift(&mut form);
        let (Shape::List(header) | Shape::Dotted(header)) = &form.as_list()?.get(1)?.shape else {
            return None;
        };
        Some((header.first()?.as_symbol()?.to_owned(), form))
    };
    Rc::new(
        sexp::read(LIBRARY)
            .map(|library| library.forms)
            .unwrap_or_default()
            .into_iter()
            .filter_map(named)
            .collect(),
    )
}

impl Expander<'_> {
    /// The meaning of a name that the program does not bind, if it has one.
    pub fn standard(&mut self, name: &str, span: Span) -> Option<Expanded> {
        let value = match name {
            "true" | "false" => Literal::Bool(name == "true"),
            "null" | "empty" | "nil" | "the-empty-stream" => Literal::Nil,
            "pi" => Literal::Number(Number::Float(std::f64::consts::PI)),
            "pair?" | "mpair?" if self.tree.is_smol && self.copy.is_none() => {
                Literal::Prim(self.prim("%two?"))
            }
            "member" | "member?" if self.is_strict() => Literal::Prim(self.prim("%member?")),
            _ if !self.tree.is_smol && SMOL.split(' ').any(|word| word == name) => return None,
            _ => match self.tree.primitive(name) {
                Some(prim) => Literal::Prim(prim),
                None => return self.procedure(name, span).or_else(|| refusal(name, span).map(Err)),
            },
        };
        Some(Ok(Core::literal(span, value)))
    }

    /// A primitive that an expansion needs, whatever the program has bound its name to.
    pub fn prim(&self, name: &str) -> Prim {
        self.tree.primitive(name).expect("the machine has this primitive")
    }

    pub fn void(&self, span: Span) -> Core {
        Core::apply(span, self.prim("void"), Vec::new())
    }

    /// For "did you mean".
    pub fn standard_names(&self) -> impl Iterator<Item = &str> {
        let library = self.definitions.iter().flat_map(|all| all.keys().map(String::as_str));
        let is_public = |name: &&str| {
            !name.starts_with('%')
                && (self.tree.is_smol || !SMOL.split(' ').any(|word| word == *name))
        };
        let primitives = self.tree.primitives.into_iter().flat_map(|all| all.keys().copied());
        primitives.map(|name| -> &str { name }).chain(library).filter(is_public)
    }

    /// A mention in the program starts a copy; one inside that copy shares what it has so far.
    fn procedure(&mut self, name: &str, span: Span) -> Option<Expanded> {
        let all = self.definitions.get_or_insert_with(definitions).clone();
        let definition = all.get(name)?;
        let interned = self.tree.names.intern(name);
        let number = self.tree.procedures.len();
        let first = self.copy.unwrap_or(number);
        let known = (first..number).find(|&other| self.tree.procedures[other].name == interned);
        if known.is_none() {
            self.tree.procedures.push(Procedure {
                name: interned,
                lambda: AtomId::default(),
                sites: Vec::new(),
            });
            if self.copy.is_none() {
                self.copies.push(Vec::new());
            }
            let outer = (std::mem::take(&mut self.scope), self.copy.replace(first));
            let lambda = self.defined_value(definition);
            (self.scope, self.copy) = outer;
            let mut lambda = match lambda {
                Ok(lambda) => lambda,
                Err(error) => return Some(Err(Error::limit(error.cause()).within(span))),
            };
            if let Form::Lambda { name, .. } = &mut lambda.form {
                *name = Some(self.tree.procedures[first].name);
            }
            self.copies.last_mut()?.insert(0, (number, lambda));
        }
        Some(Ok(Core::leaf(span, Atom::Library(known.unwrap_or(number) as u32))))
    }
}

fn refusal(name: &str, span: Span) -> Option<Error> {
    let (what, _) =
        REFUSED.iter().find(|group| group.1.split_whitespace().any(|word| word == name))?;
    Some(Error::syntax(span, format!("`{name}` is refused: {what} are not supported")))
}
