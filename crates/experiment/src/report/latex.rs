//! Tables as LaTeX, with the rounded figures of the page, and a document that gathers them and the
//! figures. A table needs the package `booktabs`, and a long one `longtable` too.

use super::content::{Block, Cell, Section, Style, Table};
use super::results::Results;
use super::sections::subtitle;
use super::terminal::printable;

/// A table with more rows than this may run over several pages.
const PAGE_ROWS: usize = 45;
/// A column with longer text than this wraps.
const WIDEST_LETTERS: usize = 48;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[a4paper, margin=2cm]{geometry}
\usepackage{booktabs, graphicx, longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
% Shrinks what is wider than the page.
\newsavebox{\content}
\newcommand{\fit}[1]{\sbox{\content}{#1}%
  \ifdim\wd\content>\linewidth\resizebox{\linewidth}{!}{\usebox{\content}}\else\usebox{\content}\fi}
\begin{document}
";

pub fn table(table: &Table) -> String {
    let kind = if is_long(table) { "longtable" } else { "tabular" };
    let columns: String = (0..table.columns.len()).map(|it| alignment(table, it)).collect();
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let mut text = format!("\\begin{{{kind}}}{{{columns}}}\n\\toprule\n");
    text += &line(table.columns.iter().map(|name| escape(name)).collect());
    text += if is_long(table) { "\\midrule\n\\endhead\n" } else { "\\midrule\n" };
    text.extend(table.rows.iter().map(|row| line(row.iter().map(cell).collect())));
    text + &format!("\\bottomrule\n\\end{{{kind}}}%\n")
}

pub fn document(results: &Results, sections: &[Section]) -> String {
    let (title, subtitle) =
        (escape(&results.plan.title), escape(&subtitle(&results.plan).join("; ")));
    let mut text = format!("{PREAMBLE}{{\\LARGE {title}\\par}}\n{subtitle}\n\n");
    for section in sections {
        text += &format!("\\section*{{{}}}\n", escape(section.title));
        text.extend(section.blocks.iter().map(block));
    }
    text + "\\end{document}\n"
}

fn block(block: &Block) -> String {
    let note = |caption: &str| format!("{{\\small {}\\par}}", escape(caption));
    match block {
        Block::Text(text) => escape(text) + "\n\n",
        Block::Table(table) => {
            let size =
                if is_long(table) { r"{\scriptsize\setlength{\tabcolsep}{3pt}" } else { r"\fit{" };
            format!("{size}\\input{{tables/{}}}}}\n\n{}\n\n", table.name, note(&table.caption))
        }
        Block::Figures(figures) => {
            let figures = figures.iter().map(|figure| {
                format!(
                    "\\begin{{minipage}}[t]{{{:.2}\\linewidth}}\n\
                     \\includegraphics[width=\\linewidth]{{figures/{}}}\n\n{}\\end{{minipage}}\n{}",
                    0.98 * figure.drawing.share_of_page,
                    figure.name,
                    note(&figure.caption),
                    // A page may end after a figure that fills its line.
                    if figure.drawing.share_of_page > 0.5 { "\n" } else { "" }
                )
            });
            figures.collect::<String>() + "\n"
        }
    }
}

fn is_long(table: &Table) -> bool {
    table.rows.len() > PAGE_ROWS
}

fn alignment(table: &Table, column: usize) -> &'static str {
    let is_wide = |row: &Vec<Cell>| row[column].display().0.chars().count() > WIDEST_LETTERS;
    match table.is_text(column) {
        false => "r",
        true if table.rows.iter().any(is_wide) => "p{24em}",
        true => "l",
    }
}

fn cell(cell: &Cell) -> String {
    let (main, detail) = cell.display();
    let main = match cell {
        Cell::Empty | Cell::Text(_) => escape(&main),
        Cell::Number(_, Style::Large) if main.contains('e') => {
            format!("${}}}$", main.replace('e', r" \cdot 10^{"))
        }
        Cell::Run { is_best: true, .. } => format!(r"\textbf{{{main}}}"),
        _ => signed(&main),
    };
    match (cell, detail) {
        (_, None) => main,
        (Cell::Estimate(..), Some(interval)) => {
            format!(r"{main} {{\scriptsize {}}}", signed(&interval))
        }
        (_, Some(detail)) => format!(r"{main} {{\scriptsize {}}}", escape(&detail)),
    }
}

/// A hyphen is too short for a minus.
fn signed(numbers: &str) -> String {
    numbers.replace('-', "$-$")
}

/// Text that prints as it is. A letter that pdfLaTeX has no font for shows as its code.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for letter in printable(text).chars() {
        // These pairs would melt into a dash or a quotation mark.
        if matches!(letter, '-' | '\'' | ',') && escaped.ends_with(letter) {
            escaped += "{}";
        }
        match letter {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', letter]),
            // At the start of a row these would belong to the end of the last.
            '[' | '(' | '*' if escaped.trim_start().is_empty() => {
                escaped.extend(['{', letter, '}'])
            }
            '\\' => escaped += r"\textbackslash{}",
            '^' => escaped += r"\textasciicircum{}",
            '~' => escaped += r"\textasciitilde{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '|' => escaped += r"\textbar{}",
            '`' => escaped += r"\textasciigrave{}",
            '"' => escaped += r#"\texttt{"}"#,
            '…' => escaped += r"\dots{}",
            '→' => escaped += r"$\to$",
            '≥' => escaped += r"$\geq$",
            ' '..='~' => escaped.push(letter),
            'À'..='ÿ' if !"ÐÞðþ".contains(letter) => escaped.push(letter),
            _ => escaped += &format!("U+{:04X}", u32::from(letter)),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_become_a_command() {
        assert_eq!(
            escape(r"\input{a_b} 5% & $^"),
            r"\textbackslash{}input\{a\_b\} 5\% \& \$\textasciicircum{}"
        );
        assert_eq!(escape("[1] --x\nü字"), r"{[}1] -{}-x\textbackslash{}nüU+5B57");
    }
}
