import type { Code } from '#analysis';
import { nameOf } from '#core';
import type { CodeFile, Node } from '#languages';
import { BROWSER_SDK, MIGRATION_CONFIG } from '#models';
import { isOwnSecret } from './names';

/** As in the description of an API. */
export function isExample(node: Node): boolean {
  const holder = node.closest('property');
  return holder !== undefined && (/^examples?$/.test(holder.name) || isExample(holder));
}

export function isExampleAt(file: CodeFile, offset: number): boolean {
  const literal = file.all('string').find(({ start, end }) => start <= offset && offset < end);
  return literal !== undefined && isExample(literal);
}

export function startsBrowserSdk(code: Code, literal: Node, name: string): boolean {
  const call = literal.within('call');
  return call !== undefined && /(token|key)$/i.test(name) && BROWSER_SDK.test(code.callee(call));
}

const stemOf = (path: string): string => nameOf(path).replace(/\.[cm]?[jt]s$/, '');

/** A migration signs nothing, so a key in its tool's config only gets past the check of settings. */
export function isOnlyForMigrations(code: Code, { file }: Node, name: string): boolean {
  const stem = stemOf(file.path);
  return (
    MIGRATION_CONFIG.test(stem) &&
    isOwnSecret(name) &&
    !code.files.some(({ imports }) => imports.some(({ specifier }) => stemOf(specifier) === stem))
  );
}
