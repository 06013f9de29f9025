// Tests every function of the library, on the 7x6 opening table and the 7x6 strategy, on two 4x4
// tables, and on an exact table of other rules: test TABLE STRATEGY OUTCOMES SCORES OTHER_RULES
#include "c4.h"
#include "test_minimax.h"

#if C4_VERSION < 1000
#error "the preprocessor must be able to compare the version"
#endif

#include <assert.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static C4Table table;
static C4Strategy strategy;

typedef struct {
  uint8_t *bytes;
  size_t len;
} File;

// A private copy, which a test may damage.
static File map(const char *path) {
  int descriptor = open(path, O_RDONLY);
  assert(descriptor >= 0);
  File file = {NULL, (size_t)lseek(descriptor, 0, SEEK_END)};
  file.bytes = mmap(NULL, file.len, PROT_READ | PROT_WRITE, MAP_PRIVATE, descriptor, 0);
  assert(file.bytes != MAP_FAILED && close(descriptor) == 0);
  return file;
}

static C4Position after(const char *moves) {
  C4Position position;
  assert(c4_position_from_moves(7, 6, moves, &position) == C4_OK);
  return position;
}

static void positions(void) {
  C4Position position, played = after("44");
  uint8_t grid[6][7] = {{0, 0, 0, C4_FIRST, C4_FIRST}, {0, 0, 0, C4_SECOND}};
  assert(c4_position_play(&played, 4) == C4_OK);
  assert(c4_position_from_grid(7, 6, (uint8_t *)grid, &position) == C4_OK);
  assert(position.first == played.first && position.second == played.second);
  assert(position.first == (1ULL << 21 | 1ULL << 28) && position.second == 1ULL << 22);

  grid[5][0] = C4_SECOND;
  assert(c4_position_from_grid(7, 6, (uint8_t *)grid, &position) == C4_ERROR_POSITION);
  grid[5][0] = 3;
  assert(c4_position_from_grid(7, 6, (uint8_t *)grid, &position) == C4_ERROR_POSITION);
  assert(c4_position_from_moves(9, 9, "", &position) == C4_ERROR_BOARD);
  assert(c4_position_from_moves(7, 6, "48", &position) == C4_ERROR_MOVE);
  assert(c4_position_from_moves(7, 6, "4\xff", &position) == C4_ERROR_MOVE);

  bool over;
  uint8_t winner;
  assert(c4_position_result(&played, &over, &winner) == C4_OK && !over && winner == C4_NOBODY);
  played = after("1212121");
  assert(c4_position_result(&played, &over, &winner) == C4_OK && over && winner == C4_FIRST);
  assert(c4_position_play(&played, 3) == C4_ERROR_GAME_OVER);
}

static bool reads_as(const char *text, uint32_t flags, const char *moves) {
  C4Position position, played = after(moves);
  return c4_position_read(7, 6, text, flags, &position, NULL, 0) == C4_OK &&
         position.first == played.first && position.second == played.second;
}

static void texts(void) {
  const char *grid = ".......\n.......\n.......\n.......\n...o...\n..oxx..\n";
  const char *cells = "000000" "000000" "200000" "120000" "100000" "000000" "000000";
  assert(reads_as("1. d1 d2 2. e1 c1", 0, "4453") && reads_as(grid, 0, "4453"));
  assert(reads_as("[3, 3, 4, 2]", C4_READ_FROM_ZERO, "4453"));
  assert(reads_as(cells, C4_READ_GRID | C4_READ_COLUMNS, "4453"));
  assert(reads_as(grid, C4_READ_ROWS, "4453") && !reads_as(grid, C4_READ_ROWS_UP, "4453"));

  C4Position position;
  char message[200], cut[5];
  assert(c4_position_read(7, 6, "d1 d3", 0, &position, message, sizeof message) == C4_ERROR_TEXT);
  assert(strstr(message, "move 2"));
  assert(c4_position_read(7, 6, "d1 d3", 0, &position, cut, sizeof cut) == C4_ERROR_TEXT);
  assert(strlen(cut) == 4 && !strncmp(cut, message, 4));
  assert(c4_position_read(7, 6, "4\xff", 0, &position, message, sizeof message) == C4_ERROR_TEXT);
  assert(strstr(message, "UTF-8"));
  assert(c4_position_read(9, 9, "", 0, &position, NULL, 0) == C4_ERROR_BOARD);
  assert(c4_position_read(7, 6, "", 32, &position, NULL, 0) == C4_ERROR_ARGUMENT);
  assert(c4_position_read(7, 6, "", C4_READ_ROWS | C4_READ_COLUMNS, &position, NULL, 0) ==
         C4_ERROR_ARGUMENT);
}

