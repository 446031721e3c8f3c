import { TEXT, type Code, type Keys, type Test, type Verdict } from '#analysis';
import { BUILT_IN, type Node } from '#languages';
import { BUILT_IN_METHODS, LIBRARIES, SCHEMAS, type Hazard } from '#models';
import { canMatch, isAnchored, patternOf } from '../inputs/patterns';
import { isParse, schemasOfParse, wordsIn } from '../inputs/schemas';

/** Text without any of these can do no harm. The first is the one that an escape must deal with. */
const HARMFUL: Record<Hazard, readonly string[]> = {
  sql: ["'", ';', '('],
  shell: ["'", ';', '$', '`', '|', '&'],
  path: ['/'],
  html: ['<'],
  url: ['/', ':'],
};

/** Tells what makes a client's text harmless for one hazard. */
export class Harmless {
  constructor(
    private readonly code: Code,
    private readonly hazard: Hazard,
  ) {}

  isSanitiser(call: Node): boolean {
    const origin = this.code.foreignOrigin(call.first);
    return (
      LIBRARIES.some(({ sanitisers }) => sanitisers?.[this.hazard]?.test(origin)) ||
      this.isRooted(call, origin)
    );
  }

  /** What its type, tag or decorators say. */
  declared(node: Node, keys: Keys): Verdict {
    if (node.kind !== 'name' && node.kind !== 'member') return undefined;
    const { holder, type } = this.code.declarationOf(
      node,
      keys.filter((key) => key !== TEXT),
    );
    const isField = holder?.kind === 'field';
    if (isField && holder.last?.kind === 'string' && SCHEMAS.fixesInTag.test(holder.last.name))
      return 'safe';
    const decorated = isField ? this.bySchema(holder.childrenOf('decorator')) : undefined;
    if (decorated ?? !type) return decorated;
    const isSound = node.file.semantics.soundTypes;
    if (isSound && keys.at(-1) === TEXT && this.isStructure(type)) return 'safe';
    // A type that nothing enforces is only the author's word.
    return this.isScalar(type) ? (isSound ? 'safe' : 'checked') : undefined;
  }

  bySchema(schemas: readonly Node[]): Verdict {
    const words = (pattern: RegExp): Node[] => wordsIn(this.code, schemas, pattern);
    if (words(SCHEMAS.fixes).length > 0) return 'safe';
    const patterns = words(SCHEMAS.matches).map((word) =>
      word.kind === 'call' ? word.args[0] : word.last,
    );
    if (patterns.some((pattern) => this.byPattern(pattern, true) === 'safe')) return 'safe';
    return patterns.length + words(SCHEMAS.refines).length > 0 ? 'checked' : undefined;
  }

  /** What a call that passes its input on does to it on the way. */
  madeBy(call: Node, keys: Keys): Verdict {
    const { code } = this;
    if (isParse(code, call)) return this.bySchema(schemasOfParse(code, call, keys));
    if (!/^(replace|Replace|Find)|^match$/.test(call.name)) return undefined;
    const sought = [call.receiver ?? [], call.args].flat().map((node) => code.valueOf(node));
    const patterns = sought.flatMap((node) =>
      node.kind === 'string' ? [] : (patternOf(code, node) ?? []),
    );
    const harmful = HARMFUL[this.hazard];
    if (/^(Find|match)/.test(call.name))
      return patterns.some((each) => harmful.some((one) => canMatch(each, one)))
        ? 'checked'
        : 'safe';
    const texts = sought
      .flatMap((node) => (node.kind === 'call' ? node.args : node))
      .filter(({ kind }) => kind === 'string');
    const removes = (one: string): boolean =>
      patterns.some((each) => canMatch(each, one)) || texts.some(({ name }) => name.includes(one));
    return removes(harmful[0] ?? '')
      ? 'safe'
      : harmful.some(removes) || (this.hazard === 'path' && removes('.'))
        ? 'checked'
        : undefined;
  }

