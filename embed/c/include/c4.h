// The Connect Four tablebase reader. Made by cbindgen: change embed/c/src, not this file.
//
// The library allocates nothing and has no global state. A function that returns a C4Status gives
// C4_OK or an error code, and writes its results only on C4_OK. A null pointer gives
// C4_ERROR_ARGUMENT; any other must be valid for what its function reads or writes. Values are for
// the side to move, and columns and rows count from 0 at the bottom left.
//
// A C4Position is always under the plain rules, and has width * (height + 1) <= 64. For connect-K, the
// cylinder and misere, use a C4State. Except on a chip, that also takes up to 128 bits, as for 8x8 and 9x7.
//
// The same header serves a desktop and a microcontroller. With --gc-sections, a program holds only the
// functions that it calls.

#ifndef C4_H
#define C4_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A flag of `C4Limits`: prove the score of every column, and not only the best move.
#define C4_ALL_COLUMNS 1

// The bytes that a `C4Read` is asked for at a time.
#define C4_SECTOR_BYTES 512

// A flag of `c4_position_read` and `c4_state_read`: the text counts columns from 0.
#define C4_READ_FROM_ZERO 1

// The text is a grid, even if it could be a game.
#define C4_READ_GRID 2

// A grid lists its cells by rows from the top. Without this or the next three, gravity tells.
#define C4_READ_ROWS 4

// A grid lists its cells by rows from the bottom.
#define C4_READ_ROWS_UP 8

// A grid lists its cells by columns, each from the bottom.
#define C4_READ_COLUMNS 16

// A grid lists its cells by columns, each from the top.
#define C4_READ_COLUMNS_DOWN 32

// Either mark may have begun. With equal counts, the side that a caption names is to move, or else `x`, `1`
// or red. Without this, a grid is refused if a game reaches it only when the other mark began.
#define C4_READ_EITHER_FIRST 64

// The least memory of an opponent, in bytes. More makes its guesses better: a megabyte suits a tenth
// of a second.
#define C4_OPPONENT_MIN_BYTES 4096

// No one: an empty cell, or the winner of a game that has none.
#define C4_NOBODY 0

// The side that drops the first stone.
#define C4_FIRST 1

// The other side.
#define C4_SECOND 2

// A verdict: no move scores more.
#define C4_BEST 0

// The same outcome for a lower score: a later win, or a sooner loss.
#define C4_SLOWER 1

// A worse outcome.
#define C4_MISTAKE 2

// The least memory of a search, in bytes. More is faster: 64 MiB suits 7x6.
#define C4_SEARCH_MIN_BYTES 1024

// Room for the name of any board, with its nul.
#define C4_BOARD_NAME_BYTES 64

// The words of memory that the built-in strategy needs for a move, which are 32 KiB.
#define C4_STRATEGY_7X6_WORDS 4096

// A flag that states the default: a probe tests the checksums of what it reads, so that damage gives
// `C4_ERROR_DAMAGED` and never a wrong value.
#define C4_CHECKED 1

// A flag: test no checksum. That is faster, and damage can then give a wrong value.
#define C4_UNCHECKED 2

// In place of the value of a full column.
#define C4_FULL -128

// The least memory of a tricky opponent, in bytes.
#define C4_TRICKY_MIN_BYTES 262144

// The first part of the release that this header is from.
#define C4_VERSION_MAJOR 0

// The second part.
#define C4_VERSION_MINOR 1

// The third part.
#define C4_VERSION_PATCH 1

// All three in one number, which grows from release to release.
#define C4_VERSION (((C4_VERSION_MAJOR * 1000000) + (C4_VERSION_MINOR * 1000)) + C4_VERSION_PATCH)

// A player that a game can ship: it thinks for as long as it is let, and always has a legal move. It
// serves one thread at a time, and any tables and rules.
typedef struct C4Opponent C4Opponent;

// A search for what a table leaves out. It serves one thread at a time, and any tables and rules.
typedef struct C4Search C4Search;

// `C4_OK` or one of the `C4_ERROR_` codes. Later releases may add codes.
typedef int32_t C4Status;

