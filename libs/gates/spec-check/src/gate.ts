import { count, type Gate } from '#core';
import { readSpecs } from '#readers/specs';
import { checkContracts } from './contracts';

export const gate: Gate<object> = {
  async run(context) {
    const { workspace, files, committing = false } = context;
    const index = await readSpecs(workspace);
    const documents = index.documents.filter((each) =>
      each.files.some((file) => files.includes(file)),
    );
    const { snapshot } = workspace;
    const sinceBase = context.sinceBase.bind(context);
    const outcome = await checkContracts({ snapshot, index, documents, sinceBase, committing });
    return { ...outcome, details: { headline: count(documents.length, 'document') } };
  },
};
