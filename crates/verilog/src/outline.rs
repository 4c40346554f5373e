//! Finds, in the preprocessed text, the statements that Yosys would leave out without a word. A
//! design would then be proved without them.

use std::collections::BTreeSet;

use crate::error::Error;

#[derive(Default)]
pub struct Outline {
    /// The modules with an assertion or a cover.
    checking: BTreeSet<String>,
    /// What the first `bind` statement binds to.
    bound: Option<String>,
}

impl Outline {
    /// Reads the log of `read_verilog -ppdump`.
    pub fn of(log: &str) -> Self {
        let mut outline = Self::default();
        for part in log.split("-- Verilog code after preprocessor --").skip(1) {
            let mut words = words(part.split("-- END OF DUMP --").next().unwrap_or(part));
            let mut module = "";
            while let Some(word) = words.next() {
                match word {
                    "module" => module = words.next().unwrap_or_default(),
                    "assert" | "cover" => _ = outline.checking.insert(module.to_owned()),
                    "bind" if outline.bound.is_none() => {
                        outline.bound = words.next().map(Into::into)
                    }
                    _ => {}
                }
            }
        }
        outline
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

/// The identifiers and keywords outside comments and strings. An escaped one keeps its backslash.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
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
                return Some(token);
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
        assert_eq!(words(text).collect::<Vec<_>>(), ["a", "b", r"\bind", "bind_é$"]);
    }
}
