// Makes every call of the library on a chip, in the ways that take the most stack, and prints the bytes
// that each took for embed/firmware/c_stack.py. The files are the emulator's host's. The two tables hold about
// every other ply of 5x4, so a search reads them from within its tree.
#include <c4.h>

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

__asm__(".pushsection .rodata\n"
        "table_start: .incbin \"new-format.c4t\"\n"
        "table_end:\n"
        "strategy_start: .incbin \"other.c4s\"\n"
        "strategy_end:\n"
        ".popsection");
extern const uint8_t table_start[], table_end[], strategy_start[], strategy_end[];

// The stack that is watched, and what fills it before a call.
#define WATCHED_WORDS 6144
#define UNTOUCHED 0xc4c4c4c4u

// Too few nodes to prove an opening, so that playouts follow.
#define BUDGET 3000

#ifdef __riscv
#define READ_STACK_POINTER "mv %0, sp"
#else
#define READ_STACK_POINTER "mov %0, sp"
#endif

// What the calls are being made with.
static const char *setting = "plain";

static void report(const char *function, C4Status status, volatile uint32_t *top) {
  int words = WATCHED_WORDS;
  while (top[-words] == UNTOUCHED && words > 0) {
    words--;
  }
  if (status != C4_OK && status != C4_ERROR_BUDGET) {
    printf("%s fails: %s\n", function, c4_status_text(status));
    exit(1);
  }
  printf("%s %s %d\n", setting, function, 4 * words);
}

// Evaluates a `status`, and prints the stack that this took below the caller's frame.
#define WATCH(function, status)                                                                    \
  do {                                                                                             \
    volatile uint32_t *top;                                                                        \
    __asm__ volatile(READ_STACK_POINTER : "=r"(top));                                              \
    for (int word = WATCHED_WORDS; word > 0; word--) {                                             \
      top[-word] = UNTOUCHED;                                                                      \
    }                                                                                              \
    report(#function, status, top);                                                                \
  } while (0)
#define CALL(function, ...) WATCH(function, function(__VA_ARGS__))

static uint64_t memory[C4_STRATEGY_7X6_WORDS], tree[1024];
static C4Position position;
static C4State state;
static C4Strategy strategy;
static uint8_t bytes[64], byte, other_byte;
static int8_t values[32];
static size_t count;
static bool flag;

static bool read_card(void *file, uint64_t offset, uint8_t *buffer, size_t len) {
  int descriptor = *(const int *)file;
  return lseek(descriptor, (off_t)offset, SEEK_SET) >= 0 &&
         read(descriptor, buffer, len) == (ssize_t)len;
}

static uint32_t tick(void *now) { return ++*(uint32_t *)now; }

// A search in `len` bytes that has learnt nothing.
static C4Search *new_search(size_t len) {
  static uint32_t now;
  C4Search *search;
  CALL(c4_search_new, memory, len, &search);
  CALL(c4_search_set_budget, search, BUDGET);
  CALL(c4_search_set_clock, search, tick, &now);
  return search;
}

// Each call gets a new search, since it would not go deep for what an earlier one has found.
#define SEARCH(function, ...)                                                                      \
  do {                                                                                             \
    C4Search *search = new_search(len);                                                            \
    CALL(function, search, table, __VA_ARGS__);                                                    \
  } while (0)

static void play_opponent(const C4Table *table, size_t len) {
  static char own_memory[C4_OPPONENT_MIN_BYTES];
  static C4Opponent *opponent;
  CALL(c4_opponent_new, own_memory, sizeof own_memory, 2.5f, 1, &opponent);
  CALL(c4_opponent_move, opponent, &position, &byte, &flag);
  CALL(c4_state_opponent_move, opponent, &state, &byte, &flag);
  C4Search *search = new_search(len);
  CALL(c4_opponent_think, opponent, search, table, &position, 20000, &flag);
  CALL(c4_state_opponent_think, opponent, search, table, &state, UINT64_MAX, &flag);
}

static void search_all(const C4Table *table, size_t len) {
  static const uint8_t game[] = {3, 3, 4, 2, 1, 1, 2, 0, 0, 4, 4};
  static const C4Limits limits = {20, C4_ALL_COLUMNS, tree, 1024};
  static C4Analysis analysis;
  static C4ReviewedMove moves[sizeof game];
  SEARCH(c4_search_score, &position, values);
  SEARCH(c4_state_search_score, &state, values);
  SEARCH(c4_search_moves, &position, values, sizeof values);
  SEARCH(c4_state_search_moves, &state, values, sizeof values);
  SEARCH(c4_search_choose_move, &position, &byte, &flag);
  SEARCH(c4_state_search_choose_move, &state, &byte, &flag);
  SEARCH(c4_search_best_line, &position, bytes, sizeof bytes, &count);
  SEARCH(c4_state_search_best_line, &state, bytes, sizeof bytes, &count);
  SEARCH(c4_search_move_at_level, &position, 3, 1, &byte);
  SEARCH(c4_state_search_move_at_level, &state, 3, 1, &byte);
  SEARCH(c4_search_analyse, &position, &limits, &analysis);
  SEARCH(c4_state_search_analyse, &state, &limits, &analysis);
  SEARCH(c4_search_review, game, sizeof game, moves);
  play_opponent(table, len);
}

static void play_strategy(const C4Table *table) {
  const size_t words = C4_STRATEGY_7X6_WORDS;
  CALL(c4_strategy_choose_move, &strategy, memory, words, &position, &byte, &flag);
  CALL(c4_state_strategy_choose_move, &strategy, memory, words, &state, &byte, &flag);
  CALL(c4_strategy_choose_move_with, &strategy, table, BUDGET, memory, words, &position, &byte, &flag);
  CALL(c4_state_strategy_choose_move_with, &strategy, table, BUDGET, memory, words, &state, &byte,
       &flag);
}

static void probe_all(const C4Table *table) {
  CALL(c4_probe, table, &position, values);
  CALL(c4_state_probe, table, &state, values);
  CALL(c4_probe_moves, table, &position, values, sizeof values);
  CALL(c4_state_probe_moves, table, &state, values, sizeof values);
  CALL(c4_probe_score, table, &position, values);
  CALL(c4_state_probe_score, table, &state, values);
}

static void set_up(const char *board, uint8_t width, uint8_t height, const char *moves) {
  CALL(c4_position_from_moves, width, height, moves, &position);
  CALL(c4_state_from_position, board, &position, &state);
}

// Makes up to so many random moves on the table's `board`, but none that ends the game.
static void set_up_at_random(const char *board, const C4Table *table, int moves) {
  c4_table_start(table, &position);
  while (moves-- > 0) {
    C4Position next = position;
    c4_position_play(&next, (uint8_t)(rand() % position.width));
    c4_position_result(&next, &flag, &byte);
    position = flag ? position : next;
  }
  CALL(c4_state_from_position, board, &position, &state);
}

// The calls that neither probe nor search.
static void call_the_rest(const C4Table *table) {
  static const char *const texts[] = {"445322", "1. d1 d2 2. e1 c1", "7/7/7/7/3y3/3r3",
                                      "[[0,0,0,0,0,0,0],[0,0,0,0,0,0,0],[0,0,0,0,0,0,0],"
                                      "[0,0,0,0,0,0,0],[0,0,0,2,0,0,0],[0,0,0,1,0,0,0]]",
                                      "......./......./......./......./...O.../...X..."};
  static char text[128];
  static uint32_t nodes;
  WATCH(c4_version, c4_version() == 0);
  WATCH(c4_status_text, c4_status_text(C4_OK) == NULL);
  CALL(c4_strategy_start, &strategy, &position);
  CALL(c4_strategy_sides, &strategy, &byte);
  CALL(c4_strategy_limits, &strategy, &nodes, &count);
  CALL(c4_table_start, table, &position);
  CALL(c4_table_start_state, table, &state);
  CALL(c4_state_start, "7x6", &state);
  CALL(c4_state_board, &state, text, sizeof text);
  CALL(c4_state_size, &state, &byte, &other_byte);
  CALL(c4_state_play, &state, 3);
  CALL(c4_state_to_grid, &state, bytes, sizeof bytes);
  CALL(c4_position_find_move, &position, bytes, &byte, &other_byte);
  CALL(c4_table_start_state, table, &state);
  CALL(c4_state_find_move, &state, bytes, &byte, &other_byte);
  CALL(c4_position_play, &position, 3);
  CALL(c4_position_result, &position, &flag, &byte);
  CALL(c4_state_result, &state, &flag, &byte);
  CALL(c4_position_from_grid, 7, 6, bytes, &position);
  CALL(c4_state_from_grid, "7x6", bytes, &state);
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
    CALL(c4_position_read, 7, 6, texts[i], 0, &position, text, sizeof text);
    CALL(c4_state_read, "7x6", texts[i], 0, &state, text, sizeof text);
  }
  // Some random games are hard to find again.
  for (int game = 0; game < 100; game++) {
    set_up_at_random("7x6", table, 80);
    CALL(c4_position_find_game, &position, bytes, sizeof bytes, &count);
    CALL(c4_state_find_game, &state, bytes, sizeof bytes, &count);
  }
}