// A clock of yours, such as Arduino's `millis`: the milliseconds since any moment. It may wrap around.
typedef uint32_t (*C4Clock)(void *context);

// An open table, which refers to your bytes. It may be copied, shared among threads, and dropped
// without a call.
typedef struct C4Table {
  // Private.
  uint64_t opaque[16];
} C4Table;

// Stones on a board with `width * (height + 1) <= 64`, under the plain rules. You may fill it in
// yourself: a cell is bit `column * (height + 1) + row`.
typedef struct C4Position {
  // The first player's stones.
  uint64_t first;
  // The second player's stones.
  uint64_t second;
  // The number of columns.
  uint8_t width;
  // The number of rows.
  uint8_t height;
} C4Position;

// What an analysis may take.
typedef struct C4Limits {
  // The longest time.
  uint32_t milliseconds;
  // 0 or `C4_ALL_COLUMNS`.
  uint32_t flags;
  // Memory of any contents, in which a move that cannot be proven is sought. It is not that of a
  // search, and is free again after the call.
  uint64_t *memory;
  // The words of `memory`: at least 1024. A million suit a second, and a shorter time uses fewer.
  size_t words;
} C4Limits;

// What is proven of a position, and the move to play. Scores are for the side to move.
typedef struct C4Analysis {
  // Whether all that was asked for is proven.
  bool proven;
  // The column to play.
  uint8_t column;
  // Whether it is proven that no move is better. If not, it is a guess.
  bool column_proven;
  // The least that the position's score can be.
  int8_t low;
  // The most that it can be.
  int8_t high;
  // The least score of each column, or `C4_FULL` if it cannot be played.
  int8_t lows[64];
  // The most, likewise.
  int8_t highs[64];
} C4Analysis;

// A position together with its board's rules. The `c4_state_` functions take it, and name a board
// as in "7x6", "9x7" or "6x5-connect3-cylinder-misere". It may be copied, and dropped without a call.
typedef struct C4State {
  // Private.
  uint64_t opaque[8];
} C4State;

// A function of yours that fills `buffer` with `len` bytes of a table from `offset`, and returns
// whether it could. `offset` is a multiple of `C4_SECTOR_BYTES`, and `len` is that many, or fewer at the
// end of the table. It must not call the library on the same table.
typedef bool (*C4Read)(void *context, uint64_t offset, uint8_t *buffer, size_t len);

// The memory of a table on a card, with the last sector that was read. It must stay in place and
// untouched while the table is used, and serves one thread at a time.
typedef struct C4Card {
  // Private.
  uint64_t opaque[96];
} C4Card;

// The chances of how a game ends if this library plays both sides, in percent. They are not proven.
typedef struct C4Estimate {
  // If not, the rest is 0: the outcome is proven, the column cannot be played, the network does not know the
  // board, or it had no time.
  bool exists;
  // The chance of a win.
  uint8_t win;
  // That of a draw.
  uint8_t draw;
  // That of a loss.
  uint8_t loss;
} C4Estimate;

// What is estimated of a position.
typedef struct C4Estimates {
  // For the side to move.
  struct C4Estimate position;
  // For the side that drops in each column.
  struct C4Estimate columns[64];
  // The columns that both sides are expected to play, from the column of the `C4Analysis` on.
  uint8_t expected_line[16];
  // How many of those there are; 0 if the position has no estimate.
  uint8_t expected_count;
} C4Estimates;

// A move of a game that seems to be a mistake.
typedef struct C4Doubt {
  // Its number in the game, from 1.
  uint8_t number;
  // Its column.
  uint8_t column;
  // The column that seems best.
  uint8_t better;
  // The points that it seems to have cost its side, where a win has 1 and a draw a half.
  float fall;
} C4Doubt;

