// JSON that also keeps typed arrays, infinities and the sign of zero.

const ARRAYS = { $float32: Float32Array, $int32: Int32Array };

function tagged(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
  if (Object.is(value, -0)) return { $number: '-0' };
  if (!ArrayBuffer.isView(value)) return value;
  const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
  return { [value instanceof Float32Array ? '$float32' : '$int32']: base64 };
}

function untagged(_key: string, value: Record<string, string> | null): unknown {
  if (value?.$number !== undefined) return Number(value.$number);
  for (const [tag, Elements] of Object.entries(ARRAYS)) {
    if (value?.[tag] !== undefined) return new Elements(new Uint8Array(Buffer.from(value[tag], 'base64')).buffer);
  }
  return value;
}

export function exactLine(value: unknown): string {
  return `${JSON.stringify(value, tagged)}\n`;
}

export function parseExactLine<T>(line: string): T {
  return JSON.parse(line, line.includes('{"$') ? untagged : undefined) as T;
}
