//! A derivation tree: as an outline in text, and with inference bars in LaTeX and HTML. One that is too
//! large for a page is split into named subtrees.

use super::names::{Legend, numbered};
use super::{BLANK, WrittenLine};
use crate::export::{Format, html, latex};
use crate::source::text::{clean, fit, pad, width};
use crate::view::derivation::{ending, twigs};

/// What a page has room for: letters across, and levels with bars and without.
const COLUMNS: usize = 104;
const LEVELS: [usize; 2] = [12, 24];

/// `\infer{rule}{premises}{conclusion}`
pub const MACRO: &str = r"\newcommand{\infer}[3]{\begin{tabular}[b]{@{}c@{}}#2\\\hline\rule{0pt}{2.4ex}#3\end{tabular}\,\raisebox{1.9ex}{\rm\scriptsize#1}}
";

struct Node<'a> {
    rule: &'a str,
    judgement: String,
    premises: Vec<usize>,
    /// The node is set apart, under this name.
    name: Option<String>,
}

/// Numbers the states as the run meets them: a node's end comes after its premises.
fn name_states_in_order(entries: &[WrittenLine], names: &mut Legend) {
    let mut open: Vec<&WrittenLine> = Vec::new();
    for entry in entries.iter().map(Some).chain([None]) {
        let ended = open.split_off(entry.map_or(0, |entry| entry.line.depth).min(open.len()));
        let states = ended.into_iter().rev().map(|it| &it.after).chain(entry.map(|it| &it.before));
        states.flatten().for_each(|state| _ = names.state(state));
        open.extend(entry);
    }
}

pub fn write(entries: &[WrittenLine], format: Format) -> String {
    let mut names = Legend::default();
    name_states_in_order(entries, &mut names);
    let mut nodes: Vec<Node> = Vec::new();
    let mut path: Vec<usize> = Vec::new();
    for entry in entries {
        let statement = names.statements(&entry.statements);
        let before = entry.before.as_ref().map_or(BLANK.to_owned(), |state| names.state(state));
        let unknown = if entry.line.after.is_some() { BLANK } else { "?" };
        let exit = entry.exit.map(|exit| fit(&clean(exit), 30));
        let after = ending(
            &entry.after.as_ref().map_or(unknown.to_owned(), |state| names.state(state)),
            exit.as_deref(),
        );
        let at = nodes.len();
        path.truncate(entry.line.depth);
        path.last().into_iter().for_each(|&conclusion| nodes[conclusion].premises.push(at));
        path.push(at);
        let rule = if entry.rule.is_empty() { "?" } else { entry.rule };
        nodes.push(Node {
            rule,
            judgement: format!("⟨{statement}, {before}⟩ → {after}"),
            premises: Vec::new(),
            name: None,
        });
    }
    let has_bars = matches!(format, Format::Latex | Format::Html);
    split(&mut nodes, has_bars);
    let roots = (0..nodes.len()).filter(|&at| at == 0 || nodes[at].name.is_some());
    if !has_bars {
        return outline(&nodes, roots, &names);
    }
    let escape = if format == Format::Html { html::escape } else { latex::escape };
    let tree = |root: usize| {
        let name =
            nodes[root].name.as_ref().map(|name| escape(&format!("{name} = "))).unwrap_or_default();
        match format {
            Format::Html => format!(
                "<div class=\"tree premises\"><span class=\"name\">{name}</span>{}</div>\n",
                bars(&nodes, root, format)
            ),
            _ => format!(
                "\\begin{{center}}\\mbox{{{name}{}}}\\end{{center}}\n",
                bars(&nodes, root, format)
            ),
        }
    };
    let legend = names.legend().map(|(name, text)| match format {
        Format::Html => format!("<tr><td class=\"name\">{name}<td>=<td>{}\n", escape(text)),
        _ => format!("\\row{{}}{} = {}\\par\n", escape(name), escape(text)),
    });
    let [start, end] = if format == Format::Html {
        ["<table>\n", "</table>\n"]
    } else {
        ["\\medskip\n", "\\medskip\n"]
    };
    format!("{}{start}{}{end}", String::from_iter(roots.map(tree)), String::from_iter(legend))
}

