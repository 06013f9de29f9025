// Loads the page's main script, or says why it could not.

import { startScript } from "./scripts.js";
import { element, offer } from "./view/dom.js";

element("status").textContent = "Loading…";
startScript("app.js", (address) => import(address)).catch((/** @type {Error} */ error) => {
  element("status").textContent = "The page could not start.";
  element("problem").textContent = error.message;
  offer(element("remedies"), { "Try again": () => location.reload() });
});
