//! The CDCL search.

pub mod options;
