// Tests what a game or a robot calls: grids, cards, moves off a strategy's path, opponents, lines, reviews
// and the clock.
#include "shared.h"

static C4Table opening;

// Compares the position after "443" with its own grid, in which one or two cells are then set.
static void sees(int cell, uint8_t stone, int other_cell, C4Status expected, int x, int y) {
  uint8_t grid[42] = {[2] = C4_FIRST, [3] = C4_FIRST, [10] = C4_SECOND};
  uint8_t column = 99, row = 99;
  C4Position position = after("443");
  C4State state;
  grid[cell] = grid[other_cell] = stone;
  assert(c4_position_find_move(&position, grid, &column, &row) == expected);
  assert(column == x && row == y);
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
  const uint8_t *bytes;
  uint64_t size;
  bool fails, flips_a_bit;
} Disk;

static bool read_disk(void *context, uint64_t offset, uint8_t *buffer, size_t len) {
  const Disk *disk = context;
  assert(offset % C4_SECTOR_BYTES == 0 && (len == C4_SECTOR_BYTES || offset + len == disk->size));
  memcpy(buffer, disk->bytes + offset, len);
  buffer[0] ^= disk->flips_a_bit;
  return !disk->fails;
}

static void cards(Disk *disk) {
  C4Card card;
  C4Table table, none, sum;
  C4Position early = after("4453"), late = after("22674451533742");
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
    assert(c4_search_score(new_search(UINT64_MAX), &table, &early, &score) == C4_ERROR_READ);
    disk->fails = false;
    assert(c4_probe_score(&table, &early, &score) == C4_OK && score == -2);
    assert(c4_probe_moves(&table, &early, outcomes, 7) == C4_OK && outcomes[0] == -1);
    assert(c4_probe(&table, &late, &score) == C4_ERROR_NOT_STORED);
    assert(c4_table_empty(7, 6, &none) == C4_OK && c4_table_add(&none, &table, &sum) == C4_OK);
    assert(c4_probe(&sum, &early, &score) == C4_OK && score == -1);
    assert(c4_search_score(new_search(UINT64_MAX), &sum, &late, &score) == C4_OK && score == 7);
  }
  disk->flips_a_bit = true;
  assert(c4_probe_score(&table, &early, &score) == C4_ERROR_DAMAGED);
  disk->flips_a_bit = false;
}

static void off_the_path(Disk *disk) {
  static uint64_t memory[C4_STRATEGY_7X6_WORDS];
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

// An opponent in the least memory, which is not aligned. It takes the memory of the one before.
static C4Opponent *new_opponent(float level, uint64_t seed) {
  static uint64_t memory[C4_OPPONENT_MIN_BYTES / 8 + 1];
  C4Opponent *opponent;
  assert(c4_opponent_new((char *)memory + 1, C4_OPPONENT_MIN_BYTES, level, seed, &opponent) == C4_OK);
  return opponent;
}

// Every language plays these games.
static void seeded_games(void) {
  FILE *rows = fopen("tests/opponent.csv", "r");
  char board[32], start[32], moves[32];
  float level;
  unsigned long long seed;
  int played = 0;
  assert(rows && fscanf(rows, "%*s") == 0);
  while (fscanf(rows, " %31[^,],%31[^,],%f,%llu,%31s", board, start, &level, &seed, moves) == 5) {
    C4Table table = strcmp(board, "7x6") ? no_table(board) : opening;
    C4State state = state_after(board, start);
    C4Search *search = new_search(UINT64_MAX);
    C4Opponent *opponent = new_opponent(level, seed);
    uint8_t column, whole = (uint8_t)level;
    bool done, proven;
    if (level == whole) {
      assert(c4_state_search_move_at_level(search, &table, &state, whole, seed, &column) == C4_OK);
      assert(column == moves[0] - 'a');
    }
    for (const char *letter = moves; *letter; letter++) {
      assert(!c4_state_opponent_think(opponent, search, &table, &state, UINT64_MAX, &done) && done);
      assert(!c4_state_opponent_move(opponent, &state, &column, &proven) && proven);
      assert(column == *letter - 'a' && c4_state_play(&state, column) == C4_OK);
    }
    played++;
  }
  assert(played > 0 && feof(rows) && fclose(rows) == 0);
}

static void opponents(void) {
  C4Opponent *opponent = new_opponent(5, 0);
  C4Search *search = new_search(500);
  C4Table none = no_table("7x6"), small = no_table("4x4");
  C4Position start = after(""), late = after("2267445153374"), won = after("1212121");
  char memory[C4_OPPONENT_MIN_BYTES];
  uint8_t column;
  bool done = false, proven;
  assert(c4_opponent_move(opponent, &start, &column, &proven) == C4_OK && column < 7 && !proven);
  // One budget is too little, but each call goes on from the last.
  int calls = 0;
  for (; !done && calls < 10000; calls++) {
    assert(c4_opponent_think(opponent, search, &none, &late, UINT64_MAX, &done) == C4_OK);
  }
  assert(done && calls > 1 && c4_opponent_move(opponent, &late, &column, &proven) == C4_OK && proven);

  assert(c4_opponent_think(opponent, search, &small, &start, 0, &done) == C4_ERROR_BOARD);
  assert(c4_opponent_think(opponent, search, &none, &won, 0, &done) == C4_OK && done);
  assert(c4_opponent_move(opponent, &won, &column, &proven) == C4_ERROR_GAME_OVER);
  assert(c4_search_move_at_level(search, &none, &won, 1, 0, &column) == C4_ERROR_GAME_OVER);
  assert(c4_search_move_at_level(search, &none, &start, 3, 0, &column) == C4_OK && column < 7);
  const C4Status refusals[] = {
      c4_opponent_new(memory, sizeof memory, 2.55f, 0, &opponent),
      c4_opponent_new(memory, sizeof memory, 5.1f, 0, &opponent),
      c4_opponent_new(memory, sizeof memory - 1, 3, 0, &opponent),
      c4_opponent_new(NULL, sizeof memory, 3, 0, &opponent),
      c4_opponent_new(memory, sizeof memory, 3, 0, NULL),
      c4_opponent_think(NULL, search, &none, &start, 0, &done),
      c4_opponent_think(opponent, NULL, &none, &start, 0, &done),
      c4_opponent_think(opponent, search, NULL, &start, 0, &done),
      c4_opponent_think(opponent, search, &none, NULL, 0, &done),
      c4_opponent_think(opponent, search, &none, &start, 0, NULL),
      c4_opponent_move(NULL, &start, &column, &proven),
      c4_opponent_move(opponent, &start, NULL, &proven),
      c4_opponent_move(opponent, &start, &column, NULL),
      c4_search_move_at_level(search, &none, &start, 0, 0, &column),
      c4_search_move_at_level(search, &none, &start, 6, 0, &column),
  };
  for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
    assert(refusals[i] == C4_ERROR_ARGUMENT);
  }
}

