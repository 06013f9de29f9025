// Asks a host again while it says that it is busy.

/** The statuses "too many requests" and "service unavailable". */
const BUSY = [429, 503];
const RETRIES = 3;

/**
 * @param {() => Promise<Response>} ask
 * @param {number} longest The most milliseconds to wait at a time.
 * @param {() => void} [onWait] Told before each wait.
 * @returns {Promise<Response>} The last answer, which may still be a refusal.
 */
export async function patiently(ask, longest, onWait) {
  for (let retry = 0; ; retry++) {
    const response = await ask();
    const wait = waitOf(response.headers.get("retry-after")) ?? 1000 * 2 ** retry;
    if (!BUSY.includes(response.status) || retry === RETRIES || wait > longest) return response;
    onWait?.();
    await new Promise((resume) => setTimeout(resume, wait));
  }
}

/**
 * @param {string | null} header A `Retry-After`, which is seconds or a date.
 * @returns {number | null} In milliseconds.
 */
function waitOf(header) {
  const wait = /^\d+$/.test(header ?? "")
    ? 1000 * Number(header)
    : Date.parse(header ?? "") - Date.now();
  return Number.isNaN(wait) ? null : wait;
}
