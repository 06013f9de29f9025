// A static host with byte ranges, on loopback only: for trying the site, and for its tests.
// usage: node serve.js [FOLDER [PORT]]

import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { pipeline } from "node:stream";
import { fileURLToPath } from "node:url";

export const SITE = fileURLToPath(new URL("../../target/site", import.meta.url));

const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
};

/** The file of `folder` that a request names. */
export function locate(folder, request) {
  const path = normalize(decodeURIComponent(request.url.split("?")[0]).replace(/^\/*/, "/"));
  return join(folder, request.url.split("?")[0].endsWith("/") ? `${path}index.html` : path);
}

/** Answers with a file, or with the range of it that is asked for. */
export async function send(path, request, response) {
  const file = await stat(path).catch(() => null);
  if (!file?.isFile()) return response.writeHead(404).end();
  const headers = {
    "content-type": TYPES[extname(path)] ?? "application/octet-stream",
    "content-length": file.size,
    etag: `"${file.size}-${file.mtimeMs}"`,
  };
  const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "");
  if (!range) return pipeline(createReadStream(path), response.writeHead(200, headers), () => {});

  const start = Number(range[1]);
  const end = Math.min(Number(range[2] || Infinity), file.size - 1);
  if (start > end) return response.writeHead(416).end();
  response.writeHead(206, {
    ...headers,
    "content-length": end + 1 - start,
    "content-range": `bytes ${start}-${end}/${file.size}`,
  });
  return pipeline(createReadStream(path, { start, end }), response, () => {});
}

/** Starts a server, and gives it with its address. A request that `answer` fails on gets a 400. */
export async function listen(answer, port = 0) {
  const server = createServer(async (request, response) => {
    try {
      await answer(request, response);
    } catch (error) {
      response.writeHead(400).end(error.message);
    }
  });
  await new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", resolve);
  });
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder = SITE, port = 8000] = process.argv.slice(2);
  const answer = (request, response) => send(locate(folder, request), request, response);
  const { origin } = await listen(answer, Number(port));
  console.log(`Serving ${folder} at ${origin}/`);
}
