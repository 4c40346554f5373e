//! A strict checker of LRAT, as text or binary. It shares no code with the solver.
//!
//! It asks more than any real one. Ids have no gaps, each hint is unit in its turn and the last is
//! false, a RAT step lists just the clauses with the negated pivot, and the empty clause comes last.

use std::collections::{BTreeMap, HashSet};

#[derive(Debug, PartialEq)]
enum Line {
    Lemma { id: i32, lits: Vec<i32>, hints: Vec<i32> },
    Deletion(Vec<i32>),
}

/// What a correct proof has.
#[derive(Debug, Default, PartialEq)]
pub struct Summary {
    pub is_refutation: bool,
    pub deletions: usize,
    /// Those that have to list a clause.
    pub rat_steps: usize,
}

pub fn check(formula: &[Vec<i32>], proof: &[u8], is_binary: bool) -> Result<Summary, String> {
    let lines = if is_binary { parse_binary(proof) } else { parse_text(proof) };
    let mut clauses: BTreeMap<i32, Vec<i32>> = (1..).zip(formula.iter().cloned()).collect();
    let (mut summary, mut last) = (Summary::default(), formula.len() as i32);
    for line in lines.ok_or("bad syntax")? {
        match line {
            _ if summary.is_refutation => return Err("a line after the empty clause".into()),
            Line::Deletion(ids) => {
                for id in ids {
                    clauses.remove(&id).ok_or(format!("{id} is deleted but not there"))?;
                    summary.deletions += 1;
                }
            }
            Line::Lemma { id, .. } if id != last + 1 => return Err(format!("{id}: wrong id")),
            Line::Lemma { id, lits, hints } => {
                check_lemma(&clauses, &lits, &hints).map_err(|fault| format!("{id}: {fault}"))?;
                summary.rat_steps += usize::from(hints.iter().any(|&hint| hint < 0));
                (summary.is_refutation, last) = (lits.is_empty(), id);
                clauses.insert(id, lits);
            }
        }
    }
    Ok(summary)
}

fn check_lemma(
    clauses: &BTreeMap<i32, Vec<i32>>,
    lits: &[i32],
    hints: &[i32],
) -> Result<(), &'static str> {
    let mut falsified: HashSet<i32> = lits.iter().copied().collect();
    if falsified.len() < lits.len() || lits.iter().any(|lit| falsified.contains(&-lit)) {
        return Err("a repeated variable");
    }
    if hints.iter().all(|&hint| hint < 0) {
        let pivot = *lits.first().ok_or("no conflict")?;
        let parents = || clauses.iter().filter(|(_, other)| other.contains(&-pivot));
        if !parents().map(|(id, _)| -id).eq(hints.iter().copied()) {
            return Err("wrong list of parents");
        }
        let clashes = |&lit: &i32| lit != -pivot && falsified.contains(&-lit);
        let is_blocked = parents().all(|(_, other)| other.iter().any(clashes));
        return if is_blocked { Ok(()) } else { Err("not blocked") };
    }
    for (at, hint) in hints.iter().enumerate() {
        let clause = clauses.get(hint).ok_or("a hint is not there")?;
        let open: Vec<i32> = clause.iter().copied().filter(|l| !falsified.contains(l)).collect();
        match open[..] {
            [] if at + 1 == hints.len() => return Ok(()),
            [] => return Err("hints after the conflict"),
            [unit] if falsified.insert(-unit) => {}
            _ => return Err("a hint is not unit"),
        }
    }
    Err("no conflict")
}

/// The numbers up to the next zero.
fn list(numbers: &mut impl Iterator<Item = Option<i32>>) -> Option<Vec<i32>> {
    let mut list = Vec::new();
    loop {
        match numbers.next()?? {
            0 => return Some(list),
            number => list.push(number),
        }
    }
}

fn lemma(id: i32, numbers: &mut impl Iterator<Item = Option<i32>>) -> Option<Line> {
    Some(Line::Lemma { id, lits: list(numbers)?, hints: list(numbers)? })
}

fn parse_text(proof: &[u8]) -> Option<Vec<Line>> {
    let parse_line = |line: &str| {
        let mut words = line.strip_suffix('\n')?.split(' ').peekable();
        let id = words.next()?.parse().ok()?;
        let is_deletion = words.next_if_eq(&"d").is_some();
        let numbers = &mut words.map(|word| word.parse().ok());
        let line = if is_deletion { Line::Deletion(list(numbers)?) } else { lemma(id, numbers)? };
        numbers.next().is_none().then_some(line)
    };
    str::from_utf8(proof).ok()?.split_inclusive('\n').map(parse_line).collect()
}

fn parse_binary(proof: &[u8]) -> Option<Vec<Line>> {
    let (mut words, mut lines) = (proof.split_inclusive(|&byte| byte < 0x80), Vec::new());
    while let Some(kind) = words.next() {
        let numbers = &mut words.by_ref().map(|word| {
            let code = word.iter().rev().fold(0, |code, byte| code << 7 | i64::from(byte & 0x7f));
            i32::try_from(if code % 2 == 1 { -(code / 2) } else { code / 2 }).ok()
        });
        lines.push(match kind {
            b"a" => lemma(numbers.next()??, numbers)?,
            b"d" => Line::Deletion(list(numbers)?),
            _ => return None,
        });
    }
    Some(lines)
}