/// Sets the widest premises apart, from the leaves down, until each tree fits.
fn split(nodes: &mut [Node], has_bars: bool) {
    const NAME: (usize, usize) = (4, 0);
    let mut sizes = vec![NAME; nodes.len()];
    for at in (0..nodes.len()).rev() {
        loop {
            let premises = || nodes[at].premises.iter().map(|&premise| sizes[premise]);
            let across = premises()
                .map(|size| size.0 + 2)
                .sum::<usize>()
                .max(width(&nodes[at].judgement) + 3)
                + nodes[at].rule.len();
            let levels = 1 + premises().map(|size| size.1).max().unwrap_or(0);
            sizes[at] = (across, levels);
            let is_tall = levels > LEVELS[usize::from(!has_bars)];
            let size =
                |&&premise: &&usize| if is_tall { sizes[premise].1 } else { sizes[premise].0 };
            let largest = nodes[at]
                .premises
                .iter()
                .filter(|&&premise| sizes[premise] != NAME)
                .max_by_key(size)
                .copied();
            let Some(largest) = largest.filter(|_| is_tall || has_bars && across > COLUMNS) else {
                break;
            };
            sizes[largest] = NAME;
            nodes[largest].name = Some(String::new());
        }
    }
    (1..)
        .zip(nodes.iter_mut().filter_map(|node| node.name.as_mut()))
        .for_each(|(number, name)| *name = numbered('T', number));
}

fn bars(nodes: &[Node], at: usize, format: Format) -> String {
    let Node { rule, judgement, premises, .. } = &nodes[at];
    let premise = |&premise: &usize| match (&nodes[premise].name, format) {
        (Some(name), Format::Html) => format!("<span class=\"name\">{name}</span>"),
        (Some(name), _) => latex::escape(name),
        _ => bars(nodes, premise, format),
    };
    let premises = Vec::from_iter(premises.iter().map(premise));
    match format {
        Format::Html => format!(
            "<div class=\"node\"><div class=\"premises\">{}</div><div class=\"conclusion\" style=\"grid-row:2\">{}</div><small>{rule}</small></div>",
            premises.concat(),
            html::escape(judgement)
        ),
        _ => format!(
            "\\infer{{{}}}{{%\n{}}}{{{}}}",
            latex::escape(rule),
            premises.join("\\quad\n"),
            latex::escape(judgement)
        ),
    }
}

/// The names stand beside a tree that leaves them room, and otherwise under it.
fn outline(nodes: &[Node], roots: impl Iterator<Item = usize>, names: &Legend) -> String {
    let mut rows = Vec::new();
    for root in roots {
        rows.extend(nodes[root].name.iter().flat_map(|name| [String::new(), format!("{name} =")]));
        let mut found = Vec::new();
        let mut left = vec![(root, 0)];
        while let Some((at, depth)) = left.pop() {
            let Node { rule, judgement, premises, name } = &nodes[at];
            let name = name.clone().filter(|_| at != root);
            left.extend(
                premises
                    .iter()
                    .rev()
                    .filter(|_| name.is_none())
                    .map(|&premise| (premise, depth + 1)),
            );
            let room = if depth == 0 { 11 } else { 9 };
            found.push((depth, name.unwrap_or_else(|| format!("{rule:room$} {judgement}"))));
        }
        let depths = Vec::from_iter(found.iter().map(|row| row.0));
        rows.extend(twigs(&depths).into_iter().zip(found).map(|(twig, row)| twig + &row.1));
    }
    let column = names.legend().map(|entry| width(&entry.0)).max().unwrap_or(0);
    let mut legend = Vec::from_iter(
        names.legend().map(|(name, text)| format!("{} = {text}", pad(name, column))),
    );
    let widest = |rows: &[String]| rows.iter().map(|row| width(row)).max().unwrap_or(0);
    let margin = widest(&rows) + 8;
    if legend.len() <= rows.len() && margin + widest(&legend) <= 100 {
        rows.iter_mut()
            .zip(legend.drain(..))
            .for_each(|(row, entry)| *row = pad(row, margin) + &entry);
    } else {
        rows.push(String::new());
    }
    rows.into_iter().chain(legend).map(|row| row + "\n").collect()
}
