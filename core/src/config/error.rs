//! What can be wrong with a configuration. Every message ends with what would have been right.

/// A fault in a configuration, displayed as `origin:line: cause`.
#[derive(Clone, Debug, Eq, PartialEq, thiserror::Error)]
#[error("{origin}{}: {cause}", line.map(|line| format!(":{line}")).unwrap_or_default())]
#[non_exhaustive]
pub struct ConfigError {
    /// The file, the preset or the `KEY=VALUE` setting at fault.
    pub origin: String,
    /// The line in the file, from 1.
    pub line: Option<usize>,
    /// What is wrong, and the valid choices.
    pub cause: String,
}

impl ConfigError {
    /// The fault that a TOML parser reports as `message`, at the byte `offset` of `text`.
    ///
    /// A parser stumbles over a pasted no-break space without naming it, and speaks of `u64` and
    /// `f64`. This gives the cause as the author of the file would see it.
    ///
    /// ```
    /// let error = bisat_core::ConfigError::in_toml("my.toml", "a\u{A0}= 1", Some(1), "bad key");
    /// assert!(error.to_string().starts_with("my.toml:1: column 2 has a no-break space"));
    /// ```
    pub fn in_toml(origin: &str, text: &str, offset: Option<usize>, message: &str) -> Self {
        let lines_before = |end| text.bytes().take(end).filter(|&byte| byte == b'\n').count();
        let index = offset.map(lines_before);
        let lookalike = index.and_then(|index| lookalike_in(text.lines().nth(index)?));
        let cause = lookalike.unwrap_or_else(|| in_plain_words(message));
        Self { origin: origin.into(), line: index.map(|index| index + 1), cause }
    }
}

/// Names the first character outside strings and comments that passes for one of TOML's own, as
/// web pages and word processors leave them.
fn lookalike_in(line: &str) -> Option<String> {
    let mut quote = None;
    let mut characters = line.chars().zip(1..);
    while let Some((character, column)) = characters.next() {
        match (quote, character) {
            (Some('"'), '\\') => drop(characters.next()),
            (Some(open), _) => quote = (character != open).then_some(open),
            (None, '"' | '\'') => quote = Some(character),
            (None, '#') => break,
            (None, _) => {
                if let Some((name, remedy)) = describe_lookalike(character) {
                    let code = u32::from(character);
                    return Some(format!("column {column} has {name} (U+{code:04X}); {remedy}"));
                }
            }
        }
    }
    None
}

fn describe_lookalike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\0'..='\x7F' => return None,
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ("a no-break space", "type a plain space"),
        _ if character.is_whitespace() => ("a special space", "type a plain space"),
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => {
            ("an invisible character", "delete it")
        }
        '\u{2018}'..='\u{201F}' | '«' | '»' => ("a typographic quote", "type \""),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", "type -"),
        '\u{FF01}'..='\u{FF5E}' => ("a full-width character", "type the ASCII one"),
        _ => return None,
    })
}

/// Rewrites serde's `invalid type: string "1", expected u64` and its kin.
fn in_plain_words(message: &str) -> String {
    let parts = (message.strip_prefix("invalid type: "))
        .or_else(|| message.strip_prefix("invalid value: "))
        .and_then(|rest| rest.rsplit_once(", expected "));
    let Some((found, expected)) = parts else { return message.to_owned() };
    let expected = match expected {
        "u32" | "u64" | "usize" => "a whole number from 0",
        "a nonzero u32" | "a nonzero usize" => "a whole number from 1",
        "f64" => "a number",
        "a boolean" => "true or false",
        _ => return message.to_owned(),
    };
    let is_value = |text: &str| text.parse::<f64>().is_ok() || text.parse::<bool>().is_ok();
    match found.strip_prefix("string ") {
        Some(quoted) if is_value(quoted.trim_matches('"')) => {
            format!("expected {expected}, found the text {quoted}; remove the quotes")
        }
        _ => format!("expected {expected}, found {found}"),
    }
}

/// Says that `name` is none of the `valid` names of its `kind`.
pub(super) fn unknown<'a>(kind: &str, name: &str, valid: impl Iterator<Item = &'a str>) -> String {
    let (name, valid) = (name.escape_debug(), valid.collect::<Vec<_>>().join(", "));
    if valid.is_empty() {
        format!("unknown {kind} `{name}`; there is none")
    } else {
        format!("unknown {kind} `{name}`; the choices are {valid}")
    }
}
