//! The inprocessing strategies of bisat, one module each.
//!
//! They use the public interface of `bisat-core` alone. `base`, `al`, `comb` and `dyn` are those of
//! the paper.

#![forbid(unsafe_code)]

mod al;
mod backoff;
mod base;
mod comb;
mod contexts;
mod cube;
mod deep;
mod dynamic;
mod no_options;
mod search;
mod stress;
mod vanilla;

use bisat_core::Registry;

/// Adds every strategy of this crate to a registry.
pub fn register(registry: &mut Registry) {
    registry.add_strategy::<vanilla::Vanilla>();
    registry.add_strategy::<base::Base>();
    registry.add_strategy::<al::Al>();
    registry.add_strategy::<comb::Comb>();
    registry.add_strategy::<dynamic::Dyn>();
    registry.add_strategy::<search::Periodic>();
    registry.add_strategy::<cube::Cube>();
    registry.add_strategy::<deep::Deep>();
    registry.add_strategy::<stress::Stress>();
}
