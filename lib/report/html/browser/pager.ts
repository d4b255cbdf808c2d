// Buttons that turn the pages of a list.
import { button, clamp, element } from './elements.js';
import { countText, rangeText } from './text.js';

export interface Pager {
  element: HTMLElement;
  /** Pages count from 1. */
  show(page: number, count: number): void;
}

/** The nearest page that there is. */
export function existingPage(page: number, size: number, count: number): number {
  return clamp(Math.floor(page) || 1, 1, Math.ceil(count / size));
}

/** A button that has nowhere to go stays in the order of the Tab key, so that the focus is not lost. */
export function pager(label: string, size: number, onTurn: (page: number) => void): Pager {
  let [current, last] = [1, 1];
  const turner = (text: string, name: string, target: () => number): [HTMLElement, () => number] =>
    [button({ 'aria-label': name }, () => target() === current || onTurn(target()), text), target];
  const turners = [
    turner('«', 'First page', () => 1),
    turner('‹', 'Previous page', () => Math.max(current - 1, 1)),
    turner('›', 'Next page', () => Math.min(current + 1, last)),
    turner('»', 'Last page', () => last),
  ];
  const range = element('span', { class: 'fact' });
  const made = element('nav', { 'aria-label': label }, range,
    element('span', { class: 'buttons' }, ...turners.map(([control]) => control)));
  return {
    element: made,
    show(page, count) {
      [current, last] = [page, Math.ceil(count / size)];
      made.hidden = last <= 1;
      const shown = { from: (page - 1) * size + 1, to: Math.min(page * size, count) };
      range.textContent = `${rangeText(shown)} of ${countText(count)}`;
      for (const [control, target] of turners) control.ariaDisabled = String(target() === current);
    },
  };
}
