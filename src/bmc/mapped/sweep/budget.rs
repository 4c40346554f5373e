//! Keeps sweeping in proportion to what it gains. Work is counted in ticks, never in time, so a run
//! is repeatable.

/// What each account starts with: about a twentieth of a second.
const GRANT: i64 = 2_000_000;
/// What a merge earns each account.
const REWARDS: [i64; 2] = [3_000, 15_000];
/// Exploring also gets one tick for so many of the main solver.
const SHARE: u64 = 10;

/// What work is for. Repeating a merge is far likelier to pay, so it has an account of its own.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Explore,
    Repeat,
}

pub(super) struct Budget {
    /// By purpose. The last piece of work may overdraw an account.
    balances: [i64; 2],
    /// The ticks of the main solver that have been matched.
    matched: u64,
}

impl Budget {
    pub fn new() -> Self {
        Self { balances: [GRANT; 2], matched: 0 }
    }

    pub fn keep_up_with(&mut self, ticks: u64) {
        let share = ticks.saturating_sub(self.matched) / SHARE;
        self.matched = ticks;
        self.balances[Purpose::Explore as usize] += share as i64;
    }

    /// Credits a merge.
    pub fn reward(&mut self) {
        for (balance, reward) in self.balances.iter_mut().zip(REWARDS) {
            *balance += reward;
        }
    }

    pub fn allows(&self, purpose: Purpose, ticks: u64) -> bool {
        self.balances[purpose as usize] > ticks as i64
    }

    pub fn spend(&mut self, purpose: Purpose, ticks: u64) {
        self.balances[purpose as usize] -= ticks as i64;
    }
}
