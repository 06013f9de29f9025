// Tests positions, states, tables, searches and strategies, and that every null pointer is refused.
#include "shared.h"

#if C4_VERSION < 1000
#error "the preprocessor must be able to compare the version"
#endif

static C4Table table;
static C4Strategy strategy;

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
  assert(c4_position_read(7, 6, "", 128, &position, NULL, 0) == C4_ERROR_ARGUMENT);
  assert(c4_position_read(7, 6, "", C4_READ_ROWS | C4_READ_COLUMNS, &position, NULL, 0) ==
         C4_ERROR_ARGUMENT);
}

// The rows of the table of cases that C can take. It has no flags to advise.
static void cases(void) {
  FILE *rows = fopen("tests/inputs/cases.tsv", "r");
  char row[256], path[300], text[4096];
  int count = 0;
  while (fgets(row, sizeof row, rows)) {
    if (!strstr(row, "\ttext c")) continue;
    char *flags = strchr(row, '\t'), *result = strchr(flags + 1, '\t');
    *flags++ = *result++ = '\0';
    snprintf(path, sizeof path, "tests/inputs/%s", row);
    File file = load(path);
    snprintf(text, sizeof text, "%.*s", (int)file.len, (char *)file.bytes);
    const char *board = strstr(flags, "--board ") ? flags + strlen("--board ") : "7x6";
    uint32_t bits = (strstr(flags, "zero-based") ? C4_READ_FROM_ZERO : 0) |
                    (strstr(flags, "columns-down") ? C4_READ_COLUMNS_DOWN : 0);
    C4State state;
    C4Status status = c4_state_read(board, text, bits, &state, NULL, 0);
    int8_t score;
    if (strstr(result, "refused")) {
      assert(status == C4_ERROR_TEXT);
    } else {
      C4Table own = strcmp(board, "7x6") ? no_table(board) : table;
      assert(status == C4_OK && !c4_state_search_score(new_search(UINT64_MAX), &own, &state, &score));
      assert(score == atoi(result));
    }
    count++;
  }
  assert(count > 15 && fclose(rows) == 0);
  assert(reads_as("7/7/7/7/3x3/3o3 b", C4_READ_EITHER_FIRST, "44"));
}

static void games(void) {
  C4Position position = after("443"), first_on_top = {2, 1, 7, 6};
  uint8_t columns[3];
  size_t count;
  assert(c4_position_find_game(&position, columns, 3, &count) == C4_OK && count == 3 && columns[1] == 3);
  assert(c4_position_find_game(&position, columns, 2, &count) == C4_ERROR_ARGUMENT);
  assert(c4_position_find_game(&first_on_top, columns, 3, &count) == C4_ERROR_UNREACHABLE);
}

static void sums(void) {
  C4Search *search = new_search(0);
  C4Table weak = open_table("tests/tables/v1-4x4-wdl.c4t");
  C4Table exact = open_table("tests/tables/v1-4x4-exact.c4t"), none = no_table("4x4"), sum;
  C4Position position;
  int8_t value, truth, columns[4];
  assert(c4_position_from_moves(4, 4, "122", &position) == C4_OK);

  // With no nodes to spend, a search knows only what some table stores.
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
  assert(c4_probe_moves(&none, &position, columns, 4) == C4_OK && memchr(columns, value, 4));
  assert(c4_probe_score(&none, &position, &value) == C4_ERROR_NOT_STORED);
}

