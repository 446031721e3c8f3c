import { anyOf, anyPhrase, anyWord } from '#core';

/** `dbPassword`, `DB_PASSWORD` and `db-password` are all "db password". */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/([A-Z])([A-Z][a-z])/g, '$1 $2')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase();
}

const HINT = /pass|pwd|secret|token|key|credential|salt|pepper/i;
const SECRET_WORD = anyPhrase(`password, passwd, pwd, passphrase,
  (db|smtp|mail|redis|admin|mysql|pg) pass, secret, jwtsecret, apikey, pepper, token,
  (api|access|secret|private|signing|sign|encryption|master|jwt|hmac|auth|license|session|cookie) key`);
const SECRET = new RegExp(`(^| )${SECRET_WORD}( value| string| bytes)?$`);
const HARMLESS_WORD = anyWord(`err error invalid missing wrong expired msg label header param
  field route path url event type kind action permission column env ctx context storage injection
  page next csrf xsrf cancel public publishable forgot reset change update confirm verify show
  hide is has use dummy fake mock example sample test placeholder redacted masked`);
/** Words that make it a message, a name, or a token of another sort. */
const NOT_SECRET = new RegExp(`(^| )${HARMLESS_WORD}( |$)`);

/** Whether a variable, key or parameter of this name could hold a credential. */
export function mayBeSecretName(name: string): boolean {
  if (!HINT.test(name)) return false;
  const words = wordsOf(name);
  return SECRET.test(words) && !NOT_SECRET.test(words);
}

/** The same, less the tokens that are named for another job. */
export function isSecretName(name: string): boolean {
  return mayBeSecretName(name) && purposeOfToken(name) !== 'bookkeeping';
}

/** Spelled as a variable of the environment is. Its SYNC_TOKEN may be the key to a service of that name. */
export function isInCapitals(name: string): boolean {
  return /^[A-Z][A-Z\d_]+$/.test(name);
}

const GRANTS_ACCESS =
  anyWord(`access auth\\w* oauth\\d? bearer refresh session login jwt id identity
  api app bot client service server admin root master owner personal pat private secret security
  signing deploy registry webhook`);
/** Services that issue no token but the one that logs in. */
const LOGS_IN_TO =
  anyWord(`github gh gitlab bitbucket slack discord telegram npm docker vault sentry
  cloudflare vercel netlify heroku jira notion`);
const KEEPS_TRACK =
  anyWord(`cursor paging pagination continuation continue resume offset prev previous
  sync delta version revision etag lock lease fencing concurrency consistency idempotency dedup\\w*
  request correlation trace tracking forgery cancellation`);
const ACCESS_TOKEN = new RegExp(`(^| )(${GRANTS_ACCESS}|${LOGS_IN_TO}) token$`);
const BOOKKEEPING_TOKEN = new RegExp(`(^| )${KEEPS_TRACK} token$`);

/**
 * What the word before "token" says that it is for: to let somebody in, or to keep track of a page,
 * a version or a request. Undefined where the name is not a token's.
 */
export function purposeOfToken(name: string): 'access' | 'bookkeeping' | 'unsaid' | undefined {
  const words = wordsOf(name).replace(/ (value|string|bytes)$/, '');
  if (!/(^| )token$/.test(words)) return undefined;
  if (ACCESS_TOKEN.test(words)) return 'access';
  return BOOKKEEPING_TOKEN.test(words) ? 'bookkeeping' : 'unsaid';
}

const REFERENCE =
  /\$[{(\w]|\{\{|^\{.*\}$|^<.*>$|^\[.*\]$|%[svdqw]|^%\w+%$|^(\.{0,2}\/|~\/|ENC\[|arn:|vault:|op:\/\/|file:|https?:)/;
const PLACEHOLDER = anyOf(
  [
    /(.)\1{4}|\*\*|\.\.\.|change[-_ ]?(me|this|it)|replace|your[-_ ]|example|placeholder/,
    /dummy|redacted|insert|todo|^\(\(.*\)\)$|^#\{.*\}#?$|^(__|@)\w+(__|@)$/,
    /^(true|false|null|none|undefined|string|required|inherit)$/,
  ],
  'i',
);

/** Whether the text stands for a value that is kept elsewhere. */
export function isReference(value: string): boolean {
  return value.trim() === '' || REFERENCE.test(value);
}

/** Meant to be published: the keys of Stripe, Clerk, PostHog and Mapbox, and an Ethereum address. */
function isPublishable(value: string): boolean {
  return /^(pk_(live|test)_|phc_|pk\.eyJ|0x[\da-fA-F]{40}$)/.test(value);
}

/** Whether it only stands where a secret would. */
export function isPlaceholder(value: string): boolean {
  // Within a word, and before lower case, a dollar sign is a password's own.
  const bare = value.replace(/(?<=[a-z\d])\$(?=[A-Z]?[a-z\d])/g, '');
  return isReference(bare) || PLACEHOLDER.test(value) || isPublishable(value);
}

/** Whether it reads as generated rather than as words. */
export function looksRandom(value: string): boolean {
  if (value.length < 16 || /\s/.test(value) || isPlaceholder(value)) return false;
  if (/012345|123456|abcdef|qwerty/i.test(value) || new Set(value).size < 10) return false;
  const runs = value.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g) ?? [];
  return /\d/.test(value) && runs.length >= value.length / 3.5;
}

/** Whether it reads as a password that a person made up to be hard to guess. */
export function looksChosen(name: string, value: string): boolean {
  if (value.length < 8 || /[^\x21-\x7e]/.test(value) || isPlaceholder(value)) return false;
  if (!/\d/.test(value) || !/[a-z]/i.test(value)) return false;
  // In lower case, a "secret" is more often the name of one that is kept elsewhere.
  const isPhrase = /pass/i.test(name) && value.length >= 12 && !/pass|secret|cred/i.test(value);
  return isPhrase || /[!@#$%^&*?]/.test(value) || (/[a-z]/.test(value) && /[A-Z]/.test(value));
}

/** Whether it signs, encrypts or admits to this service, so that any value of it is a working key. */
export function isOwnSecret(name: string): boolean {
  return /\b(jwt\w*|session|cookie|sign\w*|encryption|hmac|admin|master|pepper)\b|\b(auth|app|token) secret|^secret( key)?$/.test(
    wordsOf(name),
  );
}

/** Whether a file holds the words of a user interface. */
export function holdsTranslations(path: string): boolean {
  return /(^|[/._-])(i18n|l10n|intl|locales?|langs?|languages?|translations?|dictionar(y|ies))([/._-]|$)/i.test(
    path,
  );
}