// One move of a review. Scores are for the side that made it.
typedef struct C4ReviewedMove {
  // After a mistake, bit `n` is set if column `n` would have kept the outcome. Otherwise it is 0.
  uint64_t held_by;
  // `C4_BEST`, `C4_SLOWER` or `C4_MISTAKE`.
  uint8_t verdict;
  // What the move is worth.
  int8_t score;
  // What the best move is worth.
  int8_t best_score;
  // A column that is worth `best_score`: that of the move itself, if it is.
  uint8_t best_column;
  // Whether it is the last mistake, after which the result never changed hands again.
  bool deciding;
  // Zero, and kept for later releases.
  uint8_t reserved[11];
} C4ReviewedMove;

// An open strategy, which refers to your bytes: a perfect player that needs no table. It may be
// copied, shared among threads, and dropped without a call.
typedef struct C4Strategy {
  // Private.
  uint64_t opaque[32];
} C4Strategy;

// Success.
#define C4_OK 0

// A pointer is null, a buffer is too small, a flag is unknown, a level is not from 1 to 5 in tenths,
// or a table, strategy or state was never made.
#define C4_ERROR_ARGUMENT 1

// The board is empty, too large or misnamed, or its size or rules are not those of the table or
// strategy.
#define C4_ERROR_BOARD 2

// The stones are no legal position.
#define C4_ERROR_POSITION 3

// A column does not exist or is full.
#define C4_ERROR_MOVE 4

// The game is already over.
#define C4_ERROR_GAME_OVER 5

// The bytes are no table.
#define C4_ERROR_NOT_A_TABLE 6

// The table or strategy needs a later release.
#define C4_ERROR_VERSION 7

// The table or strategy is cut off or damaged.
#define C4_ERROR_DAMAGED 8

// The table leaves this value out; a search finds it.
#define C4_ERROR_NOT_STORED 9

// The search used up its budget. Asking again gets further only if the memory holds what was learnt;
// with little memory, only a larger budget does.
#define C4_ERROR_BUDGET 10

// A fault in the library.
#define C4_ERROR_INTERNAL 11

// The bytes are no strategy.
#define C4_ERROR_NOT_A_STRATEGY 12

// The text is no position, or could be two.
#define C4_ERROR_TEXT 13

// No order of moves reaches the position.
#define C4_ERROR_UNREACHABLE 14

// The call is for the plain rules alone, and the table or state has others.
#define C4_ERROR_RULES 15

// The function that reads a card has failed.
#define C4_ERROR_READ 16

// On a chip, a search that is given a time needs `c4_search_set_clock` first.
#define C4_ERROR_NO_CLOCK 17

// The library was built with `--no-default-features`, and so has the plain rules alone.
#define C4_ERROR_RULES_LEFT_OUT 18

// The grid is the position itself: no move has been made yet.
#define C4_ERROR_GRID_UNCHANGED 19

// A cell of the grid is none of `C4_NOBODY`, `C4_FIRST` and `C4_SECOND`.
#define C4_ERROR_GRID_CELL 20

// A stone of the grid has a free cell below it.
#define C4_ERROR_GRID_FLOATING 21

// The grid lacks a stone that the position has.
#define C4_ERROR_GRID_MISSING 22

// The grid has the other side's stone in place of one that the position has.
#define C4_ERROR_GRID_RECOLOURED 23

// The grid has more than one new stone.
#define C4_ERROR_GRID_SEVERAL_STONES 24

// The grid's new stone is not of the side to move.
#define C4_ERROR_GRID_WRONG_COLOUR 25

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Gives `c4_search_analyse` and `c4_opponent_think` a `clock`, which is called with `context`. A chip
// needs one; elsewhere it replaces the system's. By it, a time is kept only to a whole millisecond.
C4Status c4_search_set_clock(struct C4Search *search,
                             C4Clock clock,
                             void *context);

// Proves what the `limits` and the budget allow of an unfinished position, and finds a good move if
// that is not all. Running out of time is no error here.
C4Status c4_search_analyse(struct C4Search *search,
                           const struct C4Table *table,
                           const struct C4Position *position,
                           const struct C4Limits *limits,
                           struct C4Analysis *analysis);

// As `c4_search_analyse`.
C4Status c4_state_search_analyse(struct C4Search *search,
                                 const struct C4Table *table,
                                 const struct C4State *state,
                                 const struct C4Limits *limits,
                                 struct C4Analysis *analysis);

