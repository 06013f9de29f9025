//! Compact storage for groups of counters, which are most of the sweep's memory.
//!
//! Where counters are most numerous nearly all are small, so only the large ones take 128 bits.

/// The signed number of ways to fill the cells so far that end in one state.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    /// The index of that state's `Turns`. The group gives its `Lines`.
    pub turns: u32,
    pub ways: i128,
}

/// A counter in eight bytes.
#[derive(Clone, Copy)]
struct Short {
    turns: u32,
    /// The value, or [`LARGE`] to take the group's next one from `Page::large`.
    ways: i32,
}

/// Stands in a [`Short`] for a value that does not fit it.
const LARGE: i32 = i32::MIN;

/// The counters that share their `Lines`.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    short: &'a [Short],
    large: &'a [i128],
}

impl Group<'_> {
    pub fn len(self) -> usize {
        self.short.len()
    }

    pub fn counters(self) -> impl Iterator<Item = Counter> {
        let mut large = 0;
        self.short.iter().map(move |short| Counter {
            turns: short.turns,
            ways: match short.ways {
                LARGE => {
                    large += 1;
                    self.large[large - 1]
                }
                small => small.into(),
            },
        })
    }

    /// Whether every counter fits 32 bits.
    pub fn is_small(self) -> bool {
        self.large.is_empty()
    }

    /// The `Turns` and the ways of each counter of a small group.
    pub fn small(self) -> impl Iterator<Item = (u32, i32)> {
        self.short.iter().map(|short| (short.turns, short.ways))
    }
}

/// A list of groups of counters. A clone has no spare capacity.
#[derive(Clone)]
pub(super) struct Page {
    /// Where each group begins in `short` and in `large`, and where the last one ends.
    bounds: Vec<(usize, usize)>,
    short: Vec<Short>,
    large: Vec<i128>,
}

impl Page {
    pub fn new() -> Self {
        Self {
            bounds: vec![(0, 0)],
            short: Vec::new(),
            large: Vec::new(),
        }
    }

    /// Leaves out the counters that are 0.
    pub fn push_group(&mut self, counters: impl IntoIterator<Item = Counter>) {
        for Counter { turns, ways } in counters.into_iter().filter(|counter| counter.ways != 0) {
            let small = i32::try_from(ways).unwrap_or(LARGE);
            if small == LARGE {
                self.large.push(ways);
            }
            self.short.push(Short { turns, ways: small });
        }
        self.bounds.push((self.short.len(), self.large.len()));
    }

    /// Removes the groups, and keeps their room.
    pub fn clear(&mut self) {
        self.bounds.truncate(1);
        self.short.clear();
        self.large.clear();
    }

    pub fn group(&self, index: usize) -> Group<'_> {
        let [start, end] = [self.bounds[index], self.bounds[index + 1]];
        Group {
            short: &self.short[start.0..end.0],
            large: &self.large[start.1..end.1],
        }
    }

    pub fn counters(&self) -> usize {
        self.short.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.bounds) + size_of_val(&*self.short) + size_of_val(&*self.large)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_on_both_sides_of_the_narrow_range_come_back() {
        let min = i128::from(i32::MIN);
        let max = i128::from(i32::MAX);
        let groups: [&[i128]; 3] = [
            &[min - 1, min, min + 1],
            &[],
            &[max, max + 1, -1, i128::MAX],
        ];
        let mut page = Page::new();
        for group in groups {
            page.push_group(group.iter().map(|&ways| Counter { turns: 7, ways }));
        }
        for (index, group) in groups.into_iter().enumerate() {
            assert!(
                page.group(index)
                    .counters()
                    .map(|c| c.ways)
                    .eq(group.iter().copied())
            );
        }
    }
}
