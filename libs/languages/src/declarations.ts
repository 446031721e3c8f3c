import { memoise } from '#core';
import { boundNames } from './navigate';
import type { CodeFile, Export, Node } from './node';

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

export const surfaceOf = memoise((file: CodeFile): ModuleSurface => {
  const declarations = file.root.children
    .flatMap((node) => (node.kind === 'export' && node.name === '' ? node.children : node))
    .flatMap(declaredBy);
  const surface: ModuleSurface = {
    declarations,
    reexports: [],
    open: file.all('error').length > 0,
  };
  if (file.semantics.packages) {
    for (const each of declarations) if (/^\p{Lu}/u.test(each.name)) each.exportedAs = each.name;
    return surface;
  }
  surface.open ||=
    file.exports.some(({ isWhole }) => isWhole) ||
    file.all('member').some(({ path }) => /^(module\.)?exports\b/.test(path));
  for (const each of file.exports) if (each.node.kind === 'export') addExport(surface, each);
  return surface;
});

function declaredBy(node: Node): Declaration[] {
  if (node.kind === 'function' || node.kind === 'class')
    return node.name && !node.is('method') ? [{ name: node.name, node }] : [];
  if (node.kind !== 'assign' || !/^(const|var)$/.test(node.name)) return [];
  return node.targets.flatMap(boundNames).map(({ name }) => ({ name, node }));
}

function addExport({ declarations, reexports }: ModuleSurface, offered: Export): void {
  const { name: exportedAs, node, local: name = node.last?.name ?? '', from } = offered;
  if (from) reexports.push({ exportedAs, ...from, node });
  else if (node.name === 'default') {
    const isDeclared = node.last?.kind === 'function' || node.last?.kind === 'class';
    declarations.push({ name, node: isDeclared ? node.last : node, exportedAs });
  } else {
    // A type has no declaration but its export, even where a value has its name.
    const local =
      node.first?.kind === 'alias' ? undefined : declarations.find((each) => each.name === name);
    if (local && local.exportedAs === undefined) local.exportedAs = exportedAs;
    else if (local?.exportedAs !== exportedAs)
      declarations.push({ name, node: local?.node ?? node, exportedAs });
  }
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
