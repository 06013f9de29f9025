// One process for all the tests, so that they share a browser and an installed package.

import "./package.js";
import "./examples.js";
import "./opponent.js";
import "./review.js";
import "./teaching.js";
import "./state.js";
import "./time.js";
import "./inputs.js";
import "./ranges.js";
import "./board.js";
import "./page-tables.js";
import "./page-rules.js";
import "./page-teaching.js";
import "./page-games.js";
import "./page-waiting.js";
import "./pieces.js";
import "./damage.js";
import "./firefox.js";
import "./webkit.js";
