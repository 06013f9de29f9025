//! The minimum of many diagrams, in one pass over all of them.
//!
//! Taking them two at a time visits twice as many nodes, and builds results that are thrown away.

use super::{
    Diagram, Draft, NEUTRAL, Packed, Ref, TERMINALS,
    packed::Nodes,
    split::{LANES, Requests, Splitter},
    vectors::{Vectors, Window},
};
use std::array::from_fn;

/// A packed diagram, read in place.
pub struct Operand<'a> {
    root: Ref,
    /// The levels still to come, last first.
    levels: Vec<(u8, Nodes<'a>)>,
}

impl<'a> Operand<'a> {
    /// The whole diagram.
    pub fn new(diagram: &'a Packed) -> Self {
        let mut levels: Vec<_> = diagram.levels().collect();
        levels.reverse();
        Self {
            root: diagram.root(),
            levels,
        }
    }

    /// The diagram with `variable` fixed to true. Only the level above it is copied.
    pub fn given(mut self, variable: u8) -> Self {
        let Some(at) = self.levels.iter().position(|level| level.0 == variable) else {
            return self;
        };
        let (_, fixed) = self.levels.remove(at);
        match (self.levels.get_mut(at), &fixed) {
            (None, _) => self.root = fixed.high(self.root),
            (Some((_, Nodes::Narrow(above))), Nodes::Narrow(_)) => {
                let skip = |node: &u32| fixed.high(node & 0xffff) | fixed.high(node >> 16) << 16;
                *above = above.iter().map(skip).collect();
            }
            (Some((_, above)), _) => {
                let skip = |node: &[Ref; 2]| node.map(|edge| fixed.high(edge));
                *above = Nodes::Wide(above.wide().iter().map(skip).collect());
            }
        }
        self
    }
}

/// The memory of one thread's combines.
pub struct Combiner {
    narrow: Requests<u16>,
    wide: Requests<u32>,
    narrow_splitter: Splitter<u16>,
    wide_splitter: Splitter<u32>,
    vectors: Option<(Vectors, Box<Window>)>,
}

impl Combiner {
    /// A combiner that uses these vector instructions, or none.
    pub fn new(vectors: Option<Vectors>) -> Self {
        Self {
            narrow: Requests::default(),
            wide: Requests::default(),
            narrow_splitter: Splitter::new(),
            wide_splitter: Splitter::new(),
            vectors: vectors.map(|proof| (proof, Window::new())),
        }
    }

    /// The least of the operands under each assignment. Put first those that are often 0.
    pub fn minimum(&mut self, mut operands: Vec<Operand<'_>>, draft: &mut Draft) -> Diagram {
        let rest = operands.split_off(operands.len().min(LANES));
        let first = self.combine(operands, draft);
        if rest.is_empty() {
            return first;
        }
        let first = Packed::new(&first);
        self.minimum(
            [Operand::new(&first)].into_iter().chain(rest).collect(),
            draft,
        )
    }

    fn combine(&mut self, mut operands: Vec<Operand<'_>>, draft: &mut Draft) -> Diagram {
        let roots: [Ref; LANES] = from_fn(|lane| operands.get(lane).map_or(NEUTRAL, |o| o.root));
        if roots.iter().all(|&root| root < TERMINALS) {
            return Diagram::constant(roots.into_iter().fold(NEUTRAL, Ref::min));
        }
        self.wide.set([roots].into_iter());
        let mut is_wide = true;
        // The lanes whose references may not fit 16 bits.
        let mut wide_lanes = [false; LANES];
        while let Some(variable) = operands
            .iter()
            .filter_map(|o| Some(o.levels.last()?.0))
            .min()
        {
            let levels: [Nodes; LANES] = from_fn(|lane| {
                let level = operands
                    .get_mut(lane)
                    .and_then(|o| o.levels.pop_if(|l| l.0 == variable));
                level.map_or(Nodes::Narrow([][..].into()), |(_, nodes)| nodes)
            });
            let words = levels.each_ref().map(|nodes| match nodes {
                Nodes::Narrow(words) => Some(&words[..]),
                Nodes::Wide(_) => None,
            });
            let needs_wide = wide_lanes.contains(&true) || words.contains(&None);
            for (wide, nodes) in wide_lanes.iter_mut().zip(&levels) {
                *wide = match nodes {
                    Nodes::Narrow(words) => *wide && words.is_empty(),
                    Nodes::Wide(_) => true,
                };
            }
            if needs_wide && !is_wide {
                self.wide
                    .set(self.narrow.get().iter().map(|r| r.map(u32::from)));
            } else if is_wide && !needs_wide {
                self.narrow
                    .set(self.wide.get().iter().map(|r| r.map(|l| l as u16)));
            }
            is_wide = needs_wide;
            if is_wide {
                let levels = levels.each_ref().map(Nodes::wide);
                let (nodes, _) = draft.push_level(variable, self.wide.get().len());
                let operands = from_fn(|lane| &levels[lane][..]);
                self.wide
                    .advance(|now, next| self.wide_splitter.split(now, &operands, nodes, next));
            } else {
                let (nodes, _) = draft.push_level(variable, self.narrow.get().len());
                let operands = words.map(Option::unwrap_or_default);
                self.narrow.advance(|now, next| match &mut self.vectors {
                    Some((proof, window)) => proof.split(window, now, &operands, nodes, next),
                    None => self.narrow_splitter.split(now, &operands, nodes, next),
                });
            }
        }
        draft.reduce(TERMINALS)
    }
}
