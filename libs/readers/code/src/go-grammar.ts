import { withoutMajorVersion } from './code-file';
import { between, refineShared, splitAssignment, type Grammar } from './grammar';
import type { Node } from './node';

export const go: Grammar = {
  kinds: {
    identifier: 'name',
    true: 'name',
    false: 'name',
    nil: 'name',
    iota: 'name',
    selector_expression: 'member',
    call_expression: 'call',
    index_expression: 'index',
    interpreted_string_literal: 'string',
    raw_string_literal: 'string',
    rune_literal: 'string',
    int_literal: 'number',
    float_literal: 'number',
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
    comment: 'comment',
    ERROR: 'error',
  },

  refine(node, syntax) {
    const { kind, first, last } = node;
    if (kind === 'assign') refineAssignment(node, syntax);
    else if (kind === 'function') refineFunction(node, syntax);
    else if (kind === 'import') readImport(node);
    else if (kind === 'field') refineField(node);
    else if (kind === 'parameter')
      node.type = between(node, node.childrenOf('name').at(-1), undefined).trim();
    else if (kind === 'class') node.name = /^\S+?\b/.exec(node.text)?.[0] ?? '';
    else if (kind === 'assertion')
      node.type = between(node, first, undefined).replace(/^[\s)]*\.\(|\)$/g, '');
    else if (kind === 'property') {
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
  const bare = syntax === 'range_clause' && node.text.startsWith('range');
  const middle = bare ? '' : splitAssignment(node, /=/);
  node.name = DECLARATIONS[syntax] ?? /[-+*/%|&^:<>]*=/.exec(middle)?.[0] ?? '=';
  if (syntax === 'var_spec') node.type = middle.split('=')[0]?.trim() ?? '';
}

function refineFunction(node: Node, syntax: string): void {
  if (syntax === 'function_declaration') {
    node.name = node.first?.name ?? '';
    if (node.first) node.first.kind = 'type';
  } else if (syntax === 'method_declaration') {
    node.type = node.first?.type.replace(/^\*|\[.*/g, '') ?? '';
    node.name = /\)\s*([^\s(]+)/.exec(between(node, node.first, node.children[1]))?.[1] ?? '';
  }
}

function refineField(node: Node): void {
  const tag = node.last?.kind === 'string' ? node.last : undefined;
  const [, name, type = ''] =
    /^(?:(\w+)(?:,\s*\w+)*\s+)?([^]*)$/.exec(between(node, undefined, tag).trim()) ?? [];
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
}
