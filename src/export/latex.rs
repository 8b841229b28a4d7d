//! A trace as a LaTeX document that needs only pdflatex and its base packages.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::{Page, Printer};
use crate::snapshot::Program;
use crate::source::text::clean;
use crate::view::Pane;

pub struct Latex;

const PREAMBLE: &str = r"\documentclass[10pt]{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{array,longtable}
\newcolumntype{P}[1]{>{\raggedright\arraybackslash}p{#1\linewidth}}
\newcommand{\changed}{\llap{$\ast$\,}}
\setlength{\parindent}{0pt}
\begin{document}
\ttfamily\footnotesize\frenchspacing";

impl Printer for Latex {
    fn begin(&self, out: &mut dyn Write, program: &Program) -> io::Result<()> {
        let panes: Vec<_> = Pane::all(program).map(Pane::name).collect();
        let columns = format!("P{{{:.3}}}", 0.69 / panes.len() as f64).repeat(panes.len());
        writeln!(out, "{PREAMBLE}\n{{\\Large {}}}\n", escape(&program.title()))?;
        writeln!(out, "\\begin{{longtable}}{{rP{{0.17}}{columns}}}")?;
        writeln!(out, "Step & Rule & {} \\\\ \\hline\\hline\n\\endhead", panes.join(" & "))
    }

    fn state(&self, out: &mut dyn Write, page: &Page) -> io::Result<()> {
        let (rule, sentence) = page.did();
        let (sentence, control) = (escape(&sentence), escape(&page.control()));
        write!(out, "{} & \\underline{{{rule}}}\\newline {sentence} & {control}", page.step)?;
        for pane in page.tables() {
            // A table row cannot break across pages, so it must stay shorter than one.
            let lines = page.lines(pane, 16, 52).into_iter().map(|line| {
                let mark = if line.changed { r"\changed{}" } else { "" };
                format!(r"\mbox{{}}{mark}{}", line.spaced(escape, r"\quad "))
            });
            write!(out, "\n  & {}", Vec::from_iter(lines).join("\\par "))?;
        }
        writeln!(out, " \\\\ \\hline")
    }

    fn end(&self, out: &mut dyn Write, closing: &str) -> io::Result<()> {
        writeln!(out, "\\end{{longtable}}\n\\raggedright $\\ast$ marks what a step changed.\n")?;
        writeln!(out, "{}\n\\end{{document}}", escape(closing))
    }
}

/// For the typewriter font, which has all of ASCII. What it lacks is given as `U+XXXX`.
fn escape(text: &str) -> String {
    let mut out = String::new();
    let mut unbroken = 0;
    for c in clean(text).chars() {
        unbroken = if c == ' ' { 0 } else { unbroken + 1 };
        if unbroken > 16 {
            out.push_str("\\allowbreak{}");
        }
        _ = match c {
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
                write!(out, "{{\\char{}}}", u32::from(c))
            }
            // Alone in a group, so that it makes no ligature with `!` or `?`.
            '`' => write!(out, "{{}}`"),
            '…' => write!(out, "\\ldots{{}}"),
            '│' => write!(out, "|"),
            ' '..='~' => write!(out, "{c}"),
            'À'..='ÿ' if !"Ð×Þð÷þ".contains(c) => write!(out, "{c}"),
            _ => match symbol(c) {
                Some(name) => write!(out, "$\\{name}$"),
                None => write!(out, "<U+{:04X}>", u32::from(c)),
            },
        };
    }
    out
}

fn symbol(c: char) -> Option<&'static str> {
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                         mathit{o} pi rho varsigma sigma tau upsilon phi chi psi omega";
    Some(match c {
        'α'..='ω' => return GREEK.split(' ').nth(c as usize - 'α' as usize),
        'Ω' => "Omega",
        '→' => "rightarrow",
        '←' => "leftarrow",
        '·' => "cdot",
        '≈' => "approx",
        '□' => "diamond",
        _ => return None,
    })
}
