import { anyWord, memoise } from '#core';
import type { CodeFile, Node } from './node';

/** A name that a file declares at its top level. */
export interface Declaration {
  name: string;
  node: Node;
  /** The name that other files know it by, which may be `default`. */
  exportedAs?: string;
}

/** A name that a TypeScript module passes on. `export *` has `*` for both names. */
export interface Reexport {
  exportedAs: string;
  member: string;
  specifier: string;
  node: Node;
}

export interface ModuleSurface {
  declarations: Declaration[];
  reexports: Reexport[];
  /** Set where it may export more than its source shows, as a CommonJS module does. */
  open: boolean;
}

const DECLARING_WORD =
  anyWord(String.raw`type interface namespace module class enum function\*? const let
  var import`);
// The parser keeps no nodes for types, so their names come from the head of the statement.
const TYPE_HEAD = new RegExp(
  String.raw`^export\s+(?:declare\s+)?(?:abstract\s+|const\s+(?=enum)|async\s+)?${DECLARING_WORD}\s+([\w$]+)`,
);
const CLAUSE = /^export\s*(?:type\s*)?\{([^}]*)\}/;
const STAR = /^export\s*(?:type\s*)?\*\s*(?:as\s+([\w$]+))?/;

export const surfaceOf = memoise((file: CodeFile): ModuleSurface => {
  if (file.isGo) {
    const declarations = file.root.children
      .filter((node) => node.kind !== 'function' || node.type === '')
      .flatMap(declaredBy)
      .map((each) => (/^\p{Lu}/u.test(each.name) ? { ...each, exportedAs: each.name } : each));
    return { declarations, reexports: [], open: file.all('error').length > 0 };
  }
  const surface: ModuleSurface = {
    declarations: file.root.children.flatMap(declaredBy),
    reexports: [],
    open:
      file.all('error').some(({ text }) => text !== 'type') ||
      file.all('member').some(({ path }) => /^(module\.)?exports\b/.test(path)),
  };
  for (const node of file.root.childrenOf('export')) addExport(surface, node);
  return surface;
});

function declaredBy(node: Node): Declaration[] {
  if (node.kind === 'function' || node.kind === 'class')
    return node.name ? [{ name: node.name, node }] : [];
  if (node.kind !== 'assign' || !/^(const|var)$/.test(node.name)) return [];
  return node.targets.flatMap((target) => target.all('name')).map(({ name }) => ({ name, node }));
}

function addExport(surface: ModuleSurface, node: Node): void {
  const text = codeOnly(node.file)
    .slice(node.start, node.end)
    .replace(/^[^]*?(?=\bexport\b)/, '');
  const specifier = node.name === 'from' ? node.last?.name : undefined;
  const [star, clause] = [STAR.exec(text), CLAUSE.exec(text)];
  if (node.name === 'default') {
    surface.open ||= /^export\s*=/.test(text);
    const declared =
      node.last?.kind === 'function' || node.last?.kind === 'class' ? node.last : node;
    surface.declarations.push({
      name: node.last?.name ?? '',
      node: declared,
      exportedAs: 'default',
    });
  } else if (star && specifier !== undefined) {
    surface.reexports.push({ exportedAs: star[1] ?? '*', member: '*', specifier, node });
  } else if (clause) {
    for (const entry of clause[1]?.split(',') ?? []) {
      const [member = '', exportedAs = member] = entry
        .trim()
        .replace(/^type\s+/, '')
        .split(/(?<!\s)\s+as\s+/);
      if (member === '') continue;
      if (specifier !== undefined) surface.reexports.push({ exportedAs, member, specifier, node });
      else exportLocal(surface, node, member, exportedAs);
    }
  } else {
    const typeName = TYPE_HEAD.exec(text)?.[1];
    const values = node.children.flatMap(declaredBy);
    const isValue = typeName === undefined || values.some(({ name }) => name === typeName);
    for (const each of isValue ? values : [{ name: typeName, node }])
      surface.declarations.push({ ...each, exportedAs: each.name });
  }
}

function exportLocal(surface: ModuleSurface, node: Node, name: string, exportedAs: string): void {
  const local = surface.declarations.find((each) => each.name === name);
  if (local && local.exportedAs === undefined) local.exportedAs = exportedAs;
  else surface.declarations.push({ name, node: local?.node ?? node, exportedAs });
}

/** The file's text with its comments and strings blanked, at the same offsets. */
export const codeOnly = memoise((file: CodeFile): string => {
  const spans = [...file.all('comment'), ...file.all('string')].sort((a, b) => a.start - b.start);
  let text = '';
  for (const { start, end } of spans) {
    if (start < text.length) continue;
    text += file.text.slice(text.length, start) + file.text.slice(start, end).replace(/./g, ' ');
  }
  return text + file.text.slice(text.length);
});
