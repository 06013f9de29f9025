//! Shrinks a diagram by letting it be wrong wherever a position is not quiet.
//!
//! This is Coudert and Madre's `restrict`. The care set is never built: the walk follows the
//! diagram of immediate wins twice, once for each side.

use crate::diagram::{Diagram, Draft, Level, Node, Ref, TERMINALS, choose, edges};
use std::hint::select_unpredictable;

/// A diagram that equals `regrets` wherever neither side has a playable threat. `wins` is 0 where
/// the side to move has one.
pub fn prune(regrets: &Diagram, wins: &Diagram, draft: &mut Draft) -> Diagram {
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
    while let Some(next) = values.peek() {
        let variable = threats
            .peek()
            .map_or(next.variable, |l| l.variable.min(next.variable));
        let here = |level: &&Level| level.variable == variable;
        let values = values.next_if(here).map_or(&[][..], |level| &level.nodes);
        let threats = threats.next_if(here).map_or(&[][..], |level| &level.nodes);
        halves.resize(requests.len(), [[0; 2]; 2]);
        split_all(&requests, values, threats, &mut halves);
        let (nodes, interner) = draft.push_level(variable, requests.len());
        requests.clear();
        requests.extend(interner.intern(halves.as_flattened(), nodes.as_flattened_mut()));
    }
    draft.reduce(TERMINALS)
}

#[inline(never)]
fn split_all(requests: &[Node], values: &[Node], threats: &[Node], halves: &mut [[Node; 2]]) {
    for (&request, halves) in requests.iter().zip(halves) {
        *halves = split(request, values, threats);
    }
}

#[inline(always)]
fn split([value, state]: Node, values: &[Node], threats: &[Node]) -> [Node; 2] {
    let [low, high] = edges(values, value);
    // A false variable is a stone of the opponent, so its edges count the other way round.
    let [mover_low, mover_high] = edges(threats, state >> 16);
    let [opponent_high, opponent_low] = edges(threats, state & 0xffff);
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
    // A half with a threat copies its sibling; if both have one, any terminal will do.
    let low = choose(low_is_free, choose(high_is_free, [0; 2], high), low);
    [low, choose(high_is_free, low, high)]
}
