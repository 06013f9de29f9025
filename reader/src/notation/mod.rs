//! Positions as people hold them: games, records, lists and grids.
