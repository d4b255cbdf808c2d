// The models' colours. There are few, so that any two can be told apart.
import type { PageHit, PageModel } from '../page-data.js';
import { inNameOrder } from './text.js';

/**
 * Models take the colours in turn by name, so that those with like names differ. A colour that another model has
 * on one of the same sequences is passed over, while any is left.
 */
export function modelColours(models: PageModel[], hitsOn: Map<number, PageHit[]>): string[] {
  const hues = [255, 50, 150, 305, 100, 195, 355];
  const companies = models.map((): Set<number>[] => []);
  for (const hits of hitsOn.values()) {
    const company = new Set(hits.filter(({ domains }) => domains.length > 0).map(({ model }) => model));
    for (const model of company) companies[model].push(company);
  }
  const chosen: number[] = [];
  let next = 0;
  for (const model of inNameOrder(models)) {
    const taken = new Set<number>();
    for (const company of companies[model]) for (const other of company) taken.add(chosen[other]);
    const inTurn = hues.map((_, step) => (next + step) % hues.length);
    chosen[model] = inTurn.find((colour) => !taken.has(colour)) ?? inTurn[0];
    next = chosen[model] + 1;
  }
  return chosen.map((colour) => `--hue: ${hues[colour]}`);
}
