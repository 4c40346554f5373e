//! The lemmas, each under the last frame that has it. None subsumes another of the same or an earlier
//! frame.

use std::collections::VecDeque;
use std::ops::Deref;
use std::sync::Arc;

use bisat_core::ClauseId;

use super::queries::Queries;

/// Latch literals in ascending order.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Cube {
    /// One bit for each literal, for a quick "no" to [`Self::is_within`].
    signature: u64,
    literals: Arc<[i32]>,
}

impl Cube {
    pub fn new(mut literals: Vec<i32>) -> Self {
        literals.sort_unstable();
        let bit = |&literal: &i32| 1 << ((literal as u32).wrapping_mul(0x9E37_79B1) >> 26);
        Self {
            signature: literals.iter().map(bit).fold(0, |all, one| all | one),
            literals: literals.into(),
        }
    }

    pub fn has(&self, literal: i32) -> bool {
        self.binary_search(&literal).is_ok()
    }

    /// Whether the other cube has all its literals.
    #[inline]
    fn is_within(&self, other: &Self) -> bool {
        self.signature & !other.signature == 0
            && self.len() <= other.len()
            && self.iter().all(|&literal| other.has(literal))
    }
}

impl Deref for Cube {
    type Target = [i32];

    fn deref(&self) -> &[i32] {
        &self.literals
    }
}

struct Lemma {
    cube: Cube,
    clause: ClauseId,
    obstacle: Option<Obstacle>,
}

/// A state of a lemma's frame that leads into its cube. While the frame has it, the lemma is stuck.
struct Obstacle {
    /// Where it differs from the initial state.
    changes: Cube,
    /// How many of the [`Frames::news`] are known to leave it in the frame.
    checked: usize,
}

/// A lemma has reached a frame.
struct News {
    frame: usize,
    /// The literals of its cube that the initial state lacks, and all of them.
    changes: Cube,
    cube: Cube,
}

impl News {
    fn excludes(&self, state: &Cube) -> bool {
        self.changes.is_within(state) && !self.cube.iter().any(|&literal| state.has(-literal))
    }
}

pub(super) struct Frames {
    /// Frame 0 is the initial states, and has no lemma.
    lemmas: Vec<Vec<Lemma>>,
    /// The frames before this have not changed since their lemmas were last pushed.
    first_changed: usize,
    /// The latest additions.
    news: VecDeque<News>,
    /// How many earlier news there have been.
    old_news: usize,
    pub ticks: u64,
}

const LEMMAS_PER_TICK: u64 = 16;
/// To look through more would take as long as a query.
const MAX_NEWS: usize = 8192;

impl Frames {
    pub fn new() -> Self {
        Self {
            lemmas: vec![Vec::new()],
            first_changed: 1,
            news: VecDeque::new(),
            old_news: 0,
            ticks: 0,
        }
    }

    pub fn last(&self) -> usize {
        self.lemmas.len() - 1
    }

    pub fn extend(&mut self) {
        self.lemmas.push(Vec::new());
    }

    pub fn take_first_changed(&mut self) -> usize {
        let last = self.last();
        std::mem::replace(&mut self.first_changed, last)
    }

    /// Whether this frame equals the next.
    pub fn is_fixpoint(&self, frame: usize) -> bool {
        frame > 0 && self.lemmas[frame].is_empty()
    }

    /// Notes the state that the last query has found as the reason why a lemma stays in its frame.
    pub fn note_obstacle(&mut self, cube: &Cube, frame: usize, queries: &Queries) {
        let checked = self.old_news + self.news.len();
        let place = self.scan(frame).position(|other| other == cube);
        if let Some(place) = place {
            let changes = queries.changes(queries.solver.model());
            self.lemmas[frame][place].obstacle = Some(Obstacle { changes, checked });
        }
    }

    pub fn has(&mut self, cube: &Cube, frame: usize) -> bool {
        self.scan(frame).any(|other| other == cube)
    }

    pub fn cubes_from(&self, frame: usize) -> impl Iterator<Item = &Cube> {
        self.lemmas[frame..].iter().flatten().map(|lemma| &lemma.cube)
    }

    /// The lemmas of a frame that no known state keeps there, the longest first.
    pub fn movable(&mut self, frame: usize) -> Vec<Cube> {
        let mut cubes = Vec::new();
        for Lemma { cube, obstacle, .. } in &mut self.lemmas[frame] {
            let is_stuck = obstacle.as_mut().is_some_and(|Obstacle { changes, checked }| {
                let unread =
                    checked.checked_sub(self.old_news).map(|first| self.news.range(first..));
                *checked = self.old_news + self.news.len();
                unread.is_some_and(|mut unread| {
                    self.ticks += 1 + unread.len() as u64 / LEMMAS_PER_TICK;
                    !unread.any(|news| news.frame >= frame && news.excludes(changes))
                })
            });
            if !is_stuck {
                *obstacle = None;
                cubes.push(cube.clone());
            }
        }
        cubes.sort_by_key(|cube| std::cmp::Reverse(cube.len()));
        cubes
    }

    /// The last frame, from `first` on, that has a lemma which excludes the whole cube.
    pub fn last_blocking(&mut self, cube: &Cube, first: usize) -> Option<usize> {
        (first..=self.last()).rev().find(|&frame| self.blocker(cube, frame).is_some())
    }

    /// A lemma that excludes the whole cube, among those whose last frame this is.
    pub fn blocker(&mut self, cube: &Cube, frame: usize) -> Option<&Cube> {
        self.scan(frame).find(|lemma| lemma.is_within(cube))
    }

    /// Excludes a cube from the frames up to this one.
    pub fn add(&mut self, cube: Vec<i32>, frame: usize, queries: &mut Queries) {
        let (cube, solver) = (Cube::new(cube), &mut queries.solver);
        let is_new = self.last_blocking(&cube, frame).is_none();
        let mut same = None;
        // A lemma that is blocked already is still the reason to drop weaker ones.
        for earlier in (1..=frame - usize::from(!is_new)).rev() {
            self.ticks += 1 + self.lemmas[earlier].len() as u64 / LEMMAS_PER_TICK;
            for lemma in self.lemmas[earlier].extract_if(.., |lemma| cube.is_within(&lemma.cube)) {
                if is_new && lemma.cube.len() == cube.len() {
                    same = Some((earlier, lemma.clause));
                } else {
                    solver.forget(lemma.clause);
                }
            }
            if same.is_some() {
                break;
            }
        }
        if !is_new {
            return;
        }
        let (unchanged, clause) = same.unwrap_or_else(|| {
            let clause: Vec<i32> = cube.iter().map(|literal| -literal).collect();
            (0, solver.add_clause(&clause, frame as u32))
        });
        solver.raise(clause, frame as u32);
        self.first_changed = self.first_changed.min(unchanged + 1);
        if self.news.len() == MAX_NEWS {
            self.news.pop_front();
            self.old_news += 1;
        }
        let changes = queries.changes(cube.iter().copied());
        self.news.push_back(News { frame, changes, cube: cube.clone() });
        self.lemmas[frame].push(Lemma { cube, clause, obstacle: None });
    }

    fn scan(&mut self, frame: usize) -> impl Iterator<Item = &Cube> {
        self.ticks += 1 + self.lemmas[frame].len() as u64 / LEMMAS_PER_TICK;
        self.lemmas[frame].iter().map(|lemma| &lemma.cube)
    }
}
