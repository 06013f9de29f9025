//! How each side has played, over any number of reviews.

use crate::{Player, Review, Verdict};

/// How one side has played.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct SideSummary {
    /// The games that it has won, on the board or by the other side's resignation.
    pub wins: u64,
    /// Its moves that were judged.
    pub moves: u64,
    /// Those that were best.
    pub best: u64,
    /// Those that kept the outcome for a lower score.
    pub slower: u64,
    /// Those that gave away the outcome.
    pub mistakes: u64,
    /// Its mistakes that were the last of their game.
    pub deciding_mistakes: u64,
}

/// How both sides have played.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Summary {
    /// The number of games.
    pub games: u64,
    /// The first player.
    pub first: SideSummary,
    /// The second player.
    pub second: SideSummary,
}

impl Summary {
    /// Adds a game, which a side may have `resigned`.
    pub fn add(&mut self, review: &Review, resigned: Option<Player>) {
        self.games += 1;
        let winner = review.game.position().winner();
        if let Some(winner) = winner.or(resigned.map(Player::opponent)) {
            self.side(winner).wins += 1;
        }
        for reviewed in &review.moves {
            let side = self.side(reviewed.position.to_move());
            side.moves += 1;
            match reviewed.verdict {
                Verdict::Best => side.best += 1,
                Verdict::Mistake => side.mistakes += 1,
                _ => side.slower += 1,
            }
        }
        if let Some(deciding) = review.deciding_move() {
            self.side(deciding.position.to_move()).deciding_mistakes += 1;
        }
    }

    fn side(&mut self, player: Player) -> &mut SideSummary {
        match player {
            Player::First => &mut self.first,
            Player::Second => &mut self.second,
        }
    }
}
