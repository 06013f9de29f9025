//! Makes a stored diagram as small as is worth the time.
//!
//! The result equals the diagram on its [care set](care), and depends on nothing but the two. First
//! the variables are sifted. Then one pass from the top uses the freedom outside the care set:
//!
//! | Levels | Module | What goes |
//! |---|---|---|
//! | The upper ones, which have few nodes | [`upper`] | A node with an edge that the care set never takes |
//! | The lower ones, as [truth tables](functions) | [`merge`] | A node that is a constant, or another node, wherever it matters |
//! | | [`Compactor::prune_level`] | A node of which one child can stand for the other |
//!
//! A node only ever gives way to one that exists. Making new functions out of two that agree where both
//! matter was measured too, and gives larger diagrams.
//!
//! On samples of the 7x6 outcomes, each further step leaves this share of the bytes:
//!
//! | Step | Bytes left |
//! |---|---:|
//! | An edge that the care set never takes leads to its sibling | 0.84 |
//! | A node that is constant on the care set becomes a terminal | 0.75 |
//! | One child stands for the other | 0.66 |
//! | Another node of the level stands for a node | 0.54 to 0.56 |
//! | Sifting comes first | 0.49 |
//!
//! A second round would leave 0.475, and truth tables for 16 levels 1% less. Each about doubles the time.

mod care;
mod care_table;
mod functions;
mod merge;
mod upper;

pub use care::Care;

use crate::diagram::{Diagram, Draft, Level, Ref, TERMINALS, Vectors, with_vectors};
use care::LevelCare;
use functions::{Function, Functions, words_for};
use merge::Merger;
use upper::{DEAD, Upper};

/// Sifting moves a variable no further once the diagram has grown by this many hundredths.
const SIFT_SLACK_PERCENT: usize = 3;

/// The most levels that are handled as truth tables. Two more save 1%, and take nearly twice the time.
const MOST_LOWER_LEVELS: usize = 14;

/// The most words in a plane of truth tables, for each node of the diagram and in all. The second
/// bounds a thread's memory.
const WORDS_PER_NODE: usize = 32;
const MOST_WORDS: usize = 1 << 21;

/// One thread's means of compacting diagrams.
pub struct Compactor {
    pub draft: Draft,
    functions: Functions,
    merger: Merger,
}

impl Compactor {
    pub fn new(vectors: Option<Vectors>) -> Self {
        Self {
            draft: Draft::new(vectors),
            functions: Functions::default(),
            merger: Merger::default(),
        }
    }

    /// A small diagram that equals this one on the care set. Its variables must be cells, and it must
    /// not have the greatest terminal. Small terminals are quicker.
    pub fn compact(&mut self, mut diagram: Diagram, care: &Care) -> Diagram {
        if diagram.root < TERMINALS {
            return diagram;
        }
        let slack = diagram.branches() * SIFT_SLACK_PERCENT / 100;
        diagram.sift(slack, &mut self.draft.interner);
        let care = care.by_level(&diagram);
        let pruned = with_vectors(
            self.draft.interner.vectors(),
            #[inline(always)]
            || self.prune(&diagram, &care),
        );
        match pruned.root {
            DEAD => Diagram::constant(0),
            _ => pruned,
        }
    }

    #[inline(always)]
    fn prune(&mut self, diagram: &Diagram, care: &LevelCare) -> Diagram {
        let levels = &diagram.levels;
        let words = (WORDS_PER_NODE * diagram.size()).min(MOST_WORDS);
        let fits =
            |&count: &usize| levels[levels.len() - count].nodes.len() * words_for(count) <= words;
        let most = MOST_LOWER_LEVELS.min(levels.len());
        let lower_count = (1..=most).rfind(fits).unwrap_or(1);
        let lower = &levels[levels.len() - lower_count..];
        let most_visits = (words / words_for(lower_count)).min(2 * diagram.size());
        let mut upper = Upper::walk(levels, levels.len() - lower_count, care, most_visits);

        let functions = &mut self.functions;
        functions.load(lower);
        care_table::fill(&mut functions.care, lower_count, &upper.visits, care);
        let all = Vec::from_iter((0..functions.care.len()).step_by(functions.words()));
        let (mut kept, mut references) = self.merger.merge(functions, &all);
        for (reference, &function) in references.iter_mut().zip(&all) {
            if functions.weight(function) == 0 {
                *reference = DEAD;
            }
        }
        let root = upper.redirect(references);
        for Level { variable, nodes } in &upper.levels {
            let (drafted, _) = self.draft.push_level(*variable, nodes.len());
            drafted.copy_from_slice(nodes);
        }
        for level in lower {
            kept = self.prune_level(level.variable, &kept);
        }
        self.draft.reduce(root)
    }

