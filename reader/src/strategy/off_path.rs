//! Moves off a strategy's path, where tables and the general search take over. A move that the strategy
//! proves is never changed, so a player that stays on the path is as perfect as without them.

use super::{Decision, PlayError, Strategy};
use crate::{
    Goal, Position, ProbeError, Search, SearchError, Tables, Values, analysis::findings::Findings,
};

impl Strategy<'_> {
    /// As [`choose_move`](Self::choose_move), but where that proves nothing, a search of up to `nodes`
    /// more seeks a move that keeps the outcome. It uses `tables`, which may be `()`, and all of
    /// `memory`. If it fails too, playouts pick among the moves that it has not ruled out, and
    /// take about as long again.
    ///
    /// Those further moves may differ from release to release.
    pub fn choose_move_with(
        &self,
        position: &Position,
        memory: &mut [u64],
        tables: &(impl Tables + ?Sized),
        nodes: u32,
    ) -> Result<Decision, PlayError> {
        // Tested on the path too, so that a wrong table shows in the first move and not in a rare one.
        if !tables.fit(Some(self.board())) {
            return Err(PlayError::WrongTable);
        }
        let own = self.choose_move(position, memory)?;
        let mut decision = Ok(own);
        if !own.proven {
            Findings::with(
                position,
                Goal::BestMove,
                Values::Outcomes,
                &mut |findings| {
                    decision = search_on(own, findings, memory, tables, nodes);
                },
            );
        }
        decision
    }
}

/// Improves on the strategy's `own` move.
fn search_on(
    own: Decision,
    findings: &mut Findings,
    memory: &mut [u64],
    tables: &(impl Tables + ?Sized),
    nodes: u32,
) -> Result<Decision, PlayError> {
    let searched = prove(findings, memory, tables, nodes).map_err(|error| match error {
        SearchError::Probe(ProbeError::Read) => PlayError::UnreadableTable,
        _ => PlayError::DamagedTable,
    })?;
    let nodes = own.nodes.saturating_add(searched as u32);

    if findings.bounds().high().get() < 0 {
        // Every move loses, and the strategy's own at least avoids a quick loss.
        return Ok(Decision {
            column: own.column,
            proven: true,
            nodes,
        });
    }
    findings.rate_after::<u64>(nodes.into(), memory);
    let column = findings.choice().ok_or(PlayError::GameOver)?.column;
    Ok(Decision {
        column,
        proven: findings.is_best(column),
        nodes,
    })
}

/// Searches for up to so many `nodes`, and gives how many it took. It has a frame of its own, so that the
/// search is off the stack during the playouts.
#[inline(never)]
fn prove(
    findings: &mut Findings,
    memory: &mut [u64],
    tables: &(impl Tables + ?Sized),
    nodes: u32,
) -> Result<u64, SearchError> {
    let mut search = Search::new(memory);
    search.set_budget(Some(nodes.into()));
    search.using(tables).prove_and_count(findings)
}
