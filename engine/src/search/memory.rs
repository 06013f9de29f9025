//! The memory of the search's tables, which threads share.
//!
//! Each bucket has a sequence lock, in the seven bits that its word of fields has to spare. The count
//! there is odd while a thread writes to the bucket. Nobody waits: a reader that sees the word change
//! takes that as a miss, and a writer that finds the bucket taken drops its entry.

#![allow(unsafe_code)]

use c4_reader::internal::Word;
use std::sync::atomic::{
    AtomicU64,
    Ordering::{Acquire, Relaxed, Release},
    fence,
};

/// The bytes of a cache line. No bucket lies across two.
const CACHE_LINE: usize = 64;

/// One step of a bucket's count.
const STEP: u64 = 1 << SharedWord::FIRST_FREE_BIT;

#[repr(transparent)]
pub struct SharedWord(AtomicU64);

// SAFETY: it is an `AtomicU64`, for which zero is a value.
unsafe impl bytemuck::Zeroable for SharedWord {}

impl SharedWord {
    /// Lets threads share plain `words`, from the first that is aligned as an atomic one must be.
    pub fn share(words: &mut [u64]) -> &[Self] {
        // SAFETY: any 64 bits are a value of both types, and the words stay borrowed for as long.
        unsafe { words.align_to_mut() }.1
    }
}

impl Word for SharedWord {
    #[inline(always)]
    fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }

    #[inline(always)]
    fn set(&self, value: u64) {
        self.0.store(value, Relaxed);
    }

    #[inline(always)]
    fn read_bucket<T>(&self, read_keys: impl FnOnce(u64) -> T) -> Option<T> {
        let fields = self.0.load(Acquire);
        let found = read_keys(fields);
        fence(Acquire);
        (self.get() == fields & !STEP).then_some(found)
    }

    #[inline(always)]
    fn write_bucket(&self, write_key: impl FnOnce(u64) -> u64) {
        let free = self.get() & !STEP;
        let taken = free | STEP;
        if self
            .0
            .compare_exchange(free, taken, Acquire, Relaxed)
            .is_ok()
        {
            fence(Release);
            self.0.store(write_key(taken).wrapping_add(STEP), Release);
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn prefetch(&self) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has the instruction, and it changes no memory.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(self.0.as_ptr().cast()) }
    }
}

/// Pages cost nothing until a search needs them.
pub struct Memory(Box<[SharedWord]>);

impl Memory {
    /// `None` if the system refuses so many bytes.
    pub fn new(bytes: u64) -> Option<Self> {
        let words = usize::try_from(bytes / 8).ok()?;
        let memory = Self(bytemuck::try_zeroed_slice_box(words).ok()?);
        #[cfg(target_os = "linux")]
        memory.ask_for_huge_pages();
        Some(memory)
    }

    /// The words from the start of a cache line. Their number does not depend on the address, so
    /// neither do node counts.
    pub fn words(&self) -> &[SharedWord] {
        let skip = self.0.as_ptr().addr().wrapping_neg() % CACHE_LINE / 8;
        let len = self.0.len().saturating_sub(CACHE_LINE / 8 - 1);
        self.0.get(skip..skip + len).unwrap_or_default()
    }

    /// With small pages, nearly every look at a large table also misses in the page tables. The start
    /// keeps them, so that a short search touches little memory.
    #[cfg(target_os = "linux")]
    fn ask_for_huge_pages(&self) {
        const HUGE_PAGE: usize = 2 << 20;
        let range = self.0.as_ptr_range();
        let start = range.start.addr().next_multiple_of(HUGE_PAGE) + HUGE_PAGE;
        let len = range.end.addr().saturating_sub(start) / HUGE_PAGE * HUGE_PAGE;
        if len > 0 {
            let start = range.start.with_addr(start).cast_mut().cast();
            // SAFETY: the pages lie within this memory, and the advice does not change their contents.
            // If it fails, they stay small.
            unsafe { libc::madvise(start, len, libc::MADV_HUGEPAGE) };
        }
    }
}

#[test]
fn a_bucket_is_never_read_half_written() {
    let [fields, key] = [0, 0].map(|word| SharedWord(AtomicU64::new(word)));
    let race = |first: u64| {
        let mut reads = 0;
        for number in (first..400_000).step_by(2) {
            fields.write_bucket(|old| {
                key.set(number);
                old & !(STEP - 1) | number
            });
            if let Some((field, key)) = fields.read_bucket(|fields| (fields % STEP, key.get())) {
                assert_eq!(field, key);
                reads += 1;
            }
        }
        reads
    };
    let reads = std::thread::scope(|scope| {
        let other = scope.spawn(|| race(1));
        race(0) + other.join().unwrap()
    });
    assert!(reads > 0);
}
