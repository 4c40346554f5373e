//! The simplification techniques of bisat, one module each.
//!
//! They use the public interface of `bisat-core` alone, and each is right at any decision level.
//! `satisfied`, `subsumption`, `selfsumption` and `bve` are those of the paper.

#![forbid(unsafe_code)]

mod blocked;
mod bve;
mod candidates;
mod cone;
mod congruence;
mod delay;
mod factor;
mod fraig;
mod gates;
mod merge;
mod neighbourhood;
mod pigeonhole;
mod probe;
mod satisfied;
mod selfsumption;
mod substitute;
mod subsumption;
mod sumption;
mod sweep;
mod vivify;
mod walk;
mod window;
mod xor;

use bisat_core::Registry;

/// Longer clauses are left alone, since each of their variables would read all of them again.
const MAX_CLAUSE_SIZE: usize = 200;

/// Adds every technique of this crate to a registry.
pub fn register(registry: &mut Registry) {
    registry.add_technique::<satisfied::Satisfied>();
    registry.add_technique::<subsumption::Subsumption>();
    registry.add_technique::<selfsumption::Selfsumption>();
    registry.add_technique::<bve::Bve>();
    registry.add_technique::<cone::Cone>();
    registry.add_technique::<congruence::Congruence>();
    registry.add_technique::<substitute::Substitute>();
    registry.add_technique::<probe::Probe>();
    registry.add_technique::<vivify::Vivify>();
    registry.add_technique::<blocked::Blocked>();
    registry.add_technique::<factor::Factor>();
    registry.add_technique::<fraig::Fraig>();
    registry.add_technique::<walk::Walk>();
    registry.add_technique::<xor::Gauss>();
    registry.add_technique::<sweep::Sweep>();
    registry.add_technique::<pigeonhole::Pigeonhole>();
}
