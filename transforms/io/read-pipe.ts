// Reads a pipe at the least cost to the main thread, since a search on many cores waits for it. Once its reader says
// that it takes lent chunks, the system puts the bytes straight where the threads will read them.
import { type OnReadOpts, Socket, type SocketConstructorOpts } from 'node:net';
import { Readable } from 'node:stream';
import { copyBytes } from '../../lib/base/bytes.js';
import { borrowChunk, ROOM_BEFORE, TAKES_LENT_CHUNKS } from './lent-chunks.js';

const PLAIN_BYTES = 2 ** 16;
const LENT_BYTES = 2 ** 21 - ROOM_BEFORE;
/** What has come is passed on when the pipe has been idle for one look, or after so many. */
const LOOKS = { milliseconds: 10, most: 25 };

export function readPipe(descriptor: number): Readable {
  let room: Buffer = Buffer.allocUnsafeSlow(PLAIN_BYTES);
  let [sent, filled] = [0, 0];
  let lends = false;
  let timer: NodeJS.Timeout | undefined;

  /** Bytes are copied unless they end a lent chunk, since the socket goes on writing behind them. */
  function send(): boolean {
    clearTimeout(timer);
    timer = undefined;
    const bytes = room.subarray(sent, sent = filled);
    if (filled === LENT_BYTES) return stream.push(bytes);
    const copy = Buffer.allocUnsafe(bytes.length);
    copyBytes(bytes, copy);
    return copy.length === 0 || stream.push(copy);
  }

  function lookLater(looks: number): void {
    const seen = filled;
    // A busy event loop runs its timers before it looks for input, so the pipe is judged after that.
    const own = timer = setTimeout(() => setImmediate(() => {
      if (timer !== own) return;
      if (filled === seen || looks === LOOKS.most) send();
      else lookLater(looks + 1);
    }), LOOKS.milliseconds);
  }

  function take(count: number): boolean {
    filled += count;
    if (room.length === LENT_BYTES && filled < LENT_BYTES) {
      if (!timer) lookLater(1);
      return true;
    }
    const wantsMore = send();
    [sent, filled] = [0, 0];
    if (lends) room = borrowChunk(LENT_BYTES);
    return wantsMore;
  }

  const onread: OnReadOpts = { buffer: () => room.subarray(filled), callback: take };
  let socket: Socket | undefined;
  const stream: Readable = new Readable({
    read() {
      socket ??= new Socket({ fd: descriptor, readable: true, writable: false, onread } as SocketConstructorOpts)
        .on('error', (error) => this.destroy(error))
        .on('end', () => {
          send();
          this.push(null);
        });
      socket.resume();
    },
    destroy(error, done) {
      clearTimeout(timer);
      timer = undefined;
      socket?.destroy();
      done(error);
    },
  });
  return stream.once(TAKES_LENT_CHUNKS, () => lends = true);
}
