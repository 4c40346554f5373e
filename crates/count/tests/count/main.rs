//! Counting and enumeration, through the library.

mod api;
mod formulas;
mod properties;
