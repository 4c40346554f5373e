//! Runs Yosys, without a shell, in the user's working folder.
//!
//! Yosys's scripts have no reliable quoting, and it expands patterns in file names. So no script
//! gets a path that is not [plain](is_plain): such a file or folder has a stand-in in a temporary
//! folder, and messages get the real name back.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, thread};

use bisat_formats::input::{self, Input};
use tempfile::TempDir;

use crate::error::Error;

const POLL: Duration = Duration::from_millis(5);
/// Warnings that say nothing about the design, or that are looked into elsewhere. Yosys sees loops in
/// words where the bits have none.
const IGNORED: &str = "found logic loop|Replacing memory|did not match any|tri-state|\
                       conflicting drivers|Driver-driver conflict";

pub struct Workspace<'a> {
    folder: TempDir,
    stop: &'a dyn Fn() -> bool,
    /// Each stand-in with what it stands for.
    stand_ins: Vec<(String, String)>,
    pub warnings: Vec<String>,
}

impl<'a> Workspace<'a> {
    pub fn new(stop: &'a dyn Fn() -> bool) -> Result<Self, Error> {
        let parent = Some(std::path::absolute(env::temp_dir())?).filter(|path| is_plain(path));
        let folder = TempDir::with_prefix_in("bisat-", parent.unwrap_or_else(|| "/tmp".into()))?;
        Ok(Self { folder, stop, stand_ins: Vec::new(), warnings: Vec::new() })
    }

    /// The path of a scratch file.
    pub fn path(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    pub fn read(&self, name: &str) -> Result<String, Error> {
        Ok(String::from_utf8_lossy(&fs::read(self.path(name))?).into_owned())
    }

    /// Writes a file that messages call `shown`, and gives its path.
    pub fn write(&mut self, shown: &str, text: impl AsRef<[u8]>) -> Result<String, Error> {
        let path = self.stand_in(".v", shown.to_owned());
        fs::write(&path, text)?;
        Ok(path)
    }

    /// A plain path to a folder.
    pub fn folder(&mut self, folder: &Path) -> Result<String, Error> {
        let shown = folder.display().to_string();
        let real = fs::canonicalize(folder).map_err(|cause| input::Error::new(&shown, cause))?;
        if is_plain(folder) {
            return Ok(shown);
        }
        let link = self.stand_in(".d", shown.trim_end_matches('/').to_owned());
        symlink(real, &link)?;
        Ok(link)
    }

    /// The arguments with which `read_verilog` reads a file, however it is named and saved.
    pub fn source(&mut self, path: &Path) -> Result<String, Error> {
        let (shown, text) =
            (path.display().to_string(), Input::open(path)?.into_text()?.into_bytes()?);
        let failed = |cause| input::Error::new(&shown, cause);
        let is_clean = path.is_file()
            && fs::read(path).map_err(failed)?.iter().filter(|&&byte| byte != b'\r').eq(&text);
        if is_clean && is_plain(path) {
            return Ok(shown);
        }
        let parent = path.parent().filter(|parent| *parent != Path::new(""));
        let folder = self.folder(parent.unwrap_or(Path::new(".")))?;
        Ok(match path.file_name().map(Path::new).filter(|name| is_clean && is_plain(name)) {
            Some(name) => format!("{folder}/{}", name.display()),
            None => format!("-I{folder} {}", self.write(&shown, text)?),
        })
    }

    /// A text with the real name for each stand-in.
    pub fn restore_names(&self, text: &str) -> String {
        self.stand_ins.iter().fold(text.to_owned(), |text, (path, real)| text.replace(path, real))
    }

    pub fn run(&mut self, script: &str) -> Result<(), Error> {
        fs::write(self.path("script.ys"), script)?;
        let program = PathBuf::from(env::var_os("YOSYS").unwrap_or_else(|| "yosys".into()));
        let log = File::create(self.path("log"))?;
        let mut child = Command::new(&program)
            .args(["-q", "-w", IGNORED, "-s", &self.path("script.ys")])
            .stdin(Stdio::null())
            .stdout(log.try_clone()?)
            .stderr(log)
            .spawn()
            .map_err(|cause| Error::NoYosys { program: program.display().to_string(), cause })?;
        let status = loop {
            // Ctrl-C also reaches Yosys, whose death is then no error.
            let status = child.try_wait()?;
            if (self.stop)() {
                child.kill().and_then(|()| child.wait())?;
                return Err(Error::Stopped);
            }
            match status {
                Some(status) => break status,
                None => thread::sleep(POLL),
            }
        };
        let log = self.restore_names(&self.read("log")?);
        let log = log.replace(|letter: char| letter.is_control() && letter != '\n', " ");
        if !status.success() {
            return Err(Error::Yosys(match log.find("ERROR: ") {
                Some(at) => {
                    let line = log[..at].rfind('\n').map_or(0, |end| end + 1);
                    log[line..].replacen("ERROR: ", "", 1).trim_end().to_owned()
                }
                None => format!("it ended with {status}\n{log}").trim_end().to_owned(),
            }));
        }
        for line in log.lines().filter(|line| line.contains("Warning: ")) {
            // Once for a wire, and not for each of its bits.
            let is_index = |word: &&str| word.starts_with('[') && word.ends_with(']');
            let words = line.split(' ').filter(|word| *word != "Warning:" && !is_index(word));
            let warning = words.collect::<Vec<_>>().join(" ").replace(".\\", ".");
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        Ok(())
    }

    /// Yosys makes a free wire of one bit for a name that it does not know, and then `cuont < 5` is
    /// always true. A wire that is declared by its use in a port has a driver, and passes.
    pub fn refuse_unknown_names(&self) -> Result<(), Error> {
        let is_undriven = |name: &str| {
            self.warnings
                .iter()
                .any(|it| it.ends_with(&format!(".{name} is used but has no driver.")))
        };
        let unknown = self.warnings.iter().find_map(|warning| {
            let (place, rest) = warning.split_once("Identifier `\\")?;
            let name = rest.strip_suffix("' is implicitly declared.")?;
            is_undriven(name).then_some((place, name))
        });
        unknown.map_or(Ok(()), |(place, name)| {
            Err(Error::Refused(format!(
                "{place}`{name}` is not declared, and nothing drives it. It may be misspelt, or \
                 inside an instance, where Yosys cannot look"
            )))
        })
    }

    fn stand_in(&mut self, extension: &str, real: String) -> String {
        let path = self.path(&format!("{}{extension}", self.stand_ins.len()));
        self.stand_ins.push((path.clone(), real));
        path
    }
}

/// Whether Yosys takes a path as it is.
fn is_plain(path: &Path) -> bool {
    let is_harmless = |letter: char| letter.is_ascii_alphanumeric() || "_./-".contains(letter);
    path.to_str().is_some_and(|path| !path.starts_with('-') && path.chars().all(is_harmless))
}
