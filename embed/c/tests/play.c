// Tests what a game or a robot calls: the built-in strategy, grids, cards, levels, lines, reviews and
// the clock. Values are compared with a minimax. usage: play OPENING_TABLE
#include "../test_minimax.h"
#include <c4.h>

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t memory[C4_STRATEGY_7X6_WORDS];

static C4Position after(const char *moves) {
  C4Position position;
  assert(c4_position_from_moves(7, 6, moves, &position) == C4_OK);
  return position;
}

static C4Search *new_search(void) {
  C4Search *search;
  assert(c4_search_new(memory, sizeof memory, &search) == C4_OK);
  return search;
}

// Compares the position after "443" with its own grid, in which one or two cells are then set.
static void sees(int cell, uint8_t stone, int other_cell, C4Status expected, int x, int y) {
  uint8_t grid[42] = {[2] = C4_FIRST, [3] = C4_FIRST, [10] = C4_SECOND};
  uint8_t column = 99, row = 99;
  C4Position position = after("443");
  C4State state;
  grid[cell] = grid[other_cell] = stone;
  assert(c4_position_find_move(&position, grid, &column, &row) == expected);
  assert(column == x && row == y && strcmp(c4_status_text(expected), c4_status_text(-1)) != 0);
  assert(c4_state_from_position("7x6-misere", &position, &state) == C4_OK);
  assert(c4_state_find_move(&state, grid, &column, &row) == expected);
}

static void grids(void) {
  sees(17, C4_SECOND, 17, C4_OK, 3, 2);
  sees(0, C4_NOBODY, 0, C4_ERROR_GRID_UNCHANGED, 99, 99);
  sees(12, 3, 12, C4_ERROR_GRID_CELL, 5, 1);
  sees(41, C4_SECOND, 41, C4_ERROR_GRID_FLOATING, 6, 5);
  sees(10, C4_NOBODY, 10, C4_ERROR_GRID_MISSING, 3, 1);
  sees(2, C4_SECOND, 2, C4_ERROR_GRID_RECOLOURED, 2, 0);
  sees(0, C4_SECOND, 9, C4_ERROR_GRID_SEVERAL_STONES, 2, 1);
  sees(6, C4_FIRST, 6, C4_ERROR_GRID_WRONG_COLOUR, 6, 0);

  uint8_t grid[42] = {1, 2, 2, [7] = 1, 2, [14] = 1, 2, [21] = 1}, column, row;
  C4Position won = after("1212121");
  assert(c4_position_find_move(&won, grid, &column, &row) == C4_ERROR_GAME_OVER);
  assert(column == 2 && row == 0);
  assert(c4_position_find_move(&won, NULL, &column, &row) == C4_ERROR_ARGUMENT);
  assert(c4_position_find_move(&won, grid, &column, NULL) == C4_ERROR_ARGUMENT);
}

typedef struct {
  FILE *file;
  uint64_t size;
  bool fails, flips_a_bit;
} Disk;

static bool read_disk(void *context, uint64_t offset, uint8_t *buffer, size_t len) {
  const Disk *disk = context;
  assert(offset % C4_SECTOR_BYTES == 0 && (len == C4_SECTOR_BYTES || offset + len == disk->size));
  assert(fseek(disk->file, (long)offset, SEEK_SET) == 0 && fread(buffer, 1, len, disk->file) == len);
  for (size_t i = 0; disk->flips_a_bit && i < len; i++) {
    buffer[i] ^= 1;
  }
  return !disk->fails;
}

static void cards(Disk *disk) {
  C4Card card;
  C4Table table, none, sum;
  C4Position early = after("4453"), late = after("2267445153374");
  int8_t score, outcomes[7];
  assert(c4_table_open_card(NULL, disk, disk->size, 0, &card, &table) == C4_ERROR_ARGUMENT);
  assert(c4_table_open_card(read_disk, disk, disk->size, 4, &card, &table) == C4_ERROR_ARGUMENT);
  assert(c4_table_open_card(read_disk, disk, disk->size, 0, NULL, &table) == C4_ERROR_ARGUMENT);
  assert(c4_table_open_card(read_disk, disk, disk->size - 1, 0, &card, &table) == C4_ERROR_DAMAGED);
  disk->fails = true;
  assert(c4_table_open_card(read_disk, disk, disk->size, 0, &card, &table) == C4_ERROR_READ);

  const uint32_t flags[] = {C4_UNCHECKED, 0};
  for (size_t way = 0; way < 2; way++) {
    disk->fails = false;
    assert(c4_table_open_card(read_disk, disk, disk->size, flags[way], &card, &table) == C4_OK);
    disk->fails = true;
    assert(c4_probe_score(&table, &early, &score) == C4_ERROR_READ);
    assert(c4_search_score(new_search(), &table, &early, &score) == C4_ERROR_READ);
    disk->fails = false;
    assert(c4_probe_score(&table, &early, &score) == C4_OK && score == -2);
    assert(c4_probe_moves(&table, &early, outcomes, 7) == C4_OK && outcomes[0] == -1);
    assert(c4_probe(&table, &late, &score) == C4_ERROR_NOT_STORED);
    assert(c4_table_empty(7, 6, &none) == C4_OK && c4_table_add(&none, &table, &sum) == C4_OK);
    assert(c4_probe(&sum, &early, &score) == C4_OK && score == -1);
    assert(c4_search_score(new_search(), &sum, &late, &score) == C4_OK && score == -7);
  }
  disk->flips_a_bit = true;
  assert(c4_probe_score(&table, &early, &score) == C4_ERROR_DAMAGED);
  disk->flips_a_bit = false;
}

