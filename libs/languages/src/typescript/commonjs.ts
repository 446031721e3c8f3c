import type { CodeFile, Export, Node } from '../node';

/** Adds what a file assigns to `module.exports` and `exports`, outside its functions. */
export function addCommonJsExports(file: CodeFile): void {
  for (const assignment of file.all('assign')) {
    const [target, assigned] = assignment.children;
    if (assignment.name !== '=' || !target || !assigned) continue;
    const name = exportedName(target);
    if (name === undefined || assignment.closest('function')) continue;
    let value = assigned;
    while (value.kind === 'assign' && value.last) value = value.last;
    // Compilers start with `exports.a = exports.b = void 0`.
    if (value.kind === 'unary' && value.name === 'void') continue;
    const isWhole = target.path === 'module.exports';
    file.exports.push({ ...offer(name, assignment, value), ...(isWhole && { isWhole }) });
    if (isWhole) addMembers(assignment, value);
  }
}

function exportedName({ kind, name, first, last }: Node): string | undefined {
  if (kind === 'member' && name === 'exports' && first?.path === 'module') return 'default';
  if (first?.name !== 'exports' || !/^(module\.)?exports$/.test(first.path)) return undefined;
  if (kind === 'member') return name;
  return kind === 'index' && last?.kind === 'string' ? last.name : undefined;
}

function addMembers(node: Node, whole: Node): void {
  const { exports } = node.file;
  const passOn = (value: Node | undefined): void => {
    const specifier = requiredBy(value);
    if (specifier !== undefined)
      exports.push({ name: '*', node, from: { specifier, member: '*' } });
  };
  passOn(whole);
  for (const part of whole.kind === 'object' ? whole.children : []) {
    if (part.kind === 'unary') passOn(part.first);
    else if (!part.is('computed'))
      exports.push(offer(part.name, node, part.kind === 'property' ? (part.last ?? part) : part));
  }
}

function offer(name: string, node: Node, value: Node): Export {
  return value.kind === 'name' ? { name, node, local: value.name } : { name, node, value };
}

function requiredBy(node: Node | undefined): string | undefined {
  const source = node?.kind === 'call' && node.path === 'require()' ? node.children[1] : undefined;
  return source?.kind === 'string' ? source.name : undefined;
}
