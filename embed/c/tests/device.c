// Asks the library, on a chip, each kind of question about the games in questions.txt, and prints the
// answers for embed/firmware/check_c.py to compare with those of c4-cli. The files are the emulator's
// host's: flash.c4t is linked in, and card.c4t is read by sectors.
#include <c4.h>

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

__asm__(".pushsection .rodata\n"
        "flash_start: .incbin \"flash.c4t\"\n"
        "flash_end:\n"
        ".popsection");
extern const uint8_t flash_start[], flash_end[];

// The nodes of a search that may be cut short.
#define BUDGET 20000

static uint64_t memory[C4_STRATEGY_7X6_WORDS];
static C4Strategy strategy;
static C4Table flash, card, both;

static void need(C4Status status) {
  if (status != C4_OK) {
    printf("error: %s\n", c4_status_text(status));
    exit(1);
  }
}

static bool read_card(void *file, uint64_t offset, uint8_t *buffer, size_t len) {
  int descriptor = *(const int *)file;
  return lseek(descriptor, (off_t)offset, SEEK_SET) >= 0 &&
         read(descriptor, buffer, len) == (ssize_t)len;
}

// A clock that goes on by a millisecond whenever it is read.
static uint32_t tick(void *now) { return ++*(uint32_t *)now; }

// A search in the memory that the strategy uses too.
static C4Search *new_search(uint64_t budget) {
  C4Search *search;
  need(c4_search_new(memory, sizeof memory, &search));
  need(c4_search_set_budget(search, budget));
  return search;
}

static void print_strategy(const C4Position *position) {
  uint8_t column;
  bool proven;
  need(c4_strategy_choose_move(&strategy, memory, C4_STRATEGY_7X6_WORDS, position, &column, &proven));
  printf("%d %d", column + 1, proven);
}

static void print_off_path(const C4Position *position) {
  uint8_t column;
  bool proven;
  need(c4_strategy_choose_move_with(&strategy, &flash, BUDGET, memory, C4_STRATEGY_7X6_WORDS,
                                    position, &column, &proven));
  printf("%d %d", column + 1, proven);
}

static void print_probe(const C4Table *table, const C4Position *position) {
  int8_t score;
  need(c4_probe_score(table, position, &score));
  printf("%d", score);
}

static void print_flash(const C4Position *position) { print_probe(&flash, position); }

static void print_card(const C4Position *position) { print_probe(&card, position); }

static void print_search(const C4Position *position) {
  int8_t score;
  need(c4_search_score(new_search(UINT64_MAX), &both, position, &score));
  printf("%d", score);
}

// The move of level 5 with the tables, and then that of level 1 with none.
static void print_levels(const C4Position *position) {
  C4Table none;
  uint8_t perfect, easy;
  need(c4_table_empty(7, 6, &none));
  need(c4_search_move_at_level(new_search(UINT64_MAX), &both, position, 5, 1, &perfect));
  need(c4_search_move_at_level(new_search(BUDGET), &none, position, 1, 1, &easy));
  printf("%d %d", perfect + 1, easy + 1);
}

static void print_line(const C4Position *position) {
  uint8_t columns[42];
  size_t count;
  need(c4_search_best_line(new_search(UINT64_MAX), &both, position, columns, 42, &count));
  for (size_t i = 0; i < count; i++) {
    printf("%d", columns[i] + 1);
  }
}

// The column and the score of each move of a game that reaches the position.
static void print_review(const C4Position *position) {
  uint8_t columns[42];
  size_t count;
  C4ReviewedMove moves[42];
  need(c4_position_find_game(position, columns, 42, &count));
  need(c4_search_review(new_search(UINT64_MAX), &both, columns, count, moves));
  for (size_t i = 0; i < count; i++) {
    printf("%d %d ", columns[i] + 1, moves[i].score);
  }
}

// The status without a clock, and then the bounds with one.
static void print_analysis(const C4Position *position) {
  static uint64_t tree[1024];
  uint32_t now = UINT32_MAX - 3;
  C4Limits limits = {20, 0, tree, 1024};
  C4Analysis analysis;
  C4Search *search = new_search(UINT64_MAX);
  printf("%d ", c4_search_analyse(search, &flash, position, &limits, &analysis) == C4_ERROR_NO_CLOCK);
  need(c4_search_set_clock(search, tick, &now));
  need(c4_search_analyse(search, &flash, position, &limits, &analysis));
  printf("%d %d", analysis.low, analysis.high);
}

static const struct {
  const char *name;
  void (*print)(const C4Position *);
} QUESTIONS[] = {
    {"strategy", print_strategy}, {"off-path", print_off_path}, {"flash", print_flash},
    {"card", print_card},         {"search", print_search},     {"levels", print_levels},
    {"line", print_line},         {"review", print_review},     {"analysis", print_analysis},
};

// A line is the name of a question, a space and a game.
static void answer(char *line) {
  C4Position position;
  const char *name = strtok(line, " "), *game = strtok(NULL, "");
  need(c4_position_read(7, 6, game ? game : "", 0, &position, NULL, 0));
  for (size_t i = 0; i < sizeof QUESTIONS / sizeof *QUESTIONS; i++) {
    if (strcmp(name, QUESTIONS[i].name) == 0) {
      QUESTIONS[i].print(&position);
    }
  }
  printf("\n");
}

int main(void) {
  static C4Card sector;
  static int card_file;
  card_file = open("card.c4t", O_RDONLY);
  uint64_t size = (uint64_t)lseek(card_file, 0, SEEK_END);
  need(c4_strategy_open_7x6(&strategy));
  need(c4_table_open(flash_start, (uintptr_t)flash_end - (uintptr_t)flash_start, 0, &flash));
  need(c4_table_open_card(read_card, &card_file, size, 0, &sector, &card));
  need(c4_table_add(&flash, &card, &both));

  int questions = open("questions.txt", O_RDONLY);
  char line[64];
  for (size_t len = 0; len < sizeof line && read(questions, &line[len], 1) == 1;) {
    if (line[len++] == '\n') {
      line[len - 1] = '\0';
      answer(line);
      len = 0;
    }
  }
  return 0;
}
