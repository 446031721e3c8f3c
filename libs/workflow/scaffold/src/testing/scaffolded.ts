import { specCheck } from '#gates/spec-check';
import { DOCUMENT_TYPES } from '#readers/specs';
import { memorySnapshot, runGateOn } from '#testing';
import { scaffoldDocument } from '..';

export type Texts = Record<string, string>;

/** The files of a workspace after one more document. */
export async function scaffolded(before: Texts, layer: string, request: object = {}) {
  const scaffold = await scaffoldDocument(
    { snapshot: memorySnapshot(before), projectRoots: ['.', 'apps/api'] },
    { type: DOCUMENT_TYPES[layer], from: [], now: '2030-01-02T03:04:05', ...request },
  );
  const files = { ...before, ...Object.fromEntries(scaffold.created) };
  for (const { file, edits } of scaffold.edited) {
    for (const { start, end, text } of edits)
      files[file] = files[file].slice(0, start) + text + files[file].slice(end);
  }
  return {
    ...scaffold,
    files,
    text: files[scaffold.file],
    yaml: files[scaffold.file.replace(/md$/, 'yaml')],
  };
}

/** What spec-check finds below a folder, apart from unfilled parts. */
export async function faultsIn(files: Texts, folder = '') {
  const { findings, status } = await runGateOn(specCheck, files);
  const faults = findings.filter(
    ({ rule, file }) => rule !== 'spec/unfilled-part' && file.includes(folder),
  );
  return status === 'error' ? ['error'] : faults.map(({ rule, message }) => `${rule} ${message}`);
}
