// Tests every function of the library, on the 7x6 opening table and the 7x6 strategy, and on
// two 4x4 tables: test TABLE STRATEGY OUTCOMES SCORES
#include "c4.h"

#if C4_VERSION < 1000
#error "the preprocessor must be able to compare the version"
#endif

#include <assert.h>
#include <fcntl.h>
#include <pthread.h>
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
  uint8_t sides, column, winner;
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
  };
  for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
    assert(refusals[i] == C4_ERROR_ARGUMENT);
  }
  for (C4Status status = C4_OK; status <= C4_ERROR_UNREACHABLE; status++) {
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
  assert(c4_table_open(bytes, len, 2, &checked) == C4_ERROR_ARGUMENT);
  assert(c4_table_open(bytes, len, 0, NULL) == C4_ERROR_ARGUMENT);
  assert(c4_table_open(bytes + 1, len - 1, 0, &checked) == C4_ERROR_NOT_A_TABLE);
  assert(c4_table_open(bytes, len - 1, 0, &checked) == C4_ERROR_DAMAGED);
  assert(c4_table_open(bytes, len, C4_CHECKED, &checked) == C4_OK);
  assert(c4_probe_score(&checked, &start, &value) == C4_OK && value == 1);

  // The header's entry for ply 0 points at the value of the empty board.
  uint64_t section;
  memcpy(&section, bytes + 96, sizeof section);
  bytes[section] ^= 2;
  assert(c4_table_open(bytes, len, C4_CHECKED, &checked) == C4_OK);
  assert(c4_probe_score(&checked, &start, &value) == C4_ERROR_DAMAGED);
  bytes[8] = 2;
  assert(c4_table_open(bytes, len, 0, &checked) == C4_ERROR_VERSION);
}

int main(int argc, char **argv) {
  assert(argc == 5 && c4_version() == C4_VERSION);
  File opening = map(argv[1]), moves = map(argv[2]);
  assert(c4_table_open(opening.bytes, opening.len, 0, &table) == C4_OK);
  assert(c4_strategy_open(moves.bytes, moves.len, &strategy) == C4_OK);

  positions();
  texts();
  games();
  sums(map(argv[3]), map(argv[4]));
  budgets();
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
