//! The text of an experiment file, kept so that an error can name its line.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use bisat_presets::ConfigError;
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::error::Error;
use crate::input;

pub struct Source {
    path: PathBuf,
    text: String,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Error> {
        Ok(Self { path: path.to_owned(), text: input::read_to_string(path)? })
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        toml::from_str(&self.text).map_err(|error| {
            let offset = error.span().map(|span| span.start);
            let cause = ConfigError::in_toml("", &self.text, offset, error.message()).cause;
            match offset {
                Some(offset) => self.error_at(offset, cause),
                None => self.error_anywhere(cause),
            }
        })
    }

    /// The folder from which the file's paths start.
    pub fn folder(&self) -> &Path {
        self.path.parent().filter(|path| *path != Path::new("")).unwrap_or(Path::new("."))
    }

    /// The file's name without its extension.
    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// An error on the line of `culprit`.
    pub fn error<T>(&self, culprit: &Spanned<T>, cause: impl Display) -> Error {
        self.error_at(culprit.span().start, cause)
    }

    /// An error that no one line is to blame for.
    pub fn error_anywhere(&self, cause: impl Display) -> Error {
        Error::file(&self.path, cause)
    }

    fn error_at(&self, offset: usize, cause: impl Display) -> Error {
        let line = 1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        Error::Line { path: self.path.clone(), line, cause: cause.to_string() }
    }

    /// Refuses a list that is empty or has an entry twice.
    pub fn check_list<T: PartialEq + Display>(
        &self,
        list: &Spanned<Vec<Spanned<T>>>,
    ) -> Result<(), Error> {
        let entries = list.get_ref();
        if entries.is_empty() {
            return Err(self.error(list, "the list is empty"));
        }
        match entries.iter().enumerate().find(|(index, entry)| entries[..*index].contains(entry)) {
            Some((_, entry)) => Err(self.error(entry, format!("`{entry}` is listed twice"))),
            None => Ok(()),
        }
    }
}
