//! The simplification techniques of bisat.
