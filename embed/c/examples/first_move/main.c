#include <c4.h>
#include <stdio.h>
int main(void) {
  static uint64_t memory[C4_STRATEGY_7X6_WORDS];
  C4Strategy strategy; C4Position position; uint8_t column; bool proven;
  if (c4_strategy_open_7x6(&strategy) || c4_position_from_moves(7, 6, "44", &position)) return 1;
  if (c4_strategy_choose_move(&strategy, memory, C4_STRATEGY_7X6_WORDS, &position, &column, &proven)) return 1;
  printf("column %d\n", column + 1); // Prints: column 4
}
