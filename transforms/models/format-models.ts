// Models to the bytes of a model file.
import { locate, type WarningListener } from '../../lib/base/errors.js';
import { checkChoice } from '../../lib/base/options.js';
import { formatHmmer3Model } from '../../lib/formats/models/ascii-hmmer3-writer.js';
import { formatAsciiModel } from '../../lib/formats/models/ascii-writer.js';
import { formatHmmer2Record } from '../../lib/formats/models/binary-hmmer2.js';
import { formatHmmer3Record } from '../../lib/formats/models/binary-hmmer3.js';
import type { ByteOrder } from '../../lib/formats/models/signature.js';
import { formatGcgProfile, LONGEST_GCG_PROFILE } from '../../lib/hmmer2/model/gcg-profile.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { Model } from '../../lib/model/model.js';
import { createStage, type Stage } from '../core/stage.js';

const MODEL_FORMATS = ['ascii', 'binary', 'gcg', 'compugen', 'hmmer3', 'hmmer3-binary'] as const;
export type ModelFormat = typeof MODEL_FORMATS[number];

export interface FormatModelsOptions {
  /**
   * HMMER 2's `ascii` (the default) or `binary`; HMMER 3's `hmmer3` or `hmmer3-binary`; or a `gcg` or `compugen`
   * profile, which cannot be read back.
   * A HMMER 2 model needs `ensureCalibrated({ engine: 'hmmer3' })` before HMMER 3 can use it.
   */
  format?: ModelFormat;
  /** Of a HMMER 2 binary file. The default is `little-endian`. */
  byteOrder?: ByteOrder;
  onWarning?: WarningListener;
}

/** Writes models end to end, one chunk for each. */
export function formatModels(options: FormatModelsOptions = {}): Stage<Model, Uint8Array> {
  const { format = 'ascii', byteOrder = 'little-endian', onWarning } = options;
  checkChoice('format', format, MODEL_FORMATS);
  checkChoice('byteOrder', byteOrder, ['little-endian', 'big-endian']);
  return createStage<Model, Uint8Array>({
    bytesOut: true,
    queue: 2,
    transform(model) {
      if (format === 'ascii') return [formatAsciiModel(model)];
      if (format === 'binary') return [formatHmmer2Record(model, byteOrder)];
      if (format === 'hmmer3') return [formatHmmer3Model(asHmmer3(model))];
      if (format === 'hmmer3-binary') return [formatHmmer3Record(asHmmer3(model))];
      if (format === 'gcg' && model.length > LONGEST_GCG_PROFILE) {
        const reason = `GCG's programs refuse a profile of more than ${LONGEST_GCG_PROFILE} nodes`;
        onWarning?.(locate(reason, { record: model.name }));
      }
      return [formatGcgProfile(model, format)];
    },
  });
}
