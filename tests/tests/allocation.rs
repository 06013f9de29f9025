//! Opening, probing and searching never touch the allocator.

#![allow(unsafe_code)]

use c4_builder::Layout;
use c4_reader::{Analysis, AnyPosition, Goal, Position, Search, Storage, Table, Values};
use c4_tests::tables::{Sectors, random_positions, table};
use std::{
    alloc::{self, GlobalAlloc, System},
    cell::Cell,
};

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: alloc::Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: alloc::Layout) {
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn ask_everything(table: &Table<impl Storage>, positions: &[Position]) {
    let mut scratch = [0; 256];
    for position in positions {
        let outcome = table.probe(position).unwrap();
        assert_eq!(
            table.probe_moves(position).unwrap().iter().flatten().max(),
            Some(&outcome)
        );
        assert_eq!(
            Search::new(&mut scratch)
                .score(table, position)
                .unwrap()
                .outcome(),
            outcome
        );
    }
}

#[test]
fn probing_allocates_nothing() {
    let board = "5x4".parse().unwrap();
    let positions = random_positions(board, 10, 9);
    let files = [Layout::Full, Layout::Small].map(|layout| table(board, Values::Outcomes, layout));
    let before = ALLOCATIONS.get();
    assert!(before > 0, "the counter is not installed");
    for bytes in &files {
        let table = Table::new(bytes).unwrap();
        ask_everything(&table, &[Position::from_moves(board, "3,3,2").unwrap()]);
        ask_everything(&table, &positions);
        ask_everything(&table.checked(&mut [0; 400]), &positions);
        ask_everything(
            &Table::from_read_at(Sectors(bytes), &mut [0; 512]).unwrap(),
            &positions,
        );
    }
    assert_eq!(ALLOCATIONS.get(), before);
}

#[test]
fn the_network_and_its_search_allocate_nothing() {
    let position = AnyPosition::from_moves("9x7".parse().unwrap(), "55").unwrap();
    let (mut analysis, before) = (
        Analysis::new(position, Goal::Columns, Values::Scores),
        ALLOCATIONS.get(),
    );
    analysis.play_out(&mut [0; 4096], |visits| visits < 100);
    assert!(analysis.estimate().is_some());
    assert_eq!(ALLOCATIONS.get(), before);
}
