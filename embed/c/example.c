// Prints the score of every column and the best move: example TABLE MOVES
#include "c4.h"

#include <stdio.h>
#include <stdlib.h>

static void need(C4Status status) {
  if (status != C4_OK) {
    fprintf(stderr, "error: %s\n", c4_status_text(status));
    exit(1);
  }
}

// An engine would map the file, or link it in.
static void *read_file(const char *path, size_t *len) {
  FILE *file = fopen(path, "rb");
  long end = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  void *bytes = end > 0 && fseek(file, 0, SEEK_SET) == 0 ? malloc((size_t)end) : NULL;
  *len = (size_t)end;
  if (!bytes || fread(bytes, 1, *len, file) != *len) {
    fprintf(stderr, "error: cannot read %s\n", path);
    exit(1);
  }
  fclose(file);
  return bytes;
}

int main(int argc, char **argv) {
  if (argc != 3) {
    fprintf(stderr, "usage: example TABLE MOVES\n");
    return 2;
  }
  size_t len;
  void *bytes = read_file(argv[1], &len);
  C4Table table;
  C4Position position;
  need(c4_table_open(bytes, len, 0, &table));
  need(c4_table_start(&table, &position));
  need(c4_position_from_moves(position.width, position.height, argv[2], &position));

  static char memory[16 << 20];
  C4Search *search;
  int8_t scores[32];
  uint8_t column;
  bool proven;
  need(c4_search_new(memory, sizeof memory, &search));
  need(c4_search_moves(search, &table, &position, scores, sizeof scores));
  need(c4_search_choose_move(search, &table, &position, &column, &proven));

  for (int i = 0; i < position.width; i++) {
    printf(scores[i] == C4_FULL ? "full " : "%d ", scores[i]);
  }
  printf("best %d\n", column + 1);
  free(bytes);
  return 0;
}
