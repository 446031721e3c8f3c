import { listSome, type Location } from '#core';
import type { CodeFile, Node } from './node';

export function locationOf(node: Node): Location {
  return node.file.locate(node.start);
}

/** The comments of a file, in groups that no code and no blank line divides. */
export function commentRuns(file: CodeFile): Node[][] {
  const runs: Node[][] = [];
  for (const comment of file.all('comment')) {
    const run = runs.at(-1);
    const gap = file.text.slice(run?.at(-1)?.end, comment.start);
    if (run && /^[ \t]*(?:\n[ \t]*)?$/.test(gap)) run.push(comment);
    else runs.push([comment]);
  }
  return runs;
}

/** The expression behind `await`, `&`, `*` and assertions. */
export function unwrapped(node: Node): Node {
  const wraps =
    node.kind === 'assertion' || (node.kind === 'unary' && /^(await|&|\*)$/.test(node.name));
  return wraps && node.first ? unwrapped(node.first) : node;
}

/** The assignment that receives an expression's value. */
export function assignmentOf(node: Node): Node | undefined {
  const { parent } = node;
  if (parent?.kind === 'unary' || parent?.kind === 'assertion') return assignmentOf(parent);
  return parent?.kind === 'assign' && parent.values.includes(node) ? parent : undefined;
}

/** The last call of a chain such as `a().b().c()`, given any call in it. */
export function endOfChain(node: Node): Node {
  const { parent } = node;
  const continues = parent?.first === node && (parent.kind === 'member' || parent.kind === 'call');
  return continues ? endOfChain(parent) : node;
}

/** Whether the expression is a statement of its own, so that its value is dropped. */
export function isStatement({ parent }: Node): boolean {
  return parent?.kind === 'block' || parent?.kind === 'file';
}

/** A function's own name, or that of the variable, property or field that holds it. */
export function nameOfFunction(node: Node): string {
  if (node.name) return node.name;
  // A wrapper such as `catchAsync(() => …)` does not change what it is called.
  const holder =
    node.parent?.kind === 'call' &&
    !node.file.semantics.packages &&
    node.parent.args.length === 1 &&
    node.parent.first?.kind === 'name'
      ? node.parent.parent
      : node.parent;
  if (holder?.kind === 'assign') return holder.first?.name ?? '';
  return holder?.kind === 'property' || holder?.kind === 'field' ? holder.name : '';
}

/** The names that a variable or a pattern binds. */
export function boundNames(target: Node): Node[] {
  if (target.kind === 'name') return [target];
  if (target.kind === 'pattern') return target.children.flatMap(boundNames);
  const isPart = target.kind === 'property' || target.kind === 'assign';
  return isPart && target.first ? boundNames(target.first) : [];
}

/** What a gate says of the files that have syntax errors. */
export function notesOnSyntax(files: readonly CodeFile[]): string[] {
  const broken = files.flatMap((file) => {
    const [error] = file.all('error');
    return error ? `${file.path}:${locationOf(error).line}` : [];
  });
  if (broken.length === 0) return [];
  return [
    `Some code could not be parsed, so findings near it may be missing: ${listSome(broken)}.`,
  ];
}
