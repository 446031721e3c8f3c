import { calledName, declare } from '../build-tree';
import { HOLE, type Node } from '../node';
import { DeclarationReader } from './declarations';
import type { Ast } from './syntax';

type Operand = Ast.Expression | Ast.SpreadElement | Ast.PrivateIdentifier;
type Call = Ast.CallExpression | Ast.NewExpression | Ast.TaggedTemplateExpression;

/** Reads expressions. Parentheses, casts and `yield` are looked through. */
export abstract class ExpressionReader extends DeclarationReader {
  protected expression(syntax: Operand): Node {
    switch (syntax.type) {
      case 'Identifier':
        return this.node('name', syntax, syntax.name);
      case 'MemberExpression':
        return this.access(syntax).mark('optional', syntax.optional);
      case 'Literal':
        return this.literal(syntax);
      case 'CallExpression':
        return this.call(syntax, syntax.callee, syntax.arguments).mark('optional', syntax.optional);
      case 'NewExpression':
        return this.call(syntax, syntax.callee, syntax.arguments).mark('new');
      case 'TaggedTemplateExpression':
        return this.call(syntax, syntax.tag, [syntax.quasi]).mark('tagged');
      case 'ImportExpression':
        return this.dynamicImport(syntax);
      case 'ObjectExpression': {
        const properties = syntax.properties.map((each) => this.property(each));
        return this.node('object', syntax, '', properties);
      }
      case 'ArrayExpression': {
        const items = syntax.elements.map((each) =>
          each ? this.expression(each) : this.hole(syntax),
        );
        return this.node('array', syntax, '', items);
      }
      case 'TemplateLiteral':
        return this.template(syntax);
      case 'BinaryExpression':
      case 'LogicalExpression':
        return this.node('binary', syntax, syntax.operator, this.each([syntax.left, syntax.right]));
      case 'UnaryExpression':
        return this.node('unary', syntax, syntax.operator, [this.expression(syntax.argument)]);
      case 'AwaitExpression':
        return this.node('unary', syntax, 'await', [this.expression(syntax.argument)]);
      case 'SpreadElement':
        return this.node('unary', syntax, '...', [this.expression(syntax.argument)]);
      case 'UpdateExpression':
        return this.node('other', syntax, syntax.operator, [this.expression(syntax.argument)]);
      case 'ConditionalExpression':
        return this.node(
          'choice',
          syntax,
          '',
          this.each([syntax.test, syntax.consequent, syntax.alternate]),
        );
      case 'AssignmentExpression':
        return this.assignment(syntax, syntax.operator, syntax.left, syntax.right);
      case 'SequenceExpression':
        return this.node('other', syntax, 'sequence', this.each(syntax.expressions));
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return this.function(syntax);
      case 'ClassExpression':
      case 'ClassDeclaration':
        return this.class(syntax);
      case 'TSNonNullExpression':
        return this.node('assertion', syntax, '', [this.expression(syntax.expression)]);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSTypeAssertion':
        return this.cast(this.expression(syntax.expression), syntax.typeAnnotation).mark(
          'cast',
          syntax.type !== 'TSSatisfiesExpression',
        );
      case 'ChainExpression':
      case 'ParenthesizedExpression':
      case 'TSInstantiationExpression':
        return this.expression(syntax.expression);
      case 'YieldExpression':
        return syntax.argument
          ? this.expression(syntax.argument)
          : this.node('other', syntax, 'yield');
      case 'JSXElement':
      case 'JSXFragment':
        return this.element(syntax);
      default:
        // Such as `this`, `super` and `import.meta`.
        return this.node('name', syntax, this.text.slice(syntax.start, syntax.end));
    }
  }

  private each(list: readonly Operand[]): Node[] {
    return list.map((each) => this.expression(each));
  }

  private access(syntax: Ast.MemberExpression): Node {
    const object = this.expression(syntax.object);
    if (syntax.computed)
      return this.node('index', syntax, '', [object, this.expression(syntax.property)]);
    const { type, name } = syntax.property;
    return this.node('member', syntax, type === 'Identifier' ? name : `#${name}`, [object]);
  }

