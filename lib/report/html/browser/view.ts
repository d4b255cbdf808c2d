// What the reader has chosen to see. It is kept in the address, so that a reload or a bookmark brings it back.
import type { PageData, PageHit } from '../page-data.js';

/** The filters. Each is the value of its control, and is empty by default. */
export type Filters = Record<'text' | 'searchIn' | 'model' | 'sample' | 'evalue' | 'withoutDomain', string>;
export type View = Filters & Record<'sort' | 'reversed' | 'page' | 'oneScale', string>;

export interface Store {
  view: Readonly<View>;
  change(changes: Partial<View>): void;
  /** Calls the listener now, and after each change to one of these keys. */
  watch(keys: (keyof View)[], listener: () => void): void;
}

/** What the parts of the page share. */
export interface Report extends PageData {
  store: Store;
  /** The hits on each sequence, best first. */
  hitsOn: Map<number, PageHit[]>;
  /** For each model, the style that gives an element its colour. */
  colours: string[];
}

export function noFilters(): Filters {
  return { text: '', searchIn: '', model: '', sample: '', evalue: '', withoutDomain: '' };
}

export function filterKeys(): (keyof View)[] {
  return Object.keys(noFilters()) as (keyof View)[];
}

/** An address may be from another report, so a model or sample that this one lacks is passed over. */
export function viewInAddress({ models, samples = [] }: PageData): View {
  const given = new URLSearchParams(location.hash.slice(1));
  const view: View = { ...noFilters(), sort: '', reversed: '', page: '', oneScale: '' };
  for (const key of Object.keys(view) as (keyof View)[]) view[key] = given.get(key) ?? '';
  const among = (place: string, count: number): string => (/^\d+$/.test(place) && Number(place) < count ? place : '');
  return { ...view, model: among(view.model, models.length), sample: among(view.sample, samples.length) };
}

export function createStore(data: PageData): Store {
  const view = viewInAddress(data);
  const watchers: Parameters<Store['watch']>[] = [];
  function change(changes: Partial<View>): void {
    const before = { ...view };
    Object.assign(view, changes);
    for (const [keys, listener] of watchers) if (keys.some((key) => view[key] !== before[key])) listener();
    history.replaceState(null, '', `#${new URLSearchParams(Object.entries(view).filter(([, value]) => value))}`);
  }
  addEventListener('hashchange', () => change(viewInAddress(data)));
  return {
    view,
    change,
    watch(keys, listener) {
      watchers.push([keys, listener]);
      listener();
    },
  };
}

/** Ties a control to a key of the view. A change of filter goes back to the first page. */
export function bound<Control extends HTMLInputElement | HTMLSelectElement>(store: Store, control: Control): Control {
  const key = control.name as keyof View;
  const box = control instanceof HTMLInputElement && control.type === 'checkbox' ? control : undefined;
  // Firefox would put back its own memory of the value after a reload.
  control.autocomplete = 'off';
  control.addEventListener('input', () => {
    const value = box?.checked === false ? '' : control.value;
    store.change({ [key]: value, ...(key in noFilters() && { page: '' }) });
  });
  store.watch([key], () => {
    if (box) box.checked = store.view[key] !== '';
    else if (control.value !== store.view[key]) control.value = store.view[key];
  });
  return control;
}
