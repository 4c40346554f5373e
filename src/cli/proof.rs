//! The options that ask for a proof.

use std::path::{Path, PathBuf};

use bisat_core::{ProofFormat, Solver};

use super::console::Failure;
use crate::proof_file::ProofFile;

/// Where to write a proof, and in which format.
#[derive(clap::Args)]
pub struct ProofArgs {
    /// Write a proof of the answers to this file
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// The format of the proof [default: as FILE ends; else idrup for an incremental problem, and
    /// drat for a plain one]
    #[arg(long, value_name = "FORMAT", requires = "proof")]
    proof_format: Option<Format>,
    /// Write the proof as binary DRAT or LRAT, which is about half the size
    #[arg(long, requires = "proof")]
    binary_proof: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The refutation of a single query without assumptions
    Drat,
    /// The same, with the hints that verified checkers need
    Lrat,
    /// A whole incremental run, with its models and failed assumptions
    Idrup,
}

/// The name of a format that refutes one formula, and so covers only one query without assumptions.
pub fn name_of_refutation(format: ProofFormat) -> Option<&'static str> {
    match format {
        ProofFormat::Drat | ProofFormat::BinaryDrat => Some("DRAT"),
        ProofFormat::Lrat | ProofFormat::BinaryLrat => Some("LRAT"),
        _ => None,
    }
}

impl ProofArgs {
    pub fn path(&self) -> Option<&Path> {
        self.proof.as_deref()
    }

    /// The format of the proof of an `incremental` or a plain problem, if a proof is wanted.
    pub fn format(&self, incremental: bool) -> Result<Option<ProofFormat>, Failure> {
        let Some(path) = self.path() else { return Ok(None) };
        let ending = path.extension().and_then(|ending| ending.to_str());
        let by_name = ending.and_then(|ending| clap::ValueEnum::from_str(ending, true).ok());
        Ok(Some(match (self.proof_format.or(by_name), self.binary_proof) {
            (Some(Format::Idrup), true) => {
                return Err(Failure::new(
                    "--binary-proof is for DRAT and LRAT; IDRUP has no binary form",
                ));
            }
            (Some(Format::Lrat), true) => ProofFormat::BinaryLrat,
            (Some(Format::Lrat), false) => ProofFormat::Lrat,
            (_, true) => ProofFormat::BinaryDrat,
            (Some(Format::Idrup), false) => ProofFormat::Idrup,
            (None, false) if incremental => ProofFormat::Idrup,
            (_, false) => ProofFormat::Drat,
        }))
    }

    /// Creates the file, if a proof is wanted, and has `solver` write to it. Returns the format.
    pub fn attach(
        &self,
        solver: &mut Solver,
        incremental: bool,
    ) -> Result<Option<ProofFormat>, Failure> {
        let (Some(path), Some(format)) = (self.path(), self.format(incremental)?) else {
            return Ok(None);
        };
        if path == Path::new("-") {
            return Err(Failure::new("--proof needs a file; standard output carries the answers"));
        }
        solver.set_proof(format, Box::new(ProofFile::create(path).map_err(Failure::new)?))?;
        Ok(Some(format))
    }
}
