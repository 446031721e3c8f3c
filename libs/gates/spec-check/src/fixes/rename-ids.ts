import type { FileOperation, TextEdit } from '#core';
import {
  elementId,
  findIds,
  isLayerTag,
  parseId,
  type SpecDocument,
  type SpecElement,
  type SpecIndex,
} from '#readers/specs';

/** New IDs for these elements. Each keeps its number where that is free. */
export function newIdsFor(
  document: SpecDocument,
  elements: readonly SpecElement[],
  codeOf: (element: SpecElement) => string,
): Map<string, string> {
  const taken = new Set(document.elements.map(({ key }) => key));
  const renames = new Map<string, string>();
  const take = (element: SpecElement, sequence: number): boolean => {
    const id = elementId(document.layer, document.number, codeOf(element), sequence);
    if (taken.has(id)) return false;
    taken.add(id);
    renames.set(element.key, id);
    return true;
  };
  const crowdedOut = elements.filter(
    (each) => !take(each, Number(/[.-](\d{1,3})$/.exec(each.key)?.[1] ?? 1)),
  );
  for (const element of crowdedOut) for (let sequence = 1; !take(element, sequence);) sequence++;
  return renames;
}

/** Replaces the IDs wherever a spec document uses them. `renames` goes from old key to new ID. */
export function renameIds(
  owner: SpecDocument,
  index: SpecIndex,
  renames: ReadonlyMap<string, string>,
): FileOperation[] {
  return index.documents.flatMap((user) => {
    const { companion: file, companionText: text = '' } = user;
    const sources = [...user.parts, ...(file === undefined ? [] : [{ file, text }])];
    const isOwner = index.resolve(owner.id, user.file)?.document === owner;
    return sources.flatMap(({ file, text }): FileOperation[] => {
      const edits = [
        ...findIds(isOwner ? text : '').flatMap(({ key, start, end }) => {
          const id = renames.get(key);
          return id === undefined || isAddress(text, start, end) ? [] : { start, end, text: id };
        }),
        ...legacyEdits({ owner, user, index, file, text }, renames),
      ];
      return edits.length > 0 ? [{ kind: 'edit', file, edits }] : [];
    });
  });
}

/** Anchors, URLs and the names of files stay as they are, so that nothing breaks. */
function isAddress(text: string, start: number, end: number): boolean {
  const before = text.slice(Math.max(0, start - 500), start);
  return (
    /(?:#|\b(?:id|name)=["']|\/|:\/\/[^\s)>|]*)$/.test(before) ||
    /^\.[a-z]{2,5}\b/.test(text.slice(end, end + 7))
  );
}

const LEGACY_USE =
  /(?<![\w-]|(?<!\.)\.)(?:([A-Z]+-\d{2,4})([:.]|,? |'s ))?((?:ADR-T|[A-Z][A-Za-z]*)-)(\d{1,3})(?![\w]|[.-]\d)/g;

interface Use {
  owner: SpecDocument;
  user: SpecDocument;
  index: SpecIndex;
  file: string;
  text: string;
}

function legacyEdits(use: Use, renames: ReadonlyMap<string, string>): TextEdit[] {
  const { owner, user, text } = use;
  const edits: TextEdit[] = [];
  const pattern = new RegExp(LEGACY_USE);
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [whole, before, joint = '', prefix = '', digits = ''] = match;
    const qualifier = before === undefined ? undefined : parseId(before);
    // In "FR-001, FR-002" the first is no document, and the second is found next.
    const [written, end] =
      before !== undefined && !qualifier
        ? [before, (pattern.lastIndex = match.index + before.length)]
        : [prefix + digits, match.index + whole.length];
    const start = end - written.length;
    const key = written.replace(/-0{0,9}(?=\d+$)/, '-');
    const id = renames.get(key);
    if (id === undefined || isAddress(text, start, end)) continue;
    // `REQ-001` may be an element here, and `REQ-01` is still a document.
    if (
      parseId(written) &&
      (user !== owner || !owner.elements.some((each) => each.written === written))
    )
      continue;
    const named = joint.startsWith(',') ? undefined : qualifier?.key;
    if (named === undefined ? definerOf(key, start, use) !== owner : named !== owner.id) continue;
    edits.push({
      start: named !== undefined && /^[:.]$/.test(joint) ? match.index : start,
      end,
      text: id,
    });
  }
  return edits;
}

/** Whose element a short ID is: the user's own, or that of the one upstream document that has it. */
function definerOf(
  key: string,
  offset: number,
  { user, index, file }: Use,
): SpecDocument | undefined {
  const defines = ({ elements }: SpecDocument): boolean =>
    elements.some((each) => each.key === key);
  const tag = user.tags.find(({ part, start }) => part.file === file && start === offset);
  if (!(tag && isLayerTag(tag)) && defines(user)) return user;
  const inLayer = (each: SpecDocument): boolean => !tag || each.layer.toLowerCase() === tag.name;
  const upstream = index.upstreamOf(user).filter(inLayer);
  const candidates = (
    upstream.length > 0 || !tag ? upstream : index.documents.filter(inLayer)
  ).filter(defines);
  return candidates.length === 1 ? candidates[0] : undefined;
}