static void games(void) {
  C4Position position = after("44536621"), replayed = after("");
  C4Position first_on_top = {2, 1, 7, 6};
  uint8_t columns[42];
  size_t count;
  assert(c4_position_find_game(&position, columns, 8, &count) == C4_OK && count == 8);
  for (size_t i = 0; i < count; i++) {
    assert(c4_position_play(&replayed, columns[i]) == C4_OK);
  }
  assert(replayed.first == position.first && replayed.second == position.second);
  assert(c4_position_find_game(&position, columns, 7, &count) == C4_ERROR_ARGUMENT);
  assert(c4_position_find_game(&first_on_top, columns, 42, &count) == C4_ERROR_UNREACHABLE);
}

static void sums(File outcomes, File scores) {
  char memory[C4_SEARCH_MIN_BYTES];
  C4Search *search;
  C4Table weak, exact, none, sum;
  C4Position position;
  int8_t value, truth;
  assert(c4_table_open(outcomes.bytes, outcomes.len, 0, &weak) == C4_OK);
  assert(c4_table_open(scores.bytes, scores.len, C4_CHECKED, &exact) == C4_OK);
  assert(c4_table_empty(4, 4, &none) == C4_OK);
  assert(c4_position_from_moves(4, 4, "122", &position) == C4_OK);

  // With no nodes to spend, a search knows only what some table stores.
  assert(c4_search_new(memory, sizeof memory, &search) == C4_OK);
  assert(c4_search_set_budget(search, 0) == C4_OK);
  assert(c4_probe_score(&exact, &position, &truth) == C4_OK && truth != 0);
  assert(c4_probe_score(&weak, &position, &value) == C4_ERROR_NOT_STORED);
  assert(c4_search_score(search, &weak, &position, &value) == C4_ERROR_BUDGET);
  const C4Table *pairs[][2] = {{&weak, &exact}, {&exact, &weak}, {&none, &exact}};
  for (int i = 0; i < 3; i++) {
    assert(c4_table_add(pairs[i][0], pairs[i][1], &sum) == C4_OK);
    assert(c4_probe_score(&sum, &position, &value) == C4_OK && value == truth);
    assert(c4_search_score(search, &sum, &position, &value) == C4_OK && value == truth);
  }

  assert(c4_table_add(&sum, &weak, &sum) == C4_ERROR_ARGUMENT);
  assert(c4_table_add(&weak, &table, &sum) == C4_ERROR_BOARD);
  assert(c4_table_add(&none, &weak, &none) == C4_OK);
  assert(c4_probe(&none, &position, &value) == C4_OK && value == (truth > 0 ? 1 : -1));
  assert(c4_probe_score(&none, &position, &value) == C4_ERROR_NOT_STORED);
}

