//! Every operation against truth tables, on the portable and each vector path.

mod large;

use super::*;
use fastrand::Rng;
use std::{
    collections::HashSet,
    io::{self, Write},
    sync::Once,
};

const VARIABLES: u8 = 12;

type Truth = Vec<Ref>;

/// Packs a small diagram so that its larger levels are wide.
fn packed(diagram: &Diagram) -> PackedDiagram {
    PackedDiagram::narrow_up_to(20, diagram)
}

/// The portable path, and then every other that this processor has. Those that it lacks are named
/// on stderr, once.
fn paths() -> impl Iterator<Item = Option<Vectors>> {
    static NOTICE: Once = Once::new();
    NOTICE.call_once(|| {
        // A processor with AVX-512 has AVX2 too.
        for missing in &["AVX2", "AVX-512"][Vectors::present().count()..] {
            // The test harness would hide what `eprintln!` prints.
            let notice = format!(
                "\nNOT TESTED: the kernel's {missing} code, which this processor cannot run\n"
            );
            io::stderr().write_all(notice.as_bytes()).unwrap();
        }
    });
    [None].into_iter().chain(Vectors::present().map(Some))
}

fn assignments() -> std::ops::Range<u64> {
    0..1 << VARIABLES
}

fn truth_of(diagram: &Diagram) -> Truth {
    assignments()
        .map(|assignment| diagram.evaluate(assignment))
        .collect()
}

/// A function that ignores some variables and is mostly not 0, so that minima stay large.
fn random_truth(rng: &mut Rng) -> Truth {
    let support = rng.u64(..) | rng.u64(..) | rng.u64(..);
    let values = rng.u32(1..TERMINALS);
    let mut noise = || match rng.u8(..) {
        0..9 => 0,
        9..20 => 1,
        _ => rng.u32(1..=values),
    };
    let noise: Truth = assignments().map(|_| noise()).collect();
    assignments()
        .map(|assignment| noise[(assignment & support) as usize])
        .collect()
}

/// Reduces the whole decision tree.
fn diagram_of(truth: &Truth, draft: &mut Draft) -> Diagram {
    for variable in 0..VARIABLES {
        for (path, node) in (0u32..).zip(draft.push_level(variable, 1 << variable).0) {
            *node = [path, path | 1 << variable].map(|path| match variable + 1 {
                VARIABLES => truth[path as usize],
                _ => TERMINALS + path,
            });
        }
    }
    draft.reduce(TERMINALS)
}

fn assert_reduced(diagram: &Diagram) {
    for Level { nodes, .. } in &diagram.levels {
        assert_eq!(nodes.iter().collect::<HashSet<_>>().len(), nodes.len());
        assert!(nodes.iter().any(|[low, high]| low != high));
        assert!(
            nodes
                .iter()
                .all(|&[low, high]| low != high || low >= TERMINALS)
        );
    }
}

#[test]
fn minimum_of_cofactors_matches_truth_tables_on_every_path() {
    let mut rng = Rng::with_seed(1);
    let mut paths = Vec::from_iter(paths().map(|path| (Combiner::new(path), Draft::new(path))));
    for round in 0..200 {
        let ceiling = [NEUTRAL, 2, NEUTRAL, 1, 9][round % 5];
        let mut expected = vec![ceiling; 1 << VARIABLES];
        let operands: Vec<_> = (0..round % 19)
            .map(|_| {
                // Variables past the last are not tested, so fixing one changes nothing.
                let mut truth = random_truth(&mut rng);
                let fixed = rng.u8(..VARIABLES + 3);
                if round % 2 == 0 {
                    // Few enough nodes that every level is narrow.
                    let support = (0..5).fold(0, |set, _| set | 1 << rng.u8(..VARIABLES));
                    truth = (0..truth.len()).map(|at| truth[at & support]).collect();
                }
                for (assignment, least) in expected.iter_mut().enumerate() {
                    *least = truth[(assignment | 1 << fixed) % truth.len()].min(*least);
                }
                (packed(&diagram_of(&truth, &mut paths[0].1)), fixed)
            })
            .collect();
        let mut minima = paths.iter_mut().map(|(combiner, draft)| {
            let operands = operands
                .iter()
                .map(|(diagram, fixed)| Operand::new(diagram).given(*fixed));
            combiner.minimum(operands.collect(), ceiling, draft)
        });
        let portable = minima.next().unwrap();
        assert_eq!(truth_of(&portable), expected, "round {round}");
        assert_reduced(&portable);
        for vector in minima {
            assert_eq!(vector, portable, "round {round}");
        }
    }
}

