//! The options of the search. Users set them by name, so these types are not public.

crate::choices! {
    /// The heuristics that the search uses.
    pub enum Modes {
        /// Focused and stable in turn.
        Both = "both",
        /// VMTF, with restarts by glue.
        Focused = "focused",
        /// VSIDS and target phases, with reluctant restarts.
        Stable = "stable",
    }
}

crate::options! {
    /// The `[search]` table of a configuration.
    pub struct SearchOptions {
        /// Which modes to search in.
        modes: Modes = Modes::Both;
        /// Conflicts in the first focused mode. Its ticks set the length of the later modes.
        mode_interval: u64 = 1000, 1..=1_000_000_000;
        /// How strongly the modes' shares of the time follow their glue. With 0 they are equal.
        mode_bias: f64 = 0.0, 0.0..=100.0;
        /// The value of a variable's first decision.
        initial_phase: bool = false;
        /// By how much the scores of the stable mode decay with each conflict.
        score_decay: f64 = 0.95, 0.5..=0.999;
        /// Also bump the variables in the reasons of a learnt clause.
        bump_reasons: bool = false;
        /// Fewest conflicts between two restarts in focused mode.
        restart_interval: u64 = 2, 1..=1_000_000_000;
        /// Restart in focused mode when the recent glue is this many times its long-term average.
        restart_margin: f64 = 1.1, 0.0..=10.0;
        /// Conflicts in one unit of the reluctant doubling sequence of the stable mode.
        reluctant_interval: u64 = 1024, 1..=1_000_000_000;
        /// Conflicts before the phases are first reset. The interval grows by as many each time.
        rephase_interval: u64 = 1000, 1..=1_000_000_000;
        /// Backtrack one level only, when a backjump would undo more than this many.
        chronological_levels: u32 = 100, 0..=1_000_000_000;
        /// Replace the literals that a learnt clause has on one level by a single one.
        shrink: bool = true;
        /// Conflicts between reductions, to be multiplied by the square root of all conflicts.
        reduce_interval: f64 = 25.0, 0.0..=1_000_000.0;
        /// The share of the unused learnt clauses that a reduction deletes.
        reduce_fraction: f64 = 0.75, 0.1..=1.0;
        /// Learnt clauses up to this glue stay through 30 reductions without being used.
        tier1_glue: u32 = 2, 0..=62;
        /// Learnt clauses up to this glue stay for as long as they are used between reductions.
        tier2_glue: u32 = 6, 0..=62;
        /// A long query makes bursts of random decisions while the average glue is at least this.
        wander_glue: f64 = 10.0, 0.0..=1e9;
        /// Try to patch the last model for up to this many conflicts of a query, before every
        /// variable is decided afresh. 0 turns that off.
        patch_conflicts: u64 = 50, 0..=1_000_000_000;
        /// When failed assumptions are read, drop those that short searches do without, for up to
        /// this many times the ticks of their query. 0 turns that off.
        core_effort: f64 = 0.0, 0.0..=1_000_000.0;
        /// A query that is confined to a cone, as those of IC3 are, goes to the whole solver and its
        /// techniques after this many conflicts.
        cone_conflicts: u64 = 2000, 0..=1_000_000_000;
        /// Fewest words of garbage that are worth a collection.
        collect_words: u64 = 4096, 1..=1_000_000_000;
        /// The most copies of the solver that are kept for long-lived assumptions. 0 allows none.
        max_contexts: u32 = 4, 0..=64;
        /// Techniques find the temporaries up to this size in the occurrence lists.
        indexed_size: u32 = 3, 0..=1_000_000_000;
        /// Reintroduce a variable, rather than eliminate it again, if it has more clauses than this.
        reelimination_clauses: u32 = 40, 0..=10_000;
        /// Or if a resolvent would have more literals than this.
        reelimination_size: u32 = 16, 0..=10_000;
        /// While inprocessing costs more than the search, a variable that has been reintroduced this
        /// often is not eliminated again.
        max_reintroductions: u32 = 2, 1..=1_000_000_000;
    }
}
