import { between, refineShared, splitAssignment, type Grammar } from './grammar';
import { HOLE, Node } from './node';

export const typescript: Grammar = {
  kinds: {
    identifier: 'name',
    this: 'name',
    super: 'name',
    true: 'name',
    false: 'name',
    null: 'name',
    undefined: 'name',
    import: 'name',
    meta_property: 'name',
    shorthand_property_identifier_pattern: 'name',
    shorthand_property_identifier: 'property',
    member_expression: 'member',
    call_expression: 'call',
    new_expression: 'call',
    subscript_expression: 'index',
    string: 'string',
    template_string: 'template',
    template_substitution: 'other',
    number: 'number',
    regex: 'other',
    binary_expression: 'binary',
    unary_expression: 'unary',
    await_expression: 'unary',
    spread_element: 'unary',
    ternary_expression: 'choice',
    non_null_expression: 'assertion',
    object: 'object',
    pair: 'property',
    pair_pattern: 'property',
    array: 'array',
    object_pattern: 'pattern',
    array_pattern: 'pattern',
    variable_declarator: 'assign',
    assignment_expression: 'assign',
    augmented_assignment_expression: 'assign',
    object_assignment_pattern: 'assign',
    enum_assignment: 'property',
    enum_declaration: 'class',
    function_declaration: 'function',
    function_expression: 'function',
    generator_function_declaration: 'function',
    arrow_function: 'function',
    method_definition: 'function',
    required_parameter: 'parameter',
    optional_parameter: 'parameter',
    class_declaration: 'class',
    abstract_class_declaration: 'class',
    class: 'class',
    public_field_definition: 'field',
    decorator: 'decorator',
    statement_block: 'block',
    switch_case: 'block',
    switch_default: 'block',
    if_statement: 'if',
    switch_statement: 'switch',
    for_statement: 'loop',
    for_in_statement: 'loop',
    while_statement: 'loop',
    do_statement: 'loop',
    try_statement: 'try',
    catch_clause: 'catch',
    return_statement: 'return',
    throw_statement: 'throw',
    break_statement: 'break',
    export_statement: 'export',
    export_clause: 'type',
    import_statement: 'import',
    import_specifier: 'other',
    update_expression: 'other',
    type_annotation: 'type',
    type_arguments: 'type',
    type_parameters: 'type',
    interface_declaration: 'type',
    type_alias_declaration: 'type',
    ambient_declaration: 'type',
    literal_type: 'type',
    comment: 'comment',
    ERROR: 'error',
  },

  refine(node, syntax) {
    const { kind } = node;
    if (kind === 'assign') refineAssignment(node, syntax);
    else if (kind === 'function') refineFunction(node, syntax);
    else if (kind === 'property') refineProperty(node, syntax);
    else if (kind === 'template') refineTemplate(node);
    else if (kind === 'import') readImport(node);
    else if (kind === 'export') refineExport(node);
    else if (kind === 'class') refineClass(node);
    else if (kind === 'decorator') node.name = node.first?.name ?? '';
    else if (kind === 'field') node.name = MEMBER_NAME.exec(afterDecorators(node))?.[1] ?? '';
    else refineShared(node);
    if (kind === 'call' && /^(require|import)$/.test(node.name)) readRequire(node);
  },
};

