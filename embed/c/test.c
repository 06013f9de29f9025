// Tests every function of the library, on the 7x6 opening table: test TABLE
#include "c4.h"

#include <assert.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static C4Table table;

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
  for (C4Status status = C4_OK; status <= C4_ERROR_INTERNAL; status++) {
    assert(strcmp(c4_status_text(status), c4_status_text(-1)) != 0);
  }
}

// Shares the table, and has a search of its own in memory that is neither aligned nor initialised.
static void *thread(void *unused) {
  const int8_t truth[7] = {-14, 4, 4, 3, 4, -3, 4};
  char *memory = malloc(1 << 22);
  C4Position position = after("475772722323");
  C4Search *search;
  int8_t scores[7];
  probes();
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
  int file = argc == 2 ? open(argv[1], O_RDONLY) : -1;
  assert(file >= 0);
  size_t len = (size_t)lseek(file, 0, SEEK_END);
  uint8_t *bytes = mmap(NULL, len, PROT_READ | PROT_WRITE, MAP_PRIVATE, file, 0);
  assert(bytes != MAP_FAILED && c4_table_open(bytes, len, 0, &table) == C4_OK);

  positions();
  budgets();
  null_pointers();
  pthread_t threads[3];
  for (int i = 0; i < 3; i++) {
    assert(pthread_create(&threads[i], NULL, thread, NULL) == 0);
  }
  for (int i = 0; i < 3; i++) {
    assert(pthread_join(threads[i], NULL) == 0);
  }
  damage(bytes, len);
  return 0;
}
