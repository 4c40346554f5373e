//! What it does to a configuration to leave one technique out, or to add one.

use super::effects::{Effect, present};
use crate::report::content::Block;
use crate::report::results::Standings;
use crate::store::Traits;

pub fn blocks(standings: &Standings) -> Vec<Block> {
    let all = || standings.contenders.iter().map(|contender| &contender.traits);
    let effect = |changed: &Traits| {
        let (sign, technique) = changed.change.as_ref()?.split_at_checked(1)?;
        let start = all().find(|it| it.table == changed.table && it.change.is_none())?;
        let change = format!("{} {technique}", if sign == "-" { "without" } else { "with" });
        let labels = [changed.table.clone()?, change];
        Effect::measure(standings, labels, |traits| (traits == changed).then(|| start.clone()))
    };
    let effects: Vec<_> = all().filter_map(effect).collect();
    let caption =
        "Each change against the start. A technique earns its place if it is slower without.";
    let mut blocks = present(standings, "ablation", ["start", "change"], caption, &effects);
    if let Some(Block::Table(table)) = blocks.first_mut()
        && let Some(column) = table.columns.iter().position(|name| name == "pairs")
    {
        // Each change is measured on one pair of solvers, so this column says nothing.
        table.remove_column(column);
    }
    blocks
}
