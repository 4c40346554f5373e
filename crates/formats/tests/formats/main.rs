//! Files in and out: decoding and DIMACS.

mod dimacs;
mod input;
mod intelsat;
mod scopes;
mod sources;
