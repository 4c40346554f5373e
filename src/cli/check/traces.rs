//! The folder with a witness and a waveform for each property that has a trace.

use std::borrow::Cow;
use std::fs;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use super::subject::Subject;
use crate::check::{Property, Witness};
use crate::cli::console::Failure;
use crate::cli::named::{Named, write};
use crate::cli::session::Session;
use crate::waveform::{Bit, Drawing, Wire};

const MAX_STEM: usize = 120;
const REPLAY_MAP: &str = "signals.aim";

#[derive(Clone)]
pub struct TraceFiles {
    pub witness: String,
    pub waveform: String,
}

pub struct Traces<'a> {
    subject: &'a Subject,
    folder: Option<PathBuf>,
    /// Whether the user has named the folder.
    is_chosen: bool,
}

impl<'a> Traces<'a> {
    /// Removes the traces that an earlier run has left for these properties. The default folder is
    /// made with the first trace.
    pub fn prepare(
        chosen: Option<&Path>,
        subject: &'a Subject,
        properties: &[Property],
    ) -> Result<Self, Failure> {
        let default = subject.is_verilog().then(|| format!("{}.traces", harmless(&subject.name)));
        let folder = chosen.map(PathBuf::from).or(default.map(PathBuf::from));
        let traces = Self { subject, folder, is_chosen: chosen.is_some() };
        chosen.map(make_folder).transpose()?;
        let Some(folder) = &traces.folder else { return Ok(traces) };
        let mut old: Vec<_> = properties.iter().flat_map(|&it| traces.paths(folder, it)).collect();
        // An edit of the source renames the statements that have no label.
        if chosen.is_none() && properties.len() == Property::all(subject.design.model()).count() {
            let all =
                fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
            let witnesses = all.filter(|path| path.extension().is_some_and(|end| end == "aiw"));
            old.extend(witnesses.flat_map(|path| [path.with_extension("vcd"), path]));
        }
        for path in old.iter().filter(|path| path.is_file()) {
            let failed = |cause| Failure::new(format!("cannot remove {}: {cause}", path.display()));
            fs::remove_file(path).map_err(failed)?;
        }
        Ok(traces)
    }

    /// A folder that the user did not ask for is no reason to end the check.
    pub fn write(
        &self,
        witness: &Witness,
        session: &Session,
    ) -> Result<Option<TraceFiles>, Failure> {
        match self.folder.as_ref().map(|folder| self.write_into(folder, witness)).transpose() {
            Err(Failure::Error(why)) if !self.is_chosen => {
                session.warn(format_args!("{why}; --traces chooses another folder"));
                Ok(None)
            }
            written => written,
        }
    }

    fn write_into(&self, folder: &Path, witness: &Witness) -> Result<TraceFiles, Failure> {
        let (subject, property) = (self.subject, witness.property());
        make_folder(folder)?;
        subject.replay_map.iter().try_for_each(|map| write(&folder.join(REPLAY_MAP), map))?;
        let paths = self.paths(folder, property);
        write(&paths[0], &witness.answer(&subject.design))?;

        let name = subject.name_of(property).map_or_else(|| property.to_string().into(), Cow::from);
        let event = if subject.is_cover(property) { "covered" } else { "failed" };
        let title = format!("{name} {event} at step {}", witness.depth());
        let (model, mut wires) = (subject.design.model(), subject.design.wires().into_owned());
        if let Property::Bad(index) = property {
            wires.push(Wire::new(&format!("bisat_{event}"), vec![Bit::Signal(model.bad()[index])]));
        }
        let top = if subject.is_verilog() { &subject.name } else { "model" };
        Named::create(Some(&paths[1]), |file| {
            let drawing = Drawing { model, wires: &wires, top };
            drawing.write(witness.trace(), &title, witness.loop_start(), BufWriter::new(file))
        })?;
        let [witness, waveform] = paths.map(|path| path.display().to_string());
        Ok(TraceFiles { witness, waveform })
    }

    /// The witness and the waveform. A name that had to be changed gets the label, to stay unique.
    fn paths(&self, folder: &Path, property: Property) -> [PathBuf; 2] {
        let stem = match self.subject.statement(property).map(|it| (&it.name, harmless(&it.name))) {
            Some((name, stem)) if *name == stem => stem,
            Some((_, stem)) => format!("{stem}-{property}"),
            None => property.to_string(),
        };
        let witness = if self.subject.design.is_btor2() { "wit" } else { "aiw" };
        [witness, "vcd"].map(|extension| folder.join(format!("{stem}.{extension}")))
    }
}

fn harmless(name: &str) -> String {
    let keep = |it: char| if it.is_ascii_alphanumeric() || it == '.' { it } else { '_' };
    name.trim_start_matches('.').chars().take(MAX_STEM).map(keep).collect()
}

fn make_folder(folder: &Path) -> Result<(), Failure> {
    fs::create_dir_all(folder)
        .map_err(|cause| Failure::new(format_args!("cannot make {}: {cause}", folder.display())))
}
