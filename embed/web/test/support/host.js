// A static host on loopback that counts what it sends, and that a test can make misbehave.

import { SITE, listen, locate, send } from "../../serve.js";

export class Host {
  /** Files that stand in for those of the folder, by path. */
  files = {};
  /** If set, it answers the requests for tables. It may call `serve` to do so as usual. */
  onTable = null;
  /** The path and the range of each request. */
  requests = [];
  #sockets = [];

  static async start(files = {}, folder = SITE) {
    const host = Object.assign(new Host(), { files });
    const { server, origin } = await listen((request, response) => {
      const path = request.url.split("?")[0];
      const serve = () => send(host.files[path] ?? locate(folder, request), request, response);
      host.requests.push({ path, range: request.headers.range });
      const intercepted = host.onTable && /\.c4[tp]$/.test(path);
      return intercepted ? host.onTable(request, response, serve) : serve();
    });
    server.on("connection", (socket) => host.#sockets.push(socket));
    return Object.assign(host, { server, origin });
  }

  /** The bytes sent so far, with all headers. */
  get sent() {
    return this.#sockets.reduce((sum, socket) => sum + socket.bytesWritten, 0);
  }

  close() {
    this.server.close();
    this.server.closeAllConnections();
  }
}

/** A host that goes when the test ends. */
export async function hostFor(context, files, folder) {
  const host = await Host.start(files, folder);
  context.after(() => host.close());
  return host;
}

/** As `onTable`: a host that knows nothing of ranges. */
export function ignoreRanges(request, response, serve) {
  delete request.headers.range;
  return serve();
}

/** As `onTable`: a host whose `change` edits the headers of each answer. */
export function editHeaders(change) {
  return (request, response, serve) => {
    const writeHead = response.writeHead.bind(response);
    response.writeHead = (status, headers) => writeHead(status, change({ ...headers }));
    return serve();
  };
}
