import { relativePath } from '#core';
import type { CodeFile, Node } from '#languages';
import {
  BROWSER_CALLS,
  BROWSER_GLOBALS,
  SERVER_MODULES,
  SIDE_CONVENTIONS,
  UI_MODULES,
  type SideConventions,
} from '#models';
import { exportsOf } from '../facts/exports';
import type { ProjectCode } from '../facts/project-code';

/** What a file shows by itself. An `interface` draws something, on whichever side imports it. */
export type Sign = 'server' | 'browser' | 'interface';

export interface Signs {
  ofFile: Map<CodeFile, Sign>;
  /** The parts of a page that stay on the server, such as its loader. */
  serverParts: Map<CodeFile, Node[]>;
}

export function signsIn({ code, wide, root = '.', packages = [] }: ProjectCode): Signs {
  const used = [...packages, ...code.files.flatMap(({ imports }) => imports.map((i) => i.module))];
  const conventions = SIDE_CONVENTIONS.filter((each) => used.some((m) => each.packages.test(m)));
  const running = new Set(wide.callsTo(BROWSER_CALLS).map(({ file }) => file));
  const touchesPage = new Set(
    wide
      .named('name', BROWSER_GLOBALS)
      .filter((node) => node.parent?.kind === 'member' && !wide.bindingOf(node))
      .filter((node) => wide.origin(node) === node.name)
      .map(({ file }) => file),
  );
  const own = new Set(code.files);
  const signs: Signs = { ofFile: new Map(), serverParts: new Map() };
  for (const file of wide.files) {
    const applying = own.has(file) ? conventions : [];
    const stated = statedSide(file, relativePath(root, file.path), applying);
    const draws = /\.[jt]sx$/.test(file.path) || loads(file, UI_MODULES);
    const parts = stated ? [] : serverPartsOf(file, applying);
    if (stated) signs.ofFile.set(file, stated);
    else if (parts.length > 0 && draws) {
      signs.ofFile.set(file, 'browser');
      signs.serverParts.set(file, parts);
    } else if (running.has(file)) signs.ofFile.set(file, 'browser');
    else if (parts.length > 0 || loads(file, SERVER_MODULES)) signs.ofFile.set(file, 'server');
    else if (draws || touchesPage.has(file)) signs.ofFile.set(file, 'interface');
  }
  return signs;
}

function loads({ imports }: CodeFile, modules: RegExp): boolean {
  return imports.some(({ module, node }) => node.name !== 'type' && modules.test(module));
}

function statedSide(
  file: CodeFile,
  path: string,
  conventions: readonly SideConventions[],
): Sign | undefined {
  const directives = file.root.childrenOf('string').map(({ name }) => name);
  if (directives.includes('use client') || loads(file, /^client-only$/)) return 'browser';
  if (directives.includes('use server')) return 'server';
  if (conventions.some(({ server }) => server?.test(path))) return 'server';
  return conventions.some(({ browser }) => browser?.test(path)) ? 'browser' : undefined;
}

function serverPartsOf(file: CodeFile, conventions: readonly SideConventions[]): Node[] {
  return conventions.flatMap(({ serverExports }) =>
    serverExports ? exportsOf(file, serverExports).map(({ node }) => node) : [],
  );
}