// The move that turns `position` into the grid `cells`, which is as in `c4_position_from_grid`: the
// `column` and the `row` of the one new stone. The position stays as it is, until you play that column.
//
// Any other grid gives a `C4_ERROR_GRID_` code, or `C4_ERROR_GAME_OVER` for a stone after the end. With
// each of these but `C4_ERROR_GRID_UNCHANGED`, `column` and `row` get the cell that is wrong.
C4Status c4_position_find_move(const struct C4Position *position,
                               const uint8_t *cells,
                               uint8_t *column,
                               uint8_t *row);

// As `c4_position_find_move`.
C4Status c4_state_find_move(const struct C4State *state,
                            const uint8_t *cells,
                            uint8_t *column,
                            uint8_t *row);

// Opens a table of `size` bytes that is not in memory, such as a file on an SD card. `read` is called
// with `context` whenever a sector is needed, and if it fails, that call gives `C4_ERROR_READ`. `flags` is
// 0 or `C4_UNCHECKED`. `card` may have any contents, and is written to even if this fails.
C4Status c4_table_open_card(C4Read read,
                            void *context,
                            uint64_t size,
                            uint32_t flags,
                            struct C4Card *card,
                            struct C4Table *table);

// As `c4_state_search_analyse`, and also the `estimates` of what is not proven. Those are for the plain rules, and
// 4 to 16 columns. The library for a chip does not have this function.
C4Status c4_state_search_estimate(struct C4Search *search,
                                  const struct C4Table *table,
                                  const struct C4State *state,
                                  const struct C4Limits *limits,
                                  struct C4Analysis *analysis,
                                  struct C4Estimates *estimates);

// The moves of a game that seem to be mistakes, the costliest first. It is for a game that is too hard for
// `c4_search_review`, and takes it in the same way. The time of the `limits` is for the whole game, and their flags
// must be 0. `doubts` has room for `count` entries, and `found` gets how many it has then. The library for a chip
// does not have this function.
C4Status c4_search_doubtful(struct C4Search *search,
                            const struct C4Table *table,
                            const uint8_t *columns,
                            size_t count,
                            const struct C4Limits *limits,
                            struct C4Doubt *doubts,
                            size_t *found);

// The position that UTF-8 `text` holds in any form: moves, squares, a record, a list or a grid.
// `flags` is 0 or some of the `C4_READ_` flags. On `C4_ERROR_TEXT`, `message` gets the reason, cut
// to `len` bytes with its nul; it may be null if `len` is 0.
C4Status c4_position_read(uint8_t width,
                          uint8_t height,
                          const char *text,
                          uint32_t flags,
                          struct C4Position *position,
                          char *message,
                          size_t len);

// As `c4_position_read`, on the `board` with this name. If there is no such board, it gives
// `C4_ERROR_BOARD`, and `message` gets the reason for that.
C4Status c4_state_read(const char *board,
                       const char *text,
                       uint32_t flags,
                       struct C4State *state,
                       char *message,
                       size_t len);

// A game that reaches the position: `count` moves in `columns`, which has room for `len`. It gives
// `C4_ERROR_UNREACHABLE` if no order of moves does, and `C4_ERROR_BUDGET` if a contrived grid makes the search
// too long. No game is longer than `width * height`.
C4Status c4_position_find_game(const struct C4Position *position,
                               uint8_t *columns,
                               size_t len,
                               size_t *count);

// As `c4_position_find_game`.
C4Status c4_state_find_game(const struct C4State *state,
                            uint8_t *columns,
                            size_t len,
                            size_t *count);

// Starts an opponent in `len` bytes of `memory`, which is as in `c4_search_new`. The `level` goes in
// tenths from 1, which errs often, to 5, which plays only best moves. Every level takes a win that is on
// the board. `seed` is any number; the same level and seed give the same proven moves in every language.
C4Status c4_opponent_new(void *memory,
                         size_t len,
                         float level,
                         uint64_t seed,
                         struct C4Opponent **opponent);

