import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { ServerHttp2Stream } from 'node:http2';
import type { Duplex } from 'node:stream';
import { type RawData, WebSocket, WebSocketServer } from 'ws';
import { SILENT } from '../../protocol/close-codes.ts';
import type { Link } from '../mirror/index.ts';
import type { Endpoint } from '../session/connection.ts';
import type { Arrival } from '../session/visit.ts';

/** How long a peer gets to answer a close, before its socket and all that is queued for it are dropped. */
const CLOSE_MS = 2000;

/** From RFC 6455: the first byte of a whole binary message, and the longest length that fits in the second. */
const FINAL_BINARY = 0x82;
const SHORT_MESSAGE = 125;

/** A socket that knows its connection, so that all sockets can share their listeners. */
class Socket extends WebSocket implements Link {
  connection: Endpoint | undefined;
  stream: Duplex | undefined;

  /**
   * ws writes a header and a payload apart, which for a short message costs more than all else that an event does.
   * With no compression it holds nothing back, so writing past it keeps the order.
   */
  write(bytes: Uint8Array): void {
    if (bytes.length > SHORT_MESSAGE || this.readyState !== WebSocket.OPEN || this.stream?.writableLength !== 0) {
      this.send(bytes);
      return;
    }
    const message = Buffer.allocUnsafe(bytes.length + 2);
    message[0] = FINAL_BINARY;
    message[1] = bytes.length;
    message.set(bytes, 2);
    this.stream.write(message);
  }

  get buffered(): number {
    return this.bufferedAmount;
  }

  override close(code?: number, reason?: string | Buffer): void {
    super.close(code, reason);
    if (code === SILENT) this.terminate();
  }
}

function onMessage(this: WebSocket, data: RawData, isBinary: boolean): void {
  if (!(this instanceof Socket)) return;
  if (isBinary && data instanceof Buffer) this.connection?.onMessage(data);
  else this.connection?.onViolation('a text message');
}

function onClose(this: WebSocket, code: number): void {
  if (this instanceof Socket) this.connection?.onClose(code);
}

/** ws has already closed the socket with the code for the violation. */
function onError(this: WebSocket, error: Error): void {
  if (this instanceof Socket) this.connection?.onViolation(error.message);
}

/** Answering every ping would let a peer that never reads fill our memory with pongs. */
function onPing(this: WebSocket, data: Buffer): void {
  if (this.bufferedAmount === 0) this.pong(data);
}

const isHttp2Stream = (stream: Duplex): stream is ServerHttp2Stream => 'respond' in stream;

export function refuseUpgrade(socket: Duplex, status: number): void {
  if (isHttp2Stream(socket)) {
    if (!socket.closed && !socket.destroyed) socket.respond({ ':status': status }, { endStream: true });
    return;
  }
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`, () =>
    socket.destroy(),
  );
}

export type Upgrade = (request: IncomingMessage, stream: Duplex, head: Buffer, arrival: Arrival) => void;

/** Gives a new socket what is to hear of it. */
export type Accept = (link: Link, arrival: Arrival) => Endpoint;

/** Turns upgrade requests into connections. */
export function socketUpgrade(connect: Accept, messageBytes: number): Upgrade {
  const options = {
    noServer: true,
    clientTracking: false,
    autoPong: false,
    closeTimeout: CLOSE_MS,
    maxPayload: messageBytes,
    WebSocket: Socket,
  };
  const server = new WebSocketServer(options);

  return (request, stream, head, arrival) => {
    const accept = (socket: WebSocket): void => {
      if (!(socket instanceof Socket)) return;
      socket.stream = stream;
      socket.connection = connect(socket, arrival);
      socket.on('message', onMessage).on('close', onClose).on('error', onError).on('ping', onPing);
    };
    if (!isHttp2Stream(stream)) {
      server.handleUpgrade(request, stream, head, accept);
    } else if (!stream.closed && !stream.destroyed) {
      // ws has no handshake for HTTP/2. These are the steps that follow its own, and its types leave them out.
      const socket = Reflect.construct(Socket, [null, undefined, server.options]);
      stream.respond({ ':status': 200 });
      socket.setSocket(stream, head, server.options);
      accept(socket);
    }
  };
}
