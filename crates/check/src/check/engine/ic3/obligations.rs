//! The cubes that lead to the target, in the order in which IC3 deals with them. One that has been
//! blocked comes back in the next frame, which finds counterexamples longer than the frames.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::frames::Cube;

/// What is left of an obligation's pressure in the next frame.
const RELIEF: f32 = 0.6;

/// With these inputs, each state of the cube leads into its successor, or else hits the target.
pub(super) struct State {
    pub cube: Cube,
    pub inputs: Box<[i32]>,
    pub successor: Option<Arc<State>>,
    /// The number of steps to the target.
    distance: usize,
}

impl Drop for State {
    /// Without recursion, since a path can be very long.
    fn drop(&mut self) {
        while let Some(mut successor) = self.successor.take().and_then(Arc::into_inner) {
            self.successor = successor.successor.take();
        }
    }
}

#[derive(Clone)]
pub(super) struct Obligation {
    pub state: Arc<State>,
    /// The frame to block it in.
    pub frame: usize,
    /// How often it has lately been tried.
    pub pressure: f32,
    /// That of its successor, when it was made.
    pub successor_pressure: f32,
}

impl Obligation {
    pub fn new(frame: usize, cube: Cube, inputs: Box<[i32]>, successor: Option<&Self>) -> Self {
        let distance = successor.map_or(0, |successor| successor.state.distance + 1);
        let successor_pressure = successor.map_or(0.0, |successor| successor.pressure);
        let successor = successor.map(|successor| Arc::clone(&successor.state));
        let state = Arc::new(State { cube, inputs, successor, distance });
        Self { state, frame, pressure: 0.0, successor_pressure }
    }

    pub fn postponed_to(self, frame: usize) -> Self {
        Self { frame, pressure: self.pressure * RELIEF.powi((frame - self.frame) as i32), ..self }
    }
}

/// The earliest frame first, then the furthest from the target, the shortest cube and the newest.
#[derive(Default)]
pub(super) struct Obligations {
    queue: BTreeMap<(usize, Reverse<usize>, usize, Reverse<u64>), Obligation>,
    pushed: u64,
}

impl Obligations {
    pub fn push(&mut self, obligation: Obligation) {
        let Obligation { state, frame, .. } = &obligation;
        self.pushed += 1;
        let key = (*frame, Reverse(state.distance), state.cube.len(), Reverse(self.pushed));
        self.queue.insert(key, obligation);
    }

    /// How many times one has been pushed.
    pub fn total(&self) -> u64 {
        self.pushed
    }

    /// The next one, among those up to the `last` frame.
    pub fn pop(&mut self, last: usize) -> Option<Obligation> {
        Some(self.queue.first_entry().filter(|first| first.get().frame <= last)?.remove())
    }
}