#[test]
fn packing_flipping_and_reordering_keep_the_function() {
    let mut rng = Rng::with_seed(2);
    let mut draft = Draft::new(Vectors::present().next());
    for _ in 0..50 {
        let truth = random_truth(&mut rng);
        let diagram = diagram_of(&truth, &mut draft);
        assert_eq!(truth_of(&diagram), truth);
        assert_eq!(packed(&diagram).unpack(), diagram);
        assert_eq!(
            PackedDiagram::decompress(&packed(&diagram).compress()),
            packed(&diagram)
        );

        let mut flipped = diagram.clone();
        flipped.flip();
        assert!(truth_of(&flipped).iter().eq(truth.iter().rev()));

        let mut negated = flipped.clone();
        let nodes = negated.levels.iter_mut().flat_map(|level| &mut level.nodes);
        for edge in nodes.flatten().chain([&mut negated.root]) {
            if *edge < TERMINALS {
                *edge = NEUTRAL - *edge;
            }
        }
        let expected = Vec::from_iter(truth.iter().rev().map(|t| NEUTRAL - t));
        assert_eq!(truth_of(&negated), expected);
        assert_eq!(
            PackedDiagram::flipped(&diagram, NEUTRAL),
            PackedDiagram::new(&negated)
        );

        let compressed = packed(&flipped).compress();
        assert_eq!(PackedDiagram::decompress(&compressed), packed(&flipped));
        let uncompressed = packed(&flipped).bytes() as usize;
        assert!(flipped.size() < 500 || 2 * compressed.len() < uncompressed);

        let mut renamed = diagram.clone();
        let mut names = Vec::from_iter(0..VARIABLES);
        rng.shuffle(&mut names);
        renamed.rename(&names, &mut draft.interner);
        assert!(renamed.levels.is_sorted_by_key(|level| level.variable));
        for (assignment, &terminal) in assignments().zip(&truth) {
            let moved = (0..)
                .zip(&names)
                .map(|(old, new)| (assignment >> old & 1) << new);
            assert_eq!(renamed.evaluate(moved.sum()), terminal);
        }
        assert_reduced(&renamed);

        let mut shrunk = diagram;
        shrunk.shrink(&mut draft.interner);
        assert_eq!(truth_of(&shrunk), truth);
    }
}

#[test]
fn shrinking_improves_a_poor_order() {
    let mut draft = Draft::new(Vectors::present().next());
    let mut diagram = any_cube(&[0b0101, 0b1010], &mut draft);
    diagram.shrink(&mut draft.interner);
    let nodes = diagram.levels.iter().flat_map(|level| &level.nodes);
    assert_eq!(nodes.filter(|[low, high]| low != high).count(), 4);
}

#[test]
fn any_cube_matches_truth_tables() {
    let mut rng = Rng::with_seed(3);
    let mut draft = Draft::new(Vectors::present().next());
    for count in 0..=128 {
        let mut cube = || (0..3 + count / 32).fold(0, |cube, _| cube | 1 << rng.u8(..VARIABLES));
        let cubes: Vec<u64> = (0..count).map(|_| cube()).collect();
        let holds = |assignment: u64| cubes.iter().any(|cube| cube & !assignment == 0);
        let expected: Truth = assignments()
            .map(|a| if holds(a) { 0 } else { NEUTRAL })
            .collect();
        assert_eq!(truth_of(&any_cube(&cubes, &mut draft)), expected);
    }
}

#[test]
fn interning_numbers_pairs_by_first_appearance_on_every_path() {
    let mut rng = Rng::with_seed(4);
    let mut interners = Vec::from_iter(paths().map(Interner::new));
    for len in (0..70).chain([1000, 70_000]) {
        let range = 60..62 + rng.u32(..=len) / 40 + rng.u32(..9);
        let pairs: Vec<Node> = (0..len)
            .map(|_| [(); 2].map(|()| rng.u32(range.clone()) << (len % 3 * 6)))
            .collect();
        let mut seen = HashSet::new();
        let is_node = |&[low, high]: &Node| low != high || low >= TERMINALS;
        let expected: Vec<_> = pairs
            .iter()
            .copied()
            .filter(|p| is_node(p) && seen.insert(*p))
            .collect();
        for interner in &mut interners {
            let mut references = vec![0; pairs.len()];
            assert_eq!(interner.intern(&pairs, &mut references), expected);
            for (&pair, &reference) in pairs.iter().zip(&references) {
                assert_eq!(edges(&expected, reference), pair);
            }
        }
    }
}
