//! Finds, in the preprocessed text, what Yosys would get wrong without a word: statements that it
//! leaves out, and wires whose drivers it shorts. Either could give a proof that does not hold.

use std::collections::BTreeSet;

use crate::error::Error;

#[derive(Default)]
pub struct Outline {
    /// The modules with an assertion or a cover.
    checking: BTreeSet<String>,
    /// What the first `bind` statement binds to.
    bound: Option<String>,
    /// The names that are assigned in the head of a `for` loop, and those that are elsewhere.
    counted: BTreeSet<String>,
    assigned: BTreeSet<String>,
}

impl Outline {
    /// Reads the log of `read_verilog -ppdump`.
    pub fn of(log: &str) -> Self {
        let mut outline = Self::default();
        for part in log.split("-- Verilog code after preprocessor --").skip(1) {
            outline.read(part.split("-- END OF DUMP --").next().unwrap_or(part));
        }
        outline
    }

    fn read(&mut self, text: &str) {
        let (mut module, mut previous, mut after_head) = ("", "", usize::MAX);
        for (word, rest) in words(text) {
            match (previous, word) {
                ("module", _) => module = word,
                ("bind", _) => _ = self.bound.get_or_insert_with(|| word.to_owned()),
                (_, "assert" | "cover") => _ = self.checking.insert(module.to_owned()),
                (_, "for") => after_head = after_brackets(rest).len(),
                _ => {}
            }
            let next = rest.trim_start();
            if next.starts_with("<=") || next.starts_with('=') && !next.starts_with("==") {
                let is_in_head = rest.len() > after_head;
                if is_in_head { &mut self.counted } else { &mut self.assigned }.insert(word.into());
            }
            previous = word;
        }
    }

    /// `problems` is the output of `check`. Blocks may share a loop counter, which only ever has
    /// constants for drivers.
    pub fn refuse_conflicts(&self, problems: &str) -> Result<(), Error> {
        let lines = problems.split("conflicting drivers for ").skip(1);
        let mut wires = lines.filter_map(|rest| rest.split([' ', ':']).next());
        let is_counter = |wire: &str| {
            let name = wire.rsplit(['.', '\\']).next().unwrap_or(wire);
            self.counted.contains(name) && !self.assigned.contains(name)
        };
        let Some(wire) = wires.find(|wire| !is_counter(wire)) else { return Ok(()) };
        Err(Error::Refused(format!(
            "`{}` has two drivers, or is an inout port with one",
            wire.replace('\\', "")
        )))
    }

    pub fn refuse_bind(&self) -> Result<(), Error> {
        let Some(target) = &self.bound else { return Ok(()) };
        Err(Error::Refused(format!(
            "Yosys ignores `bind {target}`, so its assertions would not be checked. Instantiate the \
             module in its place, for example under `ifdef FORMAL"
        )))
    }

    /// `modules` is the output of `ls`. One with parameters is listed as `$paramod…\name\…`.
    pub fn refuse_unused(&self, modules: &str) -> Result<(), Error> {
        let used: BTreeSet<&str> =
            modules.lines().map(|line| line.split('\\').nth(1).unwrap_or(line).trim()).collect();
        let unused: Vec<&str> =
            self.checking.iter().map(String::as_str).filter(|it| !used.contains(it)).collect();
        if unused.is_empty() {
            return Ok(());
        }
        Err(Error::Refused(format!(
            "the assertions of {} are outside the module that Yosys took for the top. Name the top \
             module with --top",
            unused.join(", ")
        )))
    }
}

/// What follows the first pair of round brackets.
fn after_brackets(text: &str) -> &str {
    let mut depth = 0;
    let end = text.find(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ')' && depth <= 0
    });
    &text[end.unwrap_or(0)..]
}

/// The identifiers and keywords outside comments and strings, each with the text after it. An escaped
/// one keeps its backslash.
fn words(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_in_word = |letter: char| letter.is_alphanumeric() || "_$`".contains(letter);
    std::iter::from_fn(move || {
        loop {
            let first = text.chars().next()?;
            let through = |end: &str| text[2..].find(end).map(|at| at + 2 + end.len());
            let length = match first {
                '/' if text.starts_with("/*") => through("*/"),
                '/' if text.starts_with("//") => through("\n"),
                '"' => string_length(text),
                '\\' => text.find(char::is_whitespace),
                _ if is_in_word(first) => text.find(|letter| !is_in_word(letter)),
                _ => Some(first.len_utf8()),
            };
            let token;
            (token, text) = text.split_at(length.unwrap_or(text.len()));
            if first == '\\' || is_in_word(first) {
                return Some((token, text));
            }
        }
    })
}

fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = true;
    let end = text.bytes().position(|byte| {
        let is_end = !is_escaped && (byte == b'"' || byte == b'\n');
        is_escaped = !is_escaped && byte == b'\\';
        is_end
    });
    end.map(|end| end + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_strings_and_longer_names_are_no_statements() {
        let text = r#"a /* bind */ "\" bind \\" b // bind
                      \bind  bind_é$ "open"#;
        assert_eq!(words(text).map(|it| it.0).collect::<Vec<_>>(), ["a", "b", r"\bind", "bind_é$"]);
    }

    #[test]
    fn only_a_mere_counter_may_have_two_drivers() {
        let mut outline = Outline::default();
        outline.read("for (i = (0); i <= 2; i = i + 1) x = i == 1; for (k = 0; k < 2; k++) k = a;");
        let conflict = |wire| format!("multiple conflicting drivers for top.\\u.{wire} [0]:\n");
        let is_refused = ["i", "k", "x"].map(|it| outline.refuse_conflicts(&conflict(it)).is_err());
        assert_eq!(is_refused, [false, true, true]);
    }
}