static void open_card(const char *name, int *file, C4Card *card, C4Table *sum) {
  static C4Table none;
  *file = open(name, O_RDONLY);
  uint64_t size = (uint64_t)lseek(*file, 0, SEEK_END);
  CALL(c4_table_open_card, read_card, file, size, 0, card, sum);
  CALL(c4_table_empty, 5, 4, &none);
  CALL(c4_table_add, &none, sum, sum);
}

static void search_without_table(const char *board, uint8_t width, uint8_t height) {
  static C4Table none;
  CALL(c4_table_empty_named, board, &none);
  set_up(board, width, height, "11");
  search_all(&none, sizeof memory);
}

int main(void) {
  static C4Table none, tables[3];
  static C4Card cards[2];
  static int files[2];
  CALL(c4_table_open, table_start, (uintptr_t)table_end - (uintptr_t)table_start, 0, &tables[0]);
  open_card("new-format.c4t", &files[0], &cards[0], &tables[1]);
  open_card("old-format.c4t", &files[1], &cards[1], &tables[2]);
  CALL(c4_table_empty, 7, 6, &none);
  CALL(c4_strategy_open_7x6, &strategy);
  call_the_rest(&none);
  // The strategy cannot prove a move here.
  set_up("7x6", 7, 6, "1177");
  play_strategy(&none);
  search_without_table("7x6", 7, 6);
  search_without_table("9x6", 9, 6);

  setting = "wide";
  search_without_table("12x4", 12, 4);

  setting = "plain";
  CALL(c4_strategy_open, strategy_start, (uintptr_t)strategy_end - (uintptr_t)strategy_start, &strategy);
  CALL(c4_table_empty, 5, 4, &none);
  set_up("5x4", 5, 4, "11");
  play_strategy(&none);
  for (int i = 0; i < 48; i++) {
    const C4Table *table = &tables[i % 3];
    set_up_at_random("5x4", table, i / 3);
    setting = "tables";
    probe_all(table);
    search_all(table, sizeof memory);
    play_strategy(table);
    setting = "least-memory";
    search_all(table, C4_SEARCH_MIN_BYTES);
  }
  return 0;
}
