//! Minima of diagrams whose levels are as large as those of 7x6: on both sides of the limit of
//! 16-bit references, and with more halves than the tables that merge them can hold.

use super::{Truth, assert_reduced, paths};
use crate::diagram::{
    Combiner, Diagram, Draft, Level, NEUTRAL, Operand, PackedDiagram, Ref, TERMINALS, edges,
    packed::{MAX_NARROW_NODES, Nodes},
};
use fastrand::Rng;

const VARIABLES: u8 = 18;

/// A diagram whose level `v` has `lens[v]` nodes, or is left out for 0. The edges of a level go
/// round the next in order, so its halves repeat with that level's length as their period.
fn layered(lens: [u32; VARIABLES as usize], rng: &mut Rng) -> Diagram {
    let mut levels = Vec::new();
    for (variable, len) in (0..).zip(lens).filter(|&(_, len)| len > 0) {
        let below = lens[usize::from(variable) + 1..].iter().find(|&&n| n > 0);
        let mut edge = |number: u32| match below {
            Some(below) => TERMINALS + number % below,
            None => rng.u32(1..TERMINALS),
        };
        let nodes = (0..len)
            .map(|at| [edge(2 * at), edge(2 * at + 1)])
            .collect();
        levels.push(Level { variable, nodes });
    }
    let root = TERMINALS;
    Diagram { root, levels }
}

/// A full tree of 16 levels, and then two of these lengths.
fn tree_above(last_two: [u32; 2]) -> [u32; VARIABLES as usize] {
    std::array::from_fn(|level| match level {
        ..16 => 1 << level,
        _ => last_two[level - 16],
    })
}

/// With the first variable as the highest bit of the index, and with `fixed` true throughout.
fn truth_of(diagram: &Diagram, fixed: u8) -> Truth {
    (0..VARIABLES).fold(vec![diagram.root], |references, variable| {
        let nodes = diagram.nodes_of(variable);
        let halves = |reference| match edges(nodes, reference) {
            [_, high] if variable == fixed => [high; 2],
            both => both,
        };
        references.into_iter().flat_map(halves).collect()
    })
}

/// A variable that no diagram tests.
const UNTESTED: u8 = VARIABLES;

/// Checks the minimum of diagrams, each with a variable that is fixed, on every path.
fn check_minimum(operands: &[(&Diagram, u8)], case: &str) {
    let mut expected = vec![NEUTRAL; 1 << VARIABLES];
    for &(diagram, fixed) in operands {
        for (least, terminal) in expected.iter_mut().zip(truth_of(diagram, fixed)) {
            *least = Ref::min(*least, terminal);
        }
    }
    let packed = Vec::from_iter(
        operands
            .iter()
            .map(|(diagram, _)| PackedDiagram::new(diagram)),
    );
    // Alone, their last levels are the bottom. Above a padding of later variables they are split,
    // and with many of those the requests have sixteen lanes.
    let padding = PackedDiagram::new(&padding());
    let mut minima = [0, 1, 8].into_iter().flat_map(|paddings| {
        let (packed, padding) = (&packed, &padding);
        paths().map(move |path| {
            let given = |(packed, &(_, fixed))| Operand::new(packed).given(fixed);
            let mut all = Vec::from_iter((0..paddings).map(|_| Operand::new(padding)));
            all.extend(packed.iter().zip(operands).map(given));
            Combiner::new(path).minimum(all, NEUTRAL, &mut Draft::new(path))
        })
    });
    let first = minima.next().unwrap();
    assert!(truth_of(&first, UNTESTED) == expected, "{case}");
    assert_reduced(&first);
    assert!(minima.all(|other| other == first), "{case}");
}

/// [`NEUTRAL`] throughout, though it has a level for each of eight variables after all others.
fn padding() -> Diagram {
    let level = |number: u8| Level {
        variable: UNTESTED + 1 + number,
        nodes: vec![[if number == 7 { NEUTRAL } else { TERMINALS }; 2]],
    };
    Diagram {
        root: TERMINALS,
        levels: (0..8).map(level).collect(),
    }
}

#[test]
fn levels_on_both_sides_of_the_16_bit_limit() {
    let mut rng = Rng::with_seed(5);
    let limit = MAX_NARROW_NODES as u32;
    for len in [limit, limit + 1, limit + 2, 1 << 16] {
        let large = layered(tree_above([len, 1999]), &mut rng);
        let packed = PackedDiagram::new(&large);
        assert!(packed.unpack() == large, "{len}");
        assert!(
            PackedDiagram::decompress(&packed.compress()) == packed,
            "{len}"
        );
        let has_wide = packed
            .levels()
            .any(|level| matches!(level.1, Nodes::Wide(_)));
        assert_eq!(has_wide, len > 65_471);

        // This one carries its wide references past a level that it does not test.
        let skipping = layered(tree_above([0, len]), &mut rng);
        let small = layered([7; VARIABLES as usize], &mut rng);
        for fixed in [UNTESTED, 15, 16] {
            let operands = [(&large, fixed), (&small, 3), (&skipping, UNTESTED)];
            check_minimum(&operands, &format!("{len} nodes, {fixed} fixed"));
        }
        let operands = [(&skipping, UNTESTED), (&small, UNTESTED)];
        check_minimum(&operands, &format!("{len} nodes, carried"));
    }
}

#[test]
fn halves_that_repeat_within_and_beyond_the_window() {
    let mut rng = Rng::with_seed(6);
    // The window holds 16,384 halves, of which the oldest 512 are about to be overwritten.
    for period in [
        100, 15_871, 15_872, 15_873, 16_128, 16_383, 16_384, 16_385, 32_768, 50_000,
    ] {
        let operands = [(); 2].map(|()| layered(tree_above([period, 1999]), &mut rng));
        let operands = operands.each_ref().map(|diagram| (diagram, UNTESTED));
        check_minimum(&operands, &format!("period {period}"));
    }
}
