//! Keeps sweeping in proportion to the work that it could save. Many circuits are full of equal nodes
//! and yet easy for the solver, so after a first grant it is mostly the solver's own effort that pays
//! for more. Work is counted in ticks, never in time, so a run is repeatable.

use crate::options::{Options, Sweeping};
use crate::stop::Stop;

/// What each account starts with: about a twentieth of a second.
const GRANT: i64 = 2_000_000;
/// The percentage of the solver's ticks that each account is given.
const SHARES: [u64; 2] = [5, 30];

/// What work is for. Repeating a merge is far likelier to pay, so it has an account of its own.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Explore,
    Repeat,
}

pub(super) struct Budget {
    /// By purpose. The last piece of work may overdraw an account.
    balances: [i64; 2],
    /// What a merge adds to each account. While merges cost less than that, sweeping never stops.
    rewards: [i64; 2],
    /// The ticks of the solver that have been shared out.
    shared_out: u64,
    stop: Stop,
}

impl Budget {
    /// There is none if sweeping is off.
    pub fn new(options: &Options) -> Option<Self> {
        let rewards = match options.sweeping {
            Sweeping::Off => return None,
            Sweeping::Light => [0, 1_500],
            Sweeping::Thorough => [5_000, 50_000],
        };
        Some(Self { balances: [GRANT; 2], rewards, shared_out: 0, stop: options.stop.clone() })
    }

    pub fn grant_share_of(&mut self, ticks: u64) {
        let new = ticks.saturating_sub(std::mem::replace(&mut self.shared_out, ticks));
        for (balance, share) in self.balances.iter_mut().zip(SHARES) {
            *balance += (new * share / 100) as i64;
        }
    }

    /// Credits a merge.
    pub fn reward(&mut self) {
        for (balance, reward) in self.balances.iter_mut().zip(self.rewards) {
            *balance += reward;
        }
    }

    pub fn allows(&self, purpose: Purpose, ticks: u64) -> bool {
        self.balances[purpose as usize] > ticks as i64 && !self.stop.is_due()
    }

    pub fn spend(&mut self, purpose: Purpose, ticks: u64) {
        self.balances[purpose as usize] -= ticks as i64;
    }
}
