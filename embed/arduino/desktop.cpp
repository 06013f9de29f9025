// Runs the example sketch without Arduino, for the checks: the serial monitor is stdin and stdout.
#include <stdio.h>

static struct {
  void begin(long) {}
  int read() { return getchar(); }
  void print(const char *text) { fputs(text, stdout); }
  void println(const char *text) { puts(text); }
  void println(int number) { printf("%d\n", number); }
} Serial;

#include "PerfectPlayer/PerfectPlayer.ino"

int main() {
  setup();
  while (!feof(stdin)) {
    loop();
  }
}