static void lines_and_reviews(void) {
  C4Table none = no_table("7x6");
  C4Search *search = new_search(UINT64_MAX);
  C4Position position = after("4455");
  C4ReviewedMove moves[5];
  // The third move throws the win away. The fifth then loses sooner than it must.
  uint8_t game[] = {3, 3, 4, 5, 0}, columns[3] = {7};
  size_t count;
  assert(c4_search_review(search, &opening, game, 5, moves) == C4_OK);
  assert(moves[0].verdict == C4_BEST && !moves[0].deciding && moves[0].held_by == 0);
  assert(moves[2].verdict == C4_MISTAKE && moves[2].deciding && moves[2].held_by == 1 << 3);
  assert(moves[2].score == -2 && moves[2].best_score == 1 && moves[2].best_column == 3);
  assert(moves[4].verdict == C4_SLOWER && moves[4].score == -5);

  search = new_search(1000);
  moves[0].verdict = 99;
  assert(c4_search_review(search, &none, columns, 1, moves) == C4_ERROR_MOVE);
  assert(c4_search_review(search, &none, game, 1, moves) == C4_ERROR_BUDGET);
  assert(c4_search_review(search, &none, game, 0, moves) == C4_OK && moves[0].verdict == 99);
  assert(c4_search_review(search, &none, NULL, 1, moves) == C4_ERROR_ARGUMENT);
  assert(c4_search_best_line(search, &none, &position, columns, 2, &count) == C4_ERROR_ARGUMENT);
  assert(c4_search_best_line(search, &none, &position, columns, 3, &count) == C4_OK && count == 3);
}

static uint32_t tick(void *now) { return ++*(uint32_t *)now; }

// A time goes by the caller's clock, also when that wraps around.
static void own_clock(void) {
  static uint64_t tree[1024];
  uint32_t now = UINT32_MAX - 2;
  C4Limits limits = {10, 0, tree, 1024};
  C4Analysis analysis;
  C4Table none = no_table("7x6");
  C4Position start = after("");
  C4Search *search = new_search(UINT64_MAX);
  bool done;
  assert(c4_search_set_clock(search, NULL, NULL) == C4_ERROR_ARGUMENT);
  assert(c4_search_set_clock(search, tick, &now) == C4_OK);
  assert(c4_search_analyse(search, &none, &start, &limits, &analysis) == C4_OK && !analysis.proven);
  assert(now == 9);
  now = 0;
  assert(c4_opponent_think(new_opponent(3, 0), search, &none, &start, 10000, &done) == C4_OK);
  assert(!done && now == 12);
}

int main(void) {
  File file = load(OPENING);
  Disk disk = {file.bytes, file.len, false, false};
  assert(c4_table_open(file.bytes, file.len, 0, &opening) == C4_OK);
  grids();
  cards(&disk);
  off_the_path(&disk);
  seeded_games();
  opponents();
  lines_and_reviews();
  own_clock();
  return 0;
}
