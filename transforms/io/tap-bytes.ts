// Shows bytes to a function on their way past.
import { type Duplex, Transform } from 'node:stream';

export function tapBytes(watch: (chunk: Buffer) => void): Duplex {
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      watch(chunk);
      done(null, chunk);
    },
  });
}