// The strategy plays both sides, in memory that is not initialised.
static void plays(void) {
  uint32_t nodes;
  size_t words;
  uint8_t sides, column, winner = C4_NOBODY;
  bool proven, over = false;
  C4Position position, off_the_path = after("1177"), other = {0, 0, 5, 4};
  assert(c4_strategy_sides(&strategy, &sides) == C4_OK && sides == (C4_FIRST | C4_SECOND));
  assert(c4_strategy_limits(&strategy, &nodes, &words) == C4_OK && nodes == 10000 && words == 4096);
  uint64_t *memory = malloc(words * sizeof *memory);
  assert(memory && c4_strategy_start(&strategy, &position) == C4_OK);
  while (!over) {
    assert(c4_strategy_choose_move(&strategy, memory, words, &position, &column, &proven) == C4_OK);
    assert(proven && c4_position_play(&position, column) == C4_OK);
    assert(c4_position_result(&position, &over, &winner) == C4_OK);
  }
  assert(winner == C4_FIRST);

  assert(c4_strategy_choose_move(&strategy, memory, words, &position, &column, &proven) ==
         C4_ERROR_GAME_OVER);
  assert(c4_strategy_choose_move(&strategy, memory, words, &other, &column, &proven) ==
         C4_ERROR_BOARD);
  assert(c4_strategy_choose_move(&strategy, memory, words - 1, &off_the_path, &column, &proven) ==
         C4_ERROR_ARGUMENT);
  assert(c4_strategy_choose_move(&strategy, memory, words, &off_the_path, &column, &proven) ==
         C4_OK);
  assert(!proven);
  free(memory);
}

static void damaged_strategy(File file) {
  C4Strategy opened;
  assert(c4_strategy_open(file.bytes, file.len, NULL) == C4_ERROR_ARGUMENT);
  assert(c4_strategy_open(file.bytes + 1, file.len - 1, &opened) == C4_ERROR_NOT_A_STRATEGY);
  assert(c4_strategy_open(file.bytes, file.len - 1, &opened) == C4_ERROR_DAMAGED);
  file.bytes[file.len / 2] ^= 1;
  assert(c4_strategy_open(file.bytes, file.len, &opened) == C4_ERROR_DAMAGED);
  file.bytes[8] = 2;
  assert(c4_strategy_open(file.bytes, file.len, &opened) == C4_ERROR_VERSION);
}

static void probes(void) {
  C4Position start = after(""), full = after("444444"), late = after("1234567123456");
  C4Position won = after("1212121"), floating = {2, 0, 7, 6}, other = {0, 0, 5, 4};
  int8_t value, columns[7];
  const int8_t outcomes[7] = {-1, -1, 0, 1, 0, -1, -1};
  assert(c4_probe(&table, &start, &value) == C4_OK && value == 1);
  assert(c4_probe_score(&table, &start, &value) == C4_OK && value == 1);
  assert(c4_probe_moves(&table, &start, columns, 7) == C4_OK && !memcmp(columns, outcomes, 7));
  assert(c4_probe_moves(&table, &full, columns, 7) == C4_OK && columns[3] == C4_FULL);
  assert(c4_probe_moves(&table, &start, columns, 6) == C4_ERROR_ARGUMENT);
  assert(c4_probe(&table, &late, &value) == C4_ERROR_NOT_STORED);
  assert(c4_probe(&table, &won, &value) == C4_ERROR_GAME_OVER);
  assert(c4_probe(&table, &floating, &value) == C4_ERROR_POSITION);
  assert(c4_probe(&table, &other, &value) == C4_ERROR_BOARD);
}

static void budgets(void) {
  char memory[C4_SEARCH_MIN_BYTES];
  C4Search *search;
  C4Table none;
  C4Position start = after(""), quick = after("4455");
  int8_t score;
  uint8_t column;
  bool proven;
  assert(c4_search_new(memory, sizeof memory - 1, &search) == C4_ERROR_ARGUMENT);
  assert(c4_search_new(memory, sizeof memory, &search) == C4_OK);
  assert(c4_table_empty(7, 6, &none) == C4_OK);
  assert(c4_search_set_budget(search, 1000) == C4_OK);
  assert(c4_search_score(search, &none, &quick, &score) == C4_OK && score == 18);
  assert(c4_search_score(search, &none, &start, &score) == C4_ERROR_BUDGET);
  assert(c4_search_choose_move(search, &none, &start, &column, &proven) == C4_OK && !proven);
  assert(c4_search_choose_move(search, &table, &start, &column, &proven) == C4_OK);
  assert(proven && column == 3);
}