static void off_the_path(Disk *disk) {
  C4Card card;
  C4Table table, small;
  C4Strategy strategy;
  C4State state;
  C4Position on = after("44"), off = after("1177");
  const size_t words = C4_STRATEGY_7X6_WORDS;
  uint8_t column;
  bool proven;
  int8_t outcome, outcomes[7];
  assert(c4_strategy_open_7x6(NULL) == C4_ERROR_ARGUMENT && c4_strategy_open_7x6(&strategy) == C4_OK);
  assert(c4_table_open_card(read_disk, disk, disk->size, 0, &card, &table) == C4_OK);
  assert(c4_strategy_choose_move(&strategy, memory, words, &off, &column, &proven) == C4_OK && !proven);
  assert(!c4_strategy_choose_move_with(&strategy, &table, 0, memory, words, &off, &column, &proven));
  assert(c4_probe(&table, &off, &outcome) == C4_OK && !c4_probe_moves(&table, &off, outcomes, 7));
  assert(proven && outcomes[column] == outcome);

  disk->fails = true;
  assert(c4_strategy_choose_move_with(&strategy, &table, 0, memory, words, &off, &column, &proven) ==
         C4_ERROR_READ);
  assert(c4_state_from_position("7x6", &on, &state) == C4_OK);
  assert(!c4_state_strategy_choose_move_with(&strategy, &table, 0, memory, words, &state, &column,
                                             &proven));
  assert(column == 3 && proven);
  disk->fails = false;

  assert(c4_table_empty(4, 4, &small) == C4_OK);
  assert(c4_strategy_choose_move_with(&strategy, &small, 0, memory, words, &on, &column, &proven) ==
         C4_ERROR_BOARD);
  assert(c4_strategy_choose_move_with(&strategy, NULL, 0, memory, words, &on, &column, &proven) ==
         C4_ERROR_ARGUMENT);
  assert(c4_strategy_choose_move_with(&strategy, &table, 0, memory, 1, &on, &column, &proven) ==
         C4_ERROR_ARGUMENT);
}

static void levels(Disk *disk) {
  C4Card card;
  C4Table table, none;
  C4Position start = after("");
  C4Search *search = new_search();
  uint8_t column;
  int errors[6] = {0};
  assert(c4_table_open_card(read_disk, disk, disk->size, 0, &card, &table) == C4_OK);
  // Small seeds, as a counter gives them. Only the middle column wins.
  for (uint8_t level = 1; level <= 5; level += 2) {
    for (uint64_t seed = 0; seed < 40; seed++) {
      assert(c4_search_move_at_level(search, &table, &start, level, seed, &column) == C4_OK);
      errors[level] += column != 3;
    }
  }
  assert(40 > errors[1] && errors[1] > errors[3] && errors[3] > 0 && errors[5] == 0);
  assert(c4_search_move_at_level(search, &table, &start, 0, 0, &column) == C4_ERROR_ARGUMENT);
  assert(c4_search_move_at_level(search, &table, &start, 6, 0, &column) == C4_ERROR_ARGUMENT);

  C4Position may_win = after("121212"), won = after("1212121");
  assert(c4_table_empty(7, 6, &none) == C4_OK && c4_search_set_budget(search, 1000) == C4_OK);
  assert(c4_search_move_at_level(search, &none, &start, 3, 0, &column) == C4_OK && column < 7);
  assert(c4_search_move_at_level(search, &none, &may_win, 1, 0, &column) == C4_OK && column == 0);
  assert(c4_search_move_at_level(search, &none, &won, 1, 0, &column) == C4_ERROR_GAME_OVER);
}

static int sign(int score) { return (score > 0) - (score < 0); }

// Checks the entry of the move in `column` against the minimax, and says whether it is a mistake.
static bool check_entry(Minimax *game, int column, const C4ReviewedMove *entry) {
  int score = minimax_move(game, column), best = minimax_score(game);
  bool is_mistake = sign(score) != sign(best);
  assert(entry->score == score && entry->best_score == best);
  assert(entry->verdict == (is_mistake ? C4_MISTAKE : score < best ? C4_SLOWER : C4_BEST));
  assert(minimax_move(game, entry->best_column) == best);
  for (int x = 0; x < game->width; x++) {
    bool holds = is_mistake && game->heights[x] < game->height && sign(minimax_move(game, x)) == sign(best);
    assert((entry->held_by >> x & 1) == holds);
  }
  return is_mistake;
}

