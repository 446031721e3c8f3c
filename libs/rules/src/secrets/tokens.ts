import { anyOf } from '#core';
import { isPlaceholder, looksRandom } from './names';

const KEY_HEADER = /-----BEGIN[A-Z ]{1,20}PRIVATE KEY[A-Z ]{0,6}-----(?:[\s'"+,]|\\[rn]){0,40}/;
const KEY_BODY =
  /[A-Za-z\d+/]{40}(?:[\w+/=\\\s]{0,20000}-----END[A-Z ]{1,40}-----|[\w+/=\\]{0,20000})/;

/** A credential that its own format gives away. */
export interface Token {
  /** Such as "a GitHub token". */
  what: string;
  start: number;
  value: string;
  /** False where the format is also used for what is not secret. */
  certain: boolean;
}

export type TokenScanner = (text: string, path?: string) => Token[];

const SECRETLINT_RULES: Record<string, string> = {
  aws: 'an AWS secret key',
  npm: 'an npm token',
  slack: 'a Slack credential',
  sendgrid: 'a SendGrid key',
  shopify: 'a Shopify key',
  github: 'a GitHub token',
  openai: 'an OpenAI key',
  anthropic: 'an Anthropic key',
  linear: 'a Linear token',
  '1password': 'a 1Password token',
};

/** Formats that secretlint lacks. Of a private key it finds only the header, which is no secret. */
const FORMATS: [what: string, certain: boolean, pattern: RegExp][] = [
  ['a private key', true, new RegExp(KEY_HEADER.source + KEY_BODY.source, 'g')],
  ['an AWS access key', true, /\bAKIA[A-Z2-7]{16}\b/g],
  ['a Stripe live key', true, /\b[rs]k_live_\w{20,200}/g],
  ['a GitLab token', true, /\bglpat-[\w-]{20,200}/g],
  ['a Google API key', false, /\bAIza[\w-]{35}/g],
  ['a signed JWT', false, /\beyJ[\w-]{10,500}\.eyJ[\w-]{10,4000}\.[\w-]{20,1000}/g],
];

/** An Ed25519 key, which is the shortest, takes this many in PEM. */
const SHORTEST_KEY = 64;

/** A manual shows the first characters of a key, which all keys of its kind share. */
function isAbridgedKey(value: string, content: string, start: number): boolean {
  if (!value.startsWith('-----BEGIN')) return false;
  const end = start + value.length;
  if (!value.endsWith('-----')) return /^(\.{3}|…)/.test(content.slice(end, end + 3));
  return value.replace(/-----[A-Z ]+-----|\\[rn]|[^\w+/=]/g, '').length < SHORTEST_KEY;
}

/** Some part of every format. Looking back from a rare character is three times as quick as looking ahead. */
const MARKS = anyOf([
  /_(?:(?<=gh[pousr]_|github_pat_|npm_|shp[a-z]{2}_|lin_api_|k_live_)|authToken|(?<=ops_)ey)/,
  /-(?:(?<=xapp-|sk-|glpat-)|(?<=x-oauth-)basic)|xox|SG\.|AKIA|AIza|J(?<=eyJ)/,
  /K(?:(?<=CCESS_?K|PRIVATE K)EY|(?<=ccess_?K)ey)|k(?:(?<=ccess_?k)ey|(?<=hook)s\.slack)/,
]);

const URL_PASSWORD = /(:\/\/[^\s:/@'"`]{0,100}:)([^\s@/'"`]{1,200})@([\w.-]{1,200})/g;
const UNREAL_HOST =
  /^[^.]*$|^(127|0)\.|(^|\.)(example(\.\w+)?|test|invalid|local(host)?|docker\.internal)$/;
const UNREAL_PASSWORD = /^(pass(word|wd)?|pwd|secret|token)$|[{}<>$]/i;

/** The password of each URL that has one, and whether the URL can be a real one. */
export function urlPasswords(text: string): (Token & { real: boolean })[] {
  return Array.from(
    text.includes('://') ? text.matchAll(URL_PASSWORD) : [],
    ({ 1: head = '', 2: value = '', 3: host = '', index }) => ({
      what: 'the password of a URL',
      start: index + head.length,
      value,
      certain: looksRandom(value),
      real: !UNREAL_HOST.test(host) && !isPlaceholder(value) && !UNREAL_PASSWORD.test(value),
    }),
  );
}

/** The part of secretlint's interface for rules that these rules use. */
interface SecretlintRule {
  meta: { id: string };
  create(context: object, options: object): { file?(source: object): unknown };
}

interface SecretlintReport {
  /** The values that its message would show. */
  message?: Record<string, unknown>;
  range: [number, number];
}

/** Some rules start their range at the name before the secret, and some end it within a long one. */
function placeOf(
  { message = {}, range: [from, to] }: SecretlintReport,
  content: string,
): Pick<Token, 'start' | 'value'> {
  const shown = Object.values(message).find((each) => String(each).length === to - from);
  const start = Math.max(from, typeof shown === 'string' ? content.indexOf(shown, from) : from);
  const end = start + to - from;
  const rest = /^[\w-]*/.exec(content.slice(end, end + 200))?.[0] ?? '';
  return { start, value: content.slice(start, end) + rest };
}

/** Given all the texts that it will scan, it loads secretlint only if one of them needs it. */
export async function loadTokenScanner(texts?: readonly { text: string }[]): Promise<TokenScanner> {
  const needed = texts?.some(({ text }) => MARKS.test(text)) ?? true;
  // The rules run without secretlint's own runner, whose profiler takes quadratic time.
  const preset = needed ? await import('@secretlint/secretlint-rule-preset-recommend') : undefined;
  const rules = (preset?.rules ?? []) as unknown as SecretlintRule[];

  return (content, path = '') => {
    const tokens: Token[] = urlPasswords(content).filter(({ real }) => real);
    if (!MARKS.test(content)) return tokens;
    for (const rule of rules) {
      const what = SECRETLINT_RULES[rule.meta.id.replace('@secretlint/secretlint-rule-', '')];
      if (what === undefined) continue;
      const report = (found: SecretlintReport): void => {
        tokens.push({ what, ...placeOf(found, content), certain: true });
      };
      rule
        .create({ createTranslator: () => (_: string, values: object) => values, report }, {})
        .file?.({ content, filePath: path });
    }
    for (const [what, certain, pattern] of FORMATS) {
      for (const { 0: value, index: start } of content.matchAll(pattern))
        tokens.push({
          what,
          start,
          value,
          certain: certain && !isAbridgedKey(value, content, start),
        });
    }
    return tokens.filter(
      ({ value }) => !/EXAMPLE|x{8}|X{8}|0{12}|\$\{/.test(value) && !isTooShort(value),
    );
  };
}

/** secretlint knows Slack's credentials by how they start. A real one ends in 24 random characters. */
function isTooShort(value: string): boolean {
  return /^(xox|xapp-)|hooks\.slack/.test(value) && !/[a-zA-Z\d]{16}/.test(value);
}
