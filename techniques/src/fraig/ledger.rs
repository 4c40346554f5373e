//! Lets effort follow gain: each size of window has to pay for itself.
//!
//! In one circuit nearly every guess is proved in a small window, in another only large ones help,
//! and in most the guesses are wrong. So each stage has an account, one for pairs and one for
//! constants. It gets a little from the search, and a reward for each proof.

/// How many variables the window expands at each stage.
pub const WINDOW_SIZES: [usize; 4] = [8, 48, 256, 1536];

/// A constant is worth less than a pair, whose merging brings about further ones.
const CONSTANTS_PER_PAIR: u64 = 10;

#[derive(Clone, Copy)]
pub struct Account {
    pub stage: usize,
    pub is_pair: bool,
}

#[derive(Default)]
pub struct Ledger {
    balances: [[f64; 2]; WINDOW_SIZES.len()],
    simulation: f64,
    /// The search ticks that have been paid in.
    paid: u64,
}

impl Ledger {
    /// Takes a share of the search since the last call. Half goes to simulation, half to the stages.
    pub fn pay_in(&mut self, search_ticks: u64, share: f64) {
        let ticks = search_ticks - std::mem::replace(&mut self.paid, search_ticks);
        let half = share * ticks as f64 / 2.0;
        self.simulation += half;
        for [constants, pairs] in &mut self.balances {
            *constants += 0.2 * half / WINDOW_SIZES.len() as f64;
            *pairs += 0.8 * half / WINDOW_SIZES.len() as f64;
        }
    }

    /// Tells whether a simulation may run. It may leave a debt, so that the first one comes before
    /// other techniques have blurred the circuit.
    pub fn buy_simulation(&mut self, ticks: u64) -> bool {
        let can_pay = self.simulation >= 0.0;
        self.simulation -= if can_pay { ticks as f64 } else { 0.0 };
        can_pay
    }

    pub fn is_solvent(&mut self, account: Account) -> bool {
        *self.balance(account) >= 0.0
    }

    pub fn charge(&mut self, account: Account, ticks: u64) {
        *self.balance(account) -= ticks as f64;
    }

    /// The smaller stages, through which the guess has come, and the next simulation get a part too.
    pub fn reward(&mut self, account: Account, ticks: u64) {
        let ticks = if account.is_pair { ticks } else { ticks / CONSTANTS_PER_PAIR } as f64;
        *self.balance(account) += ticks;
        (0..account.stage)
            .for_each(|stage| *self.balance(Account { stage, ..account }) += ticks / 8.0);
        self.simulation += ticks / 32.0;
    }

    fn balance(&mut self, account: Account) -> &mut f64 {
        &mut self.balances[account.stage][usize::from(account.is_pair)]
    }
}
