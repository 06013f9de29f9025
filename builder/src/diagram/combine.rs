//! The minimum of many diagrams, in one pass over all of them.
//!
//! Taking them two at a time visits twice as many nodes, and builds results that are thrown away.
//! The upper levels are [split](super::split) into a draft from the top down, the last few are done
//! with [truth tables](super::bottom), and then the draft is [reduced](super::reduce).

use super::{
    Diagram, Draft, NEUTRAL, PackedDiagram, Ref, TERMINALS, Vectors,
    bottom::{Bottom, EntryCoding},
    packed::Nodes,
    set_bits,
    split::Splitter,
};
use std::array::from_fn;

/// The lanes of a request in a minimum of up to eight operands, which is the common case.
const FEW_LANES: usize = 8;

/// The lanes of a request in any larger minimum. Further operands take another pass.
const MANY_LANES: usize = 16;

/// A packed diagram, read in place.
pub struct Operand<'a> {
    root: Ref,
    /// The levels still to come, last first.
    levels: Vec<(u8, Nodes<'a>)>,
}

impl<'a> Operand<'a> {
    /// The whole diagram.
    pub fn new(diagram: &'a PackedDiagram) -> Self {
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
        match self.levels.get_mut(at) {
            Some((_, above)) => *above = above.through_true_edges(&fixed),
            None => self.root = fixed.high(self.root),
        }
        self
    }

    /// Removes and returns its level for `variable`, which is empty if it does not test that.
    fn take(&mut self, variable: u8) -> Nodes<'a> {
        let level = self.levels.pop_if(|level| level.0 == variable);
        level.map(|(_, nodes)| nodes).unwrap_or_default()
    }
}

/// The memory of one thread's combines.
pub struct Combiner {
    few: Descent<FEW_LANES>,
    many: Descent<MANY_LANES>,
    bottom: Bottom,
}

impl Combiner {
    /// A combiner that uses these vector instructions, or none.
    pub fn new(vectors: Option<Vectors>) -> Self {
        Self {
            few: Descent::new(vectors),
            many: Descent::new(vectors),
            bottom: Bottom::new(vectors),
        }
    }

    /// The least of `ceiling` and the operands under each assignment. A ceiling of up to 2 is
    /// fastest, since truth tables then take two bits an entry. Put first the operands that are
    /// often 0.
    pub fn minimum(
        &mut self,
        mut operands: Vec<Operand<'_>>,
        ceiling: Ref,
        draft: &mut Draft,
    ) -> Diagram {
        let rest = operands.split_off(operands.len().min(MANY_LANES));
        let coding = EntryCoding::up_to(ceiling);
        let first = match operands.len() {
            0 => Diagram::constant(ceiling),
            1..=FEW_LANES => self.few.combine(operands, coding, &mut self.bottom, draft),
            _ => self.many.combine(operands, coding, &mut self.bottom, draft),
        };
        if rest.is_empty() {
            return first;
        }
        let first = PackedDiagram::new(&first);
        let operands = [Operand::new(&first)].into_iter().chain(rest);
        self.minimum(operands.collect(), ceiling, draft)
    }
}

/// Takes a minimum of up to `N` operands from the top down. Requests have 16-bit lanes on the levels
/// where their references fit, and 32-bit lanes on the others.
struct Descent<const N: usize> {
    narrow: Splitter<u16, N>,
    wide: Splitter<u32, N>,
    /// Which of the two splitters holds the requests.
    is_wide: bool,
}

impl<const N: usize> Descent<N>
where
    [u16; N]: Default,
    [u32; N]: Default,
{
    fn new(vectors: Option<Vectors>) -> Self {
        Self {
            narrow: Splitter::new(vectors),
            wide: Splitter::new(vectors),
            is_wide: false,
        }
    }

    fn combine(
        &mut self,
        mut operands: Vec<Operand<'_>>,
        coding: EntryCoding,
        bottom: &mut Bottom,
        draft: &mut Draft,
    ) -> Diagram {
        let levels = operands.iter().flat_map(|operand| &operand.levels);
        let variables = Vec::from_iter(set_bits(levels.fold(0, |set, level| set | 1 << level.0)));
        let (upper, lower) = variables.split_at(variables.len().saturating_sub(coding.depth()));
        self.descend(&mut operands, upper, draft);

        for lane in 0..operands.len() {
            // The next operand's nodes load while this one's tables are made.
            if let Some(next) = operands.get(lane + 1) {
                next.levels.iter().for_each(|(_, nodes)| nodes.prefetch());
            }
            let operand = &mut operands[lane];
            let levels = Vec::from_iter(lower.iter().map(|&variable| operand.take(variable)));
            bottom.tabulate(lane, coding, levels.into_iter().rev());
        }
        let lanes = operands.len();
        let references = draft.references_below(self.len());
        let levels = if self.is_wide {
            bottom.minima(self.wide.requests(), lanes, coding, lower, references)
        } else {
            bottom.minima(self.narrow.requests(), lanes, coding, lower, references)
        };
        let mut minimum = draft.reduce(TERMINALS);
        minimum.levels.extend(levels);
        minimum
    }

    /// Lays out a level of the draft for each variable.
    fn descend(&mut self, operands: &mut [Operand<'_>], variables: &[u8], draft: &mut Draft) {
        let roots: [Ref; N] = from_fn(|lane| operands.get(lane).map_or(NEUTRAL, |o| o.root));
        self.wide.set(&[roots]);
        self.is_wide = true;
        // The lanes whose references may not fit 16 bits.
        let mut wide_lanes = [false; N];
        for &variable in variables {
            let levels: [Nodes; N] = from_fn(|lane| match operands.get_mut(lane) {
                Some(operand) => operand.take(variable),
                None => Nodes::default(),
            });
            let mut needs_wide = wide_lanes.contains(&true);
            for (is_wide, nodes) in wide_lanes.iter_mut().zip(&levels) {
                if nodes.len() > 0 {
                    *is_wide = matches!(nodes, Nodes::Wide(_));
                }
                needs_wide |= *is_wide;
            }
            self.set_width(needs_wide);
            let (nodes, _) = draft.push_level(variable, self.len());
            if self.is_wide {
                let levels = levels.each_ref().map(Nodes::wide);
                self.wide.split(from_fn(|lane| &*levels[lane]), nodes);
            } else {
                self.narrow
                    .split(levels.each_ref().map(Nodes::narrow), nodes);
            }
        }
    }

    fn set_width(&mut self, needs_wide: bool) {
        if needs_wide && !self.is_wide {
            self.wide.set(self.narrow.requests());
        } else if self.is_wide && !needs_wide {
            self.narrow.set(self.wide.requests());
        }
        self.is_wide = needs_wide;
    }

    /// The number of requests.
    fn len(&self) -> usize {
        if self.is_wide {
            self.wide.requests().len()
        } else {
            self.narrow.requests().len()
        }
    }
}