    /// Drafts a node for each of `parents`, and returns the functions of the next level.
    #[inline(always)]
    fn prune_level(&mut self, variable: u8, parents: &[Function]) -> Vec<Function> {
        let functions = &mut self.functions;
        let (nodes, _) = self.draft.push_level(variable, parents.len());
        let mut children = Vec::with_capacity(2 * parents.len());
        // Until the children are merged, an edge is an index into them.
        for (node, [low, high]) in nodes.iter_mut().zip(functions.split(parents)) {
            let next = children.len() as Ref;
            *node = [next; 2];
            if functions.can_replace(low, high) {
                functions.replace(low, high);
                children.push(low);
            } else if functions.can_replace(high, low) {
                functions.replace(high, low);
                children.push(high);
            } else {
                *node = [next, next + 1];
                children.extend([low, high]);
            }
        }
        let (kept, references) = self.merger.merge(functions, &children);
        for edge in nodes.as_flattened_mut() {
            *edge = references[*edge as usize];
        }
        kept
    }
}

#[test]
fn every_path_compacts_alike_and_keeps_the_care_set() {
    use crate::{diagram::set_bits, geometry::Geometry};
    let geometry = Geometry::new(c4_reader::Board::STANDARD);
    let mut random = fastrand::Rng::with_seed(26);
    // Ply 18 leaves four upper levels.
    for (ply, terminals) in [(1, 2), (5, 3), (13, 40), (18, 3), (18, 9)] {
        let profile = random.choice(geometry.canonical_profiles(ply)).unwrap();
        let mut draft = Draft::new(None);
        for (depth, cell) in set_bits(profile.0).enumerate() {
            let len = |depth: usize| (1 << depth).min(300);
            let targets = match depth + 1 == usize::from(ply) {
                true => 0..terminals,
                false => TERMINALS..TERMINALS + len(depth + 1),
            };
            // Every node of the next level gets an edge, and the other edges are random.
            let edges = draft
                .push_level(cell, len(depth) as usize)
                .0
                .as_flattened_mut();
            edges.fill_with(|| random.u32(targets.clone()));
            edges
                .iter_mut()
                .zip(targets)
                .for_each(|(edge, target)| *edge = target);
        }
        let diagram = draft.reduce(TERMINALS);
        let care = Care::new(&geometry, profile);
        let compacted = Compactor::new(None).compact(diagram.clone(), &care);
        for vectors in Vectors::present() {
            assert!(Compactor::new(Some(vectors)).compact(diagram.clone(), &care) == compacted);
        }
        assert!(ply < 13 || compacted.branches() < diagram.branches());

        let lines = geometry.lines.iter().copied();
        let cubes = Vec::from_iter(lines.chain(geometry.threat_cells(profile)));
        let subsets = std::iter::successors(Some(profile.0), |&set| {
            Some(set.checked_sub(1)? & profile.0)
        });
        for mover in subsets.filter(|mover| mover.count_ones() == u32::from(ply / 2)) {
            let is_filled = |&cube: &u64| cube & !mover == 0 || cube & !(profile.0 ^ mover) == 0;
            if !cubes.iter().any(is_filled) {
                assert_eq!(compacted.evaluate(mover), diagram.evaluate(mover));
            }
        }
    }
}
