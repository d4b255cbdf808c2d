// Prints results as Markdown, a row at a time.

export const seconds = (value) => `${value < 100 ? value.toPrecision(3) : value.toFixed(0)} s`;
export const ratio = (value) => `${value.toFixed(value < 10 ? 2 : 1)}×`;
export const megabytes = (value) => `${value.toFixed(0)} MB`;
export const percent = (share) => `${(100 * share).toFixed(share < 0.1 ? 2 : 1)}%`;

/** Prints the title and the head, and returns a function that prints a row. */
export function table(title, columns) {
  const row = (...cells) => console.log(`| ${columns.map((_, index) => cells[index] ?? '').join(' | ')} |`);
  console.log(`\n### ${title}\n`);
  row(...columns);
  console.log(`|${'---|'.repeat(columns.length)}`);
  return row;
}
