import type { Node } from 'libpg-query';
import { quote, quoteLiteral } from './clause';
import { tryToParse } from './script';
import { allOf, as, columnNameOf, literalOf, withoutCasts, wordsOf } from './tree';

type Variables = ReadonlyMap<string, string | undefined>;

/** The value of a PL/pgSQL expression, where it is built from constants alone. */
export function constantText(expression: string, variables: Variables): string | undefined {
  return evaluate(parseExpression(expression), variables);
}

/** The same for each element of `ARRAY[…]`. */
export function constantList(expression: string, variables: Variables): string[] | undefined {
  const { elements } = as(withoutCasts(parseExpression(expression)), 'A_ArrayExpr') ?? {};
  const values = elements?.map((element) => evaluate(element, variables));
  return values?.every((value) => value !== undefined) ? values : undefined;
}

function parseExpression(expression: string): Node | undefined {
  const parsed = tryToParse(`SELECT ${expression}`);
  const select = Array.isArray(parsed) ? as(parsed[0]?.node, 'SelectStmt') : undefined;
  if (select?.fromClause) return undefined;
  return allOf(select?.targetList, 'ResTarget')[0]?.val;
}

function evaluate(expression: Node | undefined, variables: Variables): string | undefined {
  const node = withoutCasts(expression);
  if (!node) return undefined;
  if ('ColumnRef' in node) {
    return node.ColumnRef.fields?.length === 1
      ? variables.get(columnNameOf(node) ?? '')
      : undefined;
  }
  const [operation, call] = [as(node, 'A_Expr'), as(node, 'FuncCall')];
  if (!operation && !call) return literalOf(node);

  const operands = operation ? [operation.lexpr, operation.rexpr] : (call?.args ?? []);
  const values = operands.map((operand) => evaluate(operand, variables));
  if (!values.every((value) => value !== undefined)) return undefined;
  const [first = '', ...rest] = values;
  switch (wordsOf(operation?.name ?? call?.funcname).at(-1)) {
    case '||':
    case 'concat':
      return values.join('');
    case 'quote_ident':
      return quote(first);
    case 'quote_literal':
      return quoteLiteral(first);
    case 'format':
      return format(first, rest);
    default:
      return undefined;
  }
}

function format(template: string, values: readonly string[]): string {
  let next = 0;
  return template.replace(/%(?:(\d+)\$)?([sIL%])/g, (_, position: string | undefined, type) => {
    if (type === '%') return '%';
    if (position) next = Number(position) - 1;
    const value = values[next++] ?? '';
    return type === 'I' ? quote(value) : type === 'L' ? quoteLiteral(value) : value;
  });
}