static void times(void) {
  static uint64_t memory[1 << 12], playouts[1 << 12];
  C4Search *search;
  C4Table none;
  C4State wide;
  C4Analysis found;
  C4Position start = after(""), quick = after("4455"), won = after("1212121");
  C4Limits limits = {50, 0, playouts, sizeof playouts / sizeof *playouts};
  assert(c4_search_new(memory, sizeof memory, &search) == C4_OK);
  assert(c4_table_empty_named("8x7", &none) == C4_OK && c4_state_start("8x7", &wide) == C4_OK);
  assert(c4_state_search_analyse(search, &none, &wide, &limits, &found) == C4_OK);
  assert(!found.proven && !found.column_proven && found.column < 8);
  assert(found.low < 0 && found.high > 0 && found.lows[7] < 0 && found.lows[8] == C4_FULL);

  limits.milliseconds = UINT32_MAX;
  assert(c4_search_analyse(search, &table, &quick, &limits, &found) == C4_OK);
  assert(found.proven && found.low == 18 && found.lows[found.column] == 18);
  limits.flags = C4_ALL_COLUMNS;
  assert(c4_search_analyse(search, &table, &start, &limits, &found) == C4_OK);
  assert(found.proven && found.column == 3 && found.lows[0] == -2 && found.highs[0] == -2);
  assert(c4_search_analyse(search, &table, &won, &limits, &found) == C4_ERROR_GAME_OVER);
  assert(c4_search_analyse(search, &table, &start, NULL, &found) == C4_ERROR_ARGUMENT);
  assert(c4_search_analyse(search, &table, &start, &limits, NULL) == C4_ERROR_ARGUMENT);
  limits.flags = 2;
  assert(c4_search_analyse(search, &table, &start, &limits, &found) == C4_ERROR_ARGUMENT);
}

static C4State state_after(const char *board, const char *text) {
  C4State state;
  assert(c4_state_read(board, text, 0, &state, NULL, 0) == C4_OK);
  return state;
}

static uint8_t winner_after(const char *board, const char *text) {
  C4State state = state_after(board, text);
  bool over;
  uint8_t winner;
  assert(c4_state_result(&state, &over, &winner) == C4_OK && over == (winner != C4_NOBODY));
  return winner;
}

static bool same(C4State one, C4State other) { return !memcmp(&one, &other, sizeof one); }

static void states(void) {
  assert(winner_after("7x6", "1212121") == C4_FIRST);
  assert(winner_after("7x6-misere", "1212121") == C4_SECOND);
  assert(winner_after("7x6-connect5", "1212121") == C4_NOBODY);
  assert(winner_after("7x6-connect3", "12121") == C4_FIRST);
  assert(winner_after("7x6", "1122776") == C4_NOBODY);
  assert(winner_after("7x6-cylinder", "1122776") == C4_FIRST);
  assert(same(state_after("7x6-connect4", "4453"), state_after("7x6", "d1 d2 e1 c1")));

  C4State state = state_after("6x5-connect3-cylinder-misere", "12");
  char name[C4_BOARD_NAME_BYTES], message[200];
  uint8_t width, height, cells[30];
  assert(c4_state_board(&state, name, sizeof name) == C4_OK);
  assert(!strcmp(name, "6x5-connect3-cylinder-misere"));
  assert(c4_state_board(&state, name, sizeof name - 1) == C4_ERROR_ARGUMENT);
  assert(c4_state_size(&state, &width, &height) == C4_OK && width == 6 && height == 5);
  assert(c4_state_to_grid(&state, cells, 29) == C4_ERROR_ARGUMENT);

  assert(c4_state_start("7x6-connect9", &state) == C4_ERROR_BOARD);
  assert(c4_state_start("3x6-cylinder", &state) == C4_ERROR_BOARD);
  assert(c4_state_start("7x6\xff", &state) == C4_ERROR_BOARD);
  assert(c4_state_read("7x6-torus", "", 0, &state, message, sizeof message) == C4_ERROR_BOARD);
  assert(strstr(message, "misere"));
  assert(c4_state_read("7x6-connect3", "121212", 0, &state, message, sizeof message) ==
         C4_ERROR_TEXT);
  assert(strstr(message, "move 6"));

  C4Position stones = after("121213");
  assert(c4_state_from_position("7x6-misere", &stones, &state) == C4_OK);
  assert(same(state, state_after("7x6-misere", "121213")));
  assert(c4_state_from_position("7x6-connect3", &stones, &state) == C4_ERROR_POSITION);
  assert(c4_state_from_position("6x6-misere", &stones, &state) == C4_ERROR_BOARD);
}

