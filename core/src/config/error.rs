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

/// Says that `name` is none of the `valid` names of its `kind`.
pub(super) fn unknown<'a>(kind: &str, name: &str, valid: impl Iterator<Item = &'a str>) -> String {
    let (name, valid) = (name.escape_debug(), valid.collect::<Vec<_>>().join(", "));
    if valid.is_empty() {
        format!("unknown {kind} `{name}`; there is none")
    } else {
        format!("unknown {kind} `{name}`; the choices are {valid}")
    }
}