const MEMBER_NAME =
  /^\s*(?:(?:public|private|protected|static|readonly|override|declare|async|get|set)\s+)*(?:\*\s*)?['"]?([\w$#]+)/;

function afterDecorators(node: Node): string {
  const start = node.childrenOf('decorator').at(-1)?.end ?? node.start;
  return node.file.text.slice(start, Math.min(node.end, start + 200));
}

function refineAssignment(node: Node, syntax: string): void {
  node.split = 1;
  if (syntax === 'variable_declarator') {
    const before = node.file.text.slice(Math.max(0, node.start - 12), node.start);
    node.name = /const\s+$/.test(before) ? 'const' : 'var';
  } else if (syntax === 'object_assignment_pattern') node.name = 'default';
  else node.name = /[-+*/%|&^?<>]{0,3}=/.exec(splitAssignment(node, /=/))?.[0] ?? '=';
}

function refineFunction(node: Node, syntax: string): void {
  const { first, children } = node;
  if (syntax === 'method_definition')
    node.name = MEMBER_NAME.exec(afterDecorators(node))?.[1] ?? '';
  else if (first?.kind !== 'name' || children.length < 2) return;
  else if (syntax !== 'arrow_function') {
    node.name = first.name;
    first.kind = 'type';
  } else {
    const parameter = wrap(first, 'parameter');
    parameter.parent = node;
    node.children = [parameter, ...children.slice(1)];
  }
}

function wrap(inner: Node, kind: Node['kind']): Node {
  const outer = new Node(inner.file, kind, inner.start, inner.end);
  outer.children = [inner];
  inner.parent = outer;
  return outer;
}

function refineProperty(node: Node, syntax: string): void {
  if (syntax === 'shorthand_property_identifier') {
    const value = new Node(node.file, 'name', node.start, node.end);
    value.name = node.name = node.text;
    value.parent = node;
    node.children = [value];
    return;
  }
  const { first, children } = node;
  node.name =
    first?.start === node.start
      ? first.name
      : (/^[\w$]*/.exec(between(node, undefined, first))?.[0] ?? '');
  if (children.length > 1 && first?.start === node.start) node.children = children.slice(1);
}

function refineTemplate(node: Node): void {
  const holes = node.children;
  const parts = [...holes, undefined].map((hole, i) => between(node, holes[i - 1], hole));
  node.name = parts.join(HOLE).slice(1, -1);
  node.children = holes.map((hole) => hole.first ?? hole);
  for (const child of node.children) child.parent = node;
  if (holes.length === 0) node.kind = 'string';
}

function refineClass(node: Node): void {
  const { children } = node;
  const gaps = [...children, undefined].map((child, i) => between(node, children[i - 1], child));
  const keyword = gaps.findIndex((gap) => /\b(class|enum)\b/.test(gap));
  const keywordEnd = children[keyword - 1]?.end ?? node.start;
  const head = node.file.text.slice(keywordEnd, keywordEnd + 200);
  node.name = /\b(?:class|enum)\s+([\w$]+)/.exec(head)?.[1] ?? '';
  // The parser puts a method's decorators beside it, and a field's inside it.
  adoptDecorators(node, (decorator) => decorator.start > keywordEnd);
}

function adoptDecorators(node: Node, moves: (decorator: Node) => boolean): void {
  let pending: Node[] = [];
  node.children = node.children.filter((child) => {
    if (child.kind === 'decorator' && moves(child)) {
      pending.push(child);
      return false;
    }
    for (const decorator of pending) decorator.parent = child;
    if (pending.length > 0) child.children = [...pending, ...child.children];
    pending = [];
    return true;
  });
}

function refineExport(node: Node): void {
  adoptDecorators(node, () => true);
  const head = between(node, undefined, node.first);
  if (/\bexport\s*(default\b|=)/.test(head)) node.name = 'default';
  else if (node.first?.kind === 'string' || (node.last?.kind === 'string' && head.includes('*'))) {
    node.name = 'from';
    node.file.addImport(node, node.last?.name ?? '');
  }
}

function readImport(node: Node): void {
  const specifier = node.last?.name ?? '';
  if (/^import\s+type\s/.test(node.text)) node.name = 'type';
  const bound = node.children.slice(0, -1).filter(({ start }) => start > node.start);
  if (bound.length === 0) node.file.addImport(node, specifier);
  for (const { kind, name, first, last } of bound) {
    if (kind === 'name') node.file.addImport(node, specifier, name);
    else
      node.file.addImport(
        node,
        specifier,
        last?.name,
        first?.name === 'default' ? '' : first?.name,
      );
  }
  node.children = [];
}

/** The names that these bind are ordinary variables, whose value is the module. */
function readRequire(node: Node): void {
  const [source] = node.args;
  if (node.first?.kind === 'name' && source?.kind === 'string')
    node.file.addImport(node, source.name);
}
