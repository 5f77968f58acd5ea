import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import type { Gates } from "./gates.ts";

/** Splits what a PostgreSQL client sends into messages. Each has a type and a length, but the first has no type. */
async function* messagesOf(client: Socket) {
  let unread = Buffer.alloc(0);
  let lengthAt = 0;
  for await (const chunk of client) {
    unread = Buffer.concat([unread, chunk as Buffer]);
    while (unread.length >= lengthAt + 4) {
      const end = lengthAt + unread.readInt32BE(lengthAt);
      if (unread.length < end) break;
      yield unread.subarray(0, end);
      unread = unread.subarray(end);
      lengthAt = 1;
    }
  }
}

/** The SQL of a Query message, or of a Parse message, where it follows the statement's name. */
function statementOf(message: Buffer) {
  const index = ["Q", "P"].indexOf(message.toString("latin1", 0, 1));
  return index < 0 ? undefined : message.toString("utf8", 5).split("\0")[index];
}

/** Stands between any driver and the server, so that every statement passes the gates. It does not speak TLS. */
export async function openRelay(target: URL, gates: Gates) {
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: target.hostname, port: Number(target.port || 5432), noDelay: true });
    server.on("error", () => client.end()).pipe(client);
    const forward = async () => {
      for await (const message of messagesOf(client)) {
        const statement = statementOf(message);
        if (statement) await gates.pass(statement);
        // The messages of one chunk leave in one write.
        server.cork();
        server.write(message);
        setImmediate(() => server.uncork());
      }
    };
    const hangUp = () => server.end();
    forward().then(hangUp, hangUp);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const url = new URL(target);
  url.host = `127.0.0.1:${(relay.address() as AddressInfo).port}`;
  return { url, close: () => relay.close() };
}
