import { groupBy, memoise, memoiseByName } from '#core';
import type { Code } from '#analysis';
import type { CodeFile, Node } from '#languages';
import { isInCapitals, purposeOfToken, wordsOf } from './names';

const AUTHORIZES = /\b(bearer|authorization|api-?key|auth-token|private-token)\b/i;
const SETTINGS =
  /(^| )(conf|config|configuration|cfg|settings|options|opts|env|secrets|credentials|auth)( |$)/;

/**
 * Whether a random value is shown to be a credential. Many things are called a token, so where
 * its name does not say which this is, its place or its use must.
 */
export function isShownToBeCredential(code: Code, holder: Node, name: string): boolean {
  const purpose = purposeOfToken(name);
  if (purpose === undefined || purpose === 'access') return true;
  const uses = usesOf(code, holder, name);
  if (purpose === 'bookkeeping') return uses.some(({ authorizes }) => authorizes);
  return isSetting(holder, name) || uses.some((use) => use.authorizes || use.usesLibrary);
}

/** The program's own token, rather than a field of some data. */
function isSetting(holder: Node, name: string): boolean {
  if (isInCapitals(name) || holder.kind !== 'property') return true;
  const around = [name, holder.file.path.split('/').slice(-2).join(' ')];
  for (let node = holder.parent; node && node.kind !== 'block'; node = node.parent)
    around.push(labelOf(node), node.type);
  return around.some((words) => SETTINGS.test(wordsOf(words)));
}

function labelOf(node: Node | undefined): string {
  if (node?.kind === 'assign') return node.first?.name ?? '';
  return node && /^(property|field|class)$/.test(node.kind) ? node.name : '';
}

interface Use {
  authorizes: boolean;
  usesLibrary: boolean;
}

/** Only its own file is searched, since that is all that a commit may have staged. */
function usesOf(code: Code, holder: Node, name: string): Use[] {
  const byName = useByName(code);
  if (holder.kind !== 'property') return [byName(holder.file, name)];
  const object = labelOf(holder.parent?.parent);
  const inPlace = useAt(code, holder.last ? [holder.last] : []);
  if (object === '') return [inPlace];
  const whole = holder.parent?.parent?.kind === 'assign' ? [byName(holder.file, object)] : [];
  return [inPlace, byName(holder.file, `${object}.${name}`), ...whole];
}

const mentionsIn = memoise((file: CodeFile) => {
  const members = file.all('member');
  return new Map([
    ...groupBy([...file.all('name'), ...members], ({ name }) => name),
    ...groupBy(members, ({ first, name }) => `${first?.name ?? ''}.${name}`),
  ]);
});

const useByName = memoise((code: Code) =>
  memoiseByName((file: CodeFile, name) => useAt(code, mentionsIn(file).get(name) ?? [])),
);

function useAt(code: Code, nodes: readonly Node[]): Use {
  return {
    authorizes: nodes.some((node) => isInAuthorization(node)),
    usesLibrary: nodes.some((node) => isGivenToLibrary(code, node)),
  };
}

/** As in `Bearer ${token}`, `{ Authorization: token }` and `Set("Authorization", token)`. */
function isInAuthorization({ parent }: Node): boolean {
  if (!parent || !/^(property|template|binary|call)$/.test(parent.kind)) return false;
  const words = [parent.kind === 'call' ? '' : parent.name];
  if (parent.kind !== 'property')
    for (const { kind, name } of parent.children.slice(0, 2))
      if (kind === 'string') words.push(name);
  return words.some((each) => AUTHORIZES.test(each)) || isInAuthorization(parent);
}

/** As an argument, or as one of the options in an argument. */
function isGivenToLibrary(code: Code, node: Node): boolean {
  let argument = node;
  if (argument.parent?.kind === 'property') argument = argument.parent.parent ?? argument;
  if (argument.parent?.kind === 'unary') argument = argument.parent;
  const call = argument.parent;
  if (call?.kind !== 'call' || call.first === argument) return false;
  const module = /^([^.#][^#]*)#/.exec(code.callee(call))?.[1];
  return module !== undefined && !/^(fmt|log|strings|crypto|util|assert)\b/.test(module);
}
