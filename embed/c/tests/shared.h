// What the tests on a desktop share. They run in the root of the checkout, and test how each function is
// wired and what it refuses. The values themselves are tested in Rust.
#include <c4.h>

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OPENING "engine/opening-7x6.c4t"

typedef struct {
  uint8_t *bytes;
  size_t len;
} File;

// A copy in memory, which a test may damage and never frees.
static inline File load(const char *path) {
  FILE *stream = fopen(path, "rb");
  assert(stream && fseek(stream, 0, SEEK_END) == 0);
  File file = {NULL, (size_t)ftell(stream)};
  file.bytes = malloc(file.len);
  rewind(stream);
  assert(file.bytes && fread(file.bytes, 1, file.len, stream) == file.len);
  fclose(stream);
  return file;
}

static inline C4Table open_table(const char *path) {
  C4Table table;
  File file = load(path);
  assert(c4_table_open(file.bytes, file.len, 0, &table) == C4_OK);
  return table;
}

static inline C4Table no_table(const char *board) {
  C4Table table;
  assert(c4_table_empty_named(board, &table) == C4_OK);
  return table;
}

static inline C4Position after(const char *moves) {
  C4Position position;
  assert(c4_position_from_moves(7, 6, moves, &position) == C4_OK);
  return position;
}

static inline C4State state_after(const char *board, const char *text) {
  C4State state;
  assert(c4_state_read(board, text, 0, &state, NULL, 0) == C4_OK);
  return state;
}

// A search that has learnt nothing. It takes the memory of the one before.
static inline C4Search *new_search(uint64_t budget) {
  static char memory[1 << 20];
  C4Search *search;
  assert(c4_search_new(memory, sizeof memory, &search) == C4_OK);
  assert(c4_search_set_budget(search, budget) == C4_OK);
  return search;
}
