import type { Model } from '../../lib/model/model.js';
import { loadModelFile } from '../shell/sources.js';
import type { ScoringFlags } from './flags.js';

export async function loadSearchModels(operand: string, flags: ScoringFlags): Promise<Model[]> {
  void flags;
  return loadModelFile(operand);
}