static void strategies(void) {
  static uint64_t memory[C4_STRATEGY_7X6_WORDS];
  uint32_t nodes;
  size_t words;
  uint8_t sides, column;
  bool proven;
  C4Position start, off = after("1177"), won = after("1212121"), other = {0, 0, 5, 4};
  C4State plain = state_after("7x6", ""), misere = state_after("7x6-misere", "");
  assert(c4_strategy_sides(&strategy, &sides) == C4_OK && sides == (C4_FIRST | C4_SECOND));
  assert(c4_strategy_limits(&strategy, &nodes, &words) == C4_OK && nodes == 10000 && words == 4096);
  assert(c4_strategy_start(&strategy, &start) == C4_OK && start.width == 7 && start.first == 0);
  assert(!c4_strategy_choose_move(&strategy, memory, words, &off, &column, &proven) && !proven);
  assert(!c4_state_strategy_choose_move(&strategy, memory, words, &plain, &column, &proven));
  assert(proven && column == 3);

  assert(c4_strategy_choose_move(&strategy, memory, words, &won, &column, &proven) == C4_ERROR_GAME_OVER);
  assert(c4_strategy_choose_move(&strategy, memory, words, &other, &column, &proven) == C4_ERROR_BOARD);
  assert(c4_strategy_choose_move(&strategy, memory, words - 1, &off, &column, &proven) ==
         C4_ERROR_ARGUMENT);
  assert(c4_state_strategy_choose_move(&strategy, memory, words, &misere, &column, &proven) ==
         C4_ERROR_RULES);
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
  C4Position start = after(""), full = after("444444"), late = after("22674451533742");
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
  assert(c4_probe_moves(&table, &late, columns, 7) == C4_ERROR_NOT_STORED);
  assert(c4_probe_moves(&table, &won, columns, 7) == C4_ERROR_GAME_OVER);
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
  static uint64_t playouts[1 << 16];
  C4Search *search = new_search(UINT64_MAX);
  C4Table none = no_table("8x7");
  C4State wide = state_after("8x7", "");
  C4Analysis found;
  C4Position start = after(""), quick = after("4455"), won = after("1212121");
  C4Limits limits = {2, 0, playouts, 1 << 16};
  // A short time is not spent on wiping memory that it cannot use.
  playouts[1 << 15] = 1;
  assert(c4_state_search_analyse(search, &none, &wide, &limits, &found) == C4_OK);
  assert(!found.proven && !found.column_proven && found.column < 8 && playouts[1 << 15] == 1);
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

static bool same(C4State one, C4State other) { return !memcmp(&one, &other, sizeof one); }

static void states(void) {
  C4State over = state_after("7x6-misere", "1212121");
  bool is_over;
  uint8_t winner;
  assert(c4_state_result(&over, &is_over, &winner) == C4_OK && is_over && winner == C4_SECOND);

  C4State state = state_after("6x5-connect3-cylinder-misere", "12"), copy;
  size_t count;
  char name[C4_BOARD_NAME_BYTES], message[200];
  uint8_t width, height, cells[30];
  assert(c4_state_board(&state, name, sizeof name) == C4_OK);
  assert(!strcmp(name, "6x5-connect3-cylinder-misere"));
  assert(c4_state_board(&state, name, sizeof name - 1) == C4_ERROR_ARGUMENT);
  assert(c4_state_size(&state, &width, &height) == C4_OK && width == 6 && height == 5);
  assert(c4_state_to_grid(&state, cells, 29) == C4_ERROR_ARGUMENT);
  assert(c4_state_to_grid(&state, cells, 30) == C4_OK && cells[0] == C4_FIRST && cells[1] == C4_SECOND);
  assert(c4_state_from_grid(name, cells, &copy) == C4_OK && same(copy, state));
  assert(c4_state_find_game(&state, cells, 30, &count) == C4_OK && count == 2 && cells[1] == 1);
  assert(c4_state_play(&state, 6) == C4_ERROR_MOVE);

  assert(c4_state_start("7x6-connect9", &state) == C4_ERROR_BOARD);
  assert(c4_state_start("7x6\xff", &state) == C4_ERROR_BOARD);
  assert(c4_state_read("7x6-torus", "", 0, &state, message, sizeof message) == C4_ERROR_BOARD);
  assert(strstr(message, "misere"));

  C4Position stones = after("121213");
  assert(c4_state_from_position("7x6-misere", &stones, &state) == C4_OK);
  assert(same(state, state_after("7x6-misere", "121213")));
  assert(c4_state_from_position("7x6-connect3", &stones, &state) == C4_ERROR_POSITION);
  assert(c4_state_from_position("6x6-misere", &stones, &state) == C4_ERROR_BOARD);
}

// Boards past 64 bits have no table, and all else.
static void large_boards(void) {
  C4Search *search = new_search(UINT64_MAX);
  C4Table table = no_table("9x7"), other = no_table("8x8"), small = no_table("7x6");
  // Its scores are by plain minimax.
  C4State late = state_after("9x7", "138796528337747569299277794266822528168983445446643553"), state;
  const int8_t truth[9] = {-4, C4_FULL, -2, C4_FULL, -2, C4_FULL, C4_FULL, 4, -2};
  int8_t scores[9], score;
  uint8_t cells[63], column;
  size_t count;
  bool proven;
  assert(c4_state_search_moves(search, &table, &late, scores, 9) == C4_OK && !memcmp(scores, truth, 9));
  assert(c4_state_search_choose_move(search, &table, &late, &column, &proven) == C4_OK && column == 7);
  assert(c4_state_to_grid(&late, cells, 63) == C4_OK);
  assert(c4_state_from_grid("9x7", cells, &state) == C4_OK && same(state, late));
  assert(c4_state_find_game(&late, cells, 63, &count) == C4_OK && count == 54);
  assert(c4_table_start_state(&table, &state) == C4_OK && same(state, state_after("9x7", "")));

  C4Position position = after("");
  assert(c4_state_probe(&table, &late, &score) == C4_ERROR_NOT_STORED);
  assert(c4_state_start("12x10", &state) == C4_ERROR_BOARD);
  const C4Status refusals[] = {
      c4_state_search_score(search, &other, &late, &score),
      c4_state_search_score(search, &small, &late, &score),
      c4_search_score(search, &table, &position, &score),
      c4_state_probe(&small, &late, &score),
      c4_probe(&table, &position, &score),
      c4_table_start(&table, &position),
      c4_table_add(&table, &other, &small),
  };
  for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
    assert(refusals[i] == C4_ERROR_BOARD);
  }
}

