//! Files in and out: decoding, DIMACS, `bisat solve` and proofs.

mod dimacs;
mod idrup;
mod input;
mod problems;
mod proofs;
#[cfg(feature = "cli")]
mod solve;
mod sources;
