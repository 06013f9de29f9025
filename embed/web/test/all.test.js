// One process for all the tests, so that they share a browser and an installed package.

import "./package.js";
import "./ranges.js";
import "./board.js";
import "./page-tables.js";
import "./released.js";