  judge(test: Test): Verdict {
    const { node, holds, keysTo, involves } = test;
    const { code } = this;
    // Paths and URLs are made safe by looking at their start, their host or what they resolve to.
    const isLocated = this.hazard === 'path' || this.hazard === 'url';
    if (node.kind !== 'call') return isLocated && isComparedWithText(node) ? 'checked' : undefined;
    const origin = code.foreignOrigin(node.first);
    const { name, receiver, args } = node;
    const isValue = (each: Node | undefined): boolean => keysTo(each)?.length === 0;
    if (isParse(code, node))
      return this.bySchema(
        schemasOfParse(code, node, keysTo(args.at(-1)) ?? keysTo(args[0]) ?? []),
      );
    if (LIBRARIES.some(({ proves }) => proves?.test(origin)))
      return args.some(isValue) ? 'safe' : undefined;
    if (origin === 'strings#EqualFold') return holds && args.some(isValue) ? 'safe' : undefined;
    if (/^(Number\.)?isNaN$/.test(origin)) return holds ? undefined : 'safe';
    if (BUILT_IN_METHODS.matches.test(name)) {
      const verdicts = [receiver, ...args].map((each) =>
        isValue(each) ? undefined : this.byPattern(each, holds),
      );
      return [receiver, ...args].some(isValue) && verdicts.includes('safe') ? 'safe' : 'checked';
    }
    const isListed =
      BUILT_IN_METHODS.contains.test(name) &&
      isValue(args.at(-1)) &&
      !(args.length === 1 && receiver && involves(receiver));
    if (isListed) return holds ? 'safe' : 'checked';
    if (/^(some|find|every)$/.test(name))
      return holds && args[0]?.all('call').concat(args[0].all('binary')).some(involves)
        ? 'safe'
        : undefined;
    const looksInside =
      BUILT_IN_METHODS.contains.test(name) ||
      /With$|Prefix$|Suffix$|^Contains|^Rel$|Absolute$|^IsAbs$/.test(name);
    const called =
      origin.includes('#') || !node.first || !code.bindingOf(node.first) ? origin || name : '';
    return looksInside ||
      /valid|assert|check|verif|allow|(^|[#.])[iI]s(?!Array|String|Empty|Nil)[A-Z]/i.test(
        called.replace(/^.*[#.]/, ''),
      )
      ? 'checked'
      : undefined;
  }

  /** Where a pattern has matched, or has found nothing. */
  private byPattern(written: Node | undefined, matched: boolean): Verdict {
    const pattern = patternOf(this.code, written);
    if (!pattern) return undefined;
    const harmful = HARMFUL[this.hazard].map((character) => canMatch(pattern, character));
    const isSafe = matched
      ? isAnchored(pattern) && !harmful.includes(true)
      : !isAnchored(pattern) && !harmful.includes(false);
    return isSafe ? 'safe' : 'checked';
  }

  /** `Clean("/" + name)` cannot start with `..`. */
  private isRooted({ args: [first] }: Node, origin: string): boolean {
    const start =
      first?.kind === 'binary' ? first.first : origin.endsWith('Join') ? first : undefined;
    return (
      this.hazard === 'path' &&
      /^path(\/filepath)?#(Clean|Join)$/.test(origin) &&
      this.code.stringOf(start) === '/'
    );
  }

  private isScalar(type: Node | undefined, depth = 0): boolean {
    if (!type || depth > 4) return false;
    const { name, children } = type;
    if (name === 'literal' || BUILT_IN.scalarTypes.test(name)) return true;
    if (/^(\||\*|\[\])$/.test(name))
      return children.every(
        (each) => /^(null|undefined)$/.test(each.name) || this.isScalar(each, depth + 1),
      );
    const named = this.code.classOf(type);
    return named !== undefined && (named.is('enum') || this.isScalar(named.declared, depth + 1));
  }

  private isStructure(type: Node | undefined): boolean {
    const named = type && this.code.classOf(type);
    return (
      /^(map|\{\})$/.test(type?.name ?? '') ||
      (named !== undefined && named.childrenOf('field').length > 0)
    );
  }
}

function isComparedWithText({ name, children }: Node): boolean {
  const isTrivial = (side: Node): boolean =>
    /^(length|len|typeof|nil|null|undefined)$/.test(side.name) ||
    side.kind === 'number' ||
    (side.kind === 'string' && side.name === '');
  return /^[!=]==?$/.test(name) && !children.some(isTrivial);
}
