//! Brings a rank the children that other ranks own, a little before its threads need them, and
//! lends its own in turn.
//!
//! Both sides work out from the partitions who borrows what. So an owner knows when it may forget a
//! diagram, and when nobody will ask for any more. A child is sent to a rank once.

use super::{share::Share, store::Store};
use crate::{
    Error,
    diagram::PackedDiagram,
    geometry::{Geometry, Profile},
    team::{Team, Topic, poll},
};
use bytemuck::{cast_slice, pod_collect_to_vec};
use rustc_hash::FxHashMap;
use std::{
    collections::{BTreeMap, VecDeque},
    ops::RangeInclusive,
};

/// The bytes of children that a rank asks for ahead of their use, for each of its threads. That
/// hides the time that they take to arrive.
const BYTES_AHEAD: u64 = 8 << 20;

/// The least and the most profiles that a rank looks ahead for each thread, whatever their bytes.
const PROFILES_AHEAD: RangeInclusive<u64> = 16..=2048;

/// A child that another rank owns.
struct Borrowing {
    child: Profile,
    owner: usize,
    /// The place of its first parent among the profiles that are still to be solved.
    first_use: usize,
    /// How often this rank will fetch it.
    uses: u32,
    has_arrived: bool,
}

#[derive(Default)]
pub struct Exchange {
    /// By first use.
    borrowings: Vec<Borrowing>,
    /// The borrowings before this index have been asked for.
    asked: usize,
    /// The borrowings before this index have all arrived.
    arrived: usize,
    /// By owner, the borrowings that are on their way.
    awaited: BTreeMap<usize, VecDeque<usize>>,
    /// How many profiles ahead of its threads this rank asks for children.
    profiles_ahead: usize,
    /// The number of diagrams that other ranks have yet to ask for.
    to_lend: u64,
    bytes_lent: u64,
}

impl Exchange {
    /// Works out what this rank will borrow and lend while the parents from `first_slot` on are
    /// solved. It also tells the store of the `children` how often each will be fetched.
    pub fn plan(
        geometry: &Geometry,
        parents: &Share,
        first_slot: u64,
        children: &Share,
        threads: usize,
    ) -> Self {
        let mut exchange = Self::default();
        exchange.plan_borrowings(
            geometry,
            parents.profiles_from(geometry, first_slot),
            children,
        );
        if parents.partition.ranks() == 1 {
            return exchange;
        }
        let mut bytes_held = 0;
        for (child, bytes) in children.store.sizes() {
            bytes_held += bytes;
            let slots = geometry.users(child).map(|user| geometry.slots.of(user));
            let unsolved = slots.filter(|&slot| slot >= first_slot);
            let mut borrowers = Vec::from_iter(unsolved.map(|slot| parents.partition.owner(slot)));
            borrowers.retain(|&rank| rank != parents.rank);
            borrowers.sort_unstable();
            borrowers.dedup();
            children.store.expect_uses(child, borrowers.len() as u32);
            exchange.to_lend += borrowers.len() as u64;
        }
        let ahead = BYTES_AHEAD * children.store.profiles.len() as u64 / bytes_held.max(1);
        let ahead = ahead.clamp(*PROFILES_AHEAD.start(), *PROFILES_AHEAD.end());
        exchange.profiles_ahead = threads * ahead as usize;
        exchange
    }

    fn plan_borrowings(&mut self, geometry: &Geometry, parents: &[Profile], children: &Share) {
        let mut places = FxHashMap::default();
        for (first_use, &parent) in parents.iter().enumerate() {
            for (_, child) in geometry.children(parent) {
                let child = geometry.canonical(child);
                if children.store.contains(child) {
                    children.store.expect_uses(child, 1);
                    continue;
                }
                let place = *places.entry(child).or_insert(self.borrowings.len());
                if place == self.borrowings.len() {
                    self.borrowings.push(Borrowing {
                        child,
                        owner: children.partition.owner(geometry.slots.of(child)),
                        first_use,
                        uses: 0,
                        has_arrived: false,
                    });
                }
                self.borrowings[place].uses += 1;
            }
        }
    }

    /// The children that will be borrowed.
    pub fn borrowed(&self) -> Vec<Profile> {
        self.borrowings.iter().map(|one| one.child).collect()
    }

    /// Asks for, lends and receives diagrams. `taken` is the number of profiles that threads have
    /// taken so far. Returns how many of the first profiles have all their children here.
    pub fn pass_messages(
        &mut self,
        team: &dyn Team,
        children: &Store,
        borrowed: &Store,
        taken: usize,
    ) -> Result<usize, Error> {
        self.ask(team, taken);
        self.lend(team, children)?;
        while let Some((owner, bytes)) = team.take(Topic::Reply, None) {
            let place = self.awaited.get_mut(&owner).and_then(VecDeque::pop_front);
            let borrowing = &mut self.borrowings[place.expect("only what was asked for is lent")];
            let diagram = PackedDiagram(pod_collect_to_vec(&bytes).into());
            borrowed.put(borrowing.child, diagram, children)?;
            borrowed.expect_uses(borrowing.child, borrowing.uses);
            borrowing.has_arrived = true;
        }
        let rest = self.borrowings[self.arrived..].iter();
        self.arrived += rest.take_while(|borrowing| borrowing.has_arrived).count();
        let missing = self.borrowings.get(self.arrived);
        Ok(missing.map_or(usize::MAX, |borrowing| borrowing.first_use))
    }

    fn ask(&mut self, team: &dyn Team, taken: usize) {
        let rest = self.borrowings[self.asked..].iter();
        let mut wanted = BTreeMap::<usize, Vec<u8>>::new();
        for borrowing in rest.take_while(|one| one.first_use < taken + self.profiles_ahead) {
            let owner = borrowing.owner;
            let profile = borrowing.child.0.to_le_bytes();
            wanted.entry(owner).or_default().extend(profile);
            self.awaited.entry(owner).or_default().push_back(self.asked);
            self.asked += 1;
        }
        for (owner, profiles) in wanted {
            team.send(owner, Topic::Request, profiles);
        }
    }

    fn lend(&mut self, team: &dyn Team, children: &Store) -> Result<(), Error> {
        while let Some((borrower, profiles)) = team.take(Topic::Request, None) {
            for &profile in profiles.as_chunks().0 {
                let diagram = children.fetch(Profile(u64::from_le_bytes(profile)))?;
                team.send(borrower, Topic::Reply, cast_slice(&diagram.0).to_vec());
                self.bytes_lent += diagram.bytes();
                self.to_lend -= 1;
            }
        }
        Ok(())
    }

    /// Goes on lending until no rank needs any more. Returns the bytes lent since the last call.
    pub fn finish(&mut self, team: &dyn Team, children: &Store) -> Result<u64, Error> {
        poll(|| match self.lend(team, children) {
            Ok(()) => (self.to_lend == 0).then_some(Ok(())),
            Err(error) => Some(Err(error)),
        })?;
        Ok(std::mem::take(&mut self.bytes_lent))
    }
}
