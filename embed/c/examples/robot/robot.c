// A robot that plays perfect Connect Four from its camera's pictures.
//
// It believes only the camera: its own move counts once a picture shows it, wherever the stone has
// landed. A picture that is not one legal move further changes nothing, and the display says why.
#include "hardware.h"

#include <c4.h>

static C4Strategy strategy;
static uint64_t memory[C4_STRATEGY_7X6_WORDS];

typedef struct {
  C4Position position;
  // C4_FIRST or C4_SECOND.
  uint8_t robot, to_move;
} Game;

// Shows a column or a row as people count it, from 1.
static void show_index(const char *label, uint8_t index) {
  const char digit[] = {(char)('1' + index), '\0'};
  show(label);
  show(digit);
}

// Shows a status that is not C4_OK, and says whether it was one.
static bool fails(C4Status status) {
  if (status != C4_OK) {
    show("Error: ");
    show(c4_status_text(status));
    show("\n");
  }
  return status != C4_OK;
}

static void take_turn(const Game *game) {
  uint8_t column;
  bool proven;
  if (!fails(c4_strategy_choose_move(&strategy, memory, C4_STRATEGY_7X6_WORDS, &game->position,
                                     &column, &proven))) {
    // It is always proven, unless one of the robot's stones has missed its column.
    show(proven ? "My move.\n" : "My move, which is a guess.\n");
    drop_stone(column);
  }
}

static void go_on(const Game *game) {
  bool over;
  uint8_t winner;
  if (fails(c4_position_result(&game->position, &over, &winner))) {
    return;
  }
  if (over) {
    show(winner == C4_NOBODY ? "A draw.\n" : winner == game->robot ? "I win.\n" : "You win.\n");
  } else if (game->to_move == game->robot) {
    take_turn(game);
  } else {
    show("Your move.\n");
  }
}

static void start(Game *game, uint8_t robot) {
  game->robot = robot;
  game->to_move = C4_FIRST;
  if (!fails(c4_strategy_start(&strategy, &game->position))) {
    go_on(game);
  }
}

static void look(Game *game, const uint8_t *cells) {
  uint8_t column = 0, row = 0;
  C4Status status = c4_position_find_move(&game->position, cells, &column, &row);
  if (status == C4_ERROR_GRID_UNCHANGED) {
    return;
  }
  if (status != C4_OK) {
    show_index("Look at column ", column);
    show_index(", row ", row);
    show(": ");
    show(c4_status_text(status));
    show("\n");
  } else if (!fails(c4_position_play(&game->position, column))) {
    game->to_move = game->to_move == C4_FIRST ? C4_SECOND : C4_FIRST;
    go_on(game);
  }
}

int main(void) {
  Game game;
  if (fails(c4_strategy_open_7x6(&strategy))) {
    return 1;
  }
  start(&game, C4_SECOND);
  for (;;) {
    uint8_t cells[WIDTH * HEIGHT];
    switch (wait_for_event(cells)) {
    case EVENT_PICTURE:
      look(&game, cells);
      break;
    case EVENT_ROBOT_BEGINS:
      start(&game, C4_FIRST);
      break;
    case EVENT_HUMAN_BEGINS:
      start(&game, C4_SECOND);
      break;
    case EVENT_POWER_OFF:
      return 0;
    }
  }
}
