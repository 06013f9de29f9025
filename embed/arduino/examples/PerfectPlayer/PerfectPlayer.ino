// Plays perfect Connect Four on the serial monitor. Type a column from 1 to 7, and it answers.
#include <c4.h>

static C4Strategy strategy;
static C4Position position;
static uint64_t memory[C4_STRATEGY_7X6_WORDS];

// Prints a status that is not C4_OK, and says whether it was one.
static bool fails(C4Status status) {
  if (status != C4_OK) {
    Serial.println(c4_status_text(status));
  }
  return status != C4_OK;
}

// Plays a move, and says whether the game goes on. If it has ended, a new one starts.
static bool play(uint8_t column, const char *ifWon) {
  bool over;
  uint8_t winner;
  if (fails(c4_position_play(&position, column)) ||
      fails(c4_position_result(&position, &over, &winner))) {
    return false;
  }
  if (over) {
    Serial.println(winner == C4_NOBODY ? "A draw." : ifWon);
    fails(c4_strategy_start(&strategy, &position));
  }
  return !over;
}

void setup() {
  Serial.begin(115200);
  fails(c4_strategy_open_7x6(&strategy));
  fails(c4_strategy_start(&strategy, &position));
}

void loop() {
  int key = Serial.read();
  uint8_t column;
  bool proven;
  if (key >= '1' && key <= '7' && play((uint8_t)(key - '1'), "You win.") &&
      !fails(c4_strategy_choose_move(&strategy, memory, C4_STRATEGY_7X6_WORDS, &position, &column,
                                     &proven))) {
    Serial.print("I play ");
    Serial.println(column + 1);
    play(column, "I win.");
  }
}
