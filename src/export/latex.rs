//! A trace as a LaTeX document that needs only pdflatex and its base packages.

use std::fmt::Write as _;
use std::io::{self, Write};

use ratatui::buffer::Buffer;

use super::drawing::{Mark, marks};
use super::{Outcome, Page, Printer, page};
use crate::snapshot::{Moment, Program};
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

    fn state(&self, out: &mut dyn Write, moment: &Moment, _: Outcome) -> io::Result<()> {
        let page = Page::new(moment);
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
                        if escaped.starts_with('<') { "?" } else { &escaped }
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
            '‘' | '’' | '′' => write!(out, "'"),
            '“' | '”' => write!(out, "''"),
            '\u{a0}' => write!(out, "~"),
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
    const SMALL: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
        mathit{o} pi rho varsigma sigma tau upsilon phi chi psi omega";
    const CAPITAL: &str = "mathrm{A} mathrm{B} Gamma Delta mathrm{E} mathrm{Z} mathrm{H} Theta mathrm{I} mathrm{K} \
        Lambda mathrm{M} mathrm{N} Xi mathrm{O} Pi mathrm{P} Sigma Sigma mathrm{T} Upsilon Phi mathrm{X} Psi Omega";
    const OTHERS: &str = "→rightarrow ←leftarrow ↑uparrow ↓downarrow ·cdot ≈approx □diamond ≤leq ≥geq ≠neq ¬neg ∧wedge ∨vee \
        ×times ÷div ∞infty ⟨langle ⟩rangle ↦mapsto ⇓Downarrow ›rangle »gg ▶triangleright ▸triangleright ◀triangleleft \
        ▲wedge ▼vee ▾vee ●bullet ◉odot ◆diamondsuit ✓surd ✗times ↵hookleftarrow █bullet ░cdot \
        ₁mathrm{_1} ₂mathrm{_2} ₙmathrm{_n} ᵢmathrm{_i}";
    match c {
        'α'..='ω' => SMALL.split(' ').nth(c as usize - 'α' as usize),
        'Α'..='Ω' => CAPITAL.split(' ').nth(c as usize - 'Α' as usize),
        _ => OTHERS.split(' ').find_map(|entry| entry.strip_prefix(c)),
    }
}
