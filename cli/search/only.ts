// --only: the models of a library whose names, accessions or files a file lists.
import { Selection } from '../../lib/model/selection.js';
import { inputName } from '../files/input.js';
import { readKeys } from '../files/keys.js';

export async function selectionIn(path: string): Promise<Selection> {
  return new Selection(await readKeys(path), inputName(path));
}
