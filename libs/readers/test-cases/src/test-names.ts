import { HOLE, type Node } from '#languages';
import { type Code } from '#analysis';

/** The name that an argument gives to a test, as far as the source tells it. */
export function nameFrom(code: Code, argument: Node | undefined): string {
  if (argument?.kind === 'template') return argument.name;
  if (argument?.kind === 'binary' && argument.name === '+')
    return argument.children.map((side) => nameFrom(code, side)).join('');
  if (argument?.kind === 'call' && argument.path === 'fmt.Sprintf()')
    return nameFrom(code, argument.args[0]).replace(/%[-+# \d.]*[a-zA-Z]/g, () => HOLE);
  return code.stringOf(argument)?.replace(/\\(['"`\\])/g, '$1') ?? HOLE;
}
