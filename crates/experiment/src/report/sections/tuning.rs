//! What a race has found, and whether that holds on the benchmarks that it has not seen.

use crate::report::compare::{FEWEST_FOR_INTERVAL, compare};
use crate::report::content::{Block, Cell, Style, Table};
use crate::report::results::{Results, Standings};
use crate::store::Round;
use crate::tune::WINNER;

pub fn blocks(results: &Results, standings: &Standings) -> Vec<Block> {
    let Some(tuning) = &results.plan.tuning else { return Vec::new() };
    let effort = format!(
        "The race tried {} candidates on {} benchmarks. All in all it took {} of its {} runs.",
        tuning.candidates, tuning.benchmarks, tuning.runs, tuning.budget
    );
    let row = |round: &Round| {
        let counts = [round.race, round.candidates, round.benchmarks];
        let mut row = counts.map(|count| Cell::count(count as f64)).to_vec();
        row.extend([Cell::Number(round.speed, Style::Decimals(2)), Cell::text(&round.leader)]);
        row
    };
    let columns = ["race", "candidates", "benchmarks", "speed", "leader"];
    let table = Table::new("tuning", &columns, tuning.rounds.iter().map(row).collect()).caption(
        "The best candidate of each round, and its speed against the start. That it was chosen for \
         this speed makes the figure too high.",
    );
    let table = (!table.rows.is_empty()).then_some(Block::Table(table));
    [outcome(results, standings), effort].map(Block::Text).into_iter().chain(table).collect()
}

fn outcome(results: &Results, standings: &Standings) -> String {
    let [start, winner] = match &results.plan.solvers[..] {
        [start, winner] => [&start.name, &winner.name],
        _ => return format!("Nothing beat the start in the race, so {WINNER} is the start."),
    };
    let found = format!("The race was won by {winner}, which is in {WINNER}.");
    let speed = match &standings.contenders[..] {
        [start, winner] => compare(&[(winner, start)]).speed,
        _ => None,
    };
    let Some(speed) = speed else {
        return format!("{found} No benchmark that was held out has an answer to compare.");
    };
    let verdict = match speed.interval {
        None => format!("A verdict needs {FEWEST_FOR_INTERVAL} benchmarks with an answer."),
        Some((low, _)) if low > 1.0 => "The gain holds.".to_owned(),
        Some((_, high)) if high < 1.0 => "It is slower. Nothing beat the start.".to_owned(),
        Some(_) => "That is within noise. Nothing beat the start for sure.".to_owned(),
    };
    let (ratio, interval) = Cell::ratio(Some(speed)).display();
    format!(
        "{found} On the {} benchmarks held out of the race, its speed against {start} is {ratio}{}. {verdict}",
        standings.benchmarks.len(),
        interval.map(|interval| format!(" {interval}")).unwrap_or_default()
    )
}