// A budget ends each of these, and not their time.
static void estimates(void) {
  static uint64_t memory[1 << 14];
  C4Search *search = new_search(4000);
  C4Table table = no_table("9x7");
  C4State state = state_after("9x7", "415");
  C4Limits limits = {UINT32_MAX, C4_ALL_COLUMNS, memory, 1 << 14};
  C4Analysis found;
  C4Estimates estimates;
  assert(c4_state_search_estimate(search, &table, &state, &limits, &found, &estimates) == C4_OK);
  C4Estimate own = estimates.position;
  assert(own.exists && own.win + own.draw + own.loss == 100 && !found.proven);
  assert(estimates.expected_count > 0 && estimates.expected_line[0] == found.column);
  for (int column = 0; column < 64; column++) {
    assert(estimates.columns[column].exists == (column == 2 || column == 5));
  }
  assert(c4_state_search_estimate(search, &table, &state, &limits, &found, NULL) == C4_ERROR_ARGUMENT);

  // To begin at the edge is a poor move.
  const uint8_t game[] = {0};
  C4Doubt doubts[1];
    size_t count;
  assert(c4_search_doubtful(search, &table, game, 1, &limits, doubts, &count) == C4_ERROR_ARGUMENT);
  limits.flags = 0;
  assert(c4_search_doubtful(search, &table, game, 1, &limits, doubts, &count) == C4_OK && count == 1);
  assert(doubts[0].number == 1 && doubts[0].column == 0 && doubts[0].fall > 0.1f);
}

// A table of other rules answers for its own states, and for nothing else.
static void other_rules(void) {
  C4Search *search = new_search(UINT64_MAX);
  C4Table ruled = open_table("tests/tables/v3-4x4-connect3-cylinder-misere-exact.c4t");
  C4Table none = no_table("4x4-connect3-cylinder-misere"), plain = no_table("4x4");
  C4Position position = {0, 0, 4, 4};
  C4State state;
  int8_t value, score, scores[4], outcomes[4];
  uint8_t line[16], column;
  size_t count;
  bool proven;

  // Along a perfect game, a search with no table agrees with the table.
  assert(c4_table_start_state(&ruled, &state) == C4_OK);
  assert(c4_state_search_best_line(search, &none, &state, line, 16, &count) == C4_OK && count > 4);
  for (size_t ply = 0; ply < count; ply++) {
    assert(c4_state_search_score(search, &none, &state, &score) == C4_OK && score != 0);
    assert(c4_state_probe_score(&ruled, &state, &value) == C4_OK && value == score);
    assert(c4_state_probe(&ruled, &state, &value) == C4_OK && value == (score > 0 ? 1 : -1));
    assert(c4_state_probe_moves(&ruled, &state, outcomes, 4) == C4_OK && outcomes[line[ply]] == value);
    assert(c4_state_search_moves(search, &none, &state, scores, 4) == C4_OK && scores[line[ply]] == score);
    assert(c4_state_search_choose_move(search, &none, &state, &column, &proven) == C4_OK);
    assert(proven && column == line[ply] && c4_state_play(&state, column) == C4_OK);
  }
  assert(c4_state_probe(&ruled, &state, &value) == C4_ERROR_GAME_OVER);

  assert(c4_probe(&ruled, &position, &value) == C4_ERROR_BOARD);
  assert(c4_search_score(search, &ruled, &position, &value) == C4_ERROR_BOARD);
  assert(c4_table_start(&ruled, &position) == C4_ERROR_RULES);
  assert(c4_table_add(&ruled, &plain, &none) == C4_ERROR_BOARD);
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
  C4Position position;
  int8_t score;
  memset(&position, 0xff, sizeof position);
  position.first = position.second = 0;
  position.width = 7;
  position.height = 6;
  assert(c4_probe_score(&table, &position, &score) == C4_OK && score == 1);
}

static void null_pointers(void) {
  char memory[C4_SEARCH_MIN_BYTES];
  C4Search *search = new_search(0);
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
  for (C4Status status = C4_OK; status <= C4_ERROR_GRID_WRONG_COLOUR; status++) {
    assert(strcmp(c4_status_text(status), c4_status_text(-1)) != 0);
  }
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
  assert(c4_table_open(bytes, len, C4_UNCHECKED, &checked) == C4_OK);
  assert(c4_probe_score(&checked, &start, &value) == C4_OK && value != 1);
  bytes[8] = 255;
  assert(c4_table_open(bytes, len, 0, &checked) == C4_ERROR_VERSION);
}

int main(void) {
  File opening = load(OPENING), moves = load("embed/firmware/7x6.c4s");
  assert(c4_version() == C4_VERSION);
  assert(c4_table_open(opening.bytes, opening.len, 0, &table) == C4_OK);
  assert(c4_strategy_open(moves.bytes, moves.len, &strategy) == C4_OK);

  positions();
  texts();
  cases();
  games();
  probes();
  sums();
  budgets();
  times();
  states();
  other_rules();
  large_boards();
  estimates();
  strategies();
  padding_means_nothing();
  null_pointers();
  damage(opening.bytes, opening.len);
  damaged_strategy(moves);
  return 0;
}
