//! Stands in for the vector twins on processors that have none: they can never be detected.

use super::{
    Node, Ref,
    split::{LANES, Operands},
};

#[derive(Clone, Copy, Debug)]
pub enum Vectors {}

#[derive(Default)]
pub(super) struct Scratch(());

pub(super) struct Window;

impl Window {
    pub fn new() -> Box<Self> {
        Box::new(Self)
    }
}

impl Vectors {
    pub fn present() -> impl Iterator<Item = Self> {
        std::iter::empty()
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

    pub(super) fn split(
        self,
        _: &mut Window,
        _: &[[u16; LANES]],
        _: &Operands<'_, u16>,
        _: &mut [Node],
        _: &mut [[u16; LANES]],
    ) -> usize {
        match self {}
    }
}
