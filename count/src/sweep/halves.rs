//! Cuts a frontier in two, for two passes. Each page is freed once it has been read, so that this
//! takes little more memory than the frontier does.

use super::{
    frontier::{Frontier, GROUPS_PER_PAGE},
    lines::{CellGeometry, Lines},
    merge::NONE,
    page::{Counter, Group, Page},
    turns::Turns,
};

/// Two frontiers with about half of the counters each. A group is never divided, so there must be
/// at least two.
pub(super) fn halves(whole: Frontier, site: &CellGeometry) -> [Frontier; 2] {
    let is_second = second_half(&whole, site);
    let mut halves = [(); 2].map(|()| Half::new(whole.turns.len()));
    for (number, page) in whole.pages.into_iter().enumerate() {
        for index in number * GROUPS_PER_PAGE..whole.lines.len().min((number + 1) * GROUPS_PER_PAGE)
        {
            let half = &mut halves[usize::from(is_second[index])];
            half.add(
                whole.lines[index],
                page.group(index % GROUPS_PER_PAGE),
                &whole.turns,
            );
        }
    }
    halves.map(Half::finish)
}

/// For each group, whether it is in the second half.
fn second_half(whole: &Frontier, site: &CellGeometry) -> Vec<bool> {
    let keys = whole.lines.iter().map(|lines| lines.partition_key(site));
    let mut groups = Vec::from_iter(keys.zip(0..));
    groups.sort_unstable();
    let mut is_second = vec![true; groups.len()];
    let mut left = whole.counters() / 2;
    for &(_, index) in &groups[..groups.len() - 1] {
        is_second[index] = false;
        left = left.saturating_sub(whole.group(index).len());
        if left == 0 {
            break;
        }
    }
    is_second
}

/// A frontier that is being put together, with only the `Turns` that it uses.
struct Half {
    frontier: Frontier,
    last_page: Page,
    /// The place here of each `Turns` of the whole.
    places: Vec<u32>,
}

impl Half {
    fn new(turns: usize) -> Self {
        Self {
            frontier: Frontier::default(),
            last_page: Page::new(),
            places: vec![NONE; turns],
        }
    }

    fn add(&mut self, lines: Lines, group: Group, all_turns: &[Turns]) {
        let own = &mut self.frontier;
        self.last_page.push_group(group.counters().map(|counter| {
            let place = &mut self.places[counter.turns as usize];
            if *place == NONE {
                *place = own.turns.len() as u32;
                own.turns.push(all_turns[counter.turns as usize]);
            }
            Counter {
                turns: *place,
                ways: counter.ways,
            }
        }));
        own.lines.push(lines);
        if own.lines.len().is_multiple_of(GROUPS_PER_PAGE) {
            own.pages.push(self.last_page.clone());
            self.last_page.clear();
        }
    }

    fn finish(mut self) -> Frontier {
        self.frontier.pages.push(self.last_page.clone());
        self.frontier.lines.shrink_to_fit();
        self.frontier.turns.shrink_to_fit();
        self.frontier
    }
}
