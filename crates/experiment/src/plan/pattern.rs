//! Finds the files that a glob pattern names. `{a,b}` stands for each of its parts, as in a shell.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

/// More alternatives than this come from a slip.
const MOST_ALTERNATIVES: usize = 10_000;

pub struct Match {
    pub path: PathBuf,
    /// The path below the fixed part of the pattern.
    pub name: String,
    /// With the fixed part.
    pub long_name: String,
}

/// The files that `pattern` names, starting at `folder`. It is an error if there are none.
pub fn search(folder: &Path, pattern: &str) -> Result<Vec<Match>, String> {
    // Braces may also be part of a name, and that reading comes first.
    let plain = search_with(folder, pattern, false);
    if plain.is_ok() || first_group(pattern).is_none() {
        return plain;
    }
    search_with(folder, pattern, true)
}

fn search_with(folder: &Path, pattern: &str, has_groups: bool) -> Result<Vec<Match>, String> {
    let has_wildcard = |text: &str| text.contains(['*', '?', '[']);
    let given = Path::new(pattern);
    let is_literal = folder.join(given).is_file();
    let is_fixed = |path: &&Path| {
        let path = path.to_string_lossy();
        is_literal || !(has_wildcard(&path) || has_groups && path.contains('{'))
    };
    let fixed = given.ancestors().skip(1).find(is_fixed).unwrap_or(Path::new(""));
    let rest = given.strip_prefix(fixed).unwrap_or(given).to_string_lossy();
    let rest = if is_literal { Pattern::escape(&rest) } else { rest.into_owned() };
    let root = folder.join(fixed);
    let root = root.canonicalize().map_err(|cause| format!("{}: {cause}", root.display()))?;
    let missing = |pattern: &str| format!("no file in {} matches `{pattern}`", root.display());

    let mut found = Vec::new();
    for alternative in if has_groups { expand(&rest)? } else { vec![rest.clone()] } {
        let paths = files(&root, &alternative)?;
        // `*.{aig,aag}` may find one kind only, but a file that is named in full must be there.
        if paths.is_empty() && !has_wildcard(&alternative) {
            return Err(missing(&alternative));
        }
        for path in paths {
            let name = text(path.strip_prefix(&root).unwrap_or(&path))?.to_owned();
            let long_name = text(&fixed.join(&name))?.to_owned();
            found.push(Match { path, name, long_name });
        }
    }
    if found.is_empty() { Err(missing(&rest)) } else { Ok(found) }
}

fn files(root: &Path, pattern: &str) -> Result<Vec<PathBuf>, String> {
    let whole = Path::new(&Pattern::escape(text(root)?)).join(pattern);
    let options = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let paths =
        glob::glob_with(text(&whole)?, options).map_err(|it| format!("bad pattern: {}", it.msg))?;
    let paths = paths.filter(|path| !path.as_ref().is_ok_and(|path| path.is_dir()));
    paths.map(|path| path.map_err(|cause| cause.to_string())).collect()
}

fn text(path: &Path) -> Result<&str, String> {
    path.to_str().ok_or_else(|| format!("{}: the path is not UTF-8", path.display()))
}

/// The patterns without braces that one with braces stands for, in order.
fn expand(pattern: &str) -> Result<Vec<String>, String> {
    let (mut left, mut done) = (vec![pattern.to_owned()], Vec::new());
    while let Some(pattern) = left.pop() {
        match first_group(&pattern) {
            None => done.push(pattern),
            Some(marks) => {
                let (before, after) =
                    (&pattern[..marks[0]], &pattern[marks[marks.len() - 1] + 1..]);
                let parts = marks.windows(2).rev().map(|ends| &pattern[ends[0] + 1..ends[1]]);
                left.extend(parts.map(|part| format!("{before}{part}{after}")));
            }
        }
        if done.len() > MOST_ALTERNATIVES {
            return Err(format!("the braces make more than {MOST_ALTERNATIVES} patterns"));
        }
    }
    Ok(done)
}

/// The offsets of the braces and commas of the first group that closes and has a comma.
fn first_group(pattern: &str) -> Option<Vec<usize>> {
    let (mut open, mut is_in_class) = (Vec::<Vec<usize>>::new(), false);
    for (offset, letter) in pattern.char_indices() {
        match letter {
            '[' | ']' => is_in_class = letter == '[',
            _ if is_in_class => {}
            '{' => open.push(vec![offset]),
            ',' => open.last_mut().into_iter().for_each(|marks| marks.push(offset)),
            '}' => match open.pop() {
                Some(marks) if marks.len() > 1 => return Some([marks, vec![offset]].concat()),
                _ => {}
            },
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_expand_as_in_a_shell() {
        let expanded = |pattern| expand(pattern).unwrap().join(" ");
        assert_eq!(expanded("{a,b}/*.aig{,.xz}"), "a/*.aig a/*.aig.xz b/*.aig b/*.aig.xz");
        assert_eq!(expanded("{a{1,2},b}"), "a1 b a2 b");
        for plain in ["{a}", "{a,b", "a,b}", "[{]a,b}"] {
            assert_eq!(expanded(plain), plain);
        }
        assert!(expand(&"{a,b}".repeat(40)).is_err());
    }
}
