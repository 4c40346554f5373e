//! Enumeration: finds disjoint cubes, and unless those are wanted, lists the models in each.

mod cubes;

use bisat_core::{Error, Solver, Steering, Terminate};

use self::cubes::Cubes;

/// Why an enumeration is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Every model has been given.
    Complete,
    /// A limit or an interrupt came first.
    Stopped,
    /// The callback wanted no more.
    Abandoned,
}

/// The models of a formula, one after the other. [`Query::models`](crate::Query::models) makes it.
///
/// When there are no more, [`ending`](Self::ending) tells whether they were all.
pub struct Models {
    cubes: Cubes,
    /// The user's names of the shown variables.
    shown: Vec<i32>,
    wants_cubes: bool,
    /// The last model or cube.
    lits: Vec<i32>,
    /// The places in `lits` of the variables that the cube leaves free. They count up in binary.
    free: Vec<usize>,
    ending: Option<Ending>,
}

impl Models {
    pub(crate) fn new(steering: Steering, shown: Vec<i32>, names: &[i32], cubes: bool) -> Self {
        let (lits, free, ending) = Default::default();
        Self { cubes: Cubes::new(steering, names), shown, wants_cubes: cubes, lits, free, ending }
    }

    /// Like [`next`](Iterator::next), without a new vector for each model.
    pub fn next_model(&mut self) -> Result<Option<&[i32]>, Error> {
        if self.ending.is_none() && !self.next_in_cube() {
            self.ending = self.cubes.advance().err();
            self.load_cube();
        }
        // The limits are polled by the ticks, and one cube may have any number of models.
        let steering = &mut self.cubes.steering;
        steering.spend(1 + self.lits.len() / 16);
        if self.ending.is_none() && steering.is_stopped() {
            self.ending = Some(Ending::Stopped);
        }
        if let Err(fault) = steering.check_health() {
            self.ending = Some(Ending::Stopped);
            return Err(fault);
        }
        Ok(self.ending.is_none().then_some(&self.lits))
    }

    /// Why there are no more models, or `None` while there may be.
    pub fn ending(&self) -> Option<Ending> {
        self.ending
    }

    /// The enumeration stops for good when the callback returns true.
    pub fn set_terminate(&mut self, callback: Option<Terminate>) {
        self.cubes.steering.set_terminate(callback);
    }

    pub(crate) fn report_to(&mut self, solver: &mut Solver) {
        solver.take_back(&mut self.cubes.steering);
    }

    fn next_in_cube(&mut self) -> bool {
        self.free.iter().rev().any(|&place| {
            self.lits[place] = -self.lits[place];
            self.lits[place] > 0
        })
    }

    fn load_cube(&mut self) {
        self.lits.clear();
        self.free.clear();
        for (place, &var) in self.shown.iter().enumerate() {
            match self.cubes.value(place) {
                Some(value) => self.lits.push(if value { var } else { -var }),
                None if self.wants_cubes => {}
                None => {
                    self.free.push(place);
                    self.lits.push(-var);
                }
            }
        }
    }
}

impl Iterator for Models {
    type Item = Result<Vec<i32>, Error>;

    /// A fault is the last item.
    fn next(&mut self) -> Option<Self::Item> {
        if self.ending.is_some() {
            return None;
        }
        self.next_model().map(|model| model.map(<[i32]>::to_vec)).transpose()
    }
}
