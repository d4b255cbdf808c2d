// The cells of the heat map. Only those in sight exist: a table stays put while its box scrolls, and is refilled.
import type { PageSample } from '../page-data.js';
import { clamp, element, factLine, fill, onWidthChange } from './elements.js';
import type { Family } from './heat-map.js';
import { counted, countText, shortened } from './text.js';

/** From 0. The headings are row and column -1. */
export type Cell = [row: number, column: number];

export interface GridLayout {
  cell: { width: number; height: number };
  heading: { width: number; height: number };
  /** How many letters a sample's and a family's name may have. */
  letters: Cell;
  /** How many rows and columns are in sight. */
  inSight: Cell;
}

export function shadeOf(count: number): string {
  return `shade${[1, 2, 4, 10, 30].filter((lowest) => count >= lowest).length}`;
}

export function gridLayout(width: number, sampleNames: string[], familyNames: string[]): GridLayout {
  const [letterWidth, margin, scrollbar, mostRows] = [7.3, 12, 16, 16];
  const cell = { width: 30, height: 24 };
  const longest = (names: string[], most: number): number =>
    Math.min(names.reduce((letters, name) => Math.max(letters, name.length), 4), most);
  const letters: Cell = [longest(sampleNames, width < 600 ? 14 : 32), longest(familyNames, 20)];
  const [headingWidth, headingHeight] = letters.map((count) => Math.ceil(count * letterWidth + margin));
  const columns = Math.max(Math.floor((width - headingWidth - scrollbar) / cell.width), 1);
  return {
    cell,
    heading: { width: headingWidth, height: headingHeight },
    letters,
    inSight: [Math.min(sampleNames.length, mostRows), Math.min(familyNames.length, columns)],
  };
}

/** Where a key moves to, before the edges are minded. */
export function afterKey(key: string, [row, column]: Cell, rowsInSight: number): Cell | undefined {
  const moves: Record<string, Cell> = {
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    PageUp: [Math.max(row - rowsInSight, 0), column],
    PageDown: [row + rowsInSight, column],
    Home: [row, 0],
    End: [row, Infinity],
  };
  return moves[key];
}

export function cellFacts(samples: PageSample[], sample: PageSample | undefined, family?: Family, count = 0): string[] {
  if (!family) return sample ? [sample.name, counted(sample.hitCount, 'hit')] : [];
  const spread = `in ${countText(family.spread)} of ${counted(samples.length, 'sample')}`;
  return [...(sample ? [`${counted(count, 'sequence')} in ${sample.name}`] : []), family.name, family.about, spread];
}

/** `onPick` is given a cell's sample and family, or the one that a heading has. */
export function heatGrid(
  samples: PageSample[], onPick: (sample?: number, family?: Family) => void,
): { parts: HTMLElement[]; show(rows: number[], columns: Family[]): void } {
  const table = element('table', { role: 'presentation' });
  const extent = element('div', {}, table);
  const aria = { role: 'grid', 'aria-label': 'Samples by families', 'aria-activedescendant': 'active-cell' };
  const box = element('div', { class: 'heat', tabindex: 0, ...aria }, extent);
  const readout = element('p', { class: 'readout', 'aria-live': 'polite' });
  let [rows, columns]: [number[], Family[]] = [[], []];
  let active: Cell = [0, 0];
  let layout: GridLayout;

  const firstInSight = (): Cell => [
    clamp(Math.round(box.scrollTop / layout.cell.height), 0, rows.length - layout.inSight[0]),
    clamp(Math.round(box.scrollLeft / layout.cell.width), 0, columns.length - layout.inSight[1]),
  ];
  const describe = ([row, column]: Cell): HTMLElement => fill(readout, {},
    factLine(...cellFacts(samples, samples[rows[row]], columns[column], columns[column]?.counts[rows[row]])));

  function drawCell(row: number, column: number): HTMLElement {
    const [sample, family] = [rows[row], columns[column]];
    const id = row === active[0] && column === active[1] && 'active-cell';
    const common = { id, 'data-cell': `${row},${column}`, 'aria-colindex': column + 2 };
    if (row < 0) {
      const name = family && element('span', {}, shortened(family.name, layout.letters[1]));
      return element('th', { ...common, role: 'columnheader' }, name);
    }
    if (column < 0) {
      return element('th', { ...common, role: 'rowheader' }, shortened(samples[sample].name, layout.letters[0]));
    }
    const count = family.counts[sample];
    const text = count > 999 ? `${Math.floor(count / 1000)}k` : String(count || '');
    return element('td', { ...common, role: 'gridcell', class: shadeOf(count) }, text);
  }

  function draw(): void {
    const [shownRows, shownColumns] = firstInSight().map((first, axis) =>
      [-1, ...Array.from({ length: layout.inSight[axis] }, (_, step) => first + step)]);
    table.replaceChildren(...shownRows.map((row) => element('tr', { role: 'row', 'aria-rowindex': row + 2 },
      ...shownColumns.map((column) => drawCell(row, column)))));
  }

  function layOut(): void {
    layout = gridLayout(box.offsetWidth, rows.map((sample) => samples[sample].name), columns.map(({ name }) => name));
    const { cell, heading, inSight } = layout;
    const [width, height] = [heading.width + inSight[1] * cell.width, heading.height + inSight[0] * cell.height];
    table.style.cssText = `width: ${width}px; --across: ${heading.width}px; --down: ${heading.height}px`;
    // The box scrolls exactly as far as there are cells out of sight, whatever its scroll bars take.
    extent.style.width = `calc(100% + ${(columns.length - inSight[1]) * cell.width}px)`;
    extent.style.height = `${height + (rows.length - inSight[0]) * cell.height}px`;
    box.style.height = `${height}px`;
    box.style.height = `${height + box.offsetHeight - box.clientHeight}px`;
    box.ariaRowCount = String(rows.length + 1);
    box.ariaColCount = String(columns.length + 1);
    draw();
  }

  function moveTo([row, column]: Cell): void {
    active = [clamp(row, -1, rows.length - 1), clamp(column, -1, columns.length - 1)];
    const [top, left] = firstInSight().map((first, axis) =>
      clamp(first, active[axis] - layout.inSight[axis] + 1, Math.max(active[axis], 0)));
    box.scrollTo(left * layout.cell.width, top * layout.cell.height);
    describe(active);
    draw();
  }

  const pick = (): void => onPick(rows[active[0]], columns[active[1]]);
  const cellOf = ({ target }: Event): Cell | undefined =>
    (target as Element).closest<HTMLElement>('[data-cell]')?.dataset.cell?.split(',').map(Number) as Cell | undefined;
  box.addEventListener('scroll', draw);
  box.addEventListener('mousemove', (event) => describe(cellOf(event) ?? active));
  box.addEventListener('click', (event) => {
    const cell = cellOf(event);
    if (!cell) return;
    active = cell;
    describe(active);
    draw();
    pick();
  });
  box.addEventListener('keydown', (event) => {
    const next = afterKey(event.key, active, layout.inSight[0]);
    if (next) moveTo(next);
    else if (event.key === 'Enter' || event.key === ' ') pick();
    else return;
    event.preventDefault();
  });
  onWidthChange(layOut);
  return {
    parts: [box, readout],
    show(shownRows, shownColumns) {
      [rows, columns, active] = [shownRows, shownColumns, [0, 0]];
      box.scrollTo(0, 0);
      readout.textContent = 'Click a cell or a name for its hits, or use the arrow keys and Enter.';
      layOut();
    },
  };
}