// Reviews a game of level 1 against itself, and gives the number of its mistakes.
static int review(const char *board, Minimax game, uint64_t seed) {
  C4Table table;
  C4State state;
  C4Search *search = new_search();
  C4ReviewedMove moves[9];
  uint8_t columns[9], winner;
  size_t count = 0;
  assert(c4_table_empty_named(board, &table) == C4_OK && c4_state_start(board, &state) == C4_OK);
  for (bool over = false; !over; count++) {
    assert(!c4_state_search_move_at_level(search, &table, &state, 1, seed + count, &columns[count]));
    assert(c4_state_play(&state, columns[count]) == C4_OK && !c4_state_result(&state, &over, &winner));
  }
  assert(c4_search_review(search, &table, columns, count, moves) == C4_OK);
  int mistakes = 0, deciding = 0;
  for (size_t i = 0; i < count; i++) {
    bool is_mistake = check_entry(&game, columns[i], &moves[i]);
    assert(!(is_mistake && deciding) && (is_mistake || !moves[i].deciding));
    mistakes += is_mistake;
    deciding += moves[i].deciding;
    minimax_drop(&game, columns[i]);
  }
  assert(deciding == (mistakes > 0));
  return mistakes;
}

// Every move of the line is a best one, and the line ends the game.
static void best_line(const char *board, Minimax game) {
  C4Table table;
  C4State state;
  uint8_t columns[9];
  size_t count;
  bool has_line = false;
  assert(c4_table_empty_named(board, &table) == C4_OK && c4_state_start(board, &state) == C4_OK);
  assert(c4_state_search_best_line(new_search(), &table, &state, columns, 9, &count) == C4_OK);
  for (size_t i = 0; i < count; i++) {
    assert(!has_line && minimax_move(&game, columns[i]) == minimax_score(&game));
    has_line = minimax_drop(&game, columns[i]);
  }
  assert(has_line || count == 9);
}

static void lines_and_reviews(void) {
  int mistakes = 0;
  for (int misere = 0; misere < 2; misere++) {
    const char *board = misere ? "3x3-connect3-misere" : "3x3-connect3";
    Minimax game = {.width = 3, .height = 3, .line = 3, .misere = misere};
    best_line(board, game);
    for (uint64_t seed = 0; seed < 100; seed += 10) {
      mistakes += review(board, game, seed);
    }
  }
  assert(mistakes > 10);

  C4Table none;
  C4Search *search = new_search();
  C4Position position = after("4455");
  C4ReviewedMove moves[1] = {{.verdict = 99}};
  uint8_t columns[3] = {7};
  size_t count;
  assert(c4_table_empty(7, 6, &none) == C4_OK && c4_search_set_budget(search, 1000) == C4_OK);
  assert(c4_search_review(search, &none, columns, 1, moves) == C4_ERROR_MOVE);
  assert(c4_search_review(search, &none, columns + 1, 1, moves) == C4_ERROR_BUDGET);
  assert(c4_search_review(search, &none, columns, 0, moves) == C4_OK && moves[0].verdict == 99);
  assert(c4_search_review(search, &none, NULL, 1, moves) == C4_ERROR_ARGUMENT);
  assert(c4_search_best_line(search, &none, &position, columns, 2, &count) == C4_ERROR_ARGUMENT);
  assert(c4_search_best_line(search, &none, &position, columns, 3, &count) == C4_OK && count == 3);
}

static uint32_t tick(void *now) { return ++*(uint32_t *)now; }

// The analysis goes by the caller's clock, also when that wraps around.
static void own_clock(void) {
  static uint64_t tree[1024];
  uint32_t now = UINT32_MAX - 2;
  C4Limits limits = {10, 0, tree, 1024};
  C4Analysis analysis;
  C4Table none;
  C4Position start = after("");
  C4Search *search = new_search();
  assert(c4_search_set_clock(search, NULL, NULL) == C4_ERROR_ARGUMENT);
  assert(c4_table_empty(7, 6, &none) == C4_OK && c4_search_set_clock(search, tick, &now) == C4_OK);
  assert(c4_search_analyse(search, &none, &start, &limits, &analysis) == C4_OK && !analysis.proven);
  assert(now >= 8 && now < 12);
}

int main(int argc, char **argv) {
  assert(argc == 2);
  Disk disk = {fopen(argv[1], "rb"), 0, false, false};
  assert(disk.file && fseek(disk.file, 0, SEEK_END) == 0);
  disk.size = (uint64_t)ftell(disk.file);
  grids();
  cards(&disk);
  off_the_path(&disk);
  levels(&disk);
  lines_and_reviews();
  own_clock();
  return fclose(disk.file);
}
