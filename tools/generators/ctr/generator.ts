import type { Tree } from '@nx/devkit';
import { GatesError, selfAndAncestors } from '#core';
import type { ContractFormat } from '#readers/contracts';
import { DOCUMENT_TYPES, readSpecs } from '#readers/specs';
import { contractNeeds, type ContractNeed, type Scaffold } from '#workflow/scaffold';
import { openTree } from '../documents/tree-workspace';
import {
  finish,
  generateDocument,
  withRemedy,
  writeDocument,
  type DocumentOptions,
} from '../documents/write-document';

export interface CtrOptions extends DocumentOptions {
  format?: ContractFormat;
  analyze?: boolean;
  all?: boolean;
}

export default function ctrGenerator(
  tree: Tree,
  options: CtrOptions,
): Promise<(() => void) | undefined> {
  const { format, analyze, all } = options;
  if (!analyze && !all) return generateDocument(tree, DOCUMENT_TYPES.CTR, options, { format });

  return withRemedy(async () => {
    if (options.name !== undefined || options.from?.length) {
      throw new GatesError(
        `--${all ? 'all' : 'analyze'} looks at every REQ.`,
        'Leave out the name and --from.',
      );
    }
    const needs = await needsIn(tree, options.project);
    console.log(needs.map(describe).join('\n') || 'There is no REQ document.');
    const missing = needs.filter(({ needed, contracts }) => needed && contracts.length === 0);
    if (missing.length === 0 && needs.length > 0) console.log('\nNo contract is missing.');
    if (!all || missing.length === 0) return undefined;

    const scaffolds: Scaffold[] = [];
    for (const { requirement } of missing) {
      const one = { ...options, from: [requirement.file] };
      scaffolds.push(await writeDocument(tree, DOCUMENT_TYPES.CTR, one, { format }));
    }
    return finish(tree, scaffolds);
  });
}

async function needsIn(tree: Tree, project: string | undefined): Promise<ContractNeed[]> {
  const workspace = await openTree(tree);
  const needs = contractNeeds(await readSpecs(workspace));
  if (project === undefined) return needs;
  const root = workspace.rootOf(project);
  const ownerOf = (file: string): string | undefined =>
    selfAndAncestors(file).find((each) => workspace.projectRoots.includes(each));
  return needs.filter(({ requirement }) => ownerOf(requirement.file) === root);
}

function describe({ requirement, needed, why, contracts }: ContractNeed): string {
  const verdict =
    contracts.length > 0
      ? `has ${contracts.join(', ')}`
      : needed
        ? 'needs a contract'
        : 'needs none';
  return `${requirement.id}  ${verdict.padEnd(16)}  ${why}`;
}
