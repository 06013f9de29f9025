// Starts a script of the page. A browser does not say why one has failed to load, so the host is asked.

import { patiently } from "./lib/patience.js";

/** The most milliseconds to wait for a busy host at a time. */
const LONGEST_WAIT = 30_000;

/**
 * @template T
 * @param {string} name A file beside the page.
 * @param {(address: string) => Promise<T>} start
 * @returns {Promise<T>} What `start` gives. After a failure it is tried once more, if the host has the file.
 */
export async function startScript(name, start) {
  const { href } = new URL(name, location.href);
  try {
    return await start(href);
  } catch {
    const ask = () => fetch(href, { cache: "reload" });
    const response = await patiently(ask, LONGEST_WAIT).catch(() => null);
    const type = response?.headers.get("content-type") ?? "no type";
    let reason = "the connection failed";
    if (response) reason = `the host answered with status ${response.status}`;
    if (response?.ok) reason = `the host sends it as ${type}, and not as JavaScript`;
    if (!response?.ok || !type.includes("script"))
      throw new Error(`Could not load ${name}: ${reason}.`);
  }
  // A browser remembers that an address has failed.
  return start(`${href}?again`).catch((/** @type {Error} */ cause) => {
    throw new Error(`Could not run ${name}: ${cause.message}`, { cause });
  });
}
