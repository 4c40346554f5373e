//! What became of the earlier copies of each cell of the netlist.
//!
//! Frames repeat each other. A cell that equalled another cell in the last frame most likely does so
//! again, and then the right question can be asked at once. A cell that equalled nothing will hardly
//! start to, as more states become reachable, so it is looked at ever more rarely.

/// How many copies back a partner may be. Retiming shifts equal signals by a few frames.
const RECENT: usize = 4;

#[derive(Clone, Copy, Default)]
struct Record {
    /// The newest nodes that are copies of the cell, or 0.
    copies: [u32; RECENT],
    /// The cell that it equalled last. Cell 0 is the constant.
    partner: Option<u32>,
    /// How many chances it has had to be explored since its last merge.
    chances: u32,
}

pub(super) struct History {
    records: Vec<Record>,
}

impl History {
    pub fn new(cells: usize) -> Self {
        Self { records: vec![Record::default(); cells] }
    }

    /// The nodes that the next copy of a cell is expected to equal one of, the newest first.
    pub fn expected(&self, cell: usize) -> Option<[u32; RECENT]> {
        self.records[cell].partner.map(|partner| self.records[partner as usize].copies)
    }

    /// Counts a chance to compare a copy of a cell with all other nodes, and says whether to take it:
    /// the first two after a merge, and then those whose number is a power of four.
    pub fn is_due(&mut self, cell: usize) -> bool {
        let chance = self.records[cell].chances;
        self.records[cell].chances += 1;
        chance == 0 || chance.is_power_of_two() && chance.ilog2().is_multiple_of(2)
    }

    /// Records that a copy of `cell` was merged into a copy of `partner`.
    pub fn merged(&mut self, cell: usize, partner: usize) {
        self.records[cell].partner = Some(partner as u32);
        self.records[cell].chances = 0;
        if partner != 0 {
            self.records[partner].partner.get_or_insert(cell as u32);
        }
    }

    /// Records that `node`, a copy of `cell`, stays.
    pub fn kept(&mut self, cell: usize, node: usize) {
        let record = &mut self.records[cell];
        record.copies.rotate_right(1);
        record.copies[0] = node as u32;
    }

    /// Records that a copy of `cell` could not be proved equal to a copy of its partner.
    pub fn drop_partner(&mut self, cell: usize) {
        self.records[cell].partner = None;
    }
}
