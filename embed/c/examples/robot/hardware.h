// What robot.c needs of its machine. console.c stands in for it; a real robot has its own drivers.
#ifndef HARDWARE_H
#define HARDWARE_H

#include <stdint.h>

enum { WIDTH = 7, HEIGHT = 6 };

typedef enum {
  // The camera has taken a picture.
  EVENT_PICTURE,
  // A button was pressed for a new game, on an empty board.
  EVENT_ROBOT_BEGINS,
  EVENT_HUMAN_BEGINS,
  EVENT_POWER_OFF,
} Event;

// Waits for the next event. A picture fills `cells[row * WIDTH + column]` with C4_NOBODY, C4_FIRST or
// C4_SECOND, where row 0 is the bottom.
Event wait_for_event(uint8_t cells[WIDTH * HEIGHT]);

// Starts to drop one of the robot's stones in a column, from 0.
void drop_stone(uint8_t column);

// Adds text to the display.
void show(const char *text);

#endif
