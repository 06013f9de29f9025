// The robot's hardware as lines of text, for a desktop or an emulator. A line is `robot` or `human`
// for the side that begins a new game, `off`, or a picture: 42 digits, by rows from the bottom.
#include "hardware.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// Reads a line without its end, and gives its length. What does not fit is counted but not kept. The
// end of the input reads as `off`.
static size_t read_line(char *line, size_t room) {
  // Opened by name, since getchar gives only zeros under the semihosting of QEMU 7.2.
  static int input = -1;
  if (input < 0) {
    input = open("/dev/stdin", O_RDONLY);
  }
  size_t len = 0;
  char next;
  while (read(input, &next, 1) == 1) {
    if (next == '\n') {
      line[len < room ? len : room - 1] = '\0';
      return len;
    }
    if (len < room) {
      line[len] = next;
    }
    len += next != '\r';
  }
  return strlen(strcpy(line, "off"));
}

Event wait_for_event(uint8_t cells[WIDTH * HEIGHT]) {
  for (;;) {
    char line[WIDTH * HEIGHT + 1];
    size_t len = read_line(line, sizeof line);
    if (len == WIDTH * HEIGHT) {
      for (size_t i = 0; i < len; i++) {
        cells[i] = (uint8_t)(line[i] - '0');
      }
      return EVENT_PICTURE;
    }
    if (strcmp(line, "robot") == 0) {
      return EVENT_ROBOT_BEGINS;
    }
    if (strcmp(line, "human") == 0) {
      return EVENT_HUMAN_BEGINS;
    }
    if (strcmp(line, "off") == 0) {
      return EVENT_POWER_OFF;
    }
    show("Type robot, human, off, or 42 digits.\n");
  }
}

void drop_stone(uint8_t column) {
  const char digit[] = {(char)('1' + column), '\n', '\0'};
  show("Dropping in column ");
  show(digit);
}

void show(const char *text) {
  fputs(text, stdout);
  fflush(stdout);
}
