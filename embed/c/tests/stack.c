// Linked into a program for a chip, this prints the most stack that it has used when it ends. It needs
// picolibc's linker script, in which the stack may grow down to the start of the heap.
#include <stdint.h>
#include <stdio.h>

extern uint32_t __heap_start[], __stack[];

// What fills the free memory at the start.
#define UNTOUCHED 0xc4c4c4c4u

__attribute__((constructor)) static void fill(void) {
  uintptr_t end = (uintptr_t)__builtin_frame_address(0) - 64;
  for (volatile uint32_t *word = __heap_start; (uintptr_t)word < end; word++) {
    *word = UNTOUCHED;
  }
}

__attribute__((destructor)) static void report(void) {
  const volatile uint32_t *word = __heap_start;
  while (*word == UNTOUCHED) {
    word++;
  }
  // Not printf, which would add kilobytes to the flash that is measured.
  char line[] = "stack 00000000\n";
  uintptr_t used = (uintptr_t)__stack - (uintptr_t)word;
  for (size_t digit = sizeof line - 3; used > 0; digit--, used /= 10) {
    line[digit] = (char)('0' + used % 10);
  }
  fputs(line, stdout);
}
