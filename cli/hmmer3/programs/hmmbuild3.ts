import { usageError } from '../../shell/flags.js';
import { defineProgram } from '../program.js';

export const command = defineProgram({
  name: 'hmmbuild',
  purpose: 'not available yet',
  operands: ['[files...]'],
  groups: {},
  run: () => Promise.reject(usageError('this program is not available yet')),
});
