import { isAlias, isCollection, isNode, isPair, type Document } from 'yaml';

const MAX_DEPTH = 200;
const VALUES_ALWAYS_ALLOWED = 200_000;

interface Size {
  values: number;
  depth: number;
}

export interface ExpansionFault {
  offset: number;
  message: string;
}

/** Measures what the aliases would expand to, without expanding them. */
export function expansionFault(
  document: Document.Parsed,
  textLength: number,
): ExpansionFault | undefined {
  const limit = Math.max(VALUES_ALWAYS_ALLOWED, textLength);
  const anchors = new Map<string, Size | 'open'>();
  let fault: ExpansionFault | undefined;

  function measure(node: unknown, depth: number): Size {
    const size = { values: 1, depth: 1 };
    if (fault || !isNode(node)) return size;
    const refuse = (message: string): Size => {
      fault ??= { offset: node.range?.[0] ?? 0, message };
      return size;
    };
    const tooDeep = `It nests more than ${MAX_DEPTH} levels deep.`;
    if (depth > MAX_DEPTH) return refuse(tooDeep);
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (target === undefined)
        return refuse(`No anchor &${node.source} stands before this alias.`);
      if (target === 'open') return refuse(`The alias *${node.source} contains itself.`);
      return depth + target.depth > MAX_DEPTH ? refuse(tooDeep) : target;
    }
    if (node.anchor) anchors.set(node.anchor, 'open');
    for (const item of isCollection(node) ? node.items : []) {
      for (const child of isPair(item) ? [item.key, item.value] : [item]) {
        const inner = measure(child, depth + 1);
        size.values += inner.values;
        size.depth = Math.max(size.depth, inner.depth + 1);
      }
    }
    if (node.anchor) anchors.set(node.anchor, size);
    if (size.values <= limit) return size;
    return refuse(`Its aliases expand to more than ${limit.toLocaleString('en')} values.`);
  }

  measure(document.contents, 0);
  return fault;
}