// Compares all that the library says of an unfinished `state` with the minimax.
static void agrees(C4Search *search, const C4Table *tables, C4State state, Minimax *truth) {
  int8_t score, scores[MINIMAX_SIDE];
  uint8_t column;
  bool proven;
  int best = minimax_score(truth);
  assert(c4_state_search_score(search, tables, &state, &score) == C4_OK && score == best);
  assert(c4_state_search_moves(search, tables, &state, scores, sizeof scores) == C4_OK);
  for (int x = 0; x < truth->width; x++) {
    assert(scores[x] == (truth->heights[x] == truth->height ? C4_FULL : minimax_move(truth, x)));
  }
  assert(c4_state_search_choose_move(search, tables, &state, &column, &proven) == C4_OK);
  assert(proven && scores[column] == best);
}

// The same for a table that holds every score.
static void stores(const C4Table *exact, C4State state, Minimax *truth) {
  int8_t value, outcomes[MINIMAX_SIDE];
  int best = minimax_score(truth);
  assert(c4_state_probe_score(exact, &state, &value) == C4_OK && value == best);
  assert(c4_state_probe(exact, &state, &value) == C4_OK && value == (best > 0) - (best < 0));
  assert(c4_state_probe_moves(exact, &state, outcomes, sizeof outcomes) == C4_OK);
  for (int x = 0; x < truth->width; x++) {
    int own = truth->heights[x] == truth->height ? C4_FULL : minimax_move(truth, x);
    assert(outcomes[x] == (own == C4_FULL ? C4_FULL : (own > 0) - (own < 0)));
  }
}

// A state's cells and its game both lead back to it.
static void reads_back(const char *board, C4State state, const Minimax *truth) {
  uint8_t cells[MINIMAX_SIDE * MINIMAX_SIDE], columns[sizeof cells];
  size_t count;
  C4State copy;
  assert(c4_state_to_grid(&state, cells, sizeof cells) == C4_OK);
  for (int i = 0; i < truth->width * truth->height; i++) {
    assert(cells[i] == truth->cells[i % truth->width][i / truth->width]);
  }
  assert(c4_state_from_grid(board, cells, &copy) == C4_OK && same(copy, state));
  assert(c4_state_find_game(&state, columns, sizeof columns, &count) == C4_OK);
  assert(c4_state_start(board, &copy) == C4_OK);
  for (size_t i = 0; i < count; i++) {
    assert(c4_state_play(&copy, columns[i]) == C4_OK);
  }
  assert(same(copy, state));
}

// Plays random games on the `empty` board of the tables. `exact` says that they hold every score.
static void random_games(C4Search *search, const C4Table *tables, bool exact, Minimax empty) {
  char board[C4_BOARD_NAME_BYTES];
  int compared = 0;
  srand(1);
  for (int game = 0; game < 1000 && compared < 20; game++) {
    Minimax truth = empty;
    C4State state;
    bool over = false, line = false;
    uint8_t winner;
    assert(c4_table_start_state(tables, &state) == C4_OK);
    assert(c4_state_board(&state, board, sizeof board) == C4_OK);
    while (!over) {
      int x = rand() % truth.width, left = truth.width * truth.height - truth.ply;
      if (truth.heights[x] == truth.height) {
        assert(c4_state_play(&state, (uint8_t)x) == C4_ERROR_MOVE);
        continue;
      }
      // Earlier positions would take the minimax too long.
      if (left <= 8) {
        agrees(search, tables, state, &truth);
        if (exact) {
          stores(tables, state, &truth);
        }
        compared++;
      }
      line = minimax_drop(&truth, x);
      assert(c4_state_play(&state, (uint8_t)x) == C4_OK);
      assert(c4_state_result(&state, &over, &winner) == C4_OK && over == (line || left == 1));
    }
    uint8_t last_mover = truth.ply % 2 ? C4_FIRST : C4_SECOND;
    assert(winner == (!line ? C4_NOBODY : truth.misere ? 3 - last_mover : last_mover));
    reads_back(board, state, &truth);
  }
  assert(compared >= 20);
}

