//! Shrinks a diagram by letting it be wrong wherever a probe does not look.
//!
//! This is Coudert and Madre's `restrict`. The care set is never built: the walk follows the
//! diagram of [wins](super::Stepper::wins) twice, once for each side.
//!
//! Letting it be wrong on wins in three plies too would save 1%, and every probe would have to find those.

use crate::diagram::{Diagram, Draft, Level, Node, Ref, TERMINALS, edges, with_vectors};
use std::hint::select_unpredictable;

/// The requests whose nodes are loaded together, before any is split.
const BATCH: usize = 64;

/// The diagram that a table stores. It equals `regrets` wherever `wins` is 0 for the stones of neither
/// side, and its levels may be in another order.
pub fn prune(regrets: &Diagram, wins: &Diagram, draft: &mut Draft) -> Diagram {
    let mut pruned = restrict(regrets, wins, draft);
    pruned.shrink(&mut draft.interner);
    pruned
}

fn restrict(regrets: &Diagram, wins: &Diagram, draft: &mut Draft) -> Diagram {
    if regrets.root < TERMINALS || wins.root < TERMINALS {
        return regrets.clone();
    }
    // Two references into the wins share a word. No board comes near that limit, but an unpruned
    // diagram is right too.
    let fits = |level: &Level| level.nodes.len() + (TERMINALS as usize) <= 1 << 16;
    if !wins.levels.iter().all(fits) {
        return regrets.clone();
    }
    let mut values = regrets.levels.iter().peekable();
    let mut threats = wins.levels.iter().peekable();
    // A request is a reference into the regrets, and those into the wins of both sides.
    let mut requests = vec![[regrets.root, wins.root << 16 | wins.root]];
    let mut halves: Vec<[Node; 2]> = Vec::new();
    let mut threat_edges = Vec::new();
    while let Some(next) = values.peek() {
        let variable = threats
            .peek()
            .map_or(next.variable, |l| l.variable.min(next.variable));
        let here = |level: &&Level| level.variable == variable;
        let values = values.next_if(here).map_or(&[][..], |level| &level.nodes);
        let waiting = threats.peek().map_or(0, |level| level.nodes.len() as Ref);
        let threats = threats.next_if(here).map_or(&[][..], |level| &level.nodes);
        let both_edges = |reference| {
            let [low, high] = edges(threats, reference);
            high << 16 | low
        };
        threat_edges.clear();
        threat_edges.extend((0..TERMINALS + waiting).map(both_edges));
        halves.resize(requests.len(), [[0; 2]; 2]);
        with_vectors(
            draft.interner.vectors(),
            #[inline(always)]
            || split_all(&requests, values, &threat_edges, &mut halves),
        );
        let (nodes, interner) = draft.push_level(variable, requests.len());
        requests.clear();
        requests.extend(interner.intern(halves.as_flattened(), nodes.as_flattened_mut()));
    }
    draft.reduce(TERMINALS)
}

/// `threats` has both edges of each reference in one word, with the true one in its upper half.
#[inline(always)]
fn split_all(requests: &[Node], values: &[Node], threats: &[u32], halves: &mut [[Node; 2]]) {
    let mut nodes = [[0; 2]; BATCH];
    let [mut movers, mut opponents] = [[0; BATCH]; 2];
    let mut words = [[0; BATCH]; 4];
    for (requests, halves) in requests.chunks(BATCH).zip(halves.chunks_mut(BATCH)) {
        for (at, &[value, state]) in (0..BATCH).zip(requests) {
            nodes[at] = edges(values, value);
            movers[at] = threats[state as usize >> 16];
            opponents[at] = threats[state as usize & 0xffff];
        }
        // With an array for each word, this loop compiles to vectors on any processor.
        for at in 0..requests.len().next_multiple_of(8).min(BATCH) {
            let [low, high] = split(nodes[at], movers[at], opponents[at]);
            [words[0][at], words[1][at]] = low;
            [words[2][at], words[3][at]] = high;
        }
        for (at, halves) in (0..BATCH).zip(halves) {
            *halves = [[words[0][at], words[1][at]], [words[2][at], words[3][at]]];
        }
    }
}

#[inline(always)]
fn split([low, high]: Node, mover: u32, opponent: u32) -> [Node; 2] {
    // A false variable is a stone of the opponent, so its edges count the other way round.
    let [mover_low, mover_high] = [mover & 0xffff, mover >> 16];
    let [opponent_high, opponent_low] = [opponent & 0xffff, opponent >> 16];
    let low_is_free = opponent_low == 0;
    let high_is_free = mover_high == 0;
    // Where the variable does not matter, forget the threats that it is part of.
    let forget = (low == high) & !low_is_free & !high_is_free;
    let request = |value, mover: Ref, opponent| {
        [
            value,
            select_unpredictable(value < TERMINALS, value, mover << 16 | opponent),
        ]
    };
    let low = request(
        low,
        mover_low,
        select_unpredictable(forget, opponent_high, opponent_low),
    );
    let high = request(
        high,
        select_unpredictable(forget, mover_low, mover_high),
        opponent_high,
    );
    // A word at a time, so that it fits the lanes of the caller's vector loop.
    let choose = |condition, a: Node, b: Node| {
        [0, 1].map(|word| select_unpredictable(condition, a[word], b[word]))
    };
    // A half with a threat copies its sibling; if both have one, any terminal will do.
    let low = choose(low_is_free, choose(high_is_free, [0; 2], high), low);
    [low, choose(high_is_free, low, high)]
}
