import type { Snapshot } from '#core';
import type { Contract, ContractFormat } from './contract';
import { basePathsOf, messagesOf, operationsOf } from './operations';
import type { Part } from './source/part';
import { linkFiles } from './source/references';

const SCHEMA_KEYWORDS = '$schema $ref $defs definitions type properties allOf anyOf oneOf enum';

export async function parseContract(snapshot: Snapshot, file: string): Promise<Contract> {
  const linked = await linkFiles(snapshot, file);
  const { root } = linked;
  const format = formatOf(root);
  // JSON Schema has no keyword for a version.
  const versions = [root.at('info', 'version'), root.at('version'), root.at('x-version')];
  return {
    ...linked,
    file,
    format,
    version:
      (format === 'json-schema' ? versions.find(({ exists }) => exists) : undefined) ??
      root.at(...(format === 'json-schema' ? ['version'] : ['info', 'version'])),
    operations: format === 'openapi' ? operationsOf(root) : [],
    messages: format === 'asyncapi' ? messagesOf(root) : [],
    basePaths: format === 'openapi' ? basePathsOf(root) : [],
  };
}

function formatOf(root: Part): ContractFormat | undefined {
  if (root.at('openapi').exists) return 'openapi';
  if (root.at('asyncapi').exists) return 'asyncapi';
  if (root.at('swagger').exists) return undefined;
  return SCHEMA_KEYWORDS.split(' ').some((key) => root.at(key).exists) ? 'json-schema' : undefined;
}
