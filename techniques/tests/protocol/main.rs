//! The protocol and the techniques, on formulas small enough to follow by hand.

mod audit;
mod lab;
mod open_points;
mod paper;
mod reasoning;
mod redundancy;
mod steering;
mod techniques;
