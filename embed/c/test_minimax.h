// A minimax under any rules, for test.c. It shares nothing with the library that it checks.
#include <stdbool.h>

// The most columns, and the most rows.
#define MINIMAX_SIDE 8

typedef struct {
  int width, height;
  // The stones in a line.
  int line;
  bool cylinder, misere;
  int ply, heights[MINIMAX_SIDE];
  // By column and row: 0 if free, 1 for the first player, 2 for the second.
  int cells[MINIMAX_SIDE][MINIMAX_SIDE];
} Minimax;

static int minimax_cell(const Minimax *game, int x, int y) {
  if (game->cylinder) {
    x = (x + game->width) % game->width;
  }
  return x < 0 || x >= game->width || y < 0 || y >= game->height ? 0 : game->cells[x][y];
}

// Drops a stone in column `x`, and says whether that completes a line.
static bool minimax_drop(Minimax *game, int x) {
  static const int steps[4][2] = {{0, 1}, {1, 0}, {1, 1}, {1, -1}};
  int y = game->heights[x]++, side = 1 + game->ply++ % 2;
  game->cells[x][y] = side;
  for (int i = 0; i < 4; i++) {
    int run = 1;
    for (int way = -1; way <= 1; way += 2) {
      int dx = way * steps[i][0], dy = way * steps[i][1];
      for (int n = 1; n < game->line && minimax_cell(game, x + n * dx, y + n * dy) == side; n++) {
        run++;
      }
    }
    if (run >= game->line) {
      return true;
    }
  }
  return false;
}

static int minimax_score(Minimax *game);

// The score of a move in column `x`, for the side that makes it.
static int minimax_move(Minimax *game, int x) {
  int ending = (game->width * game->height + 1 - game->ply) / 2;
  int score = !minimax_drop(game, x) ? -minimax_score(game) : game->misere ? -ending : ending;
  game->cells[x][--game->heights[x]] = 0;
  game->ply--;
  return score;
}

// The score of a position without a line, for the side to move.
static int minimax_score(Minimax *game) {
  int best = game->ply == game->width * game->height ? 0 : -100;
  for (int x = 0; x < game->width; x++) {
    int score = game->heights[x] < game->height ? minimax_move(game, x) : best;
    best = score > best ? score : best;
  }
  return best;
}
