import { parentOf, uniqueBy } from '#core';
import { mentionsOf, type Binding, type Code } from '#analysis';
import { unwrapped, type Node } from '#languages';
import { isAssigned, type ProjectText } from '#rules';
import { mapWrites } from '../map-writes';

const isExported = (name: string): boolean => /^\p{Lu}/u.test(name);

/** The first write to each map that is proven to be nil there. */
export function writesToNilMaps(code: Code, others: readonly ProjectText[]): Node[] {
  const proven = mapWrites(code).filter(
    ({ map }) => isNil(code, map) && !maySetIt(code, map, others),
  );
  const identity = ({ map }: { map: Node }): unknown => code.declarationOf(map).holder ?? map.path;
  return uniqueBy(proven, identity).map(({ map }) => map);
}

/** Generated code is not parsed, though it is part of its package. */
function maySetIt(code: Code, map: Node, others: readonly ProjectText[]): boolean {
  const binding = code.bindingOf(map);
  if (map.kind === 'index' || (binding && binding.scope.kind !== 'file')) return false;
  return others.some(
    ({ path, text }) =>
      /(?<!_test)\.go$/.test(path) &&
      parentOf(path) === parentOf(map.file.path) &&
      text.includes(map.name),
  );
}

function isNil(code: Code, map: Node): boolean {
  if (map.kind === 'index') return isMissingInnerMap(code, map);
  if (map.kind === 'member')
    return isFieldOfNewValue(code, map) || isFieldThatNothingSets(code, map);
  const binding = map.kind === 'name' ? code.bindingOf(map) : undefined;
  if (!binding || !startsEmpty(binding)) return false;
  if (binding.scope.kind !== 'file') return mentionsUpTo(binding, map).every(leavesAlone);
  const others = inPackage(code, 'name', map).filter((name) => name.parent !== binding.declaration);
  const isOurs = (name: Node): boolean => code.bindingOf(name)?.scope.kind === 'file';
  return !isExported(map.name) && others.filter(isOurs).every(leavesAlone);
}

function startsEmpty({ declaration, value }: Binding): boolean {
  return (
    declaration.is('result') ||
    (declaration.name === 'var' && declaration.kind === 'assign' && !value)
  );
}

/** Whether this use of a map can neither make it, nor show that its author has thought of nil. */
function leavesAlone(use: Node): boolean {
  const { kind, name } = use.parent ?? use;
  return (
    !isAssigned(use) &&
    kind !== 'member' &&
    kind !== 'binary' &&
    !(kind === 'unary' && name === '&')
  );
}

/** The uses of a local variable that may have run before a node. A loop, a closure or a goto can bring later ones first. */
function mentionsUpTo(binding: Binding, node: Node): Node[] {
  const { declaration, scope } = binding;
  const mayRepeat =
    node.scope !== declaration.scope ||
    node.closest('loop')?.contains(declaration) === false ||
    scope.all('other').some(({ name }) => name === 'goto');
  return mentionsOf(binding).filter(
    (use) => use.parent !== declaration && (mayRepeat || use.start <= node.end),
  );
}

function inPackage(code: Code, kind: Node['kind'], { name, file }: Node): Node[] {
  return code.named(kind, name).filter((node) => parentOf(node.file.path) === parentOf(file.path));
}

/** `t := T{}`, and then `t.field[key] = …` before anything could set the field. */
function isFieldOfNewValue(code: Code, map: Node): boolean {
  const binding = map.first?.kind === 'name' ? code.bindingOf(map.first) : undefined;
  const field = code.declarationOf(map).holder;
  if (!binding || binding.scope.kind === 'file' || binding.keys.length > 0 || !map.first)
    return false;
  if (field?.parent !== code.classOf(map.first)) return false;
  const value = binding.value && unwrapped(binding.value);
  const lacksIt =
    value?.kind === 'object'
      ? value.children.every(({ kind, name }) => kind === 'property' && name !== map.name)
      : value
        ? value.kind === 'call' &&
          code.foreignOrigin(value.first) === 'new' &&
          value.declared?.name === field?.parent?.name
        : startsEmpty(binding);
  return (
    lacksIt &&
    mentionsUpTo(binding, map).every(({ parent: use }) => {
      if (use?.kind !== 'member') return false;
      return use.name === map.name
        ? leavesAlone(use)
        : code.declarationOf(use).holder?.kind === 'field';
    })
  );
}

/** Only its own package can set such a field, and not even reflection can. */
function isFieldThatNothingSets(code: Code, map: Node): boolean {
  const field = code.declarationOf(map).holder;
  const owner = field?.parent;
  if (field?.kind !== 'field' || owner?.kind !== 'class' || isExported(field.name)) return false;
  return (
    inPackage(code, 'property', field).length === 0 &&
    inPackage(code, 'member', field).every(leavesAlone) &&
    !hasPositionalLiteral(code, owner)
  );
}

/** A literal with no keys sets every field. One whose type is left out may be of any type. */
function hasPositionalLiteral(code: Code, owner: Node): boolean {
  return code.files
    .filter(({ path }) => parentOf(path) === parentOf(owner.file.path))
    .flatMap((file) => file.all('object'))
    .some(
      ({ first, declared, children }) =>
        first?.kind !== 'property' &&
        children.length === owner.children.length &&
        declared?.name !== '[]',
    );
}

/** `m[a][b] = …` on a local map of maps that starts empty, and is never given an inner one. */
function isMissingInnerMap(code: Code, inner: Node): boolean {
  const binding = inner.first?.kind === 'name' ? code.bindingOf(inner.first) : undefined;
  const { value, keys, scope } = binding ?? {};
  if (
    !binding ||
    !value ||
    keys?.length !== 0 ||
    scope?.kind === 'file' ||
    value.declared?.name !== 'map'
  )
    return false;
  const isEmpty =
    value.kind === 'object'
      ? value.children.length === 0
      : code.foreignOrigin(value.first) === 'make';
  return (
    isEmpty &&
    mentionsUpTo(binding, inner).every(
      ({ parent: use }) =>
        use?.kind === 'index' && use.parent?.kind === 'index' && use.parent.first === use,
    )
  );
}
