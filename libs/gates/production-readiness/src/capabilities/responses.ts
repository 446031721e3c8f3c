import type { Code } from '#analysis';
import type { Node } from '#languages';

const SETS_HEADER = /^(Set|Add|Header|SetHeader|set|setHeader|header|append)$/;

/** The places that set a response header, each with the header's value. */
export function headersSet(code: Code, header: RegExp): { node: Node; value?: Node }[] {
  const named = (node: Node | undefined): boolean =>
    header.test(
      code.stringOf(node) ??
        node?.name.replace(/^Header/, '').replace(/(?<=[A-Za-z])(?=[A-Z][a-z])/g, '-') ??
        '',
    );
  return [
    ...code
      .named('call', SETS_HEADER)
      .filter(({ args }) => args.length > 1 && named(args[0]))
      .map((node) => ({ node, value: node.args[1] })),
    ...code.named('property', header).map((node) => ({ node, value: node.last })),
  ];
}

/** The places that answer with one of these statuses, as opposed to comparing with it. */
export function answers(code: Code, number: RegExp, name: RegExp): Node[] {
  const statuses = [
    ...code.named('number', number),
    ...code.named('member', name),
    ...code.named('name', name),
  ];
  return statuses.filter((node) => {
    const { parent } = node;
    if (parent?.kind === 'assign') return /^status(Code)?$/.test(parent.first?.name ?? '');
    if (parent?.kind === 'property') return /^status(Code)?$/.test(parent.name);
    return (
      parent?.kind === 'call' &&
      (parent.first === node ||
        /status|error|exception|json|abort|writeHead|throw|text|respond/i.test(parent.name))
    );
  });
}
