import type { Code } from '#analysis';
import type { Node } from '#languages';
import { PLAIN_LOGGERS } from '#models';
import type { CapabilityFacts } from '../readiness-facts';

const LEVEL = /^(info|warn|Info|Warn|Log)(w|S|Context|Ctx)?$/;
const ADDS_FIELDS = /^(child|with[A-Z]\w*|With(Fields?|Values)?|Str)$/;

/** A logger is known by how it is called: with a level, and with fields beside the message. */
export function structuredLogger({ wide, runsOnServer }: CapabilityFacts): Node[] {
  const ofLibraries = wide.named('call', LEVEL).filter((call) => {
    const callee = wide.callee(call);
    return callee.includes('#') && !PLAIN_LOGGERS.test(callee) && hasFields(wide, call);
  });
  return [...ofLibraries, ...writtenByHand(wide)].filter(runsOnServer);
}

function hasFields(code: Code, call: Node): boolean {
  const { args, receiver, parent } = call;
  const isKey = (node: Node | undefined): boolean => /^[\w.-]+$/.test(code.stringOf(node) ?? '');
  const isField = (node: Node): boolean =>
    (node.kind === 'object' && node.childrenOf('property').length > 0) ||
    (node.kind === 'call' && node.args.length === 2 && isKey(node.args[0]));
  const at = args.findIndex((arg) => code.stringOf(arg) !== undefined);
  const message = code.stringOf(args[at]) ?? '';
  const pairs = args.slice(at + 1);
  return (
    (args.some(isField) && !/%[a-zA-Z]/.test(message)) ||
    (at >= 0 &&
      pairs.length >= 2 &&
      pairs.length % 2 === 0 &&
      isKey(pairs[0]) &&
      !message.includes('%')) ||
    [receiver, parent].some((link) => link !== undefined && ADDS_FIELDS.test(link.name))
  );
}

/** A function that turns a record with a level into JSON, in a file that writes to the process's output. */
function writtenByHand(code: Code): Node[] {
  const printing = new Set(
    code
      .uses(/^(console\.(log|info)|process(\.|#)stdout\.write|os#Std(out|err)|fmt#Println)/)
      .map(({ file }) => file),
  );
  return code
    .callsTo(/^(JSON\.stringify|encoding\/json#(Marshal|NewEncoder\(\)\.Encode))$/)
    .filter(({ file, args: [record] }) => {
      if (!record || !printing.has(file)) return false;
      return code.valueOf(record).get(/^(level|severity)$/i) !== undefined;
    });
}
