//! A technique that promises to preserve the models, and does not, is caught by a count.

use bisat_conformance::{Check, Failure};
use bisat_presets::{ClauseOwner, Plugin, Preserves, Round, Technique, registry};

bisat_presets::options! {
    /// None.
    pub struct NoOptions {}
}

/// Makes pure literals true, which keeps a formula satisfiable but loses models.
struct Greedy<const IS_HONEST: bool>;

impl<const IS_HONEST: bool> Plugin for Greedy<IS_HONEST> {
    const NAME: &'static str = "greedy";
    const DESCRIPTION: &'static str = "fixes pure literals";
    type Options = NoOptions;

    fn new(_: NoOptions, _: u64) -> Self {
        Self
    }
}

impl<const IS_HONEST: bool> Technique for Greedy<IS_HONEST> {
    fn preserves(&self) -> Preserves {
        if IS_HONEST { Preserves::Satisfiability } else { Preserves::Equivalence }
    }

    fn run(&mut self, round: &mut Round) {
        let mut clauses = Vec::new();
        round.visit_touched_variables(|round, var| {
            round.occurrences(var.lit(false), &mut clauses);
            if clauses.is_empty() {
                round.derive(&[var.lit(true)]);
            }
        });
    }
}

/// Under `vanilla`, only counts and enumerations run the technique.
fn check<const IS_HONEST: bool>() -> Result<(), Failure> {
    let mut registry = registry();
    registry.add_technique::<Greedy<IS_HONEST>>();
    let text = "[strategy]\nname = 'vanilla'\n[[technique]]\nname = 'greedy'";
    let check = Check::config(registry.parse(text, "test")?).seeds(0..100);
    check.folder(env!("CARGO_TARGET_TMPDIR")).run().map(drop)
}

#[test]
fn a_false_promise_shows_as_a_wrong_count_even_without_the_audit() {
    let Err(Failure::Wrong(found)) = check::<false>() else { panic!("it was not caught") };
    assert!(found.fault.contains("counted"), "{found}");
}

#[test]
fn a_technique_that_promises_nothing_takes_no_part() {
    check::<true>().unwrap();
}
