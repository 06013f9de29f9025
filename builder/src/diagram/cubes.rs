//! The diagram of a disjunction of cubes, laid out directly rather than one cube at a time. A cube
//! is a conjunction of variables.
//!
//! A node stands for the set of cubes that can still hold. With the cubes `ab` and `ac`:
//!
//! ```text
//! variable   node       false edge   true edge
//! a          {ab, ac}   NEUTRAL      {ab, ac}
//! b          {ab, ac}   {ac}         0
//! c          {ac}       NEUTRAL      0
//! ```

use super::{Diagram, Draft, NEUTRAL, TERMINALS};

/// The function that is 0 where every variable of some cube is true, and [`NEUTRAL`] elsewhere.
/// A cube is a non-empty set of variables, and at most 128 are given.
pub fn any_cube(cubes: &[u64], draft: &mut Draft) -> Diagram {
    assert!(cubes.len() <= 128 && !cubes.contains(&0));
    let set_of = |test: &dyn Fn(u64) -> bool| {
        cubes
            .iter()
            .rev()
            .fold(0u128, |set, &cube| set << 1 | u128::from(test(cube)))
    };
    // A state is the set of cubes that no false variable has ruled out.
    let mut states = vec![set_of(&|_| true)];
    let mut untested = cubes.iter().fold(0, |all, cube| all | cube);
    let root = if untested == 0 { NEUTRAL } else { TERMINALS };
    while untested != 0 {
        let variable = untested.trailing_zeros() as u8;
        untested &= untested - 1;
        let needing = set_of(&|cube| cube >> variable & 1 != 0);
        let complete = set_of(&|cube| cube & untested == 0);
        // A cube that is down to its last variable makes the others that need it redundant.
        let absorbing: Vec<_> = (cubes.iter().map(|cube| cube & untested).enumerate())
            .filter(|&(_, rest)| rest.is_power_of_two())
            .map(|(at, rest)| (1u128 << at, set_of(&|cube| cube & rest != 0)))
            .collect();
        let (nodes, _) = draft.push_level(variable, states.len());
        let mut next = Vec::with_capacity(2 * states.len());
        for (at, state) in states
            .iter()
            .flat_map(|state| [state & !needing, *state])
            .enumerate()
        {
            if state == 0 || state & complete != 0 {
                nodes.as_flattened_mut()[at] = if state == 0 { NEUTRAL } else { 0 };
            } else {
                let absorb = |state: u128, &(cube, others): &(u128, u128)| {
                    if state & cube != 0 {
                        state & !others | cube
                    } else {
                        state
                    }
                };
                next.push((absorbing.iter().fold(state, absorb), at));
            }
        }
        next.sort_unstable_by_key(|&(state, _)| state);
        states.clear();
        for (state, at) in next {
            if states.last() != Some(&state) {
                states.push(state);
            }
            nodes.as_flattened_mut()[at] = TERMINALS + states.len() as u32 - 1;
        }
    }
    draft.reduce(root)
}