// Thinks about `position` until it is `done`, or the search's budget or the `microseconds` run out,
// which is no error. A call with the same position goes on where the last one stopped, so a game may
// give it a part of each frame.
//
// `UINT64_MAX` is no limit of time, and needs no clock on a chip. With no limit, no budget and no table,
// an opening takes minutes.
C4Status c4_opponent_think(struct C4Opponent *opponent,
                           struct C4Search *search,
                           const struct C4Table *table,
                           const struct C4Position *position,
                           uint64_t microseconds,
                           bool *done);

// As `c4_opponent_think`.
C4Status c4_state_opponent_think(struct C4Opponent *opponent,
                                 struct C4Search *search,
                                 const struct C4Table *table,
                                 const struct C4State *state,
                                 uint64_t microseconds,
                                 bool *done);

// The opponent's `column` in an unfinished position, and whether the values that it chose by are
// `proven`. It does not search, and the move is legal however little it has thought. Each call makes a
// new random choice.
C4Status c4_opponent_move(struct C4Opponent *opponent,
                          const struct C4Position *position,
                          uint8_t *column,
                          bool *proven);

// As `c4_opponent_move`.
C4Status c4_state_opponent_move(struct C4Opponent *opponent,
                                const struct C4State *state,
                                uint8_t *column,
                                bool *proven);

// The first move of an opponent with this whole `level` and this `seed`, which should differ from move
// to move. It needs no memory but the search's, and is limited by the budget alone.
C4Status c4_search_move_at_level(struct C4Search *search,
                                 const struct C4Table *table,
                                 const struct C4Position *position,
                                 uint8_t level,
                                 uint64_t seed,
                                 uint8_t *column);

// As `c4_search_move_at_level`.
C4Status c4_state_search_move_at_level(struct C4Search *search,
                                       const struct C4Table *table,
                                       const struct C4State *state,
                                       uint8_t level,
                                       uint64_t seed,
                                       uint8_t *column);

// The position after `moves`, a string of columns from 1 such as "4453".
C4Status c4_position_from_moves(uint8_t width,
                                uint8_t height,
                                const char *moves,
                                struct C4Position *position);

// The position in which `cells[row * width + column]` is `C4_NOBODY`, `C4_FIRST` or `C4_SECOND`.
C4Status c4_position_from_grid(uint8_t width,
                               uint8_t height,
                               const uint8_t *cells,
                               struct C4Position *position);

// Drops a stone of the side to move in `column`.
C4Status c4_position_play(struct C4Position *position, uint8_t column);

// Whether the game is over, and who has won: `C4_NOBODY`, `C4_FIRST` or `C4_SECOND`.
C4Status c4_position_result(const struct C4Position *position, bool *over, uint8_t *winner);

// Judges each move of a game against the best one. The game is the `count` moves in `columns`, from the
// empty board of the table and under its rules, and need not be finished. `moves` has room for `count`
// entries. The budget is for each of the searches, of which a move takes several.
C4Status c4_search_review(struct C4Search *search,
                          const struct C4Table *table,
                          const uint8_t *columns,
                          size_t count,
                          struct C4ReviewedMove *moves);

// Starts a search in `len` bytes of `memory`, of any alignment and contents. The memory belongs to
// the search until its last use; there is nothing to close.
C4Status c4_search_new(void *memory, size_t len, struct C4Search **search);

// Limits each later query to this many nodes. `UINT64_MAX`, as at the start, is no limit.
C4Status c4_search_set_budget(struct C4Search *search, uint64_t nodes);

// The exact score of an unfinished position.
C4Status c4_search_score(struct C4Search *search,
                         const struct C4Table *table,
                         const struct C4Position *position,
                         int8_t *score);

// As `c4_search_score`.
C4Status c4_state_search_score(struct C4Search *search,
                               const struct C4Table *table,
                               const struct C4State *state,
                               int8_t *score);

// For each column, the score for the side that drops there, or `C4_FULL`. `len` is the room in
// `scores`, and at least the board's width.
C4Status c4_search_moves(struct C4Search *search,
                         const struct C4Table *table,
                         const struct C4Position *position,
                         int8_t *scores,
                         size_t len);

