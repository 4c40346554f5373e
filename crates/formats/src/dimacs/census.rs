//! Counts what a file holds, to compare it with what its header declares.
//!
//! More than was declared is harmless: the header is stale and all of the formula is there.
//! Less is how an interrupted download looks, and a model of half a formula is a wrong answer.
//! A file with queries is spared the comparison: under `p cnf` it is IntelSAT's, whose counts are
//! hints, and each of its answers is about the clauses before the query alone.

/// The counts of a `p cnf` header.
#[derive(Clone, Copy)]
pub(super) struct Declared {
    pub(super) variables: i32,
    pub(super) clauses: u64,
}

impl Declared {
    pub(super) fn new(variables: i128, clauses: i128) -> Result<Self, String> {
        let too_many = |count, what, limit: u64| {
            format!("the header declares {count} {what}; the limit is {limit}")
        };
        if variables.min(clauses) < 0 {
            let count = variables.min(clauses);
            return Err(format!("expected a count in the header, found `{count}`"));
        }
        Ok(Self {
            variables: (variables.try_into())
                .map_err(|_| too_many(variables, "variables", i32::MAX as u64))?,
            clauses: clauses.try_into().map_err(|_| too_many(clauses, "clauses", u64::MAX))?,
        })
    }
}

#[derive(Default)]
pub(super) struct Census {
    declared: Option<Declared>,
    /// A variable above this one is worth a warning.
    variable_limit: Option<u32>,
    clauses: u64,
    queries: u64,
    clauses_at_last_query: u64,
}

impl Census {
    pub(super) fn new(declared: Option<Declared>) -> Self {
        let variable_limit = declared.map(|declared| declared.variables.unsigned_abs());
        Self { declared, variable_limit, ..Self::default() }
    }

    pub(super) fn declared_variables(&self) -> Option<i32> {
        self.declared.map(|declared| declared.variables)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.clauses == 0 && self.queries == 0
    }

    pub(super) fn has_queries(&self) -> bool {
        self.queries > 0
    }

    /// Counts a clause, and may return how it contradicts the header.
    #[inline]
    pub(super) fn clause(&mut self, literals: &[i32]) -> Option<String> {
        self.clauses += 1;
        if literals.is_empty() && self.declared.is_some_and(|it| it.clauses == self.clauses - 1) {
            let warning = "this lone 0 after the declared clauses is read as the empty clause";
            return Some(warning.to_owned());
        }
        let limit = self.variable_limit?;
        let variable = literals.iter().map(|it| it.unsigned_abs()).find(|&it| it > limit)?;
        self.variable_limit = None;
        Some(format!("variable {variable} is above the {limit} that the header declares"))
    }

    pub(super) fn query(&mut self) {
        self.queries += 1;
        self.clauses_at_last_query = self.clauses;
    }

    /// Whether the header says that exactly one more clause is to come.
    pub(super) fn awaits_last_clause(&self) -> bool {
        !self.has_queries() && self.declared.is_some_and(|it| it.clauses == self.clauses + 1)
    }

    /// At the end of the file: why it looks cut short, if it does.
    pub(super) fn shortfall(&self) -> Option<String> {
        self.mismatch(|declared| declared > self.clauses)
    }

    /// At the end of the file: what is odd but harmless.
    pub(super) fn oddities(&self) -> impl Iterator<Item = String> + use<> {
        let unasked = self.has_queries() && self.clauses > self.clauses_at_last_query;
        let unasked = unasked.then(|| "no query follows the last clause".to_owned());
        self.mismatch(|declared| declared < self.clauses).into_iter().chain(unasked)
    }

    fn mismatch(&self, differs: impl Fn(u64) -> bool) -> Option<String> {
        let (declared, found) = (self.declared?.clauses, self.clauses);
        (!self.has_queries() && differs(declared))
            .then(|| format!("the header declares {declared} clauses, but the file has {found}"))
    }
}
