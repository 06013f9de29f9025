// Probes, searches and plays on a chip for each line of questions.txt, and prints the answers for
// embed/firmware/c_answers.py. The files are the emulator's host's: flash.c4t is linked in, and card.c4t is
// read by sectors.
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

static uint64_t memory[4096];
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

// The moves of an opponent that plays both sides, as letters. Its level, its seed and their number are the
// rest of the line.
static void play(C4Search *search, C4Position *position) {
  static char own_memory[C4_OPPONENT_MIN_BYTES];
  float level = strtof(strtok(NULL, " "), NULL);
  uint64_t seed = strtoull(strtok(NULL, " "), NULL, 10);
  C4Opponent *opponent;
  uint8_t column;
  bool done, proven;
  need(c4_opponent_new(own_memory, sizeof own_memory, level, seed, &opponent));
  // With no clock, it can think only if the time has no limit.
  need(c4_opponent_think(opponent, search, &both, position, 1000, &done) != C4_ERROR_NO_CLOCK);
  for (int moves = atoi(strtok(NULL, " ")); moves > 0; moves--) {
    need(c4_opponent_think(opponent, search, &both, position, UINT64_MAX, &done));
    need(c4_opponent_move(opponent, position, &column, &proven));
    need(c4_position_play(position, column));
    putchar('a' + column);
  }
  putchar('\n');
}

// A line is a question, a space and a game.
static void answer(char *line) {
  const char *question = strtok(line, " "), *game = strtok(NULL, " ");
  C4Position position;
  C4Search *search;
  int8_t score;
  need(c4_position_read(7, 6, game ? game : "", 0, &position, NULL, 0));
  need(c4_search_new(memory, sizeof memory, &search));
  if (strcmp(question, "opponent") == 0) {
    play(search, &position);
    return;
  }
  if (strcmp(question, "search") == 0) {
    need(c4_search_score(search, &both, &position, &score));
  } else {
    need(c4_probe_score(strcmp(question, "flash") == 0 ? &flash : &card, &position, &score));
  }
  printf("%d\n", score);
}

int main(void) {
  static C4Card sector;
  static int card_file;
  card_file = open("card.c4t", O_RDONLY);
  uint64_t size = (uint64_t)lseek(card_file, 0, SEEK_END);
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