  private literal(syntax: Extract<Ast.Expression, { type: 'Literal' }>): Node {
    const { start, end, value } = syntax;
    if (typeof value === 'string')
      return this.node('string', syntax, this.text.slice(start + 1, end - 1));
    const isNumber = typeof value === 'number' || 'bigint' in syntax;
    const kind = 'regex' in syntax ? 'regex' : isNumber ? 'number' : 'name';
    return this.node(kind, syntax, this.text.slice(start, end));
  }

  private template(syntax: Ast.TemplateLiteral): Node {
    // The range of each part includes the marks around it.
    const parts = syntax.quasis.map(({ start, end, tail }) =>
      this.text.slice(start + 1, end - (tail ? 1 : 2)),
    );
    const holes = this.each(syntax.expressions);
    return this.node(holes.length > 0 ? 'template' : 'string', syntax, parts.join(HOLE), holes);
  }

  private call(syntax: Call, called: Ast.Expression, args: readonly Operand[]): Node {
    const callee = this.expression(called);
    const children = [callee];
    for (const each of args) children.push(this.expression(each));
    const node = this.node('call', syntax, calledName(callee), children);
    if (callee.name === 'require' && callee.kind === 'name') this.loads(node);
    const type = syntax.typeArguments?.params[0];
    return type ? declare(node, this.type(type)) : node;
  }

  private dynamicImport(syntax: Ast.ImportExpression): Node {
    const { start, source, options } = syntax;
    const callee = this.make('name', start, start + 'import'.length, 'import');
    const args = this.each(options ? [source, options] : [source]);
    return this.loads(this.node('call', syntax, 'import', [callee, ...args]));
  }

  /** The names that such a call binds are ordinary variables, whose value is the module. */
  private loads(call: Node): Node {
    const source = call.children[1];
    if (source?.kind === 'string') this.file.addImport(call, source.name);
    return call;
  }

  /** A literal has no type but the one that it is cast to. */
  private cast(value: Node, syntax: Ast.TSType): Node {
    if (value.kind !== 'object' && value.kind !== 'array') return value;
    const type = this.type(syntax);
    return type.name === 'const' ? value : declare(value, type);
  }

  private property(syntax: Ast.ObjectPropertyKind): Node {
    if (syntax.type === 'SpreadElement') return this.expression(syntax);
    if (syntax.method || syntax.kind !== 'init') return this.method(syntax);
    const { key, value, computed } = syntax;
    const children = computed ? this.each([key, value]) : [this.expression(value)];
    return this.node('property', syntax, this.keyOf(syntax), children).mark('computed', computed);
  }

  /** Its children are the component that it names, the values of its attributes, and its content. */
  private element(syntax: Ast.JSXElement | Ast.JSXFragment): Node {
    const opening = syntax.type === 'JSXElement' ? syntax.openingElement : undefined;
    const tag = opening?.name;
    const isComponent =
      tag?.type === 'JSXMemberExpression' ||
      (tag?.type === 'JSXIdentifier' && !/^[a-z]/.test(tag.name));
    const children = isComponent ? [this.component(tag)] : [];
    for (const each of [...(opening?.attributes ?? []), ...syntax.children]) {
      const part = each.type === 'JSXAttribute' ? each.value : each;
      if (!part || part.type === 'JSXText') continue;
      if (part.type === 'JSXSpreadAttribute')
        children.push(this.node('unary', part, '...', [this.expression(part.argument)]));
      else if (!('expression' in part)) children.push(this.expression(part));
      else if (part.expression.type !== 'JSXEmptyExpression')
        children.push(this.expression(part.expression));
    }
    return this.node('other', syntax, 'jsx', children);
  }

  private component(syntax: Ast.JSXMemberExpressionObject): Node {
    return syntax.type === 'JSXIdentifier'
      ? this.node('name', syntax, syntax.name)
      : this.node('member', syntax, syntax.property.name, [this.component(syntax.object)]);
  }
}
