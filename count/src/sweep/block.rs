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

#[derive(Clone, Copy)]
struct Packed {
    turns: u32,
    /// The value, or [`LARGE`] to take the group's next one from `Block::large`.
    ways: i32,
}

const LARGE: i32 = i32::MIN;

/// A list of groups of counters.
pub(super) struct Block {
    /// Where each group begins in `packed` and in `large`, and where the last one ends.
    bounds: Vec<(usize, usize)>,
    packed: Vec<Packed>,
    large: Vec<i128>,
}

impl Block {
    pub fn new() -> Self {
        Self {
            bounds: vec![(0, 0)],
            packed: Vec::new(),
            large: Vec::new(),
        }
    }

    pub fn push_group(&mut self, counters: impl IntoIterator<Item = Counter>) {
        for Counter { turns, ways } in counters {
            let small = i32::try_from(ways).unwrap_or(LARGE);
            if small == LARGE {
                self.large.push(ways);
            }
            self.packed.push(Packed { turns, ways: small });
        }
        self.bounds.push((self.packed.len(), self.large.len()));
    }

    /// The same groups without spare capacity.
    pub fn shrunk(mut self) -> Self {
        self.bounds.shrink_to_fit();
        self.packed.shrink_to_fit();
        self.large.shrink_to_fit();
        self
    }

    pub fn group(&self, index: usize) -> impl ExactSizeIterator<Item = Counter> {
        let ((start, mut large), (end, _)) = (self.bounds[index], self.bounds[index + 1]);
        self.packed[start..end].iter().map(move |packed| Counter {
            turns: packed.turns,
            ways: match packed.ways {
                LARGE => {
                    large += 1;
                    self.large[large - 1]
                }
                small => small.into(),
            },
        })
    }

    pub fn counters(&self) -> usize {
        self.packed.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.bounds) + size_of_val(&*self.packed) + size_of_val(&*self.large)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_on_both_sides_of_the_narrow_range_come_back() {
        let (min, max) = (i128::from(i32::MIN), i128::from(i32::MAX));
        let groups: [&[i128]; 3] = [
            &[min - 1, min, min + 1],
            &[],
            &[max, max + 1, -1, i128::MAX],
        ];
        let mut block = Block::new();
        for group in groups {
            block.push_group(group.iter().map(|&ways| Counter { turns: 7, ways }));
        }
        for (index, group) in groups.into_iter().enumerate() {
            assert!(block.group(index).map(|c| c.ways).eq(group.iter().copied()));
        }
    }
}
