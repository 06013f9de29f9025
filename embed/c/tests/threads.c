// Threads share a table and a strategy. Each has memory of its own, which is not initialised.
#include "shared.h"

#include <pthread.h>

static C4Table table;
static C4Strategy strategy;

static void *ask(void *unused) {
  const size_t words = C4_STRATEGY_7X6_WORDS;
  const int8_t truth[7] = {-14, 4, 4, 3, 4, -3, 4};
  uint64_t *memory = malloc(words * sizeof *memory);
  C4Position early = after("44"), late = after("475772722323");
  C4Search *search;
  int8_t scores[7];
  uint8_t column;
  bool proven;
  assert(c4_probe_score(&table, &early, scores) == C4_OK && scores[0] == 1);
  assert(c4_strategy_choose_move(&strategy, memory, words, &early, &column, &proven) == C4_OK);
  assert(proven && column == 3);
  // The memory of a search need not be aligned.
  assert(c4_search_new((char *)memory + 1, words * sizeof *memory - 1, &search) == C4_OK);
  assert(c4_search_moves(search, &table, &late, scores, 7) == C4_OK && !memcmp(scores, truth, 7));
  free(memory);
  return unused;
}

int main(void) {
  pthread_t threads[2];
  table = open_table(OPENING);
  assert(c4_strategy_open_7x6(&strategy) == C4_OK);
  for (int i = 0; i < 2; i++) {
    assert(pthread_create(&threads[i], NULL, ask, NULL) == 0);
  }
  for (int i = 0; i < 2; i++) {
    assert(pthread_join(threads[i], NULL) == 0);
  }
  return 0;
}
