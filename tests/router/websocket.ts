import { createHash } from "node:crypto";
import { EventEmitter } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";

// Both are fixed by RFC 6455.
const HANDSHAKE_GUID = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
const OPCODE = { text: 1, close: 8, ping: 9, pong: 10 };

/** The server's end of a WebSocket, for whole text messages under 64 KiB. Emits `message` and `close`. */
export class Socket extends EventEmitter {
  #connection: Duplex;
  #pending = Buffer.alloc(0);

  constructor(connection: Duplex) {
    super();
    this.#connection = connection;
    connection.on("data", (chunk: Buffer) => this.#receive(chunk));
    connection.on("end", () => connection.end());
    connection.on("close", () => this.emit("close"));
  }

  send(message: string): void {
    this.#write(OPCODE.text, Buffer.from(message));
  }

  close(): void {
    this.#write(OPCODE.close, Buffer.alloc(0));
    this.#connection.end();
  }

  #write(opcode: number, payload: Uint8Array): void {
    if (payload.length > 0xffff) throw new RangeError("A message must be under 64 KiB");
    const length = payload.length < 126 ? [payload.length] : [126, payload.length >> 8, payload.length & 0xff];
    if (this.#connection.writable) this.#connection.write(Buffer.from([0x80 | opcode, ...length, ...payload]));
  }

  #receive(chunk: Buffer): void {
    this.#pending = Buffer.concat([this.#pending, chunk]);
    while (this.#pending.length >= 6) {
      const frame = this.#pending;
      const size = frame.readUInt8(1) & 0x7f;
      if (size === 127) return this.close();
      const start = size === 126 ? 8 : 6;
      const end = start + (size === 126 ? frame.readUInt16BE(2) : size);
      if (frame.length < end) return;
      this.#pending = frame.subarray(end);
      const payload = frame.subarray(start, end).map((byte, index) => byte ^ frame.readUInt8(start - 4 + (index % 4)));
      const opcode = frame.readUInt8(0) & 0x0f;
      if (opcode === OPCODE.text) this.emit("message", Buffer.from(payload).toString());
      if (opcode === OPCODE.ping) this.#write(OPCODE.pong, payload);
      if (opcode === OPCODE.close) this.close();
    }
  }
}

export function wantsSocket({ headers }: IncomingMessage): boolean {
  return headers.upgrade?.toLowerCase() === "websocket" && "sec-websocket-key" in headers;
}

export function acceptSocket(request: IncomingMessage, response: ServerResponse): Socket {
  const accept = createHash("sha1").update(`${request.headers["sec-websocket-key"]}${HANDSHAKE_GUID}`).digest("base64");
  response.writeHead(101, { connection: "Upgrade", upgrade: "websocket", "sec-websocket-accept": accept });
  response.flushHeaders();
  return new Socket(request.socket);
}
