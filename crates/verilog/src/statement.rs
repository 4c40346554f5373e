//! The assertions and covers of a design, with their names and places in the source.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use crate::netlist::{Cell, Module};
use crate::yosys::Workspace;

/// What a statement asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// It must always hold.
    Assert,
    /// Some trace must make it hold.
    Cover,
    /// It must come to hold, as in `assert property (s_eventually …)`.
    Live,
}

/// One statement of one instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// What it asks for.
    pub kind: Kind,
    /// The path of its instance and its label, as in `fifo.no_overflow`. Without a label, its keyword
    /// and its line stand in, as in `fifo.assert_43`. No two statements have the same.
    pub name: String,
    /// Its file and line.
    pub place: Option<(String, usize)>,
}

impl Statement {
    /// Whether a user means it by `wanted`: the end of its name, from a dot on, or `FILE:LINE` with
    /// the end of its path.
    pub fn is_called(&self, wanted: &str) -> bool {
        let is_there = |(file, line): &(String, usize)| {
            let end = wanted.strip_suffix(&format!(":{line}")).filter(|end| !end.is_empty());
            end.is_some_and(|end| Path::new(file).ends_with(end.trim_start_matches("./")))
        };
        self.name.strip_suffix(wanted).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
            || self.place.as_ref().is_some_and(is_there)
    }

    /// The statement of a cell, from its name in a flat netlist. One without a label is called like
    /// `$flatten\outer.\inner.$assert$a.v:43$7`.
    pub(crate) fn of_cell(kind: Kind, cell: &str, place: Option<(String, usize)>) -> Self {
        let Some(hidden) = cell.strip_prefix('$') else {
            return Self { kind, name: cell.to_owned(), place };
        };
        let path = hidden.strip_prefix("flatten").and_then(|rest| rest.split_once(".$"));
        let instance = path.map(|(path, _)| path.replace('\\', "") + ".").unwrap_or_default();
        let line = place.as_ref().map(|(_, line)| format!("_{line}")).unwrap_or_default();
        Self { kind, name: format!("{instance}{}{line}", kind.keyword()), place }
    }
}

impl Kind {
    fn keyword(self) -> &'static str {
        if self == Self::Cover { "cover" } else { "assert" }
    }
}

/// The statements by kind, and then by instance and place.
pub(crate) fn collect<'a>(module: &'a Module, work: &Workspace) -> Vec<(Statement, &'a Cell)> {
    let (mut found, mut texts) = (Vec::new(), HashMap::new());
    for (name, cell) in &module.cells {
        let kind = match &*cell.kind {
            "$assert" => Kind::Assert,
            "$cover" => Kind::Cover,
            "$live" => Kind::Live,
            _ => continue,
        };
        let span = cell.attributes.src.as_deref().and_then(Span::parse);
        let place = span.map(|span| {
            let text = texts.entry(span.file).or_insert_with(|| lines_of(span.file));
            (work.restore_names(span.file), span.line_of(kind.keyword(), text))
        });
        let statement = Statement::of_cell(kind, name, place);
        let instance = statement.name.rsplit_once('.').unwrap_or_default().0.to_owned();
        // Yosys numbers the copies that a loop makes in their order.
        let copy = name.rsplit('$').next().and_then(|number| number.parse::<u64>().ok());
        found.push(((kind, instance, span, copy), statement, cell));
    }
    found.sort_by(|left, right| left.0.cmp(&right.0));
    let (mut statements, cells): (Vec<_>, Vec<_>) =
        found.into_iter().map(|(_, statement, cell)| (statement, cell)).unzip();
    make_names_differ(&mut statements);
    statements.into_iter().zip(cells).collect()
}

/// Adds `_2`, `_3` and so on to a name that comes again.
pub(crate) fn make_names_differ(statements: &mut [Statement]) {
    let mut taken: HashSet<String> = statements.iter().map(|it| it.name.clone()).collect();
    let mut copies = HashMap::new();
    for Statement { name, .. } in statements {
        let copy = copies.entry(name.clone()).and_modify(|copy| *copy += 1).or_insert(1);
        if *copy > 1 {
            let mut others = (*copy..).map(|copy: usize| format!("{name}_{copy}"));
            *name = others.find(|other| taken.insert(other.clone())).unwrap_or_default();
        }
    }
}

fn lines_of(file: &str) -> Vec<String> {
    let text = fs::read(file).unwrap_or_default();
    String::from_utf8_lossy(&text).lines().map(str::to_lowercase).collect()
}

/// A stretch of a file, which Yosys writes as `a.v:4.16-7.19`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Span<'a> {
    file: &'a str,
    first_line: usize,
    column: usize,
    last_line: usize,
}

impl<'a> Span<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let (file, numbers) = text.split('|').next()?.rsplit_once(':')?;
        let mut numbers = numbers.split(['.', '-']).map(|number| number.parse().ok());
        let mut next = || numbers.next().flatten();
        Some(Self { file, first_line: next()?, column: next()?, last_line: next()? })
    }

    /// The line with the keyword. Old versions of Yosys start a statement where the one before ends.
    fn line_of(self, keyword: &str, lines: &[String]) -> usize {
        let has_keyword = |&line: &usize| {
            let skipped = if line == self.first_line { self.column.saturating_sub(1) } else { 0 };
            let text = lines.get(line.wrapping_sub(1)).and_then(|text| text.get(skipped..));
            text.and_then(|text| text.split("//").next()).is_some_and(|it| it.contains(keyword))
        };
        (self.first_line..self.last_line).find(has_keyword).unwrap_or(self.last_line)
    }
}
