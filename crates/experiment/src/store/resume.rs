//! Compares a plan with what a folder holds already. A record counts only if it was made under the
//! very settings that the plan asks for; any other stops the experiment until the user decides.

use std::collections::BTreeMap;

use super::folder::Folder;
use super::job::{Job, Plan};
use crate::error::Error;

/// How many changes a message lists.
const LISTED: usize = 10;

#[derive(Default)]
pub struct Resumption {
    /// The jobs to run, in the plan's order.
    pub pending: Vec<Job>,
    /// Those of them that have a record of other settings.
    outdated: Vec<Job>,
    /// For each change, how many records it spoils.
    changes: BTreeMap<String, usize>,
}

/// Finds what is left to do. Changes nothing.
pub fn resume(folder: &Folder, plan: &Plan) -> Resumption {
    let mut resumption = Resumption::default();
    for job in plan.jobs() {
        let changes = match folder.record(&job) {
            Ok(None) => {
                resumption.pending.push(job);
                continue;
            }
            Ok(Some(record)) => job.changes_since(&record.job),
            Err(unreadable) => vec![unreadable.to_string()],
        };
        if !changes.is_empty() {
            resumption.outdated.push(job.clone());
            resumption.pending.push(job);
        }
        for change in changes {
            *resumption.changes.entry(change).or_default() += 1;
        }
    }
    resumption
}

impl Resumption {
    /// Fails, with the list of changes, if any record is outdated.
    pub fn refuse_changes(&self, folder: &Folder) -> Result<(), Error> {
        if self.changes.is_empty() {
            return Ok(());
        }
        let mut lines = vec!["its results were made under other settings. Changed:".to_owned()];
        let listed = self.changes.iter().take(LISTED);
        lines.extend(listed.map(|(change, runs)| format!("  {change} (runs affected: {runs})")));
        if self.changes.len() > LISTED {
            lines.push(format!("  and {} more", self.changes.len() - LISTED));
        }
        lines.push("Choose another --out, or repeat those runs with --rerun-changed.".to_owned());
        Err(Error::file(folder.root(), lines.join("\n")))
    }

    pub fn retire_outdated(&self, folder: &Folder) -> Result<(), Error> {
        self.outdated.iter().try_for_each(|job| folder.retire_record(job))
    }
}