// As `c4_search_moves`.
C4Status c4_state_search_moves(struct C4Search *search,
                               const struct C4Table *table,
                               const struct C4State *state,
                               int8_t *scores,
                               size_t len);

// The best column that the budget finds, and whether it is `proven` best. Running out of budget
// is no error here.
C4Status c4_search_choose_move(struct C4Search *search,
                               const struct C4Table *table,
                               const struct C4Position *position,
                               uint8_t *column,
                               bool *proven);

// As `c4_search_choose_move`.
C4Status c4_state_search_choose_move(struct C4Search *search,
                                     const struct C4Table *table,
                                     const struct C4State *state,
                                     uint8_t *column,
                                     bool *proven);

// A perfect game from an unfinished position to its end: `count` moves in `columns`, which has room for
// `len`. No game is longer than `width * height`. The budget is for the whole line.
C4Status c4_search_best_line(struct C4Search *search,
                             const struct C4Table *table,
                             const struct C4Position *position,
                             uint8_t *columns,
                             size_t len,
                             size_t *count);

// As `c4_search_best_line`.
C4Status c4_state_search_best_line(struct C4Search *search,
                                   const struct C4Table *table,
                                   const struct C4State *state,
                                   uint8_t *columns,
                                   size_t len,
                                   size_t *count);

// The empty position of the `board` with this name.
C4Status c4_state_start(const char *board, struct C4State *state);

// As `c4_position_from_grid`, on the `board` with this name.
C4Status c4_state_from_grid(const char *board, const uint8_t *cells, struct C4State *state);

// The stones of `position` under the rules of `board`, which must have the same size.
C4Status c4_state_from_position(const char *board,
                                const struct C4Position *position,
                                struct C4State *state);

// The `name` of the state's board, with its rules. `len` is the room in `name`, and at least
// `C4_BOARD_NAME_BYTES`.
C4Status c4_state_board(const struct C4State *state, char *name, size_t len);

// The number of columns and of rows.
C4Status c4_state_size(const struct C4State *state, uint8_t *width, uint8_t *height);

// The cells, as `c4_state_from_grid` takes them. `len` is the room in `cells`, and at least
// `width * height`.
C4Status c4_state_to_grid(const struct C4State *state, uint8_t *cells, size_t len);

// Drops a stone of the side to move in `column`.
C4Status c4_state_play(struct C4State *state, uint8_t column);

// Whether the game is over, and who has won: `C4_NOBODY`, `C4_FIRST` or `C4_SECOND`. In misere
// that is the side that did not complete the line.
C4Status c4_state_result(const struct C4State *state, bool *over, uint8_t *winner);

// A sentence for a status, in static memory.
const char *c4_status_text(C4Status status);

// Opens the `len` bytes of a strategy file, which must stay in place and unchanged while it is
// used. All of it is tested against its checksum.
C4Status c4_strategy_open(const void *bytes, size_t len, struct C4Strategy *strategy);

// Opens the built-in strategy, which plays both sides of 7x6 perfectly and needs no file.
C4Status c4_strategy_open_7x6(struct C4Strategy *strategy);

// The empty position of the strategy's board, which also gives its width and height.
C4Status c4_strategy_start(const struct C4Strategy *strategy, struct C4Position *position);

// The sides that it plays perfectly: `C4_FIRST`, `C4_SECOND` or `C4_FIRST | C4_SECOND`.
C4Status c4_strategy_sides(const struct C4Strategy *strategy, uint8_t *sides);

// The most `nodes` that a move takes, and the `words` of memory that it needs.
C4Status c4_strategy_limits(const struct C4Strategy *strategy, uint32_t *nodes, size_t *words);

// The column to play, and whether it is `proven` to keep the outcome. It always is if the strategy
// has made all of this side's moves. `memory` has room for `words` entries, at least as many as
// `c4_strategy_limits` gives; it may have any contents, and is used only during the call.
C4Status c4_strategy_choose_move(const struct C4Strategy *strategy,
                                 uint64_t *memory,
                                 size_t words,
                                 const struct C4Position *position,
                                 uint8_t *column,
                                 bool *proven);