// One search serves every rule in turn, so what it learnt under one must not leak into the next.
static void every_rule(void) {
  static char memory[1 << 16];
  C4Search *search;
  assert(c4_search_new(memory, sizeof memory, &search) == C4_OK);
  for (int i = 0; i < 12; i++) {
    Minimax empty = {
        .width = 5, .height = 3, .line = 3 + i / 4, .cylinder = i & 1, .misere = i & 2};
    char board[C4_BOARD_NAME_BYTES];
    C4Table none;
    snprintf(board, sizeof board, "5x3-connect%d%s%s", empty.line,
             empty.cylinder ? "-cylinder" : "", empty.misere ? "-misere" : "");
    assert(c4_table_empty_named(board, &none) == C4_OK);
    random_games(search, &none, false, empty);
  }
}

// A table of other rules answers for its own states, and for nothing else.
static void table_of_other_rules(File file) {
  char memory[C4_SEARCH_MIN_BYTES];
  C4Search *search;
  C4Table ruled, plain, sum;
  C4Position position = {0, 0, 4, 4};
  C4State other = state_after("4x4-connect3-cylinder", "");
  Minimax empty = {.width = 4, .height = 4, .line = 3, .cylinder = true, .misere = true};
  int8_t value;
  assert(c4_search_new(memory, sizeof memory, &search) == C4_OK);
  assert(c4_table_open(file.bytes, file.len, C4_CHECKED, &ruled) == C4_OK);
  random_games(search, &ruled, true, empty);

  assert(c4_probe(&ruled, &position, &value) == C4_ERROR_BOARD);
  assert(c4_search_score(search, &ruled, &position, &value) == C4_ERROR_BOARD);
  assert(c4_table_start(&ruled, &position) == C4_ERROR_RULES);
  assert(c4_state_probe(&ruled, &other, &value) == C4_ERROR_BOARD);
  assert(c4_state_search_score(search, &ruled, &other, &value) == C4_ERROR_BOARD);
  assert(c4_table_empty(4, 4, &plain) == C4_OK);
  assert(c4_table_add(&ruled, &plain, &sum) == C4_ERROR_BOARD);
}

// The 7x6 table and strategy serve a plain state, and refuse a state of other rules.
static void plain_files_and_states(void) {
  static uint64_t words[4096];
  C4State plain = state_after("7x6", ""), misere = state_after("7x6-misere", "");
  int8_t value;
  uint8_t column;
  bool proven;
  assert(c4_state_probe_score(&table, &plain, &value) == C4_OK && value == 1);
  assert(c4_state_probe_score(&table, &misere, &value) == C4_ERROR_BOARD);
  assert(c4_state_strategy_choose_move(&strategy, words, 4096, &plain, &column, &proven) == C4_OK);
  assert(proven && column == 3);
  assert(c4_state_strategy_choose_move(&strategy, words, 4096, &misere, &column, &proven) ==
         C4_ERROR_RULES);
}

// A C4Position keeps its released layout, and is plain whatever its padding holds.
static void padding_means_nothing(void) {
  typedef struct {
    uint64_t first, second;
    uint8_t width, height;
  } Released;
  assert(sizeof(C4Position) == sizeof(Released));
  assert(offsetof(C4Position, second) == 8 && offsetof(C4Position, width) == 16);
  assert(offsetof(C4Position, height) == 17);
  for (int filler = 0; filler < 256; filler++) {
    C4Position position;
    int8_t score;
    memset(&position, filler, sizeof position);
    position.first = position.second = 0;
    position.width = 7;
    position.height = 6;
    assert(c4_probe_score(&table, &position, &score) == C4_OK && score == 1);
  }
}

