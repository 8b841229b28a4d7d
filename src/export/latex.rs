//! A trace as a LaTeX document that needs only pdflatex and its base packages.

use std::fmt::Write as _;
use std::io::{self, Write};

use ratatui::buffer::Buffer;

use unicode_normalization::UnicodeNormalization;

use super::drawing::{Mark, marks};
use super::{FinalOutcome, Printer, TracePage, page};
use crate::snapshot::{Moment, Program};
use crate::source::symbols;
use crate::source::text::{clean, width};
use crate::view::Pane;

pub struct Latex;

const DEFINITIONS: &str = r"\usepackage{array,longtable}
\newcolumntype{P}[1]{>{\raggedright\arraybackslash}p{#1\linewidth}}
\newcommand{\changed}{\llap{$\ast$\,}}
\newcommand{\isread}{\llap{$\scriptstyle\rangle$\,}}
\newcommand{\row}{\hangindent=1.5em\mbox{}}
\setlength{\parindent}{0pt}
\begin{document}\frenchspacing";

pub fn preamble(is_landscape: bool) -> String {
    let turn = if is_landscape { "landscape," } else { "" };
    format!(
        "\\documentclass[10pt]{{article}}\n\\usepackage[a4paper,{turn}margin=15mm]{{geometry}}\n{DEFINITIONS}"
    )
}

impl Printer for Latex {
    fn begin(&self, out: &mut dyn Write, program: &Program) -> io::Result<()> {
        let panes: Vec<_> = Pane::all(program).map(Pane::name).collect();
        let columns = format!("P{{{:.3}}}", 0.69 / panes.len() as f64).repeat(panes.len());
        writeln!(
            out,
            "{}\n\\ttfamily\\footnotesize\n{{\\Large {}}}\\par\\medskip",
            preamble(true),
            escape(&program.title())
        )?;
        writeln!(
            out,
            "{}\n\\begin{{longtable}}{{rP{{0.17}}{columns}}}",
            verbatim(&page::numbered(program))
        )?;
        writeln!(out, "Step & Rule & {} \\\\ \\hline\\hline\n\\endhead", panes.join(" & "))
    }

    fn state(&self, out: &mut dyn Write, moment: &Moment, _: FinalOutcome) -> io::Result<()> {
        let page = TracePage::new(moment);
        let (rule, sentence) = page.did();
        write!(out, "{} & \\underline{{{rule}}}\\newline {}", page.step(), escape(&sentence))?;
        page.view
            .printed()
            .into_iter()
            .try_for_each(|text| write!(out, "\\par output: {}", escape(&text)))?;
        write!(out, " & line {}: {}", page.view.line() + 1, escape(&page.control()))?;
        for pane in page.tables() {
            // A table row cannot break across pages, so it must stay shorter than one.
            let lines = page.lines(pane, 10).into_iter().map(|line| {
                let mark = if line.changed {
                    r"\changed{}"
                } else if line.read {
                    r"\isread{}"
                } else {
                    ""
                };
                format!(
                    r"\row{{}}{mark}{}",
                    line.spaced(
                        |text| escape(text).replace(r"\rightarrow$ ", r"\rightarrow$~"),
                        r"\quad "
                    )
                )
            });
            write!(out, "\n  & {}", Vec::from_iter(lines).join("\\par "))?;
        }
        writeln!(out, " \\\\ \\hline")
    }

    fn end(&self, out: &mut dyn Write, closing: &str) -> io::Result<()> {
        writeln!(
            out,
            "\\end{{longtable}}\n\\raggedright $\\ast$ marks what a step wrote, and $\\rangle$ what the next one reads.\n"
        )?;
        writeln!(out, "{}\n\\end{{document}}", escape(closing))
    }
}

pub fn verbatim(text: &str) -> String {
    let lines = text.lines().map(|line| {
        format!("\\row{{}}{}\\par\n", Vec::from_iter(line.split(' ').map(escape)).join("\\ "))
    });
    format!("{{\\ttfamily\\raggedright\\parskip=0pt\n{}}}", String::from_iter(lines))
}

/// A screen, on a grid whose unit is the width of a letter.
pub fn screen(buffer: &Buffer) -> String {
    let columns = buffer.area.width;
    let rows = usize::from(buffer.area.height);
    let mut out = format!(
        "{{\\ttfamily\\small\\settowidth{{\\unitlength}}{{m}}\\begin{{picture}}({columns},{})\n",
        2 * rows + 1
    );
    for mark in marks(buffer) {
        _ = match mark {
            Mark::Text { column, row, text, style } => {
                let letter = |c: char| match (c, escape(&c.to_string())) {
                    (' ' | '\u{a0}', _) => "\\ ".to_owned(),
                    (' '..='~', escaped) => escaped,
                    (_, escaped) => format!(
                        "\\makebox[{}\\unitlength]{{{}}}",
                        width(&c.to_string()),
                        if escaped.contains("U+") { "?" } else { &escaped }
                    ),
                };
                let text = String::from_iter(text.chars().map(letter));
                let command = if style.is_reversed { "underline" } else { "mbox" };
                writeln!(out, "\\put({column},{}.5){{\\{command}{{{text}}}}}", 2 * (rows - row - 1))
            }
            Mark::Stroke { from, to, is_heavy, .. } => {
                let (x, y) = (from.0, 2.0 * (rows as f32 - to.1));
                let thickness = if is_heavy { "1.2pt" } else { ".4pt" };
                let across = format!("{}\\unitlength", to.0 - from.0);
                let up = format!("{}\\unitlength", 2.0 * (to.1 - from.1));
                let (across, up) =
                    if from.1 == to.1 { (&*across, thickness) } else { (thickness, &*up) };
                writeln!(out, "\\put({x},{y}){{\\rule{{{across}}}{{{up}}}}}")
            }
        };
    }
    out + "\\end{picture}}"
}

/// What pdflatex's fonts lack is given as `U+XXXX`.
pub fn escape(text: &str) -> String {
    let mut out = String::new();
    let mut unbroken = 0;
    for c in clean(text).chars() {
        unbroken = if c == ' ' { 0 } else { unbroken + 1 };
        if unbroken > 16 {
            out.push_str("\\allowbreak{}");
        }
        _ = match c {
            // Only the typewriter font has all of ASCII.
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
                write!(out, "{{\\tt\\char{}}}", u32::from(c))
            }
            '<' | '>' | '|' | '"' => write!(out, "{{\\tt {c}}}"),
            // Alone in a group, so that it makes no ligature with `!` or `?`, and starts no option.
            '`' | '[' => write!(out, "{{}}{c}"),
            '…' => write!(out, "\\ldots{{}}"),
            '│' | '┌' | '└' => write!(out, "{{\\tt |}}"),
            '–' | '—' | '−' => write!(out, "-"),
            '’' => write!(out, "'"),
            '‘' => write!(out, "{{}}`"),
            '′' => write!(out, "$'$"),
            '“' => write!(out, "{{\\rm ``}}"),
            '”' => write!(out, "{{\\rm ''}}"),
            '⟦' => write!(out, "$[\\![$"),
            '⟧' => write!(out, "$]\\!]$"),
            '□' => write!(out, "{{\\fboxsep=0pt\\fbox{{\\phantom{{x}}}}}}"),
            '\u{a0}' => write!(out, "~"),
            ' '..='~' => write!(out, "{c}"),
            'À'..='ÿ' if !"Ð×Þð÷þ".contains(c) => write!(out, "{c}"),
            _ => match symbol(c).or_else(|| accented(c)) {
                Some(tex) => write!(out, "{tex}"),
                None => write!(out, "{{\\tt <U+{:04X}>}}", u32::from(c)),
            },
        };
    }
    out
}

fn symbol(c: char) -> Option<String> {
    // The screen's own signs, and the Greek letters that look like Latin ones.
    const NEAREST: &str = "›rangle »gg ▶triangleright ▸triangleright ◀triangleleft ▲wedge ▼vee ▾vee ●bullet ◉odot \
◆diamondsuit ✓surd ✗times ✎ast ↵hookleftarrow █bullet ░cdot";
    const LATIN: &str = "οo ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX";
    let find = |table: &'static str| table.split(' ').find_map(|entry| entry.strip_prefix(c));
    let named = symbols::tex_name(c).or_else(|| find(NEAREST)).map(|name| format!("$\\{name}$"));
    named
        .or_else(|| find(symbols::SUBSCRIPTS).map(|small| format!("$_{{{small}}}$")))
        .or_else(|| find(symbols::SUPERSCRIPTS).map(|small| format!("$^{{{small}}}$")))
        .or_else(|| find(LATIN).map(str::to_owned))
}

/// A Latin letter with an accent that TeX can put on it.
fn accented(c: char) -> Option<String> {
    const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{307}. \u{308}\" \u{30a}r \u{30b}H \u{30c}v \u{327}c";
    let find =
        |table: &'static str, c: char| table.split(' ').find_map(|entry| entry.strip_prefix(c));
    match Vec::from_iter([c].into_iter().nfd())[..] {
        [letter, accent] if letter.is_ascii_alphabetic() => {
            Some(format!("{{\\rm\\{}{{{letter}}}}}", find(ACCENTS, accent)?))
        }
        _ => find("łl ŁL œoe ŒOE ıi", c).map(|name| format!("{{\\rm\\{name}}}")),
    }
}
