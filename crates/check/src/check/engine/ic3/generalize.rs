//! Makes a blocked cube as short as it can, by trying to drop one literal after another.
//!
//! A drop fails because of some predecessor. That *counterexample to generalisation* may itself be
//! blocked a frame earlier (Hassan, Bradley and Somenzi, FMCAD 2013). If not, the cube is widened to
//! take it in, unless that costs a literal which has proved necessary.

use super::Ic3;
use super::frames::Cube;
use super::queries::Break;

/// How many counterexamples in a row are blocked for one literal.
const MAX_COUNTEREXAMPLES: usize = 3;
/// One cube in so many is tried in a random order, so that no latch stays in every lemma by habit.
const SHUFFLE_ONE_IN: u32 = 5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Plain,
    Counterexamples,
}

impl Ic3 {
    /// Makes a lemma of a cube that is blocked in `frame`, and returns the last frame that gets it.
    pub(super) fn learn(
        &mut self,
        cube: Vec<i32>,
        mut frame: usize,
        effort: Effort,
    ) -> Result<usize, Break> {
        let mut cube = self.shorten(cube, frame, effort)?;
        self.queries.bump(&cube);
        while frame < self.frames.last()
            && let Some(core) = self.queries.block(&cube, frame + 1, true)?
        {
            (cube, frame) = (core, frame + 1);
        }
        self.frames.add(cube, frame, &mut self.queries);
        Ok(frame)
    }

    fn shorten(&mut self, cube: Vec<i32>, frame: usize, effort: Effort) -> Result<Vec<i32>, Break> {
        let mut untried = self.queries.most_active_first(&cube);
        if self.random.u32(..SHUFFLE_ONE_IN) == 0 {
            self.random.shuffle(&mut untried);
        }
        // A lemma that repeats one of the frame before brings the fixpoint nearer (Xia, Becchi,
        // Cimatti, Griggio, Li and Pu, CAV 2023), so those literals are tried last.
        if let Some(parent) = self.frames.blocker(&Cube::new(cube), frame - 1) {
            untried.sort_by_key(|&literal| !parent.has(literal));
        }
        let mut needed = Vec::new();
        while let Some(literal) = untried.pop() {
            match self.widen([&needed[..], &untried].concat(), &needed, frame, effort)? {
                Some(shorter) => {
                    let shorter = Cube::new(shorter);
                    untried.retain(|&literal| shorter.has(literal));
                    needed.retain(|&literal| shorter.has(literal));
                }
                None => needed.push(literal),
            }
        }
        Ok(needed)
    }

    /// A part of the cube that is blocked, if one is found.
    fn widen(
        &mut self,
        cube: Vec<i32>,
        needed: &[i32],
        frame: usize,
        effort: Effort,
    ) -> Result<Option<Vec<i32>>, Break> {
        let mut cube = self.queries.most_active_first(&cube);
        let mut counterexamples = 0;
        while !self.queries.meets_initial_states(&cube) {
            if let Some(core) = self.queries.block(&cube, frame, true)? {
                return Ok(Some(core));
            }
            if effort == Effort::Plain {
                cube.retain(|&literal| self.queries.solver.value(literal) == Some(true));
            } else {
                let (predecessor, _) = self.queries.lift();
                if counterexamples < MAX_COUNTEREXAMPLES
                    && self.block_counterexample(&predecessor, frame - 1)?
                {
                    counterexamples += 1;
                    continue;
                }
                counterexamples = 0;
                cube.retain(|&literal| predecessor.has(literal));
            }
            if !needed.iter().all(|literal| cube.contains(literal)) {
                break;
            }
        }
        Ok(None)
    }

    fn block_counterexample(&mut self, cube: &Cube, frame: usize) -> Result<bool, Break> {
        if frame == 0 || self.queries.meets_initial_states(cube) {
            return Ok(false);
        }
        let cube = self.queries.most_active_first(cube);
        let Some(core) = self.queries.block(&cube, frame, true)? else { return Ok(false) };
        self.learn(core, frame, Effort::Plain).map(|_| true)
    }
}