static void null_pointers(void) {
  char memory[C4_SEARCH_MIN_BYTES];
  C4Search *search;
  C4Table unopened = {{0}};
  C4Strategy no_strategy = {{0}};
  uint64_t words[4096];
  uint32_t nodes;
  size_t count;
  C4Position start = after("");
  int8_t out[7];
  uint8_t byte, grid[42] = {0};
  bool flag;
  char name[C4_BOARD_NAME_BYTES];
  C4State state = state_after("7x6", ""), unset = {{0}};
  assert(c4_search_new(memory, sizeof memory, &search) == C4_OK);
  const C4Status refusals[] = {
      c4_position_from_moves(7, 6, NULL, &start),
      c4_position_from_moves(7, 6, "", NULL),
      c4_position_from_grid(7, 6, NULL, &start),
      c4_position_from_grid(7, 6, grid, NULL),
      c4_position_play(NULL, 0),
      c4_position_result(NULL, &flag, &byte),
      c4_position_result(&start, NULL, &byte),
      c4_position_result(&start, &flag, NULL),
      c4_position_read(7, 6, NULL, 0, &start, NULL, 0),
      c4_position_read(7, 6, "", 0, NULL, NULL, 0),
      c4_position_read(7, 6, "", 0, &start, NULL, 1),
      c4_position_find_game(NULL, grid, 42, &count),
      c4_position_find_game(&start, NULL, 42, &count),
      c4_position_find_game(&start, grid, 42, NULL),
      c4_strategy_open(NULL, 0, &no_strategy),
      c4_strategy_start(NULL, &start),
      c4_strategy_start(&no_strategy, &start),
      c4_strategy_start(&strategy, NULL),
      c4_strategy_sides(&strategy, NULL),
      c4_strategy_limits(&strategy, NULL, &count),
      c4_strategy_limits(&strategy, &nodes, NULL),
      c4_strategy_choose_move(NULL, words, 4096, &start, &byte, &flag),
      c4_strategy_choose_move(&strategy, NULL, 4096, &start, &byte, &flag),
      c4_strategy_choose_move(&strategy, words, 4096, NULL, &byte, &flag),
      c4_strategy_choose_move(&strategy, words, 4096, &start, NULL, &flag),
      c4_strategy_choose_move(&strategy, words, 4096, &start, &byte, NULL),
      c4_table_add(NULL, &table, &unopened),
      c4_table_add(&table, &unopened, &unopened),
      c4_table_add(&table, &table, NULL),
      c4_table_open(NULL, 0, 0, &unopened),
      c4_table_empty(7, 6, NULL),
      c4_table_start(NULL, &start),
      c4_table_start(&table, NULL),
      c4_probe(NULL, &start, out),
      c4_probe(&unopened, &start, out),
      c4_probe(&table, NULL, out),
      c4_probe(&table, &start, NULL),
      c4_probe_score(&table, &start, NULL),
      c4_probe_moves(&table, &start, NULL, 7),
      c4_search_new(NULL, sizeof memory, &search),
      c4_search_new(memory, sizeof memory, NULL),
      c4_search_set_budget(NULL, 1),
      c4_search_score(NULL, &table, &start, out),
      c4_search_score(search, NULL, &start, out),
      c4_search_score(search, &table, NULL, out),
      c4_search_score(search, &table, &start, NULL),
      c4_search_moves(search, &table, &start, NULL, 7),
      c4_search_choose_move(search, &table, &start, NULL, &flag),
      c4_search_choose_move(search, &table, &start, &byte, NULL),
      c4_state_start(NULL, &state),
      c4_state_start("7x6", NULL),
      c4_state_read(NULL, "", 0, &state, NULL, 0),
      c4_state_read("7x6", NULL, 0, &state, NULL, 0),
      c4_state_read("7x6", "", 0, NULL, NULL, 0),
      c4_state_read("7x6", "", 0, &state, NULL, 1),
      c4_state_from_grid("7x6", NULL, &state),
      c4_state_from_position("7x6", NULL, &state),
      c4_state_board(&state, NULL, sizeof name),
      c4_state_board(&unset, name, sizeof name),
      c4_state_size(&state, NULL, &byte),
      c4_state_size(&state, &byte, NULL),
      c4_state_to_grid(&state, NULL, 42),
      c4_state_play(NULL, 0),
      c4_state_play(&unset, 0),
      c4_state_result(&state, &flag, NULL),
      c4_state_find_game(&state, NULL, 42, &count),
      c4_state_probe(&table, NULL, out),
      c4_state_probe_score(&table, &unset, out),
      c4_state_probe_moves(NULL, &state, out, 7),
      c4_state_search_score(NULL, &table, &state, out),
      c4_state_search_moves(search, &table, NULL, out, 7),
      c4_state_search_choose_move(search, &table, &state, &byte, NULL),
      c4_state_strategy_choose_move(&strategy, words, 4096, NULL, &byte, &flag),
      c4_table_empty_named(NULL, &unopened),
      c4_table_empty_named("7x6", NULL),
      c4_table_start_state(&unopened, &state),
      c4_table_start_state(&table, NULL),
  };
  for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
    assert(refusals[i] == C4_ERROR_ARGUMENT);
  }
  for (C4Status status = C4_OK; status <= C4_ERROR_RULES; status++) {
    assert(strcmp(c4_status_text(status), c4_status_text(-1)) != 0);
  }
}

