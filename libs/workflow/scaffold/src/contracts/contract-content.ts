import { readContract, semanticVersion, type YamlWriter } from '#readers/contracts';
import { withTexts } from '../overlay';
import type { Content, Draft } from '../request';
import { ctrSections } from '../templates/ctr';
import { newContract } from './new-contract';
import { wrapContract } from './wrap-contract';

export async function ctrContent(draft: Draft, writer: YamlWriter): Promise<Content> {
  const file = `${draft.stem}.yaml`;
  const first = draft.request.type.fields.find(({ key }) => key === 'version')?.preset ?? '';
  const [existing] = draft.files;
  const yaml = await (existing
    ? wrapContract(draft, existing, first, writer)
    : newContract(draft, first, writer));
  const contract = await readContract(withTexts(draft.snapshot, [[file, yaml]]), file);
  return {
    files: { [file]: yaml },
    fields: { version: semanticVersion(contract.version.value) ?? first },
    sections: ctrSections(draft, contract),
  };
}