// As `c4_strategy_choose_move`. Strategies are for the plain rules alone, so a state under any
// others gives `C4_ERROR_RULES`.
C4Status c4_state_strategy_choose_move(const struct C4Strategy *strategy,
                                       uint64_t *memory,
                                       size_t words,
                                       const struct C4State *state,
                                       uint8_t *column,
                                       bool *proven);

// As `c4_strategy_choose_move`, with the same move wherever that is proven. Elsewhere, as after a
// misplaced stone, a search of up to `nodes` more seeks a move that keeps the outcome. It uses the
// `table`, which may be an empty one, and all the `words` of memory.
C4Status c4_strategy_choose_move_with(const struct C4Strategy *strategy,
                                      const struct C4Table *table,
                                      uint32_t nodes,
                                      uint64_t *memory,
                                      size_t words,
                                      const struct C4Position *position,
                                      uint8_t *column,
                                      bool *proven);

// As `c4_strategy_choose_move_with`, and for the plain rules alone.
C4Status c4_state_strategy_choose_move_with(const struct C4Strategy *strategy,
                                            const struct C4Table *table,
                                            uint32_t nodes,
                                            uint64_t *memory,
                                            size_t words,
                                            const struct C4State *state,
                                            uint8_t *column,
                                            bool *proven);

// Opens the `len` bytes of a table file, which must stay in place and unchanged while it is used.
// Only the header is read. `flags` is 0 or `C4_UNCHECKED`.
C4Status c4_table_open(const void *bytes, size_t len, uint32_t flags, struct C4Table *table);

// Two tables of one board as one: each fills in what the other lacks, and where both store a value, `first`
// answers. Neither may be a sum itself. `sum` refers only to the bytes or the cards of the two, and may be
// either of the other arguments.
C4Status c4_table_add(const struct C4Table *first,
                      const struct C4Table *second,
                      struct C4Table *sum);

// A table that holds nothing, for a search that has none.
C4Status c4_table_empty(uint8_t width, uint8_t height, struct C4Table *table);

// As `c4_table_empty`, for the `board` with this name.
C4Status c4_table_empty_named(const char *board, struct C4Table *table);

// The empty position of the table's board, under the table's rules.
C4Status c4_table_start_state(const struct C4Table *table, struct C4State *state);

// The empty position of the table's board, which also gives its width and height. A table of other
// rules than the plain ones gives `C4_ERROR_RULES`.
C4Status c4_table_start(const struct C4Table *table, struct C4Position *position);

// The outcome of an unfinished position: 1 for a win, 0 for a draw, -1 for a loss.
C4Status c4_probe(const struct C4Table *table, const struct C4Position *position, int8_t *outcome);

// As `c4_probe`.
C4Status c4_state_probe(const struct C4Table *table, const struct C4State *state, int8_t *outcome);

// The exact score of an unfinished position, from a table that holds scores.
C4Status c4_probe_score(const struct C4Table *table,
                        const struct C4Position *position,
                        int8_t *score);

// As `c4_probe_score`.
C4Status c4_state_probe_score(const struct C4Table *table,
                              const struct C4State *state,
                              int8_t *score);

// For each column, the outcome for the side that drops there, or `C4_FULL`. `len` is the room in
// `outcomes`, and at least the board's width.
C4Status c4_probe_moves(const struct C4Table *table,
                        const struct C4Position *position,
                        int8_t *outcomes,
                        size_t len);

// As `c4_probe_moves`.
C4Status c4_state_probe_moves(const struct C4Table *table,
                              const struct C4State *state,
                              int8_t *outcomes,
                              size_t len);

// As `c4_opponent_new`, for a player that keeps the outcome and makes an error of the other side likeliest.
// Until `c4_opponent_think` is done, it plays as level 5. The library for a chip does not have this function.
C4Status c4_opponent_new_tricky(void *memory,
                                size_t len,
                                uint64_t seed,
                                struct C4Opponent **opponent);

// The `C4_VERSION` of the library. It has all that a header declares if it is no less than that
// header's.
uint32_t c4_version(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* C4_H */
