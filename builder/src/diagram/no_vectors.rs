//! Stands in for the vector twins on processors that have none: they can never be detected.

use super::{
    Node, Ref,
    split::{Lane, Operands, window::Window},
};

/// Proof of vector instructions, which cannot be had.
#[derive(Clone, Copy, Debug)]
pub enum Vectors {}

#[derive(Default)]
pub(super) struct Scratch(());

impl Vectors {
    /// None.
    pub fn present() -> impl Iterator<Item = Self> {
        std::iter::empty()
    }

    pub(super) fn run<R>(self, _: impl FnOnce() -> R) -> R {
        match self {}
    }

    pub(super) fn intern(
        self,
        _: &mut Scratch,
        _: &[Node],
        _: &mut [Ref],
        _: &mut [Node],
    ) -> usize {
        match self {}
    }

    pub(super) fn split<L: Lane, const N: usize>(
        self,
        _: &mut Window<L, N>,
        _: &[[L; N]],
        _: &Operands<'_, L, N>,
        _: &mut [Ref],
        _: &mut [[L; N]],
    ) {
        match self {}
    }
}
