import { declare, type Span } from '../build-tree';
import type { Node } from '../node';
import { afterTrivia, type Ast } from './syntax';
import { TypeReader } from './types';

type Target =
  | Ast.BindingPattern
  | Ast.AssignmentTargetMaybeDefault
  | Ast.BindingRestElement
  | Ast.AssignmentTargetRest;
type Callable = Ast.Function | Ast.ArrowFunctionExpression;

/** Reads functions, classes and the patterns that bind names. */
export abstract class DeclarationReader extends TypeReader {
  protected abstract block(syntax: Span & { body: readonly Ast.Statement[] }): Node;

  protected target(syntax: Target): Node {
    switch (syntax.type) {
      case 'Identifier':
        return this.node('name', this.bare(syntax), syntax.name);
      case 'ObjectPattern': {
        const parts = syntax.properties.map((part) =>
          part.type === 'RestElement' ? this.target(part) : this.keyedPart(part),
        );
        return this.node('pattern', this.bare(syntax), '', parts);
      }
      case 'ArrayPattern': {
        const parts = syntax.elements.map((part) => (part ? this.target(part) : this.hole(syntax)));
        return this.node('pattern', this.bare(syntax), '', parts).mark('positional');
      }
      case 'AssignmentPattern':
        return this.assignment(syntax, 'default', syntax.left, syntax.right);
      case 'RestElement':
        return this.target(syntax.argument).mark('rest');
      default:
        return this.expression(syntax);
    }
  }

  protected assignment(span: Span, name: string, left: Target, right: Ast.Expression | null): Node {
    const target = this.target(left);
    const node = this.node(
      'assign',
      span,
      name,
      right ? [target, this.expression(right)] : [target],
    );
    node.split = 1;
    return node;
  }

  /** Keeps the positions of the elements after it. */
  protected hole({ start }: Span): Node {
    return this.make('other', start, start, 'empty');
  }

  protected function(syntax: Callable, span: Span = syntax, head: Node[] = []): Node {
    const { body, params, id } = syntax;
    for (const parameter of params) head.push(this.parameter(parameter));
    if (body) head.push(body.type === 'BlockStatement' ? this.block(body) : this.expression(body));
    return this.annotated(this.node('function', span, id?.name, head), syntax.returnType)
      .mark('async', syntax.async)
      .mark('arrow', syntax.type === 'ArrowFunctionExpression');
  }

  protected method(syntax: Ast.MethodDefinition | Ast.ObjectMethodProperty): Node {
    const head = 'decorators' in syntax ? this.decorators(syntax.decorators) : [];
    // A method starts after its decorators, so that a finding is on the line of its name.
    const start = afterTrivia(this.text, head.at(-1)?.end ?? syntax.start);
    if (syntax.computed) head.push(this.expression(syntax.key as Ast.Expression));
    const node = this.function(syntax.value, { start, end: syntax.end }, head);
    node.name = this.keyOf(syntax);
    return node
      .mark('method')
      .mark('getter', syntax.kind === 'get')
      .mark('computed', syntax.computed)
      .mark('static', 'static' in syntax && syntax.static);
  }

  protected class(syntax: Ast.Class): Node {
    const { superClass, superTypeArguments } = syntax;
    const children = this.decorators(syntax.decorators);
    const bases = (syntax.implements ?? []).map((each) =>
      this.named(each, each.expression, each.typeArguments),
    );
    if (superClass) {
      children.push(this.expression(superClass));
      const span = { start: superClass.start, end: (superTypeArguments ?? superClass).end };
      bases.unshift(this.named(span, superClass, superTypeArguments).mark('embedded'));
    }
    for (const each of syntax.body.body) {
      const member = this.member(each);
      if (member) children.push(member);
    }
    const node = this.node('class', syntax, syntax.id?.name, children);
    return declare(node, this.node('type', syntax, 'class', bases));
  }

  protected enum(syntax: Ast.TSEnumDeclaration): Node {
    const members = syntax.body.members.flatMap(({ id: key, initializer, start, end }) => {
      const name = this.keyOf({ key, computed: false });
      return initializer
        ? this.make('property', start, end, name, [this.expression(initializer)])
        : [];
    });
    return this.node('class', syntax, syntax.id.name, members).mark('enum');
  }

  private member(syntax: Ast.ClassElement): Node | undefined {
    if (syntax.type === 'StaticBlock') return this.block(syntax).mark('static');
    if (syntax.type === 'TSIndexSignature') return undefined;
    if ('kind' in syntax) {
      if (syntax.value.body) return this.method(syntax);
      // An overload says nothing that its implementation does not.
      if (syntax.type === 'MethodDefinition') return undefined;
      const abstract = this.node('field', syntax, this.keyOf(syntax)).mark('method');
      return declare(abstract, this.signature(syntax, syntax.value.returnType));
    }
    const children = this.decorators(syntax.decorators);
    if (syntax.value) children.push(this.expression(syntax.value));
    const end = this.text[syntax.end - 1] === ';' ? syntax.end - 1 : syntax.end;
    const field = this.make('field', syntax.start, end, this.keyOf(syntax), children);
    return this.annotated(field, syntax.typeAnnotation)
      .mark('optional', syntax.optional === true)
      .mark('computed', syntax.computed)
      .mark('static', syntax.static);
  }

  private parameter(syntax: Ast.ParamPattern): Node {
    const isField = syntax.type === 'TSParameterProperty';
    const inner = isField ? syntax.parameter : syntax;
    const hasDefault = inner.type === 'AssignmentPattern';
    const bound = hasDefault ? inner.left : inner;
    const children = this.decorators(syntax.decorators);
    const start = Math.min(children[0]?.start ?? syntax.start, syntax.start);
    children.push(this.target(bound.type === 'RestElement' ? bound.argument : bound));
    if (hasDefault) children.push(this.expression(inner.right));
    return this.annotated(
      this.make('parameter', start, syntax.end, '', children),
      bound.typeAnnotation,
    )
      .mark('optional', hasDefault || bound.optional === true)
      .mark('rest', bound.type === 'RestElement')
      .mark('field', isField);
  }

  private decorators(list: readonly Ast.Decorator[] = []): Node[] {
    return list.map((each) => {
      const called = this.expression(each.expression);
      return this.node('decorator', each, called.name, [called]);
    });
  }

  /** Its first child is what it binds. A default value and a computed key may follow. */
  private keyedPart(syntax: Ast.BindingProperty | Ast.AssignmentTargetProperty): Node {
    const { value, computed } = syntax;
    if (syntax.shorthand) return this.target(value);
    const children =
      value.type === 'AssignmentPattern'
        ? [this.target(value.left), this.expression(value.right)]
        : [this.target(value)];
    if (computed) children.push(this.expression(syntax.key as Ast.Expression));
    return this.node('property', syntax, this.keyOf(syntax), children).mark('computed', computed);
  }

  /** oxc counts a target's `?` and its type as part of it, and at times its decorators. */
  private bare(
    syntax: Span & { typeAnnotation?: Span | null; optional?: boolean; decorators?: Span[] },
  ): Span {
    if (!syntax.typeAnnotation && !syntax.optional) return syntax;
    let end = syntax.typeAnnotation?.start ?? syntax.end;
    while (' \t\r\n?!'.includes(this.text.charAt(end - 1))) end--;
    const decorated = syntax.decorators?.at(-1)?.end;
    return {
      start: decorated === undefined ? syntax.start : afterTrivia(this.text, decorated),
      end,
    };
  }
}
