// Users' text made safe and fitted to columns. Widths count UTF-8 bytes, as HMMER 2's do.

// eslint-disable-next-line no-control-regex
const CONTROL_CHARACTERS = /[\x00-\x1f\x7f-\x9f\u2028\u2029]/g;

/** Replaces each control character by a space, so that text cannot end a line or a cell, or steer a terminal. */
export function printable(text: string): string {
  return text.replace(CONTROL_CHARACTERS, ' ');
}

/** A name as one printable word. */
export function word(text: string): string {
  return printable(text).replace(/\s/g, '_');
}

export function byteLength(text: string): number {
  return Buffer.byteLength(text);
}

/** At most `bytes` bytes of the text, never cut inside a character. */
export function cut(text: string, bytes: number): string {
  const head = text.slice(0, bytes + 1);
  if (byteLength(head) === head.length) return head.slice(0, bytes);
  return head.slice(0, new TextEncoder().encodeInto(head, new Uint8Array(bytes)).read);
}

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

export function alignLeft(text: string, width: number): string {
  return text.padEnd(width + text.length - byteLength(text));
}

export function alignRight(text: string | number, width: number): string {
  const shown = String(text);
  return shown.padStart(width + shown.length - byteLength(shown));
}
