//! Files in and out: decoding, DIMACS, `bisat solve` and proofs.

mod dimacs;
mod input;
mod sources;
