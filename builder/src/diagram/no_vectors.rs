//! Stands in for the `x86` module on other processors. Nothing here can be called, except `present`.

use super::{
    Node, Ref,
    lane::{Lane, OperandLevels},
    window::Window,
};

/// Proof that this processor has vector instructions. No value of this type exists.
#[derive(Clone, Copy, Debug)]
pub enum Vectors {}

#[derive(Default)]
pub(super) struct Scratch(());

impl Vectors {
    /// Those that this processor has, which are none.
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
        _: &OperandLevels<'_, L, N>,
        _: &mut [Ref],
        _: &mut [[L; N]],
    ) {
        match self {}
    }
}
