//! Messages of any length over MPI, with no call that blocks.
//!
//! A message goes in pieces, so that none nears MPI's limit of 2^31 items. A piece's tag is twice
//! its topic, plus one if more follows. MPI keeps the order of the pieces from one rank.

#![allow(unsafe_code)]

use crate::team::Topic;
use mpi::{
    point_to_point::Status,
    request::{Request, StaticScope},
    topology::SimpleCommunicator,
    traits::{Communicator, Destination, Equivalence, Source},
};
use std::{
    collections::VecDeque,
    mem::{forget, take},
    ptr::slice_from_raw_parts_mut,
    rc::Rc,
    slice,
};

/// The most bytes in a piece. It is small enough that tests on small boards split messages too.
const PIECE_LEN: usize = 1 << 18;

/// A request, and the buffer that MPI uses until the request is complete.
struct Pending<B> {
    request: Request<'static, [u8], StaticScope>,
    buffer: B,
}

/// Removes the complete requests from the front of a queue, and passes their buffers to `done`.
fn complete<B>(queue: &mut VecDeque<Pending<B>>, mut done: impl FnMut(Status, B)) {
    while let Some(Pending { request, buffer }) = queue.pop_front() {
        match request.test() {
            Ok(status) => done(status, buffer),
            Err(request) => return queue.push_front(Pending { request, buffer }),
        }
    }
}

pub struct Mailbox {
    world: SimpleCommunicator,
    leaving: VecDeque<Pending<Rc<Vec<u8>>>>,
    arriving: VecDeque<Pending<Vec<u8>>>,
    /// By sender, the pieces so far of a message that is not yet whole.
    begun: Vec<Vec<u8>>,
    /// By topic, whole messages and their senders.
    inboxes: [VecDeque<(usize, Vec<u8>)>; 3],
}

impl Drop for Mailbox {
    /// MPI would go on using the buffer of an incomplete request, so those are leaked.
    fn drop(&mut self) {
        forget(take(&mut self.leaving));
        forget(take(&mut self.arriving));
    }
}

impl Mailbox {
    pub fn new(world: SimpleCommunicator) -> Self {
        Self {
            begun: vec![Vec::new(); world.size() as usize],
            world,
            leaving: VecDeque::new(),
            arriving: VecDeque::new(),
            inboxes: Default::default(),
        }
    }

    pub fn send(&mut self, to: usize, topic: Topic, bytes: Vec<u8>) {
        let bytes = Rc::new(bytes);
        let receiver = self.world.process_at_rank(to as i32);
        for start in (0..bytes.len().max(1)).step_by(PIECE_LEN) {
            let end = bytes.len().min(start + PIECE_LEN);
            let tag = 2 * topic as i32 + i32::from(end < bytes.len());
            // SAFETY: the bytes are kept beside the request, unchanged, until it is complete.
            let piece = unsafe { slice::from_raw_parts(bytes[start..end].as_ptr(), end - start) };
            let request = receiver.immediate_send_with_tag(StaticScope, piece, tag);
            let buffer = Rc::clone(&bytes);
            self.leaving.push_back(Pending { request, buffer });
        }
    }

    pub fn has_sent_all(&mut self) -> bool {
        self.make_progress();
        self.leaving.is_empty()
    }

    pub fn take(&mut self, topic: Topic, from: Option<usize>) -> Option<(usize, Vec<u8>)> {
        let is_wanted = |message: &(usize, Vec<u8>)| from.is_none_or(|from| from == message.0);
        if !self.inboxes[topic as usize].iter().any(is_wanted) {
            self.make_progress();
        }
        let inbox = &mut self.inboxes[topic as usize];
        inbox.remove(inbox.iter().position(is_wanted)?)
    }

    /// Frees the pieces that have left, starts to receive new ones, and joins those that have
    /// arrived.
    fn make_progress(&mut self) {
        complete(&mut self.leaving, |_, _| {});
        while let Some((message, status)) = self.world.any_process().immediate_matched_probe() {
            let len = status.count(u8::equivalent_datatype());
            let mut buffer = vec![0; len as usize];
            // SAFETY: the buffer is kept beside the request, and not touched until that is complete.
            let piece =
                unsafe { &mut *slice_from_raw_parts_mut(buffer.as_mut_ptr(), buffer.len()) };
            let request = message.immediate_matched_receive_into(StaticScope, piece);
            self.arriving.push_back(Pending { request, buffer });
        }
        complete(&mut self.arriving, |status, piece| {
            let sender = status.source_rank() as usize;
            let begun = &mut self.begun[sender];
            if begun.is_empty() {
                *begun = piece;
            } else {
                begun.extend(piece);
            }
            if status.tag() % 2 == 0 {
                self.inboxes[status.tag() as usize / 2].push_back((sender, take(begun)));
            }
        });
    }
}
