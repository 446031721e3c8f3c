import { addGoLeaves } from './go-leaves';
import { between, refineShared, splitAssignment, type Grammar } from './grammar';
import { withoutMajorVersion, type Node } from './node';

export const go: Grammar = {
  kinds: {
    call_expression: 'call',
    index_expression: 'index',
    binary_expression: 'binary',
    unary_expression: 'unary',
    type_assertion_expression: 'assertion',
    composite_literal: 'object',
    literal_value: 'object',
    keyed_element: 'property',
    short_var_declaration: 'assign',
    assignment_statement: 'assign',
    var_spec: 'assign',
    const_spec: 'assign',
    range_clause: 'assign',
    function_declaration: 'function',
    method_declaration: 'function',
    func_literal: 'function',
    parameter_declaration: 'parameter',
    variadic_parameter_declaration: 'parameter',
    type_spec: 'class',
    type_alias: 'class',
    field_declaration: 'field',
    block: 'block',
    expression_case: 'block',
    communication_case: 'block',
    type_case: 'block',
    default_case: 'block',
    if_statement: 'if',
    for_statement: 'loop',
    expression_switch_statement: 'switch',
    type_switch_statement: 'switch',
    select_statement: 'switch',
    return_statement: 'return',
    break_statement: 'break',
    go_statement: 'go',
    defer_statement: 'defer',
    import_spec: 'import',
    package_clause: 'other',
    slice_expression: 'other',
    send_statement: 'other',
    inc_statement: 'other',
    dec_statement: 'other',
    receive_statement: 'other',
    slice_type: 'type',
    array_type: 'type',
    map_type: 'type',
    channel_type: 'type',
    function_type: 'type',
    interface_type: 'type',
    type_arguments: 'type',
    ERROR: 'error',
  },

  addLeaves: addGoLeaves,

  refine(node, syntax) {
    const { kind, first, last } = node;
    if (kind === 'assign') refineAssignment(node, syntax);
    else if (kind === 'function') refineFunction(node, syntax);
    else if (kind === 'import') readImport(node);
    else if (kind === 'field') refineField(node);
    else if (kind === 'parameter') refineParameter(node);
    else if (kind === 'class') node.name = /^\S+?\b/.exec(node.text)?.[0] ?? '';
    else if (kind === 'assertion') {
      node.type = between(node, first, undefined).replace(/^[\s)]*\.\(|\)$/g, '');
      node.children = node.children.slice(0, 1);
    } else if (kind === 'property') {
      node.name = first?.name ?? '';
      node.children = node.children.slice(-1);
    } else if (syntax === 'composite_literal' && last) {
      node.type = between(node, undefined, last).trim();
      node.children = last.children;
      for (const child of node.children) child.parent = node;
      last.kind = 'type';
    } else if (syntax === 'select_statement') node.name = 'select';
    else if (syntax === 'package_clause')
      node.file.packageName = node.text.replace(/^package\s+/, '');
    else refineShared(node);
  },
};

const DECLARATIONS: Record<string, string> = {
  var_spec: 'var',
  const_spec: 'const',
  range_clause: 'range',
};

function refineAssignment(node: Node, syntax: string): void {
  if (syntax === 'var_spec' || syntax === 'const_spec') {
    // The words between the names and the `=` are the type.
    const [head = '', names = ''] = /^([^\s,=]+(?:\s*,\s*[^\s,=]+)*)[^=]*/.exec(node.text) ?? [];
    node.children = node.children.filter(
      ({ start }) => start < node.start + names.length || start >= node.start + head.length,
    );
  }
  const bare = syntax === 'range_clause' && node.text.startsWith('range');
  const middle = bare ? '' : splitAssignment(node, /=/);
  node.name = DECLARATIONS[syntax] ?? /[-+*/%|&^:<>]{0,3}=/.exec(middle)?.[0] ?? '=';
  if (syntax === 'var_spec') node.type = middle.split('=')[0]?.trim() ?? '';
}

function refineFunction(node: Node, syntax: string): void {
  if (syntax === 'function_declaration') {
    node.name = /^func\s+([^\s([]+)/.exec(between(node, undefined, node.first))?.[1] ?? '';
  } else if (syntax === 'method_declaration') {
    node.type = node.first?.type.replace(/^\*|\[.*/g, '') ?? '';
    node.name = /\)\s*([^\s(]+)/.exec(between(node, node.first, node.children[1]))?.[1] ?? '';
  }
}

function refineParameter(node: Node): void {
  const names = /^[^\s,*.([]+(?:\s*,\s*[^\s,]+)*(?=\s)/.exec(node.text)?.[0] ?? '';
  const end = /^(chan|func)$/.test(names) ? node.start : node.start + names.length;
  node.children = node.children.filter(({ start }) => start < end);
  node.type = node.file.text.slice(end, node.end).trim();
}

function refineField(node: Node): void {
  const tag = node.last?.kind === 'string' ? node.last : undefined;
  const [, name, type = ''] =
    /^(?:(\w+)(?:,\s*\w+)*\s+)?([^]*)/.exec(between(node, undefined, tag).trim()) ?? [];
  node.name = name ?? type.replace(/^.*[.*]/, '');
  node.type = type;
}

function readImport(node: Node): void {
  const specifier = node.last?.name ?? '';
  const alias = between(node, undefined, node.last).trim();
  // By convention a package is named after its folder, less any "go" around that name.
  const folder = withoutMajorVersion(specifier).replace(/^.*\//, '');
  const name = folder.replace(/^go-|[-.]go$|-golang$/g, '').replaceAll('-', '');
  node.file.addImport(node, specifier, alias === '_' || alias === '.' ? '' : alias || name);
  // The package in `acme-routing` may also be called routing.
  const lastWord = folder.replace(/-go(lang)?$/, '').replace(/^.*-/, '');
  if (alias === '' && lastWord !== name && /^\w+$/.test(lastWord))
    node.file.addImport(node, specifier, lastWord);
}
