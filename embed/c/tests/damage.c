// Probes damaged tables, in memory and on a card. Each probe must give the value that a search finds
// without a table, or an error. usage: damage TABLE_4X4 OTHER_TABLE TABLE_4X4_OF_FORMAT_1
#include <c4.h>

#include <assert.h>
#include <stdio.h>
#include <string.h>

enum { MOST_BYTES = 1 << 16, POSITIONS = 400, ROUNDS = 300 };
enum Damage { FLIP, SWAP, REPEAT, MIX };

typedef struct {
  uint8_t bytes[MOST_BYTES];
  size_t len;
} File;

static C4Position positions[POSITIONS];
static int8_t scores[POSITIONS];

static size_t random_below(size_t limit) {
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (size_t)(state >> 33) % limit;
}

static void load(const char *path, File *file) {
  FILE *stream = fopen(path, "rb");
  assert(stream);
  file->len = fread(file->bytes, 1, MOST_BYTES, stream);
  assert(feof(stream));
  fclose(stream);
}

static bool read_card(void *context, uint64_t offset, uint8_t *buffer, size_t len) {
  memcpy(buffer, ((const File *)context)->bytes + offset, len);
  return true;
}

// Fills in the positions of random games, and their scores.
static void play_games(void) {
  static uint64_t memory[1 << 14];
  C4Search *search;
  C4Table none;
  C4Position position;
  assert(c4_search_new(memory, sizeof memory, &search) == C4_OK);
  assert(c4_table_empty(4, 4, &none) == C4_OK && c4_table_start(&none, &position) == C4_OK);
  for (size_t count = 0; count < POSITIONS;) {
    if (c4_search_score(search, &none, &position, &scores[count]) == C4_ERROR_GAME_OVER) {
      assert(c4_table_start(&none, &position) == C4_OK);
      continue;
    }
    positions[count++] = position;
    while (c4_position_play(&position, (uint8_t)random_below(4)) != C4_OK) {
    }
  }
}

// Damages a run of `len` bytes.
static void spoil(File *file, const File *other, enum Damage damage, size_t len) {
  size_t runs = (file->len < other->len ? file->len : other->len) / len;
  size_t here = len * random_below(runs), there = len * random_below(runs);
  uint8_t before[1024];
  memcpy(before, file->bytes + here, len);
  if (damage == FLIP) {
    file->bytes[here + random_below(len)] ^= (uint8_t)(1 << random_below(8));
  } else {
    memmove(file->bytes + here, damage == MIX ? other->bytes + here : file->bytes + there, len);
  }
  if (damage == SWAP) {
    memcpy(file->bytes + there, before, len);
  }
}

// The wrong values that a file gives, in memory and on a card. Adds the right ones to `right`.
static size_t count_wrong(File *file, uint32_t flags, size_t *right) {
  C4Table tables[2];
  C4Card card;
  C4Status opened[2] = {c4_table_open(file->bytes, file->len, flags, &tables[0]),
                        c4_table_open_card(read_card, file, file->len, flags, &card, &tables[1])};
  size_t wrong = 0;
  for (size_t way = 0; way < 2; way++) {
    for (size_t i = 0; opened[way] == C4_OK && i < POSITIONS; i++) {
      int8_t score;
      if (c4_probe_score(&tables[way], &positions[i], &score) == C4_OK) {
        *(score == scores[i] ? right : &wrong) += 1;
      }
    }
  }
  return wrong;
}

// The damage must be such that it misleads a table which is not checked.
static void is_right_or_fails(const File *sound, const File *other, enum Damage damage, size_t len) {
  static File file;
  size_t right = 0, misled = 0, unused = 0;
  for (int round = 0; round < ROUNDS; round++) {
    file = *sound;
    for (int count = 0; count <= round % 8; count++) {
      spoil(&file, other, damage, len);
    }
    assert(count_wrong(&file, 0, &right) == 0);
    misled += count_wrong(&file, C4_UNCHECKED, &unused);
  }
  assert(right > 0 && misled > 0);
}

int main(int argc, char **argv) {
  static File sound, other, old;
  const size_t lens[] = {1, 64, 512, 1024};
  assert(argc == 4);
  load(argv[1], &sound);
  load(argv[2], &other);
  load(argv[3], &old);
  play_games();
  for (enum Damage damage = FLIP; damage <= MIX; damage++) {
    for (size_t i = 0; i < sizeof lens / sizeof *lens; i++) {
      is_right_or_fails(&sound, &other, damage, lens[i]);
    }
  }
  is_right_or_fails(&old, &old, FLIP, 1);
  return 0;
}
