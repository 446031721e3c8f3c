import { parseAsync, registerDynamicLanguage, type NapiConfig, type SgNode } from '@ast-grep/napi';
import { GatesError, IGNORE_IT, LIMITS, memoise, nestedTooDeeply, once, tooLarge } from '#core';
import { go } from './go-grammar';
import { goLibraryPath } from './go-library';
import type { Grammar } from './grammar';
import { NO_NODES, Node, type CodeFile } from './node';
import { typescript } from './typescript-grammar';

const registerGo = once(() => {
  registerDynamicLanguage({
    go: { libraryPath: goLibraryPath(), languageSymbol: 'tree_sitter_go', extensions: ['go'] },
  });
});

const queryOf = memoise((grammar: Grammar): NapiConfig => ({
  rule: { kind: Object.keys(grammar.kinds).join(', ') },
}));

/** Fills in a file that has only its text. */
export async function parseCode(file: CodeFile): Promise<CodeFile> {
  const { path, text } = file;
  if (text.length > LIMITS.codeCharacters)
    throw tooLarge(path, LIMITS.codeCharacters, 'source code');
  if (file.isGo) registerGo();
  const grammar = file.isGo ? go : typescript;
  // Only .ts files may hold a `<T>x` cast, and any other may hold JSX.
  const dialect = file.isGo ? 'go' : /\.[cm]?ts$/.test(path) ? 'TypeScript' : 'Tsx';
  const tree = await parseAsync(dialect, text);
  // Each call into the parser is slow, so one query lists the nodes and their ranges nest them.
  const nodes = tree.root().findAll(queryOf(grammar));
  if (nodes.length > LIMITS.codeNodes) {
    const cause = `${path} has more than the limit of ${LIMITS.codeNodes.toLocaleString('en')} syntax nodes.`;
    throw new GatesError(cause, `Split it, or ${IGNORE_IT}.`);
  }
  buildTree(file, grammar, nodes);
  indexNodes(file, file.root);
  return file;
}

function buildTree(file: CodeFile, grammar: Grammar, found: readonly SgNode[]): void {
  const open = [{ node: file.root, syntax: '', children: [] as Node[] }];

  let reached = 0;
  function readUpTo(offset: number): void {
    const top = open.at(-1);
    if (top && offset > reached && top.node.kind !== 'type')
      grammar.addLeaves?.(top.node, top.syntax, top.children, reached, offset);
    reached = Math.max(reached, offset);
  }

  function close(): void {
    readUpTo(open.at(-1)?.node.end ?? 0);
    const top = open.pop();
    if (!top) return;
    const { node, syntax, children } = top;
    node.children = children.length > 0 ? children : NO_NODES;
    grammar.refine(node, syntax);
  }

  for (const match of found) {
    const { start, end } = match.range();
    while (open.length > 1 && start.index >= (open.at(-1)?.node.end ?? 0)) close();
    const parent = open.at(-1);
    if (!parent) continue;
    // Of what is inside a type, only comments are kept.
    if (parent.node.kind === 'type' && (file.isGo || match.kind() !== 'comment')) continue;
    if (open.length > LIMITS.codeNesting)
      throw nestedTooDeeply(`${file.path}:${start.line + 1}`, LIMITS.codeNesting);
    readUpTo(start.index);
    const syntax = String(match.kind());
    const node = new Node(file, grammar.kinds[syntax] ?? 'other', start.index, end.index);
    node.parent = parent.node;
    if (node.kind === 'comment') file.add(node);
    else {
      if (syntax === 'type_annotation') parent.node.type ||= node.text.replace(/^:\s*/, '');
      if (node.kind !== 'type') parent.children.push(node);
      open.push({ node, syntax, children: [] });
    }
  }
  while (open.length > 0) close();
}

function indexNodes(file: CodeFile, node: Node): void {
  const { children } = node;
  // An adopted decorator starts before its owner, and the index must stay in source order.
  for (const child of children) if (child.start < node.start) indexNodes(file, child);
  file.add(node);
  for (const child of children) if (child.start >= node.start) indexNodes(file, child);
}
