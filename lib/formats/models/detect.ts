// Tells the encoding of a model file from its first bytes, or says what else the file is.
import { HmmstreamError } from '../../base/errors.js';
import { glanceAt, isAlignmentFormat } from '../detect.js';
import { refuseForeignFile, showsSignature } from '../signatures.js';
import { isInComments, type ModelEncoding, modelEncoding, refuseForeignModel } from './signature.js';

/** The encoding of the model file that starts with `head`, or undefined if more of it is needed. */
export function detectModelEncoding(head: Buffer, ended: boolean): ModelEncoding | undefined {
  if (!ended && !showsSignature(head)) return undefined;
  refuseForeignFile(head);
  refuseForeignModel(head);
  const encoding = modelEncoding(head);
  if (encoding) return encoding;
  if (!ended && isInComments(head)) return undefined;
  const { isBlank, format } = glanceAt(head);
  let reason = isBlank ? 'the file holds no model' : 'this is not a HMMER 2 or HMMER 3 model file';
  if (format && isAlignmentFormat(format)) {
    reason = `this is an alignment (${format}), not a model; build a model from it, or are the arguments swapped?`;
  } else if (format) {
    reason = `this is a sequence file (${format}), not a model; are the arguments swapped?`;
  }
  throw new HmmstreamError('format', reason);
}
