//! Shrinks a diagram by letting it be wrong wherever a position is not quiet.
//!
//! This is Coudert and Madre's `restrict`. The care set is never built: the walk follows the
//! diagram of immediate wins twice, once for each side.

use crate::diagram::{Diagram, Draft, Level, Node, TERMINALS, edges};
use std::hint::select_unpredictable;

/// A diagram that equals `regrets` wherever neither side has a playable threat. `wins` is 0 where
/// the side to move has one.
pub fn prune(regrets: &Diagram, wins: &Diagram, draft: &mut Draft) -> Diagram {
    if regrets.root < TERMINALS || wins.root < TERMINALS {
        return regrets.clone();
    }
    assert!(
        wins.size() < 1 << 15,
        "two references into the wins share a word"
    );
    let (mut values, mut threats) = (
        regrets.levels.iter().peekable(),
        wins.levels.iter().peekable(),
    );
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
        halves.clear();
        halves.extend(
            requests
                .iter()
                .map(|&request| split(request, values, threats)),
        );
        let (nodes, interner) = draft.push_level(variable, requests.len());
        requests.clear();
        requests.extend(interner.intern(halves.as_flattened(), nodes.as_flattened_mut()));
    }
    draft.reduce(TERMINALS)
}

#[inline(always)]
fn split([value, state]: Node, values: &[Node], threats: &[Node]) -> [Node; 2] {
    let [low, high] = edges(values, value);
    // A false variable is a stone of the opponent, so its edges count the other way round.
    let [mover_low, mover_high] = edges(threats, state >> 16);
    let [opponent_high, opponent_low] = edges(threats, state & 0xffff);
    let request = |value, state| [value, select_unpredictable(value < TERMINALS, value, state)];
    // Where the variable does not matter, forget the threats that it is part of.
    let forget = |state| select_unpredictable(low == high, mover_low << 16 | opponent_high, state);
    let (low_state, high_state) = (
        mover_low << 16 | opponent_low,
        mover_high << 16 | opponent_high,
    );
    let both = [
        request(low, forget(low_state)),
        request(high, forget(high_state)),
    ];
    let (only_low, only_high) = ([request(low, low_state); 2], [request(high, high_state); 2]);
    let none = [[0; 2]; 2];
    match (opponent_low == 0, mover_high == 0) {
        (false, false) => both,
        (true, false) => only_high,
        (false, true) => only_low,
        (true, true) => none,
    }
}
