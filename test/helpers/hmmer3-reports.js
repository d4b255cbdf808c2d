// HMMER 3's recorded reports and tables, and the form in which ours are compared with them.
import { fixture } from './files.js';

export const TABLES = ['tblout', 'domtblout', 'pfamtblout'];

const WRITER_LINE = /^# (CPU time|Mc\/sec|Version|Option settings|Current dir|Date|number of worker threads):.*\n/gm;

/** Drops the lines that tell who wrote a report or a table, when, and how fast. */
export function withoutWriter(text) {
  return text.replace(/^# HMMER .*\n.*\n.*\n/gm, '').replace(WRITER_LINE, '');
}

/** `kind` is `txt` for the report, or the name of a table. */
export const recorded = (name, kind = 'txt') => String(fixture(`hmmer3-reports/${name}.${kind}`));
