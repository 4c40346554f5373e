//! A model together with what its source says beyond the gates: the wires to show, and the format in
//! which to answer.
//!
//! ```
//! # use bisat_circuit as bisat;
//! # let open = |text: &'static str| bisat_formats::input::Input::new("memory", text.as_bytes());
//! use bisat::design::{self, Finding};
//!
//! let design = design::read(open("1 sort bitvec 1\n2 zero 1\n3 bad 2\n")?)?;
//! assert_eq!(design.answer("b0", Finding::Proved), "unsat\nb0\n.\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use crate::aiger::{self, Error, Model, Trace};
use crate::btor2::{self, Variables};
use crate::input::{self, Input};
use crate::waveform::{self, Wire};

/// How much of a file is looked at to tell its format.
const SNIFFED: usize = 4096;

/// A model from any source.
#[derive(Clone, Debug)]
pub struct Design {
    model: Model,
    /// `None` if the symbols of the model name them.
    wires: Option<Vec<Wire>>,
    /// Only a model from BTOR2 has them.
    variables: Option<Variables>,
}

/// What is known about a property.
#[derive(Clone, Copy, Debug)]
pub enum Finding<'a> {
    /// It holds.
    Proved,
    /// This trace breaks it.
    Failed(&'a Trace),
    /// Nothing.
    Open,
}

/// Reads an AIGER or BTOR2 file, which may be compressed, or standard input if the path is `-`.
///
/// # Errors
///
/// If the file cannot be read, or is not a well-formed model.
pub fn open(path: impl AsRef<Path>) -> Result<Design, Error> {
    read(Input::open(path)?)
}

/// Reads AIGER or BTOR2 from all that is left of an input. The content tells which it is.
///
/// # Errors
///
/// As for [`open`].
pub fn read(input: Input) -> Result<Design, Error> {
    aiger::read_with(input, |bytes| match btor2::is_start(bytes) {
        true => btor2::parse(bytes),
        false => aiger::parse(bytes).map(Design::from),
    })
}

/// Whether an input starts as AIGER or BTOR2 does.
///
/// # Errors
///
/// If it cannot be read.
pub fn is_model(input: Input) -> Result<bool, input::Error> {
    let (name, mut start) = (input.name().to_owned(), Vec::new());
    let read = input.into_text()?.take(SNIFFED as u64).read_to_end(&mut start);
    let is_model =
        start.starts_with(b"aig") || start.starts_with(b"aag") || btor2::is_start(&start);
    read.map(|_| is_model).map_err(|cause| input::Error::new(&name, cause))
}

impl From<Model> for Design {
    fn from(model: Model) -> Self {
        Self { model, wires: None, variables: None }
    }
}

impl Design {
    pub(crate) fn of_words(model: Model, wires: Vec<Wire>, variables: Variables) -> Self {
        Self { model, wires: Some(wires), variables: Some(variables) }
    }

    /// Shows these wires, whose literals must be the model's, in place of any others.
    #[must_use]
    pub fn with_wires(self, wires: Vec<Wire>) -> Self {
        Self { wires: Some(wires), ..self }
    }

    /// The gates.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The gates alone.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// Whether it was read from BTOR2.
    pub fn is_btor2(&self) -> bool {
        self.variables.is_some()
    }

    /// What a waveform shows.
    pub fn wires(&self) -> Cow<'_, [Wire]> {
        self.wires.as_ref().map_or_else(|| waveform::wires_of(&self.model).into(), Cow::from)
    }

    /// The result for the property with this `label`, such as `b0`, in the witness format of BTOR2 if
    /// the design came from there, and else in that of AIGER.
    ///
    /// # Panics
    ///
    /// If a trace has more or fewer inputs or latches than the model.
    pub fn answer(&self, label: &str, finding: Finding) -> String {
        let (aiger, btor2) = match finding {
            Finding::Proved => ("0", "unsat"),
            Finding::Failed(_) => ("1", "sat"),
            Finding::Open => ("2", "unknown"),
        };
        let mut text = format!("{}\n{label}\n", if self.is_btor2() { btor2 } else { aiger });
        if let Finding::Failed(trace) = finding {
            match &self.variables {
                Some(variables) => (variables.write_steps(&self.model, trace, &mut text))
                    .expect("a string takes any text"),
                None => text += &trace.to_string(),
            }
        }
        text + ".\n"
    }
}