// Shares the table and the strategy, and has a search of its own in memory that is neither
// aligned nor initialised.
static void *thread(void *unused) {
  const int8_t truth[7] = {-14, 4, 4, 3, 4, -3, 4};
  char *memory = malloc(1 << 22);
  C4Position position = after("475772722323");
  C4Search *search;
  int8_t scores[7];
  probes();
  plays();
  assert(memory && c4_search_new(memory + 1, (1 << 22) - 1, &search) == C4_OK);
  assert(c4_search_moves(search, &table, &position, scores, 7) == C4_OK);
  assert(!memcmp(scores, truth, 7));
  free(memory);
  return unused;
}

static void damage(uint8_t *bytes, size_t len) {
  C4Table checked;
  C4Position start = after("");
  int8_t value;
  assert(c4_table_open(bytes, len, C4_CHECKED | C4_UNCHECKED, &checked) == C4_ERROR_ARGUMENT);
  assert(c4_table_open(bytes, len, 0, NULL) == C4_ERROR_ARGUMENT);
  assert(c4_table_open(bytes + 1, len - 1, 0, &checked) == C4_ERROR_NOT_A_TABLE);
  assert(c4_table_open(bytes, len - 1, 0, &checked) == C4_ERROR_DAMAGED);
  assert(c4_table_open(bytes, len, C4_CHECKED, &checked) == C4_OK);
  assert(c4_probe_score(&checked, &start, &value) == C4_OK && value == 1);

  // The header's entry for ply 0 points at the value of the empty board.
  uint64_t section;
  memcpy(&section, bytes + 96, sizeof section);
  bytes[section] ^= 2;
  assert(c4_table_open(bytes, len, 0, &checked) == C4_OK);
  assert(c4_probe_score(&checked, &start, &value) == C4_ERROR_DAMAGED);
  bytes[8] = 255;
  assert(c4_table_open(bytes, len, 0, &checked) == C4_ERROR_VERSION);
}

int main(int argc, char **argv) {
  assert(argc == 6 && c4_version() == C4_VERSION);
  File opening = map(argv[1]), moves = map(argv[2]);
  assert(c4_table_open(opening.bytes, opening.len, 0, &table) == C4_OK);
  assert(c4_strategy_open(moves.bytes, moves.len, &strategy) == C4_OK);

  positions();
  texts();
  games();
  sums(map(argv[3]), map(argv[4]));
  budgets();
  times();
  states();
  every_rule();
  table_of_other_rules(map(argv[5]));
  plain_files_and_states();
  padding_means_nothing();
  null_pointers();
  pthread_t threads[3];
  for (int i = 0; i < 3; i++) {
    assert(pthread_create(&threads[i], NULL, thread, NULL) == 0);
  }
  for (int i = 0; i < 3; i++) {
    assert(pthread_join(threads[i], NULL) == 0);
  }
  damage(opening.bytes, opening.len);
  damaged_strategy(moves);
  return 0;
}
