// Many small records as bytes, to be posted to another thread or spilled to disk. Each is a row of numbers and a name,
// which together are its head, and a body that is only copied.

export interface RowLayout<Head, Row extends Head> {
  write(head: Head, numbers: number[]): void;
  /** Its numbers start at `at`. */
  read(numbers: Float64Array, at: number, name: string, body: Uint8Array): Row;
}

type Named = { name: string };

const NUMBER_BYTES = 8;

/** The number of numbers; for each record, the sizes of its row and its body, and its row; and the names as JSON. */
export function packHeads<Head extends Named>(
  layout: Pick<RowLayout<Head, never>, 'write'>, heads: readonly Head[], bodyLengths: readonly number[],
): Uint8Array {
  const numbers = [0];
  heads.forEach((head, at) => {
    const start = numbers.push(0, bodyLengths[at]);
    layout.write(head, numbers);
    numbers[start - 2] = numbers.length - start;
  });
  numbers[0] = numbers.length;
  const names = JSON.stringify(heads.map(({ name }) => name));
  const bytes = Buffer.allocUnsafeSlow(NUMBER_BYTES * numbers.length + Buffer.byteLength(names));
  new Float64Array(bytes.buffer, 0, numbers.length).set(numbers);
  bytes.write(names, NUMBER_BYTES * numbers.length);
  return bytes;
}

/** `heads` must start on a multiple of eight bytes. The bodies are views of `bodies`. */
export function unpackRows<Head, Row extends Head>(
  layout: RowLayout<Head, Row>, heads: Uint8Array, bodies: Uint8Array,
): Row[] {
  const { buffer, byteOffset, length } = heads;
  const [count] = new Float64Array(buffer, byteOffset, 1);
  const numbers = new Float64Array(buffer, byteOffset, count);
  const names = JSON.parse(Buffer.from(buffer, byteOffset, length).toString('utf8', NUMBER_BYTES * count)) as string[];
  const rows: Row[] = [];
  for (let at = 1, start = bodies.byteOffset; at < count; start += numbers[at + 1], at += 2 + numbers[at]) {
    rows.push(layout.read(numbers, at + 2, names[rows.length], new Uint8Array(bodies.buffer, start, numbers[at + 1])));
  }
  return rows;
}

/** Texts or bytes end to end, in a buffer of their own or from `allocate`, and the length of each. */
export function joinBodies(
  bodies: readonly (string | Uint8Array)[], allocate: (bytes: number) => Buffer = Buffer.allocUnsafeSlow,
): { bytes: Buffer; lengths: number[] } {
  const lengths = bodies.map((body) => (typeof body === 'string' ? Buffer.byteLength(body) : body.length));
  const bytes = allocate(lengths.reduce((sum, length) => sum + length, 0));
  for (let place = 0, at = 0; place < bodies.length; at += lengths[place++]) {
    const body = bodies[place];
    if (typeof body === 'string') bytes.write(body, at);
    else bytes.set(body, at);
  }
  return { bytes, lengths };
}
