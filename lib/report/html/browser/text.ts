// Numbers and names as the page writes and reads them.

export function countText(count: number): string {
  return count.toLocaleString('en');
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${countText(count)} ${count === 1 ? noun : plural}`;
}

export function rangeText({ from, to }: { from: number; to: number }): string {
  return `${countText(from)}–${countText(to)}`;
}

export function strandText(strand: '+' | '-'): string {
  return strand === '+' ? '+' : '−';
}

/** Cuts out the middle, since names that start alike often differ at the end. */
export function shortened(text: string, most: number): string {
  const letters = [...text];
  const head = Math.floor((most - 1) / 2);
  if (letters.length <= most) return text;
  return `${letters.slice(0, head).join('')}…${letters.slice(head + 1 - most).join('')}`;
}

export function wordsOf(text: string): string[] {
  return text.toLowerCase().split(/\s+/).filter((word) => word);
}

export function hasWords(words: string[], ...texts: (string | undefined)[]): boolean {
  const text = texts.join(' ').toLowerCase();
  return words.every((word) => text.includes(word));
}

/**
 * A typed E-value: Infinity if there is none, and NaN if it cannot be read. A comma is a decimal point, unless it
 * could as well mark thousands.
 */
export function parseLimit(typed: string): number {
  const text = typed.trim().replace('−', '-');
  if (text === '') return Infinity;
  if (/^[1-9]\d{0,2},\d{3}$/.test(text) || !/^(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text)) return NaN;
  return Number(text.replace(',', '.'));
}

/** Each item's place, in the order of the names. Numbers within names count by value. */
export function inNameOrder(items: { name: string }[]): number[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [...items.keys()].sort((a, b) => compare(items[a].name, items[b].name));
}
